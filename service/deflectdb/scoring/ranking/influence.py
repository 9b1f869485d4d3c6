"""The specimens on which the head of the ranking hangs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...mechanics.arrays import Floats, Ints
from .comparison import PairedComparison
from .statistics import ROUNDING

LARGE_MOVE = 0.1  # of the leader's rmsle
_LEAST_MOVE = 1e-6  # a perfect model's rmsle is all rounding
_CHUNK = 2000


class Influence(NamedTuple):
    """Specimens, the strongest first, each with what the ranking would be without it."""

    specimen_id: Ints
    leader: Ints  # -1 where no model would be ranked
    rmsle: Floats  # of the present leader


def _without_each(comparison: PairedComparison) -> Iterator[tuple[slice, Floats]]:
    """The losses with one specimen left out in each column: the totals, with its series' part replaced."""
    parts = comparison.weighed(comparison.sums, comparison.counts)
    others = [part.sum(axis=2, keepdims=True) - part for part in parts]
    for start in range(0, comparison.errors.shape[1], _CHUNK):
        units = slice(start, start + _CHUNK)
        cell, covers = comparison.layout.unit_cell[units], comparison.covers[:, units]
        sums, weights = comparison.weighed(
            comparison.sums.take(cell, 2) - covers[:, None] * comparison.errors[:, units],
            comparison.counts.take(cell, 2) - (covers[:, None] & covers),
        )
        yield units, comparison.losses(sums + others[0].take(cell, 2), weights + others[1].take(cell, 2))


def _none_is_influential(comparison: PairedComparison, leader: int) -> bool:
    """Among many specimens a bound shows it: one of n moves a mean by at most its distance from it over n − 1."""
    total, losses, covered = comparison.errors.shape[1], comparison.group_losses()[..., 0], comparison.covered
    same_ranks = all(
        (comparison.may_rank(left, total - 1) == comparison.ranked).all() for left in (covered, covered - 1)
    )
    if comparison.layout.weighting != "specimen" or total < 100 or not same_ranks:
        return False
    others = 0.75 * total  # two ranked models share at least 80% of the specimens
    own, rivals = comparison.errors[leader], np.setdiff1d(np.flatnonzero(comparison.ranked), leader)
    gaps = losses[comparison.coverage[leader], rivals] - losses[comparison.coverage[rivals], leader]
    reach = ((comparison.errors[rivals] - own).max(axis=1) + np.abs(gaps)) / others
    return bool((gaps > reach).all() and own.max() / others < LARGE_MOVE * losses[comparison.coverage[leader], leader])


def influence(comparison: PairedComparison, leader: int) -> Influence:
    """For a comparison of one group: the specimens without which the leader changes, or its rmsle moves much."""
    if _none_is_influential(comparison, leader):
        return Influence(np.empty(0, int), np.empty(0, int), np.empty(0))
    total = comparison.errors.shape[1]
    leaders, squares = np.empty(total, int), np.empty(total)
    for units, losses in _without_each(comparison):
        covered = comparison.covered - comparison.scored[:, units]
        ranked = comparison.may_rank(covered, total - 1)
        order = comparison.order(losses, ranked, covered)
        stays = ranked[leader] & (order.gap[leader] <= ROUNDING)
        leaders[units] = np.where(stays, leader, np.where(ranked.any(axis=0), order.leader, -1))
        squares[units] = comparison.own(losses)[leader]
    before, after = np.sqrt(comparison.own(comparison.group_losses())[leader, 0]), np.sqrt(np.maximum(squares, 0))
    move = np.abs(after - before)
    found = np.flatnonzero(((leaders != leader) | (move > max(LARGE_MOVE * before, _LEAST_MOVE))) & (total > 1))
    found = found[np.argsort(-move[found], kind="stable")]
    return Influence(comparison.layout.unit_specimen[found], leaders[found], after[found])
