"""Requests to check or size a member of one or more spans."""

from collections.abc import Iterator

from marshmallow import fields

from .. import limits
from ..descriptions import Json
from ..scoring.options import SELF_WEIGHT
from .base import Choice, Flag, Many, Number, Part, Partial, Problems, Shape, across_fields
from .long_term import CheckOptions, DesignLoad
from .materials import Concrete
from .specimens import LayerFields, Section


class MemberLayer(LayerFields):
    """As a specimen's layer, or by spacing, or by cover."""

    spacing_mm = Number(10, 2000, "mm", "With diameter_mm, in place of a count: over the section's width_mm.")
    depth_mm = Number(1, 20_000, "mm", "From the top face to the bars' centre. Or give cover_mm.")
    cover_mm = Number(1, 20_000, "mm", "From the face to these bars' surface, links included. It needs diameter_mm.")
    face = Choice(
        ("top", "bottom"), "Of the cover. By default the top over a support or in an overhang, else the bottom."
    )

    @across_fields()
    def _sized(self, data: Partial, given: Partial) -> Problems:
        if given.spacing_mm is None:
            return self._area_problems(data, given)
        if given.area_mm2 is not None or given.count is not None or given.diameter_mm is None:
            return {"spacing_mm": "Give this with diameter_mm, and without count or area_mm2."}
        overlap = data.spacing_mm and data.spacing_mm < (data.diameter_mm or 0)
        return {"spacing_mm": "The bars overlap: this is less than their diameter."} if overlap else {}

    @across_fields()
    def _placed(self, data: Partial, given: Partial) -> Problems:
        if (given.depth_mm is None) == (given.cover_mm is None):
            return {"depth_mm": "Give this or cover_mm, and not both."}
        if given.cover_mm is not None and given.diameter_mm is None:
            return {"diameter_mm": "A cover is to the bars' surface, so it needs their diameter."}
        return {"face": "Only a cover has a face. A depth is from the top."} if given.face and given.depth_mm else {}


class MemberSpan(Shape):
    length_mm = Number(100, 200_000, "mm", "Between the supports' centres, or from one to a free end.", required=True)
    bars = Many(fields.Nested(MemberLayer), limits.LAYERS, "All those in the section where the span sags.")
    loads = Many(fields.Nested(DesignLoad), 100, "Placed from this span's left end.")  # type: ignore[assignment]


class MemberSupport(Shape):
    kind = Choice(("pinned", "fixed", "free"), "Only an end may be free, for an overhang.", required=True)
    bars = Many(
        fields.Nested(MemberLayer),
        limits.LAYERS,
        "All those in the section over it, taken to reach as far as it hogs. By default, the weaker span's beside it.",
    )


class MemberRequest(CheckOptions):
    concrete = Part(Concrete, required=True)
    section = Part(Section, "The same all along.", required=True)
    spans = Many(fields.Nested(MemberSpan), limits.SPANS, "From the left.", least=1, required=True)
    supports = Many(fields.Nested(MemberSupport), limits.SPANS + 1, "One more than the spans.", least=2, required=True)
    self_weight = Choice(SELF_WEIGHT, "Of the whole section, flanges and all.", load_default="include")
    pattern = Flag("Put the live load on the spans that are worst for each check.", load_default=True)

    @across_fields(only_if_valid=True)
    def _whole(self, data: Partial, given: Partial) -> Problems:
        if len(data.supports) != len(data.spans) + 1:
            return {"supports": f"Must hold one more entry than spans, and so {len(data.spans) + 1}."}
        if max(span["length_mm"] for span in data.spans) < data.section["height_mm"]:
            return {"spans.0.length_mm": "The span is shorter than the section is high. Are both in mm?"}
        return {}


class SizeRequest(MemberRequest):
    vary = Choice(
        ("height", "bars"), "Covers stay as they are. `bars` scales every layer's area.", load_default="height"
    )
    step_mm = Number(1, 1000, "mm", "The height is a multiple of this. A factor goes by 0.01.", load_default=10.0)
    max_chance = Number(
        0.001, 0.999, about="Also keep each check's chance_exceeded at or below this, such as 0.1 for 1 beam in 10."
    )


def named_materials(body: Json) -> Iterator[tuple[str, Json]]:
    """Each material that a valid request names by its id alone, with its field."""
    found = {"concrete": body["concrete"]}
    for name in ("spans", "supports"):
        for index, part in enumerate(body[name]):
            for layer, bars in enumerate(part.get("bars") or ()):
                found[f"{name}.{index}.bars.{layer}.material"] = bars["material"]
    for field, material in found.items():
        if set(material) == {"id"}:
            yield field, material
