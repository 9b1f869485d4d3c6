from sqlalchemy import select

from deflectdb.store.tables import Key
from tests.support.beams import record, series, specimen
from tests.support.client import Client

LISTS = ("/series", "/materials", "/specimens", "/records", "/published-results", "/accuracy", "/accuracy/points")


def test_a_draft_is_in_nobody_elses_lists_or_statistics_until_it_is_published(lab, other, public):
    whole = lab.post("/series", series(status="draft", published_results=[{"ratio": 1.1}]))
    for path in LISTS:
        assert lab.get(path)["items"]  # first, so that a shared cache would now hold it
        assert other.get(path)["items"] == public.get(path)["items"] == []
    assert public.get("/published-results")["summary"]["n"] == 0
    assert public.get("/accuracy", series_id=whole["id"], window_from=50)["skipped"] == []
    lab.patch(f"/series/{whole['id']}", {"status": "published"})
    assert all(public.get(path)["items"] for path in LISTS)
    lab.patch(f"/series/{whole['id']}", {"status": "draft"})
    assert not any(public.get(path)["items"] for path in LISTS)


def test_a_drafts_parts_cannot_be_named_by_others(lab, other):
    whole = lab.post("/series", series(status="draft"))
    beam = whole["specimens"][0]
    other.post("/specimens", specimen("B2", series_id=whole["id"]), 404)
    other.post("/records", record("b", specimen_id=beam["id"]), 404)
    body = {"specimen": {"id": beam["id"]}, "loading": {"kind": "point"}, "load_kn": [10]}
    lab.post("/predictions", body, 200)
    other.post("/predictions", body, 404)
    borrowed = specimen(concrete={"id": beam["concrete"]["id"]})
    assert "no material" in other.post("/series", series(specimens=[borrowed]), 422)["detail"]
    other.post("/predictions", body | {"specimen": borrowed}, 422)


def test_a_lab_cannot_alter_anothers_results_through_a_shared_material(lab, other):
    concrete = lab.post("/materials", specimen()["concrete"])
    theirs = other.post("/series", series(specimens=[specimen(concrete={"id": concrete["id"]})]))
    assert "copied" in theirs["warnings"][0]
    before = other.ranking()
    lab.patch(f"/materials/{concrete['id']}", {"modulus_mpa": 40000})
    lab.delete(f"/materials/{concrete['id']}")
    assert other.ranking() == before


def test_keys_are_stored_hashed_and_a_wrong_one_is_refused_even_for_reading(app, lab, database):
    with database.read() as session:
        [row] = session.scalars(select(Key))
        assert lab.key[12:] not in repr([getattr(row, column.name) for column in Key.__table__.columns])
    response = Client(app, lab.key[:-1] + "x").send("GET", "/series", expect=401)
    assert response.headers["WWW-Authenticate"] == "Bearer"
