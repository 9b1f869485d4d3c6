"""Which specimens a question is about. Each filter is declared here, and SQL and NumPy both read its condition."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple

from ..mechanics.loads import LOADINGS, SUPPORTS
from ..mechanics.sections import SHAPES
from .base import Description
from .fields import Choice, Ids, Name, Number
from .materials import BAR_KINDS, CONCRETE_CLASSES, FIBRES, SURFACES
from .records import SOURCES
from .series import VETTING

# What tests are filtered and grouped by, with the values that each can take.
CATEGORIES: dict[str, tuple[str, ...]] = {
    "shape": SHAPES,
    "support": SUPPORTS,
    "loading": LOADINGS,
    "bar_kind": (*BAR_KINDS, "mixed"),
    "concrete_class": CONCRETE_CLASSES,
    "source": (*SOURCES, "unstated"),
    "surface": (*SURFACES, "mixed", "unstated"),
    "fibre": (*FIBRES, "mixed", "unstated", "none"),
}
RANGES = ("strength_mpa", "rho_percent", "span_depth")

Comparison = Literal["is", "min", "max", "among", "not among"]
COMPARE = {"is": operator.eq, "min": operator.ge, "max": operator.le}  # for arrays and SQL columns alike


class Condition(NamedTuple):
    column: str
    comparison: Comparison
    value: str | float | tuple[int, ...]


_Strength = Annotated[float | None, Number("Strength", 0, 1e6, about="Cylinder strength.")]
_Rho = Annotated[float | None, Number("ρ", 0, 1e6, about="A_s/(b_w d).")]
_SpanDepth = Annotated[float | None, Number("Span over height", 0, 1e6, about="Span over overall height.")]


@dataclass(frozen=True, kw_only=True)
class Filters(Description):
    """A filter is named after the column that it tests, with `exclude_` before it or `_min` or `_max` after it."""

    series_id: Annotated[tuple[int, ...], Ids("Series")] = ()
    specimen_id: Annotated[tuple[int, ...], Ids("Specimens")] = ()
    exclude_series_id: Annotated[tuple[int, ...], Ids("Without series")] = ()
    exclude_specimen_id: Annotated[tuple[int, ...], Ids("Without specimens")] = ()
    vetting: Annotated[
        str | None, Choice("Vetting", VETTING, about="`checked`: a curator has checked the series against its source.")
    ] = None
    lab: Annotated[str | None, Name("Lab")] = None
    shape: Annotated[str | None, Choice("Shape", CATEGORIES["shape"])] = None
    support: Annotated[str | None, Choice("Support", CATEGORIES["support"])] = None
    loading: Annotated[str | None, Choice("Loading", CATEGORIES["loading"])] = None
    source: Annotated[str | None, Choice("Readings", SOURCES, about="Of the readings.")] = None
    bar_kind: Annotated[str | None, Choice("Tension bars", CATEGORIES["bar_kind"], about="Of the tension bars.")] = None
    surface: Annotated[str | None, Choice("Surface", CATEGORIES["surface"], about="Of the tension bars.")] = None
    fibre: Annotated[
        str | None,
        Choice("Fibre", CATEGORIES["fibre"], about="Of the FRP bars in tension. `none` where they are all steel."),
    ] = None
    concrete_class: Annotated[
        str | None, Choice("Concrete", CONCRETE_CLASSES, about="`high` from a cylinder strength of 50 MPa.")
    ] = None
    strength_mpa_min: _Strength = None
    strength_mpa_max: _Strength = None
    rho_percent_min: _Rho = None
    rho_percent_max: _Rho = None
    span_depth_min: _SpanDepth = None
    span_depth_max: _SpanDepth = None

    def conditions(self) -> Iterator[Condition]:
        """One for each filter that is given. A test must meet them all."""
        for name in Filters.names():
            value = getattr(self, name)
            if value is None or value == ():
                continue
            if isinstance(value, tuple):
                yield Condition(
                    name.removeprefix("exclude_"), "not among" if name.startswith("exclude_") else "among", value
                )
            elif name.endswith("_min"):
                yield Condition(name.removesuffix("_min"), "min", value)
            elif name.endswith("_max"):
                yield Condition(name.removesuffix("_max"), "max", value)
            else:
                yield Condition(name, "is", value)

    def bounds(self) -> Iterator[Condition]:
        """The ends of ranges that are given."""
        return (one for one in self.conditions() if one.comparison in ("min", "max"))

    def ids(self) -> Iterator[tuple[str, object, bool]]:
        """The lists of ids that are given, each with its column and whether it excludes."""
        lists = (one for one in self.conditions() if one.comparison in ("among", "not among"))
        return ((one.column, one.value, one.comparison == "not among") for one in lists)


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
