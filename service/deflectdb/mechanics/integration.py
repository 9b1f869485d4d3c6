"""Virtual work along the span, reported as the uniform I that gives the same deflection.

The span is cut where the integrand has a kink, so a few Gauss points converge to well within 0.1%.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from .arrays import Floats
from .loads import MomentShape


@cache
def gauss(order: int) -> list[tuple[float, float]]:
    """Gauss–Legendre nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return list(zip(((nodes + 1) / 2).tolist(), (weights / 2).tolist(), strict=True))


def over_cracked_length(
    shape: MomentShape, r: Floats, uncracked: Floats, inertia: Callable[[Floats], Floats], order: int
) -> Floats:
    """`inertia` gives a cracked section's I from its own (M_cr/M)²; elsewhere I is `uncracked`."""
    r = np.minimum(r, 1.0)
    front = shape.crack_front(r)
    length = shape.plateau - front
    cracked = np.zeros_like(front)
    for node, weight in gauss(order):
        z = front + node * length
        moment = shape.at(z)
        cracked += weight * moment * z / inertia(np.square(r / moment))
    flexibility = shape.work(front) / uncracked + cracked * length + shape.plateau_work / inertia(r * r)
    return shape.total_work / flexibility


def over_parabola(shape: MomentShape, at_support: Floats, at_load: Floats) -> Floats:
    """I falls along a parabola from the support to the load, and stays there up to mid-span."""
    load = shape.plateau
    fall = (at_support - at_load) / (load * (2 - load))
    flexibility = shape.plateau_work / at_load
    for node, weight in gauss(16):
        # 1/I peaks sharply at the load in a lightly reinforced beam, so crowd the points there.
        z = load * (1 - node * node)
        flexibility = flexibility + (2 * node * weight) * load * shape.at(z) * z / (at_support - fall * (z * (2 - z)))
    return shape.total_work / flexibility
