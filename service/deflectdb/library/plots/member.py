"""A checked member: its moments, and its deflections against the code's limits."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ..results import Answer
from .style import COLOURS, GREY, axes_or_new, legend_beside

_SUPPORTS = {"pinned": "^", "fixed": "s"}
_CHECKS = "oDvP"


def _diagram(ax: Axes, check: Answer, name: str, whole: str) -> dict[str, Artist]:
    """Drawn downward, on the side of the tension, with the range that the patterns of live load give."""
    along = check.along
    metres = along.x_mm / 1000
    axes_or_new(ax).axhline(0, color="black", linewidth=1)
    key: dict[str, Artist] = {whole: ax.plot(metres, along[name], color=COLOURS[0])[0]}
    least, greatest = along[f"least_{name}"], along[f"greatest_{name}"]
    key["Any pattern of live load"] = ax.fill_between(
        metres, least, greatest, color=COLOURS[0], alpha=0.15, linewidth=0
    )
    for support in check.supports:
        if support.kind in _SUPPORTS:
            ax.plot(support.at_mm / 1000, 0, _SUPPORTS[support.kind], color=GREY, markersize=9, clip_on=False)
    ax.yaxis.set_inverted(True)
    return key


def draw(check: Answer, axes: Sequence[Axes] | None) -> tuple[Axes, Axes]:
    moments, deflections = (
        plt.subplots(2, sharex=True, figsize=(9, 5.5), layout="constrained")[1] if axes is None else axes
    )
    key = _diagram(moments, check, "moment_knm", "Whole load")
    legend_beside(moments, list(key.values()), list(key))
    moments.set_ylabel("Moment, kN·m")
    moments.set_title(f"{'Passes' if check.passes else 'Fails'} {check.options.method}", loc="left")

    # Each check is of its own part of the deflection, so it has its own limit and may lie off the curve.
    key = _diagram(deflections, check, "deflection_mm", "Final deflection")
    for span in check.spans:
        ends = span.start_mm / 1000, (span.start_mm + span.length_mm) / 1000
        for number, one in enumerate(span.checks):
            colour, marker = COLOURS[1 + number % 5], _CHECKS[number % len(_CHECKS)]
            at = (span.start_mm + one.at_mm) / 1000
            (key[one.label],) = deflections.plot(at, one.deflection_mm, marker, color=colour)
            (key[f"Its limit, {one.limit}"],) = deflections.plot(ends, [one.limit_mm] * 2, "--", color=colour)
    legend_beside(deflections, list(key.values()), list(key))
    deflections.set(xlabel="Along the member, m", ylabel="Deflection, mm")
    return moments, deflections
