"""Does this beam pass its code's deflection checks, and how has that code done on tested beams like it?"""

from dataclasses import dataclass, replace

import numpy as np

from ..descriptions import Loading, Specimen
from ..descriptions.units import KN, KNM
from ..errors import Invalid
from ..mechanics.long_term_methods import METHODS
from ..scoring.fitting.ranges import TrackRecord, track_record
from ..scoring.options import Options
from ..scoring.ratios.predictions import section
from ..scoring.ratios.selection import Selection
from .code_checks import CODES, Design, Limited, Step
from .common import Figures, Worked, beyond_elastic, own_coefficients, rig_of, scalar
from .design_loads import DesignLoad, combine, of_totals
from .lasting import LIFETIME_MONTHS, Case, LastingRequest


@dataclass(frozen=True, kw_only=True)
class ServiceabilityRequest(LastingRequest):
    code: str
    loads: tuple[DesignLoad, ...] = ()
    dead_kn: float = 0.0
    sustained_live_kn: float = 0.0
    transient_live_kn: float = 0.0
    age_at_attachment_days: float | None = None
    member: str
    attached: str
    preloaded: bool


@dataclass(frozen=True, kw_only=True)
class Check:
    name: str
    label: str
    deflection_mm: float
    at_mm: float
    limit_mm: float
    limit: str
    passes: bool
    clause: str


@dataclass(frozen=True, kw_only=True)
class Serviceability(Worked):
    passes: bool
    bars_yield: bool
    checks: list[Check]
    working: list[Step]
    section: Figures
    evidence: TrackRecord | None
    no_evidence_reason: str | None


def _design(specimen: Specimen, request: ServiceabilityRequest) -> Design:
    if request.loads and all(load.line_kn_m is None for load in request.loads):  # for finding comparable tests
        request = replace(request, loading=Loading(kind="point"))
    rig = rig_of(specimen, request)
    months = LIFETIME_MONTHS if request.months is None else request.months
    options = request.echo("code", "inputs", "self_weight", "attached", "age_at_loading_days")
    case = Case(rig, request, METHODS[request.code], months, options)
    attachment = request.age_at_attachment_days or case.age
    if not 0 <= attachment - case.age <= case.days:
        lies = f"Must lie from the age at loading, {case.age:g} days, to the end, at {case.age + case.days:g} days."
        raise Invalid.at("age_at_attachment_days", lies)
    options |= {"method": case.method.id, "age_at_loading_days": case.age, "age_at_attachment_days": attachment}
    if request.code == "aci":
        options |= request.echo("member", "preloaded")
    elif request.preloaded:
        case.warnings.append("preloaded applies to ACI alone, and is not used.")
    totals = request.dead_kn, request.sustained_live_kn, request.transient_live_kn
    loads = combine(specimen, request.loads or list(of_totals(request.loading, totals, specimen)), scalar(rig.weight))
    return Design(case, loads, attachment - case.age, request.member, request.attached, request.preloaded)


def _note_the_beam(design: Design, code: str) -> None:
    beam, loads, frame = design.case.beam, design.loads, design.case.rig.frame

    def source(column: str, clause: str) -> str:
        return clause if design.case.request.inputs == "code" or np.isnan(frame[column][0]) else "As stated"

    design.note(
        "Statics",
        self_weight_kn=("Self-weight, counted in D", design.case.rig.weight / KN),
        m_dead_knm=("Moment under the dead load, D", loads.dead.moment / KNM),
        m_sustained_knm=("Moment with the sustained live load, D + S", loads.sustained.moment / KNM),
        ma_knm=("Moment with the transient load, D + S + T", loads.whole.moment / KNM),
    )
    design.note(source("modulus", CODES[code].modulus_clause), ec_mpa=("Modulus of the concrete, E_c", beam.ec))
    design.note(
        "Elastic section",
        ig_mm4=("Gross I, I_g", beam.ig),
        x_cr_mm=("Neutral axis depth, cracked", beam.x_cr),
        icr_mm4=("Cracked I, I_cr", beam.icr),
    )
    clause = CODES[code].cracking_clause
    design.note(source("cracking_stress", clause), cracking_stress_mpa=("Cracking stress", beam.cracking_stress))
    design.note(clause, mcr_knm=("Cracking moment, M_cr", beam.mcr / KNM))


def _checked(one: Limited, design: Design, bars_hold: bool) -> Check:
    lowest = one.line.argmax()
    deflection = float(one.line[lowest])
    return Check(
        name=one.name,
        label=one.label,
        deflection_mm=deflection,
        at_mm=float(design.loads.x[lowest]),
        limit_mm=one.limit_mm,
        limit=one.limit,
        passes=bars_hold and deflection <= one.limit_mm,
        clause=one.clause,
    )


def calculate(specimen: Specimen, request: ServiceabilityRequest, stored: Selection) -> Serviceability:
    design = _design(specimen, request)
    case, whole = design.case, design.loads.whole
    _note_the_beam(design, request.code)
    bars_hold = case.bars_hold(whole.moment)
    checks = [_checked(one, design, bars_hold) for one in CODES[request.code].checks(design)]

    warnings = case.warnings + beyond_elastic(case.rig, np.array(whole.moment)) + own_coefficients(request.loading)
    if specimen.support in ("fixed", "propped"):
        warnings.append(
            f"The section in the span stands for the whole beam. That over the support, with {whole.hogging / KNM:.4g} "
            "kNm, cracks first and is not checked for yielding. /calculations/continuous-span counts it."
        )
    immediate = scalar(whole.sag.max() / design.stiffness(whole).short)
    overload, options = whole.moment / scalar(case.rig.beam().mcr), Options(inputs=request.inputs)
    found = track_record(stored, case.rig.frame, case.method.model, options, overload, immediate)
    if not bars_hold:
        found = "The bars yield, and the tests are scored only up to their service loads."
    return Serviceability(
        passes=all(check.passes for check in checks),
        bars_yield=not bars_hold,
        checks=checks,
        working=design.steps,
        steps={step.name: step.value for step in design.steps},
        section=section(case.beam),
        evidence=None if isinstance(found, str) else found,
        no_evidence_reason=found if isinstance(found, str) else None,
        options=case.options,
        warnings=warnings,
    )
