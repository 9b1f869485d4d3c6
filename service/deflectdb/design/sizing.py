"""The least height, or the least bars, with which a member passes.

Near cracking a larger member can fail where a smaller one passes, so the sizes are scanned and never bisected.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, takewhile

from ..descriptions import BarLayer
from ..errors import Invalid
from ..schemas.specimens import bar_problems
from ..scoring.fitting.evidence import Evidence
from . import member as members
from .answers import CodeCheck, MemberCheck, MemberSize
from .chances import exceeds_chance, without_a_chance
from .check import check_member
from .codes import checked
from .member import Layers, Member, MemberRequest

LOOK_BEYOND = 1.5  # times the least size, up to which larger ones are tried
_FACTOR_STEP, _LEAST_FACTOR, _MOST_FACTOR = 0.01, 0.1, 10.0
_CLOSEST = {"height": 1.01, "bars": 1.03}  # sizes nearer than this are scanned only just below the first that passes
_AT_ONCE = 16
_GREATEST_HEIGHT = 20_000.0

Acceptance = Callable[[MemberCheck], bool]


@dataclass(frozen=True, kw_only=True)
class SizeRequest(MemberRequest):
    vary: str
    step_mm: float
    max_chance: float | None = None


def _with_layers(member: Member, change: Callable[[BarLayer], BarLayer]) -> Member:
    def changed(bars: Layers) -> Layers:
        return tuple(map(change, bars))

    spans = tuple(replace(span, bars=changed(span.bars)) for span in member.spans)
    supports = tuple(replace(one, bars=changed(one.bars)) if one.bars else one for one in member.supports)
    return replace(member, spans=spans, supports=supports)


def with_height(member: Member, height: float) -> Member:
    """Each layer keeps its distance from the nearer face, and a flange its thickness."""
    given = member.section.height_mm

    def moved(bar: BarLayer) -> BarLayer:
        return bar if bar.depth_mm < given / 2 else replace(bar, depth_mm=bar.depth_mm + height - given)

    return replace(_with_layers(member, moved), section=replace(member.section, height_mm=height))


def with_bars(member: Member, factor: float) -> Member:
    return _with_layers(member, lambda bar: replace(bar, area_mm2=factor * bar.area_mm2, count=None))


def _can_be_built(member: Member) -> bool:
    section = member.section
    if (section.flange_thickness_mm or 0) + (section.bottom_flange_thickness_mm or 0) >= section.height_mm:
        return False
    sections = [(span.bars, False) for span in member.spans] + [(one.bars, True) for one in member.supports]
    return not any(
        min(bar.depth_mm for bar in bars) <= 0 or bar_problems(section, bars, hogging, "bars")
        for bars, hogging in sections
        if bars
    )


def _failing_if_cracked(check: MemberCheck) -> list[CodeCheck]:
    return [one for span in check.spans for one in span.checks if (one.if_cracked_mm or 0) > one.limit_mm]


class _Search:
    """A size is a whole number of steps."""

    def __init__(self, request: SizeRequest, accept: Acceptance | None, evidence: Evidence) -> None:
        self.evidence = evidence
        self.request, self.accept, self.given = request, accept, members.of_request(request)
        if request.vary == "height":
            self.step = request.step_mm
            deepest = max(self.given.section.height_mm, max(span.length for span in self.given.spans) / 2)
            least, most = 10.0, min(deepest, _GREATEST_HEIGHT)
        else:
            self.step, least, most = _FACTOR_STEP, _LEAST_FACTOR, _MOST_FACTOR
        self.first, self.last = math.ceil(least / self.step - 1e-9), math.floor(most / self.step + 1e-9)
        if self.last < self.first:
            raise Invalid.at("step_mm", f"Must be no more than the greatest height that is tried, {most:g} mm.")
        self.checks: dict[int, MemberCheck] = {}
        self._exceeded_chance = False

    def value(self, size: int) -> float:
        return round(size * self.step, 9)

    def member(self, size: int) -> Member:
        return (with_height if self.request.vary == "height" else with_bars)(self.given, self.value(size))

    def scanned(self) -> Iterator[int]:
        size = self.first
        while size < self.last:
            yield size
            size = max(size + 1, int(size * _CLOSEST[self.request.vary]))
        yield self.last

    def judged(self, sizes: Iterator[int]) -> Iterator[tuple[int, bool]]:
        """Each size that can be built, and whether it passes the code's checks."""
        built = ((size, member) for size in sizes if _can_be_built(member := self.member(size)))
        while batch := dict(islice(built, _AT_ONCE)):
            passes = checked(list(batch.values()), self.request, self.request.pattern).passes()
            yield from zip(batch, passes.tolist(), strict=True)

    def accepted(self, size: int) -> bool:
        """By the full check, which is the one that is handed back, and by the caller's own test."""
        check = self.checks[size] = check_member(self.member(size), self.request, self.evidence)
        if self.request.max_chance and exceeds_chance(check, self.request.max_chance):
            self._exceeded_chance = True
            return False
        if self._exceeded_chance and any(one.chance_exceeded is None for one in _failing_if_cracked(check)):
            return False  # it has left the tests behind by being just uncracked, which is no smaller a chance
        return check.passes and (self.accept is None or self.accept(check))

    def run(self) -> tuple[int | None, list[int]]:
        """The least size that passes, and the larger ones that fail."""
        least, below, failing = None, self.first - 1, []
        wanted = takewhile(lambda size: least is None or size <= LOOK_BEYOND * least, self.scanned())
        for size, passes in self.judged(wanted):
            if least is not None:
                failing += [size] * (not passes and size <= LOOK_BEYOND * least)
            elif passes and self.accepted(size):
                between = self.judged(iter(range(below + 1, size)))
                least = next((one for one, passes in between if passes and self.accepted(one)), size)
            else:
                below = size
        return least, failing


def _warnings(request: SizeRequest, failing: Sequence[float], just_uncracked: bool) -> Iterator[str]:
    unit = " mm" if request.vary == "height" else " times the bars"
    if failing:
        sizes = f"{failing[0]:g}{unit}" if len(failing) == 1 else f"sizes from {failing[0]:g} to {failing[-1]:g}{unit}"
        yield f"A larger member can fail: {sizes}, as larger_failing lists. Check the size that you choose."
    if just_uncracked:
        yield (
            "This size passes only because it is just uncracked, or barely cracked. With a cracking moment 15% lower "
            "it fails: see if_cracked_mm."
        )
    yield "The size is the least for deflection alone. Strength, shear, crack width and least bars may all need more."


def calculate(request: SizeRequest, accept: Acceptance | None = None, evidence: Evidence | None = None) -> MemberSize:
    """`accept` is a further test that the check of the least size must meet."""
    search = _Search(request, accept, Evidence.of(evidence))
    least, failing = search.run()
    by_height = request.vary == "height"
    if least is None:
        most = f"height up to {search.value(search.last):g} mm" if by_height else "amount of bars that fits"
        with_chance = f" with a chance of {request.max_chance:g} or less" if request.max_chance else ""
        return MemberSize(
            passes=False,
            vary=request.vary,
            height_mm=None,
            factor=None,
            larger_failing=[],
            just_uncracked=False,
            check=check_member(search.given, request, search.evidence),
            meets_max_chance=False if request.max_chance else None,
            warnings=[f"No {most} passes{with_chance}. The check is that of the member as given."],
        )
    check, larger_failing = search.checks[least], [search.value(size) for size in failing]
    just_uncracked = bool(_failing_if_cracked(check))
    unknown = without_a_chance(check) if request.max_chance else []
    return MemberSize(
        passes=True,
        vary=request.vary,
        height_mm=search.value(least) if by_height else request.section.height_mm,
        factor=1.0 if by_height else search.value(least),
        larger_failing=larger_failing,
        just_uncracked=just_uncracked,
        check=check,
        meets_max_chance=not unknown if request.max_chance else None,
        warnings=[*unknown, *_warnings(request, larger_failing, just_uncracked)],
    )
