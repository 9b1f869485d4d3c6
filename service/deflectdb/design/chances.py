"""What real beams did: a range for a member's deflection, and the chance that it exceeds its limit.

None of this enters `passes`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..mechanics.arrays import Bools
from ..mechanics.long_term_methods import Method, integrated
from ..scoring.fitting.evidence import MEASURED, Errors, Evidence, Kind, Quantity, Sample, properties_of, uncracked
from ..scoring.fitting.intervals import chance_above, sum_at
from ..scoring.options import Options
from .analysis import Analysis
from .answers import CodeCheck, ComparableTests, MemberCheck, RealBeams
from .averages import Averaged
from .codes import Parts
from .integration import Interpolated
from .likeness import Difference, differences
from .member import ENDS
from .statics import Worst
from .stresses import Failure

_SPECIMENS_URL = "/api/v1/specimens?limit=1000"
_MOST_IN_A_LINK = 300  # ids; proxies refuse a longer address
_NO_DEFLECTION = 1e-6  # mm
_TESTS = {"first_loading": "first loadings", "total": "sustained tests", "growth": "sustained tests"}
_MEASURED_AS: Mapping[str, Quantity] = {
    "first_loading": "first_loading",
    "final_total": "total",
    "growth_after_loading": "growth",
}
_AT_ONCE = Difference("part of its growth comes at once from later loads, and none of theirs")
_LATER = "The tests measure growth from loading, and not from a later attachment."


def chance_in_words(chance: float) -> str:
    """No finer than a few dozen series can bear."""
    if chance < 0.02:
        share = "Fewer than 1 in 50"
    elif chance < 0.36:
        share = f"About 1 in {round(1 / chance) if chance > 0.08 else 5 * round(0.2 / chance)}"
    elif chance < 0.95:
        share = "About 1 in 2" if round(10 * chance) == 5 else f"About {round(10 * chance)} in 10"
    else:
        share = "Nearly all"
    return f"{share} tested beams like this would exceed the limit."


class _Part(NamedTuple):
    """Some of a deflection, with the tests that measure its kind."""

    quantity: Quantity
    deflection_mm: float
    sample: Sample
    differences: list[Difference]


def _comparable(parts: Sequence[_Part]) -> ComparableTests:
    specimens = np.unique(np.concatenate([part.sample.specimens for part in parts])).tolist()
    series = np.unique(np.concatenate([part.sample.series for part in parts])).tolist()
    name, ids = ("specimen_id", specimens) if len(specimens) <= _MOST_IN_A_LINK else ("series_id", series)
    counts = [
        f"{len(part.sample.specimens)} {_TESTS[part.quantity]} from {part.sample.n_series} programmes" for part in parts
    ]
    return ComparableTests(
        text=f"From {', and for the part that comes at once, '.join(counts)}.",
        n_specimens=len(specimens),
        n_series=len(series),
        criteria=parts[0].sample.criteria,
        specimen_ids=specimens,
        url=_SPECIMENS_URL + "".join(f"&{name}={id}" for id in ids[:_MOST_IN_A_LINK]),
        unlike=[one.text for one in parts[0].differences],
    )


@dataclass(frozen=True)
class Ranges:
    """Sets the deflections of one analysed member beside the stored tests."""

    evidence: Evidence
    analysis: Analysis
    lines: Averaged | Interpolated
    failures: Sequence[Failure]
    specimen_id: int | None = None  # a stored beam is no evidence about itself

    @cached_property
    def _method(self) -> Method:
        """The tests must be predicted as the member is. Near cracking, integration gives half of what one ζ does."""
        method = self.analysis.inputs.method
        return integrated(method) if isinstance(self.lines, Interpolated) and not self.lines.uniform else method

    @cached_property
    def _uncracked(self) -> Bools:
        """By section."""
        inputs = self.analysis.inputs
        return uncracked(inputs.method.model, inputs.beam, 1 / np.maximum(self.lines.cracking_ratios(), 1e-9))

    def _properties(self, span: int) -> dict[str, float]:
        """As a test has them. They are those of the span's own section, and an overhang is half of a simple span."""
        analysis, inputs = self.analysis, self.analysis.inputs
        own = int(analysis.sections.of_span[0, span])
        length = float(analysis.mesh.lengths[span]) * (2 if analysis.mesh.overhangs[span] else 1)
        overload = analysis.greatest["whole"][:, own].max() / analysis.beams.beam().mcr[own]
        return {name: float(values[own]) for name, values in properties_of(analysis.beams.frame).items()} | {
            "span": length,
            "span_depth": length / analysis.member.section.height_mm,
            "overload": max(float(overload), 1e-2),
            "uncracked": float(self._uncracked[own]),
            "days": inputs.days,
            "age": inputs.age,
            "humidity_percent": 100 * float(inputs.exposure.humidity[0]),
        }

    def _sustained_share(self, span: int) -> float:
        own, moments = self.analysis.sections.of_span[0, span], self.analysis.greatest
        return float(moments["sustained"][:, own].max() / max(moments["whole"][:, own].max(), 1e-9))

    def _kind(self, span: int, support: str) -> Kind:
        concrete, request = self.analysis.concrete, self.analysis.inputs.request
        stated = {
            "modulus": concrete.modulus_mpa,
            "cracking_stress": concrete.cracking_stress_mpa,
            "creep_coefficient": request.creep_coefficient,
            "shrinkage_strain": request.shrinkage_strain,
        }
        bar_kind = self.analysis.beams.frame.labels("bar_kind")[self.analysis.sections.of_span[0, span]]
        return Kind(str(bar_kind), support, tuple(name for name in MEASURED if stated.get(name) is None))

    def _errors(self, quantity: Quantity, kind: Kind) -> Errors:
        if quantity == "first_loading":
            return self.evidence.first_loading(kind, [self._method.model], Options())
        return self.evidence.sustained(kind, self._method, Options(), quantity, self.analysis.inputs.request.edition)

    def _part(self, span: int, quantity: Quantity, deflection_mm: float) -> _Part | str:
        """Or why the tests cannot speak for it. Simple spans stand in for a support that has too few of its own."""
        member, kinds = self._properties(span), sorted(self.analysis.member.kinds)
        own_support = next((name for name, ends in ENDS.items() if sorted(ends) == kinds), None)
        for support in dict.fromkeys([own_support or "simple", "simple"]):
            kind = self._kind(span, support)
            errors = self._errors(quantity, kind)
            others = errors.specimens != self.specimen_id
            if not (shortage := errors.shortage(others, f"{_TESTS[quantity]} with {kind.bar_kind} bars")):
                break
        if shortage:
            return shortage

        tested = dict(errors.properties)
        if quantity == "first_loading":  # each test gives its point near the member's load, whatever its service load
            del tested["overload"]
        found = [Difference("it is not simply supported, and they are")] * (support != own_support)
        found += differences(member, tested)
        if quantity == "total" and self._sustained_share(span) < 0.5:
            found.append(Difference("under half of its load is sustained, and all of theirs"))
        if too_far := [one.text for one in found if one.too_far]:
            return f"The member is far outside the {_TESTS[quantity]}: {'; '.join(too_far)}."
        sample = errors.comparable(member, others).of_model(0)
        like = f"near this M_a/M_cr of {member['overload']:.2g}"
        if quantity != "first_loading":
            like = f"that the method takes as {'un' * bool(member['uncracked'])}cracked, as it does this member,"
        return sample.shortage(f"{_TESTS[quantity]} {like}") or _Part(quantity, deflection_mm, sample, found)

    def of(self, span: int, quantity: Quantity, deflection_mm: float, limit_mm: float, at_once: float = 0) -> RealBeams:
        """`at_once` is the part of a growth that later loads add immediately. It takes a first loading's errors."""
        if self.failures:
            return RealBeams(no_range_reason="The member fails whatever it deflects, and the tests did not.")
        if deflection_mm < _NO_DEFLECTION:
            return RealBeams(no_range_reason="There is no deflection to give a range for.")
        main = self._part(span, quantity, deflection_mm)
        if isinstance(main, str):
            return RealBeams(no_range_reason=main)
        parts = [main]
        if at_once > 0.01 * deflection_mm:
            immediate = self._part(span, "first_loading", min(at_once, deflection_mm))
            if isinstance(immediate, str):
                main.differences.append(_AT_ONCE)
            else:
                parts = [main._replace(deflection_mm=deflection_mm - immediate.deflection_mm), immediate]
        terms = [(part.deflection_mm, part.sample.distribution) for part in parts]
        chance = chance_above(terms, limit_mm)
        return RealBeams(
            low_mm=sum_at(terms, 0.05),
            high_mm=sum_at(terms, 0.95),
            chance_exceeded=chance,
            chance_text=chance_in_words(chance),
            comparable=_comparable(parts),
        )

    def added_to(self, check: CodeCheck, worst: Worst, parts: Parts) -> CodeCheck:
        if check.quantity == "other":
            return replace(check, no_range_reason=_LATER)
        quantity = _MEASURED_AS[check.quantity]
        at_once = worst.read(parts.immediate) - worst.read(parts.dead) if quantity == "growth" else 0
        return replace(check, **vars(self.of(worst.span, quantity, check.deflection_mm, check.limit_mm, at_once)))


def unlike_the_tests(ranges: Sequence[RealBeams]) -> Iterator[str]:
    """One warning, with each way in which the member differs said once."""
    by_property: dict[str, str] = {}
    for one in reversed(ranges):  # the sustained tests come last, and are the fewer
        for text in one.comparable.unlike if one.comparable else ():
            by_property.setdefault(text.partition(" is ")[0], text)
    if by_property:
        yield f"The member is unlike the tests, so take its ranges as a guide: {'; '.join(by_property.values())}."


def _checks(member: MemberCheck) -> list[CodeCheck]:
    return [check for span in member.spans for check in span.checks if check.deflection_mm >= _NO_DEFLECTION]


def exceeds_chance(member: MemberCheck, max_chance: float) -> bool:
    return any((check.chance_exceeded or 0) > max_chance for check in _checks(member))


def without_a_chance(member: MemberCheck) -> list[str]:
    """A warning for each check that the tests cannot speak for, and that is therefore sized by the code alone."""
    unknown = {check.name: check.no_range_reason for check in _checks(member) if check.chance_exceeded is None}
    return [f"max_chance could not be applied to {name} at this size. {reason}" for name, reason in unknown.items()]
