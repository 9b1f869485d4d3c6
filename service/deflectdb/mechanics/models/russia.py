"""SP 63.13330."""

import numpy as np

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import Model, bounded
from ..laws import sp_prism_strength
from .common import register

SHORT_STRAIN = 0.0015  # ε_b1,red


def whole_stiffness(beam: Beam, modulus: Floats) -> Floats:
    """D of the uncracked section."""
    return modulus * beam.sections.uncracked(modulus, displacing=False).inertia


def cracked_stiffness(beam: Beam, r: Floats, strain: Floats | float = SHORT_STRAIN) -> Floats:
    """D with the concrete at R_b/strain, and the tension bars stiffened by 1/ψ."""
    sections, bars = beam.sections, beam.sections.bars
    modulus, stiffening = sp_prism_strength(beam.concrete) / strain, 1 / np.maximum(1 - 0.8 * r, 0.2)
    areas = bars.modulus / modulus[bars.owner] * bars.area
    area, first, second = (
        sections.total(moment * sections.in_tension) * stiffening + sections.total(moment * ~sections.in_tension)
        for moment in (areas, areas * bars.depth, areas * bars.depth**2)
    )
    x, concrete = sections.compression_zone(area, first)
    return modulus * (concrete + second + x * (x * area - 2 * first))


def _uncracked(beam: Beam) -> Floats:
    return whole_stiffness(beam, 0.85 * beam.ec)


def sp_63(beam: Beam, r: Floats) -> Floats:
    return bounded(cracked_stiffness(beam, r), r, beam.once(_uncracked)) / beam.ec


register(
    Model(
        "sp-63",
        "SP 63",
        sp_63,
        "D/E_c. Uncracked, D = 0.85 E_c I. Cracked, D = E_r I_cr with E_r = R_b/0.0015 and the tension bars at E_s/ψ, "
        "ψ = 1 − 0.8 r",
        r"I_e = E_r I_{cr}(E_r, E_s/\psi) / E_c,\quad E_r = R_b / 0.0015,\quad \psi = 1 - 0.8\, r",
        "SP 63.13330.2018, 8.2.23 to 8.2.30",
        law="sp-63",
        second_hand=True,
        notes="Bars count as nA. The uncracked D is the only cap. A mean cube strength gives the class by a factor of "
        "0.778. "
        "That factor, and the table above class 60, are unconfirmed.",
        family="Russia",
        year=2018,
        grade="A",
        design_code=True,
        steps=lambda beam: {"prism_strength_mpa": sp_prism_strength(beam.concrete)},
    )
)
