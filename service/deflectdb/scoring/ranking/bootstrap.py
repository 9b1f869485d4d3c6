"""The cluster bootstrap: how the order changes when whole series are drawn again, with replacement."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...mechanics.arrays import Floats
from .comparison import PairedComparison
from .statistics import ROUNDING

RESAMPLES = 4000
TAIL = 0.025
MOST_CLUSTERS = 200  # more series than this are pooled into as many clusters, which bounds the work


class Chance(NamedTuple):
    best: float
    first_rank: int
    last_rank: int


@lru_cache(32)
def _draws(clusters: int) -> NDArray[np.uint8]:
    """How often each cluster is in each resample. NumPy promises never to change RandomState's numbers."""
    drawn = np.random.RandomState(0).randint(clusters, size=(RESAMPLES, clusters), dtype=np.int64)
    counts = np.bincount((drawn * RESAMPLES + np.arange(RESAMPLES)[:, None]).ravel(), minlength=drawn.size)
    return counts.reshape(clusters, RESAMPLES).astype(np.uint8)


def _resampled(by_series: Floats) -> Floats:
    """Sums over the last axis, for each resample."""
    rows = by_series.reshape(-1, by_series.shape[-1])
    if rows.shape[1] > MOST_CLUSTERS:
        rows = (
            np.pad(rows, ((0, 0), (0, -rows.shape[1] % MOST_CLUSTERS)))
            .reshape(len(rows), -1, MOST_CLUSTERS)
            .sum(axis=1)
        )
    return (rows @ _draws(rows.shape[1]).astype(float)).reshape(*by_series.shape[:-1], RESAMPLES)


def chances(comparison: PairedComparison, group: int) -> dict[int, Chance]:
    """By the position of each ranked model. One series gives none, since every resample of it is the same."""
    ranked = np.flatnonzero(comparison.ranked[:, group])
    if comparison.layout.n_series[group] < 2 or not len(ranked):
        return {}
    cells = slice(*np.searchsorted(comparison.layout.cell_group, [group, group + 1]))
    losses = comparison.losses(
        *map(_resampled, comparison.weighed(comparison.sums[..., cells], comparison.counts[..., cells]))
    )
    gap = comparison.order(losses, comparison.ranked[:, [group]], comparison.covered[:, [group]]).gap[ranked]
    gap = np.fmin(gap, np.inf).compress(~np.isnan(gap).all(axis=0), axis=1)  # a model with no gap comes last
    # Models that tie share the win, and each spans the places of them all.
    loses_to = (gap[:, None] > gap + ROUNDING).view(np.uint8)  # (model, rival, resample)
    count = np.min_scalar_type(len(ranked))  # the narrowest integers add up the fastest
    first, last = 1 + loses_to.sum(axis=1, dtype=count), len(ranked) - loses_to.sum(axis=0, dtype=count)
    best = ((first == 1) / (first == 1).sum(axis=0)).mean(axis=1)
    tail = int(TAIL * (gap.shape[1] - 1))
    ends = np.sort(first, kind="stable")[:, tail], np.sort(last, kind="stable")[:, -1 - tail]
    return dict(zip(ranked.tolist(), map(Chance, best.tolist(), *(end.tolist() for end in ends)), strict=True))
