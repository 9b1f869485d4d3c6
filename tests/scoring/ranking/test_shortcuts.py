"""The ways that save time on many tests give what the plain ways give. The beams are synthetic."""

import numpy as np
import pytest
from pytest import approx

import deflectdb
from deflectdb.mechanics.formula import Formula
from deflectdb.scoring.fitting import calibration_report, large_calibration
from deflectdb.scoring.options import Options
from deflectdb.scoring.ranking import influence
from deflectdb.scoring.ranking.statistics import Layout, percentiles
from tests.support.beams import series
from tests.support.synthetic import branson_beam


@pytest.fixture(scope="module")
def tests():
    rng = np.random.default_rng(0)
    beams = ([branson_beam(rng, f"B{j}", m=2 + i / 8, noise=0.1) for j in range(5 + 3 * i)] for i in range(12))
    return deflectdb.load(*(series(f"S{i}", specimens=each) for i, each in enumerate(beams)))


@pytest.mark.parametrize("spread", [0, 1e-9, 0.3, 30])
@pytest.mark.parametrize("count", [1, 3, 2000])
def test_percentiles_by_bins_are_hazen_s(spread, count):
    q, ids = np.random.default_rng(count).lognormal(0, spread, (1, count)), np.arange(count)
    layout = Layout(q > 0, ids, ids)
    assert percentiles(layout, layout.pick(q), (0.05, 0.5, 0.95))[:, 0] == approx(
        np.percentile(q, [5, 50, 95], method="hazen")
    )


@pytest.mark.parametrize("weight", ["specimen", "series"])
def test_a_calibration_led_by_a_sample_agrees_with_least_squares_on_all(tests, monkeypatch, weight):
    start = {"m": 3.0, "a": 1.1}
    formula = Formula("r^m * Ig + (1 - r^m) * a * Icr", start)
    asked = tests.selection, Options(weight=weight), formula.model(start), start, formula.size
    plain = calibration_report.calibrate(*asked)
    monkeypatch.setattr(calibration_report, "LARGE", 100)
    monkeypatch.setattr(large_calibration, "SAMPLE", 60)
    quick = calibration_report.calibrate(*asked)

    def figures(result):
        folds = [value for fold in result["cross_validated"]["folds"] for value in fold["parameters"].values()]
        scores = [result[part]["rmsle"] for part in ("in_sample", "cross_validated", "best_catalogue")]
        return [*result["parameters"].values(), *folds, *scores, result["uncertainty"]["m"]["standard_error"]]

    assert figures(quick) != figures(plain) and figures(quick) == approx(figures(plain), rel=1e-3)
    assert quick["best_catalogue"]["model"] == plain["best_catalogue"]["model"]


@pytest.mark.parametrize("models", [None, ["branson", "gross", "olanitori"], ["ec2", "ec2-2023", "mc-2010"]])
def test_the_bound_on_influence_hides_no_beam(tests, monkeypatch, models):
    found = deflectdb.accuracy(tests, models).influential
    monkeypatch.setattr(influence, "_none_is_influential", lambda *_: False)
    assert found == deflectdb.accuracy(tests, models).influential
