"""A table of tests as one upload."""

import json
import zipfile

import numpy as np
import pytest
from pytest import approx

from deflectdb import limits
from tests.support.client import fields_of
from tests.support.files import CSV, DEFLECTION, LOAD, ROWS, xlsx
from tests.support.server import in_a_thread
from tests.support.shared import SHARED, needs_shared
from tests.support.tables import DEFAULTS, beam, grid, sheet, zipped

SOURCES = (
    beam({"Source": "First 2020", "DOI": "10.1000/first"}),
    beam({"Beam": "B2", "DOI": "10.1000/first", "δ (mm)": 3.4}),
    beam({"Source": "Second 2021", "citation": "An invented paper", "δ (mm)": 3.6}),
)
SIMPLE = {"defaults": {"support": "simple"}}
BARE = (beam(without="P δ"), beam({"Beam": "B2"}, "P δ"))


def send(lab, data, expect=201, query="", **options):
    return lab.upload(f"/specimens{query}", data, expect, options={"defaults": DEFAULTS} | options)


def places(problem):
    return [(error.get("row"), error.get("column")) for error in problem["errors"]]


def test_one_sheet_makes_many_draft_series_whose_rows_are_scored(lab, public):
    answer = send(lab, sheet(*SOURCES), **SIMPLE)
    assert [(one["name"], one["n_specimens"]) for one in answer["series"]] == [("First 2020", 2), ("Second 2021", 1)]
    assert "Row 3: The series is blank, so it was taken from the row above." in answer["warnings"]
    stored = [(one["doi"], one["citation"], one["status"]) for one in lab.get("/series")["items"]]
    assert stored == [("10.1000/first", None, "draft"), (None, "An invented paper", "draft")]
    assert public.get("/specimens")["items"] == []
    # Under the gross section, δ = P a (3L² − 4a²) / 48 E I.
    gross = 80e3 * 1000 * (3 * 3000**2 - 4 * 1000**2) / (48 * 4700 * 30**0.5 * 200 * 400**3 / 12)
    assert lab.ranking(source="table")["gross"]["mean"] == approx(np.mean(gross / np.array([3.2, 3.4, 3.6])), rel=1e-3)


def test_a_reading_outside_the_window_is_stored_with_a_warning(lab):
    answer = send(lab, sheet(beam({"P (kN)": 20, "δ (mm)": 0.35})))
    assert any("Not scored" in text and "window runs from" in text for text in answer["warnings"])


def test_a_dry_run_tells_the_mapping_and_the_rows_and_stores_nothing(lab):
    answer = send(lab, sheet(*SOURCES), 200, "?dry_run=true", **SIMPLE)
    assert [(one["heading"], one["field"], one["unit"]) for one in answer["columns"][3:5]] == [
        ("d (mm)", "effective depth", "mm"),
        ("L (mm)", "span", "mm"),
    ]
    assert [(one["row"], one["series"]) for one in answer["rows"]][1:] == [(3, "First 2020"), (4, "Second 2021")]
    assert answer["rows"][2]["specimen"]["records"][0]["deflection_mm"] == [3.6]
    assert [one["id"] for one in answer["series"] + answer["items"]] == [None] * 5
    assert lab.get("/series")["items"] == []


def test_a_form_is_told_of_faults_beside_all_that_was_understood(lab):
    data = sheet(beam({"Ps (kN)": 80}, "P δ"))
    refused = lab.upload("/specimens", data, 422)
    asked = lab.upload("/specimens?dry_run=true", data, 200, options={"errors_in_answer": True})
    assert places(refused) == places(asked) == [(1, 10)] and refused["columns"] == asked["columns"]
    assert (asked["missing"], asked["rows"][0]["specimen"]["span_mm"]) == (["series", "support"], 3000)
    assert fields_of(send(lab, data, 422, errors_in_answer=True)) == {"errors_in_answer"}
    assert fields_of(send(lab, sheet(beam()), 422, **SIMPLE)) == {"series_id"}


def test_nothing_is_stored_unless_all_is(lab):
    assert places(send(lab, sheet(*SOURCES, beam({"Beam": "B9", "d (mm)": 450})), 422, **SIMPLE)) == [(5, 4)]
    assert places(send(lab, sheet(*SOURCES, SOURCES[2] | {"Beam": "B9", "citation": "Other"}), 422, **SIMPLE)) == [
        (5, 14)
    ]
    send(lab, sheet(SOURCES[2]), **SIMPLE)
    assert places(send(lab, sheet(*SOURCES), 409, **SIMPLE)) == [(4, 1)]
    assert [one["name"] for one in lab.get("/series")["items"]] == ["Second 2021"]


def test_rows_join_a_series_that_is_there_and_never_change_it(lab, other):
    id = lab.post("/series", {"name": "Mine", "doi": "10.1000/mine", "status": "published"})["id"]
    assert places(send(lab, sheet(beam({"doi": "10.1000/other"})), 409)) == [(2, 12)]
    send(lab, sheet(beam({"series status": "draft"})), 409)
    answer = send(lab, sheet(beam({"doi": "https://doi.org/10.1000/MINE"})))
    assert answer["series"][0]["id"] == id and "public at once" in " ".join(answer["warnings"])
    assert send(lab, sheet(beam({"Beam": "B2"})), series_id=id, **SIMPLE)["items"][0]["series_id"] == id
    send(other, sheet(beam({"Beam": "B3"})), 403, series_id=id, **SIMPLE)
    assert send(other, sheet(beam()))["series"][0]["created"]


@pytest.mark.parametrize("units", ["si", "us"])
def test_the_template_with_tests_needs_no_options_and_is_scored(lab, units):
    answer = lab.upload("/specimens", lab.send("GET", f"/specimens/template?tests=true&units={units}").data)
    assert [one["records"][0]["n_readings"] for one in answer["items"]] == [2, 1]
    assert answer["warnings"] == [] and lab.ranking()["branson"]["n_specimens"] == 2


def test_a_workbook_with_a_sheet_for_each_curve(lab):
    rows = grid(beam({"Beam": "B/1"}), beam({"Beam": "B2", "sheet": "second"}, "P δ"))
    halved = [ROWS[0], *([load / 2, deflection] for load, deflection in ROWS[1:])]
    answer = send(lab, xlsx(Notes=[["Invented"]], b_1=ROWS, Beams=rows, Second=halved))
    first, second = (one["records"] for one in answer["items"])
    assert [(one["name"], one["n_readings"]) for one in first] == [("test", 5), ("table", 1)]
    assert (second[0]["peak_load_kn"], second[0]["file"]["reading"]["sheet"]) == (LOAD[-1] / 2, "Second")
    assert any(text.startswith("Not read: Notes.") for text in answer["warnings"])


def test_sheets_of_working_beside_specimens_without_tests_are_left_alone(lab):
    answer = send(lab, xlsx(Beams=grid(beam(without="a P δ")), B1=[["Mix", 1, 2]]))
    assert answer["items"][0]["records"] == [] and "Not read: B1" in answer["warnings"][-1]


def test_a_zip_of_a_table_and_its_files(lab):
    rows = *BARE, beam({"Beam": "B3", "file": "raw\\run 7.txt", "load column": 2, "deflection column": "w"}, "P δ")
    files = {
        "lab/overview.csv": sheet(*rows),
        "lab/curves/b1.csv": CSV,
        "lab\\curves\\B2.xlsx": xlsx(Data=ROWS),
        "lab/raw/run 7.txt": "w (mm)\tA (N)\tB (N)\n0\t0\t0\n2\t40000\t1\n",
        "__MACOSX/lab/curves/._b1.csv": b"\0",
    }
    answer = send(lab, zipped(files))
    records = [lab.get(f"/records/{one['records'][0]['id']}") for one in answer["items"]]
    assert [one["deflection_mm"] for one in records] == [DEFLECTION, DEFLECTION, [0, 2]]
    assert (answer["table"], records[2]["load_kn"], records[0]["file"]["name"]) == (
        "lab/overview.csv",
        [0, 40],
        "b1.csv",
    )
    assert lab.send("GET", f"/records/{records[0]['id']}/file").text == CSV


def test_a_curve_is_never_given_to_the_wrong_beam(lab):
    twins = sheet(beam({"series": "A"}, "P δ"), beam({"series": "B"}, "P δ"))
    assert places(send(lab, zipped({"t.csv": twins, "B1.csv": CSV}), 422)) == [(2, 1), (3, 1)]
    assert places(send(lab, zipped({"t.csv": sheet(*BARE), "B1.csv": CSV, "old/B1.txt": CSV}), 422)) == [(2, 1)]
    answer = send(lab, zipped({"t.csv": twins, "A/B1.csv": CSV, "B/B1.csv": CSV + "90,6\n"}))
    assert [one["records"][0]["n_readings"] for one in answer["items"]] == [5, 6]


def test_faults_of_a_zip(lab, monkeypatch):
    table = sheet(*BARE)
    unitless = zipped({"t.csv": table, "B1.csv": CSV, "B2.csv": CSV.replace(" (kN)", "")})
    [error] = send(lab, unitless, 422)["errors"]
    assert error["row"] == 3 and "B2.csv" in error["message"] and "load_unit" in error["message"]
    assert "outside the zip" in send(lab, zipped({"t.csv": table, "../B1.csv": CSV}), 422)["detail"]
    for name in ("../B1.csv", "absent.csv"):
        files = {"t.csv": sheet(beam({"file": name})), "B1.csv": CSV}
        assert places(send(lab, zipped(files), 422)) == [(2, 12)]
    both = zipped({"a.csv": table, "b.csv": table})
    assert send(lab, both, 422)["tables"] == ["a.csv", "b.csv"]
    send(lab, both, 200, "?dry_run=true", table="b.csv")
    send(lab, zipped({"t.csv": table}, zipfile.ZIP_BZIP2), 422)
    send(lab, zipped({"t.csv": table})[:-30], 422)
    send(lab, zipped({f"{n}.csv": "" for n in range(limits.FILES_PER_REQUEST + 1)}), 413)
    assert lab.get("/series")["items"] == []
    send(lab, unitless, file_options={"load_unit": "kN"})
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10_000)
    send(lab, zipped({"t.csv": table, "B1.csv": b"0" * 10_000}), 413)


@pytest.mark.sqlite_only
def test_the_import_command_takes_a_table(run, lab, tmp_path):
    (path := tmp_path / "beams.zip").write_bytes(zipped({"t.csv": sheet(*SOURCES), "B2.csv": CSV}))
    (options := tmp_path / "options.json").write_text(json.dumps(SIMPLE))
    assert "Rows 2–4, support: Missing" in run("import", path, "--lab", "Lab A", expect=1).output
    tried = run("import", path, "--lab", "Lab A", "--options", json.dumps(SIMPLE), "--dry-run").output
    assert "L (mm): span, in mm" in tried and lab.get("/series")["items"] == []
    with in_a_thread(lab.app) as server:
        sent = run("import", path, "--url", server.url, "--options", options, DEFLECTDB_KEY=lab.key).output
    assert "Imported 2 series, with 3 specimens and 4 records." in sent
    assert "Row 2, Beam: The name" in run("import", path, "--lab", "Lab A", "--options", options, expect=1).output
    assert "Imported 2 series" in run("import", path, "--lab", "Lab B", "--options", options).output


@needs_shared
def test_what_a_workbook_hides(lab):
    id = lab.post("/series", {"name": "Mine"})["id"]

    def answer(name, expect):
        data = (SHARED / "cases" / f"specimens_{name}.xlsx").read_bytes()
        return lab.upload("/specimens?dry_run=true", data, expect, options={"series_id": id})

    for name, words in (("error_cell", "#DIV/0!"), ("uncalculated", "no saved value")):
        [error] = answer(name, 422)["errors"]
        assert error["message"].startswith("Row 3, concrete modulus") and words in error["message"]
    assert [one["concrete"]["modulus_mpa"] for one in answer("merged_cell", 200)["items"]] == [28400, 28400]
    assert answer("hidden_row", 200)["warnings"] == ["Row 2: Hidden in the workbook, but read like the other rows."]


@pytest.mark.sqlite_only
def test_a_warning_about_many_records_is_said_once_with_its_rows(lab):
    uncracked = [beam({"Beam": f"B: {n}", "P (kN)": 10, "δ (mm)": 0.1 * n, "As (mm2)": 600 + n}) for n in range(1, 6)]
    rows = [row | {"series": "AB"[index % 2]} for index, row in enumerate([*uncracked, beam()])]
    warnings = lab.upload("/specimens", sheet(*rows), options={"defaults": {"support": "simple"}})["warnings"]
    [warning] = [text for text in warnings if "Not scored" in text]
    assert warning.startswith("Rows 2–6, test: Not scored") and warning.endswith("These figures are for row 2.")
