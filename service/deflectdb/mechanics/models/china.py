"""GB 50010."""

import numpy as np

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import Model
from ..laws import LAWS
from .common import register


def _constants(beam: Beam) -> dict[str, Floats]:
    sections = beam.sections
    tension_area = beam.bw * beam.h / 2 + sections.tension_overhangs
    return {
        "tensile_strength_mpa": LAWS["gb-50010"].properties(beam.concrete)[1],
        "rho_te": np.maximum(sections.reinforcement.area / tension_area, 0.01),
        "gamma_f": (beam.face_width - beam.bw) * np.minimum(sections.face_depth, 0.2 * beam.d) / (beam.bw * beam.d),
    }


def gb_50010(beam: Beam, r: Floats) -> Floats:
    """It has no M_cr: r serves only to recover the moment."""
    tensile, rho_te, gamma_f = beam.once(_constants).values()
    area = beam.sections.reinforcement.area
    psi = np.clip(1.1 - 0.65 * tensile / rho_te * (0.87 * beam.d * area) / beam.mcr * r, 0.2, 1)
    inertia = beam.n * area * beam.d**2 / (1.15 * psi + (0.2 + 6 * beam.n * beam.rho / (1 + 3.5 * gamma_f)))
    return np.minimum(inertia, beam.sections.gross.inertia)


register(
    Model(
        "gb-50010",
        "GB 50010",
        gb_50010,
        "n A_s d² / (1.15ψ + 0.2 + 6nρ/(1 + 3.5γ_f)), ψ = 1.1 − 0.65 f_t/(ρ_te σ_s) within 0.2 to 1, σ_s = M_a/(0.87 d "
        "A_s)",
        r"I_e = \frac{n A_s d^2}{1.15 \psi + 0.2 + 6 n \rho / (1 + 3.5 \gamma_f)},\quad "
        r"0.2 \le \psi = 1.1 - \frac{0.65 f_t}{\rho_{te} \sigma_s} \le 1,\quad \sigma_s = \frac{M_a}{0.87 d A_s}",
        "GB 50010-2010, 7.2.3",
        law="gb-50010",
        second_hand=True,
        notes="It has no M_cr and no uncracked branch, so of what a source states it uses only E_c. The cap at I_g is "
        "ours. "
        "Its two rules for flanges, the overhangs in ρ_te and h_f ≤ 0.2 d, rest on one source, the program calla.",
        family="China",
        year=2010,
        grade="A",
        design_code=True,
        steps=_constants,
        cracks=False,
    )
)
