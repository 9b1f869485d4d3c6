"""Seeing a file's gauges one by one, and reading a stored file with other ones."""

import pytest

from tests.support.beams import POINT, series, specimen
from tests.support.client import fields_of

FILE = b"Load (kN),Front (mm),Back (cm),Strain (%)\n0,0,0,0\n20,-0.5,0.06,1\n40,-2,0.22,2\n80,-5,0.54,3\n"
FRONT, BACK = [0, 0.5, 2, 5], [0, 0.6, 2.2, 5.4]


def gauges(lab, data, **options):
    answer = lab.upload("/uploads/preview", data, 200, options={"each_gauge": True, "errors_in_answer": True} | options)
    return {one["name"]: (pytest.approx(one["deflection_mm"]), one["units_known"]) for one in answer["gauges"]}


def test_a_preview_gives_each_gauge_whether_or_not_the_file_reads(lab):
    both = {"Front": (FRONT, True), "Back": (BACK, True)}
    assert gauges(lab, FILE) == both
    assert gauges(lab, FILE, deflection_columns=["Back"]) == both
    assert gauges(lab, FILE.replace(b"0.22", b"ERR")) == both | {"Back": ([0, 0.6, 5.4], True)}
    assert gauges(lab, b"Load,Deflection\n0,0\n20,7\n") == {"Deflection": ([0, 7], False)}
    assert gauges(lab, b"no readings") == {}


def test_a_change_reads_the_file_with_other_columns(lab, other, public):
    lab.post("/series", series(specimens=[specimen(records=[])]))
    record = {"specimen_id": 1, "name": "test", "loading": POINT, "corrections": {"add_load_kn": 1}}
    made = lab.upload("/records", FILE, record=record | {"file": {"deflection_columns": ["Front"], "zero": True}})
    path, to_back = f"/records/{made['id']}", {"file": {"options": {"deflection_columns": ["Back"]}}}

    refused = {
        "file.deflection_columns": {"file": {"options": {"deflection_columns": ["Side"]}}},
        "file.colour": {"file": {"options": {"colour": "red"}}},
        "file.options": to_back | {"deflection_mm": [0, 1, 2, 3]},
    }
    for field, patch in refused.items():
        assert fields_of(lab.patch(path, patch, 422)) == {field}
    other.patch(path, to_back, 403)
    lab.patch(path, {"file": made["file"]})
    assert lab.get(path)["deflection_mm"] == FRONT

    changed = lab.patch(path, to_back)
    assert changed["file"]["options"] == {"deflection_columns": ["Back"], "zero": True}
    assert changed["corrections"] is None and "corrections were removed" in " ".join(changed["warnings"])
    assert public.get(path)["deflection_mm"] == pytest.approx(BACK)
    [entry] = public.get(f"{path}/history")["items"]
    assert public.get(f"/history/{entry['id']}")["version"]["deflection_mm"] == FRONT

    lab.patch(path, {"file": None})
    assert fields_of(lab.patch(path, to_back, 422)) == {"file.options"}
