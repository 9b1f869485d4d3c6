"""A design's loads: as they are given, as they are applied, and the spans that carry the live ones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..descriptions import Description, Loading
from ..descriptions.units import KN
from ..errors import Invalid
from ..mechanics.arrays import Floats
from ..mechanics.spans import Load

KINDS = ("dead", "sustained", "transient")
Stage = Literal["dead", "sustained", "whole"]  # D, then D + S, then D + S + T
STAGES: dict[Stage, str] = {"dead": "D", "sustained": "D + S", "whole": "D + S + T"}


@dataclass(frozen=True, kw_only=True)
class DesignLoad(Description):
    kind: str
    line_kn_m: float | None = None
    area_kn_m2: float | None = None
    tributary_width_mm: float | None = None
    from_mm: float | None = None
    to_mm: float | None = None
    point_kn: float | None = None
    position_mm: float | None = None
    sustained_share: float | None = None


@dataclass(frozen=True, kw_only=True)
class AppliedLoad:
    """A dead, sustained or transient load, placed from the left end of its span. A point load has from_mm = to_mm."""

    kind: str
    line_kn_m: float | None = None
    point_kn: float | None = None
    from_mm: float
    to_mm: float
    self_weight: bool = False

    def force(self) -> Load:
        spread = (self.line_kn_m or 0) * (self.to_mm - self.from_mm)  # kN/m is N/mm
        return Load(spread + KN * (self.point_kn or 0), self.from_mm, self.to_mm)


def of_totals(loading: Loading, totals: Sequence[float], span: float) -> Iterator[DesignLoad]:
    """A total of each kind, in the loading's shape."""
    for kind, total in zip(KINDS, totals, strict=True):
        if loading.kind == "uniform":
            yield DesignLoad(kind=kind, line_kn_m=1000 * total / span)
        elif loading.shear_span_mm:
            for at in (loading.shear_span_mm, span - loading.shear_span_mm):
                yield DesignLoad(kind=kind, point_kn=total / 2, position_mm=at)
        else:
            yield DesignLoad(kind=kind, point_kn=total, position_mm=loading.position_mm)


def applied(load: DesignLoad, span: float, usual_position: float, path: str) -> Iterator[AppliedLoad]:
    """The load in its place. An imposed load becomes a sustained and a transient one."""
    for name in ("position_mm", "from_mm", "to_mm"):
        if (getattr(load, name) or 0) > span:
            raise Invalid.at(f"{path}.{name}", f"Must lie within the span of {span:g} mm.")
    held = load.sustained_share or 0.0
    shares = {"sustained": held, "transient": 1 - held} if load.kind == "imposed" else {load.kind: 1.0}
    if load.point_kn is not None:
        at = usual_position if load.position_mm is None else load.position_mm
        for kind, share in shares.items():
            yield AppliedLoad(kind=kind, point_kn=share * load.point_kn, from_mm=at, to_mm=at)
        return
    start, end = load.from_mm or 0.0, span if load.to_mm is None else load.to_mm
    if start >= end:
        raise Invalid.at(f"{path}.from_mm", f"Must be less than the load's end, at {end:g} mm.")
    line = load.line_kn_m or (load.area_kn_m2 or 0) * (load.tributary_width_mm or 0) / 1000
    for kind, share in shares.items():
        yield AppliedLoad(kind=kind, line_kn_m=share * line, from_mm=start, to_mm=end)


def patterns(spans: int) -> Floats:
    """Which spans carry live load, a row for each pattern. The first has it on all.

    A span sags most with live load on itself and on every second span from it. A support hogs most with live load on
    the two spans beside it and on every second span from those.
    """
    index = np.arange(spans)
    rows = [index >= 0, index % 2 == 0, index % 2 == 1]
    rows += [(index - support) % 2 == (index < support) for support in range(1, spans)]
    return np.array(list(dict.fromkeys(tuple(row) for row in rows if row.any())), float)
