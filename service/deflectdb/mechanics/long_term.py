"""The factors of long-term deflection in IS 456, ACI 318 and Eurocode 2."""

import numpy as np

from .arrays import Floats, Ints
from .sections import Bending, Sections

CREEP_BY_AGE = {7: 2.2, 28: 1.6, 365: 1.1}  # IS 456: θ by the age at loading, in days
TIME_FACTOR = {3: 1.0, 6: 1.2, 12: 1.4, 60: 2.0}  # ACI 318: ξ by months under load
IS_456_SHRINKAGE = 0.0003
LEAST_STEEL_DIFFERENCE = 0.25  # p_t − p_c below which IS 456 gives no k₄


def is456_creep(age_days: Floats) -> Floats:
    """θ, interpolated in the logarithm of the age and held at the table's ends."""
    return np.interp(np.log(age_days), np.log(list(CREEP_BY_AGE)), list(CREEP_BY_AGE.values()))


def creep_coefficient(age_days: float) -> float:
    return float(is456_creep(np.array(age_days)))


def k3(support: Ints) -> Floats:
    """Deflection per curvature × L², in the order of `loads.SUPPORTS`."""
    return np.array([0.125, 0.063, 0.086, 0.5])[support]


def k4(tension_percent: Floats, compression_percent: Floats) -> Floats:
    """IS 456: shrinkage curvature is k₄ ε_cs/h."""
    difference = tension_percent - compression_percent
    return np.clip(np.where(difference < 1, 0.72, 0.65) * difference / np.sqrt(tension_percent), 0, 1)


def xi(months: Floats) -> Floats:
    """Interpolated linearly, from nothing at loading, and held beyond the table."""
    return np.interp(months, [0, *TIME_FACTOR], [0, *TIME_FACTOR.values()])


def time_factor(months: float) -> float:
    return float(xi(np.array(months)))


def aci_multiplier(xi: Floats | float, rho_c: Floats) -> Floats:
    """λ_Δ for creep and shrinkage together. ρ' is a fraction, on the width of the compression face."""
    return xi / (1 + 50 * rho_c)


def sustained_zeta(r: Floats, beta: float = 0.5) -> Floats:
    """Eurocode 2's share of the cracked state under sustained load. β is 1 for a single short loading."""
    return np.where(r < 1, 1 - beta * np.minimum(r, 1) ** 2, 0.0)


def shrinkage_curvature(sections: Sections, strain: Floats | float, modulus: Floats, state: Bending) -> Floats:
    """Eurocode 2's ε_cs n S/I, with S the bars' first moment about the state's neutral axis."""
    bars = sections.bars
    restraint = sections.total(bars.modulus * bars.area * (bars.depth - state.depth[bars.owner]))
    return strain * restraint / (modulus * state.inertia)
