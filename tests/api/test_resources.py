"""Creating, reading, changing and deleting."""

import pytest
from sqlalchemy import func, select

from deflectdb.api.routing import ROUTES
from deflectdb.store.tables import Blob
from tests.support.beams import STEEL, TEE, layer, record, series, specimen
from tests.support.client import fields_of


@pytest.fixture
def stored(lab):
    whole = lab.post("/series", series())
    return whole, whole["specimens"][0], whole["specimens"][0]["records"][0]


def test_a_nested_series_reads_back_as_it_was_sent(lab, public):
    sent = series(citation="Çelik & 李 <2026>", specimens=[specimen(section=TEE, inferred={"span_mm": "scaled"})])
    response = lab.send("POST", "/series", sent, 201)
    read = public.get(response.headers["Location"])
    assert read | {"warnings": []} == response.json
    beam = public.get(f"/specimens/{read['specimens'][0]['id']}")
    assert (read["citation"], beam["section"], beam["inferred"]) == (sent["citation"], TEE, {"span_mm": "scaled"})
    test = public.get(f"/records/{beam['records'][0]['id']}")
    assert (test["load_kn"], test["deflection_mm"]) == (record()["load_kn"], record()["deflection_mm"])


def test_a_series_can_be_built_piece_by_piece(lab):
    whole = lab.post("/series", {"name": "Empty"})
    assert whole["status"] == "draft"
    bars = [{"count": 3, "diameter_mm": 16, "depth_mm": 350, "material": STEEL}]
    beam = lab.post("/specimens", specimen(series_id=whole["id"], records=[], bars=bars))
    assert beam["bars"][0]["area_mm2"] == pytest.approx(603.186)
    lab.post("/records", record(specimen_id=beam["id"]))
    assert lab.ranking()["branson"]["n_points"] == 10


@pytest.mark.parametrize(
    ("last", "status"),
    [
        (specimen("B2", span_mm=3), 422),
        (specimen("B2", concrete={"id": 999}), 422),
        (specimen("B1"), 409),
        (specimen("B2", records=[record(), record()]), 409),
    ],
)
def test_a_nested_series_is_stored_whole_or_not_at_all(lab, database, last, status):
    problem = lab.post("/series", series(specimens=[specimen(), last]), status)
    assert problem["errors"][0]["field"].startswith("specimens.1.")
    for path in ("/series", "/specimens", "/records", "/materials"):
        assert lab.get(path)["items"] == []
    with database.read() as session:
        assert session.scalar(select(func.count()).select_from(Blob)) == 0


def test_a_retried_upload_makes_no_duplicate(lab, other, stored):
    whole, beam, _ = stored
    lab.post("/series", series(), 409)
    lab.post("/specimens", specimen(series_id=whole["id"]), 409)
    lab.post("/records", record(specimen_id=beam["id"]), 409)
    lab.post("/materials", STEEL | {"name": "B500"})
    lab.post("/materials", STEEL | {"name": "B500"}, 409)
    second = lab.post("/specimens", specimen("B2", series_id=whole["id"]))
    lab.patch(f"/specimens/{second['id']}", {"name": "B1"}, 409)
    other.post("/series", series())  # another lab is another parent


def test_a_patch_merges_and_the_statistics_follow(lab, stored):
    _, beam, test = stored
    before = lab.ranking()["gross"]["mean"]
    assert lab.patch(f"/specimens/{beam['id']}", {"section": {"width_mm": 400}})["section"]["height_mm"] == 400
    assert lab.ranking(window_from=0, window_to=10)["gross"]["n_points"] == 10
    lab.patch(f"/specimens/{beam['id']}", {"section": {"width_mm": 200}})
    assert lab.ranking()["gross"]["mean"] == before
    lab.patch(f"/records/{test['id']}", {"deflection_mm": [2 * value for value in record()["deflection_mm"]]})
    assert lab.ranking()["gross"]["mean"] == pytest.approx(before / 2)
    assert lab.patch(f"/records/{test['id']}", {"notes": "x"})["n_readings"] == 5
    assert lab.patch(f"/records/{test['id']}", {"notes": None})["notes"] is None


def test_what_was_read_can_be_sent_back_unchanged(lab, stored):
    whole, beam, test = stored
    for path in (
        f"/series/{whole['id']}",
        f"/specimens/{beam['id']}",
        f"/records/{test['id']}",
        f"/materials/{beam['concrete']['id']}",
        f"/materials/{beam['bars'][0]['material']['id']}",
    ):
        read = lab.get(path)
        lab.patch(path, read)
        assert lab.get(path) == read


def test_a_patch_is_validated_with_what_it_leaves_in_place(lab, stored):
    whole, beam, test = stored
    assert fields_of(lab.patch(f"/specimens/{beam['id']}", {"section": {"height_mm": 300}}, 422)) == {"bars.0.depth_mm"}
    assert fields_of(lab.patch(f"/specimens/{beam['id']}", {"series_id": 99}, 422)) == {"series_id"}
    assert fields_of(lab.patch(f"/series/{whole['id']}", {"name": None}, 422)) == {"name"}
    assert "load_kn" in fields_of(lab.patch(f"/records/{test['id']}", {"load_kn": [1, 2]}, 422))
    lab.patch(f"/records/{test['id']}", {"loading": {"kind": "two_point", "shear_span_mm": 1600}}, 422)
    lab.patch(f"/records/{test['id']}", {"loading": {"kind": "two_point", "shear_span_mm": 1400}})
    assert fields_of(lab.patch(f"/specimens/{beam['id']}", {"span_mm": 2000}, 422)) == {"span_mm"}


def test_a_shared_material_changes_its_users_and_cannot_be_deleted(lab):
    steel = lab.post("/materials", STEEL)
    bars = [layer() | {"material": {"id": steel["id"]}}]
    whole = lab.post("/series", series(specimens=[specimen(bars=bars), specimen("B2", bars=bars)]))
    before = lab.ranking()["cracked"]["mean"]
    assert "2 specimens" in lab.patch(f"/materials/{steel['id']}", {"modulus_mpa": 100000})["warnings"][0]
    assert lab.ranking()["cracked"]["mean"] > 1.5 * before
    lab.delete(f"/materials/{steel['id']}", 409)
    lab.delete(f"/series/{whole['id']}")
    assert [material["id"] for material in lab.get("/materials")["items"]] == [steel["id"]]
    lab.delete(f"/materials/{steel['id']}")


def test_a_material_changed_inside_one_specimen_leaves_the_others(lab):
    first, second = lab.post("/series", series(specimens=[specimen(), specimen("B2")]))["specimens"]
    changed = lab.patch(f"/specimens/{first['id']}", {"concrete": {"strength_mpa": 60}})
    assert (changed["concrete"]["modulus_mpa"], changed["derived"]["concrete_class"]) == (25000, "high")
    assert lab.get(f"/specimens/{second['id']}")["concrete"] == second["concrete"]
    with_id = {"concrete": {"id": changed["concrete"]["id"], "strength_mpa": 60}}
    assert (
        lab.patch(f"/specimens/{first['id']}", with_id | {"inferred": {"absent": None}})["concrete"]
        == changed["concrete"]
    )
    back = lab.patch(f"/specimens/{first['id']}", {"concrete": {"id": second["concrete"]["id"]}})
    assert back["concrete"] == second["concrete"]
    lab.get(f"/materials/{changed['concrete']['id']}", 404)


def test_a_material_of_the_wrong_kind_is_refused(lab):
    steel = lab.post("/materials", STEEL)
    problem = lab.post("/series", series(specimens=[specimen(concrete={"id": steel["id"]})]), 422)
    assert fields_of(problem) == {"specimens.0.concrete.id"}
    assert lab.post("/materials", {"strength_mpa": 30, "strength_kind": "cube"})["kind"] == "concrete"
    lab.patch(f"/materials/{steel['id']}", {"kind": "concrete"}, 422)


def test_deleting_a_draft_leaves_nothing_and_its_ids_are_not_reused(lab, database):
    whole = lab.post("/series", series(status="draft"))
    lab.delete(f"/series/{whole['id']}")
    lab.get(f"/records/{whole['specimens'][0]['records'][0]['id']}", 404)
    assert lab.ranking() == {}
    with database.read() as session:
        assert session.scalar(select(func.count()).select_from(Blob)) == 0
    assert lab.post("/series", series())["id"] > whole["id"]


def test_deleting_one_of_two_equal_records_keeps_the_others_readings(lab):
    whole = lab.post("/series", series(status="draft", specimens=[specimen(records=[record("a"), record("b")])]))
    first, second = whole["specimens"][0]["records"]
    lab.delete(f"/records/{first['id']}")
    assert lab.get(f"/records/{second['id']}", max_points=3)["load_kn"] == [0, 120]


def test_an_id_too_large_for_the_database_is_absent_on_every_route(lab):
    for route in (route for route in ROUTES if "{id}" in route.path):
        for id in (2**31, 10**30):
            lab.send(route.method, route.path.replace("{id}", str(id)), route.example, 404)
