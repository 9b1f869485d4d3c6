"""What the searches for anomalies are given, and what they return."""

from typing import NamedTuple

from ....descriptions.corrections import Corrections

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


def rounded(value: float) -> float:
    """Four figures: a correction is an estimate, and people read it."""
    return float(f"{value:.4g}")


def and_more(count: int) -> str:
    return f" There {'is 1' if count == 2 else f'are {count - 1}'} more of the kind." if count > 1 else ""
