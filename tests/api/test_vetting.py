import pytest

from tests.support.beams import record, series, specimen
from tests.support.client import Client, fields_of

MARK = {"vetting": "checked", "vetting_note": "Against table 2."}


@pytest.fixture
def curator(app, run):
    return Client(app, run("key", "create", "--lab", "Curators", "--curator").output.strip())


def test_a_curator_marks_a_series_and_the_mark_shows_wherever_it_is_named(lab, curator, public):
    lab.post("/series", series(published_results=[{"ratio": 1.1}]))
    lab.post("/series", series("Other"))
    assert (curator.get("/me")["curator"], lab.get("/me")["curator"]) == (True, False)
    marked = curator.patch("/series/1", MARK)
    assert (marked["vetting_note"], marked["vetted_by"], marked["lab"]) == ("Against table 2.", "Curators", "Lab A")
    for path in (
        "/series",
        "/specimens",
        "/accuracy/points?model=ghali&levels=1",
        "/accuracy?model=ghali&group_by=series",
    ):
        assert [one["vetting"] for one in public.every(path)] == ["checked", "unchecked"], path
    assert public.every("/published-results")[0]["vetting"] == "checked"
    for state, id in (("checked", 1), ("unchecked", 2)):
        for path in ("/series", "/specimens", "/records"):
            assert [one["id"] for one in public.every(path, vetting=state)] == [id]
        assert {one["series_id"] for one in public.every("/accuracy/points", vetting=state)} == {id}
    assert curator.patch("/series/1", MARK | {"vetting_note": "And figure 4."})["vetting_note"] == "And figure 4."
    assert curator.patch("/series/1", {"vetting": "unchecked"})["vetting_note"] is None


def test_only_a_curator_may_and_it_may_do_nothing_else(lab, curator, new_key, app):
    lab.post("/series", series())
    lab.post("/series", series("Draft", status="draft"))
    for client in (lab, Client(app, new_key("Curators"))):
        client.patch("/series/1", MARK, 403)
    lab.post("/series", series("Self-marked", **MARK), 422)
    curator.patch("/series/2", MARK, 404)
    assert fields_of(curator.patch("/series/1", {"vetting": "checked"}, 422)) == {"vetting_note"}
    for path, patch in (
        ("/series/1", MARK | {"notes": "x"}),
        ("/series/1", {"notes": "x"}),
        ("/records/1", {"notes": "x"}),
    ):
        curator.patch(path, patch, 403)
    curator.delete("/series/1", 403)
    assert lab.get("/series/1")["vetting"] == "unchecked"


def test_any_change_to_the_data_clears_the_mark_and_nothing_else_does(lab, curator):
    lab.post("/series", series())
    keeps = [
        ("PATCH", "/series/1", {"release_date": "2020-01-01"}),
        ("PATCH", "/records/1", {"name": "test"}),
        ("PATCH", "/records/1?dry_run=true", {"cracking_load_kn": 20}),
    ]
    clears = [
        ("PATCH", "/series/1", {"citation": "Another"}),
        ("PATCH", "/specimens/1", {"span_mm": 3100}),
        ("PATCH", f"/materials/{lab.get('/specimens/1')['concrete']['id']}", {"strength_mpa": 31}),
        ("PATCH", "/records/1", {"corrections": {"add_load_kn": 0.1}}),
        ("POST", "/records", record("more", specimen_id=1)),
        ("POST", "/specimens", specimen("B2", series_id=1)),
        ("DELETE", "/records/2", None),
        ("DELETE", "/specimens/2", None),
    ]
    for change in keeps + clears:
        curator.patch("/series/1", MARK)
        assert lab.send(*change).status_code < 300
        assert lab.get("/series/1")["vetting"] == ("checked" if change in keeps else "unchecked"), change
    assert lab.patch("/series/1", curator.patch("/series/1", MARK))["vetting"] == "checked"
    lab.delete("/series/1")


def test_a_snapshot_and_a_restore_keep_the_mark_but_the_hash_and_a_plain_import_do_not(
    lab, curator, run, databases, start_app, tmp_path
):
    lab.post("/series", series())
    before = lab.post("/snapshots", {"name": "before"})
    marked = curator.patch("/series/1", MARK)
    assert lab.post("/snapshots", {"name": "after"})["sha256"] == before["sha256"]
    assert [bool(lab.ranking(snapshot=name, vetting="checked")) for name in ("before", "after")] == [False, True]
    run("export", tmp_path / "out")
    run("import", tmp_path / "out", url=(url := databases.new("sqlite")))
    restored = Client(start_app(url), curator.key)
    assert restored.get("/series/1") | {"warnings": []} == marked and restored.get("/me")["curator"]
    run("import", *(tmp_path / "out").glob("0001*"), "--lab", "Other", url=(url := databases.new("sqlite")))
    assert Client(start_app(url)).get("/series/1")["vetting"] == "unchecked"
