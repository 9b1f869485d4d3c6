import re

import pytest
from playwright.sync_api import expect

from deflectdb import descriptions
from deflectdb.descriptions import records, specimens
from deflectdb.descriptions.series import PublishedResult
from tests.support.beams import POINT, layer, series, specimen
from tests.support.files import CSV
from tests.support.pages import refused_only
from tests.web.hands import Mouse, check_usable, either_hand, enter, error_at, field, warns_on_leaving
from tests.web.session import sign_in


@pytest.mark.parametrize(
    ("address", "prefix", "description", "elsewhere"),
    [
        ("/series/new", "series.", descriptions.Series, "status published_results specimens"),
        ("/series/new", "", PublishedResult, ""),
        ("/specimens/new", "specimen.", descriptions.Specimen, "id inferred section concrete bars published records"),
        ("/specimens/new", "specimen.section.", specimens.Section, ""),
        ("/specimens/new", "specimen.concrete.", descriptions.Concrete, "id kind"),
        ("/specimens/new", "specimen.published.", specimens.Published, ""),
        ("/specimens/new", "", descriptions.BarLayer, "material"),
        ("/specimens/new", "material.", descriptions.BarMaterial, "id"),
        ("/records/new", "record.loading.", records.Loading, ""),
        ("/records/new", "record.sustained.", records.Sustained, ""),
        (
            "/records/new",
            "record.",
            descriptions.Record,
            "id loading sustained corrections accepted_checks load_kn days deflection_mm file",
        ),
        ("/upload", "options.", descriptions.FileOptions, "history age_at_loading_days"),
    ],
)
def test_the_forms_have_a_control_for_all_that_can_be_described(public, address, prefix, description, elsewhere):
    controls = set(re.findall(r'(?:name|data-field)="([^"]+)"', public.http.get(address).text))
    assert {prefix + name for name in description.names() if name not in elsewhere.split()} - controls == set()


@pytest.mark.slow
@either_hand
def test_a_lab_corrects_copies_withdraws_and_deletes_its_work(page, lab, public, hands):
    made = lab.post("/series", series("Spring"))
    beam, user = made["specimens"][0], hands(page)
    title, news, question = page.locator("h1"), page.locator("#news"), page.get_by_role("alertdialog")

    def save(then):
        user.press("Save")
        expect(title).to_have_text(then)

    sign_in(page, lab, "/lab")
    user.follow("Spring")
    user.follow("Edit")
    user.write(page.get_by_label("Citation"), "An invented report, 2026")
    user.write(page.get_by_label("DOI"), "10.0000/x")
    user.write(page.get_by_label("Licence"), "CC-BY-4.0")
    assert warns_on_leaving(page)
    save("Spring")
    expect(page.locator("#history")).to_contain_text("licence: not stated → CC-BY-4.0")

    user.follow("B1")
    user.follow("Edit the record")
    user.write(field(page, "readings"), "0 0\n20 0,5\n40\t1.7")
    save("B1")
    assert public.get(f"/records/{beam['records'][0]['id']}")["deflection_mm"] == [0, 0.5, 1.7]
    user.follow("Duplicate the specimen")
    user.write(page.get_by_label("Specimen name"), "B2")
    user.write(page.get_by_label("Depth from top"), 340)
    user.press("Save")
    expect(question).to_contain_text("public at once")
    user.agree("Save and publish")
    expect(page.locator("#description")).to_contain_text("340 mm")
    user.press("Delete the specimen")
    expect(question).to_contain_text("This cannot be undone.")
    user.agree("Cancel")
    assert len(public.get(f"/series/{made['id']}")["specimens"]) == 2

    user.follow("Spring")
    user.press("Unpublish")
    user.agree("Unpublish")
    expect(news).to_contain_text("Unpublished")
    public.get(f"/series/{made['id']}", 404)
    user.follow("B1")
    user.follow("Duplicate the record")
    save("B1")
    expect(field(page, "record").locator("option:checked")).to_have_text("test (copy)")
    user.press("Delete the record")
    user.agree("Delete")
    expect(news).to_have_text("Deleted “test (copy)”.")
    user.press("Delete the specimen")
    user.agree("Delete")
    user.follow("Duplicate")
    save("Spring (copy)")
    user.press("Delete")
    user.agree("Delete")
    expect(page.locator("#list tbody tr")).to_have_text([re.compile("^Springdraft")])
    left = lab.get(f"/series/{made['id']}")
    assert ([one["name"] for one in left["specimens"]], left["doi"]) == (["B2"], "10.0000/x")


@pytest.mark.slow
def test_anothers_change_in_between_is_shown_and_kept(page, lab):
    made = lab.post("/series", series(status="draft", specimens=[specimen(bars=[layer(), layer(200, 50)])]))
    path, user = f"/specimens/{made['specimens'][0]['id']}", Mouse(page)
    sign_in(page, lab, f"{path}/edit")
    assert not warns_on_leaving(page)
    enter(page, {"specimen.bars.0.depth_mm": 340, "specimen.span_mm": 3100, "specimen.concrete.modulus_mpa": ""})
    lab.patch(path, {"span_mm": 3200, "bars": [layer(), layer(250, 50)], "notes": "Honeycombed"})
    user.press("Save")
    rows = page.locator("#conflict tbody tr")
    expect(rows.filter(has_text="span").locator("td")).to_have_text(["span", "3000 mm", "3200 mm", "yours: 3100 mm"])
    expect(rows.filter(has_text="area").locator("td")).to_have_text(["bars 2, area", "200 mm²", "250 mm²", "theirs"])
    assert lab.get(path)["span_mm"] == 3200
    check_usable(page)
    user.press("Save")
    expect(page.locator("#news")).to_contain_text("Saved.")
    both = lab.get(path)
    assert (both["span_mm"], both["notes"], "modulus_mpa" in both["concrete"]) == (3100, "Honeycombed", False)
    assert [(bar["area_mm2"], bar["depth_mm"]) for bar in both["bars"]] == [(600, 340), (250, 50)]

    page.goto(f"/series/{made['id']}")
    user.press("Publish")
    lab.patch(f"/series/{made['id']}", {"notes": "Not before June"})
    user.agree("Publish")
    expect(page.locator("#news")).to_contain_text("notes: not stated → Not before June")
    user.press("Delete")
    lab.post("/specimens", specimen("B2", series_id=made["id"]))
    user.agree("Delete")
    expect(page.locator("#news")).to_contain_text("The change is in what it holds.")
    user.follow("Edit")
    enter(page, {"series.release_date": "2999-06-01"})
    user.press("Save")
    user.agree("Set the date")
    expect(page.locator("#source")).to_contain_text("until it is released on 2999-06-01")
    assert lab.get(f"/series/{made['id']}")["status"] == "draft"
    refused_only(page)


@pytest.mark.slow
def test_a_copy_loses_nothing_of_a_specimen_its_records_or_their_files(page, lab):
    section = {
        "shape": "I",
        "width_mm": 100,
        "height_mm": 400,
        "bottom_flange_width_mm": 300,
        "bottom_flange_thickness_mm": 90,
    }
    steel = layer(name="B500", notes="Rusty", surface="plain")["material"]
    bars = [{"count": 3, "diameter_mm": 16, "depth_mm": 350, "material": steel}, layer(100, kind="frp", fibre="carbon")]
    held = {"history": "sustained", "sustained": {"load_kn": 40, "age_at_loading_days": 28}, "days": [0, 10, 100]}
    creep = {"name": "creep", "loading": POINT | {"position_mm": 900}, "deflection_mm": [2, 3, 4], **held}
    whole = specimen(
        section=section, bars=bars, inferred={"span_mm": "Scaled"}, published={"mcr_knm": 16}, notes="a\nb"
    )
    results = [{"model": "branson", "ratio": 1.1}]
    made = lab.post(
        "/series", series(status="draft", published_results=results, specimens=[whole | {"records": [creep]}])
    )
    beam, user = made["specimens"][0], Mouse(page)
    filed = {"specimen_id": beam["id"], "name": "filed", "loading": POINT, "corrections": {"add_load_kn": 1}}
    lab.upload("/records", CSV.encode(), record=filed | {"service_load_kn": 30})

    def content(value):
        if isinstance(value, dict):
            return {name: content(one) for name, one in value.items() if not re.search("(^|_)id$|_at$|^part$", name)}
        return list(map(content, value)) if isinstance(value, list) else value

    sign_in(page, lab, f"/series/new?copy={made['id']}")
    page.get_by_label("Copy their records too").check()
    check_usable(page)
    user.press("Save")
    expect(page.locator("h1")).to_have_text("Synthetic (copy)")
    copy = lab.get(f"/series/{page.url.rpartition('/')[2]}")
    assert content(copy) | {"name": "Synthetic"} == content(lab.get(f"/series/{made['id']}"))

    page.goto(f"/specimens/new?copy={beam['id']}")
    user.press("Save")
    expect(page.locator("h1")).to_have_text("B1 (copy)")
    [original, twin] = lab.get("/specimens", series_id=made["id"])["items"]
    assert content(twin) == content(original) | {"name": "B1 (copy)", "records": []}

    page.goto(f"/specimens/{twin['id']}/edit")
    expect(field(page, "specimen.bars.1.material.fibre")).to_have_value("carbon")
    expect(field(page, "specimen.bars.0.material.fibre")).to_be_hidden()
    enter(page, {"specimen.bars.0.material.strength_mpa": 240, "specimen.bars.1.material.surface": "ribbed"})
    user.press("Save")
    details = page.locator("#description tr", has_text=re.compile("surface|fibre")).locator("td:nth-child(2)")
    expect(details).to_have_text(["plain", "ribbed", "carbon"])

    page.goto(f"/records/{original['records'][1]['id']}/edit")
    enter(page, {"record.notes": "Checked"})
    user.press("Save")
    expect(page.locator("#trace")).to_contain_text("service load 30 kN. Checked")

    page.goto(f"/records/{beam['records'][0]['id']}/edit")
    enter(page, {"record.gauge_position_mm": 4000, "readings": "0 2\n10 3 4"})
    user.press("Save")
    expect(error_at(page, "readings")).to_contain_text("Line 2")
    enter(page, {"readings": "0 2\n10 3.5"})
    user.press("Save")
    expect(error_at(page, "record.gauge_position_mm")).to_contain_text("within the span")
    check_usable(page)
    enter(page, {"record.gauge_position_mm": 1000})
    user.press("Save")
    expect(page.locator("[data-figure=loading]")).to_contain_text("the gauge, at 1000")
    changed = lab.get(f"/records/{beam['records'][0]['id']}")
    assert (changed["days"], changed["deflection_mm"], changed["loading"]) == ([0, 10], [2, 3.5], creep["loading"])
    refused_only(page)
