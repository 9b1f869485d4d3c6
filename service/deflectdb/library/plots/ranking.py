"""A ranking: each model's mean ratio with its interval, and its typical error."""

import textwrap
from collections.abc import Sequence

from matplotlib.axes import Axes

from ..results import Answer
from .style import COLOURS, GREY, PALE, axes_or_new, literal, ratio_ticks


def draw(rows: Sequence[Answer], title: str, ax: Axes | None) -> Axes:
    ax = axes_or_new(ax, 8.5, 2 + 0.28 * len(rows))
    ax.set_xscale("log")
    ax.axvline(1, color="black", linewidth=0.8)
    for place, row in enumerate(rows):
        colour = COLOURS[0] if row.rank else GREY
        if row.p05 and row.p95:
            ax.plot([row.p05, row.p95], [place] * 2, color=PALE, linewidth=6, solid_capstyle="butt")
        if row.ci95_series:
            # A mean's interval from few series can reach below zero, which is off the left of this scale.
            low, high = row.ci95_series
            ax.plot([low if low > 0 else row.mean / 10, high], [place] * 2, color=colour, linewidth=1.5)
        ax.plot(row.mean, place, "o", color=colour, markerfacecolor=colour if row.rank else "white")
    ratio_ticks(ax.xaxis)

    names = [literal(f"{row.rank}. {row.name}" if row.rank else row.name) for row in rows]
    ax.set_yticks(range(len(rows)), names, fontsize="small")
    ax.set_ylim(len(rows) - 0.4, -0.6)
    errors = ax.secondary_yaxis("right")
    errors.set_yticks(range(len(rows)), [f"{row.typical_error_percent:.0f}% ({row.n_specimens})" for row in rows])
    errors.set_ylabel("Typical error (beams)")
    errors.tick_params(labelsize="small", length=0)
    errors.spines["right"].set_visible(False)
    key = "Dot: mean, open if unranked. Line: its 95% interval. Bar: 90% of the points."
    ax.set_xlabel(f"Predicted / measured deflection\n{key}", fontsize="small")
    ax.set_title(literal(textwrap.fill(title, 72)), loc="left", fontsize="small")
    return ax
