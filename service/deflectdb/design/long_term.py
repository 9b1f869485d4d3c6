"""Long-term deflection under one load, by any code's method."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..calculations.common import Figures, Properties, Worked, loaded_beam, own_coefficients, scalar
from ..descriptions import Loading, Record, Specimen
from ..descriptions.units import KN, KNM
from ..errors import Invalid
from ..mechanics.arrays import Floats
from ..mechanics.long_term_methods import METHODS, Stiffness
from ..scoring.fitting.evidence import Evidence
from ..scoring.ratios.predictions import section
from . import member as members
from . import stresses, warnings
from .analysis import Analysis
from .answers import RealBeams
from .averages import Averaged
from .chances import Ranges, unlike_the_tests
from .integration import Interpolated
from .loads import of_totals
from .long_term_inputs import LIFETIME_MONTHS, LongTermOptions
from .serviceability import no_top_bars
from .stresses import Failure, Stresses

_NO_CODE_CHECK = (
    "passes sets the total against one limit, which is not this code's check. /calculations/serviceability has those "
    "of ACI 318, Eurocode 2 and IS 456."
)


@dataclass(frozen=True, kw_only=True)
class LongTermRequest(LongTermOptions):
    load_kn: float
    method: str
    sustained_fraction: float
    limit_ratio: float
    limit_mm: float | None = None
    range: bool = False


@dataclass(frozen=True, kw_only=True)
class Predicted(Worked):
    immediate_mm: float
    shrinkage_mm: float
    creep_mm: float
    total_mm: float
    limit_mm: float
    passes: bool
    failures: list[Failure]
    section: Properties


@dataclass(frozen=True, kw_only=True)
class LongTerm(RealBeams, Predicted):
    """With `range`, which is of the total. The API's description has the answer under this name."""


class _Deflection(NamedTuple):
    """At the place where the total is greatest."""

    immediate: float
    at_first: float  # of the sustained load
    at_last: float
    shrinkage: float
    sections: Stiffness
    lines: Averaged | Interpolated
    at_mm: float | None

    @property
    def total(self) -> float:
        return self.immediate + self.at_last - self.at_first + self.shrinkage


def _lowest_point(loading: Loading, span: float) -> float | None:
    """Of a simple span under a point load that is off mid-span."""
    if not loading.position_mm:
        return None
    from_far_end = ((span**2 - min(loading.position_mm, span - loading.position_mm) ** 2) / 3) ** 0.5
    return from_far_end if loading.position_mm > span / 2 else span - from_far_end


def _analysis(specimen: Specimen, request: LongTermRequest) -> Analysis:
    loading, load = request.loading, request.load_kn
    if specimen.support in ("fixed", "propped"):
        loading = replace(loading, moment_coefficient=None, deflection_coefficient=None)
    elif loading.moment_coefficient:  # the member carries the load that gives the stated moment
        usual = loaded_beam(specimen, replace(request, loading=replace(loading, moment_coefficient=None)))
        load *= loading.moment_coefficient / scalar(usual.moment_coefficient)
    totals = request.sustained_fraction * load, 0.0, (1 - request.sustained_fraction) * load
    member = members.of_specimen(specimen, list(of_totals(loading, totals, specimen.span_mm)))
    lifetime = 60.0 if request.method == "aci" else LIFETIME_MONTHS  # ξ grows no further
    months = lifetime if request.months is None else request.months
    record = Record(loading=loading, gauge_position_mm=_lowest_point(loading, specimen.span_mm))
    return Analysis([member], request, METHODS[request.method], months, first_load="whole", record=record)


def _by_coefficients(analysis: Analysis, request: LongTermRequest, young: bool) -> _Deflection:
    """A simple span or a cantilever, with the stiffness at its greatest moment. `young` allows for early cracking."""
    beams, inputs, lines = analysis.beams, analysis.inputs, Averaged(analysis)
    load = np.array([KN * request.load_kn])
    held = request.sustained_fraction * load
    factor = stresses.creep_factor(analysis, lines.moment) if inputs.method.interpolates else 1.0
    cracking = beams.moment(load) / (inputs.early_cracking if young else 1)
    stiffness = inputs.stiffness(cracking, beams.moment(held), None, factor)
    at_first, at_last = beams.sag(held) / stiffness.before, beams.sag(held) / stiffness.long
    parts = beams.sag(load) / stiffness.short, at_first, at_last, beams.k3 * stiffness.curvature * inputs.beam.span**2
    immediate, first, last, shrinkage = map(scalar, parts)
    at = _lowest_point(request.loading, float(analysis.mesh.lengths[0]))
    return _Deflection(immediate, first, last, shrinkage, stiffness, lines, at)


def _with_supports(analysis: Analysis) -> _Deflection:
    """A fixed or propped beam: by integration for the European methods, and else by the average of its sections."""
    lines: Averaged | Interpolated
    if analysis.inputs.method.interpolates:
        lines = Interpolated(analysis)
        first, last = lines.sustained_line(lines.whole), lines.sustained_line(lines.final)
        immediate, shrinkage, sections = lines.line(lines.whole), lines.line(lines.final) - last, lines.at_the_end
    else:
        lines = Averaged(analysis)
        first, last = lines.line("sustained", "whole", "before"), lines.line("sustained", "whole", "long")
        immediate, sections = lines.line("whole", "whole"), lines.stiffness("whole")[0]
        shrinkage = np.broadcast_to(lines.shrinkage(), immediate.shape)
    [worst] = analysis.mesh.worst(immediate + last - first + shrinkage)
    read = worst.read
    return _Deflection(read(immediate), read(first), read(last), read(shrinkage), sections, lines, worst.at)


def _deflection(analysis: Analysis, request: LongTermRequest) -> _Deflection:
    if analysis.mesh.determinate:
        return _by_coefficients(analysis, request, young=analysis.inputs.method.interpolates)
    return _with_supports(analysis)


def _cracked_young(
    analysis: Analysis, request: LongTermRequest, total: float, limit: float
) -> tuple[list[Failure], list[str]]:
    """Most methods have no law for the growth of strength. Their figures stand, but may not hide a failure."""
    if analysis.inputs.early_cracking == 1 or not analysis.mesh.determinate:
        return [], []
    young = _by_coefficients(analysis, request, young=True).total
    message = (
        f"The figures are for the strength as stated, as {analysis.inputs.method.name} has it. With the strength at "
        f"loading, the total is {young:.3g} mm against {limit:.3g} mm."
    )
    if total <= limit < young:
        return [Failure(cause="early_cracking", message=f"{message} The member does not pass.", span=0)], []
    return [], [message] if young > total else []


def _near_cracking(analysis: Analysis, request: LongTermRequest, found: _Deflection, limit: float) -> Iterator[str]:
    ratios, if_cracked = found.lines.cracking_ratios(), ""
    uniform = analysis.mesh.determinate and analysis.inputs.method.interpolates
    if cracked := warnings.once_cracked(analysis, ratios, uniform):
        total = _deflection(cracked, request).total
        if_cracked = f"the total is {total:.3g} mm against {limit:.3g} mm"
    return warnings.near_cracking(analysis, ratios, if_cracked)


def _steps(specimen: Specimen, request: LongTermRequest, analysis: Analysis, found: _Deflection) -> Figures:
    """Those of a section are the span's."""
    determinate = analysis.mesh.determinate
    beams = analysis.beams if determinate else loaded_beam(specimen, request)
    moment = beams.moment(np.array([KN * request.load_kn])) if determinate else analysis.greatest["whole"][0]
    steps: dict[str, Floats | float] = {"ma_knm": moment / KNM, "r": analysis.inputs.r(moment)}
    steps |= {"deflection_coefficient": beams.deflection_coefficient, **found.sections.steps}
    steps |= {"sustained_immediate_mm": found.at_first, "sustained_final_mm": found.at_last, "k3": beams.k3}
    steps |= {"shrinkage_curvature_per_mm": found.sections.curvature} | ({"at_mm": found.at_mm} if found.at_mm else {})
    if not determinate:
        steps["hogging_knm"] = -found.lines.moment.min() / KNM
    return {name: float(np.ravel(value)[0]) for name, value in steps.items()}


def calculate(specimen: Specimen, request: LongTermRequest, evidence: Evidence | None = None) -> Predicted:
    if specimen.support not in (supports := METHODS[request.method].model.supports):
        raise Invalid.at("specimen.support", f"The model needs a {' or '.join(supports)} support.")
    analysis = _analysis(specimen, request)
    found, inputs = _deflection(analysis, request), analysis.inputs
    limit, lines = request.limit_mm or specimen.span_mm / request.limit_ratio, found.lines

    final_moment = lines.final.moment if isinstance(lines, Interpolated) else None
    young_failures, young_warnings = _cracked_young(analysis, request, found.total, limit)
    failures = [*no_top_bars(analysis, specimen), *Stresses(analysis, lines.moment, final_moment).failures()]
    failures += young_failures
    if not lines.converged[0]:
        failures.append(warnings.NOT_CONVERGED)

    said = inputs.warnings + [failure.message for failure in failures]
    said += _near_cracking(analysis, request, found, limit)
    said += [*warnings.of_the_member(analysis, lines.moment), *young_warnings]
    said += [_NO_CODE_CHECK] * (request.method != "is-456")
    if specimen.support in ("fixed", "propped"):
        said += own_coefficients(request.loading)
    options = request.echo("method", "inputs", "self_weight", "sustained_fraction") | inputs.options
    options |= request.echo("limit_mm" if request.limit_mm else "limit_ratio") | {"method": inputs.method.id}
    answer = Predicted(
        immediate_mm=found.immediate,
        shrinkage_mm=found.shrinkage,
        creep_mm=found.at_last - found.at_first,
        total_mm=found.total,
        limit_mm=limit,
        passes=not failures and found.total <= limit,
        failures=failures,
        section=section(inputs.beam),
        steps=_steps(specimen, request, analysis, found),
        options=options,
        warnings=said,
    )
    if not request.range:
        return answer
    ranges = Ranges(Evidence.of(evidence), analysis, lines, failures, specimen.id)
    real = ranges.of(0, "total", found.total, limit)
    answer = replace(
        answer, options=answer.options | request.echo("range"), warnings=[*said, *unlike_the_tests([real])]
    )
    return LongTerm(**vars(answer), **vars(real))
