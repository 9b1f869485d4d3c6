"""Synthetic figures of known curves, drawn by Matplotlib as a paper's would be."""

import io
from dataclasses import dataclass

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageFilter

FULL_SCALE = np.array([40.0, 120.0])  # of deflection and load


def beam_curve(cracking, yielding, end):
    """Straight to cracking, softening to yield, then nearly flat. Each argument is a deflection and a load."""
    share = np.linspace(0, 1, 40)[:, None]
    cracked = cracking + np.subtract(yielding, cracking) * np.hstack([share, 1.25 * share - 0.25 * share**2])
    return np.vstack([share * cracking, cracked[1:], (yielding + share * np.subtract(end, yielding))[1:]])


STIFF = beam_curve((1.0, 22), (12, 84), (33, 91))
SOFT = beam_curve((1.4, 18), (30, 104), (38, 110))  # it crosses the other
WEAK = beam_curve((1.2, 12), (16, 48), (28, 53))
BRITTLE = np.vstack([beam_curve((1.0, 20), (18, 92), (22, 103)), [(22.2, 62), (31, 66)]])


def saw_curve(*teeth, end):
    """Each tooth is the deflection and load at which a crack opens, and the load to which that drops."""
    corners = [
        corner for deflection, load, dropped in teeth for corner in [(deflection, load), (deflection + 0.1, dropped)]
    ]
    return np.array([(0, 0), *corners, end], float)


SAW_HIGH = saw_curve((1.2, 60, 30), (7, 72, 58), (12, 88, 70), (20, 112, 95), end=(26, 116))
SAW_LOW = saw_curve((1.5, 40, 18), (8, 48, 30), (14, 76, 40), (24, 80, 66), (33, 92, 35), end=(35, 37))


@dataclass
class Plot:
    picture: bytes
    size: tuple[int, int]
    matrix: np.ndarray

    def pixel(self, deflection, load):
        return (self.matrix @ (deflection, load, 1))[:2]


def plot(*curves, grid=None, swapped=False, askew=0.0, dpi=130):
    """Each curve is its points and its style. One that is `askew`, in degrees, is also blurred, grainy and a JPEG."""
    figure = Figure((6.4, 4.6), dpi, layout="tight")
    canvas, axes = FigureCanvasAgg(figure), figure.subplots()
    order = [1, 0] if swapped else [0, 1]
    for number, (points, style) in enumerate(curves, 1):
        axes.plot(*points.T[order], label=f"Beam B{number}", **style)
    (x, y), names = FULL_SCALE[order], np.array(["Mid-span deflection", "Load"])[order]
    axes.set(xlim=(0, x), ylim=(y, 0) if swapped else (0, y), xlabel=names[0], ylabel=names[1], title="Synthetic")
    axes.legend(loc="lower left" if swapped else "lower right")
    if grid:
        axes.grid(**grid)
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    matrix = np.array([[1, 0, 0], [0, -1, image.height], [0, 0, 1]]) @ axes.transData.get_matrix()[:, [*order, 2]]
    if askew:
        image, turned = _scanned(image, askew)
        matrix = turned @ matrix
    image.save(file := io.BytesIO(), "JPEG" if askew else "PNG", quality=80)
    return Plot(file.getvalue(), image.size, matrix)


def _scanned(image, degrees):
    turned = image.rotate(degrees, Image.Resampling.BICUBIC, fillcolor="white").filter(ImageFilter.GaussianBlur(0.6))
    grainy = np.asarray(turned) * (0.96, 0.95, 0.91) + np.random.default_rng(1).normal(0, 4, (*image.size[::-1], 1))
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    matrix = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    middle = np.array(image.size) / 2
    matrix[:2, 2] = middle - matrix[:2, :2] @ middle
    return Image.fromarray(grainy.clip(0, 255).astype(np.uint8)), matrix


def error(found, known, full_scale=FULL_SCALE):
    """How far either line strays from the other at worst, as a share of full scale. So one cut short is far off."""

    def farthest(line, other):
        starts, steps = other[:-1], np.diff(other, axis=0)
        offsets = np.linspace(line[:-1], line[1:], 10).reshape(-1, 1, 2) - starts
        along = ((offsets * steps).sum(2) / np.maximum((steps**2).sum(1), 1e-18)).clip(0, 1)
        return np.linalg.norm(offsets - along[..., None] * steps, axis=2).min(1).max()

    found, known = found / full_scale, known / full_scale
    return max(farthest(found, known), farthest(known, found))
