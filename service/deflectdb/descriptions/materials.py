"""Concrete, and what bars are made of."""

from collections.abc import Mapping
from dataclasses import dataclass

from .base import Description

BAR_KINDS = ("steel", "frp")
SURFACES = ("ribbed", "plain")
FIBRES = ("glass", "carbon", "basalt", "aramid")


@dataclass(frozen=True, kw_only=True)
class Concrete(Description):
    id: int | None = None  # of the stored material that it was read from
    name: str | None = None
    kind: str = "concrete"
    strength_mpa: float
    strength_kind: str
    strength_basis: str | None = None
    modulus_mpa: float | None = None
    cracking_stress_mpa: float | None = None
    density_kg_m3: float | None = None
    lightweight_factor: float | None = None
    notes: str | None = None


@dataclass(frozen=True, kw_only=True)
class BarMaterial(Description):
    id: int | None = None
    name: str | None = None
    kind: str
    strength_mpa: float | None = None
    modulus_mpa: float
    surface: str | None = None
    fibre: str | None = None
    notes: str | None = None


Material = Concrete | BarMaterial


def material_of(given: Mapping[str, object]) -> Material:
    return (BarMaterial if given.get("kind") in BAR_KINDS else Concrete).of(given)
