"""Branson's form, which mixes stiffnesses, with the formulas and the codes that keep it."""

import numpy as np

from ..arrays import Bools, Floats
from ..beam import Beam
from ..catalogue import Model, Paper, Tested, bounded
from .common import OLANITORI, SHAABAN, register

POWER = "r^m I_g + (1 − r^m) I_cr"
POWER_TEX = r"I_e = r^m I_g + (1 - r^m) I_{cr}"
CUBED = "r³ I_g + (1 − r³) I_cr"
CUBED_TEX = r"I_e = r^3 I_g + (1 - r^3) I_{cr}"
_FAMILY = "Branson's form"
_SHAABAN_TESTS = Paper(SHAABAN, "Serviceability behavior of normal and high-strength reinforced concrete T-beams")
_OLANITORI_TESTS = Paper(OLANITORI, "Effective moment of inertia of single spanned reinforced concrete beams")


def branson(beam: Beam, r: Floats, m: Floats | float) -> Floats:
    """Shaaban eq. 1 and 2. An exponent that is not positive leaves the beam uncracked."""
    inertia = bounded(beam.icr + r**m * (beam.ig - beam.icr), r, beam.ig)
    positive = np.greater(m, 0)
    return inertia if positive.all() else np.where(positive, inertia, beam.ig)


register(
    Model(
        "branson",
        "Branson",
        branson,
        POWER,
        POWER_TEX,
        f"Branson (1965), as {SHAABAN} eq. 1 and 2",
        {"m": 3.0},
        tested=Tested(("rectangle",), ("simple",), ("uniform",)),
        notes="With m fitted, this is the form of Al-Zaid et al. (1991). It left ACI 318 in 2019.",
        family=_FAMILY,
        year=1965,
    )
)


def branson_by_steel_ratio(beam: Beam, r: Floats, c: float) -> Floats:
    """Shaaban eq. 5, 8 and 9, with ρ in percent."""
    return branson(beam, r, 3 - c * 100 * beam.rho)


def _exponent_warnings(beam: Beam, c: float) -> dict[str, Bools]:
    return {f"m = 3 − {c:g}ρ is not positive, so I_e is taken as I_g": 3 - c * 100 * beam.rho <= 0}


def _by_steel_ratio(
    id: str, name: str, c: float, source: str, tested: Tested, fitted_to: Paper | None = None, *, year: int
) -> Model:
    formula, latex = f"{POWER}, m = 3 − cρ, ρ in percent", POWER_TEX + r",\quad m = 3 - c\rho"
    return Model(
        id,
        name,
        branson_by_steel_ratio,
        formula,
        latex,
        source,
        {"c": c},
        tested=tested,
        cautions=_exponent_warnings,
        fitted_to=fitted_to,
        family=_FAMILY,
        year=year,
    )


register(
    _by_steel_ratio(
        "al-shaikh-al-zaid",
        "Al-Shaikh and Al-Zaid",
        0.8,
        f"Al-Shaikh and Al-Zaid (1993), as {SHAABAN} eq. 5",
        Tested(("rectangle",), ("simple",), ("point",)),
        year=1993,
    )
)
register(
    _by_steel_ratio(
        "shaaban-nsc",
        "Shaaban et al., normal strength",
        1.1,
        f"{SHAABAN} eq. 8",
        Tested(("T",), ("simple",), ("point",), (22.05, 39.25), (0.65, 2.0)),
        _SHAABAN_TESTS,
        year=2017,
    )
)
register(
    _by_steel_ratio(
        "shaaban-hsc",
        "Shaaban et al., high strength",
        1.4,
        f"{SHAABAN} eq. 9",
        Tested(("T",), ("simple",), ("point",), (42.8, 126.2), (1.25, 2.9)),
        _SHAABAN_TESTS,
        year=2017,
    )
)


def olanitori(beam: Beam, r: Floats, alpha: float) -> Floats:
    """Olanitori eq. 14."""
    return bounded(alpha * beam.icr + r * r * r * (beam.ig - alpha * beam.icr), r, beam.ig)


register(
    Model(
        "olanitori",
        "Olanitori",
        olanitori,
        "r³ I_g + (1 − r³) α I_cr",
        r"I_e = r^3 I_g + (1 - r^3)\, \alpha I_{cr}",
        f"{OLANITORI} eq. 14",
        {"alpha": 0.24},
        tested=Tested(("L",), ("fixed",), ("uniform",), (5.6, 5.6)),
        notes="α was fitted to one beam, which is in the seed data: a good score on that beam proves nothing.",
        fitted_to=_OLANITORI_TESTS,
        family=_FAMILY,
        year=2019,
    )
)


def branson_cubed(beam: Beam, r: Floats) -> Floats:
    return bounded(beam.icr + r * r * r * (beam.ig - beam.icr), r, beam.ig)


register(
    Model(
        "nbr-6118",
        "NBR 6118",
        branson_cubed,
        CUBED,
        CUBED_TEX,
        "NBR 6118:2023, 17.3.2.1.1",
        law="nbr-6118",
        family="Brazil",
        year=2023,
        grade="A",
        design_code=True,
        second_hand=True,
        notes="Its cracking stress is 1.5 f_ctm for a rectangle, and 1.2 or 1.3 f_ctm with a flange in compression or "
        "in tension.",
    )
)
register(
    Model(
        "kds-14-20",
        "KDS 14 20",
        branson_cubed,
        CUBED,
        CUBED_TEX,
        "KDS 14 20 30, 4.2.1",
        law="kds",
        family="South Korea",
        year=2021,
        grade="A",
        design_code=True,
        second_hand=True,
    )
)
register(
    Model(
        "ts-500",
        "TS 500",
        branson_cubed,
        CUBED,
        CUBED_TEX,
        "TS 500:2000, 13.2.2",
        law="ts-500",
        family="Türkiye",
        year=2000,
        grade="B",
        design_code=True,
        second_hand=True,
    )
)


def implied_exponent(beam: Beam, r: Floats, iexp: Floats) -> Floats:
    """Shaaban eq. 3: the m with which Branson's form gives I_exp. NaN where there is none."""
    defined = (beam.icr < iexp) & (iexp < beam.ig) & (r < 1)
    with np.errstate(all="ignore"):
        return np.where(defined, np.log((iexp - beam.icr) / (beam.ig - beam.icr)) / np.log(r), np.nan)
