"""Load cases. P is the total load: M = c_M P L and δ = c_δ P L³/(E I), at mid-span or root and tip."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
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
    for number in np.flatnonzero(np.bincount(case)):
        if formula := _CASES.get(divmod(int(number), len(LOADINGS))):
            chosen = np.flatnonzero(case == number)
            moment[chosen], deflection[chosen] = formula(shear_span_ratio[chosen])
    return moment, deflection


def point_moment(position: Floats | float, at: Floats | float) -> Floats:
    """c_M of a simple span at any place, under a point load at any other. Both are fractions of the span."""
    return np.minimum(position, at) * (1 - np.maximum(position, at))


def point_deflection(position: Floats | float, at: Floats | float) -> Floats:
    """c_δ, likewise."""
    left, right = np.minimum(position, at), 1 - np.maximum(position, at)
    return left * right * (1 - left * left - right * right) / 6


def along_simple_span(loading: Ints, position: Floats, at: Floats) -> tuple[Floats, Floats]:
    """c_M and c_δ at any place. `position` is that of a point load, or of the first of two."""
    other = np.where(loading == TWO_POINT, 1 - position, position)
    uniform = at * (1 - at) / 2, at * (1 - at * at * (2 - at)) / 24
    moment, deflection = (
        np.where(loading == UNIFORM, spread, (point(position, at) + point(other, at)) / 2)
        for spread, point in zip(uniform, (point_moment, point_deflection), strict=True)
    )
    return moment, deflection


@dataclass(frozen=True)
class MomentShape:
    """M/M_a = z (linear + quadratic z) up to z = plateau, and 1 beyond.

    z runs from 0 at a support or free tip to 1 at the greatest moment, so both sides of a span fold onto it.
    Fixed and propped beams get a triangle, which serves only for their cracked length.
    """

    linear: Floats
    quadratic: Floats
    plateau: Floats
    # Where the moment is greatest and where the deflection is wanted, as fractions of a simple span.
    apex: Floats | float = 0.5
    gauge: Floats | float = 0.5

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

    @cached_property
    def knee(self) -> tuple[Floats, Floats] | None:
        """The z of a gauge that is not at the apex, and by how much the slope of `weight` falls there."""
        if np.all(np.equal(self.apex, self.gauge)):
            return None
        left = np.less_equal(self.gauge, self.apex)
        apex, gauge = np.where(left, self.apex, 1 - self.apex), np.where(left, self.gauge, 1 - self.gauge)
        return gauge / apex, 1 - gauge * (1 - 2 * apex) / (apex * apex * (1 - gauge) + gauge * (1 - apex) ** 2)

    def weight(self, z: Floats) -> Floats:
        """The moment of a unit load at the gauge, over both sides of the span, scaled to start as z."""
        return z if self.knee is None else z - self.knee[1] * np.maximum(z - self.knee[0], 0)

    def turn(self, z: Floats) -> Floats:
        """∫ weight dz from 0 to z."""
        return (z * z if self.knee is None else z * z - self.knee[1] * np.maximum(z - self.knee[0], 0) ** 2) / 2

    def work(self, z: Floats) -> Floats:
        """∫ (M/M_a) weight dz from 0 to z ≤ plateau: virtual work against a unit load's moment."""
        work = z * z * z * (self.linear / 3 + self.quadratic / 4 * z)
        if self.knee is None:
            return work
        knee, fall = self.knee
        past, slope = np.maximum(z - knee, 0), self.linear + 2 * self.quadratic * knee
        return work - fall * past * past * (self.at(knee) / 2 + past * (slope / 3 + past * self.quadratic / 4))

    def inverse_work(self, start: Floats) -> Floats:
        """∫ (M_a/M) weight dz from `start` > 0 to the plateau."""

        def from_slope(z: Floats) -> Floats:
            """∫ dz/(linear + quadratic z), from z to the plateau."""
            straight = (self.plateau - z) / (self.linear + self.quadratic * z)
            is_curved = self.quadratic != 0
            return np.divide(np.log1p(self.quadratic * straight), self.quadratic, out=straight, where=is_curved)

        if self.knee is None:
            return from_slope(start)
        knee, fall = self.knee
        past = np.clip(knee, start, self.plateau)
        of_slope = from_slope(past)
        linear = np.where(self.linear == 0, 1, self.linear)  # only of a cantilever, which has nothing past its knee
        of_moment = (np.log(self.plateau / past) - self.quadratic * of_slope) / linear
        return from_slope(start) - fall * (of_slope - knee * of_moment)

    @cached_property
    def plateau_work(self) -> Floats:
        return self.turn(np.ones_like(self.plateau)) - self.turn(self.plateau)

    @cached_property
    def total_work(self) -> Floats:
        return self.work(self.plateau) + self.plateau_work
