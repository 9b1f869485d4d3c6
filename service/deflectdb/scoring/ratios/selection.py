"""The tests that a question is asked of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, NamedTuple, Self

import numpy as np

from ... import limits
from ...descriptions.filters import COMPARE, Condition, Filters
from ...errors import Invalid
from ...mechanics.arrays import Bools
from ...mechanics.catalogue import Model
from ...mechanics.models import MODELS
from ..options import Options
from ..results import NamedSeries
from .frame import CATEGORIES, Frame
from .scores import Scores, score
from .window import Envelopes


class Source(NamedTuple):
    """Where a series comes from, and whether a curator has checked it against that."""

    citation: str | None = None
    vetting: str = "unchecked"


@dataclass(frozen=True)
class Selection:
    """Tests in the order of `Frame.order`, with the name and lab of each series."""

    frame: Frame
    series: Mapping[int, tuple[str, str]]
    envelopes: Envelopes | None = None
    sources: Mapping[int, Source] = field(default_factory=dict)
    catalogue: ClassVar[Mapping[str, Model]] = MODELS

    def models(self, ids: Sequence[str] | None = None) -> list[Model]:
        """These of the models that score such tests, or else all of them."""
        return [self.catalogue[id] for id in dict.fromkeys(ids or self.catalogue)]

    def source(self, series_id: int) -> Source:
        return self.sources.get(series_id, Source())

    def named(self, series_id: int) -> NamedSeries:
        return {"series_id": series_id, "series": self.series[series_id][0], "vetting": self.source(series_id).vetting}

    def narrowed(self, filters: Filters) -> Self:
        """The tests that pass the filters. Those of a series that the selection does not name never do."""
        named = np.isin(self.frame.whole("series_id"), list(self.series))
        return self.only(np.logical_and.reduce([named, *map(self._meets, filters.conditions())]))

    def _meets(self, condition: Condition) -> Bools:
        column, comparison, value = condition
        if column in ("lab", "vetting"):
            values = {id: lab if column == "lab" else self.source(id).vetting for id, (_, lab) in self.series.items()}
            return np.isin(self.frame.whole("series_id"), [id for id, own in values.items() if own == value])
        if isinstance(value, tuple):
            return np.isin(self.frame.whole(column), value, invert=comparison == "not among")
        number = CATEGORIES[column].index(value) if isinstance(value, str) else value
        return COMPARE[comparison](self.frame[column], number)

    def only(self, tests: Bools) -> Self:
        return self if tests.all() else replace(self, frame=self.frame.take(np.flatnonzero(tests)))

    def check_size(self, options: Options) -> None:
        if len(self.frame) * options.levels > limits.SCORED_POINTS:
            raise Invalid.at(
                "levels",
                f"{len(self.frame):,} records at {options.levels} levels are over the limit of "
                f"{limits.SCORED_POINTS:,} points. Ask for fewer levels, or filter.",
            )

    def score(self, models: Sequence[Model], options: Options, unknown: Sequence[str] = ()) -> Scores:
        self.check_size(options)
        return score(self.frame, models, options, self.envelopes, unknown)
