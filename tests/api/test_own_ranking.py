"""A calibrated model among the catalogue's, and the citations of a ranking."""

import re

import numpy as np
import pytest
from pytest import approx

from tests.support.beams import layer, record, series, specimen
from tests.support.client import fields_of
from tests.support.synthetic import post_beams

pytestmark = pytest.mark.sqlite_only

BRANSON = "r^m * Ig + (1 - r^m) * Icr"
WEIGHTLESS = {"self_weight": "ignore"}  # then the formula Icr is the model `cracked`


@pytest.mark.parametrize("weight", ["specimen", "series"])
def test_bransons_formula_typed_has_bransons_row_and_points(lab, weight):
    post_beams(lab, 2, 4, noise=0.1)
    post_beams(lab, 1, 2, seed=1, noise=0.1)
    asked = {"formula": BRANSON.replace("^m", "^3"), "weight": weight, "points": True}
    answer = lab.post("/calibrations", asked | {"ranking": {"model": ["ghali", "gross"], "name": "Branson"}}, 200)
    wanted = lab.get("/accuracy", model=["ghali", "gross", "branson"], weight=weight)
    assert answer["ranking"]["verdict"]["text"] == wanted["verdict"]["text"]
    for name in ("name", "rank", "chance_best", "rmsle"):
        assert [row[name] for row in answer["ranking"]["items"]] == approx([row[name] for row in wanted["items"]])
    assert answer["best_catalogue"]["model"] == "ghali"
    points = lab.get("/accuracy/points", model="branson", weight=weight)["items"]
    assert answer["points"] == [approx(point | {"model": "calibrated"}) for point in points]


def test_a_fit_competes_and_is_plotted_with_ratios_from_fits_that_never_saw_the_beam(lab):
    post_beams(lab, 2, 3, m=2)
    [odd] = post_beams(lab, 1, 3, seed=1, m=4)
    asked = {"formula": BRANSON, "fit": {"m": 3}, "points": True}
    answer = lab.post("/calibrations", asked | {"ranking": {}}, 200)
    [row] = [row for row in answer["ranking"]["items"] if row["model"] == "calibrated"]
    plotted = np.sqrt(np.mean(np.log([point["ratio"] for point in answer["points"]]) ** 2))
    assert row["rmsle"] == approx(answer["cross_validated"]["rmsle"]) == plotted
    assert row["rmsle"] > 1.1 * answer["in_sample"]["rmsle"]

    grouped = lab.post("/calibrations", asked | {"ranking": {"group_by": "series"}}, 200)["ranking"]["items"]
    [row] = [row for row in grouped if (row["model"], row["group_id"]) == ("calibrated", odd["id"])]
    as_the_others = lab.post("/calibrations", {"formula": BRANSON.replace("^m", "^2"), "series_id": odd["id"]}, 200)
    assert row["rmsle"] == approx(as_the_others["in_sample"]["rmsle"], rel=0.01)
    assert fields_of(lab.post("/calibrations", asked | {"ranking": {"edges": [1]}}, 422)) == {"ranking.edges"}


@pytest.mark.parametrize("formula", ["Icr * fy / 500", "where(fy > 400, Icr, Ig)"])
def test_a_beam_without_a_strength_for_its_bars_is_skipped_by_a_formula_that_uses_it(lab, formula):
    unknown = specimen("Unknown", bars=[layer(strength_mpa=None)])
    lab.post("/series", series(specimens=[specimen(), unknown]))
    answer = lab.post("/calibrations", {"formula": formula} | WEIGHTLESS, 200)
    [skipped] = answer["skipped"]
    assert skipped["specimen"] == "Unknown" and "uses fy, which is not known" in skipped["reason"]
    assert answer["in_sample"]["rmsle"] == approx(lab.ranking(specimen_id=1, **WEIGHTLESS)["cracked"]["rmsle"])
    as_parameter = lab.post("/calibrations", {"formula": "Icr * fy", "fit": {"fy": 1}}, 200)
    assert as_parameter["in_sample"]["n_specimens"] == 2


def test_the_shear_span_is_the_records(lab):
    test = record(loading={"kind": "two_point", "shear_span_mm": 1200})
    lab.post("/series", series(specimens=[specimen(records=[test])]))
    answer = lab.post("/calibrations", {"formula": "Icr * av / 1200 * Es / 200000"} | WEIGHTLESS, 200)
    assert answer["in_sample"]["mean"] == approx(lab.ranking(**WEIGHTLESS)["cracked"]["mean"])


def test_only_the_series_that_are_scored_and_seen_are_cited(lab, public):
    first, second = (one["id"] for one in post_beams(lab, 2, 2))
    lab.post("/series", series("Without readings", specimens=[specimen(records=[])]))
    lab.post("/snapshots", {"name": "then"})
    lab.patch(f"/series/{second}", {"status": "draft", "name": "Renamed"})

    def cited(client, **query):
        return re.findall(r"title = \{\{(.*)\}\}", client.send("GET", "/accuracy/bibtex", query_string=query).text)

    assert cited(public) == ["Synthetic 0-0"]
    assert cited(lab) == ["Synthetic 0-0", "Renamed"]
    assert cited(public, snapshot="then", exclude_series_id=first) == ["Synthetic 0-1", "deflectdb snapshot then"]
    listed = lab.every("/accuracy/series", limit=1)
    assert [(one["series_id"], one["n_specimens"]) for one in listed] == [(first, 2), (second, 2)]
    assert public.get("/accuracy/series", support="fixed")["items"] == []
