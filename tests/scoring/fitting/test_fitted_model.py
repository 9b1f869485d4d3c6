import pytest
from pytest import approx

import deflectdb
from benchmarks import refit
from deflectdb.mechanics.models import MODELS
from deflectdb.scoring.fitting.calibration_report import calibrate
from deflectdb.scoring.options import Options
from tests.support.shared import SHARED, needs_shared

PATHS = SHARED / "collection", SHARED / "classics"
pytestmark = [needs_shared, pytest.mark.slow]


def test_the_script_gives_the_frozen_parameters_and_the_formula_beats_the_catalogue_out_of_sample():
    tests = refit.Tests(PATHS)
    assert (len(tests.series), len(refit.FORMULAS)) == (11, 185)
    assert tests.fit(refit.CHOSEN) == approx(list(refit.SHIPPED.parameters.values()), rel=0.005)
    ranking = deflectdb.accuracy(deflectdb.load(*PATHS))
    own, *others = (row.rmsle for row in ranking if row.rank)
    assert own == approx(tests.errors(refit.CHOSEN).mean() ** 0.5, rel=1e-4)
    assert own < tests.cross_validated(refit.CHOSEN) < refit.SHIPPED.cross_validated_rmsle < min(others)


def test_it_is_not_called_the_best_on_the_tests_that_it_was_fitted_to():
    ranking = deflectdb.accuracy(deflectdb.load(*PATHS))
    assert ranking["deflectdb-2026"].chance_best > 0.9 and len(ranking["deflectdb-2026"].fitted_to) == 11
    assert ranking.verdict.best is None and "fitted to 11 of these series" in ranking.verdict.text


def test_nor_is_it_the_rival_of_a_researcher_s_formula_there():
    selection = deflectdb.load(*PATHS).selection
    assert calibrate(selection, Options(), MODELS["ghali"], {}, 0)["best_catalogue"]["model"] == "aci-440-11"
