"""A calibrated model among the catalogue's: its place in their ranking, and its points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...mechanics.arrays import Floats, Ints
from ...mechanics.catalogue import Model
from ..options import Options
from ..ranking.accuracy import Ranking
from ..ratios.points import scored_points
from ..ratios.selection import Selection

MOST_POINTS = 5000


@dataclass(frozen=True)
class HeldOut:
    """A model's ratios, each from a fit that never saw its beam, wherever there could be such a fit."""

    selection: Selection
    options: Options
    model: Model  # at its starting values
    tests: Ints  # of the selection, those that it scores
    ratios: Floats  # (levels, tests)

    def ranking(self, name: str, rivals: Sequence[Model], by: str | None, edges: Sequence[float] | None) -> Ranking:
        """It comes last, so that it loses an exact tie."""
        ranking = Ranking(self.selection, [*rivals, replace(self.model, name=name)], self.options, by, edges)
        ranking.scores.ratios[self.model.id][:, self.tests] = self.ratios
        return ranking

    def points(self) -> list[dict[str, float | str]]:
        """The first of its rows, as `points.points` gives them."""
        options = replace(self.options, paired=False)  # `tests` are paired already
        selection = replace(self.selection, frame=self.selection.frame.take(self.tests))
        scores = replace(selection.score([], options), ratios={self.model.id: self.ratios})
        columns = scored_points(selection, scores, [self.model], options)
        if options.weight == "series":
            _, series = np.unique(columns["series_id"], return_inverse=True)
            columns["weight"] /= np.bincount(series, columns["weight"])[series]
        rows = zip(*(column[:MOST_POINTS].tolist() for column in columns.values()), strict=True)
        return [dict(zip(columns, row, strict=True)) for row in rows]
