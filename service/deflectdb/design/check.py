"""Does this member pass its code's deflection checks?"""

from collections.abc import Iterator, Sequence

import numpy as np

from ..calculations.common import Echo
from ..descriptions.units import KNM
from ..mechanics.arrays import Floats
from ..scoring.fitting.evidence import Evidence
from ..scoring.ratios.predictions import section
from . import member as members
from . import warnings, working
from .answers import Along, CodeCheck, MemberCheck, ResolvedBars, SpanResult, Step, SupportResult
from .chances import Ranges, unlike_the_tests
from .codes import Code, checked
from .loads import AppliedLoad
from .member import Layers, Member, MemberRequest
from .sections import Place
from .span_depth import span_depth
from .stresses import Failure

_LABELS = {"live": "Under live load", "total": "In total", "after_attachment": "After finishes are attached"}


class Verdict:
    """A code's checks of one member, with all that should be said of them."""

    def __init__(
        self, code: Code, evidence: Evidence, known: Sequence[Failure] = (), specimen_id: int | None = None
    ) -> None:
        self.code, self.analysis, self.mesh = code, code.analysis, code.analysis.mesh
        self.worst = [self.mesh.worst(one.line) for one in code.limited]
        self.parts = code.parts  # before convergence is judged, as they solve lines of their own
        self.failures = [*known, *code.stresses.failures()]
        if not code.lines.converged[0]:
            self.failures.append(warnings.NOT_CONVERGED)
        self.failures += self._relying_on_early_cracks()
        self.bars_yield = bool(code.stresses.yields.any())
        self._ranges = Ranges(evidence, self.analysis, code.lines, self.failures, specimen_id)
        self._integrated = self._beside(code.integrated())
        self._cracking_ratios = code.lines.cracking_ratios()
        self._once_cracked = warnings.once_cracked(self.analysis, self._cracking_ratios, code.uniform)
        self._if_cracked = self._beside(code.of(self._once_cracked) if self._once_cracked else None)
        spans = range(len(self.mesh.lengths))
        self.checks = [[self._check(index, span) for index in range(len(code.limited))] for span in spans]
        self.passes = all(check.passes for checks in self.checks for check in checks)

    def _relying_on_early_cracks(self) -> list[Failure]:
        """Of a member that would otherwise pass, the check that is furthest over its limit without them."""
        code, mature = self.code, self.code.without_early_cracks
        if mature is None or self.failures or not code.within_limits()[0] or mature.within_limits()[0]:
            return []
        if not mature.lines.converged[0]:
            return [warnings.NOT_CONVERGED]
        found, limits = mature.greatest()[0], code.limits_mm
        index, span = divmod(int((found / limits).argmax()), len(self.mesh.lengths))
        message = (
            f"The member is within its limits only if the dead load cracks the young concrete. If that is stronger, "
            f"the deflection {_LABELS[code.limited[index].name].lower()} in span {span + 1} is "
            f"{found[index, span]:.3g} mm against {limits[index, span]:.3g} mm. The member does not pass."
        )
        return [Failure(cause="early_cracking", message=message, span=span)]

    def _beside(self, other: Code | None) -> list[list[float | None]]:
        """The greatest deflections of other checks of the same member, by check and span."""
        if other:
            found = other.greatest()[0]  # first, as it solves the lines
            if other.lines.converged[0]:
                return found.tolist()
        return [[None] * len(self.mesh.lengths) for _ in self.code.limited]

    def _check(self, index: int, span: int) -> CodeCheck:
        one, worst, limit = self.code.limited[index], self.worst[index][span], float(self.code.limits_mm[index, span])
        check = CodeCheck(
            name=one.name,
            label=_LABELS[one.name],
            quantity=self.code.quantity(one.name),
            deflection_mm=worst.value,
            at_mm=worst.at,
            limit_mm=limit,
            limit=one.limit,
            passes=not self.failures and worst.value <= limit,
            clause=one.clause,
            live_spans=np.flatnonzero(self.analysis.patterns[worst.pattern]).tolist(),
            integrated_mm=self._integrated[index][span],
            if_cracked_mm=self._if_cracked[index][span],
        )
        return self._ranges.added_to(check, worst, self.parts)

    def _named(self) -> Iterator[tuple[str, CodeCheck]]:
        for span, checks in enumerate(self.checks):
            where = f" in span {span + 1}" if len(self.checks) > 1 else ""
            yield from ((check.label.lower() + where, check) for check in checks)

    def _of_the_checks(self) -> Iterator[str]:
        name, worst = max(self._named(), key=lambda named: (named[1].if_cracked_mm or 0) / named[1].limit_mm)
        if_cracked = "the deflection may be far greater" if self._once_cracked else ""
        if worst.if_cracked_mm is not None:
            fails = ", and the member fails" * (worst.if_cracked_mm > worst.limit_mm)
            if_cracked = f"the deflection {name} is {worst.if_cracked_mm:.3g} mm against {worst.limit_mm:.3g} mm{fails}"
        yield from warnings.near_cracking(self.analysis, self._cracking_ratios, if_cracked)
        for name, check in self._named():
            if check.passes and (check.integrated_mm or 0) > check.limit_mm:
                yield (
                    f"The deflection {name} passes by the code's own average. With the curvature integrated it is "
                    f"{check.integrated_mm:.3g} mm, above the limit of {check.limit_mm:.3g} mm."
                )
        rises = np.array([-one.line.min(axis=(0, 1, 3)) for one in self.code.limited])
        for span in np.flatnonzero((rises > self.code.limits_mm).any(axis=0)).tolist():
            yield (
                f"Span {span + 1} can rise by {rises[:, span].max():.3g} mm, which is more than it may sag. Only "
                "downward deflection is checked."
            )

    def _of_the_request(self) -> Iterator[str]:
        request = self.code.request
        loaded = {load.kind for span in self.analysis.member.spans for load in span.loads if load.force().total}
        if request.code == "ec2" and "transient" in loaded and "sustained" not in loaded:
            yield (
                "None of the live load is sustained, so it adds no deflection in Eurocode 2's checks. The "
                "quasi-permanent load holds ψ₂ of it: 0.3 in homes and offices, 0.6 in shops and 0.8 in stores."
            )
        if request.code != "aci" and request.preloaded:
            yield "preloaded applies to ACI alone, and is not used."
        if request.code != "aci" and request.aci_formulas != "si":
            yield "aci_formulas applies to ACI alone, and is not used."
        if request.code == "is-456" and request.attached == "fragile" and self.code.until_attached:
            yield "IS 456 has no law for creep over time, so a later attachment takes nothing off."

    def warnings(self) -> list[str]:
        return [
            *self.analysis.inputs.warnings,
            *(failure.message for failure in self.failures),
            *self._of_the_request(),
            *self._of_the_checks(),
            *warnings.of_the_member(self.analysis, self.code.lines.moment),
            *unlike_the_tests([check for _, check in self._named()]),
        ]

    def options(self) -> Echo:
        request, inputs = self.code.request, self.analysis.inputs
        ages = {"age_at_loading_days": inputs.age, "age_at_attachment_days": inputs.age + self.code.until_attached}
        used = request.echo("code", "inputs", "self_weight", "attached") | inputs.options | {"method": inputs.method.id}
        return used | ages | (request.echo("member", "preloaded", "aci_formulas") if request.code == "aci" else {})

    def working(self) -> list[Step]:
        return working.steps(self.code, self.checks, self.worst)


def _resolved(bars: Layers) -> list[ResolvedBars]:
    return [
        ResolvedBars(
            area_mm2=bar.area_mm2,
            depth_mm=bar.depth_mm,
            count=bar.count,
            diameter_mm=bar.diameter_mm,
            kind=bar.material.kind,
            modulus_mpa=bar.material.modulus_mpa,
            strength_mpa=bar.material.strength_mpa,
        )
        for bar in bars
    ]


def _spans(verdict: Verdict, starts: Floats, total: Floats) -> Iterator[SpanResult]:
    analysis, mesh, parts, request = verdict.analysis, verdict.mesh, verdict.parts, verdict.code.request
    sagging = np.maximum(verdict.code.lines.moment[:, 0].max(axis=-1), 0) / KNM
    weight = float(analysis.weight[0])
    worst = zip(analysis.member.spans, *map(mesh.worst, (total, parts.dead, parts.whole)), strict=True)
    for index, (span, final, dead, whole) in enumerate(worst):
        own = int(analysis.sections.of_span[0, index])
        own_weight = AppliedLoad(kind="dead", line_kn_m=weight, from_mm=0.0, to_mm=span.length, self_weight=True)
        yield SpanResult(
            start_mm=float(starts[index]),
            length_mm=span.length,
            overhang=bool(mesh.overhangs[index]),
            passes=all(check.passes for check in verdict.checks[index]),
            checks=verdict.checks[index],
            total_mm=final.value,
            immediate_mm=final.read(parts.immediate),
            creep_mm=final.read(parts.creep),
            shrinkage_mm=final.read(parts.shrinkage),
            at_mm=final.at,
            immediate_dead_mm=dead.value,
            immediate_whole_mm=whole.value,
            sagging_knm=float(sagging[0, index]),
            greatest_sagging_knm=float(sagging[:, index].max()),
            span_depth=span_depth(analysis, request.code, index, request.attached == "fragile"),
            section=section(analysis.inputs.beam, own),
            bars=_resolved(analysis.sections.places[own].bars(analysis.member)),
            loads=[*span.loads, *[own_weight] * (weight > 0)],
        )


def _supports(verdict: Verdict, starts: Floats) -> Iterator[SupportResult]:
    analysis, moment = verdict.analysis, verdict.code.lines.moment[:, 0]
    nothing = np.full((len(moment), 1), np.inf)
    # The two sides of a support differ only where it is fixed.
    hogging = 0.0 - np.minimum(np.hstack([moment[..., 0], nothing]), np.hstack([nothing, moment[..., -1]])) / KNM
    places = analysis.sections.places
    for index, support in enumerate(analysis.member.supports):
        yield SupportResult(
            kind=support.kind,
            at_mm=float(starts[index]),
            hogging_knm=float(hogging[0, index]) if support.bars else 0.0,
            greatest_hogging_knm=float(hogging[:, index].max()) if support.bars else 0.0,
            section=section(analysis.inputs.beam, places.index(Place(support=index))) if support.bars else None,
            bars=_resolved(support.bars),
        )


def _along(verdict: Verdict, starts: Floats, total: Floats) -> Along:
    moment = verdict.code.lines.moment[:, 0, :, ::2].reshape(len(total), -1) / KNM
    line = total.reshape(len(total), -1)
    return Along(
        x_mm=(starts[:-1, None] + verdict.mesh.nodes).ravel(),
        moment_knm=moment[0],
        least_moment_knm=moment.min(axis=0),
        greatest_moment_knm=moment.max(axis=0),
        deflection_mm=line[0],
        least_deflection_mm=line.min(axis=0),
        greatest_deflection_mm=line.max(axis=0),
    )


def check_member(member: Member, request: MemberRequest, evidence: Evidence) -> MemberCheck:
    verdict = Verdict(checked([member], request, request.pattern), evidence)
    starts = np.concatenate([[0], np.cumsum(verdict.mesh.lengths)])
    total = verdict.parts.immediate + verdict.parts.creep + verdict.parts.shrinkage
    return MemberCheck(
        passes=verdict.passes,
        failures=verdict.failures,
        bars_yield=verdict.bars_yield,
        spans=list(_spans(verdict, starts, total)),
        supports=list(_supports(verdict, starts)),
        along=_along(verdict, starts, total),
        section=member.section.stated(),
        working=verdict.working(),
        not_checked=["strength", "shear", "crack width"],
        options=verdict.options() | request.echo("pattern"),
        warnings=[*verdict.warnings(), "Only deflection is checked. Strength, shear and crack width are not."],
    )


def calculate(request: MemberRequest, evidence: Evidence | None = None) -> MemberCheck:
    return check_member(members.of_request(request), request, Evidence.of(evidence))
