"""The beams of a ribbed slab: flange widths and inertia coefficients (Kelpša et al. 2019)."""

from typing import NamedTuple

import numpy as np

from .arrays import Floats
from .shear import SHEAR_MODULUS_RATIO, form_factor, tee

METHODS = ("tributary", "str", "ec2", "aci")


class Support(NamedTuple):
    bending: float  # k of eq. 5, at mid-span
    k_a: float  # of eq. 11; the propped one goes with the largest deflection, 1/185
    between_zero_moments: float  # EC2's l₀ over the span


SUPPORTS = {
    "simple": Support(5 / 384, 24, 1),
    "propped": Support(1 / 192, 57.8, 0.85),
    "fixed": Support(1 / 384, 120, 0.7),
}


class Rib(NamedTuple):
    span: Floats
    spacing: Floats
    height: Floats
    width: Floats
    thickness: Floats  # of the slab
    edge: bool  # an L, with slab on one side
    support: str


def flange_width(rib: Rib, method: str) -> Floats:
    """Table 1. Each rule limits the overhang on one side."""
    span, thickness = rib.span, rib.thickness
    clear, length = (rib.spacing - rib.width) / 2, SUPPORTS[rib.support].between_zero_moments * span
    limit = {
        "tributary": clear,
        "str": np.minimum(span / 6, np.where(thickness < 0.1 * rib.height, 6 * thickness, np.inf)),
        "ec2": np.minimum(0.2 * clear + 0.1 * length, 0.2 * length),
        "aci": np.minimum(span / 12, 6 * thickness)
        if rib.edge
        else np.minimum((span / 4 - rib.width) / 2, 8 * thickness),
    }[method]
    return rib.width + (1 if rib.edge else 2) * np.clip(limit, 0, clear)


class Stiffness(NamedTuple):
    area: Floats
    centroid: Floats
    inertia: Floats
    mu_vertical: Floats
    mu: Floats
    inertia_with_shear: Floats
    k_m: Floats
    k_mv: Floats


def stiffness(rib: Rib, flange: Floats) -> Stiffness:
    """k_M (eq. 3) and k_MV (eq. 11): what to multiply a bar's I by, in a model of bars and plates."""
    area, centroid, inertia = tee(rib.width, rib.height, flange, rib.thickness)
    vertical, along_flange = form_factor(rib.width, rib.height, flange, rib.thickness, np.array(rib.edge))
    mu = vertical + along_flange
    with_shear = inertia / (1 + SUPPORTS[rib.support].k_a * mu * inertia / (rib.span**2 * area))
    k_m, k_mv = ((12 * i - flange * rib.thickness**3) / (rib.width * rib.height**3) for i in (inertia, with_shear))
    return Stiffness(area, centroid, inertia, vertical, mu, with_shear, k_m, k_mv)


def deflection(rib: Rib, section: Stiffness, load: float, modulus: float) -> tuple[Floats, Floats]:
    """Eq. 5 at mid-span, under a total uniform load: its bending part and its shear part."""
    bending = SUPPORTS[rib.support].bending * load * rib.span**3 / (modulus * section.inertia)
    return bending, section.mu * load * rib.span / (8 * SHEAR_MODULUS_RATIO * modulus * section.area)
