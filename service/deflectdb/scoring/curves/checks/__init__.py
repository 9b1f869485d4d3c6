"""Looks for common anomalies in a curve, and weighs what each does to the score."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import TypedDict, cast

import numpy as np

from ....descriptions.corrections import Corrections, Curve, Readings
from ....mechanics.arrays import Floats
from ..envelope import on_envelope
from . import gauges, jumps, start
from .findings import Expected, Finding, Remedy
from .landmarks import SearchedCurve

# Each code, and the words for it in a list of skipped records.
CODES = {
    "dead-gauge": "one of the averaged gauges is dead",
    "gauges-disagree": "the averaged gauges disagree",
    "load-spike": "the load has a spike",
    "gauge-spike": "the deflection has a spike",
    "gauge-slip": "a gauge slips",
    "load-offset": "the load does not start at zero",
    "gauge-offset": "the gauge does not start at zero",
    "seating": "the beam beds in at the start",
    "gauges-unreadable": "its file no longer gives the gauges that its corrections name",
}
BLOCKS = 0.10  # of the score
LEAST_READINGS = 3
_UNDESCRIBED_WINDOW = (0.25, 0.65)  # of the peak load


class Described(TypedDict):
    """What is read back of a check that is stored as JSON."""

    code: str
    message: str
    blocks: bool
    accepted: bool


@dataclass(frozen=True)
class Check:
    code: str
    message: str
    blocks: bool
    accepted: bool
    effect: float | None  # on the score, as a share of it, under the remedy that moves it most
    reading: int  # where it shows, and that point of the corrected curve
    load_kn: float | None
    deflection_mm: float | None
    remedies: tuple[Remedy, ...]  # each with the corrections in force too, so that it can replace them

    def described(self) -> Described:
        remedies = [one._asdict() | {"corrections": one.corrections.stated()} for one in self.remedies]
        return cast(Described, vars(self) | {"remedies": remedies})


def _rising(curve: Curve | Readings) -> tuple[Floats, Floats]:
    keep = np.flatnonzero(on_envelope(curve.load_kn))
    return curve.load_kn.take(keep), curve.deflection_mm.take(keep)


def _effect(before: Readings, after: Curve, expected: Expected | None) -> float:
    """By what share the deflections differ, on average over the window. A score is inverse to them."""
    rising = _rising(before), _rising(after)
    if not all(len(load) for load, _ in rising):
        return 0.0
    first, last = max(load[0] for load, _ in rising), min(load[-1] for load, _ in rising)
    low, high = (expected.from_kn, expected.to_kn) if expected else np.multiply(_UNDESCRIBED_WINDOW, last)
    if max(low, first) > min(high, last):
        low, high = np.multiply(_UNDESCRIBED_WINDOW, last)
    levels = np.linspace(max(low, first), max(min(high, last), first), 10)
    one, other = (np.interp(levels, *curve) for curve in rising)
    floor = 0.01 * max(np.abs(one).max(), np.abs(other).max(), 1e-9)
    return float(np.expm1(np.abs(np.log(np.maximum(one, floor) / np.maximum(other, floor))).mean()))


def _least_effect(finding: Finding, curve: SearchedCurve) -> float:
    """Every real test has a little slack and offset, and many start under a small load that holds the rig in place."""
    if finding.code == "load-offset" and abs(curve.load_kn[0]) < start.CONTACT * curve.peak_kn:
        return 0.15
    return 0.05 if finding.code in ("load-offset", "gauge-offset", "seating") else 0.0


def _only_shifts(corrections: Corrections) -> bool:
    """Then the rising branch keeps its readings, and the others need not be looked at."""
    return not (corrections.ignore_gauges or corrections.ignore_readings or corrections.slips)


def _findings(
    readings: Readings, applied: Corrections, curve: SearchedCurve, expected: Expected | None
) -> Iterator[tuple[Finding, list[float]]]:
    """With the effect of each remedy. A search sees the earlier findings corrected, so an anomaly is reported once."""

    def averaged(curve: SearchedCurve, expected: Expected | None) -> Finding | None:
        if not readings.gauges:
            return None
        top = expected.to_kn if expected and expected.to_kn > 0 else _UNDESCRIBED_WINDOW[1] * curve.peak_kn
        return gauges.disagreement(curve, applied.gauges_in_use(readings), top)

    for search in (jumps.load_spikes, averaged, jumps.gauge_spikes, jumps.slips, start.seating, start.offset):
        if len(curve.load_kn) < LEAST_READINGS or curve.peak_kn <= 0:
            return
        if finding := search(curve, expected):
            highs, remedies = curve.at_highs, [remedy.corrections for remedy in finding.remedies]
            curves = (one.apply(highs) if _only_shifts(one) else (applied + one).apply(readings) for one in remedies)
            effects = [_effect(highs, one, expected) for one in curves]
            if max(effects) >= _least_effect(finding, curve):
                yield finding, effects
                applied += remedies[0]
                curve = SearchedCurve(*applied.apply(readings))


def _by_how_much(effect: float) -> str:
    if effect < 0.005:
        return "not at all"
    return f"by about {effect:.0%}" if effect < 1 else "by a factor of two or more"


def _effects_in_words(remedies: tuple[Remedy, ...], effects: list[float]) -> str:
    """Where the remedies differ, each is named by its label up to the colon."""
    amounts = list(map(_by_how_much, effects))
    if len(set(amounts)) == 1:
        return f"It moves the score {amounts[0]}." if effects[0] >= 0.005 else "It does not move the score."
    each = (f"{amount} under “{one.label.partition(': ')[0]}”" for one, amount in zip(remedies, amounts, strict=True))
    return f"The score moves {', and '.join(each)}."


def check_curve(
    readings: Readings,
    expected: Expected | None = None,
    corrections: Corrections = Corrections(),  # noqa: B008 - it is frozen
    accepted: Collection[str] = (),
    curve: SearchedCurve | None = None,
) -> list[Check]:
    """What is still wrong with the corrected curve. Without `expected`, a usual window is assumed.

    `curve` is the corrected curve, if that is at hand.
    """
    if corrections.ignore_gauges and not readings.gauges:
        message = "The corrections leave out a gauge, but the file no longer reads as it did. Upload it again."
        return [Check("gauges-unreadable", message, True, False, None, 1, None, None, ())]
    checks, shown = [], curve or SearchedCurve(*corrections.apply(readings))
    for (code, message, remedies, reading), effects in _findings(readings, corrections, shown, expected):
        message, effect = f"{message} {_effects_in_words(remedies, effects)}", max(effects)
        whole = tuple(
            Remedy(one.label, corrections + one.corrections, round(own, 3))
            for one, own in zip(remedies, effects, strict=True)
        )
        blocks = effect > BLOCKS and code not in accepted
        at = min(int(np.searchsorted(shown.number, reading)), len(shown.number) - 1)
        point = float(shown.load_kn[at]), float(shown.deflection_mm[at])
        checks.append(Check(code, message, blocks, code in accepted, round(effect, 3), reading, *point, whole))
    return checks
