"""The three questions, on synthetic beams that follow Branson's formula."""

import numpy as np
import pytest
from pytest import approx
from scipy.stats import f_oneway

import deflectdb
from deflectdb.mechanics.models import MODELS
from tests.support.beams import POINT, layer, record, series, specimen
from tests.support.synthetic import branson_beam

pytestmark = pytest.mark.sqlite_only

GLASS = {"kind": "frp", "modulus_mpa": 50000, "strength_mpa": 900}
HELD = {"name": "held", "history": "sustained", "loading": POINT, "days": [0, 900], "deflection_mm": [1.7, 3.5]}
HELD["sustained"] = {"load_kn": 40, "age_at_loading_days": 28}
SIZES = (3, 5, 6, 8)


@pytest.fixture(scope="module")
def tests():
    rng = np.random.default_rng(3)
    steel = [
        series(f"S{i}", specimens=[branson_beam(rng, f"B{j}", m=m, noise=0.05) for j in range(size)])
        for i, (size, m) in enumerate(zip(SIZES, (2, 3, 3, 5), strict=True))
    ]
    steel[0]["citation"] = MODELS["shaaban-nsc"].fitted_to.title
    others = [
        specimen("fixed", support="fixed", records=[record(load_kn=[0, 40, 80, 160], deflection_mm=[0, 0.2, 0.8, 2])]),
        specimen("glass", bars=[layer(2400, **GLASS)], records=[record(), HELD]),
        specimen("both", bars=[layer(300), layer(1200, **GLASS)]),
        *(specimen(f"held {i}", records=[HELD]) for i in range(2)),
    ]
    return deflectdb.load(*steel, series("Others", specimens=others))


@pytest.fixture(scope="module")
def summary(tests):
    return deflectdb.summary(tests)


def test_each_question_has_its_own_beams_and_the_models_written_for_them(summary):
    assert [(one.question, one.n_specimens) for one in summary] == [("steel", 22), ("frp", 1), ("long-term", 2)]
    assert summary.n_mixed == 1
    assert "aci-440" not in summary["steel"] and "branson" in summary["steel"]
    assert "branson" not in summary["frp"] and "aci-440" in summary["frp"] and "bischoff" in summary["frp"]
    assert [one.specimen for one in summary["long-term"].left_out] == ["glass"]


def test_ranked_models_meet_the_same_beams_and_those_left_out_are_reported(summary):
    steel = summary["steel"]
    ranked = [row for row in steel if row.rank]
    assert {row.n_specimens for row in ranked} == {22} and steel["jsce"].rank
    assert (np.diff([row.rmsle for row in ranked]) > -1e-9).all()
    assert (steel.n_left_out, [one.specimen for one in steel.left_out]) == (1, ["fixed"])


def test_an_unconfirmed_or_fitted_formula_has_a_marked_row_below_and_no_rank(summary):
    steel = summary["steel"]
    for model, words in (("mc-2010", "confirmed"), ("shaaban-nsc", "fitted to 1")):
        assert steel[model].rank is None and words in steel[model].unranked_reason
        assert model not in (steel.verdict.best, *steel.verdict.tied)
    assert steel["olanitori"].rank  # fitted, but to none of these
    ranks = [row.rank for row in steel]
    assert ranks == sorted(ranks, key=lambda rank: rank or 999)


def test_a_fitted_model_is_also_scored_without_its_own_series(tests, summary):
    unseen = deflectdb.accuracy(tests, "shaaban-nsc", series_id=[2, 3, 4])["shaaban-nsc"]
    assert summary["steel"]["shaaban-nsc"].rmsle_unseen == approx(unseen.rmsle) and unseen.rmsle_unseen is None


def test_a_question_s_rows_can_be_traced_to_its_points(tests, summary):
    again = deflectdb.accuracy(tests, question="steel")
    assert [(row.model, row.rank) for row in again] == [(row.model, row.rank) for row in summary["steel"]]
    points = deflectdb.points(tests, "ec2", question="steel")
    assert np.average(points.ratio, weights=points.weight) == approx(summary["steel"]["ec2"].mean)


def test_a_code_s_factor_covers_95_percent_of_the_deflections(tests, summary):
    codes = {code.model: code for code in summary["steel"].codes}
    assert {"aci-318-19", "ec2", "is-456"} <= codes.keys() and "branson" not in codes
    for model, code in codes.items():
        points = deflectdb.points(tests, model, question="steel")
        covered = [np.mean(points.ratio * factor >= 1) for factor in (code.safe_factor, code.safe_factor - 0.05)]
        assert covered[0] >= 0.95 >= covered[1], model
        assert (f"{code.safe_factor:.2f}" in code.text) == (code.safe_factor > 1)
    assert {code.safe_factor for code in summary["frp"].codes} == {None} and summary["frp"].expected_error is None


def test_scope_own_keeps_each_model_to_its_kinds_of_bar(tests):
    def beams(model, **options):
        return set(deflectdb.points(tests, model, series_id=5, **options).specimen)

    assert beams("branson") == beams("bischoff", scope="own") == {"fixed", "glass", "both"}
    assert (beams("branson", scope="own"), beams("aci-440", scope="own")) == ({"fixed"}, {"glass"})
    assert beams("aci", scope="own", history="sustained") == {"held 0", "held 1"}


def test_the_variance_is_split_as_by_scipy_s_analysis(tests):
    points = deflectdb.points(tests, "branson", series_id=[1, 2, 3, 4])
    means = np.log(points.ratio).reshape(-1, 10).mean(axis=1)
    groups = np.split(means, np.cumsum(SIZES)[:-1])
    within = sum(np.var(one) * len(one) for one in groups) / (22 - 4)
    between = within * (f_oneway(*groups).statistic - 1) / ((22 - np.square(SIZES).sum() / 22) / 3)
    row = deflectdb.accuracy(tests, "branson", series_id=[1, 2, 3, 4])["branson"]
    assert (row.sd_within, row.sd_between) == approx(np.sqrt([within, between])) and between > 0
    for too_few in ({"series_id": 1}, {"specimen_id": [1, 4]}):
        row = deflectdb.accuracy(tests, "branson", **too_few)["branson"]
        assert row.sd_within is row.sd_between is None


def test_the_route_and_the_command_give_the_same_answers(seeded, run):
    expected = deflectdb.summary(deflectdb.load())
    found = seeded.get("/accuracy/summary")
    assert [one["verdict"]["text"] for one in found["items"]] == [one.verdict.text for one in expected]
    assert seeded.send("GET", "/accuracy/summary.csv").text.count("\nsteel,") == len(expected["steel"]) > 20
    assert seeded.get("/accuracy/summary", shape="L")["items"][0]["n_specimens"] == 1
    said = run("accuracy", "--summary").stdout
    assert expected["steel"].verdict.text in said and "deflectdb fetch all" in said
