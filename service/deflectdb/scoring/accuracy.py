"""The ranking of models over a selection of tests."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import limits
from ..errors import Invalid
from ..mechanics.arrays import Bools, Floats
from ..mechanics.catalogue import Model
from .frame import Frame
from .grouping import Grouping, group
from .options import Options
from .scores import Scores, score
from .statistics import Layout, Summary, paired_gap, summarise
from .window import Envelopes

LISTED_SKIPS = 200  # records named for each reason; all are counted

Row = dict[str, Any]


@dataclass(frozen=True)
class Selection:
    """Tests in the order of `Frame.order`, with the name and lab of each series."""

    frame: Frame
    series: Mapping[int, tuple[str, str]]
    envelopes: Envelopes | None = None

    def score(self, models: Sequence[Model], options: Options) -> Scores:
        if len(self.frame) * options.levels > limits.SCORED_POINTS:
            raise Invalid.at(
                "levels",
                f"{len(self.frame):,} records at {options.levels} levels are over the limit of "
                f"{limits.SCORED_POINTS:,} points. Ask for fewer levels, or filter.",
            )
        return score(self.frame, models, options, self.envelopes)


class Summariser:
    """Summarises models in turn. Those that score the same points share one layout."""

    def __init__(self, frame: Frame, grouping: Grouping) -> None:
        self._keys = (frame.whole("specimen_id"), frame.whole("series_id"), grouping.index, len(grouping.labels))
        self._layouts: list[tuple[Bools, Layout]] = []

    def __call__(self, ratios: Floats) -> Summary:
        scored = ~np.isnan(ratios)
        layout = next((layout for mask, layout in self._layouts if np.array_equal(mask, scored)), None)
        if layout is None:
            layout = Layout(scored, *self._keys)
            self._layouts.append((scored, layout))
        return summarise(layout, ratios)


def interval(centre: float, margin: float) -> list[float] | None:
    return [centre - margin, centre + margin] if math.isfinite(margin) else None


def statistics_row(summary: Summary, group: int) -> Row:
    """One group's figures, with None for what is undefined."""
    row = {name: column[group].item() for name, column in summary.columns.items()}
    row["ci95"] = interval(row["mean"], row.pop("margin"))
    return {
        name: None if isinstance(value, float) and not math.isfinite(value) else value for name, value in row.items()
    }


def gap_row(gap: float, margin: float) -> Row:
    # Two forms of one formula differ by rounding alone, however consistently.
    beyond = abs(gap) > max(margin, 1e-12) if math.isfinite(margin) else None
    return {"gap": gap, "gap_ci95": interval(gap, margin), "gap_beyond_noise": beyond}


class Ranking:
    """A row for each group and model that has points: groups in order, and in each the best first."""

    def __init__(
        self,
        selection: Selection,
        models: Sequence[Model],
        options: Options,
        by: str | None = None,
        edges: Sequence[float] | None = None,
    ) -> None:
        self.models, self.by = models, by
        self.scores = selection.score(models, options)
        self.grouping = group(self.scores, selection.series, by, edges)
        summariser = Summariser(selection.frame, self.grouping)
        self.summaries = [summariser(self.scores.ratios[model.id]) for model in models]
        self._covered = np.array([summary.layout.n_specimens for summary in self.summaries])
        rmsle = np.array([summary.columns["rmsle"] for summary in self.summaries])
        groups, positions = np.nonzero(self._covered.T)
        order = np.lexsort((rmsle[positions, groups], groups))
        self._order = np.column_stack((groups[order], positions[order]))
        # The model to beat is a real one that covers all of the group, where there is such a one.
        self._partial = self._covered < self._covered.max(axis=0)
        references = np.broadcast_to([[model.reference] for model in models], rmsle.shape)
        self._best = np.lexsort((rmsle, self._partial, references, self._covered == 0), axis=0)[0]
        self._gaps: dict[tuple[int, int], tuple[Floats, Floats]] = {}

    def __len__(self) -> int:
        return len(self._order)

    def rows(self, part: slice = slice(None)) -> list[Row]:
        return [self._row(group, position) for group, position in self._order[part].tolist()]

    def _row(self, group: int, position: int) -> Row:
        model, ids, best = self.models[position], self.grouping.ids, int(self._best[group])
        if (position, best) not in self._gaps:
            self._gaps[position, best] = paired_gap(self.summaries[position], self.summaries[best])
        return {
            "model": model.id,
            "group": self.grouping.labels[group],
            "group_id": ids[group] if ids else None,
            **statistics_row(self.summaries[position], group),
            "reference": model.reference,
            "partial": bool(self._partial[position, group]),
            "best_model": self.models[best].id,
            **gap_row(*(values[group].item() for values in self._gaps[position, best])),
        }


def skipped(scores: Scores) -> Row:
    """The records left out, and for each reason how many they are."""
    frame, listed = scores.frame, []
    for skip in scores.skips:
        listed += [
            {
                "model": skip.model,
                **{name: int(frame[name][test]) for name in ("series_id", "specimen_id", "record_id")},
                "specimen": frame.names[test, 0],
                "reason": skip.reason,
            }
            for test in skip.tests[:LISTED_SKIPS]
        ]
    counts = [{"model": skip.model, "reason": skip.reason, "n_records": len(skip.tests)} for skip in scores.skips]
    return {"skipped": listed, "skipped_counts": counts}


def warnings(scores: Scores) -> list[str]:
    return [
        f"{model or 'All models'}, {count:,} record{'s' * (count > 1)}: {text}"
        for model, counts in scores.cautions.items()
        for text, count in counts.items()
        if count
    ]
