"""Weighted statistics of I_exp/I_e, for many groups at once.

Within a group every specimen has the same weight, or every series has and its specimens share it.
A specimen's points share its weight.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...mechanics.arrays import Bools, Floats, Ints
from ..results import Spread

ROUNDING = 1e-12  # two forms of one formula differ by this much in mean ln² q, however consistently


def student_t(count: Ints | Floats) -> Floats:
    """The two-sided 95% factor for the mean of `count` values; NaN for fewer than two."""
    from scipy.special import stdtrit

    return stdtrit(np.where(count > 1, count - 1, np.nan), 0.975)


def _sums(group: Ints, values: Floats, n_groups: int) -> Floats:
    return values.sum(keepdims=True) if n_groups == 1 else np.asarray(np.bincount(group, values, n_groups), float)


def _of_each(per_group: Floats, group: Ints) -> Floats:
    """Each member's value of its group. That of a single group broadcasts."""
    return per_group if len(per_group) == 1 else per_group[group]


def _starts(*keys: Ints) -> Ints:
    """Where a run of equal keys begins."""
    new = np.zeros(len(keys[0]), bool)
    new[:1] = True
    for key in keys:
        new[1:] |= key[1:] != key[:-1]
    return np.flatnonzero(new)


class Cells(NamedTuple):
    """A cell is the part of a series that lies in one group. They are in the order of group, then series."""

    of_unit: Ints
    group: Ints
    series: Ints


def _cells(group: Ints, series: Ints) -> Cells:
    base = int(series.max(initial=0)) + 1
    pairs, of_unit = np.unique(group * base + series, return_inverse=True)
    return Cells(of_unit, *np.divmod(pairs, base))


def _shares(cell: Ints, weighting: str) -> Floats:
    """The weights of units in these cells, before they are scaled to sum to 1."""
    return 1 / np.bincount(cell)[cell] if weighting == "series" else np.ones(len(cell))


class Layout:
    """How scored points fall into groups and, within a group, into specimens ("units").

    `specimen` and `series` are per test, with a specimen's tests side by side. `group` is an index
    per test or per point, and `scored` is (levels, tests).
    """

    def __init__(
        self,
        scored: Bools,
        specimen: Ints,
        series: Ints,
        group: Ints | None = None,
        n_groups: int = 1,
        weighting: str = "specimen",
        any_order: bool = False,
    ) -> None:
        """The points are kept a unit at a time, unless they may be in `any_order`."""
        n_tests = scored.shape[1]
        group = np.zeros(n_tests, int) if group is None else group
        self.points = np.arange(scored.size).reshape(scored.shape).T[scored.T]
        per_test = scored.sum(axis=0)
        test = np.arange(n_tests).repeat(per_test)
        of_point = group.repeat(per_test) if group.ndim == 1 else group.take(self.points)
        if n_groups > 1:
            order = np.argsort(of_point, kind="stable")
            self.points, of_point, test = self.points[order], of_point[order], test[order]
        self.n_groups, self.weighting = n_groups, weighting
        self.unit_start = _starts(of_point, specimen.take(test))
        self.unit_size = np.diff(self.unit_start, append=len(test))
        self.unit_group = of_point[self.unit_start]
        self.unit_specimen = specimen[test[self.unit_start]]
        self.n_specimens = np.bincount(self.unit_group, minlength=n_groups)
        self.n_points = np.bincount(self.unit_group, self.unit_size, n_groups).astype(int)
        self.unit_key = (self.unit_group.astype(np.int64) << 32) + self.unit_specimen  # rising
        self.unit_cell, self.cell_group, self.cell_series = _cells(self.unit_group, series[test[self.unit_start]])
        self.n_series = np.bincount(self.cell_group, minlength=n_groups)
        self.unit_share = _shares(self.unit_cell, weighting)
        self._total_share = np.bincount(self.unit_group, self.unit_share, n_groups)
        self.unit_weight = self.unit_share / self._total_share[self.unit_group]
        self.cell_size = np.bincount(self.unit_cell).astype(float)
        self.cell_weight = np.bincount(self.unit_cell, self.unit_weight)
        # Usually every specimen has one record, which is scored at every level. The points of a single group can
        # then be kept a level at a time, as they lie in memory.
        self._by_level = any_order and n_groups == 1 and len(test) > 0 and bool(np.ptp(self.unit_size) == 0)
        if self._by_level:
            self.points = self.points.reshape(len(self.unit_size), -1).T.ravel()

    @cached_property
    def kept_weight(self) -> Floats:
        """`weight`, for the single group of a ranking, whose models share it."""
        return self.weight

    @property
    def weight(self) -> Floats:
        """Of each point; they sum to 1 in each group."""
        return self.of_points(self.unit_weight / self.unit_size)

    def of_points(self, per_unit: Floats) -> Floats:
        """Each point's value of its unit."""
        return np.tile(per_unit, self.unit_size[0]) if self._by_level else np.repeat(per_unit, self.unit_size)

    def pick(self, values: Floats) -> Floats:
        """The scored points of a (levels, tests) array, in this layout's order."""
        return values.take(self.points).astype(float, copy=False)

    def unit_sums(self, values: np.ndarray) -> Floats:
        """Over the first axis, which is that of the points."""
        if self._by_level:
            return values.reshape(self.unit_size[0], -1, *values.shape[1:]).sum(axis=0, dtype=float)
        return np.add.reduceat(values, self.unit_start, dtype=float)

    def unit_means(self, values: np.ndarray) -> Floats:
        return self.unit_sums(values) / self.unit_size

    def group_means(self, per_unit: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            return _sums(self.unit_group, self.unit_share * per_unit, self.n_groups) / self._total_share

    def point_means(self, values: np.ndarray) -> Floats:
        """Each group's weighted mean of its points' values."""
        if self.n_groups == 1 and len(values):
            if self._by_level and self.weighting == "specimen":
                return np.array([(np.count_nonzero(values) if values.dtype == bool else values.sum()) / len(values)])
            return np.einsum("i,i", self.kept_weight, values)[None]
        return self.group_means(self.unit_means(values))


class Errors(NamedTuple):
    layout: Layout
    of_unit: Floats  # each specimen's mean of ln² q


def errors(layout: Layout, q: Floats) -> Errors:
    return Errors(layout, layout.unit_means(np.square(np.log(q))))


@dataclass(frozen=True)
class Summary:
    """One value per group in each of `columns`, NaN where it is undefined."""

    layout: Layout
    columns: dict[str, np.ndarray]
    unit_error: Floats  # each specimen's mean of ln² q

    @property
    def errors(self) -> Errors:
        return Errors(self.layout, self.unit_error)


def mean_interval(values: Floats, group: Ints, n_groups: int, share: Floats | None = None) -> tuple[Floats, Floats]:
    """Each group's weighted mean, and the half-width of its 95% interval by Student's t.

    Unequal weights count as (Σw)²/Σw² values.
    """
    share = np.ones(len(values)) if share is None else share
    total = _sums(group, share, n_groups)
    with np.errstate(all="ignore"):
        count = total**2 / _sums(group, share**2, n_groups)
        mean = _sums(group, share * values, n_groups) / total
        squares = _sums(group, (share * (values - _of_each(mean, group))) ** 2, n_groups) / total**2
        return mean, student_t(count) * np.sqrt(squares * count / (count - 1))


def series_margin(layout: Layout, per_unit: Floats, mean: Floats) -> Floats:
    """The half-width of the mean's 95% interval, by the jackknife that leaves out one series at a time."""
    pull = np.bincount(layout.unit_cell, layout.unit_weight * (per_unit - _of_each(mean, layout.unit_group)))
    count = layout.n_series
    with np.errstate(all="ignore"):
        shift = pull / (1 - layout.cell_weight)
        squares = np.bincount(layout.cell_group, shift**2, layout.n_groups)
        return student_t(count) * np.sqrt((count - 1) / count * squares)


def _percentiles_of_many(q: Floats, weight: Floats, shares: tuple[float, ...]) -> Floats:
    """Exact, with no sort of them all: positive floats are in the order of their bits, so those make bins."""
    bins = np.ascontiguousarray(q, float).view(np.int64) >> 43
    bins -= bins.min()
    mass = np.bincount(bins, weight)
    filled = np.flatnonzero(mass)
    around = np.searchsorted(np.cumsum(mass[filled]), shares)[:, None] + np.array([-1, 0, 1])
    wanted = np.zeros(len(mass), bool)
    wanted[filled[np.clip(around, 0, len(filled) - 1)]] = True
    near = np.flatnonzero(wanted.take(bins))
    near = near[np.argsort(q[near])]
    passed_over = np.cumsum(np.where(wanted, 0, mass))[bins[near]]
    return np.interp(shares, passed_over + np.cumsum(weight[near]) - weight[near] / 2, q[near])


def percentiles(layout: Layout, q: Floats, shares: tuple[float, ...]) -> Floats:
    """Per share and group. Each point stands at the middle of its weight, so equal weights give the usual median."""
    found = np.full((len(shares), layout.n_groups), np.nan)
    if not len(q):
        return found
    if layout.n_groups == 1 and q.min() > 0:
        return _percentiles_of_many(q, layout.kept_weight, shares)[:, None]
    order = np.argsort(q)
    # The narrowest integers sort the fastest.
    group = np.arange(layout.n_groups, dtype=np.min_scalar_type(layout.n_groups)).repeat(layout.n_points)
    order = order[np.argsort(group[order], kind="stable")]
    ordered, weight = q[order], layout.weight[order]
    middles = np.cumsum(weight) - weight / 2  # each group spans one unit of this
    used = np.flatnonzero(layout.n_points)
    last = np.cumsum(layout.n_points[used]) - 1
    first = last - layout.n_points[used] + 1
    at = np.clip(np.arange(len(used)) + np.array(shares)[:, None], middles[first], middles[last])
    found[:, used] = np.interp(at, middles, ordered)
    return found


def paired_gap(one: Summary, other: Summary) -> tuple[Floats, Floats]:
    """By how much one model's mean ln² q exceeds the other's on the specimens that both score, with its margin."""
    layout, mine, theirs = one.layout, one.unit_error, other.unit_error
    if layout is other.layout:
        return mean_interval(mine - theirs, layout.unit_group, layout.n_groups, layout.unit_share)
    _, here, there = np.intersect1d(layout.unit_key, other.layout.unit_key, assume_unique=True, return_indices=True)
    share = _shares(layout.unit_cell[here], layout.weighting)
    return mean_interval(mine[here] - theirs[there], layout.unit_group[here], layout.n_groups, share)


def variance_components(layout: Layout, per_unit: Floats) -> tuple[Floats, Floats]:
    """Each group's standard deviation within series and between them, by a one-way analysis of variance.

    It is NaN without two series, or where no series has two specimens.
    """
    specimens, series, groups = layout.n_specimens, layout.n_series, layout.n_groups
    size = layout.cell_size
    series_mean = np.bincount(layout.unit_cell, per_unit) / size
    with np.errstate(all="ignore"):
        mean = _sums(layout.cell_group, size * series_mean, groups) / specimens
        within = _sums(layout.unit_group, np.square(per_unit - series_mean[layout.unit_cell]), groups)
        within = within / (specimens - series)
        between = _sums(layout.cell_group, size * np.square(series_mean - mean[layout.cell_group]), groups)
        between = between / (series - 1)
        effective_size = (specimens - _sums(layout.cell_group, size**2, groups) / specimens) / (series - 1)
        variances = within, np.maximum(between - within, 0) / effective_size
        sd_within, sd_between = np.where((series > 1) & (specimens > series), np.sqrt(variances), np.nan)
    return sd_within, sd_between


def summarise(layout: Layout, ratios: Floats) -> Summary:
    q = layout.pick(ratios)
    log_q = np.log(q)
    sd_within, sd_between = variance_components(layout, layout.unit_means(log_q))
    unit_mean, error = layout.unit_means(q), layout.unit_means(np.square(log_q, out=log_q))
    rmsle = np.sqrt(layout.group_means(error))
    mean, margin = mean_interval(unit_mean, layout.unit_group, layout.n_groups, layout.unit_share)
    deviation = np.subtract(q, np.repeat(mean, layout.n_points) if layout.n_groups > 1 else mean, out=log_q)
    scatter = layout.point_means(np.square(deviation, out=deviation))
    with np.errstate(all="ignore"):
        squared_weights = layout.group_means(layout.unit_weight / layout.unit_size)
        sd = np.where(layout.n_points > 1, np.sqrt(scatter / (1 - squared_weights)), np.nan)
    columns = {
        "n_series": layout.n_series,
        "n_specimens": layout.n_specimens,
        "n_points": layout.n_points,
        "mean": mean,
        "sd": sd,
        "cov": sd / mean,
        "rmsle": rmsle,
        **dict(zip(("p05", "median", "p95"), percentiles(layout, q, (0.05, 0.5, 0.95)), strict=True)),
        "share_within_20": layout.point_means((q >= 0.8) & (q <= 1.2)),
        "share_underestimated": layout.point_means(q < 1),
        "margin": margin,
        "series_margin": series_margin(layout, unit_mean, mean),
        "sd_within": sd_within,
        "sd_between": sd_between,
        "typical_error_percent": 100 * np.expm1(rmsle),
    }
    return Summary(layout, columns, error)


def describe(values: list[float]) -> Spread:
    """The plain, unweighted figures that papers print."""
    return {
        "n": len(values),
        "mean": float(np.mean(values)) if values else None,
        "sd": float(np.std(values, ddof=1)) if len(values) > 1 else None,
        "min": min(values, default=None),
        "max": max(values, default=None),
    }
