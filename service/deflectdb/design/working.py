"""The working of a check: each step with its formula, its numbers and its clause."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ..descriptions.units import KN, KNM
from ..mechanics import creep
from ..mechanics.arrays import Floats
from .answers import CodeCheck, Step, Term
from .codes import Aci, Code, Eurocode, Is456, Limited
from .loads import KINDS, STAGES, Stage
from .sections import Place
from .statics import Worst

# A step's unit by the end of its name, and a term's by the start of its symbol. Values come in N and mm.
_OF_NAME = {"knm": "kNm", "kn": "kN", "mpa": "MPa", "mm": "mm", "mm4": "mm⁴"}
_OF_SYMBOL = {"M": "kNm", "W": "kN", "w": "kN/m", "I": "mm⁴", "nS": "mm³", "A": "mm²", "κ": "1/mm", "R": "%"}
_OF_SYMBOL |= {"t": "days", "E": "MPa", "f": "MPa"} | dict.fromkeys("δxyhdbL", "mm")
_SIZES = {"kNm": KNM, "kN": KN}

_INERTIA = {
    "branson": "{I_cr} + ({M_cr} / {M_a})³ × ({I_g} − {I_cr})",
    "aci-318-19": "{I_cr} / (1 − (⅔ × {M_cr} / {M_a})² × (1 − {I_cr} / {I_g}))",
    "aci-440-11": "{I_cr} / (1 − (1.72 − 0.576 × {M_cr} / {M_a}) × (0.8 × {M_cr} / {M_a})² × (1 − {I_cr} / {I_g}))",
    "is-456": "max({I_cr}, {I_cr} / (1.2 − {M_cr} / {M_a} × (1 − {x} / (3 × {d})) × (1 − {x} / {d}) × {b_w} / {b}))",
}
_MOMENTS: dict[Stage, tuple[str, str]] = {
    "dead": ("m_dead_knm", "Moment under the dead load, D"),
    "sustained": ("m_sustained_knm", "Moment with the sustained live load, D + S"),
    "whole": ("ma_knm", "Moment with the transient load, D + S + T"),
}
_CONCRETE_AND_BARS = "{I_concrete} + {I_bars}"
_MEMBER = Place()


@cache
def _symbols(template: str) -> tuple[str, tuple[str, ...]]:
    """The formula in its symbols, and those in order."""
    found = tuple(dict.fromkeys(part.partition("}")[0] for part in template.split("{")[1:]))
    return template.format_map({symbol: symbol for symbol in found}), found


class _Sheet:
    def __init__(self, code: Code) -> None:
        self.code, self.analysis, self.beam = code, code.analysis, code.analysis.inputs.beam
        self.steps: list[Step] = []
        self.place = _MEMBER

    def add(self, name: str, label: str, value: float, clause: str, template: str = "", /, **known: float) -> None:
        """The template names its terms in braces. Others among `known` are passed over."""
        formula, symbols = _symbols(template)
        terms, shown = [], {}
        for symbol in symbols:
            unit = _OF_SYMBOL.get(symbol) or _OF_SYMBOL.get(symbol[0], "")
            terms.append(Term(symbol, number := float(known[symbol]) / _SIZES.get(unit, 1), unit))
            text = f"{number:.5g} {unit}".strip()
            shown[symbol] = (
                f"({text})" if number < 0 or f"{{{symbol}}}²" in template or f"{{{symbol}}}³" in template else text
            )
        unit = "1/mm" if name.endswith("per_mm") else _OF_NAME.get(name.rpartition("_")[2], "")
        step = Step(
            name=name,
            label=label,
            value=float(value) / _SIZES.get(unit, 1),
            unit=unit,
            clause=clause,
            formula=formula or None,
            numbers=template.format_map(shown) if terms else None,
            terms=terms,
            span=self.place.span,
            support=self.place.support,
        )
        self.steps.append(step)

    def section(self, index: int) -> dict[str, float]:
        beam = self.beam
        values = {"I_g": beam.ig, "I_cr": beam.icr, "I_unc": beam.iunc, "M_cr": beam.mcr, "E_c": beam.ec, "h": beam.h}
        values |= {"x": beam.x_cr, "d": beam.d, "b_w": beam.bw, "b": beam.face_width, "n": beam.n}
        return {symbol: value.item(index) for symbol, value in values.items()}


def _at(values: Floats, pattern: int, *index: int) -> float:
    """One entry of an array that may have one row for all the patterns, or none."""
    if values.ndim > len(index):
        values = values[pattern % len(values)]
    return float(values.item(*index) if values.size > 1 else values.item())


def _material_formulas(sheet: _Sheet) -> tuple[str, str]:
    """Of E_c and the cracking stress, with strengths in MPa unless it says otherwise."""
    code, light = sheet.code, (sheet.analysis.concrete.lightweight_factor or 1) < 1
    if isinstance(code, Is456):
        return f"{5700 if code.request.edition == 1978 else 5000} × √({{f_cube}})", "0.7 × {λ} × √({f_cube})"
    if isinstance(code, Eurocode):
        high = sheet.analysis.beams.concrete.mean()[0] > 58
        stress = "2.12 × ln(1 + {f_cm} / 10)" if high else "0.3 × ({f_cm} − 8)^(2/3)"
        return "22000 × ({f_cm} / 10)^0.3" + " × {η}²" * light, stress + " × (0.4 + 0.6 × {η})" * light
    if sheet.analysis.in_psi:
        modulus = "33 × ({ρ} / 16.018)^1.5" if light else "57000"
        return modulus + " × √({f_c} / psi) psi", "7.5 × {λ} × √({f_c} / psi) psi"
    return ("0.043 × {ρ}^1.5" if light else "4700") + " × √({f_c})", "0.62 × {λ} × √({f_c})"


def _materials(sheet: _Sheet) -> None:
    code, inputs = sheet.code, sheet.analysis.inputs
    given, concrete = sheet.analysis.concrete, inputs.exposure.concrete
    known = {"f_c": concrete.strength[0], "f_cube": concrete.strength[0] / 0.8, "f_cm": concrete.mean()[0]}
    known |= {"λ": concrete.lightweight_factor[0], "ρ": concrete.density[0], "η": concrete.density_ratio[0]}
    edition = "" if not isinstance(code, Aci) else ", in psi" if sheet.analysis.in_psi else ", SI edition"
    modulus, stress = _material_formulas(sheet)
    source = ("As stated", "") if given.modulus_mpa else (code.modulus_clause + edition, modulus)
    sheet.add("ec_mpa", "Modulus of the concrete, E_c", sheet.beam.ec[0], *source, **known)
    source = ("As stated", "") if given.cracking_stress_mpa else (code.cracking_clause + edition, stress)
    sheet.add("cracking_stress_mpa", "Cracking stress, f_t", sheet.beam.cracking_stress[0], *source, **known)
    if inputs.early_cracking < 1:
        growth = "exp({s} × (1 − √(28 / {t_0})))" + ("" if inputs.method.interpolates else "^0.5")
        known = {"s": inputs.exposure.by_cement(*creep.HARDENING)[0], "t_0": inputs.age}
        sheet.add(
            "early_strength", "Share of f_t at loading", inputs.early_cracking, "EN 1992-1-1, 3.1.2", growth, **known
        )


def _ageing(sheet: _Sheet) -> None:
    inputs = sheet.analysis.inputs
    air, model = inputs.exposure, inputs.method.creep_model or ""
    known = {"f_cm": air.concrete.mean()[0], "RH": 100 * air.humidity[0], "h_0": air.notional_size[0]}
    known |= {"t_0": inputs.age, "t_s": air.curing[0], "t": inputs.age + inputs.days}
    formulas = ["φ({t}, {t_0}; {f_cm}, {RH}, {h_0})", "ε_cs({t}, {t_s}; {f_cm}, {RH}, {h_0})"]
    if model not in creep.CLAUSES:
        formulas = ["θ({t_0})", ""]
    names = {"creep_coefficient": "Creep coefficient, φ", "shrinkage_strain": "Shrinkage strain, ε_cs"}
    for (name, label), values, formula in zip(names.items(), inputs.final, formulas, strict=True):
        source = creep.CLAUSES.get(model, "IS 456, 6.2.4.1 and 6.2.5.1"), formula
        sheet.add(
            name, label, values[0], *(source if getattr(inputs.request, name) is None else ("As stated", "")), **known
        )


def _of_the_bars(sheet: _Sheet, index: int, modulus: float, axis: float, cracked: bool) -> tuple[float, float]:
    """The transformed bars' I about this axis, and their first moment n S about it."""
    bars = sheet.beam.sections.bars
    own = bars.owner == index
    below, n = bars.depth[own] - axis, bars.modulus[own] / modulus
    displaces = below < 0 if cracked else 1
    return float((n - displaces) * bars.area[own] @ below**2), float(n * bars.area[own] @ below)


def _elastic_section(sheet: _Sheet, index: int) -> None:
    beam, known, code = sheet.beam, sheet.section(index), sheet.code
    rectangle = sheet.analysis.member.section.shape == "rectangle"
    one_layer = len(sheet.place.bars(sheet.analysis.member)) == 1
    known["A_s"] = beam.sections.reinforcement.area[index]
    gross = "{b} × {h}³ / 12" if rectangle else "Σ (b h³ / 12 + A y²) over the web and the flanges"
    if one_layer and (rectangle or known["x"] <= beam.sections.face_depth[index]):
        axis = "{n} × {A_s} / {b} × (√(1 + 2 × {b} × {d} / ({n} × {A_s})) − 1)"
        cracked = "{b} × {x}³ / 3 + {n} × {A_s} × ({d} − {x})²"
    else:
        axis = "Where the first moments of the compressed concrete and the transformed bars balance"
        cracked = _CONCRETE_AND_BARS
        known["I_bars"] = _of_the_bars(sheet, index, known["E_c"], known["x"], cracked=True)[0]
        known["I_concrete"] = known["I_cr"] - known["I_bars"]
    sheet.add("ig_mm4", "Gross I, I_g", known["I_g"], "Elastic section", gross, **known)
    sheet.add("x_cr_mm", "Neutral axis depth, cracked", known["x"], "Elastic section", axis, **known)
    sheet.add("icr_mm4", "Cracked I, I_cr", known["I_cr"], "Elastic section", cracked, **known)
    inertia = "I_unc" if isinstance(code, Eurocode) else "I_g"
    known |= {"f_t": beam.cracking_stress[index], "y_t": beam.cracking_stress[index] * known[inertia] / known["M_cr"]}
    formula = f"{{f_t}} × {{{inertia}}} / {{y_t}}"
    sheet.add("mcr_knm", "Cracking moment, M_cr", known["M_cr"], code.cracking_clause, formula, **known)


def _moments(sheet: _Sheet, index: int, pattern: int) -> None:
    """Each as a coefficient on the load W and the length of the span, which for a support is the longer beside it."""
    analysis, place = sheet.analysis, sheet.place
    beside = [span for span in ((place.support or 0) - 1, place.support or 0) if 0 <= span < len(analysis.mesh.lengths)]
    beside = [span for span in beside if analysis.mesh.overhangs[span]] or beside
    span = max(beside, key=analysis.mesh.lengths.__getitem__) if place.span is None else place.span
    length, loads = analysis.mesh.lengths[span], analysis.member.spans[span].loads
    total = analysis.weight[0] * length
    for kind, (stage, (name, label)) in zip(KINDS, _MOMENTS.items(), strict=True):
        acts = kind == "dead" or analysis.patterns[pattern, span]
        total += acts * sum(load.force().total for load in loads if load.kind == kind)
        moment = _at(analysis.greatest[stage], pattern, index)
        known = {"K": moment / (total * length), "W": total, "L": length} if total else {}
        sheet.add(name, label, moment, "Statics, with a uniform E I", "{K} × {W} × {L}" if total else "", **known)


def _effective_inertia(
    sheet: _Sheet, name: str, label: str, value: float, clause: str, known: dict[str, float]
) -> None:
    uncracked = value >= known["I_g"] * (1 - 1e-12)
    formula = "{I_g}" if uncracked else _INERTIA[sheet.analysis.inputs.method.model.id]
    sheet.add(name, label, value, clause, formula, **known)


def _deflection(
    sheet: _Sheet, name: str, label: str, clause: str, worst: Worst, line: Floats, template: str, **known: float
) -> None:
    """A line at the place where the span is checked. K is what makes the usual formula give it, for this loading."""
    value, length = worst.read(line), float(sheet.analysis.mesh.lengths[worst.span])
    if "{K}" in template and known["M"] > 0:
        known["K"] = value * known["E"] * known["I_e"] / (known["M"] * length**2)
    elif "{K}" in template:
        template = ""
    sheet.add(name, label, value, clause, template, L=length, **known)


_BY_COEFFICIENT = "{K} × {M} × {L}² / ({E} × {I_e})"


def _aci(sheet: _Sheet, code: Aci, worst: Worst) -> None:
    analysis, span, pattern = sheet.analysis, worst.span, worst.pattern
    middle, ends = int(analysis.sections.of_span[0, span]), analysis.sections.of_ends[0, span].tolist()
    averaged, clause = ends != [middle, middle], f"{code.name}, 24.2.3"
    for stage, words in STAGES.items():
        sections, spans = code.lines.stiffness(code.under(stage))
        moments = analysis.cracking(analysis.greatest[code.under(stage)])
        inertias = [_at(sections.steps["ie_mm4"], pattern, index) for index in (middle, *ends)]
        inertia, label = _at(spans.steps["ie_mm4"], pattern, 0, span), f"Effective I under {words}"
        for side, index, value in zip(("middle", "left", "right"), (middle, *ends), inertias, strict=True):
            if side == "middle" or index != middle:
                name, where = (f"ie_{side}_{stage}_mm4", f", {side}") if averaged else (f"ie_{stage}_mm4", "")
                known = sheet.section(index) | {"M_a": _at(moments, pattern, index)}
                _effective_inertia(sheet, name, label + where, value, f"{clause}.5", known)
        if averaged:
            known = dict(zip(("I_mid", "I_1", "I_2"), inertias, strict=True))
            sheet.add(
                f"ie_{stage}_mm4", label, inertia, f"{clause}.6", "0.5 × {I_mid} + 0.25 × ({I_1} + {I_2})", **known
            )
        known = {"M": _at(analysis.greatest[stage], pattern, middle), "E": sheet.beam.ec[middle], "I_e": inertia}
        label = f"Immediate deflection under {words}"
        _deflection(
            sheet, f"immediate_{stage}_mm", label, f"{clause}.1", worst, code.at_once[stage], _BY_COEFFICIENT, **known
        )

    clause = f"{code.name}, 24.2.4.1"
    sheet.add(
        "xi",
        "Time factor, ξ",
        code.lines.stiffness("whole")[0].steps["xi"].item(),
        clause,
        "ξ({t})",
        t=analysis.inputs.days,
    )
    for name, label, days in (
        ("multiplier", "Long-term multiplier", None),
        ("multiplier_at_attachment", "The same up to attachment", code.until_attached),
    ):
        sections, spans = code.lines.stiffness(code.under("dead"), days)
        known = {"ξ": sections.steps["xi"].item()}
        formula = "0.6 × {ξ}"
        if "rho_c_face_percent" in sections.steps:
            known["ρ_c"] = sections.steps["rho_c_face_percent"].item(middle) / 100
            formula = "{ξ} / (1 + 50 × {ρ_c})"
        sheet.add(name, label, spans.steps["multiplier"].item(0, span), clause, formula, **known)
    known = {"λ": code.lines.stiffness("whole")[1].steps["multiplier"].item(0, span)}
    formula = "{λ} × {δ_DS}" if analysis.mesh.back_span(span) is None else ""
    label = "Deflection from creep and shrinkage"
    _deflection(
        sheet,
        "creep_mm",
        label,
        clause,
        worst,
        code.creep,
        formula,
        δ_DS=worst.read(code.at_once["sustained"]),
        **known,
    )


def _is_456(sheet: _Sheet, code: Is456, worst: Worst) -> None:
    analysis, span, pattern, parts = sheet.analysis, worst.span, worst.pattern, code.parts
    middle, ends = int(analysis.sections.of_span[0, span]), analysis.sections.of_ends[0, span].tolist()
    sections, spans = code.lines.stiffness("whole")
    of_span = {name: _at(values, pattern, 0, span) for name, values in spans.steps.items()}
    known, clause = sheet.section(middle), "IS 456, C-2.1"
    if ends != [middle, middle]:
        sheet.add("k2", "Support moments over fixed-end moments, k₂", of_span["k2"], clause)
        sheet.add("k1", "Weight of the supports, k₁", of_span["k1"], "IS 456, Table 25")
        for symbol, key, name in (
            ("I_cr", "icr_mm4", "icr_mm4"),
            ("I_g", "ig_mm4", "ig_mm4"),
            ("M_cr", "mcr", "mcr_knm"),
        ):
            values = {f"{symbol}{end}": sheet.section(index)[symbol] for end, index in zip("12", ends, strict=True)}
            formula = f"{{k_1}} × ({{{symbol}1}} + {{{symbol}2}}) / 2 + (1 − {{k_1}}) × {{{symbol}}}"
            sheet.add(
                f"weighted_{name}",
                f"Weighted {symbol}",
                of_span[key],
                clause,
                formula,
                k_1=of_span["k1"],
                **values,
                **known,
            )
    known |= {"I_cr": of_span["icr_mm4"], "I_g": of_span["ig_mm4"], "M_cr": of_span["mcr"]}
    known["M_a"] = of_span["mcr"] / of_span["r"]
    _effective_inertia(sheet, "ie_whole_mm4", "Effective I under D + S + T", of_span["ie_mm4"], clause, known)
    at_once: dict[Stage, Floats] = {"whole": parts.whole, "dead": parts.dead}
    for stage, line in at_once.items():
        inertia = _at(code.lines.stiffness(stage)[1].steps["ie_mm4"], pattern, 0, span)
        terms = {"M": _at(analysis.greatest[stage], pattern, middle), "E": known["E_c"], "I_e": inertia}
        label = f"Immediate deflection under {STAGES[stage]}"
        _deflection(sheet, f"immediate_{stage}_mm", label, clause, worst, line, _BY_COEFFICIENT, **terms)

    phi, strain = (values.item(0) for values in analysis.inputs.final)
    steel = {"p_t": 100 * sheet.beam.rho[middle], "p_c": 100 * sheet.beam.rho_c[middle]}
    k4, factor = sections.steps["k4"][middle], 0.72 if steel["p_t"] - steel["p_c"] < 1 else 0.65
    sheet.add("k4", "k₄", k4, "IS 456, C-3.1", f"min(1, max(0, {factor} × ({{p_t}} − {{p_c}}) / √({{p_t}})))", **steel)
    terms = {"k_3": code.lines.k3()[span], "k_4": k4, "ε_cs": strain, "h": known["h"], "L": analysis.mesh.lengths[span]}
    greatest = spans.curvature.item(0, span) * terms["k_3"] * terms["L"] ** 2
    formula = "{k_3} × {k_4} × {ε_cs} × {L}² / {h}"
    sheet.add("shrinkage_mm", "Greatest deflection from shrinkage", greatest, "IS 456, C-3.1", formula, **terms)

    clause, modulus = "IS 456, C-4.1", sections.steps["ec_long_mpa"][middle]
    sheet.add("ec_long_mpa", "Effective modulus", modulus, clause, "{E_c} / (1 + {φ})", φ=phi, **known)
    known |= {"I_cr": of_span["icr_long_mm4"], "x": sections.steps["x_long_mm"][middle]}
    _effective_inertia(sheet, "ie_long_mm4", "Effective I at that modulus", of_span["ie_long_mm4"], clause, known)
    sustained = worst.read(code.lines.line("sustained", "whole"))
    terms = {
        "δ_DS": sustained,
        "E_c": known["E_c"],
        "E_eff": modulus,
        "I_e": of_span["ie_mm4"],
        "I_long": of_span["ie_long_mm4"],
    }
    formula = "{δ_DS} × ({E_c} × {I_e} / ({E_eff} × {I_long}) − 1)" if analysis.mesh.back_span(span) is None else ""
    _deflection(sheet, "creep_mm", "Deflection from creep under D + S", clause, worst, parts.creep, formula, **terms)


def _eurocode_section(sheet: _Sheet, code: Eurocode, index: int, pattern: int) -> None:
    analysis, lines, clause = sheet.analysis, code.lines, "EN 1992-1-1, 7.4.3"
    found = {name: _at(values, pattern, index) for name, values in lines.at_the_end.steps.items()}
    moment = _at(lines.greatest, pattern, index)
    known = sheet.section(index) | {"φ": analysis.inputs.final.creep.item(0), "k_φ": lines.creep_factor[index]}
    known |= {"M": _at(analysis.cracking(lines.greatest), pattern, index), "ζ": found["zeta"]}
    known |= {"I_1": found["iunc_long_mm4"], "I_2": found["icr_long_mm4"]}
    if not analysis.mesh.determinate:
        sheet.add("m_cracked_knm", "Moment under D + S + T, after cracking", moment, "Compatible slopes")
    formula = "{E_c} / (1 + {φ})"
    if known["k_φ"] > 1:
        known["k_σ"] = creep.LINEAR_UP_TO + np.log(known["k_φ"]) / 1.5
        label, formula = "Factor for non-linear creep", "{E_c} / (1 + {k_φ} × {φ})"
        sheet.add("creep_factor", label, known["k_φ"], "EN 1992-1-1, eq. 3.7", "exp(1.5 × ({k_σ} − 0.45))", **known)
    sheet.add("ec_long_mpa", "Effective modulus", found["ec_long_mpa"], f"{clause}, eq. 7.20", formula, **known)
    formula = "1 − 0.5 × ({M_cr} / {M})²" if found["zeta"] else "0, as {M} ≤ {M_cr}"
    sheet.add("zeta", "Cracked share at the greatest moment, ζ", found["zeta"], f"{clause}, eq. 7.19", formula, **known)
    _eurocode_states(sheet, index, found)
    formula = "1 / ((1 − {ζ}) / {I_1} + {ζ} / {I_2})"
    sheet.add("ie_long_mm4", "Effective I", found["ie_long_mm4"], f"{clause}, eq. 7.18", formula, **known)


def _eurocode_states(sheet: _Sheet, index: int, found: dict[str, float]) -> None:
    """The uncracked and the cracked section at the effective modulus."""
    modulus, clause = found["ec_long_mpa"], "EN 1992-1-1, 7.4.3"
    uncracked_axis = sheet.beam.sections.uncracked(np.full_like(sheet.beam.ec, modulus)).depth[index]
    for number, state, name, axis in (
        (1, "uncracked", "iunc_long_mm4", uncracked_axis),
        (2, "cracked", "icr_long_mm4", found["x_long_mm"]),
    ):
        of_bars, first_moment = _of_the_bars(sheet, index, modulus, axis, cracked=state == "cracked")
        known = {"I_bars": of_bars, "I_concrete": found[name] - of_bars, "I": found[name], "nS": first_moment}
        label = f"{state.capitalize()} I at the effective modulus, I_{number}"
        sheet.add(name, label, found[name], f"{clause}, eq. 7.18", _CONCRETE_AND_BARS, **known)
        name, label = f"{state}_shrinkage_per_mm", f"Shrinkage curvature, {state}, κ_{number}"
        strain = sheet.analysis.inputs.final.shrinkage.item(0)
        sheet.add(name, label, found[name], f"{clause}, eq. 7.21", "{ε_cs} × {nS} / {I}", ε_cs=strain, **known)


def _eurocode(sheet: _Sheet, code: Eurocode, worst: Worst) -> None:
    analysis, clause, pattern, parts = sheet.analysis, "EN 1992-1-1, 7.4.3", worst.pattern, code.parts
    middle = int(analysis.sections.of_span[0, worst.span])
    found = {name: _at(values, pattern, middle) for name, values in code.lines.at_the_end.steps.items()}
    known = {"M": _at(analysis.greatest["sustained"], pattern, middle), "E": found["ec_long_mpa"]}
    known |= {"I_e": found["ie_long_mm4"], "I_1": found["iunc_long_mm4"], "I_2": found["icr_long_mm4"]}
    known |= {"κ_1": found["uncracked_shrinkage_per_mm"], "κ_2": found["cracked_shrinkage_per_mm"]}
    # m is the moment from a unit load at the place that is checked.
    bending = "∫ m M ((1 − ζ) / {I_1} + ζ / {I_2}) / {E} dx"
    warping = "∫ m ((1 − ζ) × {κ_1} + ζ × {κ_2}) dx"
    if len(analysis.sections.places) > 1:
        elsewhere = ", with a support's values where it hogs"
        bending, warping = bending + elsewhere, warping + elsewhere + " and the moments that restrain it"
    label, line = "Deflection under D + S, with creep", parts.immediate + parts.creep
    bending = _BY_COEFFICIENT if code.uniform else bending
    _deflection(sheet, "sustained_final_mm", label, f"{clause}, eq. 7.18", worst, line, bending, **known)
    label = "Deflection from shrinkage"
    _deflection(sheet, "shrinkage_mm", label, f"{clause}, eq. 7.21", worst, parts.shrinkage, warping, **known)
    known = {"δ_DS": worst.read(line), "δ_cs": worst.read(parts.shrinkage)}
    _deflection(
        sheet, "final_mm", "Final deflection", clause, worst, line + parts.shrinkage, "{δ_DS} + {δ_cs}", **known
    )
    if before := code.limited[-1].taken_off:
        known = {"β": 0.5 if code.until_attached else 1.0, "M_cr": sheet.beam.mcr[middle]}
        known["M"] = _at(analysis.cracking(analysis.greatest["dead"]), 0, middle)
        cracked = known["M"] > known["M_cr"]
        zeta = 1 - known["β"] * (known["M_cr"] / known["M"]) ** 2 if cracked else 0
        formula = "1 − {β} × ({M_cr} / {M})²" if cracked else "0, as {M} ≤ {M_cr}"
        sheet.add("zeta_at_attachment", "Cracked share under D at attachment", zeta, clause, formula, **known)
        label, formula = "Deflection under D at attachment", "The same sums, with D alone and φ and ε_cs at that age"
        _deflection(sheet, "at_attachment_mm", label, clause, worst, before["δ_attached"], formula)


def _check(sheet: _Sheet, limited: Limited, check: CodeCheck, worst: Worst) -> None:
    formula = " + ".join(f"{{{symbol}}}" for symbol in limited.added)
    formula += "".join(f" − {{{symbol}}}" for symbol in limited.taken_off)
    known = {symbol: worst.read(line) for symbol, line in (limited.added | limited.taken_off).items()}
    sheet.add(
        f"{check.name}_mm", f"Deflection {check.label.lower()}", check.deflection_mm, check.clause, formula, **known
    )
    formula = f"min({{L}} / {limited.ratio}, {limited.most_mm:g} mm)" if limited.most_mm else f"{{L}} / {limited.ratio}"
    length = sheet.analysis.mesh.lengths[worst.span]
    sheet.add(f"{check.name}_limit_mm", "Its limit", check.limit_mm, check.clause, formula, L=length)


def steps(code: Code, checks: Sequence[Sequence[CodeCheck]], worst: Sequence[Sequence[Worst]]) -> list[Step]:
    """`checks` are by span, and `worst` by check. A span's steps are for the check that is nearest to its limit."""
    sheet, analysis = _Sheet(code), code.analysis
    _materials(sheet)
    if analysis.inputs.method.creep_model:
        _ageing(sheet)
    usage = np.array([[check.deflection_mm / check.limit_mm for check in of_span] for of_span in checks])
    governing = [worst[index][span] for span, index in enumerate(usage.argmax(axis=1))]

    def section(index: int, pattern: int) -> None:
        _moments(sheet, index, pattern)
        _elastic_section(sheet, index)
        if isinstance(code, Eurocode):
            _eurocode_section(sheet, code, index, pattern)

    for index, sheet.place in enumerate(analysis.sections.places):
        if sheet.place.span is None:
            section(index, int(analysis.greatest["whole"][:, index].argmax()))
    for span, one in enumerate(governing):
        sheet.place, weight = Place(span=span), float(analysis.weight[0])
        length = analysis.mesh.lengths[span]
        sheet.add(
            "self_weight_kn", "Self-weight, counted in D", weight * length, "Statics", "{w} × {L}", w=weight, L=length
        )
        if not analysis.mesh.overhangs[span]:
            section(int(analysis.sections.of_span[0, span]), one.pattern)
        if isinstance(code, Eurocode):
            _eurocode(sheet, code, one)
        elif isinstance(code, Aci):
            _aci(sheet, code, one)
        elif isinstance(code, Is456):
            _is_456(sheet, code, one)
        for limited, check, of_check in zip(code.limited, checks[span], worst, strict=True):
            _check(sheet, limited, check, of_check[span])
    return sheet.steps
