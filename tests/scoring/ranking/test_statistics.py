import numpy as np
import pytest
from pytest import approx
from scipy import stats

from deflectdb.scoring.ranking.statistics import Layout, summarise


def columns(ratios, specimen=None, group=None):
    ratios = np.array(ratios, float)
    specimen = np.arange(ratios.shape[1]) if specimen is None else np.array(specimen)
    group = np.zeros(ratios.shape[1], int) if group is None else np.array(group)
    return summarise(Layout(~np.isnan(ratios), specimen, specimen // 2, group, group.max() + 1), ratios).columns


def test_equal_weights_give_the_sample_statistics():
    q = np.random.default_rng(0).lognormal(0, 0.3, (5, 8))
    found = columns(q)
    assert found["mean"] == approx(q.mean())
    assert found["sd"] == approx(q.std(ddof=1))
    assert found["rmsle"] == approx(np.sqrt(np.mean(np.log(q) ** 2)))
    interval = stats.ttest_1samp(q.mean(axis=0), 1).confidence_interval()
    assert found["margin"] == approx((interval.high - interval.low) / 2)
    assert [found[name][0] for name in ("p05", "median", "p95")] == approx(
        np.percentile(q, [5, 50, 95], method="hazen")
    )
    assert found["share_within_20"] == approx(np.mean(np.abs(q - 1) <= 0.2))
    assert found["share_underestimated"] == approx(np.mean(q < 1))
    assert [found[name] for name in ("n_series", "n_specimens", "n_points")] == [4, 8, 40]


def test_a_specimen_weighs_the_same_however_many_points_and_records_it_has():
    found = columns([[1, 2, 4], [np.nan, 3, np.nan]], specimen=[0, 1, 1])
    assert found["mean"] == approx(2)
    assert found["median"] == approx(1.75)  # 1 stands at a quarter of the weight, and 2 at seven twelfths
    assert found["sd"] == approx(np.sqrt(np.cov([1, 2, 3, 4], aweights=[3, 1, 1, 1])))


def test_groups_are_summarised_as_if_alone():
    q = np.random.default_rng(1).lognormal(0, 0.3, (3, 7))
    q[0, 2] = np.nan
    group = np.array([2, 0, 2, 0, 0, 2, 2])
    together = columns(q, group=group)
    assert together["n_points"][1] == 0
    for index in (0, 2):
        alone = columns(q[:, group == index], np.flatnonzero(group == index))
        assert {name: values[index] for name, values in together.items()} == approx(
            {k: v[0] for k, v in alone.items()}, nan_ok=True
        )


def test_one_point_has_no_deviation_and_one_specimen_no_interval():
    assert np.isnan(columns([[1.1]])["sd"])
    assert np.isnan(columns([[1.1], [1.2]])["margin"])


def test_series_weigh_equally_as_if_the_small_ones_were_repeated():
    q = np.random.default_rng(2).lognormal(0, 0.3, (4, 4))
    layout = Layout(np.ones(q.shape, bool), np.arange(4), np.array([0, 1, 1, 1]), weighting="series")
    found, repeated = summarise(layout, q).columns, columns(q[:, [0, 0, 0, 1, 2, 3]])
    for name in ("mean", "rmsle", "share_within_20", "share_underestimated"):
        assert found[name] == approx(repeated[name])
    weights = np.tile([3, 1, 1, 1], 4) / 24
    assert found["sd"] == approx(np.sqrt(np.cov(q.ravel(), aweights=weights)))
    order = np.argsort(q.ravel())
    assert found["median"] == approx(np.interp(0.5, weights[order].cumsum() - weights[order] / 2, q.ravel()[order]))
    halves = stats.ttest_1samp([q[:, 0].mean(), q[:, 1:].mean()], 1).confidence_interval()
    assert found["series_margin"] == approx((halves.high - halves.low) / 2)


@pytest.mark.parametrize("weighting", ["specimen", "series"])
@pytest.mark.parametrize("sizes", [[4] * 10, [1, 1, 2, 2, 3, 3, 4, 5, 8, 13]], ids=["even", "uneven"])
def test_the_interval_by_series_covers_the_true_mean_when_a_series_shares_an_error(weighting, sizes):
    """Each of 4,000 groups is one synthetic database of 10 series."""
    rng, trials, deviations = np.random.default_rng(3), 4000, np.array([0.15, 0.1, 0.05])
    series = np.repeat(np.arange(10 * trials), sizes * trials)
    shared, own = rng.normal(0, deviations[0], 10 * trials)[series], rng.normal(0, deviations[1], len(series))
    q = np.exp(shared + own + rng.normal(0, deviations[2], (3, len(series))))
    layout = Layout(np.ones(q.shape, bool), np.arange(len(series)), series, series // 10, trials, weighting)
    found = summarise(layout, q).columns
    miss = np.abs(found["mean"] - np.exp(np.sum(deviations**2) / 2))
    assert 0.92 <= np.mean(miss <= found["series_margin"]) <= 0.97
    assert np.mean(miss <= found["margin"]) < 0.9
