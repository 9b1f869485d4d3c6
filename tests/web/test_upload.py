import json
import re

from playwright.sync_api import expect

from tests.support.files import CSV
from tests.support.pages import refused_only
from tests.support.shared import SHARED, needs_shared


def give_key(page, key):
    page.goto("/upload")
    page.get_by_label("Your lab's key").fill(key)
    page.keyboard.press("Enter")


def enter(page, **fields):
    for name, value in fields.items():
        control = page.locator(f"[name='{name}']")
        (control.select_option if control.evaluate("e => e.tagName") == "SELECT" else control.fill)(str(value))


def flat(value, path):
    if not isinstance(value, dict | list):
        return {path: value}
    members = value.items() if isinstance(value, dict) else enumerate(value)
    return {inner: leaf for name, member in members for inner, leaf in flat(member, f"{path}.{name}").items()}


@needs_shared
def test_a_logger_file_goes_from_the_form_into_the_ranking(page, lab):
    folder = SHARED / "beams" / "bmcs-slabs-2022"
    beam = next(one for one in json.loads((folder / "series.json").read_text())["specimens"] if one["name"] == "T12")
    [test] = beam.pop("records")
    del beam["inferred"], test["file"]
    page.goto("/")
    expect(page.locator("#verdict")).to_contain_text(re.compile(r"\b5 (beams|specimens)"))

    give_key(page, lab.key)
    expect(page.locator("#lab")).to_contain_text("Lab A")
    enter(page, **{"series.name": "Slab strips"}, **flat(beam, "specimen"), **flat(test, "record"))
    page.get_by_label("file of readings").set_input_files(folder / "T12.csv")
    gauges = page.get_by_role("group", name="Gauges at mid-span")
    expect(gauges).to_contain_text("Several columns could be the deflection")
    for name in ("IWA_M_hinten", "IWA_M_vorne"):
        gauges.get_by_label(name).check()
    expect(page.locator("#preview")).to_contain_text("Averaged 2 gauges")
    expect(page.locator("#preview svg")).to_contain_text("cracked section")
    assert lab.get("/series", lab="Lab A")["items"] == []

    page.get_by_role("button", name="Save the test").click()
    expect(page.locator("#outcome")).to_contain_text("Saved as a draft")
    page.get_by_role("button", name="Publish the series").click()
    page.get_by_role("link", name="See the ranking").click()
    expect(page.locator("#verdict")).to_contain_text(re.compile(r"\b6 (beams|specimens)"))
    [point] = lab.get("/accuracy/points", lab="Lab A", model="branson", levels=1)["items"]
    assert round(point["ratio"], 3) == 0.748  # the separate implementation's figure for this beam


def test_errors_stand_beside_their_fields_and_nothing_typed_is_lost(page, lab):
    give_key(page, "wrong")
    expect(page.locator(".field:has([name=key]) .error")).to_contain_text("unknown or revoked")
    give_key(page, lab.key)
    beam = {"name": "B1", "span_mm": 3, "section": {"width_mm": 200, "height_mm": 400}}
    beam |= {"concrete": {"strength_mpa": 30, "strength_kind": "cube"}, "bars": [{"area_mm2": 600, "depth_mm": 450}]}
    enter(page, **{"series.name": "Mine"}, **flat(beam, "specimen"))
    page.get_by_label("file of readings").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": CSV.encode()}
    )
    page.get_by_role("button", name="Save the test").click()
    expect(page.locator(".field:has([name='specimen.span_mm']) .error")).to_contain_text("another unit")
    expect(page.locator(".field:has([name='specimen.bars.0.depth_mm']) .error")).to_contain_text("outside the section")
    page.reload()
    expect(page.locator("[name='specimen.bars.0.depth_mm']")).to_have_value("450")
    expect(page.locator("#lab")).to_contain_text("Lab A")
    refused_only(page)


def test_a_specimen_table_then_a_test_of_one_of_its_beams_as_a_draft(page, lab, public):
    give_key(page, lab.key)
    enter(page, **{"series.name": "Mine", "specimen_id": "table"})
    table = lab.send("GET", "/specimens/template?format=xlsx").data
    page.get_by_label("specimen table").set_input_files(
        {"name": "t.xlsx", "mimeType": "application/zip", "buffer": table}
    )
    page.get_by_role("button", name="Add its specimens").click()
    expect(page.locator("#table-result")).to_contain_text("Added 2 specimens")
    dropped = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'a.csv')); return d }", CSV
    )
    page.locator(".drop:has([name=file])").dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.locator("#preview svg")).to_contain_text("gross section")
    page.get_by_role("button", name="Save the test").click()
    page.get_by_role("link", name="See Example 1").click()
    expect(page.locator("#source")).to_contain_text("draft")
    expect(page.locator("#trace")).to_contain_text("5 readings")
    assert public.get("/specimens", q="Example")["items"] == []


def test_a_decimal_comma_is_kept_and_a_hasty_save_still_shows_its_error_and_warnings(page, lab):
    lab.post("/series", {"name": "Taken"})
    give_key(page, lab.key)
    beam = {"name": "B1", "span_mm": "3,000", "section": {"width_mm": 200, "height_mm": 400}}
    beam |= {
        "concrete": {"strength_mpa": "30,5", "strength_kind": "cube"},
        "bars": [{"area_mm2": 600, "depth_mm": 350}],
    }
    enter(page, **{"series.name": "Taken"}, **flat(beam, "specimen"))
    in_newtons = CSV.replace("(kN)", "(N)").encode()
    page.get_by_label("file of readings").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": in_newtons}
    )
    save = page.get_by_role("button", name="Save the test")
    save.click()
    expect(page.locator(".field:has([name='specimen.span_mm']) .error")).to_contain_text("thousands separator")
    enter(page, **{"specimen.span_mm": 3000})
    save.click()
    page.wait_for_timeout(1000)  # past any check that the typing set off
    expect(page.locator(".field:has([name='series.name']) .error")).to_contain_text("already taken")
    enter(page, **{"series.name": "Free"})
    save.click()
    expect(page.locator("#outcome")).to_contain_text("Saved")
    expect(page.locator("#warnings")).to_contain_text("times softer")
    assert lab.get("/specimens", q="Free")["items"][0]["concrete"]["strength_mpa"] == 30.5
    refused_only(page)
