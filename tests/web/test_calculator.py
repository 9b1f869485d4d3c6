"""The design check, by a designer who works in SI units and one who does not."""

import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import serious_violations
from tests.support.pages import refused_only

MEMBER = "**/calculations/member"


@pytest.fixture
def page(reading_page):
    return reading_page


def box(page, name):
    return page.locator(f"[name='{name}']")


def enter(page, values):
    for name, value in values.items():
        control = box(page, name)
        if control.evaluate("one => one.tagName") == "SELECT":
            control.select_option(value)
        else:
            control.fill(str(value))


def step(page, label):
    return page.locator("#working tr").filter(has=page.locator("td:first-child", has_text=label)).first


def verdict(page):
    return page.locator("#verdict")


def test_a_two_span_slab_is_drawn_sized_linked_and_printed(page):
    page.goto("/calculator")
    expect(verdict(page)).to_contain_text("Passes ACI 318-19")
    page.get_by_text("Every model's").click()
    gross = 5 * 18 * 5000**4 / (384 * 4700 * 30**0.5 * 300 * 500**3 / 12)
    expect(page.locator("#short tbody tr").first).to_contain_text(f"{gross:.3g} mm")

    enter(page, {"type": "slab", "spans.0.length_mm": 5000, "section.height_mm": 150, "use": "storage"})
    page.get_by_role("button", name="Add a span").click()
    expect(verdict(page)).to_contain_text("Fails ACI 318-19: after finishes are attached, span 1")
    dead = 1.5 + 0.15 * 2.4 * 9.81
    expect(page.locator("#drawing")).to_contain_text(f"{(dead + 2.5) * 5**2 / 8:.3g} kNm")
    expect(step(page, "sustained live load")).to_contain_text(f"{(dead + 0.8 * 2.5) * 5**2 / 8:.4g} kNm")
    assert serious_violations(page, "#calculator") == []

    page.get_by_role("button", name="Find the least depth").click()
    expect(verdict(page)).to_contain_text("Passes")
    least = int(box(page, "section.height_mm").input_value())
    expect(page.locator("#sized")).to_contain_text(f"is {least} mm")
    enter(page, {"section.height_mm": least - 10})
    expect(verdict(page)).to_contain_text("Fails")
    expect(page.locator("#sized")).to_be_empty()

    page.get_by_role("button", name="Add a load").click()
    enter(page, {"loads.2.form": "point", "loads.2.span": "1", "loads.2.point_kn": 4, "loads.2.position_mm": 6000})
    expect(verdict(page)).to_contain_text("Load 3, from left: Must lie within the span")
    enter(page, {"loads.2.position_mm": 1500})
    expect(verdict(page)).to_contain_text("span 2 deflects")
    shown = page.locator("#outcome").inner_text()
    page.goto(page.url)
    expect(page.locator("#outcome")).to_have_text(shown, use_inner_text=True)

    page.emulate_media(media="print")
    expect(page.locator("#member")).to_be_hidden()
    expect(page.locator("#drawing svg").first).to_be_visible()
    expect(page.get_by_role("group", name="Inputs")).to_contain_text("4 kN at 1500 mm from the left, on span 2")
    expect(step(page, "Gross I")).to_contain_text(f"b × h³ / 12 = 1000 mm × ({least - 10} mm)³ / 12")
    page.emulate_media(media="screen")
    page.get_by_role("button", name="Remove span 1", exact=True).click()
    expect(page.locator("#drawing")).to_contain_text("4 kN")
    expect(page.locator("#drawing")).not_to_contain_text("Support 2")
    refused_only(page)


def test_no_pass_stands_beside_other_inputs(page):
    def no_pass():
        assert not re.search("passes", page.locator("main").inner_text(), re.IGNORECASE)

    page.goto("/calculator")
    expect(verdict(page)).to_contain_text("Passes")
    held = []
    page.route(MEMBER, lambda route: held.append(route), times=1)
    with page.expect_request(MEMBER):
        enter(page, {"section.height_mm": 900})
        no_pass()
    enter(page, {"section.height_mm": 300})
    expect(verdict(page)).to_contain_text("Fails")
    with page.expect_request_finished():
        held.pop().continue_()

    page.route(f"{MEMBER}/size", lambda route: held.append(route), times=1)
    with page.expect_request(f"{MEMBER}/size"):
        page.get_by_role("button", name="Find the least depth").click()
    expect(verdict(page)).to_contain_text("Fails")
    enter(page, {"spans.0.length_mm": "5,000"})
    with page.expect_request_finished():
        held.pop().continue_()
    expect(verdict(page)).to_contain_text("Span 1, length: Write a number")
    expect(box(page, "section.height_mm")).to_have_value("300")
    no_pass()

    enter(page, {"spans.0.length_mm": 3000})
    expect(verdict(page)).to_contain_text("Passes")
    page.route(MEMBER, lambda route: route.fulfill(status=429, json={"detail": "Too many requests."}), times=1)
    enter(page, {"spans.0.length_mm": 5000})
    expect(verdict(page)).to_contain_text("Too many requests.")
    no_pass()
    page.get_by_role("button", name="Try again").click()
    expect(verdict(page)).to_contain_text("Fails")

    enter(page, {"material.kind": "frp"})
    expect(page.locator(".field:has([name='material.modulus_mpa']) .error")).to_have_text("This is needed.")
    enter(page, {"material.modulus_mpa": 45000, "material.strength_mpa": 700})
    expect(verdict(page)).to_contain_text("ACI 440.11-22")
    refused_only(page)


def test_the_range_is_drawn_against_the_limit_and_can_be_sized_for(page):
    """The seed data are too few for a range, so the first check is given a synthetic one."""

    def with_a_range(route):
        answer = route.fetch().json()
        check = answer["spans"][0]["checks"][0]
        check |= {"low_mm": check["limit_mm"] / 2, "high_mm": 1.5 * check["limit_mm"], "chance_text": "About 1 in 2."}
        check["comparable"] = {"text": "From 2 tests.", "url": "/api/v1/specimens?specimen_id=2&specimen_id=3"}
        route.fulfill(json=answer)

    page.route(MEMBER, with_a_range, times=1)
    page.goto("/calculator")
    expect(page.locator(".real-beams").first).to_contain_text("About 1 in 2. Nine in ten would deflect 6.9 to 21 mm.")
    expect(page.locator(".real-beams").last).to_contain_text("No range from tests. A range needs")
    band, limit = page.locator(".band").bounding_box(), page.locator(".range line").first.bounding_box()
    assert band["x"] + band["width"] / 2 == pytest.approx(limit["x"] + limit["width"] / 2, abs=1)
    expect(page.get_by_role("link", name="From 2 tests.")).to_have_attribute(
        "href", "/specimens?specimen_id=2&specimen_id=3"
    )

    page.get_by_label("To satisfy").select_option(label="the code, and 9 in 10 real beams")
    with page.expect_request(f"{MEMBER}/size") as sent:
        page.get_by_role("button", name="Find the least depth").click()
    assert sent.value.post_data_json["max_chance"] == 0.1
    expect(page.locator("#sized")).to_contain_text("The tests were not used for the deflection after finishes")
    page.get_by_role("button", name="Go back to 500 mm").click()
    expect(box(page, "section.height_mm")).to_have_value("500")


def test_mccormac_and_brown_s_beam_in_us_units(page):
    """Their example 6.1 has I_g = 8000 in⁴, I_cr = 4067 in⁴, a moment of 85 kip·ft, and E_c = 57000 √3000 psi."""
    page.goto("/calculator")
    enter(page, {"units": "us"})
    expect(page.get_by_label("Overall depth, in")).to_have_value("22")
    page.get_by_label("own weight").uncheck()
    enter(page, {"spans.0.length_mm": "20'-0\"", "section.height_mm": "1' 8", "cover_mm": "2 7/16"})
    enter(page, {"spans.0.bars.0.count": 3, "spans.0.bars.0.size": "no9", "material.modulus_mpa": 9 * 3122})
    enter(page, {"loads.0.line_kn_m": 1, "loads.1.line_kn_m": 0.7, "concrete.strength_mpa": 3000})
    expect(step(page, "Modulus")).to_contain_text("57000 × √(3000) psi3.122×10⁶ psi")
    for label, value in (("Gross I", "8000 in⁴"), ("Cracked I", "406[67] in⁴"), ("transient load", "85 kip·ft")):
        expect(step(page, label).locator(".number")).to_have_text(re.compile(value))
    assert not re.search(r"\d (mm|kN|MPa)", page.locator("main").inner_text())

    enter(page, {"spans.0.length_mm": 0.1})
    expect(verdict(page)).to_contain_text("0.1 is outside 0.3281 to 656.2 ft")
    enter(page, {"spans.0.length_mm": "23'-13\""})
    expect(verdict(page)).to_contain_text("feet and inches such as")
    enter(page, {"spans.0.length_mm": "23’-6 1/2”", "units": "si"})
    expect(box(page, "spans.0.length_mm")).to_have_value(f"{25.4 * (23 * 12 + 6.5):g}")
    refused_only(page)


def test_links_of_earlier_releases_open_the_same_beam(page):
    def follow(beam, **others):
        page.goto("/calculator?" + urlencode({f"specimen.{name}": value for name, value in beam.items()} | others))

    beam = {"span_mm": 4000, "section.width_mm": 250, "section.height_mm": 450, "concrete.strength_mpa": 30}
    beam |= {"bars.0.area_mm2": 942, "bars.0.depth_mm": 400, "bars.0.material.kind": "steel"}
    follow(beam, load_kn=100, sustained_fraction=0.6, **{"loading.kind": "two_point", "loading.shear_span_mm": 1000})
    expect(step(page, "dead load")).to_contain_text("30 kNm")
    expect(step(page, "transient load")).to_contain_text("50 kNm")

    beam |= {"support": "propped", "bars.0.size": "area"}
    others = {"code": "is-456", "age_at_loading_days": 14, "loads.0.kind": "transient", "loads.0.line_kn_m": 10}
    follow(beam, **others)
    expect(verdict(page)).to_contain_text("Support 1 hogs, and has no top bars")
    top = {"size": 16, "count": 3, "depth_mm": 50, "material.kind": "frp", "material.modulus_mpa": 50000}
    follow(
        beam | {f"bars.1.{name}": value for name, value in top.items()} | {"bars.1.material.strength_mpa": 900},
        **others,
    )
    expect(page.locator("#drawing")).to_contain_text(f"{10 * 4**2 / 8:g} kNm")
    for name, value in ({f"supports.0.bars.0.{name}": value for name, value in top.items()} | others).items():
        expect(box(page, name)).to_have_value(str(value))
    expect(box(page, "spans.0.bars.0.material.modulus_mpa")).to_have_value("200000")
    expect(box(page, "age_at_loading_days")).to_be_visible()
    refused_only(page)
