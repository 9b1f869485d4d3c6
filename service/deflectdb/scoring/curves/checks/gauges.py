"""Averaged gauges that do not tell the same story."""

from collections.abc import Sequence

import numpy as np

from ....descriptions.corrections import Corrections, Curve, Gauge
from .findings import Finding, Remedy

DEAD = 0.1  # of the others' travel
APART = 0.25  # of their mean. A beam that twists a little moves them apart too, and their mean is then right
_STEPS = 24  # of load, over which the gauges are compared


def _without(gauges: Sequence[Gauge]) -> Remedy:
    names = " and ".join(gauge.name for gauge in gauges)
    return Remedy(f"Leave out {names}", Corrections(ignore_gauges=tuple(gauge.column for gauge in gauges)))


def disagreement(curve: Curve, gauges: Sequence[Gauge], to_kn: float) -> Finding | None:
    """Over the loads up to `to_kn`, since gauges are often pulled, or run out, before the beam fails."""
    if len(gauges) < 2:
        return None
    highest = np.maximum.accumulate(curve.load_kn)
    at = np.unique(np.searchsorted(highest, np.linspace(highest[0], min(to_kn, highest[-1]), _STEPS + 1)))
    if len(at) < 2:
        return None
    load, number = curve.load_kn[at], curve.number[at]
    read = np.array([gauge.deflection_mm[number - 1] for gauge in gauges])
    travel = np.ptp(read, axis=1)
    if dead := [gauge for gauge, own in zip(gauges, travel, strict=True) if own < DEAD * travel.max()]:
        message = (
            f"Up to {load[-1]:.4g} kN, {dead[0].name} moves {travel.min():.3g} mm while "
            f"{gauges[travel.argmax()].name} moves {travel.max():.3g} mm, and their mean is the deflection."
        )
        return Finding("dead-gauge", message, (_without(dead),), int(number[-1]))

    # A gauge that sticks or runs backward falls behind in a step where another moves on.
    steps = np.diff(read, axis=1)
    lead = steps.max(axis=0)
    lags = (steps < 0.2 * lead) & (lead - steps > 0.03 * travel.max())
    lag = np.where(lags, lead - steps, 0).sum(axis=1)
    spread = np.ptp(read, axis=0) / np.maximum(np.abs(read).mean(axis=0), 0.4 * travel.max() or 1)
    if spread.max() < APART and lag.max() < 0.08 * travel.max():
        return None
    worst = int(spread.argmax())
    low, high = int(read[:, worst].argmin()), int(read[:, worst].argmax())
    message = (
        f"At {load[worst]:.4g} kN, {gauges[low].name} reads {read[low, worst]:.3g} mm and {gauges[high].name} "
        f"{read[high, worst]:.3g} mm, and their mean is the deflection."
    )
    strays = np.abs(read - np.median(read, axis=0)).sum(axis=1).round(6)
    suspects = [gauges[index] for index in np.lexsort((travel, -lag, -strays)).tolist()]
    if lag.any():
        message += f" {gauges[lag.argmax()].name} sticks or runs backward on the way."
    return Finding("gauges-disagree", message, tuple(_without([gauge]) for gauge in suspects), int(number[worst]))
