"""The tests that a question is asked of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

from .. import limits
from ..errors import Invalid
from ..mechanics.catalogue import Model
from .frame import Frame
from .options import Options
from .scores import Scores, score
from .window import Envelopes

VETTING = ("checked", "unchecked")


class Source(NamedTuple):
    """Where a series comes from, and whether a curator has checked it against that."""

    citation: str | None = None
    vetting: str = "unchecked"


class NamedSeries(TypedDict):
    series_id: int
    series: str
    vetting: str


@dataclass(frozen=True)
class Selection:
    """Tests in the order of `Frame.order`, with the name and lab of each series."""

    frame: Frame
    series: Mapping[int, tuple[str, str]]
    envelopes: Envelopes | None = None
    sources: Mapping[int, Source] = field(default_factory=dict)

    def source(self, series_id: int) -> Source:
        return self.sources.get(series_id, Source())

    def named(self, series_id: int) -> NamedSeries:
        return {"series_id": series_id, "series": self.series[series_id][0], "vetting": self.source(series_id).vetting}

    def score(self, models: Sequence[Model], options: Options, unknown: Sequence[str] = ()) -> Scores:
        if len(self.frame) * options.levels > limits.SCORED_POINTS:
            raise Invalid.at(
                "levels",
                f"{len(self.frame):,} records at {options.levels} levels are over the limit of "
                f"{limits.SCORED_POINTS:,} points. Ask for fewer levels, or filter.",
            )
        return score(self.frame, models, options, self.envelopes, unknown)
