"""Several tests for a stored series, in one transaction."""

from tests.support.beams import POINT, record, series, specimen
from tests.support.client import fields_of
from tests.support.files import CSV, LOAD


def test_a_batch_is_stored_whole_and_its_dry_run_stores_nothing(lab):
    lab.post("/series", series(specimens=[specimen(records=[])]))
    from_file = {"name": "test", "loading": POINT, "file": {}}
    batch = {"specimens": [specimen("B2", records=[from_file])], "records": [from_file | {"specimen_id": 1}]}
    tried = lab.upload("/series/1/batch?dry_run=true", CSV.encode(), 200, batch=batch)
    assert (tried["records"][0]["id"], tried["records"][0]["peak_load_kn"], lab.every("/records")) == (None, 75.25, [])
    stored = lab.upload("/series/1/batch", CSV.encode(), batch=batch)
    assert len(stored["warnings"]) == len(tried["warnings"]) == 1  # the two records have one curve
    for one in (stored["records"][0], stored["specimens"][0]["records"][0]):
        assert lab.get(f"/records/{one['id']}")["load_kn"] == LOAD
    assert [one["specimen_id"] for one in lab.every("/records")] == [stored["specimens"][0]["id"], 1]


def test_one_fault_refuses_the_batch_and_its_dry_run_alike(lab, other):
    lab.post("/series", series())
    other.post("/series", series())
    faults = {
        "name": (409, record("again", specimen_id=1)),
        "specimen_id": (422, record("elsewhere", specimen_id=2)),
        "loading.shear_span_mm": (
            422,
            record("b", specimen_id=1, loading={"kind": "two_point", "shear_span_mm": 2000}),
        ),
        "corrections.ignore_gauges": (422, record("c", specimen_id=1, corrections={"ignore_gauges": [2]})),
    }
    for field, (status, faulty) in faults.items():
        batch = {"specimens": [specimen("B2")], "records": [record("again", specimen_id=1), faulty]}
        for query in ("?dry_run=true", ""):
            assert fields_of(lab.post(f"/series/1/batch{query}", batch, status)) == {f"records.1.{field}"}
    assert fields_of(lab.post("/series/1/batch", {}, 422)) == {"records"}
    assert [(one["name"], len(one["records"])) for one in lab.get("/series/1")["specimens"]] == [("B1", 1)]
