"""The ranking of models over a selection of tests."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import islice
from typing import Literal, cast

import numpy as np

from ...mechanics.arrays import Bools, Ints
from ...mechanics.catalogue import Model
from ..options import Options
from ..ratios.frame import CATEGORIES
from ..ratios.scores import Scores, Skip
from ..ratios.selection import Selection
from ..results import AccuracyRow, Gap, Influential, NamedSeries, Overview, Skipped, Skips, Statistics, Verdict
from .comparison import LEAST_PERCENT, enough
from .grouping import Grouping, group
from .influence import influence
from .ranks import GroupRanks, Place, Ranks
from .statistics import ROUNDING, Errors, Layout, Summary, errors, paired_gap, summarise
from .verdict import verdict

LISTED_SKIPS = 200  # records named for each reason; all are counted
LISTED_INFLUENTIAL = 50
_ADDED_STATISTICS: tuple[Literal["sd_within", "sd_between", "typical_error_percent"], ...] = (
    "sd_within",
    "sd_between",
    "typical_error_percent",
)


def interval(centre: float, margin: float) -> list[float] | None:
    return [centre - margin, centre + margin] if math.isfinite(margin) else None


def statistics_row(summary: Summary, group: int) -> Statistics:
    """One group's figures, with None for what is undefined."""
    row = {name: column[group].item() for name, column in summary.columns.items()}
    row["ci95"] = interval(row["mean"], row.pop("margin"))
    row["ci95_series"] = interval(row["mean"], row.pop("series_margin"))
    undefined = {name: None for name, value in row.items() if isinstance(value, float) and not math.isfinite(value)}
    return cast(Statistics, row | undefined)


def gap_row(gap: float, margin: float) -> Gap:
    beyond = abs(gap) > max(margin, ROUNDING) if math.isfinite(margin) else None
    return {"gap": gap, "gap_ci95": interval(gap, margin), "gap_beyond_noise": beyond}


class Ranking:
    """A row for each group and model that has points: groups in order, and in each by rank."""

    def __init__(
        self,
        selection: Selection,
        models: Sequence[Model],
        options: Options,
        by: str | None = None,
        edges: Sequence[float] | None = None,
        scores: Scores | None = None,
    ) -> None:
        """`scores` spares scoring the selection again. The ranking for a question is strict: see `Ranks`."""
        self.selection, self.models, self.by, self.weight = selection, models, by, options.weight
        self.scores = scores or selection.score(models, options)
        self._strict = options.question is not None
        self.grouping = group(self.scores, selection.series, by, edges)

    def _scored(self, model: Model) -> Bools:
        return ~np.isnan(self.scores.ratios[model.id])

    def _rows_in_each_group(self) -> Ints:
        index, count = self.grouping.index, len(self.grouping.labels)
        points = (self._scored(model) if index.ndim > 1 else self._scored(model).any(axis=0) for model in self.models)
        return np.sum([np.bincount(index[scored], minlength=count) > 0 for scored in points], axis=0)

    def rows(self, start: int = 0, stop: int | None = None) -> list[AccuracyRow]:
        """Only the groups that these rows fall in are summarised."""
        if not self.by:
            return list(islice(self._rows(*self._only_table, 0), start, stop)) if self._overall else []
        ends = np.cumsum(self._rows_in_each_group())
        first = int(np.searchsorted(ends, start, "right"))
        last = min(len(ends), len(ends) if stop is None else int(np.searchsorted(ends, stop)) + 1)
        if first >= last:
            return []
        before = int(ends[first - 1]) if first else 0
        rows = self._rows(*self._table(first, last), first)
        return list(islice(rows, start - before, None if stop is None else stop - before))

    def _layouts(self, grouping: Grouping, first: int, last: int) -> tuple[Layout, list[Layout]]:
        """For these groups: of all that is scored, and of each model. Models that score the same points share one."""
        frame, index = self.scores.frame, grouping.index
        keys = frame.whole("specimen_id"), frame.whole("series_id"), index - first, last - first
        wanted = (index >= first) & (index < last)
        made: dict[bytes, Layout] = {}

        def layout(scored: Bools) -> Layout:
            if (key := np.packbits(scored).tobytes()) not in made:
                made[key] = Layout(scored, *keys, self.weight, any_order=True)
            return made[key]

        by_any, layouts = np.zeros(self.scores.load.shape, bool), []
        for model in self.models:
            by_any |= (scored := self._scored(model) & wanted)
            layouts.append(layout(scored))
        return layout(by_any), layouts

    def _table(self, first: int, last: int) -> tuple[list[Summary], Ranks]:
        whole, layouts = self._layouts(self.grouping, first, last)
        summaries = list(map(summarise, layouts, (self.scores.ratios[model.id] for model in self.models)))
        return summaries, self._ranks(whole, [summary.errors for summary in summaries])

    def _ranks(self, whole: Layout, each: Sequence[Errors]) -> Ranks:
        fitted = [self._fitted(model, one.layout) for model, one in zip(self.models, each, strict=True)]
        return Ranks(self.models, whole, each, fitted, self._strict)

    @cached_property
    def _only_table(self) -> tuple[list[Summary], Ranks]:
        return self._table(0, 1)

    @cached_property
    def _overall(self) -> Ranks | None:
        """Of the whole selection, however it is grouped. None when nothing is scored."""
        if not any(self._scored(model).any() for model in self.models):
            return None
        if not self.by:
            return self._only_table[1]
        whole, layouts = self._layouts(group(self.scores, {}, None, None), 0, 1)
        ratios = (self.scores.ratios[model.id] for model in self.models)
        each = [errors(one, one.pick(q)) for one, q in zip(layouts, ratios, strict=True)]
        return self._ranks(whole, each)

    def overview(self, with_influential: bool = True) -> Overview:
        """All that an answer holds besides its rows."""
        influential, count = self.influential() if with_influential else ([], 0)
        return {
            "verdict": self.verdict(),
            "influential": influential,
            "n_influential": count,
            **skipped(self.scores),
            "warnings": warnings(self.scores),
        }

    def verdict(self) -> Verdict:
        return self._overall.first.verdict if self._overall else verdict([], 0, 0)

    def influential(self) -> tuple[list[Influential], int]:
        """The strongest of the specimens that influence the whole ranking, and how many do."""
        if not self._overall or not self._overall.first.places[0].rank:
            return [], 0
        comparison, leader, frame = self._overall.comparison, self._overall.first.leader, self.scores.frame
        found = influence(comparison, leader)
        rmsle = math.sqrt(comparison.own(comparison.group_losses())[leader, 0])
        listed: list[Influential] = []
        for id, successor, without in zip(*(column[:LISTED_INFLUENTIAL].tolist() for column in found), strict=True):
            test = np.searchsorted(frame["specimen_id"], id)
            listed.append(
                {
                    "specimen_id": id,
                    "specimen": frame.names[test, 0],
                    **self.selection.named(int(frame["series_id"][test])),
                    "leader": self.models[leader].id,
                    "leader_without": self.models[successor].id if successor >= 0 else None,
                    "rmsle": rmsle,
                    "rmsle_without": without,
                }
            )
        return listed, len(found.specimen_id)

    def _rows(self, summaries: list[Summary], ranks: Ranks, first: int) -> Iterator[AccuracyRow]:
        covered, layout = ranks.comparison.covered, ranks.comparison.layout
        partial = covered < covered.max(axis=0)
        gaps = cache(lambda position, other: paired_gap(summaries[position], summaries[other]))
        for at in np.flatnonzero(layout.n_specimens).tolist():
            group_ranks = ranks.of(at)
            series = int(layout.cell_series[np.searchsorted(layout.cell_group, at)])
            vetting = self.selection.source(series).vetting if self.by in ("series", "specimen") else None
            for place in group_ranks.places:
                model, figures = self.models[place.position], statistics_row(summaries[place.position], at)
                fitted_to = list(ranks.fitted[place.position].get(at, []))
                row: AccuracyRow = {
                    "model": model.id,
                    "group": self.grouping.labels[first + at],
                    "group_id": self.grouping.ids[first + at] if self.grouping.ids else None,
                    **figures,
                    "reference": model.reference,
                    "partial": bool(partial[place.position, at]),
                    "best_model": self.models[group_ranks.leader].id,
                    **gap_row(*(values[at].item() for values in gaps(place.position, place.gap_to))),
                    "gap_to": self.models[place.gap_to].id,
                    "name": model.name,
                    "rank": place.rank,
                    "rank_range": place.rank_range,
                    "chance_best": place.chance_best,
                    "standing": _standing(group_ranks, model),
                    "competes_under": self._competes_under(place),
                    "fitted_to": fitted_to,
                    "vetting": vetting,
                    "confirmed": model.confirmed,
                    "unranked_reason": None if place.rank else self._unranked_reason(model, fitted_to),
                    "rmsle_unseen": _rmsle_unseen(summaries[place.position], at, fitted_to),
                    "design_code": model.design_code,
                }
                for name in _ADDED_STATISTICS:  # last, so that the released columns of a CSV keep their places
                    row[name] = row.pop(name)  # type: ignore[misc]
                yield row

    def _unranked_reason(self, model: Model, fitted_to: Sequence[NamedSeries]) -> str:
        if model.reference:
            return "It is a bound to compare with, not a prediction."
        if not self._strict:
            return f"It scores under {LEAST_PERCENT}% of the beams."
        if not model.confirmed:
            return "Its formula could not be confirmed."
        if fitted_to:
            return f"It was fitted to {len(fitted_to)} of these series."
        return "It cannot score all of these beams."

    def _fitted(self, model: Model, layout: Layout) -> dict[int, list[NamedSeries]]:
        """By group, the scored series that the model was fitted to."""
        found: dict[int, list[NamedSeries]] = {}
        if model.fitted_to:
            for at, series in zip(layout.cell_group.tolist(), layout.cell_series.tolist(), strict=True):
                if model.fitted_to.is_cited_by(self.selection.source(series).citation):
                    found.setdefault(at, []).append(self.selection.named(series))
        return found

    def _competes_under(self, place: Place) -> str | None:
        """For a model that skips too much, the parameter that gives it a rank on the most specimens."""
        if self.by or self._strict or place.rank or self.models[place.position].reference:
            return None
        comparison, frame = self._only_table[1].comparison, self.scores.frame
        tests = np.searchsorted(frame["specimen_id"], comparison.layout.unit_specimen)
        sizes = {}
        for name in ("support", "bar_kind", "concrete_class", "shape"):
            kind, size = frame.whole(name)[tests], len(CATEGORIES[name])
            covered = np.bincount(kind[comparison.scored[place.position]], minlength=size)
            for index in np.flatnonzero(enough(covered, np.bincount(kind, minlength=size))):
                sizes[f"{name}={CATEGORIES[name][index]}"] = int(covered[index])
        sizes["paired=true"] = int(comparison.scored.all(axis=0).sum())
        return max(sizes, key=sizes.__getitem__) if any(sizes.values()) else None


def _rmsle_unseen(summary: Summary, group: int, fitted_to: Sequence[NamedSeries]) -> float | None:
    """For a model that was fitted to some of a group's series, its rmsle on the others."""
    if not fitted_to:
        return None
    layout = summary.layout
    seen = np.isin(layout.cell_series[layout.unit_cell], [one["series_id"] for one in fitted_to])
    unseen = (layout.unit_group == group) & ~seen
    if not unseen.any():
        return None
    return math.sqrt(np.average(summary.unit_error[unseen], weights=layout.unit_share[unseen]))


def _standing(group_ranks: GroupRanks, model: Model) -> str | None:
    return (
        "best"
        if model.id == group_ranks.verdict["best"]
        else "tied"
        if model.id in group_ranks.verdict["tied"]
        else None
    )


def skipped_records(scores: Scores, skip: Skip) -> list[Skipped]:
    """The first of the records that are left out for this reason."""
    frame, tests = scores.frame, skip.tests[:LISTED_SKIPS]
    ids = [frame[name][tests].astype(int) for name in ("series_id", "specimen_id", "record_id")]
    return [
        {
            "model": skip.model,
            "series_id": series,
            "specimen_id": specimen,
            "record_id": record,
            "specimen": frame.names[test, 0],
            "reason": scores.reason(skip, test),
        }
        for test, series, specimen, record in np.column_stack([tests, *ids]).tolist()
    ]


def skip_count(skip: Skip) -> Skipped:
    return {"model": skip.model, "reason": skip.reason, "n_records": len(skip.tests)}


def skipped(scores: Scores) -> Skips:
    """The records left out, and for each reason how many they are."""
    listed = [record for skip in scores.skips for record in skipped_records(scores, skip)]
    return {"skipped": listed, "skipped_counts": list(map(skip_count, scores.skips))}


def warnings(scores: Scores) -> list[str]:
    return [
        f"{model or 'All models'}, {count:,} record{'s' * (count > 1)}: {text}"
        for model, counts in scores.cautions.items()
        for text, count in counts.items()
        if count
    ]
