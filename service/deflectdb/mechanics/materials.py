"""Concrete, and its modulus and cracking stress by ACI 318, Eurocode 2 and IS 456. `laws` has the other codes."""

from dataclasses import dataclass

import numpy as np

from .arrays import Bools, Floats

CYLINDER_PER_CUBE = 0.8
DEFAULT_DENSITY = 2400.0  # kg/m³
GRAVITY = 9.81
HIGH_STRENGTH = 50.0  # cylinder strength from which concrete is classed as high-strength


@dataclass(frozen=True)
class Concrete:
    strength: Floats  # cylinder
    characteristic: Bools  # the strength is a characteristic value, not a tested mean
    lightweight_factor: Floats
    density: Floats
    shrinkage_strain: float = np.nan  # in place of a code's own

    def mean(self, margin: Floats | float = 8.0) -> Floats:
        return self.strength + margin * self.characteristic

    @property
    def density_ratio(self) -> Floats:
        """η of EN 1992-1-1 §11.3, which is 1 unless the concrete is lightweight."""
        return np.where(self.lightweight_factor < 1, np.minimum(self.density / 2200, 1), 1.0)

    def lightened(self, modulus: Floats, stress: Floats) -> tuple[Floats, Floats]:
        """By EN 1992-1-1 §11.3."""
        eta = self.density_ratio
        return modulus * eta * eta, stress * (0.4 + 0.6 * eta)


def cylinder_strength(strength: float, kind: str) -> float:
    return strength * CYLINDER_PER_CUBE if kind == "cube" else strength


def aci(concrete: Concrete) -> tuple[Floats, Floats]:
    """E_c and f_r by ACI 318. Lightweight concrete takes its modulus from its density."""
    root = np.sqrt(concrete.strength)
    factor = np.where(concrete.lightweight_factor < 1, 0.043 * concrete.density**1.5, 4700.0)
    return factor * root, 0.62 * concrete.lightweight_factor * root


def ec2_tensile_strength(mean: Floats) -> Floats:
    """f_ctm by EN 1992-1-1, Table 3.1. There is none for a mean strength up to 8 MPa."""
    return np.where(mean <= 58, 0.3 * np.where(mean > 8, mean - 8, np.nan) ** (2 / 3), 2.12 * np.log1p(mean / 10))


def ec2(concrete: Concrete) -> tuple[Floats, Floats]:
    """E_cm and f_ctm by EN 1992-1-1, Table 3.1."""
    mean = concrete.mean()
    return concrete.lightened(22000 * (mean / 10) ** 0.3, ec2_tensile_strength(mean))


def is456(concrete: Concrete, edition: int = 2000) -> tuple[Floats, Floats]:
    """E_c and f_cr by IS 456, from the cube strength."""
    root = np.sqrt(concrete.strength / CYLINDER_PER_CUBE)
    return {1978: 5700.0, 2000: 5000.0}[edition] * root, 0.7 * concrete.lightweight_factor * root


def properties(concrete: Concrete, law: str, edition: int = 2000) -> tuple[Floats, Floats]:
    """E_c and the cracking stress under `aci`, `ec2` or `is-456`."""
    return is456(concrete, edition) if law == "is-456" else {"aci": aci, "ec2": ec2}[law](concrete)


def self_weight(area: Floats, span: Floats, density: Floats) -> Floats:
    """The weight of the span in N."""
    return area * span * density * GRAVITY * 1e-9
