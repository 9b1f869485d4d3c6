"""The rules for reading Espion's workbook, on a synthetic one of the same layout."""

import shutil

import pytest
from pytest import approx

import deflectdb
from deflectdb.transfer.collections.espion import beams
from deflectdb.transfer.collections.espion.sheet import Row
from tests.support.beams import record, series, specimen
from tests.support.client import Client
from tests.support.files import xlsx
from tests.support.synthetic_workbook import BEAMS, HEADINGS, WORKBOOK, sheet, workbook

WHOLE = [("First and Co (Espion 1988)", 3), ("Second (Espion 1988)", 2)]


def beam(number, changes=None):
    cells = dict(zip(HEADINGS, sheet()[3 + number], strict=True)) | (changes or {})
    return beams.specimen(Row(4 + number, cells))


def changed(number, changes):
    return [one | changes if position == number else one for position, one in enumerate(BEAMS, 1)]


def stored(client):
    return [(one["name"], one["n_specimens"]) for one in client.get("/series")["items"]]


def test_each_type_of_section():
    assert [beam(number).section.stated() for number in (1, 4, 5, 6)] == [
        {"shape": "rectangle", "width_mm": 200, "height_mm": 400},
        {"shape": "T", "width_mm": 200, "height_mm": 400, "flange_width_mm": 600, "flange_thickness_mm": 80},
        {"shape": "I", "width_mm": 200, "height_mm": 400, "bottom_flange_width_mm": 500}
        | {"bottom_flange_thickness_mm": 100},
        {"shape": "I", "width_mm": 180, "height_mm": 400, "flange_width_mm": 600, "flange_thickness_mm": 70}
        | {"bottom_flange_width_mm": 600, "bottom_flange_thickness_mm": 25.4},
    ]


def test_bars_have_their_surface_and_top_bars_are_measured_from_the_soffit():
    def layers(number):
        return [(bar.area_mm2, bar.depth_mm, bar.material.surface) for bar in beam(number).bars]

    assert (layers(1), layers(2)) == ([(600, 350, "plain")], [(600, 350, "ribbed"), (150, 40, "ribbed")])
    assert {"concrete.strength_kind", "bars.1.material.modulus_mpa", "records.0.loading"} <= beam(2).inferred.keys()


@pytest.mark.parametrize(
    ("number", "kind", "shear_span", "load_kn", "k"),
    [
        (1, "uniform", None, 8 * 50 / 5, 0.104),
        (6, "uniform", None, 8 * 50 / 5, 0.104),
        (4, "point", None, 4 * 50 / 5, 0.2 * 0.104 + 0.8 * 0.083),
        (5, "two_point", 1500, 2 * 50 / 1.5, 0.11),  # (3 − 4 × 0.3²)/24 = 0.11
    ],
)
def test_one_load_gives_the_total_moment_and_the_sum_of_the_deflections(number, kind, shear_span, load_kn, k):
    """Each has 50 kNm on 5 m. E I δ is both K M L² and c_δ P L³."""
    for test in beam(number).records:
        assert (test.loading.kind, test.loading.shear_span_mm) == (kind, shear_span)
        assert (test.service_load_kn or test.sustained.load_kn) == approx(load_kn, rel=1e-5)
        assert test.loading.deflection_coefficient * load_kn * 5**3 == approx(k * 50 * 5**2, rel=1e-5)


def test_a_first_loading_of_one_reading_and_a_sustained_record_of_two():
    first, held = beam(1).records
    assert (first.history, first.load_kn.tolist(), first.deflection_mm.tolist()) == ("first_loading", [80], [10.5])
    assert (held.history, held.days.tolist(), held.deflection_mm.tolist()) == ("sustained", [0, 400], [10.5, 19.5])
    assert held.sustained.stated() == {"load_kn": 80, "age_at_loading_days": 40, "humidity_percent": 66}
    assert all(one.load_includes_self_weight and one.source == "table" for one in (first, held))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"As": "n/a"}, "column As: “n/a” is not a number"),
        ({"L": ""}, "column L: It is empty"),
        ({"type": "O"}, "column type: “O” is none of"),
        ({"nature": "wire"}, "column nature"),
        ({"A's/bd\"": 0.5}, 'column d"'),
        ({"Md": ""}, "and so is Mq"),
        ({"Mq": 100, "Kq": 0.2}, "column Kq"),
        ({"a(i)": 105}, "column a(t)"),
        ({"t": 30}, "days"),
        ({"d": 450}, "bars.0.depth_mm"),
    ],
)
def test_a_row_that_does_not_read_is_named(changes, message):
    with pytest.raises(deflectdb.Problem) as raised:
        beam(1, changes)
    assert "Sheet1, row 5" in raised.value.detail and message in raised.value.detail


def test_it_is_stored_with_its_credit_and_equal_readings_are_no_copies(tabulated, fetch, public):
    assert "sheet: 5 beams in 2 series" in fetch()
    output = fetch("sheet", "--verbose")
    assert "Left out 1 of the workbook's 6 beams:\n  number 3: a decimal point is missing" in output
    assert "Added 5 beams in 2 series" in output and "already stored" not in output
    assert stored(public) == WHOLE
    first, second = public.get("/series")["items"]
    assert all(text in first["citation"] for text in ("First and Co,", "Espion (1988)", "Hieu Trung Nguyen", "MIT"))
    assert "number 3" in first["notes"] and "may be off" in second["notes"] and "may be off" not in first["notes"]
    assert [one["name"] for one in public.get("/specimens")["items"]] == ["1", "A1/A2", "point", "1", "floor"]
    assert len(public.get("/records")["items"]) == 10


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"Not a workbook", "not a workbook"),
        (xlsx(Data=[["Only this sheet"]]), "no such sheet"),
        (workbook(headings=[name.replace("Md", "Mg") for name in HEADINGS]), "row 3, column Md"),
        (workbook(BEAMS[:-1]), "should have 6 beams, and has 5"),
        (workbook(changed(2, {"Number": 3})), "row 6, column Number"),
        (workbook(changed(4, {"Ref.": "ANOTHER"})), "row 8, column Ref."),
        (workbook(changed(6, {"As": "#DIV/0!"})), "row 10, column As"),
    ],
    ids=["file", "sheet", "heading", "rows", "numbers", "programme", "last row"],
)
def test_a_sheet_that_does_not_read_stores_nothing_and_says_why(tabulated, fetch, public, data, message):
    tabulated(data)
    output = fetch("sheet", expect=1)
    assert "Nothing was stored" in output and "beams.xlsx" in output and message in output
    assert stored(public) == []


@pytest.mark.sqlite_only
def test_a_workbook_that_fails_its_hash_stores_nothing(tabulated, fetch, mirror, public):
    mirror.files[WORKBOOK] = workbook(changed(1, {"a(i)": 11.5}))
    assert "hash does not match" in fetch("sheet", expect=1)
    assert stored(public) == []


def test_a_second_run_needs_no_workbook_even_after_changes(tabulated, fetch, mirror, app, new_key, tmp_path):
    literature = Client(app, new_key("Literature"))
    fetch("sheet")
    shutil.rmtree(tmp_path / "cache")
    assert "already has 5 of the 5" in fetch("sheet")
    literature.patch("/specimens/1", {"name": "Renamed"})
    literature.delete("/series/2")
    assert "or stored under other names: 3 beams" in fetch("sheet")
    assert len(mirror.asked) == 1
    literature.patch("/specimens/1", {"name": "1"})
    assert "Added 2 beams" in fetch("sheet", "--again")
    assert stored(literature) == WHOLE


@pytest.mark.sqlite_only
def test_nor_does_a_database_that_imported_the_beams(tabulated, fetch, run, mirror, databases, tmp_path):
    fetch("sheet", url=(elsewhere := databases.new("sqlite")))
    run("export", tmp_path / "export", url=elsewhere)
    for bundle in (tmp_path / "export").glob("*/series.json"):
        run("import", bundle, "--lab", "Lab A")
    shutil.rmtree(tmp_path / "cache")
    assert "Lab A already has 5 of the 5" in fetch("sheet")
    assert len(mirror.asked) == 1


def test_one_equal_reading_is_a_copy_only_under_the_same_name(tabulated, fetch, lab):
    def upload(name, beam_name):
        reading = record(loading={"kind": "uniform"}, load_kn=[80], deflection_mm=[10.5])
        theirs = series(name, specimens=[specimen(beam_name, span_mm=5000, records=[reading])])
        return str(lab.post("/series", theirs)["warnings"])

    assert "already stored" not in upload("By chance", "X") + upload("A copy", "floor")
    assert "Lab A already has 1 of the 5" in fetch("sheet")
    assert "The same reading is already stored, as record 2" in upload("Another copy", "floor")
