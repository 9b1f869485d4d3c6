"""Orders models by paired comparisons, so that none gains by skipping a hard beam.

The table, each resample and each left-out specimen are all ordered by the one rule in `PairedComparison.order`.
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
    """Each column is one ranking: of a group, of a resample, or without one specimen."""

    leader: Ints
    gap: Floats  # (models, columns); NaN where there is nothing to pair
    redirected: Bools  # the gap is to the model's strongest rival, not to the leader


class PairedComparison:
    """Every model's errors on the units of `layout`, which holds all that any of them scores.

    A model's coverage is the set of specimens that it scores, and many models have the same one. `losses` are
    (coverages, models, columns): a model's mean ln² q over those of its specimens that lie in that coverage.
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
        coverages: dict[bytes, int] = {}
        self.coverage = np.array(
            [coverages.setdefault(np.packbits(row).tobytes(), len(coverages)) for row in self.scored]
        )
        self.covers = self.scored[np.unique(self.coverage, return_index=True)[1]]
        self.covered = np.array([one.layout.n_specimens for one in errors])
        self.ranked = self.may_rank(self.covered, layout.n_specimens)
        self.sums = self._by_cell(self.errors)
        self.counts = self._by_cell(self.covers)  # (coverages, coverages, cells)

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
        return sums * (present / np.maximum(counts, 1))[:, self.coverage], present

    def losses(self, sums: Floats, weights: Floats) -> Floats:
        return sums / np.where(weights > 0, weights, np.nan)[:, self.coverage]

    def group_losses(self) -> Floats:
        group, size = self.layout.cell_group, self.layout.n_groups
        parts = self.weighed(self.sums, self.counts)
        sums, weights = (np.apply_along_axis(lambda row: np.bincount(group, row, size), 2, part) for part in parts)
        return self.losses(sums, weights)

    def own(self, losses: Floats) -> Floats:
        """Each model's loss on all that it scores."""
        return losses[self.coverage, np.arange(len(self.coverage))]

    def _worst_gap(self, losses: Floats, rivals: Bools) -> Floats:
        """By how much each model loses to the rival that beats it most. It is zero for one that no rival beats."""
        worst = np.zeros(losses.shape[1:])
        for coverage, against in enumerate(losses):
            members = self.coverage == coverage
            least = np.fmin.reduce(np.where(rivals[members], losses[:, members], np.nan), axis=1)
            worst = np.fmax(worst, against - least[self.coverage])
        return worst

    def _candidates(self, losses: Floats, ranked: Bools) -> Bools:
        """The models that may lead. With none ranked, gaps still need a base, so the others stand in."""
        present = ~np.isnan(self.own(losses))
        candidates = ranked & present
        for stand_ins in (present & ~self.reference, present):
            candidates = np.where(candidates.any(axis=0), candidates, stand_ins)
        return candidates

    def _best_of_the_widest(self, losses: Floats, candidates: Bools, covered: Ints) -> Bools:
        """Among the candidates that score the most specimens, those that lose by least."""
        widest = candidates & (covered == (candidates * covered).max(axis=0))
        worst = np.where(widest, self._worst_gap(losses, widest), np.inf)
        return widest & (worst <= worst.min(axis=0) + ROUNDING)

    def _gap_to(self, losses: Floats, leader: Ints) -> Floats:
        """Each model's loss less the leader's, both on the specimens that the two share."""
        columns = np.arange(losses.shape[2])
        of_models = losses[self.coverage[leader], :, columns].T
        of_leader = losses[self.coverage[:, None], leader, columns]
        return of_models - of_leader

    def order(self, losses: Floats, ranked: Bools, covered: Ints) -> Order:
        """Finds the leader of each column, and each model's gap to it.

        The leader is the model that no other beats. If models skip different specimens there may be none: A beats B,
        B beats C, and C beats A on the beams that those two share. Only the models that score the most specimens may
        then lead. A model that beats such a leader would have a negative gap, so it gets its worst one in its place.
        """
        candidates = self._candidates(losses, ranked)
        worst_gap = self._worst_gap(losses, candidates)
        leaders = candidates & (worst_gap <= ROUNDING)
        has_leader = leaders.any(axis=0)
        if not has_leader.all():
            leaders = np.where(has_leader, leaders, self._best_of_the_widest(losses, candidates, covered))
        leader = np.argmax(leaders * covered, axis=0)  # of several, the one that scores the most specimens
        gap = self._gap_to(losses, leader)
        beats_leader = ranked & (gap < -ROUNDING)
        return Order(leader, np.where(beats_leader, worst_gap, gap), beats_leader)

    def strongest_rival(self, losses: Floats, model: int, group: int) -> int:
        gaps = losses[self.coverage, model, group] - losses[self.coverage[model], :, group]
        return int(np.nanargmax(np.where(self.ranked[:, group], gaps, np.nan)))
