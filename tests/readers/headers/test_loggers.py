"""Loggers' text, in other forms than the samples of tests/data/cases have. All are invented."""

import io

import pytest
import xlsxwriter

from tests.support.files import BODY, CSV, DEFLECTION, LOAD, ROWS, xlsx
from tests.support.reading import UNITS, X_THEN_Y, check, read, refusal, table

HEADER = "Load (kN),Deflection (mm)\n"
LINES = BODY.splitlines(keepends=True)
TIMED = "".join(f"{second},{line}" for second, line in enumerate(LINES))
ABOUT_CHANNELS = (
    "\t\t\nT0 =14.03.26 10:05\tT0 =14.03.26 10:05\tT0 =14.03.26 10:05\n45730,4\t45730,4\t45730,4\n"
    + "dt =20 ms\tdt =20 ms\tdt =20 ms\n" * 9
    + "Timer\tForce transducer 200 kN\tDisplacement gauge 50 mm\n0\t200\t50\nOff\tOn\tOn\n"
)


@pytest.mark.parametrize("start", ["HBM_CATMAN_DATAFILE_40\n\nCHANNELS: 3\nSEPARATOR: 9\n\n", ""])
@pytest.mark.parametrize("end", ["\n", ""])
def test_catman(start, end):
    names = "Zeit  1 - Standardmessrate CH=1\tKraft CH=2\tDurchbiegung CH=3\ns\tkN\tmm\n"
    text = start + names + ABOUT_CHANNELS + end + TIMED.replace(",", "\t").replace(".", ",").replace("\n", "\t\n")
    assert check(text, load_column="Kraft").warnings == []
    check(xlsx(Data=[line.split("\t") for line in text.splitlines()]))
    assert refusal(text.replace("\t25\t", "\tx25\t"))["column"] == 2


def lvm(units="kN\tmm", names="Load\tDeflection", steps="1.0\t1.0", segments=(LINES,)):
    text = "LabVIEW Measurement\t\nSeparator\tTab\nMulti_Headings\tYes\nX_Columns\tNo\n***End_of_Header***\t\n"
    for lines in segments:
        text += f"\t\nChannels\t2\t\t\nSamples\t{len(lines)}\t{len(lines)}\t\nY_Unit_Label\t{units}\t\nX0\t0.0\t0.0\t\n"
        text += f"Delta_X\t{steps}\t\n***End_of_Header***\t\t\t\nX_Value\t{names}\tComment\n"
        text += "".join("\t" + line.replace(",", "\t") for line in lines)
    return text


def test_labview():
    check(lvm(segments=[[line] for line in LINES]))
    check(lvm("Volts\tVolts", "Load (kN)\tDeflection (mm)"))
    assert "headed Volts" in check(lvm("Volts\tVolts"), **UNITS).warnings[0]
    assert refusal(lvm("N\tmm", "Load (kN)\tDeflection"))["field"] == "load_unit"
    assert "different rates" in refusal(lvm(steps="1.0\t0.5"))["message"]


@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    "extremes",
    ["Time,Force,Deflection\nSec,kN,mm\n4,75.25,4.125\n0,0,0\n", "Deflection,Force\nmm,kN\n0,0\n4.125,75.25\n"],
)
def test_a_block_of_extremes_anywhere_in_a_controllers_file(place, extremes):
    lines = TIMED.splitlines(keepends=True)
    blocks = ["Time,Force,Deflection\nSec,kN,mm\n" + "".join(part) for part in (lines[:3], lines[3:])]
    blocks.insert(place, extremes)
    text = "MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n" + "".join(
        f"\nData Acquisition,,,Time:,4.5,Sec\n{one}" for one in blocks
    )
    assert "extremes" in {rows["reason"] for rows in check(text.replace(",", "\t")).reading["rows_passed_over"]}


def test_channels_named_by_number():
    check("Time,7001,7002\ns,kN,mm\n" + TIMED, load_column="7001", deflection_columns=["7002"])
    check("Load (kN),Deflection (mm),11,12\n" + BODY.replace("\n", ",0.5,0.5\n"))


@pytest.mark.parametrize(
    "text",
    [
        table("Load (kN),Deflection (mm),Note\n200,50,Full scale\n1,1,Gain", LOAD, DEFLECTION, ["zero", *[""] * 4]),
        table(",Load (kN),Deflection (mm)\nMessbereich,500,50\nKF,2.01,1.1", [""] * 5, LOAD, DEFLECTION),
        table(",Load (kN),Deflection (mm)\nFS,500,50", ["Start", *[""] * 4], LOAD, DEFLECTION),
        table("Stage,Load (kN),Deflection (mm)\nOffset,0.1,0.1", "ABCDE", LOAD, DEFLECTION),
        table("Stage,Load (kN),Deflection (mm)", ["Initial", "Crack", "Service limit", "Yield", ""], LOAD, DEFLECTION),
        table("Load (kN),Deflection (mm),Note", LOAD, DEFLECTION, ["offset taken", "channel 3 noisy", "", "", ""]),
        table("Load (kN),Deflection (mm),Note", LOAD, DEFLECTION, ["first", "crack", "", "", ""]),
        "Time,Load (kN),Deflection (mm)\n" + TIMED.replace("2,25", "# 1.5,190,3\n%1.6,190,3\n//1.7,190,3\n2,25"),
        "Time Load(kN) Deflection(mm)\n" + TIMED.replace("2,25", "# 1.5,190,3\n2,25").replace(",", " "),
        CSV.replace("25,0.75", "#0,9\n25,0.75"),
        "No,Load (kN),Deflection (mm)\n" + "".join(f"#{line}" for line in TIMED.splitlines(keepends=True)),
        "Time,Load (kN),Deflection (mm)\n" + TIMED.replace("2,25", "#N/A,25").replace("3,50", "#####,50"),
    ],
)
def test_settings_and_rows_struck_out_are_no_readings_but_labelled_readings_are(text):
    check(text)


@pytest.mark.parametrize(
    "code", [-1e6, 1e6, 99999, -99999, -9999, 999999.9, -9.9e37, 9.91e37, 3.4028235e38, -88888, -32768]
)
@pytest.mark.parametrize("scale", [1, 1000])
def test_overrange_codes(code, scale):
    loads = [scale * load for load in LOAD]
    if (code, scale) == (-9999, 1000):
        loads = [scale * load / 8 for load in range(30)]
    text = table("Load (N),Deflection (mm)", [*loads[:2], code, *loads[2:]], range(len(loads) + 1))
    assert refusal(text)["row"] == 4
    assert len(read(text, skip_broken=True).load_kn) == len(loads)


@pytest.mark.parametrize(
    "loads",
    [[0, 400_000, 800_000, 1_000_000, 700_000], [0, 500, 999, 1500], [99_000, 99_999, 100_900], [0, 6999, 7999]],
)
def test_a_reading_may_equal_a_code(loads):
    assert len(read(table("Load (N),Deflection (mm)", loads, range(len(loads)))).load_kn) == len(loads)


@pytest.mark.parametrize("separator", [",", "\t", " ", ";"])
def test_inch_marks(separator):
    text = table('Load,Deflection,Slip\nkN,","', LOAD, [mm / 25.4 for mm in DEFLECTION], LOAD)
    check(text.replace(",", separator))


def test_commas_that_are_decimal_and_part_the_columns_too():
    spaced = table("", DEFLECTION, LOAD, separator="; ").replace(".", ",").replace(";", ",")
    check(spaced, **X_THEN_Y)
    check(spaced.replace(" ", "\t"), **X_THEN_Y)
    check('"Deflection, mm","Load, kN"' + spaced)
    fixed = "".join(f"{mm:.4f},{load:.2f}\n" for load, mm in ROWS[1:]).replace(".", ",")
    assert refusal(fixed, **X_THEN_Y)["field"] == refusal(spaced.replace(" ", ""), **X_THEN_Y)["field"] == "decimal"
    check(fixed, decimal="comma", **X_THEN_Y)
    assert read("0,0,0,20\n1,900,5,20\n2,1800,12,21\n", **X_THEN_Y).load_kn.tolist() == [0, 900, 1800]


def workbook(rows, change):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        change(sheet)
        for number, row in enumerate(rows):
            for position, cell in enumerate(row):
                if cell is not None:
                    sheet.write(number, position, cell)
    return file.getvalue()


def test_a_workbook_is_read_as_its_sender_sees_it():
    spiked = workbook([*ROWS[:3], [190, 3], *ROWS[3:]], lambda sheet: sheet.set_row(3, options={"hidden": True}))
    assert check(spiked).reading["rows_passed_over"] == [{"from_row": 4, "to_row": 4, "reason": "hidden"}]
    held = workbook([*ROWS, [None, 4.5]], lambda sheet: sheet.merge_range("A6:A7", "", None))
    assert read(held).load_kn.tolist() == [*LOAD, LOAD[-1]]


def test_errors_below_a_workbooks_readings_end_the_curve_with_a_warning():
    assert "#DIV/0!" in check(xlsx(Test=[*ROWS, ["#DIV/0!"] * 2, [80, "#DIV/0!"]])).warnings[0]
    assert refusal(xlsx(Test=[ROWS[0], ["#DIV/0!"] * 2, *ROWS[1:]]))["row"] == 2
    assert "formula" in refusal(xlsx(Test=[ROWS[0], [1, "=A2"], [2, "=A3"]]))["message"]


def test_a_longer_sheet_without_headings_is_not_passed_over_in_silence():
    raw, worked = [[i, i, i] for i in range(30)], [ROWS[0], *([i, i] for i in range(10))]
    assert "“Raw” has more rows" in read(xlsx(Worked=worked, Raw=raw)).warnings[0]
    assert refusal(xlsx(Summary=ROWS, Raw=raw))["field"] == "sheet"


def test_a_row_that_lost_a_cell_is_a_fault_wherever_it_is_but_a_column_may_end():
    header, rows = (
        "Load (kN);Deflection (mm);Battery (V)",
        [f"{p};{d};12.6" for p, d in zip(LOAD, DEFLECTION, strict=True)],
    )
    for at in (0, 2):
        text = "\n".join([header, *rows[:at], "0.3;12.6", *rows[at:]])
        assert refusal(text)["row"] == at + 2
        check(text, skip_broken=True)
    check("\n".join([header, *rows[:3], *(row.removesuffix(";12.6") for row in rows[3:])]))


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("Load B1 (kN),Load B2 (kN),Deflection B1 (mm),LVDT B2 (mm)", {"load_column": 2}),
        ("Load B1 (kN),Deflection B1 (mm),Load B2 (kN),Stroke B2 (mm)", {"load_column": 3}),
        ("M B1 (kNm),Deflection B1 (mm),M B2 (kNm),LVDT B2 (mm)", {"moment_column": 3}),
        ("Days B1,Deflection B1 (mm),Days B2,LVDT B2 (mm)", {"time_column": 3}),
    ],
)
def test_one_beams_load_is_not_paired_with_anothers_deflection(header, options):
    assert refusal(table(header, LOAD, LOAD, LOAD, LOAD), **options)["field"] == "deflection_columns"


def test_two_load_cells_on_one_beam_leave_its_deflection_clear():
    check(table("Jack (kN),Load (kN),Stroke (mm),Deflection (mm)", LOAD, LOAD, LOAD, DEFLECTION), load_column=2)
