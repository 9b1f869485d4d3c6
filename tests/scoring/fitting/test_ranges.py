"""Ranges count series as the units of evidence. The data are synthetic, but for the last test's."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import deflectdb
from deflectdb.mechanics.catalogue import Paper
from deflectdb.mechanics.long_term_methods import METHODS
from deflectdb.mechanics.models import MODELS
from deflectdb.scoring.fitting import evidence
from deflectdb.scoring.fitting.coverage import coverage
from deflectdb.scoring.fitting.intervals import error_distribution
from deflectdb.scoring.fitting.pooled_range import central_bounds
from deflectdb.scoring.options import Options
from tests.support.espion import espion_tests
from tests.support.shared import SHARED, needs_shared
from tests.support.synthetic import held_series

STEEL = evidence.Kind("steel", "simple", unknown=())
ACI_WITH_BRANSON = replace(METHODS["aci"], model=MODELS["branson"])


def test_with_one_beam_in_each_series_it_is_student_s_prediction_interval():
    values = np.array([0.1, -0.2, 0.3, 0.0, 0.25, -0.05, 0.4, 0.15])
    expected = stats.t.interval(0.9, 7, -values.mean(), values.std(ddof=1) * np.sqrt(1 + 1 / 8))
    assert np.log(error_distribution(values[None], np.arange(8)).central_factors()).ravel() == approx(expected)
    assert central_bounds(-values) == approx(expected)


def test_copies_of_a_series_beam_add_no_evidence():
    values, copies = np.linspace(-0.3, 0.4, 8), [50, 1, 1, 3, 1, 20, 1, 1]
    once = error_distribution(values[None], np.arange(8))
    copied = error_distribution(values.repeat(copies)[None], np.arange(8).repeat(copies))
    assert np.array(copied) == approx(np.array(once))


@pytest.mark.parametrize("sizes", [[3, 3, 3, 3, 3], [40, 2, 1, 6, 3, 12], [7] * 30])
@pytest.mark.parametrize(("between", "within"), [(0, 0.2), (0.2, 0.2), (0.3, 0.1)])
@pytest.mark.parametrize("share", [0.5, 0.9])
def test_a_range_holds_its_share_of_new_series(sizes, between, within, share):
    rng, series = np.random.default_rng(0), np.arange(len(sizes)).repeat(sizes)
    trials = rng.normal(0.3, between, (1000, len(sizes)))[:, series] + rng.normal(0, within, (1000, len(series)))
    low, high = stats.norm.cdf(
        np.log(error_distribution(trials, series).central_factors(share)), -0.3, np.hypot(between, within)
    )
    assert np.mean(high - low) == approx(share, abs=0.025)


@pytest.mark.parametrize("sizes", [[], [100], [50, 50], [3, 2, 2]])
def test_too_few_series_or_beams_give_no_range(sizes):
    series = np.arange(len(sizes)).repeat(np.array(sizes, int))
    assert np.isnan(error_distribution(np.linspace(0, 1, len(series))[None], series).central_factors()).all()


def test_a_model_is_judged_only_on_the_beams_that_it_scores():
    values, series = np.random.default_rng(0).normal(size=20), np.arange(20) // 4
    scored = (series != 2) & (np.arange(20) != 1)
    both = error_distribution(np.array([values, np.where(scored, values, np.nan)]), series)
    assert np.array(both)[:, 1:] == approx(np.array(error_distribution(values[None, scored], series[scored])))


def test_a_large_series_does_not_crowd_out_the_others():
    series = np.array([1, 2, 2, *[3] * 100])
    assert series[evidence.evenly_from_series(series, 6)].tolist() == [1, 2, 2, 3, 3, 3]


@pytest.fixture(scope="module")
def stored():
    return deflectdb.load(*held_series(30, 4, between=0.15, within=0.15, bias=1.25)).selection


@pytest.mark.parametrize("quantity", ["total", "growth"])
def test_sustained_errors_are_those_that_were_put_in(quantity):
    stored = deflectdb.load(*held_series(3, 3, bias=1.25)).selection
    errors = evidence.sustained_errors(stored, STEEL, ACI_WITH_BRANSON, Options(), quantity)
    assert np.exp(errors.log_ratios).ravel() == approx([1 / 1.25] * 9, rel=1e-3)


def test_sustained_tests_are_narrowed_only_while_enough_series_remain(stored):
    errors = evidence.sustained_errors(stored, STEEL, ACI_WITH_BRANSON, Options(), "total")
    light, every = {"overload": 2.3, "rho_percent": 0.4, "uncracked": 0}, np.ones(120, bool)
    narrowed = errors.comparable(light, every)
    assert set(narrowed.specimens) == set(stored.frame["specimen_id"][stored.frame["rho_percent"] <= 0.8])
    assert narrowed.criteria[-1] == "rho_percent is 0.2 to 0.8"
    assert len(errors.comparable(light, errors.series <= 7).specimens) == 28


def test_a_fitted_model_takes_no_range_from_the_series_that_it_was_fitted_to():
    first, *others = held_series(4, 2)
    stored = deflectdb.load(first | {"citation": "A synthetic paper"}, *others).selection
    fitted = replace(MODELS["branson"], fitted_to=Paper("Synthetic", "A synthetic paper"))
    assert set(evidence.first_loading_errors(stored, STEEL, [fitted], Options()).series) == {2, 3, 4}


def test_coverage_leaves_a_whole_series_out():
    """One series of ten is far from the rest. Left out, it misses its range, whatever its beams' likeness."""
    stored = deflectdb.load(*held_series(9, 3, within=0.01), *held_series(1, 9, within=0.01, bias=2, seed=1)).selection
    rows = {(row["quantity"], row["model"]): row for row in coverage(stored, Options())["items"]}
    for row in (rows["first_loading", "branson"], rows["total", "aci"], rows["growth", "aci"]):
        assert (row["n_specimens"], row["n_series"], row["coverage_90"]) == (36, 10, approx(27 / 36))


@needs_shared
def test_on_real_beams_the_90_percent_ranges_hold_85_to_95_percent():
    stored = deflectdb.load(SHARED / "collection", SHARED / "classics", espion_tests()).selection
    rows = {(row["quantity"], row["model"]): row for row in coverage(stored, Options())["items"]}
    short_term = [rows["first_loading", id] for id in ("ec2", "aci-318-19", "is-456", "branson", "bischoff")]
    long_term = [row for (quantity, _), row in rows.items() if quantity != "first_loading"]
    assert all(0.85 <= row["coverage_90"] <= 0.95 and row["n_specimens"] > 200 for row in short_term + long_term)
    assert rows["total", "ec2"]["median_width_90"] < 2.6
