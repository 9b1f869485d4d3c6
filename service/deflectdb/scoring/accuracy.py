"""The ranking of models over a selection of tests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import limits
from ..errors import Invalid
from ..mechanics.arrays import Bools, Floats, Ints
from ..mechanics.catalogue import Model
from .frame import CATEGORIES, Frame
from .options import Options
from .scores import Scores, score
from .statistics import Layout, Summary, summarise
from .window import Envelopes

GROUPS = ("series", "specimen", "lab", *CATEGORIES)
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


@dataclass(frozen=True)
class Grouping:
    index: Ints  # of each test, or of each point
    labels: list[str | None]
    ids: list[int] | None = None


def group(selection: Selection, by: str | None) -> Grouping:
    frame = selection.frame
    if by is None:
        return Grouping(np.zeros(len(frame), int), [None])
    if by in CATEGORIES:
        return Grouping(frame.whole(by), list(CATEGORIES[by]))
    column = frame.whole("specimen_id" if by == "specimen" else "series_id")
    ids, first, index = np.unique(column, return_index=True, return_inverse=True)
    if by == "specimen":
        return Grouping(index, frame.names[first, 0].tolist(), ids.tolist())
    if by == "series":
        return Grouping(index, [selection.series[id][0] for id in ids.tolist()], ids.tolist())
    labs, lab_index = np.unique(np.array([selection.series[id][1] for id in ids.tolist()], object), return_inverse=True)
    return Grouping(lab_index[index], labs.tolist())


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


def statistics_row(summary: Summary, group: int) -> Row:
    """One group's figures, with None for what is undefined."""
    row = {name: column[group].item() for name, column in summary.columns.items()}
    row = {name: value if np.isfinite(value) else None for name, value in row.items()}
    interval = [row.pop("ci95_low"), row.pop("ci95_high")]
    return row | {"ci95": None if None in interval else interval}


class Ranking:
    """A row for each group and model that has points: groups in order, and in each the best first."""

    def __init__(self, selection: Selection, models: Sequence[Model], options: Options, by: str | None) -> None:
        self.models, self.by = models, by
        self.scores = selection.score(models, options)
        self.grouping = group(selection, by)
        summariser = Summariser(selection.frame, self.grouping)
        self.summaries = [summariser(self.scores.ratios[model.id]) for model in models]
        self._covered = np.array([summary.layout.n_specimens for summary in self.summaries])
        rmsle = np.array([summary.columns["rmsle"] for summary in self.summaries])
        groups, positions = np.nonzero(self._covered.T)
        order = np.lexsort((rmsle[positions, groups], groups))
        self._order = np.column_stack((groups[order], positions[order]))

    def __len__(self) -> int:
        return len(self._order)

    def rows(self, part: slice = slice(None)) -> list[Row]:
        return [self._row(group, position) for group, position in self._order[part].tolist()]

    def _row(self, group: int, position: int) -> Row:
        model, ids = self.models[position], self.grouping.ids
        return {
            "model": model.id,
            "group": self.grouping.labels[group],
            "group_id": ids[group] if ids else None,
            **statistics_row(self.summaries[position], group),
            "reference": model.reference,
            "partial": bool(self._covered[position, group] < self._covered[:, group].max()),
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
