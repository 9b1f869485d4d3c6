import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from deflectdb.mechanics.models import FIRST_MODELS, MODELS
from tests.support.beams import TEE, layer, record, series, specimen
from tests.support.client import Client

HIGH = {"strength_mpa": 62.5, "strength_kind": "cube"}


@pytest.fixture
def varied(lab, other):
    uniform = record(loading={"kind": "uniform"})
    frp = [layer(1800, kind="frp", modulus_mpa=50000, strength_mpa=900)]
    lab.post("/series", series(specimens=[specimen("plain"), specimen("tee", section=TEE, concrete=HIGH)]))
    fixed = specimen("fixed", support="fixed", span_mm=4000, records=[record(cracking_load_kn=20)])
    other.post("/series", series("Second", specimens=[specimen("frp", bars=frp, records=[uniform]), fixed]))


def test_filters_choose_the_same_specimens_in_lists_and_statistics(varied, public):
    for query, names in [
        ({"lab": "Lab A"}, {"plain", "tee"}),
        ({"lab": "nobody"}, set()),
        ({"series_id": [2, 77]}, {"frp", "fixed"}),
        ({"specimen_id": [1, 4]}, {"plain", "fixed"}),
        ({"exclude_series_id": [1, 77]}, {"frp", "fixed"}),
        ({"exclude_specimen_id": [1, 4]}, {"tee", "frp"}),
        ({"series_id": 2, "exclude_specimen_id": 4}, {"frp"}),
        ({"specimen_id": 1, "exclude_series_id": 1}, set()),
        ({"shape": "T"}, {"tee"}),
        ({"support": "fixed"}, {"fixed"}),
        ({"loading": "uniform"}, {"frp"}),
        ({"bar_kind": "frp"}, {"frp"}),
        ({"concrete_class": "high"}, {"tee"}),
        ({"strength_mpa_min": 50, "strength_mpa_max": 50}, {"tee"}),
        ({"rho_percent_min": 2}, {"frp"}),
        ({"span_depth_min": 8, "lab": "Lab B"}, {"fixed"}),
    ]:
        assert {item["name"] for item in public.get("/specimens", **query)["items"]} == names, query
        assert len(public.get("/records", **query)["items"]) == len(names), query
        rows = public.get("/accuracy", model="branson", group_by="specimen", **query)["items"]
        assert {row["group"] for row in rows} == names, query


def test_each_group_equals_its_filter(varied, public):
    for by in ("series", "specimen", "lab", "shape", "support", "loading", "bar_kind", "concrete_class"):
        rows = public.get("/accuracy", model="bischoff", group_by=by)["items"]
        assert len(rows) > 1
        assert sum(row["n_specimens"] for row in rows) == 4
        for row in rows:
            chosen = {f"{by}_id": row["group_id"]} if row["group_id"] else {by: row["group"]}
            assert public.ranking(model="bischoff", **chosen)["bischoff"]["sd"] == approx(row["sd"])


def test_the_ranking_is_best_first_and_marks_what_is_not_like_for_like(varied, public):
    result = public.get("/accuracy", model=FIRST_MODELS)
    rows = {row["model"]: row for row in result["items"]}
    assert len(rows) == 19
    ranked = [row["rmsle"] for row in rows.values() if row["rank"]]
    assert ranked == sorted(ranked) == [row["rmsle"] for row in result["items"][:13]]
    assert {model for model, row in rows.items() if row["reference"]} == {"gross", "cracked"}
    assert (rows["jsce"]["partial"], rows["jsce"]["n_specimens"], rows["branson"]["partial"]) == (True, 3, False)
    assert any("supports crack first" in warning for warning in result["warnings"])
    assert any(w.startswith("olanitori") and "Outside the range" in w for w in result["warnings"])
    assert result["options"]["levels"] == 10


def test_the_points_add_up_to_the_statistics_across_pages(varied, lab, public):
    lab.post("/records", record("second", specimen_id=1, load_kn=[0, 40], deflection_mm=[0, 2.5]))
    points = public.every("/accuracy/points", model=["branson", "jsce"], limit=7)
    assert points == public.get("/accuracy/points", model=["branson", "jsce"])["items"]
    for model, row in public.ranking(model=["branson", "jsce"]).items():
        ratio, weight = np.array([(p["ratio"], p["weight"]) for p in points if p["model"] == model]).T
        assert (len(ratio), weight.sum()) == approx((row["n_points"], row["n_specimens"]))
        assert np.average(ratio, weights=weight) == approx(row["mean"])
        assert np.sqrt(np.cov(ratio, aweights=weight)) == approx(row["sd"])
    assert [p["iexp_mm4"] / p["ie_mm4"] for p in points] == approx([p["ratio"] for p in points])


@settings(max_examples=8)
@given(times=st.integers(2, 60), repeat=st.sampled_from([np.repeat, np.tile]))
@pytest.mark.sqlite_only
def test_repeating_a_records_readings_changes_no_statistic(lab, times, repeat):
    arrays = {name: repeat(record()[name], times).tolist() for name in ("load_kn", "deflection_mm")}
    plain = lab.post("/series", series("plain"))
    repeated = lab.post("/series", series("repeated", specimens=[specimen(records=[record(**arrays)])]))
    assert lab.ranking(series_id=repeated["id"]) == lab.ranking(series_id=plain["id"])
    for one in (plain, repeated):
        lab.delete(f"/series/{one['id']}")


def test_a_long_record_scores_as_its_straight_line_does_at_any_levels(lab):
    load = np.linspace(1, 120, 5000)
    long = record(load_kn=load.tolist(), deflection_mm=(load / 18).tolist())
    short = record(load_kn=[1, 24, 120], deflection_mm=[1 / 18, 24 / 18, 120 / 18])
    lab.post("/series", series(specimens=[specimen("long", records=[long]), specimen("short", records=[short])]))
    for levels in (10, 7):
        first, second = lab.get("/accuracy", model="branson", group_by="specimen", levels=levels)["items"]
        assert first["mean"] == approx(second["mean"])
    assert len(lab.get("/records/1/predictions", levels=7, max_points=50)["window"]["load_kn"]) == 7


def test_an_implausible_record_is_stored_and_scored_only_on_request(lab):
    soft = record(deflection_mm=[20 * value for value in record()["deflection_mm"]])
    assert "times softer" in lab.post("/series", series(specimens=[specimen(records=[soft])]))["warnings"][0]
    assert "Implausible" in lab.get("/accuracy")["skipped"][0]["reason"]
    assert lab.ranking(implausible="include")["cracked"]["mean"] < 0.1


def test_another_worker_sees_each_write_at_once(lab, start_app, database_url):
    elsewhere = Client(start_app(database_url))
    assert elsewhere.ranking() == {}
    whole = lab.post("/series", series(specimens=[specimen(), specimen("B2")]))
    assert elsewhere.ranking()["branson"]["n_specimens"] == 2
    lab.patch(f"/specimens/{whole['specimens'][0]['id']}", {"span_mm": 2500, "name": "short"})
    lab.delete(f"/specimens/{whole['specimens'][1]['id']}")
    assert elsewhere.ranking(group_by="specimen") == Client(start_app(database_url)).ranking(group_by="specimen")
    assert elsewhere.ranking(group_by="specimen")["branson"]["group"] == "short"


def test_predictions_for_a_described_beam(public):
    body = {"specimen": specimen(), "loading": {"kind": "point"}, "load_kn": [0, 10, 40], "models": ["branson"]}
    result = public.post("/predictions", body, 200)
    ig, icr = 200 * 400**3 / 12, result["section"]["icr_mm4"]
    inertia = icr + (16 / 30) ** 3 * (ig - icr)
    [item] = result["items"]
    assert item["ie_mm4"] == approx([ig, ig, inertia])
    assert item["deflection_mm"] == approx(
        [0, 10e3 * 3000**3 / (48 * 25000 * ig), 40e3 * 3000**3 / (48 * 25000 * inertia)]
    )
    assert result["options"]["self_weight"] == "ignore"
    table = public.send("POST", "/predictions?format=csv", body, 200).text
    assert [row["ma_knm"] for row in csv.DictReader(io.StringIO(table))] == ["0.0", "7.5", "30.0"]


def test_a_model_without_a_positive_inertia_is_skipped_and_a_negative_exponent_is_flagged(public):
    beam = specimen(section={"shape": "rectangle", "width_mm": 600, "height_mm": 400}, bars=[layer(9000)])
    result = public.post("/predictions", {"specimen": beam, "loading": {"kind": "point"}, "load_kn": [400]}, 200)
    item = next(item for item in result["items"] if item["model"] == "shaaban-hsc")
    assert any("not positive" in warning for warning in item["warnings"])
    assert len(result["items"]) + len(result["skipped"]) == len(MODELS)


@pytest.mark.sqlite_only
@pytest.mark.parametrize("by", ["specimen", "ma_over_mcr", "support"])
def test_pages_of_groups_add_up_to_the_whole(varied, public, by):
    asked = {"group_by": by, "model": list(MODELS)[:10]}
    whole = public.get("/accuracy", **asked)["items"]
    paged = public.every("/accuracy", **asked, limit=7)
    assert [(row["group"], row["model"]) for row in paged] == [(row["group"], row["model"]) for row in whole]
    for figure in ("mean", "median", "gap"):
        assert [row[figure] for row in paged] == approx([row[figure] for row in whole], rel=1e-9)
    assert public.get("/accuracy", **asked, cursor=len(whole))["items"] == []
