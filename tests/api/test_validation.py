import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from deflectdb.api.routing import ROUTES
from deflectdb.schemas import examples
from tests.support.beams import RECTANGLE, TEE, layer, record, series, specimen
from tests.support.client import fields_of

CONCRETE = specimen()["concrete"]
TWO_POINT = {"kind": "two_point", "shear_span_mm": 1600}

BAD = [
    ({"bars": [layer(depth=400)]}, "bars.0.depth_mm"),
    ({"bars": [layer(depth=50)]}, "bars"),
    ({"bars": []}, "bars"),
    ({"bars": [layer(area=60000)]}, "bars"),
    ({"bars": [layer(area=None)]}, "bars.0.area_mm2"),
    ({"bars": [layer() | {"count": 8, "diameter_mm": 10}]}, "bars.0.area_mm2"),
    ({"bars": [layer(modulus_mpa=200)]}, "bars.0.material.modulus_mpa"),
    ({"support": "cantilever"}, "bars"),
    ({"section": TEE | {"flange_width_mm": 150}}, "section.flange_width_mm"),
    ({"section": TEE | {"flange_thickness_mm": 400}}, "section.flange_thickness_mm"),
    ({"section": RECTANGLE | {"flange_width_mm": 300}}, "section.flange_width_mm"),
    ({"concrete": CONCRETE | {"modulus_mpa": 30}}, "concrete.modulus_mpa"),
    ({"concrete": CONCRETE | {"strength_mpa": 4000}}, "concrete.strength_mpa"),
    ({"concrete": CONCRETE | {"lightweight_factor": 0.85}}, "concrete.density_kg_m3"),
    ({"concrete": {"strength_mpa": 30}}, "concrete.strength_kind"),
    ({"span_mm": 3}, "span_mm"),
    ({"span_mm": 300}, "span_mm"),
    ({"span_mm": float("nan")}, "span_mm"),
    ({"span_mm": True}, "span_mm"),
    ({"name": " "}, "name"),
    ({"notes": "a\0b"}, "notes"),
    ({"notes": "\ud800"}, "notes"),
    ({"records": [record(loading=TWO_POINT)]}, "records.0.loading.shear_span_mm"),
    ({"records": [record(loading={"kind": "two_point"})]}, "records.0.loading.shear_span_mm"),
    ({"records": [record(load_kn=[0, 1, float("inf"), 3, 4])]}, "records.0.load_kn.2"),
    ({"records": [record(load_kn=[0, 1, "2", 3, 4])]}, "records.0.load_kn.2"),
    ({"records": [record(deflection_mm=None)]}, "records.0.deflection_mm"),
    ({"records": [record(deflection_mm=[0, -1, -2, -3, -4])]}, "records.0.deflection_mm"),
    ({"records": [record(cracking_load_kn=50, failure_load_kn=40)]}, "records.0.cracking_load_kn"),
]


def test_each_impossible_specimen_is_refused_by_its_field(lab):
    for changes, field in BAD:
        body = json.dumps(series(specimens=[specimen(**changes)]))
        response = lab.send("POST", "/series", data=body, expect=422)
        assert response.mimetype == "application/problem+json"
        assert fields_of(response.json) == {f"specimens.0.{field}"}, changes


def test_all_faults_are_named_at_once(lab):
    beam = specimen(span_mm=3, bars=[layer(depth=900)], records=[record(load_kn=[1])])
    beam["concrete"]["modulus_mpa"] = 30
    names = ("span_mm", "bars.0.depth_mm", "concrete.modulus_mpa", "records.0.load_kn", "records.0.deflection_mm")
    assert fields_of(lab.post("/series", series(specimens=[beam]), 422)) == {f"specimens.0.{name}" for name in names}


def test_an_unknown_name_gets_the_nearest_known_one(lab):
    assert "span_mm" in lab.post("/series", series(specimens=[specimen(span=3000)]), 422)["errors"][0]["message"]
    assert "group_by" in lab.get("/accuracy", 422, groupby="lab")["errors"][0]["message"]
    assert "Did you mean branson" in lab.get("/accuracy", 422, model="bransen")["errors"][0]["message"]
    assert fields_of(lab.get("/health", 422, x=1)) == {"x"}


def test_bad_queries_and_bodies(lab):
    for query in ("levels=0", "levels=1.5", "levels=1&levels=2", "window_to=nan", "lab=%00", "series_id=" + "9" * 30):
        assert fields_of(lab.get(f"/accuracy?{query}", 422))
    lab.get("/specimens?rho_percent_min=2&rho_percent_max=1", 422)
    lab.get("/series/" + "9" * 30, 404)
    for body, status in ((b"", 400), (b"{", 400), (b"\xff\xfe\xfd", 400), (b"[]", 422), (b"[" * 100_000, 422)):
        assert lab.send("POST", "/series", data=body, expect=status).mimetype == "application/problem+json"
    assert "32 levels" in lab.send("POST", "/series", data=b"[" * 40 + b"]" * 40, expect=422).json["detail"]
    assert "GET" in lab.send("PUT", "/series", expect=405).headers["Allow"]


def test_json_as_windows_saves_it(lab):
    for name, encoding in (("a", "utf-8-sig"), ("b", "utf-16")):
        assert lab.send("POST", "/series", data=f'{{"name": "{name}é"}}'.encode(encoding)).json["name"] == f"{name}é"


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from paths(inner, (*path, key))


def replaced(value, path, new):
    if not path:
        return new
    copy = value.copy()
    copy[path[0]] = replaced(value[path[0]], path[1:], new)
    return copy


BODIES = [("/series?dry_run=true", examples.SERIES)]
BODIES += [(route.path, route.example) for route in ROUTES if route.body and not route.needs_key]
ODD = st.one_of(
    st.sampled_from([None, True, "", "x", [], [None], [[]], {}, {"id": 1}, {"id": None}, 0, -1, 1e-300, 10**400]),
    st.floats(),
    st.floats(0, 5000),
)


@pytest.mark.parametrize(("path", "body"), BODIES, ids=[path for path, _ in BODIES])
@settings(max_examples=100)
@given(data=st.data())
@pytest.mark.postgresql_if_there
def test_no_value_in_any_place_breaks_the_service(seeded, lab, path, body, data):
    odd = replaced(body, data.draw(st.sampled_from(list(paths(body)))), data.draw(ODD))
    assert lab.send("POST", path, data=json.dumps(odd)).status_code in (200, 404, 422)
