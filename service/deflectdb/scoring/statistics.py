"""Weighted statistics of I_exp/I_e, for many groups at once.

Within a group every specimen has the same weight, which its points share.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..mechanics.arrays import Bools, Floats, Ints


def student_t(count: Ints) -> Floats:
    """The two-sided 95% factor for the mean of `count` values; NaN for fewer than two."""
    from scipy.special import stdtrit

    return stdtrit(np.where(count > 1, count - 1, np.nan), 0.975)


def _starts(*keys: Ints) -> Ints:
    """Where a run of equal keys begins."""
    new = np.zeros(len(keys[0]), bool)
    new[:1] = True
    for key in keys:
        new[1:] |= key[1:] != key[:-1]
    return np.flatnonzero(new)


class Layout:
    """How scored points fall into groups and, within a group, into specimens ("units").

    `specimen` and `series` are per test, with a specimen's tests side by side. `group` is an index
    per test or per point, and `scored` is (levels, tests).
    """

    def __init__(
        self, scored: Bools, specimen: Ints, series: Ints, group: Ints | None = None, n_groups: int = 1
    ) -> None:
        levels, n_tests = scored.shape
        group = np.zeros(n_tests, int) if group is None else group
        test, level = np.divmod(np.flatnonzero(scored.T), levels)
        self.points = level * n_tests + test
        of_point = group[test] if group.ndim == 1 else group.ravel()[self.points]
        if n_groups > 1:
            order = np.argsort(of_point, kind="stable")
            self.points, of_point, test = self.points[order], of_point[order], test[order]
        self.n_groups = n_groups
        self.unit_start = _starts(of_point, specimen[test])
        self.unit_size = np.diff(self.unit_start, append=len(test))
        self.unit_group = of_point[self.unit_start]
        self.unit_specimen = specimen[test[self.unit_start]]
        self.n_specimens = np.bincount(self.unit_group, minlength=n_groups)
        self.n_points = np.bincount(of_point, minlength=n_groups)
        base = int(series.max(initial=0)) + 1
        pairs = np.unique(self.unit_group * base + series[test[self.unit_start]])
        self.n_series = np.bincount(pairs // base, minlength=n_groups)

    @property
    def weight(self) -> Floats:
        """Of each point; they sum to 1 in each group."""
        return np.repeat(1 / (self.unit_size * self.n_specimens[self.unit_group]), self.unit_size)

    def pick(self, values: Floats) -> Floats:
        """The scored points of a (levels, tests) array, in this layout's order."""
        return values.ravel()[self.points]

    def unit_means(self, values: np.ndarray) -> Floats:
        return np.add.reduceat(values, self.unit_start, dtype=float) / self.unit_size

    def group_means(self, per_unit: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            return np.bincount(self.unit_group, per_unit, self.n_groups) / self.n_specimens


@dataclass(frozen=True)
class Summary:
    """One value per group in each of `columns`, NaN where it is undefined."""

    layout: Layout
    columns: dict[str, np.ndarray]
    unit_error: Floats  # each specimen's mean of ln² q


def mean_interval(values: Floats, group: Ints, n_groups: int) -> tuple[Floats, Floats]:
    """Each group's mean, and the half-width of its 95% interval by Student's t."""
    count = np.bincount(group, minlength=n_groups)
    with np.errstate(all="ignore"):
        mean = np.bincount(group, values, n_groups) / count
        variance = np.bincount(group, (values - mean[group]) ** 2, n_groups) / (count - 1)
        return mean, student_t(count) * np.sqrt(variance / count)


def percentiles(layout: Layout, q: Floats, shares: tuple[float, ...]) -> Floats:
    """Per share and group. Each point stands at the middle of its weight, so equal weights give the usual median."""
    found = np.full((len(shares), layout.n_groups), np.nan)
    if not len(q):
        return found
    if layout.n_groups == 1 and layout.unit_size.min() == layout.unit_size.max():
        ordered, weight = np.sort(q), layout.weight
    else:
        order = np.argsort(q)
        if layout.n_groups > 1:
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
    layout = one.layout
    if layout is other.layout:
        return mean_interval(one.unit_error - other.unit_error, layout.unit_group, layout.n_groups)
    keys = [(each.unit_group.astype(np.int64) << 32) + each.unit_specimen for each in (layout, other.layout)]
    _, mine, theirs = np.intersect1d(keys[0], keys[1], assume_unique=True, return_indices=True)
    return mean_interval(one.unit_error[mine] - other.unit_error[theirs], layout.unit_group[mine], layout.n_groups)


def summarise(layout: Layout, ratios: Floats) -> Summary:
    q = layout.pick(ratios)
    mean, margin = mean_interval(layout.unit_means(q), layout.unit_group, layout.n_groups)
    scatter = layout.group_means(layout.unit_means(np.square(q - np.repeat(mean, layout.n_points))))
    unit_error = layout.unit_means(np.square(np.log(q)))
    with np.errstate(all="ignore"):
        squared_weights = layout.group_means(1 / layout.unit_size) / layout.n_specimens
        sd = np.where(layout.n_points > 1, np.sqrt(scatter / (1 - squared_weights)), np.nan)
    columns = {
        "n_series": layout.n_series,
        "n_specimens": layout.n_specimens,
        "n_points": layout.n_points,
        "mean": mean,
        "sd": sd,
        "cov": sd / mean,
        "rmsle": np.sqrt(layout.group_means(unit_error)),
        **dict(zip(("p05", "median", "p95"), percentiles(layout, q, (0.05, 0.5, 0.95)), strict=True)),
        "share_within_20": layout.group_means(layout.unit_means((q >= 0.8) & (q <= 1.2))),
        "share_underestimated": layout.group_means(layout.unit_means(q < 1)),
        "margin": margin,
    }
    return Summary(layout, columns, unit_error)


def describe(values: list[float]) -> dict[str, Any]:
    """The plain, unweighted figures that papers print."""
    return {
        "n": len(values),
        "mean": float(np.mean(values)) if values else None,
        "sd": float(np.std(values, ddof=1)) if len(values) > 1 else None,
        "min": min(values, default=None),
        "max": max(values, default=None),
    }
