"""Concrete and bar materials, described or named by id."""

from collections.abc import Mapping
from typing import Any

from .. import descriptions
from ..descriptions.fields import declared
from ..descriptions.materials import BAR_KINDS
from .base import Choice, Id, Number, Partial, Problems, Shape, across_fields
from .declared import with_fields_of


class _Material(Shape):
    """Its required fields may be left out when an id stands alone."""

    description: type

    id = Id("Alone, names a stored material. Another lab's is copied.")

    @across_fields()
    def _complete(self, data: Partial, given: Partial) -> Problems:
        by_id = set(given) == {"id"} and given.id is not None
        needed = [name for name, field in declared(self.description).items() if field.required and not by_id]
        return {name: "Missing data for required field." for name in needed if given[name] is None}


@with_fields_of(descriptions.Concrete, all_optional=True)
class Concrete(_Material):
    description: type = descriptions.Concrete

    kind = Choice(["concrete"])

    @across_fields()
    def _consistent(self, data: Partial, given: Partial) -> Problems:
        problems = {}
        if (data.lightweight_factor or 1) < 1 and given.density_kg_m3 is None:
            problems["density_kg_m3"] = "Lightweight concrete needs its density."
        if (data.cracking_stress_mpa or 0) >= (data.strength_mpa or float("inf")):
            problems["cracking_stress_mpa"] = "Must be below the compressive strength."
        return problems


@with_fields_of(descriptions.BarMaterial, all_optional=True)
class BarMaterial(_Material):
    description: type = descriptions.BarMaterial

    @across_fields()
    def _only_frp_has_fibre(self, data: Partial, given: Partial) -> Problems:
        unfit = data.fibre and data.kind == "steel"
        return {"fibre": "Only FRP has a fibre: leave it out, or set it to null."} if unfit else {}


class Material(Concrete, BarMaterial):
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
