"""Long-term deflection. Each method gives the beam's stiffness at loading and for good, and its shrinkage."""

from dataclasses import dataclass, replace

import numpy as np

from ..descriptions import Specimen
from ..descriptions.units import KN, KNM
from ..errors import Invalid
from ..mechanics import long_term
from ..mechanics.arrays import Floats
from ..mechanics.beam import Beam
from ..mechanics.models import MODELS
from ..scoring.cautions import RESTRAINED, restrained
from ..scoring.predictions import section
from ..scoring.rig import Rig
from .common import Echo, Figures, Request, Worked, beyond_elastic, outside, rig_of, scalars

DEFAULT_AGE = 28.0
DEFAULT_SHRINKAGE = 0.0003


@dataclass(frozen=True, kw_only=True)
class LongTermRequest(Request):
    load_kn: float
    method: str
    sustained_fraction: float
    creep_coefficient: float | None = None
    age_at_loading_days: float | None = None
    shrinkage_strain: float | None = None
    months: float
    model: str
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


@dataclass
class _Case:
    rig: Rig
    beam: Beam
    r: Floats
    request: LongTermRequest
    options: Echo
    warnings: list[str]

    def creep_and_shrinkage(self) -> tuple[float, float]:
        request = self.request
        theta, strain = request.creep_coefficient, request.shrinkage_strain
        if request.method == "ec2" and None in (theta, strain):
            self.warnings.append(
                "Eurocode 2 has no fixed creep coefficient or shrinkage strain; IS 456's fill the gap."
            )
        if theta is None:
            age = self.options["age_at_loading_days"] = request.age_at_loading_days or DEFAULT_AGE
            self.warnings += outside("The age at loading in days", age, 7, 365, "IS 456's", "The nearer end is used.")
            theta = long_term.creep_coefficient(age)
        strain = DEFAULT_SHRINKAGE if strain is None else strain
        self.options |= {"creep_coefficient": theta, "shrinkage_strain": strain}
        return theta, strain


@dataclass
class _Stiffness:
    short: Floats  # E I at loading
    long: Floats  # the E I that gives the sustained load's final deflection
    curvature: Floats  # from shrinkage
    steps: Figures


def _is456(case: _Case) -> _Stiffness:
    """SP 16, Example 12. The sustained load takes the whole load's I_eff."""
    beam, model = case.beam, MODELS["is-456"]
    theta, strain = case.creep_and_shrinkage()
    case.options["edition"] = case.request.edition
    modulus = beam.ec / (1 + theta)
    cracked = case.rig.frame.sections.cracked(modulus)
    short = model.inertia(beam, case.r)
    long = model.inertia(replace(beam, icr=cracked.inertia, x_cr=cracked.depth), case.r)
    k4 = long_term.k4(100 * beam.rho, 100 * beam.rho_c)
    if (difference := 100 * (beam.rho - beam.rho_c).item()) < long_term.LEAST_STEEL_DIFFERENCE:
        case.warnings.append(
            f"p_t − p_c is {difference:.3g}, and IS 456 gives k₄ only from 0.25 up. Its formula is extended to zero."
        )
    steps = scalars(ie_mm4=short, k4=k4, ec_long_mpa=modulus, icr_long_mm4=cracked.inertia, x_long_mm=cracked.depth)
    return _Stiffness(beam.ec * short, modulus * long, k4 * strain / beam.h, steps | scalars(ie_long_mm4=long))


def _aci(case: _Case) -> _Stiffness:
    beam, request = case.beam, case.request
    case.options |= request.echo("months", "model")
    if request.months < 3:
        case.warnings += outside("The duration in months", request.months, 3, 60, "ACI's", "ξ is taken as at 3.")
    if any(
        getattr(request, name) is not None for name in ("creep_coefficient", "age_at_loading_days", "shrinkage_strain")
    ):
        case.warnings.append("ACI's multiplier covers creep and shrinkage together, so those given are not used.")
    inertia, xi = MODELS[request.model].inertia(beam, case.r), long_term.time_factor(request.months)
    rho_c = beam.rho_c * beam.bw / beam.face_width
    multiplier = long_term.aci_multiplier(xi, rho_c)
    steps = scalars(ie_mm4=inertia, xi=xi, rho_c_face_percent=100 * rho_c, multiplier=multiplier)
    return _Stiffness(beam.ec * inertia, beam.ec * inertia / (1 + multiplier), np.zeros(1), steps)


def _ec2(case: _Case) -> _Stiffness:
    beam, sections = case.beam, case.rig.frame.sections
    phi, strain = case.creep_and_shrinkage()
    modulus, zeta = beam.ec / (1 + phi), long_term.sustained_zeta(case.r)
    uncracked, cracked = sections.uncracked(modulus), sections.cracked(modulus)
    long = 1 / (zeta / cracked.inertia + (1 - zeta) / uncracked.inertia)
    first, second = (long_term.shrinkage_curvature(sections, strain, modulus, one) for one in (uncracked, cracked))
    short = MODELS["ec2"].inertia(beam, case.r)
    steps = scalars(
        ie_mm4=short,
        ec_long_mpa=modulus,
        zeta=zeta,
        iunc_long_mm4=uncracked.inertia,
        icr_long_mm4=cracked.inertia,
        x_long_mm=cracked.depth,
        ie_long_mm4=long,
        uncracked_shrinkage_per_mm=first,
        cracked_shrinkage_per_mm=second,
    )
    return _Stiffness(beam.ec * short, modulus * long, zeta * second + (1 - zeta) * first, steps)


METHODS = {"is-456": _is456, "aci": _aci, "ec2": _ec2}


def calculate(specimen: Specimen, request: LongTermRequest) -> LongTerm:
    rig, load = rig_of(specimen, request), np.array([KN * request.load_kn])
    beam, moment = rig.beam(request.method), rig.moment(load)  # each method has the law of its name
    if np.isnan(beam.mcr[0]):
        raise Invalid.at("specimen.concrete.cracking_stress_mpa", rig.why_not(MODELS["ec2"])[0])
    options = request.echo("method", "inputs", "self_weight", "sustained_fraction")
    case = _Case(rig, beam, beam.mcr / np.maximum(moment, 1e-9), request, options, [])
    stiffness = METHODS[request.method](case)

    immediate = (rig.compliance * load + rig.weight_sag) / stiffness.short
    sustained = request.sustained_fraction * rig.compliance * load + rig.weight_sag
    creep = sustained / stiffness.long - sustained / stiffness.short
    k3 = long_term.k3(beam.support)
    shrinkage = k3 * stiffness.curvature * beam.span**2
    total = immediate + shrinkage + creep
    options |= {"limit_mm": request.limit_mm} if request.limit_mm else {"limit_ratio": request.limit_ratio}
    limit = request.limit_mm or beam.span / request.limit_ratio

    if restrained(rig.frame)[0]:
        case.warnings.append(f"{RESTRAINED} /calculations/continuous-span counts the supports.")
    steps = scalars(ma_knm=moment / KNM, r=case.r, deflection_coefficient=rig.deflection_coefficient) | stiffness.steps
    steps |= scalars(sustained_immediate_mm=sustained / stiffness.short, sustained_final_mm=sustained / stiffness.long)
    steps |= scalars(k3=k3, shrinkage_curvature_per_mm=stiffness.curvature)
    return LongTerm(
        **scalars(immediate_mm=immediate, shrinkage_mm=shrinkage, creep_mm=creep, total_mm=total, limit_mm=limit),
        passes=bool(total <= limit),
        section=section(beam),
        steps=steps,
        options=options,
        warnings=case.warnings + beyond_elastic(rig, moment),
    )
