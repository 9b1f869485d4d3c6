"""The moment and the elastic line of one span under any mix of point and line loads, by Macaulay's method."""

from collections.abc import Iterable
from math import factorial
from typing import NamedTuple

import numpy as np

from .arrays import Floats


class Load(NamedTuple):
    """Its total in N, spread evenly between two places in mm from the left. They are the same for a point load."""

    total: float
    start: float
    end: float

    def integral(self, x: Floats, order: int) -> Floats:
        """From the left end: 0 gives the shear that it adds, 1 the moment, 2 the turn and 3 the sag."""
        if self.start == self.end:
            return self.total * (x >= self.start) * (x - self.start) ** order / factorial(order)
        reached = np.maximum(x - self.start, 0) ** (order + 1) - np.maximum(x - self.end, 0) ** (order + 1)
        return self.total / (self.end - self.start) * reached / factorial(order + 1)


class Diagrams(NamedTuple):
    moment: Floats  # sagging is positive
    sag: Floats  # E I times the deflection


# What is nil at the left end, and at the right. A fixed end or a root is on the left.
_SHEAR, _MOMENT, _SLOPE, _SAG = range(4)
_ENDS = {
    "simple": (_MOMENT, (_MOMENT, _SAG)),
    "fixed": (_SLOPE, (_SLOPE, _SAG)),
    "propped": (_SLOPE, (_MOMENT, _SAG)),
    "cantilever": (_SLOPE, (_SHEAR, _MOMENT)),
}


def diagrams(support: str, span: float, loads: Iterable[Load], x: Floats) -> Diagrams:
    """With a uniform E I."""
    scaled = [Load(load.total, load.start / span, load.end / span) for load in loads]
    held, far = _ENDS[support]
    free = [order for order in (_SHEAR, _MOMENT, _SLOPE) if order != held]

    def of_loads(z: Floats, order: int) -> Floats:
        return sum((load.integral(z, order) for load in scaled), np.zeros_like(z))

    def of_left_end(z: Floats, order: int) -> Floats:
        """For a unit of each quantity that is not nil there."""
        return np.array([z ** (order - own) / factorial(order - own) if own <= order else 0 * z for own in free])

    end = np.ones(())
    left = np.linalg.solve([of_left_end(end, order) for order in far], [-of_loads(end, order) for order in far])
    hogging, sag = (left @ of_left_end(x / span, order) + of_loads(x / span, order) for order in (_MOMENT, _SAG))
    return Diagrams(-hogging * span, sag * span**3)
