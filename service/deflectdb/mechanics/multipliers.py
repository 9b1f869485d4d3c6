"""A researcher's own long-term multiplier, on the immediate deflection of a chosen model."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from . import long_term
from .arrays import Floats
from .catalogue import EITHER, Model
from .creep import MONTH
from .long_term_methods import Held, Method, Stiffness

IMMEDIATE_MODEL = "aci-318-19"  # unless another is chosen


class Conditions(NamedTuple):
    """What a multiplier may depend on, besides the beam. A typed formula uses the same names."""

    r: Floats  # M_cr/M_a
    t: Floats  # days under load
    t0: Floats  # the age at loading, in days
    age: Floats  # t0 + t
    RH: Floats  # in percent
    h0: Floats  # the notional size, in mm
    phi: Floats  # by Eurocode 2, scaled to the test's own where it states one
    eps_cs: Floats  # likewise; shortening is positive
    xi: Floats  # ACI 318's time factor

    @classmethod
    def of(cls, held: Held) -> "Conditions":
        air, days = held.exposure, held.days
        time_factor = long_term.xi(days / MONTH)
        return cls(
            held.r, days, air.age, air.age + days, 100 * air.humidity, air.notional_size, *held.ageing, time_factor
        )


@dataclass(frozen=True, kw_only=True)
class Multiplier(Model):
    """An entrant among the long-term methods: the deflection is that of `immediate`, times 1 + λ.

    Its `function` gives λ from a `Beam`, its `Conditions` and the parameters by name.
    """

    immediate: Model
    latex: str = ""
    source: str = ""
    bar_kinds: tuple[str, ...] = EITHER

    @property
    def method(self) -> Method:
        def rule(held: Held, inertia: Floats) -> Stiffness:
            short = held.beam.ec * inertia
            multiplier = self.function(held.beam, Conditions.of(held), **self.parameters)
            return Stiffness(short, short, short / (1 + multiplier), np.zeros(1), {"multiplier": multiplier})

        return Method(self.id, self.name, self.immediate, rule, "", creep_model="ec2")
