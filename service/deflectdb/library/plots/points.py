"""One column of a table against another."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle

from ..results import Table
from .style import COLOURS, axes_or_new, label, legend_beside, literal, ratio_ticks

_MARKERS = "os^Dv<>"


def _values(column: np.ndarray) -> np.ndarray:
    """Numbers, with NaN where one is not known, or else names."""
    if column.dtype.kind in "OU" and any(isinstance(one, str) for one in column):
        return np.array([literal(one or "not stated") for one in column])
    return column.astype(float)


def draw(table: Table, x: str, y: str, by: str, ax: Axes | None) -> Axes:
    across, up = _values(table[x]), _values(table[y])
    groups = [str(one) for one in table[by]]
    styles = {
        name: (COLOURS[number % len(COLOURS)], MarkerStyle(_MARKERS[number % len(_MARKERS)]))
        for number, name in enumerate(dict.fromkeys(groups))
    }
    ax = axes_or_new(ax)
    # Open markers in a shuffled order, so that no group is drawn over another.
    order = np.random.default_rng(0).permutation(len(table))
    colours = [styles[groups[row]][0] for row in order]
    dots = ax.scatter(across[order], up[order], s=20, facecolors="none", edgecolors=colours, linewidths=0.8)
    shapes = {name: marker.get_path().transformed(marker.get_transform()) for name, (_, marker) in styles.items()}
    dots.set_paths([shapes[groups[row]] for row in order])

    if y == "ratio":
        ax.set_yscale("log")
        ax.axhline(1, color="black", linewidth=0.8)
        ratio_ticks(ax.yaxis)
    elif {x, y} in ({"deflection_mm", "predicted_deflection_mm"}, {"iexp_mm4", "ie_mm4"}):
        ax.axline((0, 0), slope=1, color="black", linewidth=0.8)
    ax.set(xlabel=label(x), ylabel=label(y))
    handles = [
        Line2D([], [], linestyle="", marker=marker, color=colour, markerfacecolor="none")
        for colour, marker in styles.values()
    ]
    legend_beside(ax, handles, list(styles))
    return ax
