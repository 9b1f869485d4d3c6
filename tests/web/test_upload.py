import json
import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support.beams import series, specimen, spoiled
from tests.support.files import BODY, CSV, DEFLECTION, LOAD
from tests.support.pages import refused_only
from tests.support.plots import STIFF, WEAK, error, plot
from tests.support.shared import SHARED, needs_shared
from tests.web.hands import Mouse, check_usable, either_hand, enter, error_at, field, flat, warns_on_leaving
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


def start(page, lab, *names):
    made = lab.post("/series", series(status="draft", specimens=[specimen(name, records=[]) for name in names]))
    sign_in(page, lab, f"/upload?series_id={made['id']}")
    return Mouse(page)


def stored(lab):
    beams = lab.get("/specimens", lab="Lab A")["items"]
    return {beam["name"]: lab.get(f"/records/{one['id']}") for beam in beams for one in beam["records"]}


@either_hand
def test_twelve_logger_files_are_published_in_under_twenty_actions(page, lab, public, hands):
    sound, spiked = spoiled("sound", "load-spike")["specimens"]
    beams = [sound | {"name": f"B{n}", "records": []} for n in range(1, 13)]
    made = lab.post("/series", series("Spring", status="draft", specimens=beams))
    tests = {n: (spiked if n == 7 else sound)["records"][0] for n in range(1, 13)}
    tests = {
        n: test | {"deflection_mm": [sag * (1 + n / 1000) for sag in test["deflection_mm"]]}
        for n, test in tests.items()
    }
    files = {f"2026-03-{n:02}_B{n:02}_final.csv": logger_file(test, reverse=n == 5) for n, test in tests.items()}

    page.goto("/upload")
    user = hands(page)
    user.sign_in(lab)
    user.choose(field(page, "series_id"), "Spring (draft)")
    user.give(field(page, "files"), files)
    gauges = page.get_by_role("group", name="Gauges at mid-span")
    expect(gauges).to_contain_text("Set “Gauges at mid-span” to")
    user.use(gauges.get_by_label("Vorne"))
    user.use(gauges.get_by_label("Hinten"))
    user.use(page.get_by_role("group", name="Gauges at the supports").get_by_label("Auflager"))
    user.choose(field(page, "record.loading.kind"), "two points")
    user.write(field(page, "record.loading.shear_span_mm"), 1000)
    expect(page.locator("#summary")).to_contain_text("12 of 12 curves ready")
    expect(page.locator("#review svg")).to_have_count(12)
    expect(page.locator("#preview svg")).to_contain_text("cracked section")
    if hands is Mouse:
        check_usable(page)
    user.use(page.get_by_role("button", name="Leave out reading 20"))
    expect(page.locator("#review")).to_contain_text("Corrected: 1 reading is left out")
    assert stored(lab) == {}
    assert warns_on_leaving(page)

    user.press("Save 12 tests")
    expect(page.locator("#news")).to_have_text("Saved 12 tests.")
    user.press("Publish")
    expect(page.get_by_role("alertdialog")).to_contain_text("cannot be wholly undone")
    public.get(f"/series/{made['id']}", 404)
    user.agree("Publish")
    expect(page.locator("#news")).to_have_text("Published.")
    assert user.actions == 14

    records = stored(public)
    for n, test in tests.items():
        assert records[f"B{n}"]["deflection_mm"] == pytest.approx(test["deflection_mm"], abs=1e-4)
        assert bool(records[f"B{n}"]["corrections"]) == (n == 7)
    assert public.ranking(series_id=made["id"])["ghali"]["mean"] == pytest.approx(1, abs=0.02)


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


@needs_shared
def test_a_real_logger_file_with_a_new_series_and_specimen_reaches_the_ranking(page, lab):
    folder = SHARED / "beams" / "bmcs-slabs-2022"
    beam = next(one for one in json.loads((folder / "series.json").read_text())["specimens"] if one["name"] == "T12")
    [test] = beam.pop("records")
    del beam["inferred"], beam["name"], test["file"]
    sign_in(page, lab, "/upload")
    enter(page, {"series.name": "Slab strips"})
    field(page, "files").set_input_files(folder / "T12.csv")
    for name in ("IWA_M_hinten", "IWA_M_vorne"):
        page.get_by_role("group", name="Gauges at mid-span").get_by_label(name).check()
    enter(page, flat(test, "record"))
    page.get_by_role("button", name="Describe a new one").click()
    enter(page, flat(beam, "specimen"))
    page.keyboard.press("Enter")
    expect(page.locator("#preview svg")).to_contain_text("cracked section")
    assert lab.get("/series", lab="Lab A")["items"] == []

    page.get_by_role("button", name="Save 1 test").click()
    page.get_by_role("link", name="Rank the models on this series").click()
    expect(page.locator("#verdict")).to_contain_text(re.compile(r"\b1 (beam|specimen)"))
    [point] = lab.get("/accuracy/points", lab="Lab A", model="branson", levels=1)["items"]
    assert (point["specimen"], round(point["ratio"], 3)) == ("T12", 0.748)  # the separate implementation's figure


def test_errors_stand_at_their_fields_in_the_forms_words_and_nothing_is_lost(page, lab):
    lab.post("/series", {"name": "Taken"})
    page.goto("/upload")
    user = Mouse(page)
    enter(page, {"series.name": "Taken"})
    page.reload()
    user.give(field(page, "files"), {"B1.csv": CSV.replace("(kN)", "")})
    user.sign_in(lab)
    expect(error_at(page, "options.load_unit")).to_contain_text("has no unit. Set “Load unit”, as in kN.")
    expect(page.locator("#review")).to_contain_text("Loading: This is needed.")
    enter(page, {"options.load_unit": "N", "record.loading.kind": "two_point", "record.loading.shear_span_mm": 2000})
    user.press("Save 1 test")
    expect(page.get_by_label("Specimen of B1.csv")).to_be_focused()

    user.press("Describe a new one")
    beam = {"span_mm": "3,000", "section": {"width_mm": 200, "height_mm": 400}}
    beam |= {"concrete": {"strength_mpa": "30,5", "strength_kind": "cube"}, "bars": [{"count": 3, "depth_mm": 450}]}
    enter(page, flat(beam, "specimen"))
    user.press("Use this specimen")
    expect(error_at(page, "specimen.span_mm")).to_contain_text("thousands separator")
    enter(page, {"specimen.span_mm": 3000})
    user.press("Use this specimen")
    expect(error_at(page, "specimen.bars.0.area_mm2")).to_have_text(
        "Give the area, or both “Number of bars” and “Diameter”."
    )
    expect(error_at(page, "specimen.bars.0.depth_mm")).to_contain_text("outside the section")
    check_usable(page)
    enter(page, {"specimen.bars.0.diameter_mm": 16, "specimen.bars.0.depth_mm": 350})
    user.press("Use this specimen")
    expect(error_at(page, "record.loading.shear_span_mm")).to_contain_text("past mid-span")
    expect(page.locator("#review")).to_contain_text("Shear span: 2000 mm is past mid-span")
    enter(page, {"record.loading.kind": "point"})
    expect(page.locator("#review")).to_contain_text("times softer")
    assert not re.search(r"[a-z]_[a-z]|=include", page.locator("main").inner_text())

    enter(page, {"options.load_unit": "kN"})
    user.press("Save 1 test")
    expect(error_at(page, "series.name")).to_have_text("The name “Taken” is already taken by another series.")
    enter(page, {"series.name": "Free"})
    user.press("Save 1 test")
    expect(page.locator("h1")).to_have_text("Free")
    assert stored(lab)["B1"]["load_kn"] == LOAD
    assert lab.get("/specimens", q="Free")["items"][0]["concrete"]["strength_mpa"] == 30.5
    refused_only(page)


def test_pasted_columns_join_the_files_and_a_save_is_all_or_nothing(page, lab):
    user = start(page, lab, "B1", "B2", "B3")
    user.give(field(page, "files"), {"B1.csv": "Load,Deflection\n" + BODY, "B2.csv": "Load,Deflection\n" + BODY})
    enter(page, {"options.load_unit": "kN", "options.deflection_unit": "cm", "record.loading.kind": "point"})
    enter(page, {"record.failure_load_kn": 130})
    user.press("Settings of B2.csv")
    enter(page, {"options.deflection_unit": "mm"})
    page.get_by_text("Paste two columns").click()
    enter(page, {"name": "B3", "first": "deflection", "cells": "0\t0\n0,45\t20\n1,7\t40\n4,4\t80\n"})
    user.press("Add the curve")
    expect(page.locator("#summary")).to_contain_text("3 of 3 curves ready")

    second = lab.get("/specimens", name="B2", lab="Lab A")["items"][0]
    lab.post("/records", {"specimen_id": second["id"], "name": "test", "loading": {"kind": "uniform"}})
    user.press("Save 3 tests")
    expect(page.locator("#failure")).to_contain_text("Nothing was saved. B2.csv: The name “test” is already taken")
    assert len(lab.every("/records", lab="Lab A")) == 1
    expect(row_of(page, "B2.csv")).to_contain_text("B2 already has 1 record")

    user.press("Settings of B3")
    row_of(page, "B3").get_by_role("combobox").select_option(label="B1")
    enter(page, {"record.name": "test"})
    expect(row_of(page, "B3")).to_contain_text("Two records of one specimen are named “test”.")
    expect(page.locator("#summary")).to_contain_text("2 of 3 curves ready")
    row_of(page, "B3").get_by_role("combobox").select_option(label="B3")
    expect(page.locator("#summary")).to_contain_text("3 of 3 curves ready")
    user.press("Save 3 tests")
    expect(page.locator("#news")).to_have_text("Saved 3 tests.")
    records = stored(lab)
    assert records["B1"]["deflection_mm"] == pytest.approx([10 * sag for sag in DEFLECTION])
    assert (records["B2"]["name"], records["B2"]["deflection_mm"]) == ("test 2", DEFLECTION)
    assert (records["B3"]["source"], records["B3"]["deflection_mm"]) == ("table", [0, 0.45, 1.7, 4.4])
    assert [one["failure_load_kn"] for one in records.values()] == [130, None, None]
    refused_only(page)


def test_several_curves_in_a_file_a_moment_and_a_sustained_test(page, lab):
    user = start(page, lab, "B1", "B2", "B3", "M", "S")
    project = (Path(__file__).parents[1] / "data" / "cases" / "wpd_project.json").read_text()
    user.give(field(page, "files"), {"Figure.json": project})
    expect(error_at(page, "options.curve")).to_contain_text("Set “Curve” to one of them")
    user.press("Add each of the 3 curves")
    enter(page, {"record.loading.kind": "point"})
    expect(error_at(page, "options.load_unit")).to_be_visible()
    enter(page, {"options.load_unit": "kN", "options.deflection_unit": "mm"})
    expect(page.locator("#summary")).to_contain_text("3 of 3 curves ready")
    user.press("Save 3 tests")

    user.follow("Upload tests")
    files = {
        "M.csv": "M (kNm),w (mm)\n0,0\n15,0.45\n30,1.7\n",
        "S.csv": "Time (h),Deflection (mm)\n0,2\n24,2.4\n240,3\n",
    }
    user.give(field(page, "files"), files)
    enter(page, {"record.loading.kind": "point"})
    page.get_by_label("Carry changes over").uncheck()
    expect(page.locator("#summary")).to_contain_text("0 of 2 curves ready")
    field(page, "options.moment_column").select_option(index=1)
    user.press("Settings of S.csv")
    enter(
        page,
        {"record.history": "sustained", "record.sustained.load_kn": 40, "record.sustained.age_at_loading_days": 28},
    )
    expect(page.locator("#preview svg")).to_contain_text("Days since loading")
    user.press("Save 2 tests")
    expect(page.locator("#news")).to_have_text("Saved 2 tests.")
    records = stored(lab)
    assert (records["B3"]["peak_load_kn"], records["B3"]["source"]) == (109.3, "digitised")
    assert records["M"]["load_kn"] == pytest.approx([0, 20, 40])  # P = 4 M / L
    assert records["S"]["days"] == pytest.approx([0, 1, 10])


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
    enter(page, {"record.loading.kind": "uniform"})
    figure.field("Its name").fill("B1")
    figure.press("Add a curve")
    figure.click(WEAK[60])
    figure.field("Its name").fill("B2")
    figure.press("Use these curves")
    expect(page.locator("#summary")).to_contain_text("2 of 2 curves ready")
    user.press("Save 2 tests")
    expect(page.locator("#news")).to_have_text("Saved 2 tests.")
    for record, known in zip(stored(lab).values(), (STIFF, WEAK), strict=True):
        assert (record["source"], record["source_figure"]) == ("digitised", "Fig. 7")
        assert error(np.column_stack([record["deflection_mm"], record["load_kn"]]), known) < 0.01
