"""What is downloaded from a service is filtered here as it is there."""

import json

import pytest

import deflectdb
from deflectdb.store import keys
from tests.support.beams import series, specimen
from tests.support.client import Client


@pytest.mark.sqlite_only
def test_some_series_or_a_snapshot_keep_their_ids_labs_and_vetting(app, database, lab, other, public, tmp_path):
    lab.post("/series", series("Draft", status="draft"))
    lab.post("/series", series("Second", specimens=[specimen("A")], published_results=[{"ratio": 1.1}]))
    other.post("/series", series("Third", specimens=[specimen("B", span_mm=3100)]))
    with database.write() as session:
        curator = Client(app, keys.create_key(session, "Curators", curator=True))
    curator.patch("/series/3", {"vetting": "checked", "vetting_note": "Synthetic."})
    lab.post("/snapshots", {"name": "frozen"})

    def scored(points):
        return {(one["series_id"], one["specimen_id"], one["record_id"], one["specimen"]) for one in points}

    for path in ("/export?series_id=2&series_id=3", "/snapshots/frozen/bundle"):
        (tmp_path / "download.zip").write_bytes(public.send("GET", path).data)
        tests = deflectdb.load(tmp_path / "download.zip")
        assert scored(deflectdb.points(tests, ["ghali"], series_id=[2])) == {(2, 2, 2, "A")}
        assert scored(deflectdb.points(tests, ["ghali"], vetting="checked")) == {(3, 3, 3, "B")}
        assert scored(deflectdb.points(tests, ["ghali"], lab="Lab B")) == {(3, 3, 3, "B")}


def test_folders_named_by_date_are_no_export_so_a_repeated_series_is_refused(run, public, tmp_path):
    for day, span_mm in (("2026-03-07", 3000), ("2026-03-08", 3100)):
        (tmp_path / day).mkdir()
        (tmp_path / day / "series.json").write_text(json.dumps(series(specimens=[specimen(span_mm=span_mm)])))
    assert "already taken" in run("import", tmp_path, "--lab", "Lab A", expect=1).output
    assert public.every("/series") == []
