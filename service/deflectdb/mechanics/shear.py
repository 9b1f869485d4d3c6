"""Shear deformation of the gross section (Kelpša et al. 2019, eq. 4 to 10)."""

import numpy as np

from . import loads
from .arrays import Bools, Floats, Ints
from .integration import gauss

SHEAR_MODULUS_RATIO = 0.4  # G/E


def tee(width: Floats, height: Floats, flange_width: Floats, thickness: Floats) -> tuple[Floats, Floats, Floats]:
    """Area, the centroid's depth below the flange's top, and I (Kelpša eq. 1)."""
    overhang = (flange_width - width) * thickness
    area = width * height + overhang
    centroid = (width * height * height + overhang * thickness) / (2 * area)
    return area, centroid, (width * height**3 + overhang * thickness**2) / 3 - area * centroid**2


def form_factor(
    width: Floats,
    height: Floats,
    flange_width: Floats,
    thickness: Floats,
    one_sided: Bools,
    bottom_width: Floats | float = 0.0,
    bottom_thickness: Floats | float = 0.0,
) -> tuple[Floats, Floats]:
    """μ of eq. 6 in two parts: from vertical shear, which is 1.2 for a rectangle, and from flow along the flanges."""
    plates = (flange_width, thickness), (width, height - thickness - bottom_thickness), (bottom_width, bottom_thickness)
    area, centroid, inertia = tee(width, height, flange_width, thickness)
    foot, arm = (bottom_width - width) * bottom_thickness, height - bottom_thickness / 2 - centroid
    inertia = inertia + foot * (np.square(bottom_thickness) / 12 + arm * arm * area / (area + foot))
    area, centroid = area + foot, centroid + foot * arm / (area + foot)

    vertical = top = first_moment = np.zeros_like(area)
    # S(z) is a quadratic in each rectangle, so three Gauss points are exact.
    for breadth, depth in plates:
        for node, weight in gauss(3):
            z = node * depth
            above = first_moment + breadth * z * (centroid - top - z / 2)
            vertical = vertical + weight * depth * above * above / np.maximum(breadth, width)
        top, first_moment = top + depth, first_moment + breadth * depth * (centroid - top - depth / 2)
    wings = np.where(one_sided, (flange_width - width / 2) ** 3, 2 * (flange_width / 2) ** 3)
    along = thickness * (centroid - thickness / 2) ** 2 * wings / 3
    along = along + bottom_thickness * (height - bottom_thickness / 2 - centroid) ** 2 * bottom_width**3 / 12
    return area / inertia**2 * vertical, area / inertia**2 * along


def coefficient(support: Ints, loading: Ints, shear_span_ratio: Floats) -> Floats:
    """c_V in δ = μ c_V P L/(G A). End restraint does not change it (eq. 5), so it is the determinate c_M."""
    determinate = np.where(support == loads.CANTILEVER, support, loads.SIMPLE)
    return loads.coefficients(determinate, loading, shear_span_ratio)[0]
