"""A curve whose first straight part does not lead back to the origin."""

from statistics import median

import numpy as np

from ....descriptions.corrections import Corrections, Span
from .findings import Expected, Finding, Remedy, rounded
from .landmarks import SEATED_BY, SearchedCurve

CONTACT = 0.03  # of the peak load: a test that starts below this starts from rest


def _starts_at_a_crack(curve: SearchedCurve) -> bool:
    """A deflected beam whose load falls away before it rises. No reading then shows the slope from the origin."""
    load, deflection = curve.load_kn, curve.deflection_mm
    if load[0] < SEATED_BY * curve.peak_kn or deflection[0] <= 0.01 * deflection.max():
        return False
    dip = load[: int(np.argmax(load > load[0])) + 1]
    return bool(load[0] / 3 <= dip.min() < 0.85 * load[0])


def offset(curve: SearchedCurve, expected: Expected | None) -> Finding | None:
    """A digitised curve may begin anywhere, so it is no fault that the first reading is not zero."""
    load, deflection = float(curve.load_kn[0]), float(curve.deflection_mm[0])
    if not (load or deflection) or _starts_at_a_crack(curve):
        return None
    part, slopes = curve.first_part
    if not len(slopes) or (travel := float(part.deflection_mm[-1]) - deflection) <= 0:
        return None
    chord = travel / float(part.load_kn[-1] - load)
    measured = max(median(slopes[:3].tolist()), 0.5 * min(chord, expected.uncracked) if expected else 0.02 * chord)
    stiffest = min(measured, expected.uncracked) if expected else 0.05 * measured
    # Beside a load, the first slope may be that of cracking, which the beam did not have from the start.
    slope = min(measured, 2 * expected.uncracked) if expected else measured
    too_far = deflection > load * (1.5 * max(measured, chord) if load > 0 else measured)
    if not too_far and deflection >= 0.3 * load * stiffest:
        return None
    gap = deflection - load * (measured if too_far and load > 0 else slope)
    at_rest = abs(deflection) < 0.3 * abs(load) * slope or abs(deflection) < 0.002 * travel
    add_kn, add_mm = rounded(gap / slope), rounded(-gap)
    if at_rest:
        message = f"The record starts at {load:.4g} kN with the gauge at about zero."
        untared = f"The load cell was not tared: shift every load by {add_kn:+g} kN"
        preload = f"The gauge was zeroed under this preload: shift every deflection by {add_mm:+g} mm"
        remedies = [Remedy(untared, Corrections(add_load_kn=add_kn))]
        if load > 0:
            remedies.append(Remedy(preload, Corrections(add_deflection_mm=add_mm)))
        return Finding("load-offset", message, tuple(remedies), int(curve.number[0]))
    if abs(gap) < curve.least_shift:
        return None
    message = f"The gauge starts at {deflection:.4g} mm, which a load of {load:.4g} kN does not explain."
    unzeroed = f"The gauge was not zeroed: shift every deflection by {add_mm:+g} mm"
    preload = f"The load cell was tared under a preload: shift every load by {add_kn:+g} kN"
    remedies = [Remedy(unzeroed, Corrections(add_deflection_mm=add_mm))]
    if 0 < add_kn < (expected.cracking_kn if expected else 0.1 * curve.peak_kn):  # a preload leaves it uncracked
        remedies.append(Remedy(preload, Corrections(add_load_kn=add_kn)))
    return Finding("gauge-offset", message, tuple(remedies), int(curve.number[0]))


def seating(curve: SearchedCurve, expected: Expected | None) -> Finding | None:
    """A beam only grows softer. One that is softest at the start is taking up slack."""
    if curve.load_kn[0] > CONTACT * curve.peak_kn:
        return None
    part, slopes = curve.first_part
    if len(slopes) < 2:
        return None
    load, deflection = part.load_kn[1:-1], part.deflection_mm[1:-1]
    rise, moved, after = load - curve.load_kn[0], deflection - curve.deflection_mm[0], slopes[1:]
    secant = moved / rise
    # After a crack's jump the curve stiffens too, but there it was stiffer before.
    never_stiffer = (np.minimum.accumulate(secant) > 0.7 * secant) & (secant > 0)
    early = rise <= SEATED_BY * (curve.peak_kn - curve.load_kn[0])
    is_knee = never_stiffer & early & (after < 0.5 * secant)
    if expected:  # in a coarse record, the slope after the slack may be that of cracking
        slack = never_stiffer & early & (secant > 1.5 * expected.cracked) & (after.min() < 0.6 * secant)
        uncracked = (slack & (load < expected.cracking_kn)).nonzero()[0]
        is_knee[uncracked[-1:]] = True
    if not is_knee.any():
        return None
    knee = int(is_knee.argmax())
    while len(ahead := np.flatnonzero((early & (after > 0) & (after < 0.9 * after[knee]))[knee : knee + 3])):
        knee += int(ahead[0])
    slope = max(float(after[knee]), expected.uncracked if expected else 0.0)
    if expected and load[knee] < expected.cracking_kn:
        slope = min(slope, 2 * expected.uncracked)
    slack_mm = rounded(deflection[knee] - slope * load[knee])
    # Beyond the upper bound, the gauge's offset is by far the greater part.
    if not curve.least_shift < slack_mm < 4 * (moved[knee] - slope * rise[knee]):
        return None
    seated = int(part.number[knee + 1])
    message = (
        f"Up to {load[knee]:.4g} kN the beam seems much softer than after, as when supports or packing bed in. "
        f"That adds {slack_mm:g} mm to every later deflection."
    )
    label = f"Leave out the readings before {load[knee]:.4g} kN, and take {slack_mm:g} mm off the rest"
    corrections = Corrections(ignore_readings=(Span(1, seated - 1),), add_deflection_mm=-slack_mm)
    return Finding("seating", message, (Remedy(label, corrections),), seated)
