"""Long-term deflection under one load, by any code's method."""

from dataclasses import dataclass

import numpy as np

from ..descriptions import Loading, Specimen
from ..descriptions.units import KN, KNM
from ..mechanics.long_term_methods import METHODS
from ..scoring.ratios.predictions import section
from ..scoring.ratios.warnings import RESTRAINED, restrained
from .common import Figures, Worked, beyond_elastic, rig_of, scalars
from .lasting import LIFETIME_MONTHS, Case, LastingRequest

_NO_CODE_CHECK = (
    "passes sets the total against one limit, which is not this code's check. /calculations/serviceability has those "
    "of ACI 318, Eurocode 2 and IS 456."
)


@dataclass(frozen=True, kw_only=True)
class LongTermRequest(LastingRequest):
    load_kn: float
    method: str
    sustained_fraction: float
    limit_ratio: float
    limit_mm: float | None = None


@dataclass(frozen=True, kw_only=True)
class LongTerm(Worked):
    immediate_mm: float
    shrinkage_mm: float
    creep_mm: float
    total_mm: float
    limit_mm: float
    passes: bool
    section: Figures


def _lowest_point(loading: Loading, span: float) -> float | None:
    """Of a simple span under a point load that is off mid-span."""
    if not loading.position_mm:
        return None
    from_far_end = ((span**2 - min(loading.position_mm, span - loading.position_mm) ** 2) / 3) ** 0.5
    return from_far_end if loading.position_mm > span / 2 else span - from_far_end


def calculate(specimen: Specimen, request: LongTermRequest) -> LongTerm:
    at = _lowest_point(request.loading, specimen.span_mm)
    rig, load = rig_of(specimen, request, at, request.shrinkage_strain), np.array([KN * request.load_kn])
    lifetime = 60.0 if request.method == "aci" else LIFETIME_MONTHS  # ξ grows no further
    options = request.echo("method", "inputs", "self_weight", "sustained_fraction")
    case = Case(rig, request, METHODS[request.method], lifetime if request.months is None else request.months, options)
    moment, held = rig.moment(load), request.sustained_fraction * load
    stiffness = case.stiffness(moment, rig.moment(held))

    immediate = rig.sag(load) / stiffness.short
    at_first, at_last = rig.sag(held) / stiffness.before, rig.sag(held) / stiffness.long
    creep, shrinkage = at_last - at_first, rig.k3 * stiffness.curvature * case.beam.span**2
    total = immediate + shrinkage + creep
    options |= {"limit_mm": request.limit_mm} if request.limit_mm else {"limit_ratio": request.limit_ratio}
    limit = request.limit_mm or case.beam.span / request.limit_ratio
    passes = case.bars_hold(moment) and bool(total <= limit)

    warnings = case.warnings + beyond_elastic(rig, moment) + [_NO_CODE_CHECK] * (request.method != "is-456")
    if restrained(rig.frame)[0]:
        warnings.append(f"{RESTRAINED} /calculations/continuous-span counts the supports.")
    steps = scalars(ma_knm=moment / KNM, r=case.r(moment), deflection_coefficient=rig.deflection_coefficient)
    steps |= scalars(**stiffness.steps, sustained_immediate_mm=at_first, sustained_final_mm=at_last)
    steps |= scalars(k3=rig.k3, shrinkage_curvature_per_mm=stiffness.curvature) | ({"at_mm": at} if at else {})
    return LongTerm(
        **scalars(immediate_mm=immediate, shrinkage_mm=shrinkage, creep_mm=creep, total_mm=total, limit_mm=limit),
        passes=passes,
        section=section(case.beam),
        steps=steps,
        options=options | {"method": case.method.id},
        warnings=warnings,
    )
