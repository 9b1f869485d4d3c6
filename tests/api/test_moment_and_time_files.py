"""Records from files of moments, and of tests under sustained load. The beam spans 3,000 mm."""

import json

import pytest
from pytest import approx

from deflectdb.transfer.bundles.reading import find_bundles
from tests.support.beams import POINT, series, specimen
from tests.support.client import fields_of
from tests.support.files import BODY, CSV, DEFLECTION, LOAD

pytestmark = pytest.mark.sqlite_only

MOMENTS = f"Moment (kNm),Deflection (mm)\n{BODY}".encode()
AGES = b"Age (days),Deflection (mm)\n28,4\n35,5.5\n128,7\n"
RECORD = {"specimen_id": 1, "name": "upload", "loading": POINT}
HELD = RECORD | {"history": "sustained", "sustained": {"load_kn": 20, "age_at_loading_days": 28}}


@pytest.fixture(autouse=True)
def beam(lab):
    return lab.post("/series", series(specimens=[specimen(records=[])]))


@pytest.mark.parametrize(
    ("loading", "arm_m"),
    [
        (POINT, 3 / 4),
        ({"kind": "point", "position_mm": 1000}, 1 * 2 / 3),
        ({"kind": "two_point", "shear_span_mm": 900}, 0.9 / 2),
        ({"kind": "uniform"}, 3 / 8),
        (POINT | {"moment_coefficient": 0.2}, 0.6),
    ],
)
def test_the_loading_turns_moment_into_load(lab, loading, arm_m):
    loads = approx([moment / arm_m for moment in LOAD])
    stored = lab.upload("/records", MOMENTS, record=RECORD | {"loading": loading, "file": {"moment_column": 1}})
    assert lab.get(f"/records/{stored['id']}")["load_kn"] == loads
    options = {"moment_column": "Moment", "loading": loading, "span_mm": 3000}
    assert lab.upload("/uploads/preview", MOMENTS, 200, options=options)["load_kn"] == loads


def test_loads_from_moments_follow_a_correction(lab):
    lab.upload("/records", MOMENTS, record=RECORD | {"file": {"moment_column": 1}})
    assert lab.patch("/records/1", {"loading": {"kind": "uniform"}})["peak_load_kn"] == approx(75.25 * 8 / 3)
    assert lab.patch("/specimens/1", {"span_mm": 4000})["records"][0]["peak_load_kn"] == approx(75.25 * 2)
    [again] = lab.patch("/specimens/1", {"support": "propped"})["records"]
    assert (again["peak_load_kn"], again["file"].get("readings_edited")) == (approx(75.25 * 4), None)


def test_a_preview_without_a_loading_gives_the_moments(lab):
    answer = lab.upload("/uploads/preview", MOMENTS, 200, options={"moment_column": 1})
    assert (answer["moment_knm"], answer["deflection_mm"], answer.get("load_kn")) == (LOAD, DEFLECTION, None)
    no_span = {"moment_column": 1, "loading": POINT}
    assert "span_mm" in str(fields_of(lab.upload("/uploads/preview", MOMENTS, 422, options=no_span)))


def test_a_sustained_record_from_a_file(lab):
    assert "readings_edited" not in lab.upload("/records", AGES, record=HELD)["file"]
    read = lab.get("/records/1")
    assert (read["days"], read["deflection_mm"]) == ([0, 7, 100], [4, 5.5, 7])
    lab.patch("/records/1", {"sustained": {"age_at_loading_days": 27}})
    assert lab.get("/records/1")["days"] == [1, 8, 101]
    for options in ({"history": "sustained"}, {"time_column": 1, "max_points": 3}):
        assert lab.upload("/uploads/preview", AGES, 200, options=options)["days"] == [0, 7, 100]


def test_time_is_for_sustained_records_alone(lab):
    timed = RECORD | {"file": {"time_column": 1}}
    assert fields_of(lab.upload("/records", AGES, 422, record=timed)) == {"file.time_column"}
    assert fields_of(lab.upload("/records", CSV.encode(), 422, record=HELD)) == {"file.time_column"}


def test_a_digitisers_file_gives_the_source_unless_it_is_stated(lab):
    data, record = b"x,B1\n0,0\n1,20\n", RECORD | {"file": {"load_unit": "kN", "deflection_unit": "mm"}}
    assert lab.upload("/records", data, record=record)["source"] == "digitised"
    assert lab.upload("/records", data, record=record | {"name": "b", "source": "table"})["source"] == "table"
    assert lab.upload("/records", CSV.encode(), record=RECORD | {"name": "c"}).get("source") is None


def test_a_bundles_record_of_moments_takes_its_specimens_support(tmp_path):
    (tmp_path / "B1.csv").write_bytes(MOMENTS)
    test = {"name": "test", "loading": POINT, "file": {"path": "B1.csv", "moment_column": 1}}
    (tmp_path / "series.json").write_text(json.dumps(series(specimens=[specimen(support="fixed", records=[test])])))
    [(_, read)] = next(iter(find_bundles(tmp_path))).load().tests()
    assert read.load_kn == approx([moment * 8 / 3 for moment in LOAD])
