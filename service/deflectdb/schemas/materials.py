"""Concrete and bar materials, described or named by id."""

from collections.abc import Mapping
from typing import Any

from ..descriptions.materials import BAR_KINDS, FIBRES, SURFACES
from .base import Choice, Id, Name, Number, Partial, Problems, Shape, Text, across_fields


class _Material(Shape):
    needs: tuple[str, ...] = ()

    id = Id("Alone, names a stored material. Another lab's is copied.")
    name = Name()
    notes = Text()

    @across_fields()
    def _complete(self, data: Partial, given: Partial) -> Problems:
        by_id = set(given) == {"id"} and given.id is not None
        return {name: "Missing data for required field." for name in self.needs if given[name] is None and not by_id}


class Concrete(_Material):
    needs = ("strength_mpa", "strength_kind")

    kind = Choice(["concrete"])
    strength_mpa = Number(1, 300, "MPa", "Compressive strength. Required.")
    strength_kind = Choice(["cube", "cylinder"], "Required. A cylinder's strength is 0.8 of a cube's.")
    strength_basis = Choice(["mean", "characteristic"], "By default, mean.")
    modulus_mpa = Number(1000, 100_000, "MPa", "E_c, where the source states it.")
    cracking_stress_mpa = Number(0.05, 40, "MPa", "Where the source states it.")
    density_kg_m3 = Number(300, 6000, "kg/m³", "By default, 2400.")
    lightweight_factor = Number(0.5, 1, about="ACI's λ: 1 (default), 0.85 or 0.75. Below 1 it needs a density.")

    @across_fields()
    def _consistent(self, data: Partial, given: Partial) -> Problems:
        problems = {}
        if (data.lightweight_factor or 1) < 1 and given.density_kg_m3 is None:
            problems["density_kg_m3"] = "Lightweight concrete needs its density."
        if (data.cracking_stress_mpa or 0) >= (data.strength_mpa or float("inf")):
            problems["cracking_stress_mpa"] = "Must be below the compressive strength."
        return problems


class _BarDetails(Shape):
    surface = Choice(SURFACES, "Of a bar. Plain bars bond less than ribbed ones.")
    fibre = Choice(FIBRES, "Of an FRP bar.")


class BarMaterial(_Material, _BarDetails):
    needs = ("kind", "modulus_mpa")

    kind = Choice(BAR_KINDS, "Required.")
    modulus_mpa = Number(5000, 1_000_000, "MPa", "Required.")
    strength_mpa = Number(20, 10_000, "MPa", "Yield for steel, rupture for FRP.")

    @across_fields()
    def _only_frp_has_fibre(self, data: Partial, given: Partial) -> Problems:
        unfit = data.fibre and data.kind == "steel"
        return {"fibre": "Only FRP has a fibre: leave it out, or set it to null."} if unfit else {}


class Material(Concrete, _BarDetails):
    """For the API's description alone: the two functions below pick what validates."""

    class Meta:
        exclude = ("id",)

    kind = Choice(["concrete", *BAR_KINDS], "May be left out for a concrete.")
    strength_mpa = Number(1, 10_000, "MPa", "Compressive strength, yield or rupture.")
    strength_kind = Choice(["cube", "cylinder"], "Required for a concrete.")
    modulus_mpa = Number(1000, 1_000_000, "MPa", "Required for steel and FRP.")


class _NewBarMaterial(BarMaterial):
    kind = Choice(["concrete", *BAR_KINDS])  # so that a mistaken kind is told all three


def shape_for_new(given: Any) -> Shape:
    """A concrete is known by its kind or, without one, by its `strength_kind`."""
    kind = isinstance(given, Mapping) and (given.get("kind") or ("strength_kind" in given and "concrete"))
    return (Concrete if kind == "concrete" else _NewBarMaterial)(exclude=["id"])


def shape_for_stored(kind: str) -> Shape:
    """A concrete stays a concrete, and a bar's material a bar's."""
    return (Concrete if kind == "concrete" else BarMaterial)(exclude=["id"])
