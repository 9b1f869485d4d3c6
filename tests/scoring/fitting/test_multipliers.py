"""Fitting a long-term multiplier. The beams are synthetic, and follow Branson's formula at loading."""

import numpy as np
import pytest
from pytest import approx

import deflectdb
from tests.support.beams import series
from tests.support.client import fields_of
from tests.support.synthetic import held_beam, held_series

SUSTAINED = {"history": "sustained", "model": "branson"}


@pytest.fixture(scope="module")
def tests():
    """Their multiplier is 0.9 (t/t0)^0.2 (1.5 − RH/100)."""
    rng = np.random.default_rng(0)

    def beam(name):
        days, age, humidity = rng.uniform([100, 7, 40], [2000, 90, 80])
        multiplier = 0.9 * (days / age) ** 0.2 * (1.5 - humidity / 100)
        return held_beam(rng, name, multiplier, days=days, age_at_loading_days=age, humidity_percent=humidity)

    return deflectdb.load(*(series(f"S{i}", specimens=[beam(f"B{j}") for j in range(3)]) for i in range(3)))


def by_age(beam, held, a=0.9, m=0.2):
    return a * (held.t / held.t0) ** m * (1.5 - held.RH / 100)


@pytest.mark.parametrize("formula", ["a * ((age - t0) / t0)^m * (1.5 - RH / 100)", by_age])
def test_a_fit_finds_the_multiplier_that_was_put_in(tests, formula):
    result = deflectdb.calibrate(tests, formula, fit={"a": 2, "m": 0.5}, **SUSTAINED)
    assert result.parameters == approx({"a": 0.9, "m": 0.2}, rel=2e-3)
    assert (result.cross_validated.leave_out, result.cross_validated.rmsle) == ("series", approx(0, abs=1e-3))
    assert result.best_catalogue.gap < 0


def test_a_series_is_scored_by_a_fit_that_never_saw_it():
    rng = np.random.default_rng(0)
    tests = deflectdb.load(*(series(f"S{k}", specimens=[held_beam(rng, "B", k - 1)]) for k in (2, 4, 8)))
    result = deflectdb.calibrate(tests, "a", fit={"a": 1}, **SUSTAINED)
    assert [1 + fold.parameters.a for fold in result.cross_validated.folds] == approx([32**0.5, 4, 8**0.5], rel=1e-3)
    assert result.cross_validated.rmsle == approx(np.log(2) * 1.5**0.5, rel=1e-3)


def test_a_test_s_own_creep_and_shrinkage_are_the_variables():
    beam = held_beam(np.random.default_rng(0), "B", 1.9, creep_coefficient=3, shrinkage_strain=0.0004)
    result = deflectdb.calibrate(deflectdb.load(series(specimens=[beam])), "phi / 2 + 1000 * eps_cs", **SUSTAINED)
    assert result.in_sample.mean == approx(1, rel=1e-3)
    assert "deflectdb fetch all" in result.warnings[0]


def test_functions_are_ranked_among_the_methods(tests):
    def aci_again(beam, held):
        return held.xi / (1 + 50 * beam.rho_c)

    ranking = deflectdb.accuracy(
        tests, ["aci", aci_again, deflectdb.multiplier(by_age, "branson")], history="sustained"
    )
    assert ranking["aci_again"].rmsle == approx(ranking["aci"].rmsle)
    assert ranking["by_age"].rmsle == approx(0, abs=1e-3)
    with pytest.raises(deflectdb.Problem, match="multipliers alone"):
        deflectdb.accuracy(tests, [deflectdb.multiplier(by_age)])


@pytest.mark.sqlite_only
def test_the_route(lab):
    body = SUSTAINED | {"formula": "a * xi", "fit": {"a": 0.5}}
    assert "deflectdb fetch all" in lab.post("/calibrations", body, 422)["detail"]
    for one in held_series(3, 2):
        lab.post("/series", one)
    result = lab.post("/calibrations", body | {"ranking": {"model": ["aci", "ec2"]}, "points": True}, 200)
    assert result["parameters"]["a"] == approx(1, rel=1e-3)
    assert result["ranking"]["items"][0]["model"] == "calibrated"
    assert [point["days"] for point in result["points"]] == [1900] * 6
    for changes, field in (
        ({"formula": None}, "formula"),
        ({"ranking": {"model": ["branson"]}}, "ranking.model"),
        ({"question": "steel"}, "question"),
        ({"history": "first_loading", "model": None}, "formula"),  # xi is no variable there
    ):
        assert fields_of(lab.post("/calibrations", body | changes, 422)) == {field}
