"""Load cases. P is the total load: M = c_M P L and δ = c_δ P L³/(E I), at mid-span or root and tip."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from .arrays import Floats, Ints

SUPPORTS = ("simple", "fixed", "propped", "cantilever")
LOADINGS = ("point", "two_point", "uniform")
SIMPLE, FIXED, PROPPED, CANTILEVER = range(4)
POINT, TWO_POINT, UNIFORM = range(3)

# (c_M, c_δ) as functions of a, the shear span over the span.
_CASES: dict[tuple[int, int], Callable[[Floats], tuple[Floats | float, Floats | float]]] = {
    (SIMPLE, POINT): lambda a: (1 / 4, 1 / 48),
    (SIMPLE, TWO_POINT): lambda a: (a / 2, a * (3 - 4 * a * a) / 48),
    (SIMPLE, UNIFORM): lambda a: (1 / 8, 5 / 384),
    (FIXED, POINT): lambda a: (1 / 8, 1 / 192),
    (FIXED, TWO_POINT): lambda a: (a * a / 2, a * a * (3 - 4 * a) / 48),
    (FIXED, UNIFORM): lambda a: (1 / 24, 1 / 384),
    (PROPPED, POINT): lambda a: (5 / 32, 7 / 768),
    (PROPPED, TWO_POINT): lambda a: (a / 2 - 3 * a * (1 - a) / 8, a * (3 - 4 * a * a) / 48 - 3 * a * (1 - a) / 64),
    (PROPPED, UNIFORM): lambda a: (1 / 16, 1 / 192),
    (CANTILEVER, POINT): lambda a: (1.0, 1 / 3),
    (CANTILEVER, UNIFORM): lambda a: (1 / 2, 1 / 8),
}


def coefficients(support: Ints, loading: Ints, shear_span_ratio: Floats) -> tuple[Floats, Floats]:
    """c_M and c_δ of each beam. NaN for two point loads on a cantilever."""
    moment, deflection = np.full((2, len(support)), np.nan)
    case = support * len(LOADINGS) + loading
    for number in np.unique(case):
        if formula := _CASES.get(divmod(int(number), len(LOADINGS))):
            chosen = case == number
            moment[chosen], deflection[chosen] = formula(shear_span_ratio[chosen])
    return moment, deflection


@dataclass(frozen=True)
class MomentShape:
    """M/M_a = z (linear + quadratic z) up to z = plateau, and 1 beyond.

    z runs from 0 at a support or free tip to 1 at mid-span or the root. Fixed and propped beams get
    a triangle, which serves only for their cracked length.
    """

    linear: Floats
    quadratic: Floats
    plateau: Floats

    @classmethod
    def of(cls, support: Ints, loading: Ints, shear_span_ratio: Floats) -> Self:
        plateau = np.where((support == SIMPLE) & (loading == TWO_POINT), 2 * shear_span_ratio, 1.0)
        arch = (support == SIMPLE) & (loading == UNIFORM)
        cusp = (support == CANTILEVER) & (loading == UNIFORM)
        return cls(np.where(arch, 2.0, np.where(cusp, 0.0, 1 / plateau)), 1.0 * cusp - arch, plateau)

    def at(self, z: Floats) -> Floats:
        """M/M_a, for z up to the plateau."""
        return z * (self.linear + self.quadratic * z)

    def crack_front(self, r: Floats) -> Floats:
        """The z at which M = r M_a, for 0 < r ≤ 1. The cracked share of the span is 1 − z."""
        return 2 * r / (self.linear + np.sqrt(self.linear * self.linear + 4 * self.quadratic * r))

    def work(self, z: Floats) -> Floats:
        """∫ (M/M_a) z dz from 0 to z ≤ plateau: virtual work against a unit load's moment."""
        return z * z * z * (self.linear / 3 + self.quadratic / 4 * z)

    @property
    def plateau_work(self) -> Floats:
        return (1 - self.plateau * self.plateau) / 2

    @property
    def total_work(self) -> Floats:
        return self.work(self.plateau) + self.plateau_work
