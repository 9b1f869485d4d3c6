"""Files that must not be read, since any reading of them would be a guess."""

import io
import zipfile

import pytest

from deflectdb import limits
from deflectdb.errors import TooLarge
from deflectdb.readers.curves.reading import read_curve
from tests.support.files import BODY, CSV, ROWS, xlsx
from tests.support.reading import refusal

HEADER = "Load (kN),Deflection (mm)\n"
SCALES = (
    ".001 in",
    "10-2 mm",
    "0.002 mm",
    "(mm) /100",
    "(div) 1 div = 0.02 mm",
    "at 1.5 m",
    "E-3 in",
    "in hundredths of mm",
)
THREE = BODY.replace("\n", ",1\n")


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (f"Load,Deflection (mm)\n{BODY}", "load_unit"),
        (f"Load (tons),Deflection (mm)\n{BODY}", "load_unit"),
        (f"Load (kN/m²),Deflection (mm)\n{BODY}", "load_unit"),
        (f"Load (kN),Deflection (0.01 mm)\n{BODY}", "deflection_unit"),
        (f"Load (kN),Deflection x10^-2 (mm)\n{BODY}", "deflection_unit"),
        (f"Load (kN),Deflection (mm)\nN,mm\n{BODY}", "load_unit"),
        (f"Load (kN),LVDT_M\n{BODY}", "deflection_unit"),
        (f"Load (kN),Crack width (mm)\n{BODY}", "deflection_columns"),
        (f"Load (kN),Strain µm/m\n{BODY}", "deflection_columns"),
        (f"Load (kN),Displacement (mm),LVDT (mm)\n{THREE}", "deflection_columns"),
        (f"Load (kN),Deflection 1 (mm),Deflection 2 (mm)\n{THREE}", "deflection_columns"),
        (f"Load (kN),Support deflection (mm),LVDT (mm)\n{THREE}", "deflection_columns"),
        (f"Load 1 (kN),Deflection (mm),Load 2 (kN)\n{THREE}", "load_column"),
        (f"Load per point (kN),Deflection (mm)\n{BODY}", "load_basis"),
        (f"P/2 (kN),Deflection (mm)\n{BODY}", "load_basis"),
        (f"Load per jack,Deflection\napplied (kN),at centre (mm)\n{BODY}", "load_basis"),
        (f"Load (kN),Deflection (mm),\n,Left,Centre\n{THREE}", "deflection_columns"),
        (f"Load (kN),Deflection (mm),\n,L/4,L/2\n{THREE}", "deflection_columns"),
        (f"Load (kN),Mid-span LVDT (mm),Quarter-point deflection (mm)\n{THREE}", "deflection_columns"),
        (f"Load (kN),Measured (mm),FEM deflection (mm)\n{THREE}", "deflection_columns"),
        *((f"Load (kN),{name} (mm)\n{BODY}", "deflection_columns") for name in ("Support LVDT", "Deflection at L/4")),
        *((f"Load (kN),Deflection {unit}\n{BODY}", "deflection_unit") for unit in SCALES),
        (f"Load,Deflection\nkN,mm\n,x0.01\n{BODY}", "deflection_unit"),
        (f"Load,Deflection x 0.01\n(kN),(mm)\n{BODY}", "deflection_unit"),
        (f"Load (1000 lb),Deflection (mm)\n{BODY}", "load_unit"),
        ("Time (s);Load (kN);Deflection (mm)\n0.5;0;0\n1.5;20,125;1,450\n", "decimal"),
        (f"{HEADER}10,24.8\n20,24.55\n80,20.6\n", "zero"),
        (f"Load (kN/m),Deflection (mm)\n{BODY}", "span_mm"),
        ("Load (N);Deflection (mm)\n0;0\n1,250;1\n2,500;3\n", "decimal"),
        ("Load (N)\tDeflection (mm)\n0\t0\n1.250\t1\n2.500\t3\n", "decimal"),
        ('Load (N),Deflection (mm)\n0,0\n"1,250",1\n', "decimal"),
        ("Load (kN);Deflection (mm)\n1;0;0\n2;10;0.5\n", "load_column"),
        (f"{HEADER}0,25\n10,24.5\n20,23.25\n", "zero"),
    ],
)
def test_the_option_that_settles_it_is_named(text, option):
    assert refusal(text)["field"] == option


def test_the_decimal_option_settles_a_number_that_reads_two_ways():
    data = b"Load (kN);Deflection (mm)\n0;0\n1,250;1\n"
    assert [read_curve(data, {"decimal": mark}).load_kn[1] for mark in ("point", "comma")] == [1250, 1.25]


@pytest.mark.parametrize(
    ("text", "row", "column"),
    [
        (f"{HEADER}0,0\n10,0.2S\n20,1\n", 3, 2),
        (f"{HEADER}O,0\n10,0.2\n20,1\n", 2, 1),
        (f"{HEADER}0,0\n10,0.2\nabc,1\n", 4, 1),
        (f"{HEADER}0,0\n1O,O.2\n20,1\n", 3, 1),
        (f"{HEADER}0,0\nNaN,NaN\n20,1\n", 3, 1),
        (f"{HEADER}0,0\n10,1e999\n20,1\n", 3, 2),
        (f"{HEADER}0,0\nabout 10,0.2\n20,1\n", 3, 1),
        (f"{HEADER}0,0\n10,0.2\nabout 20,1\n", 4, 1),
        (f"{HEADER}0,0\nfirst crack,0.2\n20,1\n", 3, 1),
        (f"{HEADER}0,0\n10,\n20,1\n", 3, 2),
        (f"{HEADER}0,0\n10;0.2\n20,1\n", 3, 1),
        (f"{HEADER}0,0\n10,0,25\n20,1\n", 3, None),
        (f'{HEADER}0,0\n5,0.1\n10,0.2,"note\n20,1\n30,2\n', 4, None),
        (f"{CSV}Load (N),Deflection (mm)\n{BODY}{BODY}", 7, None),
        (f"{CSV}Deflection (mm),Load (kN)\n{BODY}", 7, None),
        ("Load (kN);Deflection (mm)\n0;0,0\n10;0,25\n20;0.5\n", 4, 2),
        ("T(s) Load(kN) Deflection(mm) X\n0 0 0 1\n1 0.2 1\n2 20 1 1\n", 3, None),
        (f"{CSV}\nCube,Strength\n1,35.2\n2,36.1\n", 8, None),
        (f"{HEADER}0,0\n10,0.2\nCracking load 22 kN,Deflection 0.6 mm\n{BODY}", 4, None),
        (f"{HEADER}0,0\n10,0.2\n30.5 kN,1.25 mm\n{BODY}", 4, 1),
        (f"{CSV}-99999,4.5\n", 7, 1),
        ("Time (s),Load (N),Deflection (mm),Note\n0,0,0\n1,20,000,0.45\n", 3, None),
        (f"{HEADER}0 kN,0 mm\n10 kN,1 mm\n", 2, 1),
    ],
)
def test_a_fault_is_placed_by_row_and_column(text, row, column):
    error = refusal(text)
    assert (error["row"], error.get("column")) == (row, column)


def test_a_damaged_first_reading_is_not_a_title():
    options = {"load_column": 1, "deflection_columns": [2], "load_unit": "kN", "deflection_unit": "mm"}
    assert refusal(f"5,O\n{BODY}", **options)["row"] == 1


@pytest.mark.parametrize("row", [100, 10_000, 19_990])
@pytest.mark.parametrize("cell", ["2.9O", "nan", ""])
def test_a_fault_anywhere_in_a_long_file_is_found(row, cell):
    lines = [HEADER, *(f"{i / 100},{i / 1000:.4f}\n" for i in range(20_000))]
    lines[row - 1] = f"1.5,{cell}\n"
    assert refusal("".join(lines))["row"] == row


def test_workbook_faults():
    error = refusal(xlsx(Test=[[], [], *ROWS[:3], [20, "#DIV/0!"], *ROWS[3:]]))
    assert (error["row"], error["column"]) == (6, 2)
    assert "B1, B2" in refusal(xlsx(B1=ROWS, B2=ROWS))["message"]
    assert "has: B1" in refusal(xlsx(B1=ROWS), sheet="B9")["message"]
    assert "damaged" in refusal(xlsx(B1=ROWS)[:900])["message"]
    assert "damaged" in refusal(b"\xd0\xcf\x11\xe0" + bytes(range(256)) * 9)["message"]


def test_a_workbook_with_one_cell_in_its_far_corner_does_not_take_the_service_down():
    source, file = zipfile.ZipFile(io.BytesIO(xlsx(Test=ROWS))), io.BytesIO()
    corner = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</sheetData>", corner))
    assert "10,000,000 cells" in refusal(file.getvalue())["message"]


def test_limits_are_named(monkeypatch):
    monkeypatch.setattr(limits, "READINGS", 4)
    assert "limit of 4 readings" in refusal(CSV)["message"]
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(TooLarge, match="Unpacked"):
        read_curve(xlsx(Test=ROWS), {})


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (HEADER.encode(), "no readings"), (b"%PDF-1.7", "not a table"), (b"x" * 300_000, "not a table")],
    ids=["empty", "header", "pdf", "one line"],
)
def test_what_is_no_table_says_so(data, cause):
    assert cause in refusal(data)["message"]


def test_two_specimens_in_one_table():
    assert "several specimens" in refusal(f"Beam,{HEADER}B1,0,0\nB1,9,1\nB2,0,0\nB2,8,1\n")["message"]
