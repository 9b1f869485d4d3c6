"""AS 3600."""

import numpy as np

from ..arrays import Floats, stated_or
from ..beam import Beam
from ..catalogue import Model
from .common import register
from .flexibility import bischoff

_FINAL_DAYS = 10950  # 30 years


def shrinkage_strain(strength: Floats, notional_size: Floats) -> Floats:
    """The final strain indoors, by §3.1.7."""
    autogenous = 50 * np.where(strength <= 50, 0.07 * strength - 0.5, 0.08 * strength - 1)
    time = _FINAL_DAYS**0.8
    k1 = (0.8 + 1.2 * np.exp(-0.005 * notional_size)) * time / (time + 0.15 * notional_size)
    return 1e-6 * (autogenous + 520 * k1 * (0.9 - 0.005 * strength))


def _restraint(beam: Beam) -> dict[str, Floats]:
    stated = np.full_like(beam.fc, beam.concrete.shrinkage_strain)
    strain = stated_or(stated, shrinkage_strain(beam.fc, beam.sections.notional_size))
    stress = np.maximum(beam.es * strain * (2.5 * beam.rho - 0.8 * beam.rho_c) / (1 + 50 * beam.rho), 0)
    reduced = np.maximum(beam.mcr - stress * beam.ig / (beam.h - beam.sections.gross.depth), 0)
    return {"shrinkage_strain": strain, "shrinkage_stress_mpa": stress, "mcr_share": reduced / beam.mcr}


def as_3600(beam: Beam, r: Floats) -> Floats:
    share = np.maximum(beam.once(_restraint)["mcr_share"], 1e-100)  # r is infinite under no load
    return np.minimum(bischoff(beam, share * r, 1.0), np.where(beam.face_rho < 0.005, 0.6, 1.0) * beam.ig)


register(
    Model(
        "as-3600",
        "AS 3600",
        as_3600,
        "I_cr / (1 − (M_t/M_a)² (1 − I_cr/I_g)), M_t = M_cr − σ_cs I_g/y_t ≥ 0, σ_cs = E_s ε_cs (2.5ρ − 0.8ρ')/(1 + "
        "50ρ)",
        r"I_e = \frac{I_{cr}}{1 - (M_t/M_a)^2 (1 - I_{cr}/I_g)},\quad M_t = M_{cr} - \sigma_{cs} I_g / y_t \ge 0,\quad "
        r"\sigma_{cs} = E_s \varepsilon_{cs} \frac{2.5 \rho - 0.8 \rho'}{1 + 50 \rho}",
        "AS 3600:2018, 8.5.3.1",
        law="as-3600",
        second_hand=True,
        notes="At most 0.6 I_g, cracked or not, if A_s/(b d) < 0.005. ε_cs is the code's final strain indoors, unless "
        "a "
        "request states shrinkage_strain.",
        family="Australia",
        year=2018,
        grade="A",
        design_code=True,
        steps=_restraint,
    )
)
