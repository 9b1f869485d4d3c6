"""Virtual work along the span, reported as the uniform I that gives the same deflection.

The span is cut where the integrand has a kink, so a few Gauss points converge to well within 0.1%.
"""

from collections.abc import Callable
from functools import cache
from itertools import pairwise

import numpy as np

from .arrays import Floats
from .loads import MomentShape, point_moment


@cache
def gauss(order: int) -> list[tuple[float, float]]:
    """Gauss–Legendre nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return list(zip(((nodes + 1) / 2).tolist(), (weights / 2).tolist(), strict=True))


def over_cracked_length(
    shape: MomentShape, r: Floats, uncracked: Floats, inertia: Callable[[Floats], Floats], order: int
) -> Floats:
    """`inertia` gives a cracked section's I from its own (M_cr/M)²; elsewhere I is `uncracked`."""
    if np.all(r >= 1):  # as under a beam's own weight
        return uncracked + np.zeros_like(r)
    r = np.minimum(r, 1.0)
    front = shape.crack_front(r)
    knee = [] if shape.knee is None else [np.clip(shape.knee[0], front, shape.plateau)]
    flexibility = shape.work(front) / uncracked + shape.plateau_work / inertia(r * r)
    for start, end in pairwise([front, *knee, shape.plateau]):
        length, cracked = end - start, np.zeros_like(front)
        for node, weight in gauss(order):
            z = start + node * length
            moment = shape.at(z)
            cracked += weight * moment * shape.weight(z) / inertia(np.square(r / moment))
        flexibility = flexibility + cracked * length
    return shape.total_work / flexibility


def over_curve(
    shape: MomentShape, moment: Floats, cracking: Floats, uncracked: Floats, moments: Floats, curvatures: Floats
) -> Floats:
    """E I under a greatest `moment` of at least `cracking`, or NaN past the curve's end.

    Curvature is M/`uncracked` up to `cracking`, and then runs straight between the curve's knots, so this is exact.
    """

    def up_to(level: Floats) -> tuple[Floats, Floats]:
        """The work, and the turn, of the part of the span whose moment is below this."""
        whole, z = level >= moment, shape.crack_front(np.minimum(level / moment, 1))
        return np.where(whole, shape.total_work, shape.work(z)), shape.turn(np.where(whole, 1.0, z))

    rise = np.diff(moments, axis=0)
    slopes = np.where(rise > 0, np.diff(curvatures, axis=0) / rise, 0)
    offsets = curvatures[:-1] - slopes * moments[:-1]
    work, turn = up_to(cracking)
    per_moment, constant = work / uncracked, np.zeros_like(work)
    for slope, offset, level in zip(slopes, offsets, np.maximum(moments[1:], cracking), strict=True):
        next_work, next_turn = up_to(level)
        per_moment += slope * (next_work - work)
        constant += offset * (next_turn - turn)
        work, turn = next_work, next_turn
        if not np.any(level < moment):
            break
    return np.where(moment <= moments[-1], shape.total_work / (per_moment + constant / moment), np.nan)


def _over_whole_parabola(shape: MomentShape, at_support: Floats, at_load: Floats) -> Floats:
    """The parabola is even about mid-span, so under a load that is not, the span cannot be folded."""
    load = np.minimum(shape.apex, 1 - shape.apex) * shape.plateau
    cuts = np.sort(np.broadcast_arrays(0.0, load, shape.gauge, 1 - load, 1.0), axis=0)
    work = flexibility = np.zeros(1)
    for start, end in pairwise(cuts):
        for node, weight in gauss(16):
            x = start + node * (end - start)
            z = np.minimum(np.minimum(x / shape.apex, (1 - x) / (1 - shape.apex)), shape.plateau)
            part = weight * (end - start) * shape.at(z) * point_moment(shape.gauge, x)
            inertia = at_support + (at_load - at_support) * np.minimum(x * (1 - x) / (load * (1 - load)), 1)
            work, flexibility = work + part, flexibility + part / inertia
    return work / flexibility


def over_parabola(shape: MomentShape, at_support: Floats, at_load: Floats) -> Floats:
    """I falls along a parabola from the support to the load, and stays there up to mid-span."""
    if np.any(np.not_equal(shape.apex, 0.5) | np.not_equal(shape.gauge, 0.5)):
        return _over_whole_parabola(shape, at_support, at_load)
    load = shape.plateau
    fall = (at_support - at_load) / (load * (2 - load))
    flexibility = shape.plateau_work / at_load
    for node, weight in gauss(16):
        # 1/I peaks sharply at the load in a lightly reinforced beam, so crowd the points there.
        z = load * (1 - node * node)
        flexibility = flexibility + (2 * node * weight) * load * shape.at(z) * z / (at_support - fall * (z * (2 - z)))
    return shape.total_work / flexibility
