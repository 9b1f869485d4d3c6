"""A real sheet of sustained tests, as a user would upload it: as it stands, and tidied."""

from math import sqrt

import pytest
from pytest import approx

from deflectdb.descriptions import TableOptions
from deflectdb.errors import Invalid
from deflectdb.readers.formats.sheets import open_sheets
from deflectdb.transfer.tables.parsing import ParsedTable
from tests.support.shared import SHARED, expected, needs_shared
from tests.support.tables import refusal, sheet

pytestmark = needs_shared

WORKBOOK = SHARED / "espion" / "espion-1988.xlsx"
DOUBTFUL = (16, 18, 24, 28, 134, 181)
COLUMN_MAP = {
    "type": "shape",
    "nature": "surface",
    'd"': "bars 2 from soffit",
    "A's/bd\"": "bars 2 ratio (%)",
    "Md": "sustained moment",
    "a(i)": "deflection at loading",
    "t": "age at reading",
    "a(t)": "later deflection",
}
UNUSED = ["Number", "hw", "As/bd", "t'", "L/h", "Kd", "Mq", "Kq", "30", "31", "32", "33"]


def published_rows():
    """By the number of their row in the sheet, and then by heading."""
    [table] = open_sheets(WORKBOOK.read_bytes(), TableOptions(sheet="Sheet1"))
    headings = [lower or upper for upper, lower in zip(*table.cells[1:3], strict=True)]
    return {number: dict(zip(headings, cells, strict=True)) for number, cells in table.rows() if number > 4}


def tidied(row):
    """With one moment, its loading in words, and each shape's own dimensions."""
    dead, applied = row["Md"] or 0, row["Mq"] or 0
    kind = {"": "uniform", 0.104: "uniform", 0.083: "point"}.get(row["Kq"], "two_point")
    shear_ratio = sqrt(3 - 24 * row["Kq"]) / 2 if kind == "two_point" else 0
    moment_coefficient = {"uniform": 1 / 8, "point": 1 / 4, "two_point": shear_ratio / 2}[kind]
    k = (dead * (row["Kd"] or 0) + applied * (row["Kq"] or 0)) / (dead + applied)
    b, h, bw, hf = (row[name] or 0 for name in ("b", "h", "bw", "hf"))
    sizes = {"R": [b], "T": [bw, b, hf], "IT": [b, 0, 0, bw, h - hf], "R.H.B.": [2 * bw, b, hf, b, 25.4]}[row["type"]]
    names = ("width", "flange width", "flange thickness", "bottom flange width", "bottom flange thickness")
    kept = {"h": "mm", "As": "mm2", "d": "mm", "A's": "mm2", "R.H.": "%", "f'c": "MPa", "L": "mm", "ti": "days"}
    return {
        "Source": row["Ref."],
        "Beam": int(row["Number"]),
        **{f"{name} (mm)": size for name, size in zip(names, sizes, strict=False)},
        **{f"{name} ({unit})": row[name] for name, unit in kept.items()},
        "bars 2 from soffit (mm)": row['d"'],
        "surface": row["nature"],
        "loading": kind,
        "a (mm)": shear_ratio * row["L"],
        "deflection coefficient": k * moment_coefficient,
        "sustained moment (N·m)": dead + applied,
        "deflection at loading (mm)": row["a(i)"],
        "final age (days)": row["t"],
        "final deflection (mm)": row["a(t)"],
    }


def test_its_own_symbols_are_asked_about():
    asked = " ".join(error["message"] for error in refusal(WORKBOOK.read_bytes()))
    assert [name for name in (*COLUMN_MAP, "Mq", "t'") if f"(“{name}”) is unknown" not in asked] == []


def test_with_a_mapping_each_row_is_read_as_it_stands_or_is_a_fault():
    """The mapping suits the beams under a dead load alone. A table cannot add two moments."""
    parsed, rows = ParsedTable(), published_rows()
    defaults = {"support": "simple", "loading": "uniform", "load includes self weight": "yes"}
    with pytest.raises(Invalid) as caught:
        parsed.read(
            "", WORKBOOK.read_bytes(), TableOptions(column_map=COLUMN_MAP, ignore_columns=UNUSED, defaults=defaults)
        )
    faulty = {error["row"] for error in caught.value.errors}
    odd = {n for n, row in rows.items() if row["type"] not in ("R", "T") or not row["Md"] or row["Number"] in (18, 24)}
    assert faulty == odd
    read = [entry for group in parsed.groups.values() for entry in group.entries if entry.row.number not in faulty]
    assert len(read) == len(rows) - len(odd)
    for entry, specimen in read:
        row, (first, later) = rows[entry.number], specimen.records
        assert specimen.section.width_mm == (row["bw"] or row["b"])
        depths = [row["d"], row["h"] - row['d"']] if row["A's"] else [row["d"]]
        assert [bar.depth_mm for bar in specimen.bars] == approx(depths)
        assert specimen.bars[0].material.surface == {"round": "plain", "deform": "ribbed"}[row["nature"]]
        assert (first.load_kn[0], first.service_load_kn, later.sustained.load_kn) == approx(
            [8 * row["Md"] / row["L"]] * 3
        )
        assert (later.sustained.age_at_loading_days, later.sustained.humidity_percent) == (row["ti"], row["R.H."])
        assert later.days.tolist() == [0, row["t"] - row["ti"]]
        assert [*first.deflection_mm, *later.deflection_mm] == [row["a(i)"], row["a(i)"], row["a(t)"]]


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["sqlite"])
def test_a_tidied_copy_scores_as_a_separate_implementation_does(lab):
    rows = [tidied(row) for row in published_rows().values() if row["Number"] not in DOUBTFUL]
    defaults = {"support": "simple", "load includes self weight": "yes"}
    answer = lab.upload("/specimens", sheet(*rows), options={"defaults": defaults})
    assert (len(answer["items"]), len(answer["series"])) == (211, 29)
    assert {tuple(record["n_readings"] for record in one["records"]) for one in answer["items"]} == {(1, 2)}
    wanted = {row["number"]: float(row["long-term:aci"]) for row in expected("espion.csv")}
    found = {}
    for specimen in answer["items"][::5]:
        [by_aci] = lab.get(f"/records/{specimen['records'][1]['id']}/predictions", model="aci")["items"]
        found[specimen["name"]] = by_aci["ratio"][-1]
    assert found == approx({name: wanted[name] for name in found}, rel=0.003)
