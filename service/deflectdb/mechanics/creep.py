"""Creep and shrinkage of concrete at 20 °C. Times are in days, and shortening is positive."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ints
from .materials import Concrete

CEMENTS = ("S", "N", "R")
HUMIDITY_PERCENT, CURING_DAYS, AGE_DAYS, CEMENT = 50.0, 7.0, 28.0, "N"  # unless they are stated
MONTH = 30.0  # days
HARDENING = (0.38, 0.25, 0.20)  # s of EN 1992-1-1, eq. 3.2, by cement
LINEAR_UP_TO = 0.45  # the share of its strength up to which concrete creeps in proportion to its stress


class Ageing(NamedTuple):
    creep: Floats  # φ
    shrinkage: Floats  # ε_cs


@dataclass(frozen=True)
class Exposure:
    concrete: Concrete
    notional_size: Floats
    humidity: Floats  # as a fraction
    cement: Ints  # index into CEMENTS
    curing: Floats  # the age at which drying begins
    age: Floats  # at loading

    def by_cement(self, *values: float) -> Floats:
        return np.array(values, float)[self.cement]

    def drying(self, loaded: Floats) -> Floats:
        return np.maximum(self.age + loaded - self.curing, 0)

    @property
    def adjusted_age(self) -> Floats:
        return np.maximum(self.age * (9 / (2 + self.age**1.2) + 1) ** self.by_cement(-1, 0, 1), 0.5)

    def totals(self, loaded: Floats, creep: Floats, drying: Floats, autogenous: Floats) -> Ageing:
        """From millionths, with the final autogenous strain, and for lightweight concrete by EN 1992-1-1 §11.3.3."""
        concrete = self.concrete
        light, weak = concrete.lightweight_factor < 1, concrete.mean() < 28
        creep = creep * concrete.density_ratio**2 * np.where(light & weak, 1.3, 1)
        drying = drying * np.where(light, np.where(weak, 1.5, 1.2), 1)
        return Ageing(creep, 1e-6 * (drying - autogenous * np.expm1(-0.2 * np.sqrt(self.age + loaded))))


def early_strength(one: Exposure) -> Floats:
    """β_cc of EN 1992-1-1, 3.1.2: the strength at loading over that at 28 days. No later gain is counted."""
    return np.minimum(np.exp(one.by_cement(*HARDENING) * (1 - np.sqrt(AGE_DAYS / one.age))), 1)


def non_linear(stress_ratio: Floats) -> Floats:
    """The factor on φ of EN 1992-1-1, eq. 3.7, from the sustained stress over the strength."""
    return np.exp(1.5 * (np.clip(stress_ratio, LINEAR_UP_TO, 1) - LINEAR_UP_TO))


def ec2(one: Exposure, loaded: Floats) -> Ageing:
    """EN 1992-1-1:2004, Annex B and 3.1.4, after this many days under load."""
    mean, size, humidity, drying = one.concrete.mean(), one.notional_size, one.humidity, one.drying(loaded)
    alpha = np.minimum(35 / mean, 1)
    beta = np.minimum(1.5 * (1 + (1.2 * humidity) ** 18) * size + 250 * np.sqrt(alpha), 1500 * np.sqrt(alpha))
    of_air = (1 + alpha**0.7 * (1 - humidity) / (0.1 * np.cbrt(size))) * alpha**0.2
    creep = of_air * 16.8 / np.sqrt(mean) / (0.1 + one.adjusted_age**0.2) * (loaded / (beta + loaded)) ** 0.3
    basic = 0.85 * (220 + 110 * one.by_cement(3, 4, 6)) * np.exp(-one.by_cement(0.013, 0.012, 0.011) * mean)
    of_size = np.interp(size, (100, 200, 300, 500), (1, 0.85, 0.75, 0.7)) * drying / (drying + 0.04 * size**1.5)
    return one.totals(loaded, creep, basic * 1.55 * (1 - humidity**3) * of_size, 2.5 * np.maximum(mean - 18, 0))


def mc_2010(one: Exposure, loaded: Floats) -> Ageing:
    """fib Model Code 2010, 5.1.9.4."""
    mean, size, humidity, drying = one.concrete.mean(), one.notional_size, one.humidity, one.drying(loaded)
    alpha, age = 35 / mean, one.adjusted_age
    beta = np.minimum(1.5 * size + 250 * np.sqrt(alpha), 1500 * np.sqrt(alpha))
    growth = (loaded / (beta + loaded)) ** (1 / (2.3 + 3.5 / np.sqrt(age)))
    creep = 1.8 * mean**-0.7 * np.log1p((30 / age + 0.035) ** 2 * loaded)
    creep = creep + 412 * mean**-1.4 * (1 - humidity) / np.cbrt(size / 1000) / (0.1 + age**0.2) * growth
    basic = (220 + 110 * one.by_cement(3, 4, 6)) * np.exp(-one.by_cement(0.013, 0.012, 0.012) * mean)
    of_air = np.where(humidity >= 0.99 * np.minimum(alpha**0.1, 1), -0.25, 1.55 * (1 - humidity**3))
    autogenous = one.by_cement(800, 700, 600) * (mean / (60 + mean)) ** 2.5
    return one.totals(loaded, creep, basic * of_air * np.sqrt(drying / (0.035 * size**2 + drying)), autogenous)


def aci_209(one: Exposure, loaded: Floats) -> Ageing:
    """ACI 209R-92, moist cured and of the standard mix."""
    humidity, volume_to_surface, drying = np.maximum(one.humidity, 0.4), one.notional_size / 2, one.drying(loaded)
    creep = 2.35 * np.minimum(1.25 * one.age**-0.118, 1) * (1.27 - 0.67 * humidity)
    creep = creep * 2 / 3 * (1 + 1.13 * np.exp(-0.0213 * volume_to_surface)) * loaded**0.6 / (10 + loaded**0.6)
    of_air = np.where(humidity <= 0.8, 1.4 - 1.02 * humidity, 3 - 3 * humidity)
    final = 780e-6 * (1.202 - 0.2337 * np.log10(one.curing)) * of_air * 1.2 * np.exp(-0.00472 * volume_to_surface)
    return Ageing(creep, final * drying / (35 + drying))


CreepModel = Callable[[Exposure, Floats], Ageing]
CREEP_MODELS: dict[str, CreepModel] = {"ec2": ec2, "mc-2010": mc_2010, "aci-209": aci_209}
CLAUSES = {"ec2": "EN 1992-1-1, Annex B and 3.1.4", "mc-2010": "Model Code 2010, 5.1.9.4", "aci-209": "ACI 209R-92"}


def through(model: CreepModel, exposure: Exposure, loaded: Floats, last: Floats, stated: Ageing) -> Ageing:
    """The model's growth, scaled to reach after `last` days whichever values are stated."""

    def scaled(now: Floats, end: Floats, wanted: Floats) -> Floats:
        share = np.divide(now, end, out=np.ones(np.broadcast_shapes(now.shape, end.shape)), where=end != 0)
        return np.where(np.isnan(wanted), now, wanted * share)

    return Ageing(*map(scaled, model(exposure, loaded), model(exposure, last), stated))
