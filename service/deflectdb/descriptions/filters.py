"""Which specimens a question is about."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from .base import Description

RANGES = ("strength_mpa", "rho_percent", "span_depth")


@dataclass(frozen=True, kw_only=True)
class Filters(Description):
    series_id: tuple[int, ...] = ()
    specimen_id: tuple[int, ...] = ()
    exclude_series_id: tuple[int, ...] = ()
    exclude_specimen_id: tuple[int, ...] = ()
    vetting: str | None = None
    lab: str | None = None
    shape: str | None = None
    support: str | None = None
    loading: str | None = None
    source: str | None = None
    bar_kind: str | None = None
    surface: str | None = None
    fibre: str | None = None
    concrete_class: str | None = None
    strength_mpa_min: float | None = None
    strength_mpa_max: float | None = None
    rho_percent_min: float | None = None
    rho_percent_max: float | None = None
    span_depth_min: float | None = None
    span_depth_max: float | None = None

    def bounds(self) -> Iterator[tuple[str, Literal["min", "max"], float]]:
        """The ends of ranges that are given, each with its quantity."""
        ends: tuple[Literal["min", "max"], ...] = ("min", "max")
        given = ((name, end, getattr(self, f"{name}_{end}")) for name in RANGES for end in ends)
        return (bound for bound in given if bound[2] is not None)

    def ids(self) -> Iterator[tuple[str, tuple[int, ...], bool]]:
        """The lists of ids that are given, each with its column and whether it excludes."""
        for column in ("series_id", "specimen_id"):
            for excludes in (False, True):
                if ids := getattr(self, "exclude_" * excludes + column):
                    yield column, ids, excludes


@dataclass(frozen=True, kw_only=True)
class Search(Filters):
    """What a list may be narrowed by. Each route's query says which of these it takes."""

    name: str | None = None
    q: str | None = None
    status: str | None = None
    kind: str | None = None
    listed: bool | None = None
    history: str | None = None
    model: str | None = None
