"""What the plots share: the site's colours, the axes' names, and a ratio's scale."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FixedLocator, NullLocator, StrMethodFormatter

# Okabe and Ito's, which people with colour blindness can tell apart. Black is kept for measurements.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
GREY, PALE = "#56616a", "#bcc4c9"

_LABELS = {
    "ratio": "Predicted / measured deflection",
    "load_kn": "Load, kN",
    "deflection_mm": "Measured deflection, mm",
    "predicted_deflection_mm": "Predicted deflection, mm",
    "ma_knm": "$M_a$, kN·m",
    "ma_over_mcr": "$M_a / M_{cr}$",
    "r": "$M_{cr} / M_a$",
    "rho_percent": "Reinforcement ratio ρ, %",
    "strength_mpa": "Concrete strength, MPa",
    "bar_kind": "Kind of bar",
    "span_depth": "Span / depth",
    "ie_mm4": "Predicted $I_e$, mm⁴",
    "iexp_mm4": "Measured $I_e$, mm⁴",
    "days": "Days under load",
}


def label(column: str) -> str:
    return _LABELS.get(column, literal(column))


def literal(text: object) -> str:
    """A name as it was typed. Matplotlib would read what lies between two dollar signs as mathematics."""
    return str(text).replace("$", r"\$")


def axes_or_new(ax: Axes | None, width: float = 7.5, height: float = 4.5) -> Axes:
    if ax is None:
        _, ax = plt.subplots(figsize=(width, height), layout="constrained")
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color="#eceff1")
    ax.set_axisbelow(True)
    return ax


def legend_beside(ax: Axes, handles: Sequence[Artist], names: Sequence[str]) -> None:
    """Outside the axes, where it hides nothing."""
    ax.legend(handles, map(literal, names), loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small")


def ratio_ticks(axis: Axis) -> None:
    """Plain numbers on a logarithmic axis, on which half is as far from 1 as double."""
    low, high = axis.get_view_interval()
    fine = [0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5]
    coarse = [digit * 10.0**power for power in range(-3, 4) for digit in (1, 2, 5)]
    axis.set_major_locator(FixedLocator(fine if low > 0.1 and high < min(10 * low, 5) else coarse))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_locator(NullLocator())
