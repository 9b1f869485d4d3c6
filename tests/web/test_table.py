"""The page for a table of tests."""

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import serious_violations
from tests.support.files import ROWS, xlsx
from tests.support.tables import beam, grid, sheet, without_units
from tests.web.session import sign_in

pytestmark = pytest.mark.slow


def choose(page, data, name="beams.xlsx"):
    page.get_by_label("Drop a spreadsheet").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})


def test_a_guessed_mapping_is_corrected_before_anything_is_stored(page, lab):
    own = {"Source": "<b>First</b>", "Ps (kN)": 80, "Width": 20, "Operator": "x"}
    rows = beam(own, "P b"), beam(own | {"Beam": "B2", "Source": "Second", "Ps (kN)": ""}, "P b δ")
    sign_in(page, lab, "/upload/table")
    choose(page, xlsx(Beams=grid(*rows), B2=ROWS))
    expect(page.get_by_label("f'c (MPa) holds")).to_have_value("cylinder strength")
    expect(page.locator("#summary")).to_have_text("3 faults to correct first.")
    expect(page.get_by_role("button", name="Save the table")).to_be_disabled()
    assert serious_violations(page) == []

    page.get_by_label("Ps (kN) holds").select_option("load")
    page.get_by_role("button", name="Leave out 1 unknown column").click()
    page.get_by_label("Unit of Width").select_option("cm")
    expect(page.locator("#findings")).to_contain_text("Rows 2–3, support: Missing")
    page.get_by_label("Support", exact=True).select_option("simple")
    page.get_by_label("Give another value").select_option("steel modulus")
    page.get_by_label("Unit of steel modulus").select_option("GPa")
    page.get_by_label("Steel modulus", exact=True).fill("205,5")
    expect(page.locator("#rows")).to_contain_text("205.5 GPa")
    expect(page.locator("#summary")).to_have_text("Ready: 2 specimens and 2 tests, in 2 series.")
    for text in ("<b>First</b>", "200 × 400", "80 kN, 3.2 mm", "curve in B2"):
        expect(page.locator("#rows")).to_contain_text(text)
    assert lab.get("/series", status="draft")["items"] == []

    page.get_by_role("button", name="Save the table").click()
    expect(page.locator("#outcome")).to_contain_text("<b>First</b>: 1 specimen, a private draft")
    first, second = lab.get("/specimens", lab="Lab A")["items"]
    assert (first["section"]["width_mm"], first["bars"][0]["material"]["modulus_mpa"]) == (200, 205_500)
    assert [one["records"][0]["n_readings"] for one in (first, second)] == [1, 5]


def test_a_sheet_is_chosen_and_a_faulty_row_is_mended_for_a_series_that_is_there(page, lab):
    id = lab.post("/series", {"name": "Mine", "status": "published"})["id"]
    sound = beam({"support": "simple"})
    sign_in(page, lab, "/upload/table")
    choose(page, xlsx(Old=grid(sound), New=grid(sound | {"L (mm)": 3})))
    expect(page.locator("#reading")).to_contain_text("Several sheets hold specimens")
    page.locator("[name=sheet]").select_option("New")
    page.get_by_label("Add to the series").select_option(str(id))
    expect(page.locator("#findings")).to_contain_text("Row 2, L (mm): 3 is outside")
    choose(page, sheet(sound), "corrected.csv")
    page.get_by_role("button", name="Save the table").click()
    page.get_by_role("alertdialog").get_by_role("button", name="Save and publish").click()
    page.locator("#outcome").get_by_role("link", name="Mine").click()
    expect(page.locator("#specimens tbody tr")).to_have_count(1)


def test_bare_headings_get_their_units_at_once_and_a_faulty_row_is_left_out(page, lab):
    rows = [beam({"support": "simple", "series": "Bare"} | changes) for changes in ({}, {"Beam": "B2", "L (mm)": 3})]
    sign_in(page, lab, "/upload/table")
    choose(page, sheet(*map(without_units, rows)), "bare.csv")
    page.get_by_label("Units where a heading has none").select_option("mm, MPa, kN, kN·m")
    expect(page.locator("#summary")).to_have_text("1 fault to correct first.")
    page.get_by_label("Leave out the rows that have faults").check()
    expect(page.locator("#findings")).to_contain_text("Row 3: Left out. L: 3 is outside")
    page.get_by_role("button", name="Save the table").click()
    expect(page.locator("#outcome")).to_contain_text("Saved 1 specimen and 1 test, in 1 series, with 1 row left out")
