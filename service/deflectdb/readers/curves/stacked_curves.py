"""Curves under one another with no header of their own to tell them apart: the readings simply start again."""

from itertools import pairwise

import numpy as np

from ... import limits
from ...mechanics.arrays import Floats
from .parse_report import ParseReport
from .source import Source, pick


def _restarts(first: Floats, deflection: Floats, report: ParseReport, may_leap: bool) -> dict[int, bool]:
    """The index of each reading at which they do, and whether words come before it."""
    if len(first) < 2 or (may_leap and all(gap.row <= report.rows[0] for gap in report.gaps)):
        return {}
    load, travel, found = np.abs(first), np.abs(deflection - deflection[0]), {}
    far, peak = travel.max(), load.max()
    for gap, at in zip(
        report.gaps, np.searchsorted(report.rows, [gap.row for gap in report.gaps]).tolist(), strict=True
    ):
        if 0 < at < len(load):
            falls, back = load[at] < load[at - 1] / 2, travel[at - 1] > max(4 * travel[at], 0.1 * far)
            if (gap.worded and (falls or len(load) - at == 1)) or (back and load[at] < 0.25 * peak):
                found[at] = gap.worded
    if not may_leap:  # with nothing between, only a leap back to the origin tells
        for at in np.flatnonzero((travel[:-4] > 0.3 * far) & (travel[1:-3] <= 0.01 * far))[:100].tolist():
            if load[at + 1] <= 0.02 * peak and travel[at + 2] < 0.5 * travel[at] < 5 * travel[at + 2 :].max():
                found.setdefault(at + 1, False)
    return dict(sorted(found.items())[: limits.COLUMNS])


def pick_stacked_curve(
    values: list[Floats], report: ParseReport, source: Source
) -> tuple[list[Floats], list[str], str | None]:
    """The readings of the curve that the option `curve` picks, the names of all, and its own.

    Without the option they are one curve, with a warning, since a test may well be unloaded and loaded again.
    """
    may_leap = source.in_time_order or report.options.order in ("deflection", "load", "time")
    restarts = _restarts(values[0], values[1], report, may_leap)
    wanted, rows = None if source.curves else report.options.curve, report.rows
    if not len(rows) or (not restarts and wanted is None):
        return values, source.curves, source.curve
    titles = {gap.row: gap.title for gap in report.gaps}
    parts = list(pairwise([0, *restarts, len(rows)]))
    names = [titles.get(int(rows[start])) or str(number) for number, (start, _) in enumerate(parts, 1)]
    if len(set(names)) < len(names):
        names = [str(number) for number in range(1, len(names) + 1)]
    if wanted is None:
        at, worded = next(iter(restarts.items()))
        advice = "" if source.curves else f" If these are several curves, set curve to one of: {', '.join(names[:20])}."
        opening = "After some words, the" if worded else "The"
        report.warnings.append(f"{opening} numbers start again at row {rows[at]}. Are they of this test?{advice}")
        return values, source.curves or names, source.curve
    index = pick(names, wanted)
    for start, stop in parts[:index] + parts[index + 1 :]:
        report.list_row(int(rows[start]), "another curve", stop - start)
    own = slice(*parts[index])
    report.rows = rows[own]
    return [one[own] for one in values], names, names[index]
