"""A specimen: its section, materials, bars and supports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Generic, Never, TypeGuard

from typing_extensions import TypeVar

from ..mechanics.loads import SUPPORTS
from ..mechanics.sections import SHAPES
from .base import INTERNAL, Description, MaterialId, Stamp
from .fields import Choice, Name, Number, Text, Whole
from .materials import BarMaterial, Concrete
from .records import Record

# A plain `Specimen` describes its materials. A request's is a `Specimen[MaterialId]`, and may name stored ones.
Named = TypeVar("Named", bound=MaterialId, default=Never, covariant=True)


@dataclass(frozen=True, kw_only=True)
class Section(Description):
    shape: Annotated[
        str,
        Choice(
            "Shape",
            SHAPES,
            about="The flange is on top. An L bends as a T. An I also serves for a box or an inverted T.",
            required=True,
        ),
    ]
    width_mm: Annotated[
        float,
        Number(
            "Web width",
            10,
            20_000,
            "mm",
            about="Of the web, or of all a box's webs.",
            required=True,
            headings="width, web width, beam width, breadth",
            symbols="b bw",
        ),
    ]
    height_mm: Annotated[
        float,
        Number(
            "Height",
            10,
            20_000,
            "mm",
            about="Overall.",
            required=True,
            headings="height, overall depth, total depth, beam height",
            symbols="h",
        ),
    ]
    flange_width_mm: Annotated[
        float | None,
        Number(
            "Flange width",
            10,
            50_000,
            "mm",
            about="Overall, with the web.",
            headings="flange width, top flange width",
            symbols="bf beff",
        ),
    ] = None
    flange_thickness_mm: Annotated[
        float | None,
        Number("Flange thickness", 2, 20_000, "mm", headings="flange thickness, top flange thickness", symbols="hf tf"),
    ] = None
    bottom_flange_width_mm: Annotated[
        float | None, Number("Bottom flange width", 10, 50_000, "mm", about="Of an I. Overall, with the web.")
    ] = None
    bottom_flange_thickness_mm: Annotated[
        float | None, Number("Bottom flange height", 2, 20_000, "mm", headings="bottom flange thickness")
    ] = None


@dataclass(frozen=True, kw_only=True)
class BarLayer(Description, Generic[Named]):
    area_mm2: Annotated[
        float,
        Number(
            "Area",
            0.1,
            1e7,
            "mm²",
            about="Of all the layer's bars. Or give count and diameter_mm.",
            hint="or from those",
        ),
    ]
    depth_mm: Annotated[
        float,
        Number(
            "Depth from top",
            1,
            20_000,
            "mm",
            about="From the top face to the bars' centre.",
            required=True,
            headings="depth",
        ),
    ]
    count: Annotated[int | None, Whole("Number of bars", 1, 1000, headings="count")] = None
    diameter_mm: Annotated[float | None, Number("Diameter", 1, 100, "mm")] = None
    material: BarMaterial | Named


@dataclass(frozen=True, kw_only=True)
class Published(Description):
    """The source's own figures, slips included."""

    ig_mm4: Annotated[float | None, Number("Gross inertia", 100, 1e17, "mm⁴", headings="published gross inertia")] = (
        None
    )
    icr_mm4: Annotated[
        float | None, Number("Cracked inertia", 100, 1e17, "mm⁴", headings="published cracked inertia")
    ] = None
    mcr_knm: Annotated[
        float | None, Number("Cracking moment", 1e-9, 1e7, "kNm", headings="published cracking moment")
    ] = None


@dataclass(frozen=True, kw_only=True)
class Specimen(Description, Generic[Named]):
    id: int | None = None
    series_id: int | None = None
    name: Annotated[
        str,
        Name(
            "Specimen name",
            about="Unique within the series.",
            required=True,
            headings="name, specimen, specimen name, beam, id, specimen id, beam id, beam name, designation",
        ),
    ] = ""
    span_mm: Annotated[
        float,
        Number(
            "Span",
            100,
            200_000,
            "mm",
            about="Between supports, or a cantilever's length.",
            required=True,
            headings="span, span length, effective span, test span",
            symbols="l le leff l0",
        ),
    ]
    support: Annotated[
        str,
        Choice("Support", SUPPORTS, required=True, headings="support, supports, support condition, support conditions"),
    ]
    inferred: Mapping[str, str] = field(default_factory=dict, hash=False)
    notes: Annotated[str | None, Text("Notes", headings="notes, note, remarks, comment, comments")] = None
    section: Section
    concrete: Concrete | Named
    bars: tuple[BarLayer[Named], ...]
    published: Published = Published()
    records: tuple[Record, ...] = ()
    stamp: Stamp | None = field(default=None, compare=False, metadata=INTERNAL)


def is_described(specimen: Specimen[MaterialId]) -> TypeGuard[Specimen]:
    return not any(isinstance(one, MaterialId) for one in (specimen.concrete, *(bar.material for bar in specimen.bars)))
