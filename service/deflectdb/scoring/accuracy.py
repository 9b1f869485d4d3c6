"""The ranking of models over a selection of tests."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

import numpy as np

from ..mechanics.arrays import Bools, Ints
from ..mechanics.catalogue import Model
from .grouping import group
from .options import Options
from .scores import Scores
from .selection import Selection
from .statistics import Layout, Summary, paired_gap, summarise

LISTED_SKIPS = 200  # records named for each reason; all are counted

Row = dict[str, Any]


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

    def _scored(self, model: Model) -> Bools:
        return ~np.isnan(self.scores.ratios[model.id])

    def _rows_in_each_group(self) -> Ints:
        index, count = self.grouping.index, len(self.grouping.labels)
        points = (self._scored(model) if index.ndim > 1 else self._scored(model).any(axis=0) for model in self.models)
        return np.sum([np.bincount(index[scored], minlength=count) > 0 for scored in points], axis=0)

    def rows(self, start: int = 0, stop: int | None = None) -> list[Row]:
        """Only the groups that these rows fall in are summarised."""
        ends = np.cumsum(self._rows_in_each_group())
        first = int(np.searchsorted(ends, start, "right"))
        last = min(len(ends), len(ends) if stop is None else int(np.searchsorted(ends, stop)) + 1)
        if first >= last:
            return []
        before = int(ends[first - 1]) if first else 0
        rows = self._ranked(self._summaries(first, last), first)
        return list(islice(rows, start - before, None if stop is None else stop - before))

    def _summaries(self, first: int, last: int) -> list[Summary]:
        """Of each model, for these groups. Models that score the same points share one layout."""
        frame, index = self.scores.frame, self.grouping.index
        keys = frame.whole("specimen_id"), frame.whole("series_id"), index - first, last - first
        wanted = (index >= first) & (index < last)
        layouts: dict[bytes, Layout] = {}
        summaries = []
        for model in self.models:
            scored = self._scored(model) & wanted
            if (key := np.packbits(scored).tobytes()) not in layouts:
                layouts[key] = Layout(scored, *keys)
            summaries.append(summarise(layouts[key], self.scores.ratios[model.id]))
        return summaries

    def _ranked(self, summaries: list[Summary], first: int) -> Iterator[Row]:
        covered = np.array([summary.layout.n_specimens for summary in summaries])
        rmsle = np.array([summary.columns["rmsle"] for summary in summaries])
        partial = covered < covered.max(axis=0)
        # The model to beat is a real one that covers all of the group, where there is such a one.
        references = np.broadcast_to([[model.reference] for model in self.models], rmsle.shape)
        bests = np.lexsort((rmsle, partial, references, covered == 0), axis=0)[0].tolist()
        gaps = cache(lambda position, best: paired_gap(summaries[position], summaries[best]))
        for at, best in enumerate(bests):
            for position in np.argsort(rmsle[:, at], kind="stable")[: np.count_nonzero(covered[:, at])].tolist():
                yield {
                    "model": self.models[position].id,
                    "group": self.grouping.labels[first + at],
                    "group_id": self.grouping.ids[first + at] if self.grouping.ids else None,
                    **statistics_row(summaries[position], at),
                    "reference": self.models[position].reference,
                    "partial": bool(partial[position, at]),
                    "best_model": self.models[best].id,
                    **gap_row(*(values[at].item() for values in gaps(position, best))),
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
