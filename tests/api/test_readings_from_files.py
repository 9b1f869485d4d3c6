"""Readings from a file get the checks that arrays get, and what a release stored without them still restores."""

import hashlib

import pytest

import deflectdb
from deflectdb import limits
from deflectdb.descriptions import Record
from deflectdb.errors import TooLarge
from deflectdb.transfer import intake
from tests.support.beams import POINT, record, series, specimen
from tests.support.client import fields_of
from tests.support.files import CSV, DEFLECTION, LOAD

HELD = {"history": "sustained", "sustained": {"load_kn": 40, "age_at_loading_days": 28}}
UNSOUND = {
    "ends below zero": (b"Time (days),Deflection (mm)\n0,0\n10,2\n20,3\n30,-0.02\n", HELD),
    "cannot be stored": (
        b"Moment (kNm),Deflection (mm)\n0,0\n1e8,1\n9e8,2\n",
        {"loading": POINT | {"moment_coefficient": 0.001}, "file": {"moment_column": 1}},
    ),
}


def upload(lab, case, expect):
    data, fields = UNSOUND[case]
    return lab.upload("/records", data, expect, record={"specimen_id": 1, "name": case, "loading": POINT} | fields)


def test_a_file_is_refused_for_what_arrays_are(lab):
    lab.post("/series", series(specimens=[specimen(records=[])]))
    for case in UNSOUND:
        problem = upload(lab, case, 422)
        assert fields_of(problem) == {"file"} and case in problem["detail"].lower()
    beside = series("Beside", specimens=[specimen(records=[record(load_kn=[0, 1, 2, 3, 2e9], file={})])])
    assert fields_of(lab.upload("/series", CSV.encode(), 422, series=beside)) == {"specimens.0.records.0.load_kn.4"}
    assert lab.every("/records") == []


@pytest.mark.sqlite_only
def test_what_a_release_stored_unchecked_is_patched_loaded_and_restored(
    lab, public, monkeypatch, run, databases, migrated, tmp_path
):
    lab.post("/series", series(specimens=[specimen(records=[])]))
    with monkeypatch.context() as as_released:
        as_released.setattr(intake, "reading_problems", lambda _: {})
        stored = [upload(lab, case, 201) for case in UNSOUND]
    for one in stored:
        assert lab.patch(f"/records/{one['id']}", {"notes": "Still ours."})["readings_sha256"] == one["readings_sha256"]
    assert fields_of(lab.patch("/records/1", {"deflection_mm": [0, 2, 3, -0.03]}, 422)) == {"deflection_mm"}
    lab.post("/snapshots", {"name": "meanwhile"})
    for path in ("/export", "/export?series_id=1", "/snapshots/meanwhile/bundle"):
        (archive := tmp_path / "download.zip").write_bytes(public.send("GET", path).data)
        (_, held), (_, of_moments) = deflectdb.load(archive)
        assert (held.deflection_mm[-1], of_moments.load_kn[-1]) == (-0.02, pytest.approx(9e8 / (0.001 * 3)))
    assert "2 records" in run("import", archive, url=databases.new("sqlite", migrated["sqlite"])).stdout


def beside_arrays(**options):
    return Record.of(record(load_kn=LOAD, deflection_mm=DEFLECTION, file=options))


def test_a_file_beside_arrays_is_read_and_hashed_once(monkeypatch):
    calls, read_curve, sha256 = [], intake.read_curve, hashlib.sha256
    monkeypatch.setattr(intake, "read_curve", lambda *given: calls.append("read") or read_curve(*given))
    monkeypatch.setattr(hashlib, "sha256", lambda data: calls.append("hash") or sha256(data))
    files = intake.Files(lambda _: ("B1.csv", CSV.encode()))
    uploads = [files.read(beside_arrays(), 3000).upload for _ in range(5)]
    assert calls == ["hash", "read"]
    assert {(one.sha256, "readings_edited" in one.about) for one in uploads} == {
        (sha256(CSV.encode()).hexdigest(), False)
    }


@pytest.mark.parametrize("options", [{"load_column": 1}, {"load_column": 99}], ids=["read", "unreadable"])
def test_reading_it_again_in_another_way_is_counted(monkeypatch, options):
    monkeypatch.setattr(limits, "READINGS_READ_AGAIN", 2)
    files = intake.Files(lambda _: ("B1.csv", CSV.encode()))
    files.read(beside_arrays(), 3000)
    with pytest.raises(TooLarge, match="read again"):
        files.read(beside_arrays(**options), 3000)
