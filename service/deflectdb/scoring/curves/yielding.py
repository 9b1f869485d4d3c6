"""Finds where the bars yield, for a beam whose description does not say."""

import numpy as np

from ...descriptions.corrections import Curve
from .checks.findings import Expected


def yield_load(curve: Curve, expected: Expected) -> float | None:
    """The load in kN at which a cracked beam loses two thirds of its stiffness for good, yet goes on carrying it."""
    load, deflection = curve.load_kn, curve.deflection_mm
    if len(load) < 4:
        return None
    knee = int(np.argmax(load - deflection / (3 * expected.cracked)))
    cracked = load[knee] > expected.cracking_kn and deflection[knee] > 0.5 * expected.cracked * load[knee] > 0
    carries_on = (deflection[knee:] > 1.25 * deflection[knee]) & (load[knee:] > 0.85 * load[knee])
    return float(load[knee]) if cracked and carries_on.any() else None
