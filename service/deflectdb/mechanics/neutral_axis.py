"""Gebre's neutral-axis depth and I(x) along a simply supported span."""

import numpy as np

from .arrays import Floats


def under_load(uncracked: Floats, fully_cracked: Floats, r: Floats) -> Floats:
    """Eq. 10 and 11: the depth or the inertia under the load, with β = 1/r up to 1."""
    return uncracked + (fully_cracked - uncracked) / np.maximum(r, 1) ** 2


def profile(x: Floats, span: Floats, position: Floats, at_support: Floats, at_load: Floats) -> Floats:
    """Eq. 12 and 13; with the load at mid-span, eq. 14 and 15.

    As printed, the parabola passes its value under the load for any other position, so it is held there.
    """
    return at_support + (at_load - at_support) * np.minimum(x * (span - x) / (position * (span - position)), 1)


def moment_along(x: Floats, span: Floats, position: Floats, loading: str) -> Floats:
    """M(x) for a unit total load. `position` is that of a point load, or the shear span of two."""
    if loading == "uniform":
        return x * (span - x) / (2 * span)
    if loading == "two_point":
        return np.minimum(np.minimum(x, span - x), position) / 2
    return np.minimum(x * (span - position), position * (span - x)) / span
