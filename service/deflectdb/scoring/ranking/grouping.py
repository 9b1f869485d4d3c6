"""Sorts scored points into the groups that `group_by` names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...mechanics.arrays import Ints
from ..ratios.frame import CATEGORIES
from ..ratios.scores import Scores

# Where one band ends and the next begins, unless a query gives its own edges.
BANDS = {
    "rho_percent": (0.5, 1, 1.5, 2, 3),
    "strength_mpa": (20, 35, 50, 80),
    "span_depth": (6, 10, 15, 20),
    "ma_over_mcr": (1.5, 2, 3, 4),
}
GROUPS = ("series", "specimen", "lab", *CATEGORIES, *BANDS)


@dataclass(frozen=True)
class Grouping:
    index: Ints  # of each test, or of each point
    labels: list[str | None]
    ids: list[int] | None = None


def group(
    scores: Scores, series: Mapping[int, tuple[str, str]], by: str | None, edges: Sequence[float] | None
) -> Grouping:
    """`series` gives each one's name and lab."""
    frame = scores.frame
    if by is None:
        return Grouping(np.zeros(len(frame), int), [None])
    if by in CATEGORIES:
        return Grouping(frame.whole(by), list(CATEGORIES[by]))
    if by in BANDS:
        edges = sorted(set(edges or BANDS[by]))
        between = (f"{low:g} to {high:g}" for low, high in pairwise(edges))
        index = np.digitize(scores.overload if by == "ma_over_mcr" else frame[by], edges)
        return Grouping(index, [f"under {edges[0]:g}", *between, f"from {edges[-1]:g}"])
    column = frame.whole("specimen_id" if by == "specimen" else "series_id")
    ids, first, index = np.unique(column, return_index=True, return_inverse=True)
    if by == "specimen":
        return Grouping(index, frame.names[first, 0].tolist(), ids.tolist())
    if by == "series":
        return Grouping(index, [series[id][0] for id in ids.tolist()], ids.tolist())
    labs, lab_index = np.unique(np.array([series[id][1] for id in ids.tolist()], object), return_inverse=True)
    return Grouping(lab_index[index], labs.tolist())
