"""The order and its resampling, on synthetic errors small enough to work by hand."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from deflectdb.mechanics.models import MODELS
from deflectdb.scoring.ranking.influence import influence
from deflectdb.scoring.ranking.ranks import Ranks
from deflectdb.scoring.ranking.statistics import Errors, Layout
from deflectdb.scoring.ranking.verdict import Entrant, verdict

REAL = [model for model in MODELS.values() if not model.reference]
SKIP = np.nan


def ranks_of(errors, series=None, weighting="specimen"):
    """`errors` is each model's mean ln² q on each specimen."""
    errors = np.array(errors, float)
    specimen = np.arange(errors.shape[1])
    series = specimen if series is None else np.array(series)

    def layout(scored):
        return Layout(scored[None], specimen, series, weighting=weighting)

    each = [Errors(layout(~np.isnan(row)), row[~np.isnan(row)]) for row in errors]
    return Ranks(REAL[: len(errors)], layout(~np.isnan(errors).all(axis=0)), each)


def ranks(table):
    return [(place.position, place.rank) for place in table.first.places]


def test_skipping_the_hardest_beam_gains_nothing():
    table = ranks_of([[0.2] * 9 + [SKIP], [0.1] * 9 + [5]])
    assert ranks(table) == [(1, 1), (0, 2)]
    assert [place.chance_best for place in table.first.places] == [1, 0]


def test_a_model_that_is_best_on_nine_beams_in_ten_leads_but_on_eight_is_unranked():
    assert ranks(ranks_of([[0.2] * 10, [0.1] * 9 + [SKIP]])) == [(1, 1), (0, 2)]
    table = ranks_of([[0.1] * 8 + [SKIP] * 2, [0.2] * 10])
    assert ranks(table) == [(1, 1), (0, None)]
    assert table.first.places[1].chance_best is None


def test_in_a_circle_of_wins_the_model_that_skips_does_not_lead():
    """0 beats 1 by the hard beam alone. 2 skips that beam, and beats 0 on the rest but not 1."""
    table = ranks_of([[0.3] * 9 + [0], [0.1] * 9 + [9], [0.2] * 9 + [SKIP]])
    assert [(place.position, place.gap_to) for place in table.first.places] == [(0, 0), (2, 1), (1, 0)]
    missed = 0.9**10  # the chance that a resample lacks the hard beam
    assert [place.chance_best for place in table.first.places] == approx([1 - missed, 0, missed], abs=0.025)


def test_models_that_tie_share_their_chance_and_their_places():
    table = ranks_of([[0.3] * 12, [0.1] * 12, [0.1 + 1e-16] * 12])
    assert [(place.chance_best, place.rank_range) for place in table.first.places] == [
        (0.5, (1, 2)),
        (0.5, (1, 2)),
        (0, (3, 3)),
    ]
    assert (table.first.verdict["best"], table.first.verdict["tied"]) == (None, (REAL[1].id, REAL[2].id))
    assert not len(influence(table.comparison, table.first.leader).specimen_id)


def test_whole_series_are_resampled():
    """Model 0 wins whenever most of the three draws are of the first two series, however many beams each has."""
    table = ranks_of([[0] * 20 + [1] * 10, [1] * 20 + [0] * 10], np.arange(30) // 10)
    assert table.first.places[0].chance_best == approx(20 / 27, abs=0.025)


def test_thousands_of_series_give_the_normal_chance():
    gaps = np.random.default_rng(0).normal(0, 0.1, 5000)
    gaps += 0.1 / 5000**0.5 - gaps.mean()  # one standard error
    assert ranks_of([np.ones(5000), 1 + gaps]).first.places[0].chance_best == approx(stats.norm.cdf(1), abs=0.04)


@pytest.mark.parametrize(("beams", "series", "named"), [(10, 3, True), (9, 3, False), (30, 2, False), (30, 1, False)])
def test_no_model_is_called_best_on_too_little(beams, series, named):
    first = ranks_of([[0.1] * beams, [0.2] * beams], np.arange(beams) % series).first
    assert (first.verdict["best"], first.verdict["too_little"]) == (REAL[0].id if named else None, not named)
    assert first.places[0].chance_best == (None if series == 1 else 1)


@pytest.mark.parametrize("weighting", ["specimen", "series"])
def test_influence_equals_ranking_again_without_each_specimen(weighting):
    found_any = 0
    for seed in range(8):
        rng = np.random.default_rng(seed)
        errors, series = rng.exponential(0.1, (4, 11)) ** 2, rng.integers(0, 5, 11)
        errors[0, 3] = errors[1, [3, 7]] = SKIP
        table = ranks_of(errors, series, weighting)
        leader, wanted = table.first.leader, {}

        def rmsle(errors, series, leader=leader):
            kept = ~np.isnan(errors[leader])
            weights = 1 / np.bincount(series[kept])[series[kept]] if weighting == "series" else None
            return np.average(errors[leader, kept], weights=weights) ** 0.5

        for one in range(11):
            rest = np.delete(errors, one, 1), np.delete(series, one)
            successor = ranks_of(*rest, weighting).first.leader
            if successor != leader or abs(rmsle(*rest) / rmsle(errors, series) - 1) > 0.1:
                wanted[one] = successor, approx(rmsle(*rest))
        assert {
            id: (then, after) for id, then, after in zip(*influence(table.comparison, leader), strict=True)
        } == wanted
        found_any += len(wanted)
    assert found_any > 8


def entrants(*chances, fitted=0):
    models = (MODELS[id] for id in ("ghali", "bischoff", "branson", "ec2", "is-456"))
    return [
        Entrant(model, chance, fitted * (model.id == "ghali")) for model, chance in zip(models, chances, strict=False)
    ]


def test_a_verdict_names_three_models_with_the_leader_among_them_and_counts_the_rest():
    found = verdict(entrants(0.1, 0.15, 0.2, 0.25, 0.3), 50, 10)
    assert found["text"] == "On 50 beams from 10 series, IS 456, Eurocode 2, Ghali and 2 others cannot be told apart."
    assert len(found["tied"]) == 5


def test_a_model_that_was_fitted_to_any_of_the_series_is_never_called_the_best():
    assert verdict(entrants(0.95, 0.05), 50, 10)["best"] == "ghali"
    found = verdict(entrants(0.95, 0.05, fitted=1), 50, 10)
    assert found["best"] is None and "fitted to 1 of these series" in found["text"]


@pytest.mark.parametrize(("n_series", "ranks_held"), [(3, (1, 2)), (4, (1, 1))])
def test_the_rank_range_holds_95_percent_of_resamples(n_series, ranks_held):
    """The leader loses only if one series is drawn every time: 1 in 27 of three, which is over 2.5% and under 5%."""
    table = ranks_of([[0.1] * (n_series - 1) + [1.001], [1.0] * n_series])
    assert table.first.places[0].rank_range == ranks_held


@pytest.mark.parametrize(("chance", "best"), [(0.9, "ghali"), (0.89, None)])
def test_the_best_wins_nine_resamples_in_ten(chance, best):
    assert verdict(entrants(chance, 1 - chance), 50, 10)["best"] == best


def test_an_unranked_model_does_not_lead_however_well_it_scores():
    assert ranks_of([[0.1] * 8 + [SKIP] * 2, [0.2] * 10]).first.leader == 1


def test_in_a_circle_of_wins_the_model_that_skips_does_not_lead_though_it_loses_by_least():
    """0 beats 1 by 0.2 and 1 beats 2 by 0.01, but 2 beats 0 by 0.09 on the nine beams that it scores."""
    assert ranks_of([[0.2] * 9 + [0], [0.1] * 9 + [2.9], [0.11] * 9 + [SKIP]]).first.leader == 0
    assert ranks_of([[0.1] * 9 + [2.9], [0.2] * 9 + [0], [0.11] * 9 + [SKIP]]).first.leader == 1


def test_a_resample_that_one_model_cannot_score_still_counts_for_the_others():
    """Model 1 is better on the series that it scores, and a quarter of the resamples hold the other alone."""
    table = ranks_of([[0.2] * 10, [0.1] * 9 + [SKIP]], [0] * 9 + [1])
    assert [place.chance_best for place in table.first.places] == approx([0.75, 0.25], abs=0.025)
