"""The models of the effective moment of inertia. A model is one function and one entry below."""

import numpy as np

from .arrays import Bools, Floats
from .beam import Beam
from .catalogue import Model, Paper, Tested, bounded
from .integration import over_cracked_length, over_parabola
from .neutral_axis import under_load


def gross(beam: Beam, r: Floats) -> Floats:
    return beam.ig + np.zeros_like(r)


def cracked(beam: Beam, r: Floats) -> Floats:
    return beam.icr + np.zeros_like(r)


def branson(beam: Beam, r: Floats, m: Floats | float) -> Floats:
    """Shaaban eq. 1 and 2. An exponent that is not positive leaves the beam uncracked."""
    inertia = bounded(beam.icr + r**m * (beam.ig - beam.icr), r, beam.ig)
    return np.where(np.greater(m, 0), inertia, beam.ig)


def branson_by_steel_ratio(beam: Beam, r: Floats, c: float) -> Floats:
    """Shaaban eq. 5, 8 and 9, with ρ in percent."""
    return branson(beam, r, 3 - c * 100 * beam.rho)


def _exponent_cautions(beam: Beam, c: float) -> dict[str, Bools]:
    return {f"m = 3 − {c:g}ρ is not positive, so I_e is taken as I_g": 3 - c * 100 * beam.rho <= 0}


def olanitori(beam: Beam, r: Floats, alpha: float) -> Floats:
    """Olanitori eq. 14."""
    return bounded(alpha * beam.icr + r * r * r * (beam.ig - alpha * beam.icr), r, beam.ig)


def _flexibility_mix(icr: Floats, uncracked: Floats, share: Floats) -> Floats:
    """The I whose flexibility is `share` uncracked and the rest cracked."""
    return icr / (1 - np.minimum(share, 1) * (1 - icr / uncracked))


def bischoff(beam: Beam, r: Floats, gamma: Floats | float) -> Floats:
    """Shaaban eq. 6 and 7; Olanitori eq. 9."""
    return bounded(_flexibility_mix(beam.icr, beam.ig, gamma * r * r), r, beam.ig)


def aci_318_19(beam: Beam, r: Floats) -> Floats:
    return bischoff(beam, 2 / 3 * r, 1.0)


def aci_440(beam: Beam, r: Floats) -> Floats:
    return bischoff(beam, r, 1.72 - 0.72 * r)


def ec2(beam: Beam, r: Floats) -> Floats:
    """Gebre eq. 2, with ζ = 1 − r²."""
    return bounded(_flexibility_mix(beam.icr, beam.iunc, r * r), r, beam.iunc)


def is456_ratio(r: Floats, depth_ratio: Floats, width_ratio: Floats) -> Floats:
    """I_eff/I_r of SP 16 §7.1, at least 1, from M_r/M ≤ 1, x/d and b_w/b."""
    return np.maximum(1 / (1.2 - r * ((1 - depth_ratio / 3) * (1 - depth_ratio) * width_ratio)), 1)


def is456(beam: Beam, r: Floats) -> Floats:
    return bounded(beam.icr * is456_ratio(r, beam.x_cr / beam.d, beam.bw / beam.face_width), r, beam.ig)


def akmaluddin_thomas(beam: Beam, r: Floats) -> Floats:
    """Olanitori's model 1, with ρ in percent."""
    rho = 100 * beam.rho
    floor = (0.1618 + 0.0418 * beam.n * rho) * beam.bw * beam.d**3 / 12
    cracked_share = 1 - beam.shape.crack_front(np.minimum(r, 1))
    phi = -(8.474 - 9.0607 * rho + 2.842 * rho * rho) * cracked_share / r
    return bounded(floor + (beam.ig - floor) * np.exp(phi), r, beam.ig)


def ammash_muhaisin(beam: Beam, r: Floats) -> Floats:
    """Olanitori's model 2, with ρ as a fraction."""
    epsilon = beam.h / beam.span
    steel = beam.rho_c + (5.26 - 0.525 * beam.d / beam.bw) * beam.rho
    k = epsilon + np.array([0.75, 1.0, 1.25])[beam.loading] - steel * beam.n * beam.icr / beam.ig
    share = r**k
    return bounded(share * beam.ig + (k - share) * ((epsilon + beam.rho_c / beam.rho) * beam.icr), r, beam.ig)


def jsce(beam: Beam, r: Floats) -> Floats:
    icr = np.minimum(beam.icr, beam.ig)
    stiffening = beam.ig - icr
    return over_cracked_length(beam.shape, r, beam.ig, lambda r2: icr + stiffening * r2 * r2, order=8)


def _integrated_mix(beam: Beam, r: Floats, uncracked: Floats) -> Floats:
    icr = np.minimum(beam.icr, uncracked)
    loss = 1 - icr / uncracked
    return over_cracked_length(beam.shape, r, uncracked, lambda r2: icr / (1 - loss * r2), order=5)


def bischoff_gross(beam: Beam, r: Floats) -> Floats:
    return _integrated_mix(beam, r, beam.ig)


def ec2_integrated(beam: Beam, r: Floats) -> Floats:
    return _integrated_mix(beam, r, beam.iunc)


def gebre(beam: Beam, r: Floats) -> Floats:
    """Gebre eq. 11 and 13, integrated."""
    if np.all(r <= 1):  # the profile no longer changes with the load, so integrate once per beam
        return over_parabola(beam.shape, beam.iunc, beam.icr) + np.zeros_like(r)
    return over_parabola(beam.shape, beam.iunc, under_load(beam.iunc, beam.icr, r))


_SHAABAN = "Shaaban et al. (2017)"
_OLANITORI = "Olanitori (2019)"
_SHAABAN_TESTS = Paper(_SHAABAN, "Serviceability behavior of normal and high-strength reinforced concrete T-beams")
_OLANITORI_TESTS = Paper(_OLANITORI, "Effective moment of inertia of single spanned reinforced concrete beams")
_DETERMINATE = ("simple", "cantilever")
_POWER = "r^m I_g + (1 − r^m) I_cr"
_POWER_TEX = r"I_e = r^m I_g + (1 - r^m) I_{cr}"
_MIX = "I_cr / (1 − γ r² (1 − I_cr/I_g))"
_MIX_TEX = r"I_e = \frac{I_{cr}}{1 - \gamma r^2 (1 - I_{cr}/I_g)}"


def _by_steel_ratio(id: str, name: str, c: float, source: str, tested: Tested, fitted_to: Paper | None = None) -> Model:
    formula, latex = f"{_POWER}, m = 3 − cρ, ρ in percent", _POWER_TEX + r",\quad m = 3 - c\rho"
    return Model(
        id,
        name,
        branson_by_steel_ratio,
        formula,
        latex,
        source,
        {"c": c},
        tested=tested,
        cautions=_exponent_cautions,
        fitted_to=fitted_to,
    )


_ENTRIES = (
    Model("gross", "Gross section", gross, "I_g", "I_e = I_g", "Elastic beam theory", reference=True),
    Model(
        "cracked",
        "Fully cracked section",
        cracked,
        "I_cr",
        "I_e = I_{cr}",
        "Elastic beam theory",
        reference=True,
        notes="Not a lower bound: real beams can be softer.",
    ),
    Model(
        "branson",
        "Branson",
        branson,
        _POWER,
        _POWER_TEX,
        f"Branson (1965), as {_SHAABAN} eq. 1 and 2",
        {"m": 3.0},
        tested=Tested(("rectangle",), ("simple",), ("uniform",)),
        notes="With m fitted, this is the form of Al-Zaid et al. (1991).",
    ),
    _by_steel_ratio(
        "al-shaikh-al-zaid",
        "Al-Shaikh and Al-Zaid",
        0.8,
        f"Al-Shaikh and Al-Zaid (1993), as {_SHAABAN} eq. 5",
        Tested(("rectangle",), ("simple",), ("point",)),
    ),
    _by_steel_ratio(
        "shaaban-nsc",
        "Shaaban et al., normal strength",
        1.1,
        f"{_SHAABAN} eq. 8",
        Tested(("T",), ("simple",), ("point",), (22.05, 39.25), (0.65, 2.0)),
        _SHAABAN_TESTS,
    ),
    _by_steel_ratio(
        "shaaban-hsc",
        "Shaaban et al., high strength",
        1.4,
        f"{_SHAABAN} eq. 9",
        Tested(("T",), ("simple",), ("point",), (42.8, 126.2), (1.25, 2.9)),
        _SHAABAN_TESTS,
    ),
    Model(
        "olanitori",
        "Olanitori",
        olanitori,
        "r³ I_g + (1 − r³) α I_cr",
        r"I_e = r^3 I_g + (1 - r^3)\, \alpha I_{cr}",
        f"{_OLANITORI} eq. 14",
        {"alpha": 0.24},
        tested=Tested(("L",), ("fixed",), ("uniform",), (5.6, 5.6)),
        notes="α was fitted to one beam, which is in the seed data: a good score on that beam proves nothing.",
        fitted_to=_OLANITORI_TESTS,
    ),
    Model(
        "bischoff",
        "Bischoff",
        bischoff,
        _MIX,
        _MIX_TEX,
        f"Bischoff (2005) and Bischoff and Scanlon (2007), as {_OLANITORI} eq. 9 and {_SHAABAN} eq. 7",
        {"gamma": 1.0},
    ),
    Model(
        "ghali", "Ghali et al.", bischoff, _MIX, _MIX_TEX, f"Ghali et al. (2001), as {_SHAABAN} eq. 6", {"gamma": 0.5}
    ),
    Model(
        "aci-318-19",
        "ACI 318-19",
        aci_318_19,
        "I_cr / (1 − (⅔ r)² (1 − I_cr/I_g)); I_g up to ⅔ M_cr",
        r"I_e = \frac{I_{cr}}{1 - (\frac{2}{3} r)^2 (1 - I_{cr}/I_g)}",
        "ACI 318-19, from secondary sources",
        second_hand=True,
    ),
    Model(
        "aci-440",
        "ACI 440",
        aci_440,
        f"{_MIX}, γ = 1.72 − 0.72 r",
        _MIX_TEX + r",\quad \gamma = 1.72 - 0.72\, r",
        "ACI 440, from a secondary source",
        second_hand=True,
        notes="Written for FRP bars.",
    ),
    Model(
        "ec2",
        "Eurocode 2",
        ec2,
        "I_cr / (1 − r² (1 − I_cr/I_unc))",
        r"I_e = \frac{I_{cr}}{1 - r^2 (1 - I_{cr}/I_{unc})}",
        "Eurocode 2, as Gebre eq. 2 with ζ = 1 − r²",
        law="ec2",
        notes="I_unc is the uncracked value and the cap.",
    ),
    Model(
        "is-456",
        "IS 456",
        is456,
        "I_cr / (1.2 − r (1 − x/3d)(1 − x/d) b_w/b), at least I_cr",
        r"I_e = \frac{I_{cr}}{1.2 - r \left(1 - \frac{x}{3d}\right) "
        r"\left(1 - \frac{x}{d}\right) \frac{b_w}{b}} \ge I_{cr}",
        "IS 456, as SP 16 §7.1",
        law="is-456",
    ),
    Model(
        "akmaluddin-thomas",
        "Akmaluddin and Thomas",
        akmaluddin_thomas,
        "I_cre + (I_g − I_cre) e^φ, I_cre = (0.1618 + 0.0418 nρ) b_w d³/12, "
        "φ = −(L_cr/L)(8.474 − 9.0607ρ + 2.842ρ²)/r, ρ in percent",
        r"I_e = I_{cre} + (I_g - I_{cre}) e^{\phi},\quad I_{cre} = (0.1618 + 0.0418\, n\rho) \frac{b_w d^3}{12},"
        r"\quad \phi = -\frac{L_{cr}}{r L} (8.474 - 9.0607 \rho + 2.842 \rho^2)",
        f"Akmaluddin and Thomas (2006), as {_OLANITORI} model 1",
        second_hand=True,
        notes="The original was not available. ρ in percent is inferred: only then does I_cre come near I_cr.",
    ),
    Model(
        "ammash-muhaisin",
        "Ammash and Muhaisin",
        ammash_muhaisin,
        "r^k I_g + (k − r^k)(h/L + ρ'/ρ) I_cr, k = h/L + f_l − (ρ' + (5.26 − 0.525 d/b_w) ρ) n I_cr/I_g, "
        "f_l = 0.75 point, 1 two points, 1.25 uniform",
        r"I_e = r^k I_g + (k - r^k)(h/L + \rho'/\rho) I_{cr},"
        r"\quad k = h/L + f_l - (\rho' + (5.26 - 0.525\, d/b_w) \rho)\, n I_{cr}/I_g",
        f"Ammash and Muhaisin (2009), as {_OLANITORI} model 2",
        second_hand=True,
        notes="The original was not available. As printed, it is erratic for beams without top bars.",
    ),
    Model(
        "jsce",
        "JSCE, integrated",
        jsce,
        "I(x) = r⁴ I_g + (1 − r⁴) I_cr with r = M_cr/M(x), integrated along the span",
        r"I(x) = r^4 I_g + (1 - r^4) I_{cr},\quad r = M_{cr}/M(x)",
        "JSCE Standard Specifications (2007), as Gebre after eq. 1",
        supports=_DETERMINATE,
    ),
    Model(
        "bischoff-gross",
        "Bischoff, integrated",
        bischoff_gross,
        "I(x) = I_cr / (1 − r² (1 − I_cr/I_g)) with r = M_cr/M(x), integrated along the span",
        r"I(x) = \frac{I_{cr}}{1 - r^2 (1 - I_{cr}/I_g)},\quad r = M_{cr}/M(x)",
        "Bischoff's expression taken section by section",
        supports=_DETERMINATE,
        notes="Under a point load this is Bischoff's expression with γ = 3 − 2r.",
    ),
    Model(
        "ec2-integrated",
        "Eurocode 2, integrated",
        ec2_integrated,
        "I(x) = I_cr / (1 − r² (1 − I_cr/I_unc)) with r = M_cr/M(x), integrated along the span",
        r"I(x) = \frac{I_{cr}}{1 - r^2 (1 - I_{cr}/I_{unc})},\quad r = M_{cr}/M(x)",
        "Eurocode 2's curvature taken section by section",
        law="ec2",
        supports=_DETERMINATE,
    ),
    Model(
        "gebre",
        "Gebre",
        gebre,
        "I(x) = I_unc + (Ī_cr − I_unc) x(L − x)/(x₁(L − x₁)) ≥ Ī_cr, Ī_cr = β² I_cr + (1 − β²) I_unc ≥ I_cr, "
        "β = 1/r, integrated along the span",
        r"I(x) = I_{unc} + (\bar{I}_{cr} - I_{unc}) \frac{x (L - x)}{x_1 (L - x_1)} \ge \bar{I}_{cr},"
        r"\quad \bar{I}_{cr} = \beta^2 I_{cr} + (1 - \beta^2) I_{unc} \ge I_{cr},\quad \beta = 1/r",
        "Gebre, Neutral axis depth profile of reinforced concrete beams, eq. 11 and 13",
        supports=("simple",),
        tested=Tested(("rectangle",), ("simple",), ("two_point",), (31.82, 31.82)),
        notes="It has no uncracked branch and no cap at I_g. x₁ is the shear span, or else L/2.",
    ),
)

MODELS: dict[str, Model] = {model.id: model for model in _ENTRIES}


def implied_exponent(beam: Beam, r: Floats, iexp: Floats) -> Floats:
    """Shaaban eq. 3: the m with which Branson's form gives I_exp. NaN where there is none."""
    defined = (beam.icr < iexp) & (iexp < beam.ig) & (r < 1)
    with np.errstate(all="ignore"):
        return np.where(defined, np.log((iexp - beam.icr) / (beam.ig - beam.icr)) / np.log(r), np.nan)
