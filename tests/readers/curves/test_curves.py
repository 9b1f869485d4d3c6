"""Files that must give the one invented curve."""

import numpy as np
import pytest

from deflectdb.readers.curves import scanner
from deflectdb.readers.curves.reading import read_curve
from tests.support.files import BODY, CSV, DEFLECTION, LOAD, ROWS, ods, xls, xlsx
from tests.support.reading import check, table

LINES = BODY.splitlines(keepends=True)
SEMICOLONS = BODY.replace(",", ";").replace(".", ",")
SPACED = BODY.replace(",", "   ")
TIMED = "".join(f"{second},{line}" for second, line in enumerate(LINES))


def times(values, factor, offset=0):
    return [value * factor + offset for value in values]


@pytest.mark.parametrize(
    "header",
    [
        "LOAD (KN),DEFLECTION (MM)",
        "load_kn,deflection_mm",
        "Load/kN,Deflection/mm",
        "Load in kN,Deflection in mm",
        '"Force, kN","Mid-span deflection, mm"',
        "P [kN],δ [mm]",
        "Load（kN）,Deflection（mm）",
        "Load,Deflection\nkN,mm",
        "kN,mm\nLoad,Deflection",
        "Load,Deflection\napplied (kN),at centre (mm)",
        "Total,Midspan\nload,deflection\n[kN],[mm]",
        '"Load\n(kN)","Deflection\n(mm)"',
        "# Load (kN),Deflection (mm)",
        "sep=,\nLoad (kN),Deflection (mm)",
        "Beam B1\n\nOperator,none\nSize,200,400\nDate,2026-03-14\nLoad (kN),Deflection (mm)",
        "Max load (N),Deflection at max (mm)\n75250,4.125\n\nLoad (kN),Deflection (mm)",
        "Load,Deflection\nkN,mm\nSmp,Smp",
        "Max load (N),Extension at max (mm)\n" + "75250,4.125\n" * 5 + "\nLoad (kN),Deflection (mm)",
        "Total load (kN),Deflection at mid span (mm)",
        "Load (kN),Deflection (mm)\nsince 14.03.2026 08:10,",
    ],
)
def test_headers(header):
    check(f"{header}\n{BODY}")


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Kraft [kN];Durchbiegung [mm]", "utf-8-sig"),
        ("Charge (kN);Flèche (mm)", "cp1252"),
        ("Charge (kN);Flèche (mm)", "mac_roman"),
        ("Siła (kN);Ugięcie (mm)", "cp1250"),
        ("Yük (kN);Sehim (mm)", "cp1254"),
        ("Нагрузка, кН;Прогиб, мм", "cp1251"),
        ("Нагрузка, кН;Прогиб, мм", "cp866"),
        ("荷载(kN);挠度(mm)", "gbk"),
        ("荷重(kN);たわみ(mm)", "cp932"),
        ("하중(kN);처짐(mm)", "cp949"),
        ("Carga (kN);Flecha (mm)", "utf-16"),
        ("Carico (kN);Freccia (mm)", "utf-16-be"),
    ],
)
def test_languages_and_encodings(header, encoding):
    """Beside another length, so the deflection has to be known by its name."""
    text = f"{header};X (mm)\r\n" + SEMICOLONS.replace("\n", ";7\r\n")
    assert [column["name"] in header for column in check(text.encode(encoding)).columns[:2]] == [True, True]


@pytest.mark.parametrize(
    "header",
    [
        "Load(kN) Deflection(mm)",
        "Load (kN) Deflection (mm)",
        "Total load (kN) Midspan deflection (mm)",
        "Total load kN Midspan deflection mm",
        "Total load    Midspan deflection\nkN    mm",
        '"Total load (kN)" "Deflection (mm)"',
    ],
)
def test_headers_between_spaces(header):
    check(f"Frame 2\n{header}\n{SPACED}")


@pytest.mark.parametrize(
    ("unit", "per_kn"),
    [
        ("N", 1e3),
        ("daN", 100),
        ("MN", 1e-3),
        ("kgf", 101.9716213),
        ("t", 0.1019716213),
        ("lbs", 224.8089431),
        ("kips", 0.2248089431),
    ],
)
def test_load_units(unit, per_kn):
    check(table(f"Load ({unit}),Deflection (mm)", times(LOAD, per_kn), DEFLECTION))


@pytest.mark.parametrize(("unit", "per_mm"), [("µm", 1e3), ("um", 1e3), ("cm", 0.1), ("m", 1e-3), ("in.", 1 / 25.4)])
def test_deflection_units(unit, per_mm):
    check(table(f"Load (kN),Deflection ({unit})", LOAD, times(DEFLECTION, per_mm)))


def test_a_line_load_is_multiplied_by_the_span():
    check(table("Load (kN/m),Deflection (mm)", times(LOAD, 0.4), DEFLECTION), span=2500)
    check(table("load_kn_per_m,deflection_m", times(LOAD, 0.4), times(DEFLECTION, 1e-3)), span=2500)


@pytest.mark.parametrize(
    "loads", [["0", "12.500", "25.000", "50.000", "75.250"], ["0", "12 500", "25\u00a0000", "50'000", "75\u202f250,0"]]
)
def test_thousands_separators_are_settled_by_the_other_cells(loads):
    check(table("Last (N);Durchbiegung (mm)", loads, [str(d).replace(".", ",") for d in DEFLECTION], separator=";"))


def test_signs_gauges_supports_and_a_per_point_load():
    settlement = times(LOAD, 0.01)
    moved = np.add(DEFLECTION, settlement)
    columns = (
        times(LOAD, -0.5),
        times(moved, 1.1, 3),
        times(moved, -0.09, 2),
        times(settlement, 0.5, 1),
        times(settlement, 1.5),
    )
    curve = check(
        table("Jack (kN),A (mm),B (cm),Left (mm),Right (mm)", *columns),
        load_basis="per_point",
        deflection_columns=["a", 3],
        support_columns=["Left (mm)", "Right"],
        zero=True,
    )
    assert [one["flipped"] for one in (curve.reading["load"], *curve.reading["deflection"])] == [True, False, True]
    assert any("Averaged 2" in step for step in curve.reading["steps"])


def test_rows_that_are_no_readings_are_listed():
    header = "Time (s),Load (kN),Deflection (mm)\n"
    rows = TIMED.splitlines(keepends=True)
    text = f"Block,1,at 0.5\n{header}{rows[0]}{rows[1]},,\n"
    text += f"Block,2,at 61.5\n{header}{''.join(rows[2:])}Max,75.25,4.125\nEnd of test\n"
    passed = [(one["from_row"], one["to_row"], one["reason"]) for one in check(text).reading["rows_passed_over"]]
    assert passed == [
        (1, 1, "above the table"),
        (5, 5, "blank"),
        (6, 7, "repeated header"),
        (11, 11, "text"),
        (12, 12, "text"),
    ]


def test_a_remark_beside_a_reading_does_not_make_it_a_summary():
    check(table("Load (kN),Deflection (mm),Remarks", LOAD, DEFLECTION, ["", "", "first crack", "", "max"]))


def test_labelled_rows_above_and_below_the_readings():
    check(f"Channel,Load,Deflection\nUnit,kN,mm\nRange,200,50\n{TIMED}\nMax,75.25,4.125\nFirst crack,22,0.6\n")
    check(table("Load (kN),Deflection (mm),Remarks", LOAD, DEFLECTION, [""] * 5) + "32.5,1.5,Average\n")
    check(
        table("Stage,Load (kN),Deflection (mm)", ["", "", "Cracking", "", "Ultimate"], LOAD, DEFLECTION)
        + "\nYield,70,4\n"
    )


def test_a_gauge_under_a_merged_heading_and_a_dials_divisions():
    check(table("Load (kN),Deflection (mm),\n,Left,Centre", LOAD, LOAD, DEFLECTION), deflection_columns=["Centre"])
    check(table("Load (kN),Deflection (0.01 mm)", LOAD, times(DEFLECTION, 100)), deflection_unit="0.01 mm")
    check(CSV + "-9999,5\n", skip_broken=True)


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (f"Beam B1\n{CSV}\nBeam B2\n{CSV}", {}, "start again at row 11"),
        (f"{CSV}Section\n200,400\n", {}, "start again at row 8"),
        ("Load (kN)\tDeflection (mm)\t\n1\t0\t0\n2\t20\t0.5\n", {}, "without a heading"),
        ("Load (kN),Deflection (mm),Time\n0,0,0\n90,1,#1\n80,4,2\n", {}, "labelled “#1”"),
        ("Load (kN),Deflection (mm),\n0,0,\n9,1,\n500,50,Range\n80,4,\n", {}, "labelled “Range”"),
        ("Load (kN),Deflection (mm)\n100,0\n80,0.5\n", {}, "no rising branch"),
        ("Load (kN),Deflection (mm),S (mm)\n0,0,1.5\n80,4,1.6\n", {"support_columns": ["S"]}, "starts at 1.5"),
        ("T (s)\tLoad (kN)\tDeflection (mm)\tT\n0\t0\t0\t20\n1\t9\t1\t20\n2\t80\t4\n", {}, "fewer cells"),
    ],
)
def test_what_may_be_a_misreading_is_warned_of(text, options, warning):
    assert warning in " ".join(read_curve(text.encode(), options).warnings)


def test_a_block_of_channel_settings_is_not_the_table():
    settings = "Y_Unit_Label,kN,mm\nX0,0.0,0.0\nDelta_X,1.0,1.0\n***End_of_Header***\n"
    check(f"{settings}X_Value,Load,Deflection\n{TIMED}", load_unit="kN", deflection_unit="mm")


def test_footers_and_comments():
    check(CSV + "Total,7.675\nPeak load:,75.25\n")
    check(CSV.replace("50,", "# 40,1.8\nLoad held\n50,"))


def test_a_column_that_ends_early_ends_the_curve_with_a_warning():
    assert "from row 7" in check(CSV + "80,\n85,\n").warnings[0]


def test_broken_rows_are_passed_over_on_request():
    text = "Load (kN),Deflection (mm)\n" + LINES[0] + "5,\n6,#N/A\n" + "".join(LINES[1:])
    assert check(text, skip_broken=True).reading["rows_passed_over"] == [
        {"from_row": 3, "to_row": 4, "reason": "broken"}
    ]


@pytest.mark.parametrize(
    ("header", "warning"),
    [
        ("Load (kN),Crosshead (mm)", "crosshead travel"),
        ("Load (kN),Displacement (mm)", "only length"),
        ("Maximum load (kN),Deflection (mm)", "each test's result"),
        ("Reaction (kN),Deflection (mm)", "only force"),
    ],
)
def test_a_doubtful_column_is_taken_with_a_warning(header, warning):
    assert warning in check(f"{header}\n{BODY}").warnings[0]


def test_an_option_that_contradicts_the_header_wins_with_a_warning():
    assert "headed N" in check(f"Load (N),Deflection (mm)\n{BODY}", load_unit="kN").warnings[0]
    assert check(CSV, load_unit="kN").warnings == []


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_workbooks(save):
    offset = [[], ["Beam B1"], *(["", *row] for row in ROWS)]
    curve = check(save(Notes=[["Cast on", "Monday"], [1, 2]], Test=offset))
    assert (curve.reading["sheet"], curve.reading["header_rows"], curve.reading["load"]["column"]) == ("Test", [3], 2)
    check(save(B1=[ROWS[0], [1, 2]], B2=ROWS), sheet="b2")
    check(save(B1=[ROWS[0], [1, 2]], B2=[list(map(str, row)) for row in ROWS]), sheet=2)


@pytest.mark.parametrize(
    ("separator", "mark", "quote"), [(",", ".", ""), (";", ",", ""), (" ", ".", ""), (",", ".", '"')]
)
def test_the_fast_way_through_a_long_file_equals_the_slow_one(monkeypatch, separator, mark, quote):
    values = np.random.default_rng(0).uniform(0, 90, (12_000, 3)).round(5)
    lines = [separator.join(f"{quote}{v:.5f}{quote}".replace(".", mark) for v in row) for row in values]
    header = separator.join(["Time(s)", "Load(kN)", "Deflection(mm)"])
    data = "\r\n".join(["Title", header, *lines[:5], "", *lines[5:], "", "End of test"]).encode()
    used, real = [], scanner.read_middle
    monkeypatch.setattr(scanner, "read_middle", lambda *given: used.append(real(*given)) or used[0])
    fast = read_curve(data, {})
    monkeypatch.setattr(scanner, "read_middle", lambda *given: None)
    assert used[0] is not None
    assert fast.reading == read_curve(data, {}).reading
    assert np.array_equal([fast.load_kn, fast.deflection_mm], values.T[1:])
