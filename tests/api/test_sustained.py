"""Tests under a sustained load, and the ranking of the long-term methods on them."""

import numpy as np
import pytest
from pytest import approx

from tests.support.beams import POINT, layer, series, specimen
from tests.support.client import fields_of
from tests.support.shared import SHARED, needs_shared

HELD = {"load_kn": 10, "age_at_loading_days": 28}
IMMEDIATE = 10e3 * 3000**3 / (48 * 25000 * 200 * 400**3 / 12)  # the default beam does not crack under it


def held(days=(0, 90, 180, 360, 1800), factors=(1, 2, 2.2, 2.4, 3), **changes):
    """Synthetic: by default it follows ACI's table of ξ exactly."""
    readings = {"days": list(days), "deflection_mm": [IMMEDIATE * factor for factor in factors]}
    return {"name": "held", "history": "sustained", "loading": POINT, "sustained": HELD, **readings} | changes


def store(lab, record, **changes):
    return lab.post("/series", series(specimens=[specimen(records=[record], **changes)]))


def ranking(client, **query):
    return {
        row["model"]: row for row in client.get("/accuracy/long-term", **{"self_weight": "ignore"} | query)["items"]
    }


def test_a_beam_that_follows_aci_scores_one_at_ages_even_in_log_time(lab):
    days = np.linspace(0, 1800, 50_000)
    factors = 1 + np.interp(days, [0, 90, 180, 360, 1800], [0, 1, 1.2, 1.4, 2])
    store(lab, held(days.tolist(), factors.tolist()))
    rows = ranking(lab)
    assert (rows["aci"]["mean"], rows["aci"]["rmsle"], rows["aci"]["n_points"]) == approx((1, 0, 10), abs=1e-5)
    assert "aci-440" not in rows and rows["aci"]["name"] == "ACI 318"
    assert lab.get("/records/1/predictions")["window"]["days"] == approx(np.geomspace(1, 1800, 10))
    assert ranking(lab, levels=1)["kds-14-20"]["n_points"] == 1
    assert {rows[id]["n_points"] for id in ("is-456", "as-3600", "gb-50010", "sp-63")} == {1}  # final values only


def test_its_points_series_and_citations_are_served_as_the_short_term_ones_are(lab):
    lab.post("/series", series("Short", citation="Of first loadings"))
    lab.post(
        "/series", series("Held", citation="Of held loads", specimens=[specimen(records=[held([0, 1800], [1, 4])])])
    )
    lab.post("/snapshots", {"name": "frozen"})
    lab.delete("/series/2")
    asked = {"snapshot": "frozen", "self_weight": "ignore", "model": "aci"}
    [point] = lab.get("/accuracy/long-term/points", **asked)["items"]
    found = [point[name] for name in ("days", "load_kn", "deflection_mm", "predicted_deflection_mm", "ratio")]
    assert found == approx([1800, 10, 4 * IMMEDIATE, 3 * IMMEDIATE, 0.75])
    assert lab.get("/accuracy/long-term", **asked)["items"][0]["mean"] == approx(0.75)
    assert [one["series"] for one in lab.get("/accuracy/long-term/series", **asked)["items"]] == ["Held"]
    cited = lab.send("GET", "/accuracy/long-term/bibtex", query_string=asked).text
    assert "Of held loads" in cited and "Of first loadings" not in cited
    assert ",days," in lab.send("GET", "/accuracy/long-term/points.csv", query_string=asked).text


def test_it_stays_out_of_the_short_term_ranking_and_first_loadings_out_of_this_one(lab):
    store(lab, held())
    assert lab.ranking() == {} and lab.get("/records/1/predictions")["warnings"] == []
    lab.post("/series", series("Short"))
    assert {row["n_specimens"] for row in (*lab.ranking().values(), *ranking(lab).values())} == {1}
    assert ranking(lab, shape="T") == {} and ranking(lab, series_id=2) == {}
    assert fields_of(lab.get("/accuracy/long-term", 422, model="branson", window_to=1)) == {"model.0", "window_to"}
    assert fields_of(lab.get("/records/1/predictions", 422, model="branson")) == {"model"}
    assert fields_of(lab.get("/records/2/predictions", 422, model="aci")) == {"model"}


@pytest.mark.parametrize("inputs", ["measured", "code"])
def test_each_method_ends_where_the_calculation_does(lab, inputs):
    air = {"age_at_loading_days": 14, "humidity_percent": 80, "cement_class": "R", "curing_days": 3}
    measured = {"creep_coefficient": 1.5, "shrinkage_strain": 0.0006}
    store(lab, held(sustained={"load_kn": 60, **air, **measured}), bars=[layer(), layer(200, 50)])
    items = lab.get("/records/1/predictions", self_weight="ignore", inputs=inputs)["items"]
    assert len(items) == 12
    for item in items:
        body = {"specimen_id": 1, "loading": POINT, "load_kn": 60, "method": item["model"], "months": 60, **air}
        if inputs == "measured" and item["model"] != "as-3600":
            body |= measured | ({"age_at_loading_days": None} if item["model"] == "is-456" else {})
        result = lab.post("/calculations/long-term", body | {"inputs": inputs, "model": "aci-318-19"}, 200)
        if item["model"] in ("ec2", "ec2-2023", "mc-2010"):  # a floor keeps its warping, which the gauge never saw
            assert 0.9 * result["total_mm"] < item["deflection_mm"][-1] < result["total_mm"]
        else:
            assert item["deflection_mm"][-1] == approx(result["total_mm"]), item["model"]


@pytest.mark.parametrize(
    ("record", "words"),
    [
        (held([0, 0.5], [1, 1.1]), "a day or more"),
        (held([], []), "a day or more"),
        (held([0, 9], [900, 1000]), "Implausible"),
    ],
)
def test_a_record_that_cannot_be_scored_says_why(lab, record, words):
    store(lab, record)
    assert words in lab.get("/accuracy/long-term")["skipped"][0]["reason"]
    assert words in lab.get("/records/1/predictions")["window"]["skipped"]


def test_frp_beams_get_the_frp_methods(lab):
    store(lab, held(), bars=[layer(kind="frp", modulus_mpa=50000)])
    rows = ranking(lab, levels=1)
    assert rows["aci"]["mean"] == rows["aci-440-11"]["mean"] == approx(2.2 / 3)
    listed = {one["id"]: one["confirmed"] for one in lab.get("/models")["long_term_methods"]}
    assert {id: row["confirmed"] for id, row in rows.items()} == listed and not listed["aci-440-11"]


@needs_shared
def test_gilbert_and_nejadi_s_beams(run, public):
    run("import", SHARED / "sustained", "--lab", "Literature")
    answer = public.get("/accuracy/long-term")
    # Days 1 and 1.9 lie between readings that are over a factor of 3 apart. Four methods give final values only.
    assert {(row["n_specimens"], row["n_points"]) for row in answer["items"]} == {(2, 16), (2, 2)}
    assert answer["verdict"]["best"] is None and public.ranking() == {}
    record = public.get("/records/2/predictions", model="ec2")
    assert (record["days"][-1], record["deflection_mm"][-1]) == approx((379, 7.4), rel=0.01)
    assert 4.3 < record["items"][0]["deflection_mm"][-1] < 9.9
