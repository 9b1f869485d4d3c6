"""Orders models by paired comparisons, so that none gains by skipping a hard beam.

The table, each resample and each left-out specimen are all ordered by the one rule in `Contest.order`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...mechanics.arrays import Bools, Floats, Ints
from .statistics import ROUNDING, Errors, Layout

LEAST_PERCENT = 90  # of the specimens, which a model must score to be ranked


def enough(covered: Ints, total: Ints | int) -> Bools:
    return (covered > 0) & (100 * covered >= LEAST_PERCENT * total)


class Order(NamedTuple):
    """Each column is one contest."""

    leader: Ints
    gap: Floats  # (models, columns); NaN where there is nothing to pair
    redirected: Bools  # the gap is to the model's strongest rival, not to the leader


class Contest:
    """Every model's errors on the units of `layout`, which holds all that any of them scores.

    Models that score the same specimens are of one kind. `losses` are (kinds, models, columns): a model's mean ln² q
    over the specimens that it shares with that kind.
    """

    def __init__(
        self, layout: Layout, errors: Sequence[Errors], reference: Sequence[bool], barred: Bools | None = None
    ) -> None:
        """`barred` is (models, groups): those that get no rank, however much they score."""
        self.layout, self.reference = layout, np.array(reference)[:, None]
        self._barred = self.reference if barred is None else self.reference | barred
        self.errors = np.zeros((len(errors), len(layout.unit_key)))
        self.scored = np.zeros(self.errors.shape, bool)
        places = {own: np.searchsorted(layout.unit_key, own.unit_key) for own in {one.layout for one in errors}}
        for model, one in enumerate(errors):
            self.errors[model, places[one.layout]] = one.of_unit
            self.scored[model, places[one.layout]] = True
        kinds: dict[bytes, int] = {}
        self.kind = np.array([kinds.setdefault(np.packbits(row).tobytes(), len(kinds)) for row in self.scored])
        self.covers = self.scored[np.unique(self.kind, return_index=True)[1]]
        self.covered = np.array([one.layout.n_specimens for one in errors])
        self.ranked = self.may_rank(self.covered, layout.n_specimens)
        self.sums = self._by_cell(self.errors)
        self.counts = self._by_cell(self.covers)  # (kinds, kinds, cells)

    def _by_cell(self, rows: Floats | Bools) -> Floats:
        cell, size = self.layout.unit_cell, len(self.layout.cell_group)
        order = np.argsort(cell, kind="stable")
        starts, covers = np.searchsorted(cell[order], np.arange(size)), self.covers.take(order, axis=1)
        return np.stack([np.add.reduceat(covers * row.take(order), starts, 1, float) for row in rows], axis=1)

    def may_rank(self, covered: Ints, total: Ints | int) -> Bools:
        return enough(covered, total) & ~self._barred

    def weighed(self, sums: Floats, counts: Floats) -> tuple[Floats, Floats]:
        """What series with these sums and counts add to the numerator and the denominator of a loss."""
        if self.layout.weighting == "specimen":
            return sums, counts
        present = np.minimum(counts, 1)
        return sums * (present / np.maximum(counts, 1))[:, self.kind], present

    def losses(self, sums: Floats, weights: Floats) -> Floats:
        return sums / np.where(weights > 0, weights, np.nan)[:, self.kind]

    def group_losses(self) -> Floats:
        group, size = self.layout.cell_group, self.layout.n_groups
        parts = self.weighed(self.sums, self.counts)
        sums, weights = (np.apply_along_axis(lambda row: np.bincount(group, row, size), 2, part) for part in parts)
        return self.losses(sums, weights)

    def own(self, losses: Floats) -> Floats:
        """Each model's loss on all that it scores."""
        return losses[self.kind, np.arange(len(self.kind))]

    def _worst_gap(self, losses: Floats, rivals: Bools) -> Floats:
        worst = np.zeros(losses.shape[1:])
        for kind, against in enumerate(losses):
            members = self.kind == kind
            least = np.fmin.reduce(np.where(rivals[members], losses[:, members], np.nan), axis=1)
            worst = np.fmax(worst, against - least[self.kind])
        return worst

    def order(self, losses: Floats, ranked: Bools, covered: Ints) -> Order:
        """The leader is the model that no other beats on the specimens that they share.

        Where models skip different specimens, each may be beaten by another. Then the best of those that score the
        most leads, and a model that beats it is measured against the rival that it loses to by most.
        """
        present = ~np.isnan(self.own(losses))
        pool = ranked & present
        for others in (present & ~self.reference, present):  # with none ranked, gaps still need a base
            pool = np.where(pool.any(axis=0), pool, others)
        worst = self._worst_gap(losses, pool)
        leaders = pool & (worst <= ROUNDING)
        if not (decided := leaders.any(axis=0)).all():
            widest = pool & (covered == (pool * covered).max(axis=0))
            among = np.where(widest, self._worst_gap(losses, widest), np.inf)
            leaders = np.where(decided, leaders, widest & (among <= among.min(axis=0) + ROUNDING))
        leader, columns = np.argmax(leaders * covered, axis=0), np.arange(losses.shape[2])
        gap = losses[self.kind[leader], :, columns].T - losses[self.kind[:, None], leader, columns]
        redirected = ranked & (gap < -ROUNDING)
        return Order(leader, np.where(redirected, worst, gap), redirected)

    def strongest_rival(self, losses: Floats, model: int, group: int) -> int:
        gaps = losses[self.kind, model, group] - losses[self.kind[model], :, group]
        return int(np.nanargmax(np.where(self.ranked[:, group], gaps, np.nan)))
