"""Dry runs, release dates, history and If-Match."""

from datetime import datetime, timedelta

from deflectdb.api.routing import ROUTES
from deflectdb.schemas import examples
from deflectdb.store import tables
from tests.support.beams import POINT, STEEL, record, series, specimen
from tests.support.files import CSV, LOAD


def test_a_dry_run_of_any_write_stores_nothing(lab):
    lab.post("/materials", STEEL)
    lab.post("/series", series())
    before = lab.send("GET", "/export").data
    writes = [route for route in ROUTES if "dry_run" in route.query_shape.fields]
    assert len(writes) == sum(route.needs_key for route in ROUTES) - 3  # /me and the two /uploads write nothing
    for route in writes:
        answer = lab.send(route.method, route.path.replace("{id}", "1") + "?dry_run=true", route.example, 200).json
        assert answer["dry_run"]
        assert route.method != "POST" or answer.get("id") is None
    assert lab.get("/series/1/history")["items"] == []
    if lab.app.extensions["deflectdb"].database.is_sqlite:  # PostgreSQL's sequences do not roll back
        assert lab.send("GET", "/export").data == before
    assert len(lab.get("/records")["items"]) == 1
    lab.post("/series?dry_run=true", series(), 409)


def test_a_dry_run_warns_in_plain_words(lab):
    def warnings(**changes):
        body = series(specimens=[specimen(records=[record(**changes)])])
        return " ".join(lab.post("/series?dry_run=true", body, 200)["warnings"])

    assert warnings() == ""
    assert "stiffer than the uncracked section: is the load in N" in warnings(load_kn=[0, 20e3, 40e3, 80e3, 120e3])
    assert "times softer than the fully cracked section" in warnings(deflection_mm=[0, 2, 6, 16, 25])
    yielding = {"load_kn": [0, 40, 80, 120, 126], "deflection_mm": [0, 1.7, 4.4, 7, 25]}
    assert "give failure_load_kn" in warnings(**yielding)
    assert warnings(**yielding, failure_load_kn=126) == ""
    assert warnings(load_kn=[0, 40, 80, 40, 0], deflection_mm=[0, 1.7, 4.4, 3, 1]) == ""  # merely unloaded


def test_a_draft_becomes_public_on_its_release_date_without_any_write(lab, public, monkeypatch):
    tomorrow = tables.now() + timedelta(days=1)
    lab.post("/series", series(status="draft", release_date=tomorrow.date().isoformat()))
    assert public.ranking() == {}
    assert lab.get("/series", status="draft")["items"]
    monkeypatch.setattr(tables, "now", lambda: tomorrow)
    assert public.ranking()
    assert public.get("/series", status="published")["items"][0]["status"] == "published"
    lab.patch("/series/1", lab.get("/series/1") | {"status": "draft"})
    public.get("/series/1", 404)


def test_published_data_keeps_its_earlier_versions_past_its_deletion(lab, public):
    lab.post("/series", series(status="draft", specimens=[specimen(records=[])]))
    lab.upload("/records", CSV.encode(), record={"specimen_id": 1, "name": "test", "loading": POINT})
    lab.patch("/specimens/1", {"notes": "A draft's changes are nobody's business."})
    lab.patch("/specimens/1", {"notes": None})
    lab.patch("/series/1", {"status": "published"})
    assert public.get("/series/1/history")["items"] == []

    lab.patch("/records/1", {"load_kn": [0, 1, 2, 3, 4]})
    lab.patch("/records/1", {"load_kn": [0, 1, 2, 3, 4]})  # no change, so no entry
    lab.patch(f"/materials/{lab.get('/specimens/1')['concrete']['id']}", {"strength_mpa": 45})
    [entry] = public.get("/specimens/1/history")["items"]
    assert (entry["version"]["concrete"]["strength_mpa"], entry["lab"]) == (30, "Lab A")
    assert abs(datetime.fromisoformat(entry["at"][:-1]) - tables.now()) < timedelta(minutes=10)

    lab.delete("/series/1")
    changed, deleted = public.get("/records/1/history")["items"]
    assert (changed["action"], deleted["action"]) == ("changed", "deleted")
    assert public.get(f"/history/{changed['id']}")["version"]["load_kn"] == LOAD
    assert public.send("GET", f"/history/{changed['id']}/file").text == CSV
    assert lab.send("GET", f"/history/{deleted['id']}/file").text == CSV
    kinds = [entry["kind"] for entry in public.get("/series/1/history")["items"]]
    assert kinds == ["record", "specimen", "series", "specimen", "record"]


def test_a_spell_as_a_draft_hides_history_and_does_not_escape_it(lab, public):
    lab.post("/series", series())
    lab.patch("/materials/1", examples.PATCH)
    lab.patch("/series/1", {"status": "draft"})
    for path in ("/series/1/history", "/materials/1/history"):
        public.get(path, 404)
        public.get(f"/history/{lab.get(path)['items'][0]['id']}", 404)
    lab.patch("/records/1", {"load_kn": [0, 1, 2, 3, 4]})
    lab.patch("/series/1", {"status": "published"})
    [entry] = public.get("/records/1/history")["items"]
    assert (entry["action"], public.get(f"/history/{entry['id']}")["version"]["load_kn"]) == (
        "withdrawn",
        record()["load_kn"],
    )


def test_if_match_stops_one_edit_overwriting_another(lab):
    lab.post("/series", series())
    for path in ("/materials/1", "/records/1", "/specimens/1", "/series/1"):
        read = {"If-Match": lab.send("GET", path).headers["ETag"]}
        written = {"If-Match": lab.send("PATCH", path, examples.PATCH, 200, read).headers["ETag"]}
        lab.send("PATCH", path, {"notes": "second"}, 412, read)
        lab.send("DELETE", path, None, 412, read)
        for malformed in ('""', 'W/""', '"", "a,b"', '"', ",", ""):
            lab.send("DELETE", path, None, 412, {"If-Match": malformed})
        assert lab.get(path)["notes"] == examples.PATCH["notes"]
        lab.send("PATCH", path, {"notes": "second"}, 200, written)
    thinned = {"If-Match": lab.send("GET", "/records/1?max_points=3").headers["ETag"]}
    lab.send("DELETE", "/records/1", None, 204, thinned)
