"""What the design routes answer with. The API's description is derived from these classes."""

from dataclasses import dataclass
from typing import Annotated

from ..calculations.common import Echo, Figures
from ..descriptions import Json
from ..mechanics.arrays import Floats
from ..schemas.answers.responses import SectionProperties
from .codes import Quantity
from .loads import AppliedLoad
from .stresses import Failure


@dataclass(frozen=True)
class Term:
    symbol: str
    value: float
    unit: str


@dataclass(frozen=True, kw_only=True)
class Step:
    """One line of the working. Spans and supports are counted from 0, and a step of the whole member has neither."""

    name: str
    label: str
    value: float
    unit: str
    clause: str
    formula: Annotated[str | None, "In the symbols of `terms`."]
    numbers: Annotated[str | None, "The formula with each term's value and unit in place of its symbol."]
    terms: list[Term]
    span: int | None
    support: int | None


@dataclass(frozen=True, kw_only=True)
class ComparableTests:
    """What a range rests on."""

    text: Annotated[str, "How many tests and programmes, as a sentence."]
    n_specimens: int
    n_series: int
    criteria: Annotated[list[str], "What the tests share with the member."]
    specimen_ids: list[int]
    url: Annotated[str, "The path that lists them. For over 300, it lists their series' specimens."]
    unlike: Annotated[list[str], "Each way in which the member lies outside the tests."]


@dataclass(frozen=True, kw_only=True)
class RealBeams:
    """Where tested beams put a deflection. It is no part of `passes`."""

    low_mm: Annotated[float | None, "Nine real beams in ten would lie from this to high_mm."] = None
    high_mm: float | None = None
    chance_exceeded: Annotated[float | None, "That a real beam would deflect more than limit_mm, from 0 to 1."] = None
    chance_text: Annotated[str | None, "That chance as a sentence."] = None
    comparable: ComparableTests | None = None
    no_range_reason: Annotated[str | None, "Why those are null."] = None


@dataclass(frozen=True, kw_only=True)
class CodeCheck(RealBeams):
    name: str
    label: str
    quantity: Annotated[
        Quantity, "What a test would measure: first_loading, final_total, growth_after_loading or other."
    ]
    deflection_mm: Annotated[float, "The greatest downward one."]
    at_mm: Annotated[float, "Where the deflection is greatest, from the left end of the span."]
    limit_mm: float
    limit: Annotated[str, "In words."]
    passes: bool
    clause: str
    live_spans: Annotated[list[int], "The spans that carry live load in the worst pattern, counted from 0."]
    integrated_mm: Annotated[float | None, "The same with the curvature integrated along the member."]
    if_cracked_mm: Annotated[float | None, "Where a section is within 15% of cracking: the same with M_cr 15% lower."]


@dataclass(frozen=True, kw_only=True)
class ResolvedBars:
    area_mm2: float
    depth_mm: Annotated[float, "From the top face."]
    count: int | None
    diameter_mm: float | None
    kind: str
    modulus_mpa: float
    strength_mpa: float | None


@dataclass(frozen=True, kw_only=True)
class SpanDepth:
    """The code's rule of span over depth. It is information, and no part of `passes`."""

    ratio: float
    limit: float
    within: bool
    depth: Annotated[str, "`d` for the effective depth, or `h` for the height."]
    rule: str
    clause: str


@dataclass(frozen=True, kw_only=True)
class SpanResult:
    start_mm: Annotated[float, "From the left end of the member."]
    length_mm: float
    overhang: bool
    passes: bool
    checks: list[CodeCheck]
    total_mm: Annotated[float, "The final deflection in the worst pattern: the next three together."]
    immediate_mm: Annotated[float, "Under D + S for Eurocode 2, and else under D + S + T."]
    creep_mm: Annotated[float, "For ACI, with shrinkage."]
    shrinkage_mm: float
    at_mm: Annotated[float, "Where total_mm is, from the left end of the span."]
    immediate_dead_mm: Annotated[float, "Under D, at once."]
    immediate_whole_mm: Annotated[float, "Under D + S + T, at once, in the worst pattern."]
    sagging_knm: Annotated[float, "The greatest, with the whole load on every span."]
    greatest_sagging_knm: Annotated[float, "In any pattern."]
    span_depth: Annotated[SpanDepth | None, "Null with FRP bars, which the rules do not cover."]
    section: Annotated[Figures, SectionProperties, "Its properties where it sags, or at an overhang's root."]
    bars: list[ResolvedBars]
    loads: list[AppliedLoad]


@dataclass(frozen=True, kw_only=True)
class SupportResult:
    kind: str
    at_mm: Annotated[float, "From the left end of the member."]
    hogging_knm: Annotated[float, "With the whole load on every span. After cracking for Eurocode 2, and else elastic."]
    greatest_hogging_knm: Annotated[float, "In any pattern."]
    section: Annotated[Figures | None, SectionProperties, "Its properties in hogging, with depths from the bottom."]
    bars: list[ResolvedBars]


@dataclass(frozen=True, kw_only=True)
class Along:
    """Diagrams. Sagging and downward are positive. An inner support appears twice, once for each side."""

    x_mm: Annotated[Floats, "From the left end of the member."]
    moment_knm: Annotated[Floats, "With the whole load on every span."]
    least_moment_knm: Annotated[Floats, "Of any pattern."]
    greatest_moment_knm: Floats
    deflection_mm: Annotated[Floats, "The final one, with live load on every span."]
    least_deflection_mm: Annotated[Floats, "Of any pattern."]
    greatest_deflection_mm: Floats


@dataclass(frozen=True, kw_only=True)
class MemberCheck:
    passes: Annotated[bool, "Every check of every span does. None does if there is a failure."]
    failures: list[Failure]
    bars_yield: bool
    spans: list[SpanResult]
    supports: list[SupportResult]
    along: Along
    section: Annotated[Json, "The outline, as in the request."]
    working: list[Step]
    not_checked: list[str]
    options: Annotated[Echo, "Those used, defaults included."]
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class MemberSize:
    passes: Annotated[bool, "Whether a size was found."]
    vary: str
    height_mm: Annotated[float | None, "The least that passes. With `vary: bars`, as given."]
    factor: Annotated[float | None, "The least on every bar's area that passes. With `vary: height`, 1."]
    larger_failing: Annotated[list[float], "The heights or factors, up to half as great again, that were seen to fail."]
    just_uncracked: Annotated[bool, "It passes only as long as a section that is near M_cr cracks no further."]
    meets_max_chance: Annotated[
        bool | None, "With max_chance: true only if the tests give every check a chance, and none is above it."
    ] = None
    check: Annotated[MemberCheck, "Of that size, or of the member as given if there is none."]
    warnings: list[str]
