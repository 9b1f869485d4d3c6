"""A specimen: its section, bars and supports, and the checks that they can exist together."""

import math
from collections.abc import Sequence
from typing import Any

from marshmallow import fields, post_load

from .. import descriptions, limits
from .base import ByName, Id, Many, Part, Partial, Problems, Shape, Text, across_fields
from .declared import with_fields_of
from .materials import BarMaterial, Concrete
from .records import Record, record_problems

_FLANGE = ("flange_width_mm", "flange_thickness_mm")
_BOTTOM_FLANGE = ("bottom_flange_width_mm", "bottom_flange_thickness_mm")
_MOST_BARS = 0.3  # of the section's area; more cannot be cast


def flange_problems(section: Partial) -> Problems:
    problems = {}
    for width, thickness in (_FLANGE, _BOTTOM_FLANGE):
        if (section[width] or math.inf) < (section.width_mm or 0):
            problems[width] = f"The flange is narrower than the web, which is {section.width_mm:g} mm."
        if (section[thickness] or 0) >= (section.height_mm or math.inf):
            problems[thickness] = f"Must be less than the height, which is {section.height_mm:g} mm."
    both = (section.flange_thickness_mm or math.nan) + (section.bottom_flange_thickness_mm or math.nan)
    if both >= (section.height_mm or math.inf):
        problems.setdefault(_BOTTOM_FLANGE[1], f"The flanges leave no web in the height of {section.height_mm:g} mm.")
    return problems


@with_fields_of(descriptions.Section)
class Section(Shape):
    @across_fields()
    def _flanges(self, data: Partial, given: Partial) -> Problems:
        if not data.shape:
            return {}
        inverted = data.shape == "I" and all(given[name] is None for name in _FLANGE)
        needed = _FLANGE * (data.shape != "rectangle" and not inverted) + _BOTTOM_FLANGE * (data.shape == "I")
        problems = flange_problems(data)
        for name in (*_FLANGE, *_BOTTOM_FLANGE):
            if name in needed and given[name] is None:
                problems[name] = f"{'An I' if data.shape == 'I' else 'A T or L'} section needs it."
            elif name not in needed and given[name] is not None:
                lacks = "A rectangle has no flange" if name in _FLANGE else "Only an I has a bottom flange"
                problems[name] = f"{lacks}: leave it out, or set it to null."
        return problems


def _counted_area(bar: Partial) -> float:
    return (bar.count or 0) * math.pi * (bar.diameter_mm or 0) ** 2 / 4


@with_fields_of(descriptions.BarLayer)
class LayerFields(Shape):
    material = Part(BarMaterial, required=True)

    def _area_problems(self, data: Partial, given: Partial) -> Problems:
        if given.area_mm2 is None and None in (given.count, given.diameter_mm):
            return {"area_mm2": "Give the area, or both count and diameter_mm."}
        # Nominal areas differ a little from πd²/4.
        if (counted := _counted_area(data)) and not 0.975 < (data.area_mm2 or counted) / counted < 1.025:
            return {"area_mm2": f"Disagrees with count and diameter_mm, which give {counted:.1f} mm². Leave one out."}
        return {}


class Layer(LayerFields):
    @across_fields()
    def _sized(self, data: Partial, given: Partial) -> Problems:
        return self._area_problems(data, given)

    @post_load
    def _with_area(self, data: Any, **_: Any) -> Any:
        return data | {"area_mm2": data.get("area_mm2") or _counted_area(Partial(data))}


@with_fields_of(descriptions.Published)
class Published(Shape):
    """The source's own figures, slips included, for `inputs=published`."""


def bar_problems(section: Any, bars: Sequence[Any], hogging: bool | None, path: str) -> Problems:
    """The section and the bars are descriptions, or `Partial`."""
    if not (height := section.height_mm):
        return {}
    problems = {}
    for index, bar in enumerate(bars):
        radius = (bar.diameter_mm or 0) / 2
        if bar.depth_mm and not radius < bar.depth_mm < height - radius:
            problems[f"{path}.{index}.depth_mm"] = f"The bars lie outside the section, which is {height:g} mm high."
    depths = [bar.depth_mm for bar in bars]
    known = hogging is not None and depths and None not in depths
    if known and max(height - depth if hogging else depth for depth in depths) < height / 2:
        half = "upper half, as it hogs" if hogging else "lower half"
        problems[path] = f"There are no tension bars: the section needs a layer in its {half}. Depths are from the top."
    if width := section.width_mm:
        flanges = (_FLANGE, _BOTTOM_FLANGE)
        overhang = sum(((getattr(section, b) or width) - width) * (getattr(section, t) or 0) for b, t in flanges)
        if sum(bar.area_mm2 or _counted_area(bar) for bar in bars) > _MOST_BARS * (width * height + max(overhang, 0)):
            problems.setdefault(path, f"The bars' area_mm2 adds up to over {_MOST_BARS:.0%} of the section.")
    return problems


@with_fields_of(descriptions.Specimen)
class SpecimenFields(Shape):
    section = Part(Section, required=True)
    concrete = Part(Concrete, required=True)
    bars = Many(fields.Nested(Layer), limits.LAYERS, "With at least one layer in tension.", least=1, required=True)
    inferred = ByName(
        Text(2000, required=True), 500, "For each field that the source does not state, why it has its value."
    )
    published = Part(Published)

    @across_fields()
    def _possible(self, data: Partial, given: Partial) -> Problems:
        section, problems = Partial(data.section), {}
        if data.bars and len(data.bars) == len(given.bars):
            hogging = data.support == "cantilever" if data.support else None
            problems = bar_problems(section, list(map(Partial, data.bars)), hogging, "bars")
        if (data.span_mm or math.inf) < (section.height_mm or 0):
            problems["span_mm"] = "The span is shorter than the section is high. Are both in mm?"
        for index, record in enumerate(data.records or []):
            problems |= record_problems(
                data, Partial(record | {"loading": Partial(record.get("loading"))}), f"records.{index}"
            )
        return problems


class Specimen(SpecimenFields):
    records = Many(fields.Nested(Record), limits.RECORDS_PER_SPECIMEN)


class BundledSpecimen(SpecimenFields):
    """The limit on records is that of one request. A specimen may have gained more since."""

    records = Many(fields.Nested(Record), limits.LARGEST_ID)


class NewSpecimen(Specimen):
    series_id = Id(required=True)
