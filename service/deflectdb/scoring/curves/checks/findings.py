"""What the searches for anomalies are given, and what they return."""

from statistics import median  # for a few values, twenty times as fast as NumPy's
from typing import NamedTuple

import numpy as np

from ....descriptions.corrections import Corrections
from ....mechanics.arrays import Floats

LEAST_SHIFT = 0.05
MOST_EVENTS = 50  # spikes or slips in one remedy


class Expected(NamedTuple):
    """What the specimen's description says of its curve, in kN and mm."""

    uncracked: float  # deflection per unit of load
    cracked: float
    cracking_kn: float  # applied, so less the beam's own weight
    from_kn: float  # the default window
    to_kn: float


class Remedy(NamedTuple):
    label: str
    corrections: Corrections
    effect: float | None = None  # on the score, as a share of it, once it is weighed


class Finding(NamedTuple):
    code: str
    message: str
    remedies: tuple[Remedy, ...]  # the likeliest first
    reading: int  # where it shows, counted from 1


def least_shift(load: Floats, deflection: Floats) -> float:
    """The least shift in deflection that counts: a share of its travel to half the peak load, well above noise."""
    half = int((load >= (load[0] + load.max()) / 2).argmax())
    travel = LEAST_SHIFT * float(np.ptp(deflection[: half + 1]))
    if half < 15:
        return travel
    return max(travel, 5.5 * median(np.abs(np.diff(deflection[max(half - 1000, 0) : half], 2)).tolist()))


def rounded(value: float) -> float:
    """Four figures: a correction is an estimate, and people read it."""
    return float(f"{value:.4g}")


def and_more(count: int) -> str:
    return f" There {'is 1' if count == 2 else f'are {count - 1}'} more of the kind." if count > 1 else ""
