"""The design check, by a designer who works in SI units and one who does not."""

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import serious_violations
from tests.support.pages import refused_only


@pytest.fixture
def page(reading_page):
    return reading_page


def calculate(page, **boxes):
    for name, value in boxes.items():
        page.locator(f"[name$='{name}']").first.fill(str(value))
    page.get_by_role("button", name="Calculate").click()


def step(page, label):
    return page.get_by_role("group", name="Working").get_by_role("row", name=label).first


def test_the_verdict_comes_first_and_a_link_gives_it_again(page):
    page.goto("/calculator")
    expect(page.locator(".verdict")).to_contain_text("Passes ACI 318-19")
    expect(step(page, "Self-weight")).to_contain_text(f"{0.25 * 0.45 * 5 * 2.4 * 9.81:.2f} kN")
    assert page.locator(".verdict").bounding_box()["y"] < page.locator("#beam").bounding_box()["y"]
    assert serious_violations(page) == []
    page.get_by_text("Every model's").click()
    gross = 5 * 13 * 5000**4 / (384 * 4700 * 30**0.5 * 250 * 450**3 / 12)
    expect(page.locator("#short tbody tr").first).to_contain_text(f"{gross:.2f} mm")

    page.get_by_label("Code").first.select_option("ec2")
    page.get_by_role("button", name="Add a load").click()
    page.keyboard.press("Tab")
    page.keyboard.type("at")
    calculate(page, **{"2.point_kn": 100, "2.position_mm": 1500})
    expect(page.locator(".verdict")).to_contain_text("Fails Eurocode 2")
    expect(step(page, "Creep coefficient")).to_contain_text("Annex B")
    shown = page.locator("#outcome").inner_text()
    page.goto(page.url)
    expect(page.locator("#outcome")).to_have_text(shown, use_inner_text=True)

    page.emulate_media(media="print")
    expect(page.locator("#beam")).to_be_hidden()
    expect(page.get_by_role("group", name="Inputs")).to_contain_text("100 kN at 1500 mm")


def test_mccormac_and_brown_s_beam_in_us_units(page):
    """Their example 6.1 has I_g = 8000 in⁴, I_cr = 4067 in⁴ and a moment of 85 kip·ft."""
    page.goto("/calculator")
    page.get_by_label("Units").select_option("us")
    expect(page.get_by_label("Height, in")).to_have_value("17.7165")
    page.get_by_label("Bar size").select_option("no9")
    page.get_by_label("own weight").uncheck()
    sizes = {"span_mm": 20, "width_mm": 12, "height_mm": 20, "depth_mm": 17, "0.line_kn_m": 1, "1.line_kn_m": 0.7}
    calculate(
        page, **sizes, **{"concrete.strength_mpa": 3000, "concrete.modulus_mpa": 3122, "material.modulus_mpa": 28098}
    )
    for label, value in (("Gross I", "8000 in⁴"), ("Cracked I", "4067 in⁴"), ("transient load", "85 kip·ft")):
        expect(step(page, label)).to_contain_text(value)
    assert " mm" not in page.locator("main").inner_text()
    calculate(page, span_mm=0.1)
    expect(page.locator(".field:has([name='specimen.span_mm']) .error")).to_contain_text(
        "0.1 is outside 0.3281 to 656.2 ft"
    )
    refused_only(page)


def test_frp_does_not_keep_the_modulus_of_steel(page):
    page.goto("/calculator")
    page.get_by_label("Material").select_option("frp")
    calculate(page)
    expect(page.locator(".field:has([name$='material.modulus_mpa']) .error")).to_have_text("This is needed.")
    calculate(page, **{"material.modulus_mpa": 45000, "material.strength_mpa": 700})
    expect(page.locator(".verdict")).to_contain_text("ACI 440.11-22")


def test_a_link_of_the_first_release_opens_the_same_beam(page):
    beam = {"span_mm": 4000, "section.width_mm": 250, "section.height_mm": 450, "concrete.strength_mpa": 30}
    beam |= {"bars.0.area_mm2": 942, "bars.0.depth_mm": 400, "bars.0.material.kind": "steel"}
    load = "loading.kind=two_point&loading.shear_span_mm=1000&load_kn=100&sustained_fraction=0.6"
    page.goto(f"/calculator?{load}&" + "&".join(f"specimen.{name}={value}" for name, value in beam.items()))
    expect(step(page, "dead load")).to_contain_text("30 kNm")
    expect(step(page, "transient load")).to_contain_text("50 kNm")
