"""Predicted deflections, beside a record's readings if there are any."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ..results import Answer
from .style import COLOURS, PALE, axes_or_new, label, legend_beside, literal

_DASHES = ("-", "--", "-.", ":")
_FEW_READINGS = 40  # which are drawn as dots too


def draw(answer: Answer, named: Sequence[str], ax: Axes | None) -> Axes:
    """The models in `named` are coloured, and the others grey. A sustained load is drawn against time."""
    ax, sustained = axes_or_new(ax), "days" in answer
    cause = answer.days if sustained else answer.load_kn
    order = np.argsort(cause)  # a record may unload, and a model gives one deflection for each load

    def oriented(causes: np.ndarray, deflections: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return (causes, deflections) if sustained else (deflections, causes)

    key: dict[str, Artist] = {}
    if "deflection_mm" in answer:
        marker = "o" if len(cause) <= _FEW_READINGS else ""
        measured = oriented(cause, answer.deflection_mm)
        (key["Measured"],) = ax.plot(*measured, color="black", marker=marker, markersize=3.5, zorder=4)
    curves = {item.model: oriented(cause[order], item.deflection_mm[order]) for item in answer["items"]}
    for number, model in enumerate(named):
        style = {"color": COLOURS[number % len(COLOURS)], "linestyle": _DASHES[number % len(_DASHES)]}
        (key[model],) = ax.plot(*curves[model], marker="o" if len(cause) == 1 else "", zorder=3, **style)  # type: ignore[arg-type]
    for model in sorted(curves.keys() - set(named)):
        (key["Other models" if named else "Models"],) = ax.plot(*curves[model], color=PALE, linewidth=0.8)

    window = answer.get("window") or {}
    if window.get("from_kn") is not None:
        key["Scored"] = ax.axhspan(window["from_kn"], window["to_kn"], color=COLOURS[0], alpha=0.09, linewidth=0)
    names = (label("days"), "Deflection, mm") if sustained else ("Deflection, mm", label("load_kn"))
    ax.set(xlabel=names[0], ylabel=names[1])
    ax.set_xlim(left=min(ax.dataLim.x0, 0))
    ax.set_ylim(bottom=min(ax.dataLim.y0, 0))
    title = answer.get("title", "") + (" (not scored)" if window.get("skipped") else "")
    ax.set_title(literal(title), loc="left", fontsize="medium")
    legend_beside(ax, list(key.values()), list(key))
    return ax
