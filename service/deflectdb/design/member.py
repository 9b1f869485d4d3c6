"""A member of one or more spans: as a request gives it, and with its bars and loads resolved."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from ..descriptions import BarLayer, BarMaterial, Concrete, Description, Section, Specimen
from ..errors import Invalid
from ..schemas.specimens import bar_problems
from .loads import AppliedLoad, DesignLoad, applied
from .long_term_inputs import LongTermOptions

Layers = tuple[BarLayer, ...]


@dataclass(frozen=True, kw_only=True)
class CheckOptions(LongTermOptions):
    code: str
    age_at_attachment_days: float | None = None
    member: str
    attached: str
    preloaded: bool
    aci_formulas: str = "si"


@dataclass(frozen=True, kw_only=True)
class GivenBars(Description):
    material: BarMaterial
    area_mm2: float | None = None
    count: int | None = None
    spacing_mm: float | None = None
    diameter_mm: float | None = None
    depth_mm: float | None = None
    cover_mm: float | None = None
    face: str | None = None


@dataclass(frozen=True, kw_only=True)
class GivenSpan(Description):
    length_mm: float
    bars: tuple[GivenBars, ...] = ()
    loads: tuple[DesignLoad, ...] = ()


@dataclass(frozen=True, kw_only=True)
class GivenSupport(Description):
    kind: str
    bars: tuple[GivenBars, ...] = ()


@dataclass(frozen=True, kw_only=True)
class MemberRequest(CheckOptions):
    described_in: ClassVar[str] = ""

    concrete: Concrete
    section: Section
    spans: tuple[GivenSpan, ...]
    supports: tuple[GivenSupport, ...]
    pattern: bool


@dataclass(frozen=True)
class Span:
    length: float
    bars: Layers  # where it sags. An overhang, which never does, has none
    loads: tuple[AppliedLoad, ...]


@dataclass(frozen=True)
class Support:
    kind: str
    bars: Layers = ()  # where it hogs. A pinned or free end has none


@dataclass(frozen=True)
class Member:
    """Support i is at the left of span i."""

    concrete: Concrete
    section: Section
    spans: tuple[Span, ...]
    supports: tuple[Support, ...]
    notes: tuple[str, ...] = ()  # what was assumed in resolving it

    @property
    def kinds(self) -> list[str]:
        return [support.kind for support in self.supports]


def is_overhang(kinds: Sequence[str], span: int) -> bool:
    return "free" in kinds[span : span + 2]


def _hogs(kinds: Sequence[str], support: int) -> bool:
    return kinds[support] == "fixed" or 0 < support < len(kinds) - 1


def _top_area(bars: Layers, section: Section) -> float:
    return sum(bar.area_mm2 for bar in bars if bar.depth_mm < section.height_mm / 2)


def _placed(loads: Sequence[DesignLoad], length: float, ends: Sequence[str], path: str) -> tuple[AppliedLoad, ...]:
    usual = 0.0 if ends[0] == "free" else length if ends[1] == "free" else length / 2
    return tuple(one for index, load in enumerate(loads) for one in applied(load, length, usual, f"{path}.{index}"))


def _layer(given: GivenBars, section: Section, usual_face: str) -> BarLayer:
    diameter = given.diameter_mm or 0.0
    count = section.width_mm / given.spacing_mm if given.spacing_mm else given.count or 0
    to_centre = (given.cover_mm or 0) + diameter / 2
    by_cover = to_centre if (given.face or usual_face) == "top" else section.height_mm - to_centre
    return BarLayer(
        area_mm2=given.area_mm2 or count * math.pi * diameter**2 / 4,
        depth_mm=given.depth_mm or by_cover,
        count=given.count,
        diameter_mm=given.diameter_mm,
        material=given.material,
    )


def _layers(given: Sequence[GivenBars], section: Section, hogging: bool, path: str, needed: bool = True) -> Layers:
    layers = tuple(_layer(one, section, "top" if hogging else "bottom") for one in given)
    for index, (one, layer) in enumerate(zip(given, layers, strict=True)):
        if one.cover_mm and one.cover_mm + (layer.diameter_mm or 0) >= section.height_mm:
            outside = f"The bars lie outside the section, which is {section.height_mm:g} mm high."
            raise Invalid.at(f"{path}.{index}.cover_mm", outside)
    if problems := bar_problems(section, layers, hogging if needed else None, path):
        raise Invalid.of(problems)
    return layers


def _refuse_mechanism(kinds: Sequence[str]) -> None:
    if "free" in kinds[1:-1]:
        inner = kinds.index("free", 1)
        raise Invalid.at(f"supports.{inner}.kind", "Only an end may be free. Join the two spans into one.")
    if "fixed" not in kinds and kinds.count("pinned") < 2:
        raise Invalid.at("supports", "The member is a mechanism: it needs a fixed support, or two pinned ones.")


def _borrowed_bars(request: MemberRequest, in_spans: Sequence[Layers], support: int) -> tuple[Layers, int]:
    """For a support that hogs and has no bars: those of the overhang beside it, or else of the weaker span."""
    kinds = [one.kind for one in request.supports]
    beside = [span for span in (support - 1, support) if 0 <= span < len(in_spans)]
    beside = [span for span in beside if is_overhang(kinds, span)] or beside
    weakest = min(beside, key=lambda span: _top_area(in_spans[span], request.section))
    if not _top_area(in_spans[weakest], request.section):
        raise Invalid.at(f"supports.{support}.bars", f"Support {support + 1} hogs, and has no top bars to carry that.")
    return in_spans[weakest], weakest


def of_request(request: MemberRequest) -> Member:
    kinds, section = [support.kind for support in request.supports], request.section
    _refuse_mechanism(kinds)
    in_spans, spans, supports, notes = [], [], [], []
    for index, span in enumerate(request.spans):
        overhang, path = is_overhang(kinds, index), f"spans.{index}"
        if not overhang and not span.bars:
            raise Invalid.at(f"{path}.bars", "A span needs bottom bars. Only an overhang may leave them out.")
        in_spans.append(_layers(span.bars, section, overhang, f"{path}.bars", needed=not overhang))
        loads = _placed(span.loads, span.length_mm, kinds[index : index + 2], f"{path}.loads")
        spans.append(Span(span.length_mm, () if overhang else in_spans[-1], loads))
    for index, support in enumerate(request.supports):
        bars: Layers = ()
        if _hogs(kinds, index) and support.bars:
            bars = _layers(support.bars, section, True, f"supports.{index}.bars")
        elif _hogs(kinds, index):
            bars, source = _borrowed_bars(request, in_spans, index)
            notes.append(f"Support {index + 1} has no bars of its own, so those of span {source + 1} run over it.")
        elif support.bars:
            notes.append(f"Support {index + 1} is a {support.kind} end and does not hog, so its bars are not used.")
        supports.append(Support(support.kind, bars))
    for index, bars in enumerate(in_spans):
        root = supports[index + (kinds[index] == "free")]
        if is_overhang(kinds, index) and bars and bars != root.bars:
            notes.append(f"Span {index + 1} hogs throughout, so it takes its support's bars and not its own.")
    return Member(request.concrete, section, tuple(spans), tuple(supports), tuple(notes))


ENDS = {
    "simple": ("pinned", "pinned"),
    "fixed": ("fixed", "fixed"),
    "propped": ("fixed", "pinned"),
    "cantilever": ("fixed", "free"),
}


def lacks_top_bars(specimen: Specimen) -> bool:
    return specimen.support in ("fixed", "propped") and not _top_area(specimen.bars, specimen.section)


def of_specimen(specimen: Specimen, loads: Sequence[DesignLoad]) -> Member:
    """A fixed or propped beam's top bars are its supports'. Without any, its ends hold no moment and are pinned."""
    if lacks_top_bars(specimen):
        specimen = replace(specimen, support="simple")
    ends, in_span, over_ends, notes = ENDS[specimen.support], specimen.bars, specimen.bars, []
    if specimen.support == "cantilever":
        in_span = ()
    elif specimen.support != "simple":
        over_ends = tuple(bar for bar in specimen.bars if bar.depth_mm < specimen.section.height_mm / 2)
        in_span = tuple(bar for bar in specimen.bars if bar not in over_ends)
        notes.append(
            "The top bars are taken as the supports' and the others as the span's. /calculations/member takes the "
            "bars of each section."
        )
    span = Span(specimen.span_mm, in_span, _placed(loads, specimen.span_mm, ends, "loads"))
    supports = tuple(Support(kind, over_ends if kind == "fixed" else ()) for kind in ends)
    return Member(specimen.concrete, specimen.section, (span,), supports, tuple(notes))
