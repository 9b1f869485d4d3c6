"""Draw the manual's pictures into docs/images: `python scripts/draw_pictures.py`.

The real curve is from the seed data, and the curves with anomalies are invented. All else is computed by the library.
"""

import io
from collections.abc import Sequence
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch, Polygon, Rectangle
from PIL import Image

import deflectdb
from deflectdb.descriptions.corrections import Gauge, Readings
from deflectdb.library.plots.style import COLOURS, GREY, PALE
from deflectdb.scoring.curves.checks import check_curve
from deflectdb.scoring.curves.envelope import on_envelope

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "images"
BLUE, RED = COLOURS[:2]
CONCRETE, TINT = "#e3e7ea", "#e6f1f8"
WIDTH = 7.4  # inches
REAL_BEAM = "R65"
INVENTED_BEAM = {
    "span_mm": 3000,
    "support": "simple",
    "section": {"shape": "rectangle", "width_mm": 200, "height_mm": 350},
    "concrete": {"strength_mpa": 35, "strength_kind": "cylinder"},
    "bars": [{"area_mm2": 603, "depth_mm": 305, "material": {"kind": "steel", "modulus_mpa": 200000}}],
}

Point = tuple[float, float]


def arrow(ax: Axes, start: Point, end: Point, style: str = "-|>", colour: str = "black") -> None:
    look = {"arrowstyle": style, "color": colour, "linewidth": 0.9, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=look, annotation_clip=False)


def dimension(ax: Axes, start: Point, end: Point, symbol: str) -> None:
    arrow(ax, start, end, "<->", GREY)
    middle = np.mean([start, end], axis=0)
    ax.text(*middle, f"${symbol}$", ha="center", va="center", bbox={"color": "white", "pad": 0.8})


def curve_axes() -> tuple[Figure, Axes]:
    figure, ax = plt.subplots(figsize=(WIDTH, 4.2))
    ax.set(xlabel="Deflection at mid-span, mm", ylabel="Load, kN", xlim=(0, 10), ylim=(0, 400))
    ax.set_title(f"Beam {REAL_BEAM}, tested by Rüsch and Rehm (1963)", loc="left", fontsize="medium")
    return figure, ax


def effective_inertia() -> Figure:
    tests = deflectdb.load()
    measured = deflectdb.predict_record(tests, REAL_BEAM, ["gross", "cracked", "bischoff"])
    figure, ax = curve_axes()
    ax.plot(measured["gross"].deflection_mm, measured.load_kn, "--", color=GREY)
    ax.plot(measured["cracked"].deflection_mm, measured.load_kn, "--", color=GREY)
    ax.plot(measured["bischoff"].deflection_mm, measured.load_kn, color=BLUE, label="Predicted by Bischoff's formula")
    ax.plot(measured.deflection_mm, measured.load_kn, "o-", color="black", markersize=3.5, label="Measured")
    ax.text(2.9, 378, "Uncracked, $I_g$", color=GREY, ha="center")
    ax.text(6.9, 378, "Fully cracked, $I_{cr}$", color=GREY, ha="center")

    pointer = {"arrowstyle": "-", "color": GREY, "linewidth": 0.8}
    ax.annotate("First cracks", (0.8, measured.window.cracking_load_kn), (2.6, 60), arrowprops=pointer)
    reading = int(np.argmax(measured.load_kn > 200))
    load, real = measured.load_kn[reading], measured.deflection_mm[reading]
    predicted = measured["bischoff"].deflection_mm[reading]
    ax.plot([predicted, real], [load, load], "o", color=RED, zorder=5, markersize=5)
    words = f"At {load:.0f} kN: predicted {predicted:.2f} mm,\nmeasured {real:.2f} mm, ratio {predicted / real:.2f}"
    ax.annotate(words, (real, load), (5.2, 140), color=RED, arrowprops=pointer | {"color": RED})
    ax.legend(loc="lower right", frameon=False, reverse=True)
    return figure


def scoring_window() -> Figure:
    measured = deflectdb.predict_record(deflectdb.load(), REAL_BEAM, ["bischoff"])
    window, kept = measured.window, on_envelope(measured.load_kn)
    figure, ax = curve_axes()
    ax.axhspan(window.from_kn, window.to_kn, color=TINT, label="Scoring window")
    ax.plot(measured.deflection_mm, measured.load_kn, "o-", color=PALE, markersize=3.5, label="Readings")
    ax.plot(measured.deflection_mm[kept], measured.load_kn[kept], color="black", label="Envelope")
    ax.plot(window.deflection_mm, window.load_kn, "o", color=BLUE, label="Scored points")
    for load, words, side in (
        (window.to_kn, "Service load", "bottom"),
        (window.from_kn, "1.2 × cracking load", "bottom"),
        (window.cracking_load_kn, "Cracking load", "top"),
    ):
        ax.axhline(load, color=GREY, linewidth=0.7, linestyle=":")
        ax.text(9.9, load + (3 if side == "bottom" else -4), f"{words}, {load:.0f} kN", ha="right", va=side)
    ax.legend(loc="upper left", frameon=False, ncols=2)
    return figure


def section(ax: Axes, title: str, left: float = 0, right: float = 0, bottom: float = 0) -> None:
    """A web 2 wide and 5 high. The arguments are the overhangs of its flanges."""
    outline = [(-left, 5), (2 + right, 5), (2 + right, 4), (2, 4), (2, 1), (2 + bottom, 1), (2 + bottom, 0)]
    outline += [(-bottom, 0), (-bottom, 1), (0, 1), (0, 4), (-left, 4)]
    ax.add_patch(Polygon(outline, facecolor=CONCRETE, edgecolor="black"))
    for across in (0.45, 1, 1.55):
        ax.add_patch(Circle((across, 0.55), 0.15, color="black"))
    ax.set(xlim=(-2.6, 4.6), ylim=(-1.3, 6.3), aspect="equal", title=title)
    ax.axis("off")


def sections() -> Figure:
    figure, (rectangle, tee, ell, eye) = plt.subplots(1, 4, figsize=(WIDTH, 2.4))
    section(rectangle, "rectangle")
    rectangle.add_patch(Rectangle((0, 3.2), 2, 1.8, facecolor="#b5d5ea", edgecolor="black", linewidth=0.5))
    for across in (0.45, 1.55):
        rectangle.add_patch(Circle((across, 4.5), 0.11, color="black"))
    rectangle.text(1, 0.95, "$A_s$", ha="center")
    rectangle.text(1, 3.65, "$A'_s$", ha="center")
    dimension(rectangle, (0, -0.7), (2, -0.7), "b")
    dimension(rectangle, (-1.7, 0), (-1.7, 5), "h")
    dimension(rectangle, (-0.7, 0.55), (-0.7, 5), "d")
    dimension(rectangle, (2.7, 3.2), (2.7, 5), "x")
    section(tee, "T", left=1.4, right=1.4)
    dimension(tee, (-1.4, 5.6), (3.4, 5.6), "b_f")
    arrow(tee, (0, -0.4), (2, -0.4), "<->", GREY)
    tee.text(1, -1.2, "$b_w$", ha="center")
    arrow(tee, (3.7, 4), (3.7, 5), "<->", GREY)
    tee.text(3.95, 4.3, "$h_f$")
    section(ell, "L", right=1.8)
    dimension(ell, (0, 5.6), (3.8, 5.6), "b_f")
    section(eye, "I", left=1.4, right=1.4, bottom=0.9)
    return figure


def beam(ax: Axes, support: str, loading: str) -> None:
    """A span from 0 to 1, with its supports and loads."""
    ax.add_patch(Rectangle((0, 0), 1, 0.06, facecolor=CONCRETE, edgecolor="black"))
    ends = {"simple": "pp", "fixed": "ff", "propped": "fp", "cantilever": "f-"}[support]
    for at, end in enumerate(ends):
        if end == "p":
            ax.add_patch(Polygon([(at, 0), (at - 0.04, -0.08), (at + 0.04, -0.08)], color=GREY))
        if end == "f":
            ax.add_patch(Rectangle((at - 0.05 * (1 - at), -0.07), 0.05, 0.2, hatch="//////", fill=False, color=GREY))
    places: Sequence[float] = {
        "point": [1.0 if support == "cantilever" else 0.5],
        "two_point": [0.33, 0.67],
        "uniform": np.linspace(0.04, 0.96, 11).tolist(),
    }[loading]
    for at in places:
        arrow(ax, (at, 0.2 if loading == "uniform" else 0.26), (at, 0.06), colour=RED)
        if loading != "uniform":
            ax.text(at, 0.28, "$P$" if loading == "point" else "$P/2$", ha="center", color=RED)
    if loading == "uniform":
        ax.text(0.5, 0.24, "$P = wL$", ha="center", color=RED)
    if loading == "two_point":
        dimension(ax, (0, 0.19), (0.33, 0.19), "a")
    dimension(ax, (0, -0.16), (1, -0.16), "L")
    ax.set(xlim=(-0.1, 1.1), ylim=(-0.26, 0.42), aspect="equal")
    ax.set_title(f"{support}, {loading}", pad=2)
    ax.axis("off")


def load_cases() -> Figure:
    figure, axes = plt.subplots(2, 3, figsize=(WIDTH, 3.3))
    cases = [("simple", "point"), ("simple", "two_point"), ("simple", "uniform")]
    cases += [("fixed", "uniform"), ("propped", "point"), ("cantilever", "point")]
    for ax, case in zip(axes.flat, cases, strict=True):
        beam(ax, *case)
    return figure


def invented_anomalies() -> dict[str, Readings]:
    """A curve that follows Ghali's formula, spoiled in each way that the checks look for."""
    load = np.linspace(0, 120, 49)
    loading = {"kind": "two_point", "shear_span_mm": 1000}
    sound = deflectdb.predict(INVENTED_BEAM, loading, load, ["ghali"])["ghali"].deflection_mm
    number, at = np.arange(len(load)), 18

    def averaged(second: np.ndarray) -> Readings:
        return Readings(load, (sound + second) / 2, (Gauge(2, "front", sound), Gauge(3, "back", second)))

    return {
        "load-spike": Readings(np.where(number == at, 108, load), sound),
        "gauge-spike": Readings(load, sound + 7 * (number == at)),
        "gauge-slip": Readings(load, sound - 2.2 * (number >= at)),
        "seating": Readings(load, sound + 2.5 * np.clip(load / 6, 0, 1)),
        "load-offset": Readings(load + 20, sound),
        "gauge-offset": Readings(load, sound + 2.5),
        "dead-gauge": averaged(0.01 * sound),
        "gauges-disagree": averaged(np.minimum(sound, 3)),
    }


def anomalies() -> Figure:
    figure, axes = plt.subplots(2, 4, figsize=(WIDTH, 4.3), sharex=True, sharey=True)
    for ax, (code, readings) in zip(axes.flat, invented_anomalies().items(), strict=True):
        [check] = check_curve(readings)
        assert check.code == code, (code, check.code)
        corrected = check.remedies[0].corrections.apply(readings)
        for gauge in readings.gauges[1:]:
            ax.plot(gauge.deflection_mm, readings.load_kn, ":", color=GREY, label="The faulty one of two gauges")
        ax.plot(readings.deflection_mm, readings.load_kn, color=RED, label="As recorded")
        ax.plot(corrected.deflection_mm, corrected.load_kn, "--", color=BLUE, label="After the first remedy")
        ax.set_title(code)
    figure.supxlabel("Deflection, mm (invented curves)", fontsize="medium")
    figure.supylabel("Load, kN", fontsize="medium")
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    return figure


def data_path() -> Figure:
    figure, ax = plt.subplots(figsize=(WIDTH, 3.9))
    boxes = {  # by column and row; the names of packages end in a slash
        (0, 0): ("A lab's file", "logger, spreadsheet\nor digitised figure"),
        (1, 0): ("readers/", "find the columns,\nunits and readings"),
        (2, 0): ("scoring/curves/", "look for anomalies"),
        (3, 0): ("store/", "keep the file and\nits readings"),
        (3, 1): ("scoring/ratios/", "predicted ÷ measured,\nfor each model"),
        (2, 1): ("scoring/ranking/", "statistics, order\nand verdict"),
        (1, 1): ("api/, library/", "answer the site\nor a notebook"),
        (3, 2): ("scoring/fitting/", "ranges and\ncalibrations"),
        (1, 2): ("design/", "deflections, limits\nand chances"),
        (0, 2): ("Your member", "spans, bars\nand loads"),
        (0, 1): ("An answer", "a ranking or\na design check"),
    }
    half = np.array([0.42, 0.33])
    for place, (name, job) in boxes.items():
        is_code = name.endswith("/")
        look = {"facecolor": TINT if is_code else "white", "edgecolor": BLUE if is_code else GREY}
        ax.add_patch(FancyBboxPatch(place - half, *2 * half, boxstyle="round,pad=0,rounding_size=0.04", **look))
        ax.text(place[0], place[1] - 0.15, name, ha="center", va="center", weight="bold")
        ax.text(place[0], place[1] + 0.11, job, ha="center", va="center", fontsize=8.5)
    for path in (
        [(0, 0), (1, 0), (2, 0), (3, 0), (3, 1), (2, 1), (1, 1), (0, 1)],
        [(3, 1), (3, 2), (1, 2), (1, 1)],
        [(0, 2), (1, 2)],
    ):
        for start, end in zip(np.array(path[:-1]), np.array(path[1:]), strict=True):
            edge = half * np.sign(end - start)
            arrow(ax, start + edge, end - edge)
    ax.set(xlim=(-0.45, 3.45), ylim=(2.4, -0.4))
    ax.axis("off")
    return figure


def save(figure: Figure, name: str) -> None:
    """As a PNG with a palette, which is a third of the size."""
    drawn = io.BytesIO()
    figure.savefig(drawn, format="png", dpi=180)
    Image.open(drawn).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(FOLDER / name, optimize=True)


if __name__ == "__main__":
    plt.switch_backend("agg")
    plt.rc("font", size=9.5)
    plt.rc("axes", titlesize="medium")
    plt.rc("axes.spines", top=False, right=False)
    plt.rc("figure.constrained_layout", use=True)
    for draw in (effective_inertia, scoring_window, sections, load_cases, anomalies, data_path):
        save(draw(), f"{draw.__name__.replace('_', '-')}.png")
