"""ACI 318 and ACI 440."""

import numpy as np

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import FRP, Model, bounded
from .common import register
from .flexibility import MIX, MIX_TEX, bischoff

_FAMILY = "United States"


def aci_318_19(beam: Beam, r: Floats) -> Floats:
    return bischoff(beam, 2 / 3 * r, 1.0)


register(
    Model(
        "aci-318-19",
        "ACI 318-19",
        aci_318_19,
        "I_cr / (1 − (⅔ r)² (1 − I_cr/I_g)); I_g up to ⅔ M_cr",
        r"I_e = \frac{I_{cr}}{1 - (\frac{2}{3} r)^2 (1 - I_{cr}/I_g)}",
        "ACI 318-19, from secondary sources",
        second_hand=True,
        family=_FAMILY,
        year=2019,
        grade="A",
        design_code=True,
    )
)


def aci_440(beam: Beam, r: Floats) -> Floats:
    return bischoff(beam, r, 1.72 - 0.72 * r)


register(
    Model(
        "aci-440",
        "ACI 440",
        aci_440,
        f"{MIX}, γ = 1.72 − 0.72 r",
        MIX_TEX + r",\quad \gamma = 1.72 - 0.72\, r",
        "ACI 440, from a secondary source",
        second_hand=True,
        notes="The formula of ACI 440.1R-15.",
        family=_FAMILY,
        year=2015,
        grade="B",
        design_code=True,
        bar_kinds=FRP,
    )
)


def _beta_d(beam: Beam) -> Floats:
    """NaN unless the tension bars are all FRP of a stated strength."""
    beta_1 = np.clip(0.85 - 0.05 * (beam.fc - 28) / 7, 0.65, 0.85)
    balanced = 0.85 * beta_1 * beam.fc / beam.fy * 0.003 * beam.es / (0.003 * beam.es + beam.fy)
    return np.where(beam.sections.frp_share == 1, np.minimum(beam.face_rho / (5 * balanced), 1), np.nan)


def aci_440_06(beam: Beam, r: Floats) -> Floats:
    beta = beam.once(_beta_d)
    inertia = bounded(beam.icr + r * r * r * (beta * beam.ig - beam.icr), r, beam.ig)
    return np.where(np.isnan(beta), np.nan, inertia)


register(
    Model(
        "aci-440-06",
        "ACI 440.1R-06",
        aci_440_06,
        "r³ β_d I_g + (1 − r³) I_cr, β_d = ρ_f/(5 ρ_fb) ≤ 1",
        r"I_e = r^3 \beta_d I_g + (1 - r^3) I_{cr},\quad \beta_d = \rho_f / (5 \rho_{fb}) \le 1",
        "ACI 440.1R-06, eq. 8-13",
        second_hand=True,
        notes="I_e drops at M_cr.",
        family=_FAMILY,
        year=2006,
        grade="A",
        bar_kinds=FRP,
        steps=lambda beam: {"beta_d": _beta_d(beam)},
        failure="The model needs tension bars that are all FRP, with a stated strength.",
    )
)


def aci_440_11(beam: Beam, r: Floats) -> Floats:
    return aci_440(beam, 0.8 * r)


register(
    Model(
        "aci-440-11",
        "ACI 440.11-22",
        aci_440_11,
        "I_cr / (1 − γ (0.8 r)² (1 − I_cr/I_g)), γ = 1.72 − 0.72 (0.8 r); I_g up to 0.8 M_cr",
        r"I_e = \frac{I_{cr}}{1 - \gamma (0.8 r)^2 (1 - I_{cr}/I_g)},\quad \gamma = 1.72 - 0.72\, (0.8 r)",
        "ACI CODE-440.11-22, Table 24.2.3.5",
        second_hand=True,
        notes="Unconfirmed: no public source was found for its factor of 0.8 on M_cr.",
        family=_FAMILY,
        year=2022,
        grade="C",
        design_code=True,
        bar_kinds=FRP,
    )
)
