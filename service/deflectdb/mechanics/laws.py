"""Each code's material law: concrete's modulus and cracking stress, and the section that the stress acts on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from . import materials
from .arrays import Bools, Floats
from .materials import CYLINDER_PER_CUBE, Concrete
from .sections import Sections

Properties = tuple[Floats, Floats]


@dataclass(frozen=True)
class Law:
    code: str
    properties: Callable[[Concrete], Properties]
    # What cracks: the concrete alone, or with the bars as (n − 1)A, or as nA.
    section: Literal["gross", "transformed", "whole bars"] = "gross"
    shape_factor: Callable[[Sections], Floats] | None = None  # on the cracking stress
    covers_lightweight: bool = True
    beyond_table: Callable[[Concrete], Bools] | None = None

    def of(self, concrete: Concrete, sections: Sections) -> Properties:
        modulus, stress = self.properties(concrete)
        return modulus, stress * self.shape_factor(sections) if self.shape_factor else stress

    def cautions(self, concrete: Concrete) -> dict[str, Bools]:
        found = {}
        if not self.covers_lightweight:
            text = f"{self.code} does not cover lightweight concrete, so only its cracking stress is reduced, by λ"
            found[text] = concrete.lightweight_factor < 1
        if self.beyond_table:
            found[f"The strength is beyond the table of {self.code}, whose end is used"] = self.beyond_table(concrete)
        return found


def _beyond(values: Floats, table: Floats | tuple[float, ...]) -> Bools:
    return (values < table[0]) | (values > table[-1])


_AS_GRADES, _AS_MARGINS = (20.0, 25.0, 65.0, 80.0, 100.0), (2.0, 3.0, 3.0, 2.0, -1.0)


def as_3600(concrete: Concrete) -> Properties:
    """AS 3600 §3.1."""
    mean = concrete.mean(np.interp(concrete.strength, _AS_GRADES, _AS_MARGINS))
    factor = np.where(mean <= 40, 0.043 * np.sqrt(mean), 0.024 * np.sqrt(mean) + 0.12)
    return concrete.density**1.5 * factor, 0.6 * np.sqrt(concrete.strength)


def csa(concrete: Concrete) -> Properties:
    """CSA A23.3 §8.6."""
    root = np.sqrt(concrete.strength)
    return (3300 * root + 6900) * (concrete.density / 2300) ** 1.5, 0.6 * concrete.lightweight_factor * root


_GB_GRADES = np.arange(15.0, 85.0, 5.0)
_GB_TENSILE = (1.27, 1.54, 1.78, 2.01, 2.20, 2.39, 2.51, 2.64, 2.74, 2.85, 2.93, 2.99, 3.05, 3.11)


def gb_50010(concrete: Concrete) -> Properties:
    """GB 50010 §4.1: E_c, and f_tk from its table or else the mean tensile strength."""
    cube = concrete.strength / CYLINDER_PER_CUBE
    tensile = np.where(concrete.characteristic, np.interp(cube, _GB_GRADES, _GB_TENSILE), 0.395 * cube**0.55)
    return 1e5 / (2.2 + 34.7 / cube), concrete.lightweight_factor * tensile


def nbr_6118(concrete: Concrete) -> Properties:
    """NBR 6118 §8.2: the secant modulus for granite, and f_ctm."""
    f = concrete.strength
    initial = np.where(f <= 50, 5600 * np.sqrt(f), 21500 * np.cbrt(f / 10 + 1.25))
    tensile = np.where(f <= 50, 0.3 * np.cbrt(f * f), 2.12 * np.log(1.8 + f / 10))
    return np.minimum(0.8 + f / 400, 1) * initial, concrete.lightweight_factor * tensile


def _nbr_alpha(sections: Sections) -> Floats:
    return np.where(sections.tension_overhangs > 0, 1.3, np.where(sections.face_width > sections.web_width, 1.2, 1.5))


SP_CLASSES = (10.0, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100)
_SP_PRISM = (7.5, 11, 15, 18.5, 22, 25.5, 29, 32, 36, 39.5, 43, 50, 57, 64, 71)
_SP_TENSILE = (0.85, 1.1, 1.35, 1.55, 1.75, 1.95, 2.1, 2.25, 2.45, 2.6, 2.75, 3, 3.3, 3.6, 3.8)
_SP_GIGAPASCALS = (19, 24, 27.5, 30, 32.5, 34.5, 36, 37, 38, 39, 39.5, 41, 42, 42.5, 43)


def _sp_share(concrete: Concrete) -> Floats:
    """Of the stated strength that the class is: 1 − 1.64 × 0.135 of a mean."""
    return np.where(concrete.characteristic, 1.0, 0.778)


def sp_class(concrete: Concrete) -> Floats:
    return _sp_share(concrete) * concrete.strength / CYLINDER_PER_CUBE


def sp_prism_strength(concrete: Concrete) -> Floats:
    """R_b,ser, as a mean again if a mean was stated."""
    return np.interp(sp_class(concrete), SP_CLASSES, _SP_PRISM) / _sp_share(concrete)


def sp_63(concrete: Concrete) -> Properties:
    """SP 63.13330 §6.1: E_b and R_bt,ser."""
    tensile, modulus = (np.interp(sp_class(concrete), SP_CLASSES, row) for row in (_SP_TENSILE, _SP_GIGAPASCALS))
    return 1000 * modulus, concrete.lightweight_factor * tensile / _sp_share(concrete)


def kds(concrete: Concrete) -> Properties:
    """KDS 14 20 10."""
    mean = concrete.mean(np.interp(concrete.strength, (40, 60), (4, 6)))
    factor = np.where(concrete.lightweight_factor < 1, 0.077 * concrete.density**1.5, 8500.0)
    return factor * np.cbrt(mean), 0.63 * concrete.lightweight_factor * np.sqrt(concrete.strength)


def ec2_2023(concrete: Concrete) -> Properties:
    """EN 1992-1-1:2023 §5.1, for quartzite."""
    mean = concrete.mean()
    root = np.cbrt(np.where(mean > 8, mean - 8, np.nan))
    return concrete.lightened(9500 * np.cbrt(mean), np.where(mean <= 58, 0.3 * root * root, 1.1 * root))


def mc_2010(concrete: Concrete) -> Properties:
    """fib Model Code 2010 §5.1, with the reduced modulus for an elastic analysis."""
    mean = concrete.mean()
    modulus = np.minimum(0.8 + mean / 440, 1) * 21500 * np.cbrt(mean / 10)
    return concrete.lightened(modulus, materials.ec2_tensile_strength(mean))


def ts_500(concrete: Concrete) -> Properties:
    """TS 500 §3.3, and 2.5 f_ctd of §13.2.2."""
    root = np.sqrt(concrete.strength)
    return 3250 * root + 14000, 2.5 * 0.35 / 1.5 * concrete.lightweight_factor * root


LAWS = {
    "aci": Law("ACI 318", materials.aci),
    "ec2": Law("Eurocode 2", materials.ec2, "transformed"),
    "is-456": Law("IS 456", materials.is456, covers_lightweight=False),
    "is-456-1978": Law("IS 456", partial(materials.is456, edition=1978), covers_lightweight=False),
    "as-3600": Law("AS 3600", as_3600, beyond_table=lambda c: c.characteristic & _beyond(c.strength, _AS_GRADES)),
    "csa": Law("CSA A23.3", csa),
    "csa-transformed": Law("CSA A23.3", csa, "transformed"),
    "gb-50010": Law(
        "GB 50010",
        gb_50010,
        covers_lightweight=False,
        beyond_table=lambda c: c.characteristic & _beyond(c.strength / CYLINDER_PER_CUBE, _GB_GRADES),
    ),
    "nbr-6118": Law("NBR 6118", nbr_6118, shape_factor=_nbr_alpha, covers_lightweight=False),
    "sp-63": Law(
        "SP 63",
        sp_63,
        "whole bars",
        shape_factor=lambda sections: np.where(sections.tension_overhangs > 0, 1.2, 1.3),
        covers_lightweight=False,
        beyond_table=lambda c: _beyond(sp_class(c), SP_CLASSES),
    ),
    "kds": Law("KDS 14 20", kds),
    "ec2-2023": Law("Eurocode 2", ec2_2023, "transformed"),
    "mc-2010": Law("Model Code 2010", mc_2010, "transformed"),
    "ts-500": Law("TS 500", ts_500, covers_lightweight=False),
}
