"""Concrete, and what bars are made of."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from .base import Description
from .fields import Choice, Name, Number, Text

BAR_KINDS = ("steel", "frp")
CONCRETE_CLASSES = ("normal", "high")
SURFACES = ("ribbed", "plain")
FIBRES = ("glass", "carbon", "basalt", "aramid")


@dataclass(frozen=True, kw_only=True)
class Concrete(Description):
    id: int | None = None  # of the stored material that it was read from
    name: Annotated[str | None, Name("Name of the mix", headings="mix name")] = None
    kind: str = "concrete"
    strength_mpa: Annotated[
        float, Number("Concrete strength", 1, 300, "MPa", about="Compressive strength. Required.", required=True)
    ]
    strength_kind: Annotated[
        str,
        Choice(
            "Measured on",
            ("cylinder", "cube"),
            about="Required. A cylinder's strength is 0.8 of a cube's.",
            required=True,
        ),
    ]
    strength_basis: Annotated[
        str | None,
        Choice("The strength is", ("mean", "characteristic"), about="By default, mean.", headings="strength basis"),
    ] = None
    modulus_mpa: Annotated[
        float | None,
        Number(
            "Concrete modulus",
            1000,
            100_000,
            "MPa",
            about="E_c, where the source states it.",
            hint="optional",
            headings="concrete modulus, ec",
            symbols="ecm",
        ),
    ] = None
    cracking_stress_mpa: Annotated[
        float | None,
        Number(
            "Cracking stress",
            0.05,
            40,
            "MPa",
            about="Where the source states it.",
            hint="optional",
            headings="cracking stress, modulus of rupture",
            symbols="fr fcr",
        ),
    ] = None
    density_kg_m3: Annotated[
        float | None, Number("Density", 300, 6000, "kg/m³", about="By default, 2400.", hint="2400", symbols="ρ ρc wc")
    ] = None
    lightweight_factor: Annotated[
        float | None,
        Number(
            "Lightweight factor λ",
            0.5,
            1,
            about="ACI's λ: 1 (default), 0.85 or 0.75. Below 1 it needs a density.",
            hint="1",
            headings="lightweight factor",
        ),
    ] = None
    notes: Annotated[str | None, Text("Notes on the mix")] = None


@dataclass(frozen=True, kw_only=True)
class BarMaterial(Description):
    id: int | None = None
    name: Annotated[str | None, Name("Grade or product", hint="optional", headings="grade")] = None
    kind: Annotated[str, Choice("Material", BAR_KINDS, about="Required.", required=True, headings="kind")]
    strength_mpa: Annotated[
        float | None,
        Number(
            "Yield or rupture",
            20,
            10_000,
            "MPa",
            about="Yield for steel, rupture for FRP.",
            hint="optional",
            headings="strength",
        ),
    ] = None
    modulus_mpa: Annotated[float, Number("Modulus", 5000, 1_000_000, "MPa", about="Required.", required=True)]
    surface: Annotated[
        str | None, Choice("Surface", SURFACES, about="Of a bar. Plain bars bond less than ribbed ones.")
    ] = None
    fibre: Annotated[str | None, Choice("Fibre", FIBRES, about="Of an FRP bar.")] = None
    notes: Annotated[str | None, Text("Notes on the bars", headings="notes")] = None


Material = Concrete | BarMaterial


def material_of(given: Mapping[str, object]) -> Material:
    return (BarMaterial if given.get("kind") in BAR_KINDS else Concrete).of(given)
