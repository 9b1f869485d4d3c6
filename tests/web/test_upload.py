import json
import re
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from deflectdb.transfer.bundles.reading import find_bundles
from tests.support.beams import series, specimen, spoiled
from tests.support.files import BODY, CSV, DEFLECTION, LOAD
from tests.support.pages import refused_only
from tests.support.plots import STIFF, WEAK, error, plot
from tests.support.server import Server
from tests.support.shared import SHARED, needs_shared
from tests.web.conftest import watched_page
from tests.web.hands import Keyboard, Mouse, check_usable, enter, error_at, field, flat, warns_on_leaving
from tests.web.session import sign_in
from tests.web.test_digitiser import User

pytestmark = pytest.mark.slow


def logger_file(test, reverse=False):
    """Two gauges at mid-span, whose mean less the support's settlement is the test's deflection."""
    rows = [["Kraft [N]", "Vorne [mm]", "Hinten [mm]", "Auflager [mm]"]]
    for load, sag in zip(test["load_kn"], test["deflection_mm"], strict=True):
        rows.append(
            [f"{value:.5f}" for value in (1000 * load, 1.02 * sag + load / 500, 0.98 * sag + load / 500, load / 500)]
        )
    return "".join(";".join(row[::-1] if reverse else row) + "\n" for row in rows)


def row_of(page, name):
    return page.locator("#review tbody tr", has=page.get_by_role("button", name=f"Remove {name}", exact=True))


def cell(page, name, column):
    """Of the grid."""
    row = page.locator("#grid tbody tr", has=page.get_by_label(f"Specimen name of {name}", exact=True))
    return row.locator(f"[data-column='{column}']")


def type_in(page, name, cells):
    for column, value in cells.items():
        control = cell(page, name, column)
        if not control.count():
            page.get_by_label("Add a column").select_option(column)
        (control.select_option if control.evaluate("e => e.tagName") == "SELECT" else control.fill)(str(value))


def load_all(page, first, kind):
    type_in(page, first, {"record.loading.kind": kind})
    cell(page, first, "record.loading.kind").press("Control+d")


def start(page, lab, *names):
    made = lab.post("/series", series(status="draft", specimens=[specimen(name, records=[]) for name in names]))
    sign_in(page, lab, f"/upload?series_id={made['id']}")
    return Mouse(page)


def stored(lab):
    beams = lab.get("/specimens", lab="Lab A")["items"]
    return {beam["name"]: lab.get(f"/records/{one['id']}") for beam in beams for one in beam["records"]}


def test_a_grid_is_typed_filled_down_and_pasted_into_by_keyboard_alone(page, lab, public):
    sound, spiked = spoiled("sound", "load-spike")["specimens"]
    tests = {"B1": sound["records"][0], "B2": spiked["records"][0], "B10": sound["records"][0]}
    files = {f"{name}.csv": logger_file(test, reverse=name == "B10") for name, test in tests.items()}
    sign_in(page, lab, "/upload")
    user, news = Keyboard(page), page.locator("#grid-news")
    user.write(field(page, "series.name"), "Spring")
    user.give(field(page, "files"), files)
    expect(page.locator("#review .thumbnail")).to_have_count(3)
    expect(page.locator("#preview svg polyline")).to_have_count(3)  # the gauges, before any is chosen
    expect(page.locator("#file-questions li")).to_have_text([re.compile("All 3 curves.*Set “Gauges at mid-span” to")])
    expect(page.locator("#grid-questions li")).to_have_text([re.compile("All 3 curves: fill in “Span”")])
    expect(page.locator("#review .error")).to_have_count(0)
    gauges = page.get_by_role("group", name="Gauges at mid-span")
    user.use(gauges.get_by_label("Vorne"))
    user.use(gauges.get_by_label("Hinten"))
    user.use(page.get_by_role("group", name="Gauges at the supports").get_by_label("Auflager"))

    first = partial(cell, page, "B1.csv")
    headings = ["Beam", "L (m)", "b", "h (cm)", "d", "As (mm²)", "f'c (MPa)", "Ec (GPa)", "fr (MPa)", "Mode"]
    beam = [3, 200, 40, 350, 600, 30, 25, 3, "flexure"]
    user.paste(first("specimen.name"), [headings, ["B1", *beam], ["B2", "3 m?", *beam[1:]]])
    expect(news).to_contain_text("Nothing was pasted.Row 3, L (m): ")
    user.paste(first("specimen.name"), [headings, ["B10", *beam[:-2], 3.1, ""], ["B7", *beam], ["B1", *beam]])
    expect(news).to_contain_text("Filled 2 rows of 3, by name.1 pasted row has no curve: B7.Not used: “Mode”.")
    expect(cell(page, "B10.csv", "specimen.concrete.cracking_stress_mpa")).to_have_value("3.1")
    user.press("Fill the row down")
    expect(cell(page, "B2.csv", "specimen.section.height_mm")).to_have_value("400")
    user.press("Undo")
    expect(cell(page, "B2.csv", "specimen.section.height_mm")).to_have_value("")
    user.press("Fill the row down")
    user.paste(first("record.loading.kind"), [["two points", 1000], ["Two points", "1000,0"], ["sideways", ""]])
    expect(news).to_contain_text("Loading cannot be “sideways”")
    expect(page.locator("#grid-questions")).to_have_text("B10.csv: fill in “Loading”.")
    user.choose(cell(page, "B10.csv", "record.loading.kind"), "one point")
    user.write(first("record.cracking_load_kn"), 32)
    page.keyboard.press("Control+d")
    page.keyboard.press("Enter")
    page.keyboard.type("33")
    expect(page.locator("#summary")).to_contain_text("3 of 3 curves ready")
    loadings = ["two points, a = 1000 mm", "two points, a = 1000 mm", "one point, at mid-span"]
    expect(page.locator("#review .loading")).to_have_text(loadings)
    check_usable(page)
    user.use(page.get_by_role("button", name="Leave out reading 20"))
    expect(page.locator("#review")).to_contain_text("Corrected: reading 20 is left out")
    assert stored(lab) == {}
    assert warns_on_leaving(page)

    user.press("Save 3 tests")
    expect(page.locator("#specimens .loading")).to_have_text(loadings)
    records = stored(lab)
    for name, test in tests.items():
        assert records[name]["deflection_mm"] == pytest.approx(test["deflection_mm"], abs=1e-4)
    assert [(one["cracking_load_kn"], bool(one["corrections"])) for one in map(records.get, tests)] == [
        (32, False),
        (33, True),
        (32, False),
    ]
    [second] = lab.get("/specimens", lab="Lab A", name="B2")["items"]
    assert (second["span_mm"], second["concrete"]["modulus_mpa"], second["bars"][0]["area_mm2"]) == (3000, 25000, 600)
    assert public.get("/series", lab="Lab A")["items"] == []


def test_a_file_goes_to_a_specimen_only_if_its_name_leaves_no_doubt(reading_page):
    cases = {
        "B1.csv": "B1",
        "b_01 (2).TXT": "B1",
        "run_B12_final.tdms": "B12",
        "B1-a.csv": "B1-a",
        "B1a.csv": "B1-a",
        "B1b.csv": None,
        "B13.csv": None,
        "B1.5.csv": None,
        "B1 and B12.csv": None,
        "2026-03-07 beam.csv": None,
        "Träger 7.csv": "7",
    }
    reading_page.goto("/upload")
    found = reading_page.evaluate(
        """async files => {
            const { matching } = await import("/static/upload/matching.js");
            const specimens = ["B1", "B12", "B1-a", "7", "–"].map((name) => ({ name }));
            return Object.fromEntries(files.map((file) => [file, matching(file, specimens)?.name ?? null]));
        }""",
        list(cases),
    )
    assert found == cases


LAYER = {"area (mm²)": "area_mm2", "depth (mm)": "depth_mm", "kind": "material.kind"}
LAYER |= {"modulus (MPa)": "material.modulus_mpa", "strength (MPa)": "material.strength_mpa"}
# The lab's own spreadsheet: its headings, and where the bundle has the same facts.
SHEET = {
    "Specimen": "name",
    "L (mm)": "span_mm",
    "b (mm)": "section.width_mm",
    "h (mm)": "section.height_mm",
    "fcm (MPa)": "concrete.strength_mpa",
    "Ec (MPa)": "concrete.modulus_mpa",
    "fr (MPa)": "concrete.cracking_stress_mpa",
    **{f"Layer {n + 1} {heading}": f"bars.{n}.{path}" for n in range(3) for heading, path in LAYER.items()},
    "Loading": "records.0.loading.kind",
    "a (mm)": "records.0.loading.shear_span_mm",
    "Pcr (kN)": "records.0.cracking_load_kn",
}


def described(beam, records):
    """All that is stated of a specimen and its tests, by path."""
    parts = {name: beam[name] for name in ("name", "span_mm", "support", "section", "concrete", "bars", "inferred")}
    parts["records"] = [{name: one[name] for name in ("name", "loading", "cracking_load_kn")} for one in records]
    stated = {path[1:]: value for path, value in flat(parts, "").items() if value is not None}
    return {path: value for path, value in stated.items() if not re.search(r"\.id$|^concrete\.kind$", path)}


@needs_shared
def test_thirteen_real_logger_files_are_published_in_thirty_actions(browser, database_url, lab, public):
    folder = SHARED / "collection" / "bmcs-slabs-2022"
    bundle = json.loads((folder / "series.json").read_text())
    beams = {beam["name"]: described(beam, beam["records"]) for beam in bundle["specimens"]}
    reasons = list(dict.fromkeys(path for beam in beams.values() for path in beam if path.startswith("inferred.")))

    with Server(database_url, "--no-seed") as server, watched_page(browser, server) as page:
        assert public.get("/series")["items"] == []
        page.goto("/specimens")
        user = Mouse(page)
        user.press("Upload", "link", page.get_by_role("banner"))
        user.sign_in(lab)
        for name in ("name", "citation", "license"):
            user.write(field(page, f"series.{name}"), bundle[name])
        user.give(field(page, "files"), {path.name: path.read_bytes().decode() for path in folder.glob("*.csv")})
        gauges = page.get_by_role("group", name="Gauges at mid-span")
        for name in ("IWA_M_hinten", "IWA_M_vorne"):
            user.use(gauges.get_by_label(name))
        for name, left_out in {"T7.csv": "IWA_M_vorne", "T8.csv": "IWA_M_hinten"}.items():
            user.choose(page.locator("#selected"), name)
            user.use(gauges.get_by_label(left_out))
        rows = [[beam.get(path, "") for path in SHEET.values()] for beam in beams.values()]
        user.paste(cell(page, "T1.csv", "specimen.name"), [list(SHEET), *rows])
        expect(page.locator("#grid-news")).to_have_text("Filled 13 rows of 13, by name.")
        for path in reasons:
            option = page.locator(f"#add-column [value='specimen.{path}']")
            user.choose(page.get_by_label("Add a column"), option.text_content())
        rows = [[beam.get(path, "") for path in reasons] for beam in beams.values()]
        user.paste(cell(page, "T1.csv", f"specimen.{reasons[0]}"), rows)
        expect(page.locator("#summary")).to_have_text("13 of 13 curves ready.", timeout=180_000)
        user.press("Save 13 tests")
        expect(page.locator("#news")).to_have_text("Saved 13 tests.", timeout=90_000)
        user.press("Publish")
        user.agree("Publish")
        expect(page.locator("#news")).to_contain_text("Published.")
    assert user.actions == 25  # and at most 30 are allowed

    [made] = public.get("/series")["items"]
    assert [made[name] for name in ("name", "citation", "license")] == [bundle["name"], bundle["citation"], "MIT"]
    specimens = public.get(f"/series/{made['id']}")["specimens"]
    assert {one["name"]: described(one, one["records"]) for one in specimens} == beams
    records = stored(public)
    for beam, record in find_bundles(folder)[0].load().tests():
        assert records[beam.name]["load_kn"] == record.load_kn.tolist()
        assert records[beam.name]["deflection_mm"] == record.deflection_mm.tolist()


def test_errors_stand_at_their_fields_in_the_forms_words_and_nothing_is_lost(page, lab):
    lab.post("/series", {"name": "Taken"})
    page.goto("/upload")
    user = Mouse(page)
    enter(page, {"series.name": "Taken"})
    page.reload()
    user.give(field(page, "files"), {"B1.csv": CSV.replace("(kN)", "")})
    user.sign_in(lab)
    expect(error_at(page, "options.load_unit")).to_contain_text("has no unit. Set “Load unit”, as in kN.")
    expect(page.locator("#review")).to_contain_text("in the file's own units")
    enter(page, {"options.load_unit": "N"})
    user.press("Save 1 test")
    expect(cell(page, "B1.csv", "specimen.span_mm")).to_be_focused()

    questions, beam = (
        page.locator("#grid-questions"),
        {"span_mm": "3,000", "section": {"width_mm": 200, "height_mm": 400}},
    )
    beam |= {"concrete": {"strength_mpa": "30,5", "strength_kind": "cube"}, "bars": [{"count": 3, "depth_mm": 450}]}
    type_in(
        page, "B1.csv", flat(beam, "specimen") | flat({"kind": "two_point", "shear_span_mm": 2000}, "record.loading")
    )
    expect(questions).to_contain_text("Span: Write a number without a thousands separator")
    type_in(page, "B1.csv", {"specimen.span_mm": 3000})
    expect(questions).to_contain_text("Layer 1 area: Give the area, or both “Number of bars” and “Diameter”.")
    expect(questions).to_contain_text("outside the section")
    expect(cell(page, "B1.csv", "specimen.bars.0.depth_mm")).to_have_attribute("aria-invalid", "true")
    check_usable(page)
    type_in(page, "B1.csv", {"specimen.bars.0.diameter_mm": 16, "specimen.bars.0.depth_mm": 350})
    expect(questions).to_contain_text("Shear span: 2000 mm is past mid-span")
    type_in(page, "B1.csv", {"record.loading.kind": "point"})
    expect(page.locator("#review")).to_contain_text("times softer")
    assert not re.search(r"[a-z]_[a-z]|=include", page.locator("main").inner_text())

    enter(page, {"options.load_unit": "kN"})
    user.press("Save 1 test")
    expect(error_at(page, "series.name")).to_have_text("The name “Taken” is already taken by another series.")
    enter(page, {"series.name": "Free"})
    page.get_by_text("The paper's authors").click()
    user.paste(page.get_by_label("Paste its BibTeX"), [["@article{x, author={Invented}, title={Beams}, year=2020}"]])
    expect(field(page, "series.year")).to_have_value("2020")
    user.press("Save 1 test")
    expect(page.locator("h1")).to_have_text("Free")
    expect(page.locator("#source")).to_contain_text("Invented (2020). Beams")
    assert stored(lab)["B1"]["load_kn"] == LOAD
    assert lab.get("/specimens", q="Free")["items"][0]["concrete"]["strength_mpa"] == 30.5
    refused_only(page)


def test_pasted_columns_join_the_files_and_a_save_is_all_or_nothing(page, lab):
    user = start(page, lab, "B1", "B2", "B3")
    user.give(field(page, "files"), {"B1.csv": "Load,Deflection\n" + BODY, "B2.csv": "Load,Deflection\n" + BODY})
    enter(page, {"options.load_unit": "kN", "options.deflection_unit": "cm"})
    type_in(page, "B1.csv", {"record.failure_load_kn": 130})
    user.press("Settings of B2.csv")
    enter(page, {"options.deflection_unit": "mm"})
    page.get_by_text("Paste two columns").click()
    enter(page, {"name": "B3", "first": "deflection", "cells": "0\t0\n0,45\t20\n1,7\t40\n4,4\t80\n"})
    user.press("Add the curve")
    load_all(page, "B1.csv", "point")
    expect(page.locator("#summary")).to_contain_text("3 of 3 curves ready")

    second = lab.get("/specimens", name="B2", lab="Lab A")["items"][0]
    lab.post("/records", {"specimen_id": second["id"], "name": "test", "loading": {"kind": "uniform"}})
    user.press("Save 3 tests")
    expect(page.locator("#failure")).to_contain_text("Nothing was saved. B2.csv: The name “test” is already taken")
    assert len(lab.every("/records", lab="Lab A")) == 1
    expect(row_of(page, "B2.csv")).to_contain_text("B2 already has 1 record")

    type_in(page, "B3", {"specimen.name": "B1", "record.name": "test"})
    expect(page.locator(".steps")).to_contain_text("Two records of one specimen are named “test”.")
    expect(page.locator("#summary")).to_contain_text("2 of 3 curves ready")
    type_in(page, "B3", {"specimen.name": "B3"})
    expect(page.locator("#summary")).to_contain_text("3 of 3 curves ready")
    user.press("Save 3 tests")
    expect(page.locator("#news")).to_have_text("Saved 3 tests.")
    records = stored(lab)
    assert records["B1"]["deflection_mm"] == pytest.approx([10 * sag for sag in DEFLECTION])
    assert (records["B2"]["name"], records["B2"]["deflection_mm"]) == ("test 2", DEFLECTION)
    assert (records["B3"]["source"], records["B3"]["deflection_mm"]) == ("table", [0, 0.45, 1.7, 4.4])
    assert [one["failure_load_kn"] for one in records.values()] == [130, None, None]
    refused_only(page)


def test_several_curves_in_a_file_a_moment_a_line_load_and_a_sustained_test(page, lab):
    user = start(page, lab, "B1", "B2", "B3", "M", "Q", "S")
    project = (Path(__file__).parents[1] / "data" / "cases" / "wpd_project.json").read_text()
    user.give(field(page, "files"), {"Figure.json": project})
    expect(error_at(page, "options.curve")).to_contain_text("Set “Curve” to one of them")
    user.press("Add each of the 3 curves")
    load_all(page, "B1", "point")
    expect(error_at(page, "options.load_unit")).to_be_visible()
    enter(page, {"options.load_unit": "kN", "options.deflection_unit": "mm"})
    expect(page.locator("#summary")).to_contain_text("3 of 3 curves ready")
    user.press("Save 3 tests")

    user.follow("Upload tests")
    files = {
        "M.csv": "M (kNm),w (mm)\n0,0\n15,0.45\n30,1.7\n",
        "Q.csv": "Load (kN/m),Deflection (mm)\n0,0\n10,0.6\n20,2.1\n",
        "S.csv": "Time (h),Deflection (mm)\n0,2\n24,2.4\n240,3\n",
    }
    user.give(field(page, "files"), files)
    load_all(page, "M.csv", "point")
    page.get_by_label("Carry changes over").uncheck()
    type_in(page, "Q.csv", {"record.loading.kind": "uniform"})
    expect(page.locator("#summary")).to_contain_text("1 of 3 curves ready")
    field(page, "options.moment_column").select_option(index=1)
    user.press("Settings of S.csv")
    type_in(
        page,
        "S.csv",
        {"record.history": "sustained", "record.sustained.load_kn": 40, "record.sustained.age_at_loading_days": 28},
    )
    expect(page.locator("#preview svg")).to_contain_text("Days since loading")
    user.press("Save 3 tests")
    expect(page.locator("#specimens .loading")).to_have_count(6)
    records = stored(lab)
    assert records["Q"]["load_kn"] == pytest.approx([0, 30, 60])  # P = q L
    assert (records["B3"]["peak_load_kn"], records["B3"]["source"]) == (109.3, "digitised")
    assert records["M"]["load_kn"] == pytest.approx([0, 20, 40])  # P = 4 M / L
    assert records["S"]["days"] == pytest.approx([0, 1, 10])
    refused_only(page)  # the line load, while its loading was one point


class DigitisingInPlace(User):
    def __init__(self, page):
        page.set_viewport_size({"width": 1280, "height": 1700})
        page.get_by_text("Digitise a figure").click()
        self.page, self.area = page, page.locator(".digitiser")
        self.canvas, self.hint = self.area.locator("canvas"), self.area.locator(".hint")


def test_a_figures_curves_join_the_table_once_however_often_they_are_handed_over(page, lab):
    user, figure = start(page, lab, "B1", "B2"), DigitisingInPlace(page)
    figure.begin(plot((STIFF, {}), (WEAK, {})))
    assert warns_on_leaving(page)
    figure.click(STIFF[60])
    figure.press("Use these curves")
    page.locator("#grid [data-column='record.loading.kind']").select_option("uniform")
    figure.field("Its name").fill("B1")
    figure.press("Add a curve")
    figure.click(WEAK[60])
    figure.field("Its name").fill("B2")
    figure.press("Use these curves")
    page.get_by_role("button", name="Fill the row down").click()
    expect(page.locator("#summary")).to_contain_text("2 of 2 curves ready")
    user.press("Save 2 tests")
    expect(page.locator("#news")).to_have_text("Saved 2 tests.")
    for record, known in zip(stored(lab).values(), (STIFF, WEAK), strict=True):
        assert (record["source"], record["source_figure"]) == ("digitised", "Fig. 7")
        assert error(np.column_stack([record["deflection_mm"], record["load_kn"]]), known) < 0.01
