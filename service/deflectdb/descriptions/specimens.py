"""A specimen: its section, materials, bars and supports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, Never, TypeGuard

from typing_extensions import TypeVar

from .base import INTERNAL, Description, MaterialId, Stamp
from .materials import BarMaterial, Concrete
from .records import Record

# A plain `Specimen` describes its materials. A request's is a `Specimen[MaterialId]`, and may name stored ones.
Named = TypeVar("Named", bound=MaterialId, default=Never, covariant=True)


@dataclass(frozen=True, kw_only=True)
class Section(Description):
    shape: str
    width_mm: float
    height_mm: float
    flange_width_mm: float | None = None
    flange_thickness_mm: float | None = None
    bottom_flange_width_mm: float | None = None
    bottom_flange_thickness_mm: float | None = None


@dataclass(frozen=True, kw_only=True)
class BarLayer(Description, Generic[Named]):
    area_mm2: float
    depth_mm: float
    count: int | None = None
    diameter_mm: float | None = None
    material: BarMaterial | Named


@dataclass(frozen=True, kw_only=True)
class Published(Description):
    """The source's own figures, slips included."""

    ig_mm4: float | None = None
    icr_mm4: float | None = None
    mcr_knm: float | None = None


@dataclass(frozen=True, kw_only=True)
class Specimen(Description, Generic[Named]):
    id: int | None = None
    series_id: int | None = None
    name: str = ""
    span_mm: float
    support: str
    inferred: Mapping[str, str] = field(default_factory=dict, hash=False)
    notes: str | None = None
    section: Section
    concrete: Concrete | Named
    bars: tuple[BarLayer[Named], ...]
    published: Published = Published()
    records: tuple[Record, ...] = ()
    stamp: Stamp | None = field(default=None, compare=False, metadata=INTERNAL)


def is_described(specimen: Specimen[MaterialId]) -> TypeGuard[Specimen]:
    return not any(isinstance(one, MaterialId) for one in (specimen.concrete, *(bar.material for bar in specimen.bars)))
