"""The deflection checks of ACI 318, Eurocode 2 and IS 456. Each is made all along the span."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from numpy.typing import ArrayLike

from ..mechanics import creep
from ..mechanics.arrays import Floats
from ..mechanics.long_term_methods import Stiffness, effective_modulus
from .common import scalar
from .design_loads import Combination, Combinations
from .lasting import Case


@dataclass(frozen=True)
class Step:
    name: str
    label: str
    value: float
    clause: str


class Limited(NamedTuple):
    name: str
    label: str
    line: Floats  # the deflection along the span
    limit_mm: float
    limit: str
    clause: str


@dataclass
class Design:
    case: Case
    loads: Combinations
    until_attached: float  # days under load
    member: str
    attached: str
    preloaded: bool
    steps: list[Step] = field(default_factory=list)

    def note(self, clause: str, **steps: tuple[str, ArrayLike]) -> None:
        self.steps += [Step(name, label, scalar(value), clause) for name, (label, value) in steps.items()]

    def limited(self, name: str, line: Floats, ratio: int, clause: str, most: float | None = None) -> Limited:
        limit = scalar(self.case.beam.span) / ratio
        words = f"L/{ratio}" + (f", and {most:g} mm at most" if most else "")
        return Limited(name, _LABELS[name], line, min(limit, most or limit), words, clause)

    def stiffness(self, under: Combination, days: float | None = None) -> Stiffness:
        return self.case.stiffness(under.moment, under.moment, days)

    def note_ageing(self, clause: str) -> None:
        final, request = self.case.ageing(self.case.days), self.case.request
        clause = creep.CLAUSES.get(self.case.method.creep_model or "", clause)
        for name, label, value in (
            ("creep_coefficient", "Creep coefficient, φ", final.creep),
            ("shrinkage_strain", "Shrinkage strain, ε_cs", final.shrinkage),
        ):
            self.note(clause if getattr(request, name) is None else "As stated", **{name: (label, value)})


_LABELS = {"live": "Under live load", "total": "In total", "after_attachment": "After finishes are attached"}


def aci(design: Design) -> list[Limited]:
    case, loads = design.case, design.loads
    code = (
        "ACI CODE-440.11-22"
        if case.method.for_frp
        else "ACI 318-14"
        if case.method.model.id == "branson"
        else "ACI 318-19"
    )
    lines = []
    for name, words, one in (
        ("dead", "D", loads.dead),
        ("sustained", "D + S", loads.sustained),
        ("whole", "D + S + T", loads.whole),
    ):
        under = loads.whole if design.preloaded else one
        stiffness = design.stiffness(under)
        lines.append(one.sag / stiffness.short)
        design.note(
            f"{code}, 24.2.3.5", **{f"ie_{name}_mm4": (f"Effective I under {words}", stiffness.steps["ie_mm4"])}
        )
        design.note(
            f"{code}, 24.2.3.1", **{f"immediate_{name}_mm": (f"Immediate deflection under {words}", lines[-1].max())}
        )
    dead, sustained, whole = lines
    final, early = (design.stiffness(loads.whole, days).steps for days in (None, design.until_attached))
    design.note(
        f"{code}, 24.2.4.1",
        xi=("Time factor, ξ", final["xi"]),
        multiplier=("Long-term multiplier", final["multiplier"]),
        multiplier_at_attachment=("The same up to attachment", early["multiplier"]),
    )
    live, table = whole - dead, f"{code}, Table 24.2.2"
    later = live + final["multiplier"] * sustained - early["multiplier"] * dead
    checks = [design.limited("live", live, 180 if design.member == "roof" else 360, table)]
    ratio = {"fragile": 480, "robust": 240}.get(design.attached)
    return [*checks, design.limited("after_attachment", later, ratio, table)] if ratio else checks


def ec2(design: Design) -> list[Limited]:
    case, loads, clause = design.case, design.loads, "EN 1992-1-1, 7.4.3"
    final = design.stiffness(loads.whole)
    bending, warping = loads.sustained.sag / final.long, loads.warping * final.curvature
    design.note_ageing(clause)
    design.note(f"{clause}, eq. 7.20", ec_long_mpa=("Effective modulus", final.steps["ec_long_mpa"]))
    design.note(f"{clause}, eq. 7.19", zeta=("Cracked share under D + S + T, ζ", final.steps["zeta"]))
    design.note(
        f"{clause}, eq. 7.18",
        iunc_long_mm4=("Uncracked I at the effective modulus", final.steps["iunc_long_mm4"]),
        icr_long_mm4=("Cracked I at the effective modulus", final.steps["icr_long_mm4"]),
        ie_long_mm4=("Effective I", final.steps["ie_long_mm4"]),
        sustained_final_mm=("Deflection under D + S, with creep", bending.max()),
    )
    design.note(f"{clause}, eq. 7.21", shrinkage_mm=("Deflection from shrinkage", abs(warping).max()))
    checks = [design.limited("total", bending + warping, 250, "EN 1992-1-1, 7.4.1(4)")]
    if design.attached != "fragile":
        return checks
    rule = effective_modulus(beta=0.5 if design.until_attached else 1.0)
    early = replace(case.method, rule=rule).stiffness(
        case.held(loads.dead.moment, loads.dead.moment, design.until_attached)
    )
    before = loads.dead.sag / early.long + loads.warping * early.curvature
    design.note(
        clause,
        zeta_at_attachment=("Cracked share under D at attachment", early.steps["zeta"]),
        at_attachment_mm=("Deflection under D at attachment", before.max()),
    )
    return [*checks, design.limited("after_attachment", bending + warping - before, 500, "EN 1992-1-1, 7.4.1(5)")]


def is_456(design: Design) -> list[Limited]:
    loads, final = design.loads, design.stiffness(design.loads.whole)
    immediate, warping = loads.whole.sag / final.short, loads.warping * final.curvature
    crept = loads.sustained.sag * (1 / final.long - 1 / final.before)
    design.note(
        "IS 456, C-2.1",
        ie_whole_mm4=("Effective I under D + S + T", final.steps["ie_mm4"]),
        immediate_whole_mm=("Immediate deflection under D + S + T", immediate.max()),
    )
    design.note_ageing("IS 456, 6.2.4.1 and 6.2.5.1")
    design.note(
        "IS 456, C-3.1", k4=("k₄", final.steps["k4"]), shrinkage_mm=("Deflection from shrinkage", warping.max())
    )
    design.note(
        "IS 456, C-4.1",
        ec_long_mpa=("Effective modulus", final.steps["ec_long_mpa"]),
        ie_long_mm4=("Effective I at that modulus", final.steps["ie_long_mm4"]),
        creep_mm=("Deflection from creep under D + S", crept.max()),
    )
    total = immediate + warping + crept
    checks = [design.limited("total", total, 250, "IS 456, 23.2(a)")]
    if design.attached != "fragile":
        return checks
    if design.until_attached:
        design.case.warnings.append("IS 456 has no law for creep over time, so a later attachment takes nothing off.")
    dead = loads.dead.sag / design.stiffness(loads.dead).short
    design.note("IS 456, C-2.1", immediate_dead_mm=("Immediate deflection under D", dead.max()))
    return [*checks, design.limited("after_attachment", total - dead, 350, "IS 456, 23.2(b)", 20)]


class Code(NamedTuple):
    checks: Callable[[Design], list[Limited]]
    modulus_clause: str
    cracking_clause: str


CODES = {
    "aci": Code(aci, "ACI 318, 19.2.2.1", "ACI 318, 19.2.3.1 and 24.2.3.5"),
    "ec2": Code(ec2, "EN 1992-1-1, Table 3.1", "EN 1992-1-1, Table 3.1 and 7.4.3"),
    "is-456": Code(is_456, "IS 456, 6.2.3.1", "IS 456, 6.2.2 and C-2.1"),
}
