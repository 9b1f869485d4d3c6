"""Sustained tests, service loads and repeated rows in a table. Every beam here is invented."""

import pytest
from pytest import approx

from deflectdb.readers.specimens.headings import meaning
from tests.support.files import CSV
from tests.support.tables import as_csv, beam, grid, one, refusal, sheet, specimens_from_table, warned, zipped

HELD = {
    "sustained load (kN)": 70,
    "age at loading (days)": 28,
    "RH (%)": 60,
    "deflection at loading (mm)": 2.8,
    "time under load (days)": 365,
    "later deflection (mm)": 5.5,
}


def held(changes=None, drop=()):
    """A beam with a sustained test alone. `drop` lists the starts of headings to leave out."""
    return beam({name: cell for name, cell in HELD.items() if not name.startswith(drop)} | (changes or {}), "P δ")


def records(*rows, **options):
    [specimen] = specimens_from_table(sheet(*rows), **options)
    return specimen.records


def readings(record):
    return list(zip(*(values.tolist() for values in record.readings[:2]), strict=True))


@pytest.mark.parametrize(
    ("field", "unit", "headings"),
    [
        ("service load", "kN", ["service_load_kn", "records.0.service_load_kn", "Service load [kN]"]),
        (
            "sustained load",
            "kN",
            ["sustained.load_kn", "sustained_load_kn", "records.1.sustained.load_kn", "Psus (kN)"],
        ),
        ("sustained moment", "kN·m", ["Held moment (kNm)", "M_sus, kN·m"]),
        (
            "age at loading",
            "days",
            ["age_at_loading_days", "sustained.age_at_loading_days", "t0 (d)", "t₀ [days]", "Loading age in days"],
        ),
        ("humidity", "%", ["humidity_percent", "sustained.humidity_percent", "R.H. (%)", "Relative humidity, %"]),
        ("curing", "days", ["curing_days"]),
        ("time under load", "months", ["Duration (months)", "t-t0 (months)"]),
        ("time under load 2", None, ["days 2", "days_2"]),
        ("age at reading", "days", ["final_age_days"]),
        ("deflection at loading", "mm", ["Δi (mm)", "Immediate deflection (mm)"]),
        (None, "days", ["t (days)", "t (d)", "Age (days)", "Time, days"]),
        (None, "mm", ["δt (mm)", "Long-term deflection (mm)"]),
        (None, None, ["c/d", "Beam depth d", "Load (days)"]),
    ],
)
def test_headings(field, unit, headings):
    found = {text: (meaning(text).field, meaning(text).unit and meaning(text).unit.symbol) for text in headings}
    assert found == dict.fromkeys(headings, (field, unit))


def test_a_row_makes_a_first_loading_and_a_sustained_record():
    extras = {"curing_days": 7, "cement_class": "r", "creep_coefficient": 2.1, "shrinkage strain (µε)": 450}
    first, later = records(held(extras | {"Pu (kN)": 190, "load includes self weight": "yes"}))
    assert (first.name, first.history, readings(first)) == ("test", "first_loading", [(70, 2.8)])
    assert (first.service_load_kn, first.failure_load_kn, first.sustained) == (70, 190, None)
    assert (later.name, later.history, readings(later)) == ("sustained", "sustained", [(0, 2.8), (365, 5.5)])
    assert later.sustained.stated() == {
        "load_kn": 70,
        "age_at_loading_days": 28,
        "humidity_percent": 60,
        "curing_days": 7,
        "cement_class": "R",
        "creep_coefficient": 2.1,
        "shrinkage_strain": 0.00045,
    }
    assert (later.loading, later.source, later.load_includes_self_weight) == (first.loading, "table", True)


def test_without_a_deflection_at_loading_there_is_no_first_loading():
    [record] = records(held(drop="deflection at"))
    assert (record.history, readings(record)) == ("sustained", [(365, 5.5)])


def test_a_held_moment_or_line_load_becomes_the_total_load():
    for cells, load in [
        ({"Msus (kNm)": 30}, 2 * 30 / 1),
        ({"Msus (kNm)": 30, "loading": "uniform", "a (mm)": ""}, 8 * 30 / 3),
        ({"Msus (kNm)": 30, "loading.moment_coefficient": 0.2}, 30 / (0.2 * 3)),
        ({"held load (kN/m)": 20, "loading": "uniform", "a (mm)": ""}, 60),
    ]:
        first, later = records(held(cells, "sustained load"))
        assert (first.service_load_kn, later.sustained.load_kn) == approx((load, load))
    [error] = refusal(sheet(held({"Msus (kNm)": 30, "a (mm)": ""}, "sustained load")))
    assert "loading: Missing" in error["message"]


def test_which_time_it_is_is_never_guessed():
    row = held({"t (days)": 393}, "time under")
    [error] = refusal(sheet(row))
    assert "time under load, or the concrete's age" in error["message"]
    for field, days in (("age at reading", 365), ("time under load", 393)):
        assert records(row, column_map={"t": field})[1].days.tolist() == [0, days]
    assert records(held({"Duration (years)": 2}, "time under"))[1].days[-1] == 730.5
    assert "needs its unit" in refusal(sheet(held({"Duration": 12}, "time under")))[0]["message"]


@pytest.mark.parametrize("load", [{"sustained.load_kn": 70}, {"load_kn": 70, "history": "sustained"}])
def test_the_apis_names_with_a_row_for_each_reading(load):
    common = load | {"age_at_loading_days": 28, "humidity_percent": 60}
    rows = [beam(common | {"days": day, "deflection_mm": mm}, "P δ") for day, mm in ((0, 2.8), (365, 5.5), (90, 4.6))]
    first, later = records(*rows)
    assert (readings(first), first.service_load_kn, first.history) == ([(70, 2.8)], 70, "first_loading")
    assert (readings(later), later.sustained.humidity_percent) == ([(0, 2.8), (90, 4.6), (365, 5.5)], 60)


def test_more_readings_in_more_columns_and_in_rows_that_have_only_the_name():
    more = {"age at reading 2 (days)": 56, "later deflection 2 (mm)": 4}
    bare = {"Beam": "B1", "time under load (days)": 700, "later deflection (mm)": 6, "notes": "Moved."}
    [specimen] = specimens_from_table(sheet(held(more | {"notes": "Cast late."}), bare))
    assert readings(specimen.records[1]) == [(0, 2.8), (28, 4), (365, 5.5), (700, 6)]
    assert specimen.notes == "Cast late.\nMoved."


def test_rows_of_one_beam_give_readings_of_load_too():
    rows = beam(), beam({"Beam": "B2"}), beam({"P (kN)": 60, "δ (mm)": 2.1, "Pu (kN)": 190})
    first, second = (specimen.records[0] for specimen in specimens_from_table(sheet(*rows)))
    assert (readings(first), first.failure_load_kn, readings(second)) == ([(60, 2.1), (80, 3.2)], 190, [(80, 3.2)])
    assert "Row 2: Later rows have the same name" in warned(sheet(*rows))


@pytest.mark.parametrize(
    ("changes", "column", "words"),
    [
        ({"As (mm2)": 900}, 1, "differs in “As (mm2)”"),
        ({"fy (MPa)": ""}, 1, "differs in “fy (MPa)”"),
        ({"sustained load (kN)": 80}, 1, "differs in “sustained load (kN)”"),
        ({"time under load (days)": 365}, 1, "at this load or time"),
        ({"later deflection (mm)": ""}, 1, "adds no reading"),
        ({"time under load (days)": ""}, 14, "needs its time under load"),
    ],
)
def test_a_namesake_that_is_no_further_reading_is_a_fault(changes, column, words):
    errors = refusal(sheet(held(), held({"time under load (days)": 700} | changes)))
    assert any((error["row"], error["column"]) == (3, column) and words in error["message"] for error in errors)


@pytest.mark.parametrize(
    ("changes", "column", "words"),
    [
        ({"sustained load (kN)": ""}, 10, "Missing"),
        ({"age at loading (days)": ""}, 11, "Missing"),
        ({"RH (%)": 0.6}, 12, "outside 20 to 100"),
        ({"deflection at loading (mm)": 28}, 13, "above the last one"),
        ({"time under load (days)": -3}, 14, "negative"),
        ({"time under load (days)": 0}, 15, "another deflection"),
        ({"later deflection (mm)": ""}, 15, "has no later deflection"),
        ({"final age (days)": 365}, 16, "Gives 337 days under load"),
        ({"final age (days)": 14, "time under load (days)": ""}, 16, "before the loading"),
        ({"Pu (kN)": 60}, 10, "above the failure load"),
    ],
)
def test_a_fault_names_its_row_and_column(changes, column, words):
    [error] = refusal(sheet(held({"Beam": "Sound"}), held(changes)))
    assert (error["row"], error["column"]) == (3, column) and words in error["message"]


def test_short_tests_beside_sustained_ones():
    rows = held(), beam({"Beam": "B2", "sustained load (kN)": 0, "RH (%)": 60})
    found = specimens_from_table(sheet(*rows), defaults={"curing": 7})
    assert [[record.name for record in specimen.records] for specimen in found] == [["test", "sustained"], ["test"]]
    assert "Row 3: “RH (%)” was not used, as the row has no sustained test." in warned(sheet(*rows))


def test_a_held_load_does_not_cut_off_higher_readings():
    first, _ = records(held({"P (kN)": 80, "δ (mm)": 3.2}))
    assert (readings(first), first.service_load_kn) == ([(70, 2.8), (80, 3.2)], None)


def test_a_deflection_under_a_heading_of_long_term_results_is_asked_about():
    names, row = grid(beam())
    groups = ["Beam", *[""] * 8, "Short-term", "Long-term"]
    assert [error["column"] for error in refusal(as_csv([groups, names, row]))] == [11]


def test_a_service_load():
    assert one({"service_load_kn": 90}).records[0].service_load_kn == 90
    for deflection in ("deflection_mm", "service deflection (mm)"):
        [record] = one({"service moment (kNm)": 40, deflection: 3.2}, "P δ").records
        assert (record.service_load_kn, readings(record)) == (80, [(80, 3.2)])


def test_a_curve_is_of_load_unless_the_history_is_sustained():
    [specimen] = specimens_from_table(zipped({"t.csv": sheet(held()), "B1.csv": CSV}))
    assert [(one.name, len(one.deflection_mm)) for one in specimen.records] == [
        ("test", 5),
        ("table", 1),
        ("sustained", 2),
    ]
    row = held({"history": "sustained"}, ("deflection at", "time under", "later"))
    files = {"t.csv": sheet(row), "B1.csv": "Time (days),Deflection (mm)\n0,2.8\n10,3.9\n100,4.7\n"}
    [[record]] = [specimen.records for specimen in specimens_from_table(zipped(files))]
    assert (record.sustained.load_kn, readings(record)) == (70, [(0, 2.8), (10, 3.9), (100, 4.7)])


def test_a_dead_and_an_applied_moment_make_one_held_load():
    moments = {"dead moment (kNm)": 10, "Msus (kNm)": 30, "deflection factor": 23 / 216, "a (mm)": ""}
    _, later = records(held(moments, "sustained load"))  # 23/216 is the K of loads at the third points
    assert (later.loading.kind, later.load_includes_self_weight) == ("two_point", True)
    assert (later.loading.shear_span_mm, later.sustained.load_kn) == approx((1000, 2 * 40 / 1))
    deflection_times_ei = (5 / 48 * 10 + 23 / 216 * 30) * 3**2
    assert later.loading.deflection_coefficient * 80 * 3**3 == approx(deflection_times_ei)
    _, alone = records(held({"dead moment (kNm)": 30, "a (mm)": ""}, "sustained load"))
    assert (alone.loading.kind, alone.sustained.load_kn) == ("uniform", approx(8 * 30 / 3))
    rows = held(moments, "sustained load"), held(moments | {"Beam": "B2", "dead moment (kNm)": ""}, "sustained load")
    assert "Row 3: There is no dead moment" in warned(sheet(*rows))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"deflection factor": ""}, "Needs the deflection factor"),
        ({"deflection factor": 1}, "from 1/12 to 1/8"),
        ({"Pcr (kN)": 30}, "other loads"),
        ({"support": "fixed"}, "only a simple span"),
    ],
)
def test_a_dead_moment_that_cannot_be_added(changes, words):
    moments = {"dead moment (kNm)": 10, "Msus (kNm)": 30, "deflection factor": 0.1065}
    assert words in refusal(sheet(held(moments | changes, "sustained load")))[0]["message"]
