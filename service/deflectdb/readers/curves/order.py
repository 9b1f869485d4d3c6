"""Points picked from a figure come in the order in which they were clicked, which need not be that of the test."""

from typing import NamedTuple

import numpy as np

from ...descriptions.files import FileOptions
from ...errors import Invalid
from ...mechanics.arrays import Floats, Ints
from ..headers.layout import is_named
from .source import Source

_MOST_CLICKS = 5_000
_ADVICE = "Set order to deflection or load to sort them, or to file to keep them as they are."


class Order(NamedTuple):
    indices: Ints | None  # None leaves them as they are
    steps: list[str]
    warnings: list[str]


def _downward(values: Floats) -> Floats:
    return values if values.max() >= -values.min() else -values


def _travel(values: Floats) -> float:
    return float(np.abs(np.diff(values)).sum())


def _is_reversed(load: Floats, deflection: Floats, source: Source, zero: bool | None) -> bool:
    """It runs back to the origin. A gauge that counts toward zero does too, but then the load begins there."""
    if deflection[0] - deflection[-1] < 0.7 * _travel(deflection) or deflection[0] <= 0:
        return False
    ends = deflection[-1] / deflection[0], load[-1] / (load.max() or 1)
    if source.made_by == "digitised":
        return ends[1] < 1 or len(load) == 2
    near = (0.02, 0.02) if zero else (0.3, 0.5)
    return abs(ends[0]) <= near[0] and ends[1] <= near[1] and load[0] > load[-1] + 0.1 * load.max()


def _leaps_both_ways(deflection: Floats) -> bool:
    steps = np.diff(deflection)
    return min(steps.max(), -steps.min()) > 0.15 * np.ptp(deflection)


def _is_one_branch(load: Floats, deflection: Floats) -> bool:
    """Sorted, the points rise to a peak and fall from it, as those of cycles or of several curves do not."""
    load = load[np.lexsort((load, deflection))]
    return _travel(load) <= 1.25 * (2 * load.max() - load[0] - load[-1])


def _in_time(times: Floats, order: str | None) -> Order:
    if order == "time":
        return Order(np.argsort(times, kind="stable"), ["Sorted the points by time."], [])
    if order:
        raise Invalid.at("order", "A sustained test can be sorted only by time. Set order to time.")
    if times[0] > times[-1] and (np.diff(times) <= 0).all():
        return Order(np.arange(len(times))[::-1], ["Reversed the readings, which had the latest first."], [])
    return Order(None, [], [])


def find_order(first: Floats, gauge: Floats, source: Source, options: FileOptions) -> Order:
    """`first` is the load, or what stands in for it."""
    if len(first) < 2 or options.order == "file" or max(first.max(), -first.min(), gauge.max(), -gauge.min()) > 1e100:
        return Order(None, [], [])
    if options.quantity == "time":
        return _in_time(first, options.order)
    if options.order == "time":
        raise Invalid.at("order", "Only a sustained test is sorted by time. Set order to deflection or load.")
    load, deflection = _downward(first), _downward(gauge)
    turned = not source.in_time_order and _is_reversed(load, deflection, source, options.zero)
    indices = np.arange(len(load))[:: -1 if turned else 1]
    if options.order:
        key, other = (load, deflection) if options.order == "load" else (deflection, load)
        indices = indices[np.argsort(key[indices], kind="stable")]
        mixed = -np.diff(other[indices]).min() > 0.15 * np.ptp(other)
        if options.order == "deflection":
            mixed = not _is_one_branch(load, deflection)
        warning = f"Sorted by {options.order}, the points zigzag. Do they have a falling branch, or several cycles?"
        return Order(indices, [f"Sorted the points by {options.order}."], [warning] * bool(mixed))
    if turned:
        warning = (
            "The points ran back to the origin, so they were reversed. If they are of unloading, set order to file."
        )
        return Order(indices, ["Reversed the points, which ended at the origin."], [warning] * (not source.made_by))
    if source.in_time_order or not 4 <= len(load) <= _MOST_CLICKS:
        return Order(None, [], [])
    warning = f"The points seem to be out of order. {_ADVICE}"
    if not _leaps_both_ways(deflection):
        steps_back = ((np.diff(deflection) < 0) & (np.diff(load) < -0.05 * load.max())).any()
        doubtful = steps_back and not is_named(source.columns) and _is_one_branch(load, deflection)
        return Order(None, [], [warning] * bool(doubtful))
    begins_aloft = deflection[0] > deflection.min() + 0.1 * np.ptp(deflection) and load[0] > load.min() + 0.1 * np.ptp(
        load
    )
    one_branch = _is_one_branch(load, deflection)
    if one_branch and (begins_aloft or source.made_by == "digitised"):
        raise Invalid.at("order", f"The points are out of order, as if in the order of clicking. {_ADVICE}")
    return Order(None, [], [warning] * bool(one_branch or begins_aloft))
