"""A real sheet of sustained tests, uploaded as it stands with the options that the manual gives for it."""

import json
import re

import pytest
from pytest import approx

import deflectdb
from deflectdb.descriptions import TableOptions
from deflectdb.readers.formats.sheets import open_sheets
from tests.support.shared import ROOT, SHARED, expected, needs_shared
from tests.support.tables import refusal

pytestmark = needs_shared

WORKBOOK = SHARED / "espion" / "espion-1988.xlsx"
OPTIONS = json.loads(re.search(r"```json\n(.*?)```", (ROOT / "docs/guides/tables.md").read_text(), re.DOTALL)[1])
SLIPS = (16, 18, 24, 28, 181)  # by the sheet's own number


def published_rows():
    """By heading."""
    [table] = open_sheets(WORKBOOK.read_bytes(), TableOptions(sheet="Sheet1"))
    headings = [lower or upper for upper, lower in zip(*table.cells[1:3], strict=True)]
    return [dict(zip(headings, cells, strict=True)) for number, cells in table.rows() if number > 4]


def usable(row):
    return row["type"] in ("R", "T") and row["Number"] not in SLIPS


def test_its_own_symbols_are_asked_about():
    asked = " ".join(error["message"] for error in refusal(WORKBOOK.read_bytes()))
    assert [name for name in (*OPTIONS["column_map"], "t'") if f"(“{name}”) is unknown" not in asked] == []


def test_each_row_is_read_as_it_stands_or_is_listed():
    tests, rows = deflectdb.read_table(WORKBOOK, **OPTIONS), published_rows()
    assert [one.row - 4 for one in tests.skipped_rows] == [row["Number"] for row in rows if not usable(row)]
    specimens = [specimen for series in tests.series for specimen in series.specimens]
    for row, specimen in zip(filter(usable, rows), specimens, strict=True):
        first, later = specimen.records
        assert specimen.section.width_mm == (row["bw"] or row["b"])
        depths = [row["d"], row["h"] - row['d"']] if row["A's"] else [row["d"]]
        assert [bar.depth_mm for bar in specimen.bars] == approx(depths)
        assert specimen.bars[0].material.surface == {"round": "plain", "deform": "ribbed"}[row["nature"]]
        assert first.load_kn[0] == first.service_load_kn == later.sustained.load_kn
        assert (later.sustained.age_at_loading_days, later.sustained.humidity_percent) == (row["ti"], row["R.H."])
        assert later.days.tolist() == [0, row["t"] - row["ti"]]
        assert [*first.deflection_mm, *later.deflection_mm] == [row["a(i)"], row["a(i)"], row["a(t)"]]


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_it_scores_as_a_separate_implementation_does(lab):
    answer = lab.upload("/specimens", WORKBOOK.read_bytes(), options=OPTIONS)
    numbers = [int(row["Number"]) for row in published_rows() if usable(row)]
    wanted = {int(row["number"]): float(row["long-term:aci"]) for row in expected("espion.csv")}
    found = {}
    for number, specimen in list(zip(numbers, answer["items"], strict=True))[::10]:
        [by_aci] = lab.get(f"/records/{specimen['records'][1]['id']}/predictions", model="aci")["items"]
        found[number] = by_aci["ratio"][-1]
    found.pop(134, None)  # in doubt, so it has no expected value
    assert found == approx({number: wanted[number] for number in found}, rel=0.003)
