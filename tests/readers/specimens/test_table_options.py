"""Getting a published table in at once: units for bare headings, and leaving out columns and rows. All are invented."""

import pytest
from pytest import approx

import deflectdb
from deflectdb import limits
from deflectdb.errors import Invalid
from tests.support.files import CSV, xlsx
from tests.support.tables import (
    beam,
    grid,
    parsed_table,
    refusal,
    sheet,
    specimens_from_table,
    warned,
    without_units,
    zipped,
)

SI = ("mm", "MPa", "kN")


def names(parsed):
    return [entry.specimen.name for group in parsed.groups.values() for entry in group.entries]


def test_units_are_for_the_headings_that_state_none():
    row = without_units(beam({"Es": 205, "Mcr": 18}, "L")) | {"L (m)": 3}
    [specimen] = specimens_from_table(sheet(row), units=(*SI, "GPa", "kNm"))
    [bars], [record] = specimen.bars, specimen.records
    assert (specimen.span_mm, specimen.concrete.strength_mpa, bars.area_mm2) == (3000, 30, 600)
    assert (bars.material.modulus_mpa, record.load_kn[0], record.cracking_load_kn) == (205_000, 80, 36)
    [error] = refusal(sheet(row), units=(*SI, "GPa"))
    assert "“Mcr”) needs its unit" in error["message"] and "name the unit in units" in error["message"]


def test_an_area_is_in_the_square_of_the_unit_of_length():
    row = {"b": 8, "h": 16, "d": 14, "L": 120, "As": 1, "f'c": 4}
    [specimen] = specimens_from_table(sheet(row), units=("in", "ksi"))
    assert (specimen.bars[0].area_mm2, specimen.concrete.strength_mpa) == approx((645.16, 27.579029))


def test_units_settle_nothing_that_reads_two_ways():
    row = without_units(beam())
    assert [error["field"] for error in refusal(sheet(beam()), units=("mm", "m", "%"))] == ["units.1", "units.2"]
    assert [error["column"] for error in refusal(sheet(row | {"Fcr": 12}), units=SI)] == [12]
    odd = sheet(row | {"Pu (Mp?)": 190})
    assert [error["column"] for error in refusal(odd, units=SI, column_map={"12": "failure load"})] == [12]


def test_unknown_columns_are_left_out_and_listed():
    data = sheet({"": 0} | beam({"Mode": "shear", "Vu (kN)": 95}))
    assert "Left out, as unknown: column 1, “Mode”, “Vu (kN)”." in warned(data, ignore_unknown=True)
    assert "needs its unit" in refusal(sheet(beam({"Pu": 190})), ignore_unknown=True)[0]["message"]


def test_a_row_that_slipped_sideways_is_no_unknown_column():
    slipped = sheet(beam()).replace(b"3.2", b"3,2")
    assert "decimal commas" in refusal(slipped, ignore_unknown=True, skip_broken=True)[0]["message"]


def test_rows_with_faults_are_left_out_and_each_is_listed():
    changes = [{}, {"P (kN)": "80*"}, {"L (mm)": 3}, {"bf (mm)": 500}, {"L (mm)": 3}, {"Beam": "B0"}, {}]
    data = sheet(*(beam({"Beam": f"B{index}"} | one) for index, one in enumerate(changes)))
    with pytest.raises(Invalid) as caught:
        parsed_table(data)
    assert "keep the other 2, set skip_broken" in caught.value.extra["advice"]

    parsed = parsed_table(data, skip_broken=True)
    assert (names(parsed), [one.row for one in parsed.skipped]) == (["B0", "B6"], [3, 4, 5, 6, 7])
    assert parsed.skipped[0].reasons == ["P (kN): “80*” is not a number with a decimal point."]
    assert any(text.startswith("Rows 4, 6: Left out. L (mm): 3 is outside") for text in parsed.warnings)
    assert any(text.startswith("Rows 2, 8: The steel's modulus") for text in parsed.warnings)


def test_a_table_with_no_sound_row_is_still_refused():
    assert (
        "Rows 2–3, support"
        in refusal(sheet(beam(), beam({"Beam": "B2"})), skip_broken=True, defaults={"support": None})[0]["message"]
    )
    assert "3 is outside" in refusal(sheet(beam({"L (mm)": 3})), skip_broken=True)[0]["message"]


def test_a_beam_of_several_rows_is_left_out_whole():
    parsed = parsed_table(sheet(beam(), beam({"P (kN)": 90, "δ (mm)": -4}), beam({"Beam": "B2"})), skip_broken=True)
    assert (names(parsed), parsed.skipped[0]) == (["B2"], (2, ["It is the same beam as row 3."]))


def test_a_row_that_is_left_out_makes_no_series_and_describes_none():
    broken = {"L (mm)": 3, "citation": "Wrong"}
    rows = beam(broken | {"series": "A"}), beam({"series": "A", "Beam": "B2", "citation": "Right"})
    groups = parsed_table(sheet(*rows, beam(broken | {"series": "B"})), skip_broken=True).groups
    assert {name: group.series.citation for name, group in groups.items()} == {"A": "Right"}


def test_a_curve_is_read_however_many_rows_were_left_out(monkeypatch):
    monkeypatch.setattr(Invalid, "MOST", 2)
    rows = [beam({"Beam": name, "L (mm)": 3 if name < "C" else 3000}, "P δ") for name in "ABCD"]
    parsed = parsed_table(zipped({"table.csv": sheet(*rows), "C.csv": CSV, "D.csv": "No readings"}), skip_broken=True)
    [entry] = parsed.groups["Mine"].entries
    assert (len(entry.specimen.records[0].load_kn), [one.row for one in parsed.skipped]) == (5, [2, 3, 5])


def test_blank_rows_count_toward_the_limits(monkeypatch):
    table, last = sheet(beam()), sheet(beam({"Beam": "B2"})).splitlines()[1]
    assert names(parsed_table(table + b",,,,\r\n" * 1_048_574)) == ["B1"]  # as Excel may save it
    assert "6,000,000 rows" in refusal(table + b"\n" * 7_000_000)[0]["message"]
    monkeypatch.setattr(limits, "TABLE_ROWS", 10)
    workbook = xlsx(Beams=[*grid(beam()), *[[]] * 9, ["B2"]])
    for data in (table + b"\n" * 9 + last, workbook):
        assert "10 rows, counting blank ones" in refusal(data)[0]["message"]
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 100)
    assert "100 cells" in refusal(table + b"," * 100 + b"\n" + last)[0]["message"]


def test_the_library_reads_a_table(tmp_path):
    path = tmp_path / "beams.csv"
    path.write_bytes(sheet(*map(without_units, [beam({"Mode": "x"}), beam({"Beam": "B2", "L (mm)": 3})])))
    options = {"units": SI, "ignore_unknown": True, "defaults": {"support": "simple"}}
    with pytest.raises(deflectdb.Problem, match="Row 3, L"):
        deflectdb.read_table(path, **options)
    tests = deflectdb.read_table(path, skip_broken=True, **options)
    assert ([series.name for series in tests.series], [one.row for one in tests.skipped_rows]) == (["beams"], [3])
    assert deflectdb.accuracy(tests, models="branson")["branson"].n_specimens == 1
