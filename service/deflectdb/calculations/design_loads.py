"""A design's loads, as the moments and elastic lines of its combinations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..descriptions import Description, Loading, Specimen
from ..descriptions.units import KN
from ..errors import Invalid
from ..mechanics import long_term
from ..mechanics.arrays import Floats
from ..mechanics.loads import SUPPORTS
from ..mechanics.spans import Load, diagrams

KINDS = ("dead", "sustained", "transient")
_STATIONS = 2001


@dataclass(frozen=True, kw_only=True)
class DesignLoad(Description):
    kind: str
    line_kn_m: float | None = None
    from_mm: float | None = None
    to_mm: float | None = None
    point_kn: float | None = None
    position_mm: float | None = None


@dataclass(frozen=True)
class Combination:
    total: float  # N
    moment: float  # the greatest in sagging, or at a cantilever's root
    hogging: float  # over a fixed end
    sag: Floats  # E I times the deflection, at each station


@dataclass(frozen=True)
class Combinations:
    x: Floats
    dead: Combination
    sustained: Combination  # each includes those before it
    whole: Combination
    warping: Floats  # the deflection from a unit of shrinkage curvature


def of_totals(loading: Loading, totals: Sequence[float], specimen: Specimen) -> Iterator[DesignLoad]:
    """A total of each kind, in the loading's shape."""
    span, shear_span = specimen.span_mm, loading.shear_span_mm
    for kind, total in zip(KINDS, totals, strict=True):
        if loading.kind == "uniform":
            yield DesignLoad(kind=kind, line_kn_m=1000 * total / span)
        for at in (shear_span, span - shear_span) if shear_span else (loading.position_mm,) * (loading.kind == "point"):
            yield DesignLoad(kind=kind, point_kn=total / 2 if shear_span else total, position_mm=at)


def _placed(load: DesignLoad, specimen: Specimen, path: str) -> Load:
    span = specimen.span_mm
    for name in ("position_mm", "from_mm", "to_mm"):
        if (getattr(load, name) or 0) > span:
            raise Invalid.at(f"{path}.{name}", f"Must lie within the span of {span:g} mm.")
    if load.line_kn_m is None:
        usual = span if specimen.support == "cantilever" else span / 2
        at = usual if load.position_mm is None else load.position_mm
        return Load(KN * (load.point_kn or 0), at, at)
    start, end = load.from_mm or 0, span if load.to_mm is None else load.to_mm
    if start >= end:
        raise Invalid.at(f"{path}.from_mm", f"Must be less than the load's end, at {end:g} mm.")
    return Load(load.line_kn_m * (end - start), start, end)  # kN/m is N/mm


def combine(specimen: Specimen, given: Sequence[DesignLoad], weight: float) -> Combinations:
    span, support = specimen.span_mm, specimen.support
    loads = [(load.kind, _placed(load, specimen, f"loads.{index}")) for index, load in enumerate(given)]
    loads.append(("dead", Load(weight, 0, span)))
    x = np.union1d(np.linspace(0, span, _STATIONS), [load.start for _, load in loads])

    def combination(*kinds: str) -> Combination:
        acting = [load for kind, load in loads if kind in kinds]
        moment, sag = diagrams(support, span, acting, x)
        total, sagging, hogging = sum(load.total for load in acting), moment.max(), -moment.min()
        return (
            Combination(total, hogging, 0, sag)
            if support == "cantilever"
            else Combination(total, sagging, hogging, sag)
        )

    restrained = diagrams(support, span, [Load(1, 0, span)], x).sag
    free = {"simple": x * (span - x), "cantilever": x * x}.get(support, restrained)
    warping = long_term.k3(np.array(SUPPORTS.index(support))) * span**2 * free / free.max()
    return Combinations(x, combination("dead"), combination("dead", "sustained"), combination(*KINDS), warping)
