"""Readings that leave the curve at a stroke: spikes, which come back, and slips, which do not."""

import numpy as np

from ....descriptions.corrections import Corrections, Curve, Slip, Span
from ....mechanics.arrays import Floats
from ..envelope import on_envelope
from .findings import MOST_EVENTS, Expected, Finding, Remedy, and_more, rounded
from .landmarks import SearchedCurve

WIDEST_SPIKE = 10  # readings
LEAST_JUMP = 0.05  # of the peak load
LEAST_FORWARD_SLIP = 0.2  # of the deflection before it: cracks and creep at a held load give less


def _never_falls(values: Floats) -> bool:
    """Then there is no spike to look for, as in most digitised curves."""
    return not (values[1:] < values[:-1]).any()


def _excursions(values: Floats, least: float) -> list[tuple[int, int]]:
    """The first and last index of each short run that jumps above both its neighbours by `least`."""
    steps = values[1:] - values[:-1]
    ends = np.flatnonzero(steps < -least)[: 20 * MOST_EVENTS] + 1
    runs: list[tuple[int, int]] = []
    for after in ends.tolist():
        floor, first = values[after] + least, after - 1
        while first > 0 and values[first - 1] > floor and after - first <= WIDEST_SPIKE:
            first -= 1
        if after - first <= WIDEST_SPIKE and (not first or steps[first - 1] > least):
            runs = [run for run in runs if run[0] < first] + [(first, after - 1)]
    return runs


def _leave_out(curve: Curve, runs: list[tuple[int, int]]) -> tuple[Remedy]:
    spans = tuple(Span(int(curve.number[first]), int(curve.number[last])) for first, last in runs[:MOST_EVENTS])
    count = sum(span.last - span.first + 1 for span in spans)
    label = f"Leave out reading {spans[0].first:,}" if count == 1 else f"Leave out those {count} readings"
    return (Remedy(label, Corrections(ignore_readings=spans)),)


def _usual_peak(load: Floats) -> float:
    """The peak load, but not that of a spike."""
    sample = np.sort(load[:: len(load) // 1000 + 1])
    return float(min(sample[-1], 1.5 * sample[int(0.9 * (len(sample) - 1))]))


def _is_first_crack(curve: Curve, before: int | None, top: int, after: int, expected: Expected | None) -> bool:
    """Under displacement control the load falls at the first crack, to as little as a third, and that peak is real.

    It lies on the straight line from the origin through the highest reading `before` it. A record that was traced
    from a figure may have no such reading, and may begin at the peak.
    """
    load, deflection = curve.load_kn, curve.deflection_mm
    if min(deflection[top], load[top]) <= 0 or load[after] < load[top] / 3:
        return False
    flexibility = deflection[top] / load[top]
    if expected and (load[top] > 2 * expected.cracking_kn or flexibility < 0.5 * expected.uncracked):
        return False
    if before is None or load[before] <= 0:
        return bool(deflection[top] > 0.01 * deflection.max())
    return bool(0.85 * deflection[before] <= flexibility * load[before] <= 1.5 * deflection[before])


def load_spikes(curve: Curve, expected: Expected | None) -> Finding | None:
    """A crack makes the load drop too, but up to it the beam had deflected in step with the load."""
    if _never_falls(curve.load_kn):
        return None
    load = curve.load_kn
    if not (excursions := _excursions(load, LEAST_JUMP * _usual_peak(load))):
        return None
    runs, sound, moved = [], load.copy(), curve.deflection_mm - curve.deflection_mm[0]
    for first, last in excursions:
        top = first + int(load[first : last + 1].argmax())
        highest = int(sound[:first].argmax()) if first else 0
        if load[top] < 1.15 * max(load[last + 1], sound[highest] if first else 0):
            continue
        if _is_first_crack(curve, highest if first else None, top, last + 1, expected):
            continue
        rise, earlier_rise = load[top] - load[0], load[highest] - load[0]
        if not first:
            due = np.inf if abs(moved[last + 1]) < 0.1 * np.abs(moved).max() else -np.inf
        elif earlier_rise > 0 and moved[highest] > 0:
            due = moved[highest] + 0.3 * (rise - earlier_rise) * moved[highest] / earlier_rise
        else:
            due = 0.3 * rise * expected.uncracked if expected else 0.0
        # In a coarse record the next reading may be far on, and the deflection is then on its way there.
        between = first > 0 and load[last + 1] >= sound[highest] and moved[top] <= moved[last + 1]
        stiffer = earlier_rise > 0 and moved[top] * earlier_rise < 0.85 * rise * moved[highest]
        far_above = 1.6 * load[last + 1] < load[top] < 2 * load[last + 1 :].max() and earlier_rise > 0
        if moved[top] <= due or (between and (stiffer or far_above)):
            runs.append((first, last))
            sound[first : last + 1] = load[last + 1]
    if not runs:
        return None
    first, last = runs[0]
    message = (
        f"At reading {curve.number[first]:,} the load leaps to {load[first : last + 1].max():.4g} kN and falls back "
        f"to {load[last + 1]:.4g} kN, and the beam does not follow. That hides the readings up to that load."
    )
    return Finding("load-spike", message + and_more(len(runs)), _leave_out(curve, runs), int(curve.number[first]))


def gauge_spikes(curve: SearchedCurve, expected: Expected | None) -> Finding | None:
    """Unloading takes the deflection back too, so the load must have held."""
    if _never_falls(curve.deflection_mm):
        return None
    (load, deflection), least = curve.to_peak, curve.least_shift
    runs = []
    for signed in (deflection, -deflection) if (np.diff(deflection) < -least).any() else ():
        for first, last in _excursions(signed, least):
            if not first or last - first >= len(load) / 10:
                continue
            before, after = first - 1, last + 1
            leap = signed[first:after].min() - signed[[before, after]].max()
            loads = load[before : after + 1]
            unloading = 2 * np.ptp(loads) / max(load[:after].max(), 1e-12) * np.abs(deflection[: before + 1]).max()
            due = (load[after] - load[before]) * _flexibility(load, deflection, before, after)
            progress = deflection[after] - deflection[before]
            carries_on = progress > 0.6 * due - least / 2 and abs(progress - due) < max(0.5 * leap, abs(due))
            if carries_on and (leap > unloading or (np.diff(loads) >= 0).all()):
                runs.append((first, last))
    if not runs:
        return None
    first, last = min(runs)
    message = (
        f"At reading {curve.number[first]:,} the deflection leaps from {deflection[first - 1]:.4g} to "
        f"{deflection[first]:.4g} mm and comes back, while the load holds."
    )
    return Finding(
        "gauge-spike", message + and_more(len(runs)), _leave_out(curve, sorted(runs)), int(curve.number[first])
    )


def _backward(load: Floats, deflection: Floats, steps: Floats, least: float) -> list[tuple[int, int]]:
    """Runs in which the gauge goes back further than the fall in load can explain."""
    back = (steps < -least / 4).nonzero()[0]
    if not len(back):
        return []
    top = np.maximum.accumulate(load)[back]
    reach = np.maximum.accumulate(deflection)[back] - min(deflection[0], 0)
    fall = np.maximum(load[back] - load[back + 1], 0)
    # A beam that is unloaded recovers at most in proportion, though not evenly.
    unexplained = -steps[back] - 2 * reach * fall / np.maximum(top, 1e-12)
    back, unexplained = back[unexplained > 0], unexplained[unexplained > 0]
    starts = np.flatnonzero(np.diff(back, prepend=-2) > 1)
    if not len(starts):
        return []
    large = np.add.reduceat(unexplained, starts) > least
    lasts = np.append(starts[1:], len(back)) - 1
    return list(zip(back[starts[large]].tolist(), (back[lasts[large]] + 1).tolist(), strict=True))


def _flexibility(load: Floats, deflection: Floats, before: int, after: int) -> float:
    """The slope of the rising curve beside a jump. The slope after it counts, unless it is far the softer."""
    slopes, rising = [], np.flatnonzero(on_envelope(load))
    for side in (rising[rising <= before][::-1], rising[rising >= after]):
        if len(side) > 1:
            far = side[min(np.searchsorted(np.abs(load[side] - load[side[0]]), 0.05 * load[-1]), len(side) - 1)]
            slopes.append(max((deflection[far] - deflection[side[0]]) / (load[far] - load[side[0]]), 0.0))
    return float(min(slopes[-1], 2 * np.mean(slopes), 4 * slopes[0])) if slopes else 0.0


def _against_the_beam(load: Floats, deflection: Floats, steps: Floats, least: float, expected: Expected) -> list[int]:
    """Steps of a cracked beam that are far too long, or in a coarse record far too short, for their rise in load."""
    rise = load[1:] - load[:-1]
    is_far, is_coarse = steps > 2 * least, rise > 0.03 * load[-1]
    if not (is_far | is_coarse).any():
        return []
    moved = deflection[:-1] - deflection[0]
    # No crack takes a beam far beyond the fully cracked line, and after yielding the load rises little.
    long = is_far & (steps > LEAST_FORWARD_SLIP * moved) & (rise >= -0.01 * load[:-1])
    short = is_coarse & (steps < 0.5 * expected.uncracked * rise)
    found = []
    for at in np.flatnonzero(long | short)[: 20 * MOST_EVENTS].tolist():
        cracked = moved[at] > 1.5 * expected.uncracked * load[at] or (short[at] and load[at] > expected.cracking_kn)
        if not (cracked and 0.15 * load[-1] < load[at] < 0.7 * load[-1]):
            continue
        if short[at] and load[at] < load[: at + 1].max():  # reloading is stiff
            continue
        due = max(rise[at], 0) * _flexibility(load, deflection, at, at + 1)
        beyond_cracked = moved[at] + steps[at] > 1.1 * expected.cracked * load[at + 1]
        usual = max(due, rise[at] * max(expected.cracked, moved[at] / load[at]))
        too_long = beyond_cracked and steps[at] - 2 * usual > LEAST_FORWARD_SLIP * moved[at]
        if too_long if long[at] else due - steps[at] > 2 * least:
            found.append(at)
    return found


def slips(curve: SearchedCurve, expected: Expected | None) -> Finding | None:
    (load, deflection), least = curve.to_peak, curve.least_shift
    if least <= 0:
        return None
    steps = deflection[1:] - deflection[:-1]
    jumps = _backward(load, deflection, steps, least)
    if expected:
        others = _against_the_beam(load, deflection, steps, least, expected)
        jumps += [(at, at + 1) for at in others if not any(before <= at < after for before, after in jumps)]
    if not jumps:
        return None
    jumps.sort()
    shifts, inside = [], []
    for before, after in jumps[:MOST_EVENTS]:
        due = max(load[after] - load[before], 0) * _flexibility(load, deflection, before, after)
        shifts.append(Slip(int(curve.number[after]), rounded(due - (deflection[after] - deflection[before]))))
        if after > before + 1:
            inside.append(Span(int(curve.number[before + 1]), int(curve.number[after - 1])))
    before, after = jumps[0]
    message = (
        f"At reading {curve.number[after]:,} and {load[after]:.4g} kN the deflection jumps from "
        f"{deflection[before]:.4g} to {deflection[after]:.4g} mm, as when a gauge slips or is reset."
    )
    label = f"Shift the deflection by {shifts[0].add_mm:+g} mm from there on" if len(shifts) == 1 else "Close the jumps"
    remedy = Remedy(label, Corrections(ignore_readings=tuple(inside), slips=tuple(shifts)))
    return Finding("gauge-slip", message + and_more(len(jumps)), (remedy,), shifts[0].from_reading)
