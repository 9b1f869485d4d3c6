"""A specimen: its section, bars and supports, and the checks that they can exist together."""

import math
from collections.abc import Mapping
from typing import Any

from marshmallow import fields, post_load, validate, validates_schema

from .. import limits
from ..mechanics.loads import SUPPORTS
from ..mechanics.sections import SHAPES
from .base import Choice, Document, Id, Many, Name, Number, Part, Shape, Text, Whole, refuse
from .materials import BarMaterial, Concrete
from .records import Record, loading_problems

_FLANGE = ("flange_width_mm", "flange_thickness_mm")
_MOST_BARS = 0.3  # of the section's area; more cannot be cast


def flange_problems(section: Mapping[str, Any]) -> dict[str, str]:
    problems = {}
    if (section.get("flange_width_mm") or math.inf) < section.get("width_mm", 0):
        problems["flange_width_mm"] = f"The flange is narrower than the web, which is {section['width_mm']:g} mm."
    if (section.get("flange_thickness_mm") or 0) >= section.get("height_mm", math.inf):
        problems["flange_thickness_mm"] = f"Must be less than the height, which is {section['height_mm']:g} mm."
    return problems


class Section(Shape):
    shape = Choice(SHAPES, "The flange is on top. An L bends as a T.", required=True)
    width_mm = Number(10, 20_000, "mm", "Of the web.", required=True)
    height_mm = Number(10, 20_000, "mm", "Overall.", required=True)
    flange_width_mm = Number(10, 50_000, "mm", "Overall, with the web.")
    flange_thickness_mm = Number(2, 20_000, "mm")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _flange(self, data: Document, given: Any, **_: Any) -> None:
        if data.get("shape") == "rectangle":
            message = "A rectangle has no flange: leave it out, or set it to null."
            refuse({name: message for name in _FLANGE if given.get(name) is not None})
        elif "shape" in data:
            missing = {name: "A T or L section needs it." for name in _FLANGE if given.get(name) is None}
            refuse(missing | flange_problems(data))


def _area(bar: Mapping[str, Any]) -> float:
    return bar.get("area_mm2") or (bar.get("count") or 0) * math.pi * (bar.get("diameter_mm") or 0) ** 2 / 4


class Layer(Shape):
    area_mm2 = Number(0.1, 1e6, "mm²", "Of all the layer's bars. Or give count and diameter_mm.")
    count = Whole(1, 1000)
    diameter_mm = Number(1, 100, "mm")
    depth_mm = Number(1, 20_000, "mm", "From the top face to the bars' centre.", required=True)
    material = Part(BarMaterial, required=True)

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _sized(self, data: Document, given: Any, **_: Any) -> None:
        if not isinstance(given, Mapping):
            return
        if given.get("area_mm2") is None and None in (given.get("count"), given.get("diameter_mm")):
            refuse({"area_mm2": "Give the area, or both count and diameter_mm."})
        # Nominal areas differ a little from πd²/4.
        counted = _area(data | {"area_mm2": None})
        if counted and not 0.975 < _area(data) / counted < 1.025:
            refuse({"area_mm2": f"Disagrees with count and diameter_mm, which give {counted:.1f} mm². Leave one out."})

    @post_load
    def _with_area(self, data: Document, **_: Any) -> Document:
        return data | {"area_mm2": _area(data)}


class Published(Shape):
    """The source's own figures, slips included, for `inputs=published`."""

    ig_mm4 = Number(100, 1e17, "mm⁴")
    icr_mm4 = Number(100, 1e17, "mm⁴")
    mcr_knm = Number(1e-9, 1e7, "kNm")


def bar_problems(section: Mapping[str, Any], bars: list[Document], hogging: bool | None, path: str) -> dict[str, str]:
    """Any of these may lack the fields that failed validation."""
    height = section.get("height_mm")
    if not height:
        return {}
    problems = {}
    for index, bar in enumerate(bars):
        radius = (bar.get("diameter_mm") or 0) / 2
        if "depth_mm" in bar and not radius < bar["depth_mm"] < height - radius:
            problems[f"{path}.{index}.depth_mm"] = f"The bars lie outside the section, which is {height:g} mm high."
    depths = [bar.get("depth_mm") for bar in bars]
    if hogging is not None and depths and None not in depths:
        from_face = [height - bar["depth_mm"] if hogging else bar["depth_mm"] for bar in bars]
        if max(from_face) < height / 2:
            half = "upper half, as it hogs" if hogging else "lower half"
            problems[path] = (
                f"There are no tension bars: the section needs a layer in its {half}. Depths are from the top."
            )
    if width := section.get("width_mm"):
        overhang = ((section.get("flange_width_mm") or width) - width) * (section.get("flange_thickness_mm") or 0)
        if sum(map(_area, bars)) > _MOST_BARS * (width * height + max(overhang, 0)):
            problems.setdefault(path, f"The bars' area_mm2 adds up to over {_MOST_BARS:.0%} of the section.")
    return problems


class SpecimenFields(Shape):
    name = Name("Unique within the series.", required=True)
    span_mm = Number(100, 200_000, "mm", "Between supports, or a cantilever's length.", required=True)
    support = Choice(SUPPORTS, required=True)
    section = Part(Section, required=True)
    concrete = Part(Concrete, required=True)
    bars = Many(fields.Nested(Layer), limits.LAYERS, "With at least one layer in tension.", least=1, required=True)
    inferred = fields.Dict(
        Name(required=True),
        Text(2000, required=True),
        allow_none=True,
        validate=validate.Length(max=500),
        metadata={"description": "For each field that the source does not state, why it has its value."},
    )
    published = Part(Published)
    notes = Text()

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _possible(self, data: Document, given: Any, **_: Any) -> None:
        section, bars = data.get("section", {}), data.get("bars", [])
        problems = {}
        if bars and len(bars) == len(given["bars"]):
            hogging = data["support"] == "cantilever" if "support" in data else None
            problems = bar_problems(section, bars, hogging, "bars")
        if data.get("span_mm", math.inf) < section.get("height_mm", 0):
            problems["span_mm"] = "The span is shorter than the section is high. Are both in mm?"
        for index, record in enumerate(data.get("records") or []):
            problems |= loading_problems(data, record.get("loading", {}), f"records.{index}.loading")
        refuse(problems)


class Specimen(SpecimenFields):
    records = Many(fields.Nested(Record), limits.RECORDS_PER_SPECIMEN)


class NewSpecimen(Specimen):
    series_id = Id(required=True)
