"""Each model's place in each group, and how sure that is."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...mechanics.arrays import Bools
from ...mechanics.catalogue import Model
from ..results import NamedSeries, Verdict
from .bootstrap import chances
from .comparison import PairedComparison
from .statistics import Errors, Layout
from .verdict import Entrant, verdict


class Place(NamedTuple):
    position: int  # among the models asked for
    gap_to: int
    rank: int | None
    chance_best: float | None
    rank_range: tuple[int, int] | None


class GroupRanks(NamedTuple):
    """One group's models that have points, in order."""

    leader: int
    places: list[Place]
    verdict: Verdict


class Ranks:
    def __init__(
        self,
        models: Sequence[Model],
        layout: Layout,
        errors: Sequence[Errors],
        fitted: Sequence[Mapping[int, Sequence[NamedSeries]]] = (),
        strict: bool = False,
    ) -> None:
        """`fitted` has, for each model and by group, the scored series that it was fitted to.

        A `strict` ranking gives no rank to a model that is unconfirmed, was fitted to a scored series, or skips a beam.
        """
        self.models, self.fitted = models, fitted or [{}] * len(models)
        barred = self._barred(layout, errors) if strict else None
        self.comparison = comparison = PairedComparison(layout, errors, [model.reference for model in models], barred)
        self._losses = comparison.group_losses()
        self._order = order = comparison.order(self._losses, comparison.ranked, comparison.covered)
        follows = np.arange(len(models))[:, None] != order.leader
        keys = np.round(order.gap, 12), follows, ~comparison.ranked, comparison.covered == 0
        self._positions = np.lexsort(keys, axis=0)

    def _barred(self, layout: Layout, errors: Sequence[Errors]) -> Bools:
        barred = np.array([one.layout.n_specimens < layout.n_specimens for one in errors])
        for position, model in enumerate(self.models):
            barred[position, list(self.fitted[position]) if model.confirmed else slice(None)] = True
        return barred

    @cached_property
    def first(self) -> GroupRanks:
        return self._group_ranks(0)

    def of(self, group: int) -> GroupRanks:
        return self._group_ranks(group) if group else self.first

    def _group_ranks(self, group: int) -> GroupRanks:
        comparison, leader = self.comparison, int(self._order.leader[group])
        found, places = chances(comparison, group), []
        present = self._positions[: np.count_nonzero(comparison.covered[:, group]), group].tolist()
        for rank, position in enumerate(present, 1):
            redirected, chance = self._order.redirected[position, group], found.get(position)
            places.append(
                Place(
                    position,
                    comparison.strongest_rival(self._losses, position, group) if redirected else leader,
                    rank if comparison.ranked[position, group] else None,
                    chance.best if chance else None,
                    (min(chance.first_rank, rank), max(chance.last_rank, rank)) if chance else None,
                )
            )
        ranked = [
            Entrant(self.models[one.position], one.chance_best or 0, len(self.fitted[one.position].get(group, ())))
            for one in places
            if one.rank
        ]
        sizes = int(comparison.layout.n_specimens[group]), int(comparison.layout.n_series[group])
        return GroupRanks(leader, places, verdict(ranked, *sizes))
