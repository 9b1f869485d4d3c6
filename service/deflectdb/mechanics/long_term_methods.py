"""The codes' methods for long-term deflection. Each gives a stiffness at loading and later, and a shrinkage."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from . import creep, long_term
from .arrays import Floats, stated_or
from .beam import Beam
from .catalogue import FRP, Grade, Model, bounded
from .creep import MONTH, Ageing, Exposure
from .integration import gauss
from .laws import SP_CLASSES, sp_class
from .models import MODELS, russia


@dataclass(frozen=True)
class Held:
    """Beams under a sustained load. The whole load sets their stiffness, since cracks stay."""

    beam: Beam
    r: Floats  # under the whole load
    sustained_r: Floats
    exposure: Exposure
    days: Floats  # under load
    ageing: Ageing


class Stiffness(NamedTuple):
    short: Floats  # E I at loading
    before: Floats  # the E I of the sustained load at loading
    long: Floats  # and after its time
    curvature: Floats  # from shrinkage
    steps: dict[str, Floats]


Rule = Callable[[Held, Floats], Stiffness]  # also takes the short-term I_e


@dataclass(frozen=True)
class Method:
    id: str
    name: str
    model: Model  # for the short term
    rule: Rule
    clause: str
    grade: Grade = "A"
    creep_model: str | None = None  # where it works from φ and ε_cs
    final_only: bool = False
    caveat: str | None = None

    @property
    def confirmed(self) -> bool:
        return self.grade != "C" and self.model.confirmed

    @property
    def for_frp(self) -> bool:
        return self.model.bar_kinds == FRP

    @property
    def shrinks_with_time(self) -> bool:
        """Whether it has a shrinkage curvature that grows as the concrete dries."""
        return self.creep_model in creep.CREEP_MODELS

    @property
    def interpolates(self) -> bool:
        """Whether it mixes the uncracked and the cracked state at an effective modulus, as Eurocode 2 does."""
        return self.creep_model is not None and not self.final_only

    def stiffness(self, held: Held) -> Stiffness:
        with np.errstate(all="ignore"):
            inertia = self.model.inertia(held.beam, held.r)
            found = self.rule(held, inertia)
        return found._replace(steps={"ie_mm4": inertia} | found.steps)

    def ageing(self, exposure: Exposure, days: Floats, last: Floats, stated: Ageing) -> Ageing:
        """φ and ε_cs after `days`. Those that are stated hold after `last` days."""
        if self.creep_model in creep.CREEP_MODELS:
            return creep.through(creep.CREEP_MODELS[self.creep_model], exposure, days, last, stated)
        own = long_term.is456_creep(exposure.age)
        return Ageing(stated_or(stated.creep, own), stated_or(stated.shrinkage, long_term.IS_456_SHRINKAGE))


def _by_multiplier(factors: Callable[[Held], dict[str, Floats]]) -> Rule:
    """For codes in which one multiplier on the immediate deflection covers creep and shrinkage."""

    def rule(held: Held, inertia: Floats) -> Stiffness:
        steps, short = factors(held), held.beam.ec * inertia
        return Stiffness(short, short, short / (1 + steps["multiplier"]), np.zeros(1), steps)

    return rule


def _restrained(held: Held, xi: Floats) -> dict[str, Floats]:
    rho_c = held.beam.rho_c * held.beam.bw / held.beam.face_width
    return {"xi": xi, "rho_c_face_percent": 100 * rho_c, "multiplier": long_term.aci_multiplier(xi, rho_c)}


@_by_multiplier
def _aci(held: Held) -> dict[str, Floats]:
    return _restrained(held, long_term.xi(held.days / MONTH))


def _of_frp(share: float) -> Rule:
    """FRP bars in compression restrain nothing."""
    return _by_multiplier(lambda held: {"xi": (xi := long_term.xi(held.days / MONTH)), "multiplier": share * xi})


@_by_multiplier
def _nbr(held: Held) -> dict[str, Floats]:
    def at(age: Floats) -> Floats:
        months = age / MONTH
        return np.where(months > 70, 2.0, np.minimum(0.68 * 0.996**months * months**0.32, 2))

    return _restrained(held, at(held.exposure.age + held.days) - at(held.exposure.age))


@_by_multiplier
def _as_3600(held: Held) -> dict[str, Floats]:
    sections, bars = held.beam.sections, held.beam.sections.bars
    compressed = sections.total(bars.area * (bars.depth < held.beam.x_cr[bars.owner]))
    return {"multiplier": np.maximum(2 - 1.2 * compressed / sections.reinforcement.area, 0.8)}


@_by_multiplier
def _gb_50010(held: Held) -> dict[str, Floats]:
    beam = held.beam
    inverted = (beam.sections.tension_overhangs > 0) & (beam.face_width == beam.bw)
    theta = (2 - 0.4 * np.minimum(beam.rho_c / beam.rho, 1)) * np.where(inverted, 1.2, 1)
    return {"theta": theta, "multiplier": theta - 1}


def _is_456(held: Held, inertia: Floats) -> Stiffness:
    """SP 16, Example 12."""
    beam = held.beam
    modulus = beam.ec / (1 + held.ageing.creep)
    cracked = beam.sections.cracked(modulus)
    long = MODELS["is-456"].inertia(replace(beam, icr=cracked.inertia, x_cr=cracked.depth), held.r)
    k4, short = long_term.k4(100 * beam.rho, 100 * beam.rho_c), beam.ec * inertia
    steps = {"k4": k4, "ec_long_mpa": modulus, "icr_long_mm4": cracked.inertia, "x_long_mm": cracked.depth}
    return Stiffness(short, short, modulus * long, k4 * held.ageing.shrinkage / beam.h, steps | {"ie_long_mm4": long})


def effective_modulus(factor: float = 1.0, beta: float = 0.5) -> Rule:
    """Eurocode 2's interpolation between the two states."""

    def rule(held: Held, inertia: Floats) -> Stiffness:
        beam, sections = held.beam, held.beam.sections
        modulus, zeta = factor * beam.ec / (1 + held.ageing.creep), long_term.sustained_zeta(held.r, beta)
        states = sections.uncracked(modulus), sections.cracked(modulus)
        long = 1 / ((1 - zeta) / states[0].inertia + zeta / states[1].inertia)
        first, second = (long_term.shrinkage_curvature(sections, held.ageing.shrinkage, modulus, s) for s in states)
        steps = {
            "ec_long_mpa": modulus,
            "zeta": zeta,
            "iunc_long_mm4": states[0].inertia,
            "icr_long_mm4": states[1].inertia,
            "x_long_mm": states[1].depth,
            "ie_long_mm4": long,
            "uncracked_shrinkage_per_mm": first,
            "cracked_shrinkage_per_mm": second,
        }
        return Stiffness(
            beam.ec * inertia, beam.ec * inertia, modulus * long, zeta * second + (1 - zeta) * first, steps
        )

    return rule


def integrated(method: Method) -> Method:
    """A method that interpolates, with each section of a simple span or a cantilever taking its own ζ."""

    def rule(held: Held, inertia: Floats) -> Stiffness:
        found, shape = method.rule(held, inertia), held.beam.shape
        front = np.where(held.r < 1, shape.crack_front(np.minimum(held.r, 1)), 1.0)
        bending = warping = np.zeros_like(front)  # ζ, averaged with the weights that virtual work gives it
        for node, weight in gauss(32):
            z = front + node * (1 - front)
            moment = shape.at(np.minimum(z, shape.plateau))
            share = weight * (1 - front) * shape.weight(z) * long_term.sustained_zeta(held.r / moment)
            bending, warping = bending + share * moment / shape.total_work, warping + share / shape.turn(np.ones(1))
        steps = found.steps
        long = steps["ec_long_mpa"] / ((1 - bending) / steps["iunc_long_mm4"] + bending / steps["icr_long_mm4"])
        curvature = (1 - warping) * steps["uncracked_shrinkage_per_mm"] + warping * steps["cracked_shrinkage_per_mm"]
        return found._replace(long=long, curvature=curvature)

    model = MODELS["ec2-integrated"] if method.id == "ec2" else method.model
    return replace(method, id=f"{method.id}-integrated", name=f"{method.name}, integrated", model=model, rule=rule)


# By humidity, under 40%, up to 75% and above: ε_b1,red, and φ by class.
_SP_STRAIN = (0.0034, 0.0028, 0.0024)
_SP_CREEP = (
    (5.6, 4.8, 4, 3.6, 3.2, 3, 2.8, 2.6, 2.4, 2.2, 2, 2, 2, 2, 2),
    (3.9, 3.4, 2.8, 2.5, 2.3, 2.1, 1.9, 1.8, 1.6, 1.5, 1.4, 1.4, 1.4, 1.4, 1.4),
    (2.8, 2.4, 2, 1.8, 1.6, 1.5, 1.4, 1.3, 1.2, 1.1, 1, 1, 1, 1, 1),
)


def _sp_63(held: Held, inertia: Floats) -> Stiffness:
    beam, humidity = held.beam, held.exposure.humidity
    row = (humidity >= 0.4).astype(int) + (humidity > 0.75)
    phi = np.choose(row, [np.interp(sp_class(beam.concrete), SP_CLASSES, values) for values in _SP_CREEP])
    strain = np.array(_SP_STRAIN)[row]

    def stiffness(modulus: Floats, strain: Floats | float) -> Floats:
        cracked = russia.cracked_stiffness(beam, held.sustained_r, strain)
        return bounded(cracked, held.r, russia.whole_stiffness(beam, modulus))

    before, long = stiffness(0.85 * beam.ec, russia.SHORT_STRAIN), stiffness(beam.ec / (1 + phi), strain)
    return Stiffness(beam.ec * inertia, before, long, np.zeros(1), {"creep_coefficient": phi, "reduced_strain": strain})


def _as_model(id: str, rule: Rule, clause: str, grade: Grade = "A") -> Method:
    return Method(id, MODELS[id].name, MODELS[id], rule, clause, grade)


_METHODS = (
    replace(_as_model("is-456", _is_456, "IS 456, Annex C"), creep_model="is-456", final_only=True),
    Method("aci", "ACI 318", MODELS["aci-318-19"], _aci, "ACI 318, 24.2.4"),
    replace(_as_model("ec2", effective_modulus(), "EN 1992-1-1, 7.4.3"), creep_model="ec2"),
    replace(_as_model("ec2-2023", effective_modulus(1.05), "EN 1992-1-1:2023, 9.3.4", "B"), creep_model="mc-2010"),
    replace(_as_model("mc-2010", effective_modulus(), "Model Code 2010, 7.6.5.2", "C"), creep_model="mc-2010"),
    replace(_as_model("as-3600", _as_3600, "AS 3600, 8.5.3.2"), final_only=True),
    _as_model("csa-a23-3", _aci, "CSA A23.3, 9.8.2.5", "B"),
    replace(
        _as_model("gb-50010", _gb_50010, "GB 50010, 7.2.5"),
        final_only=True,
        caveat="Its factor of 1.2 for a flange in tension is unconfirmed.",
    ),
    _as_model("nbr-6118", _nbr, "NBR 6118, 17.3.2.1.2"),
    replace(_as_model("sp-63", _sp_63, "SP 63.13330, 8.2.24"), final_only=True),
    _as_model("kds-14-20", _aci, "KDS 14 20 30, 4.2.1"),
    _as_model("ts-500", _aci, "TS 500, 13.2.3", "B"),
    _as_model("aci-440", _of_frp(0.6), "ACI 440.1R-15", "B"),
    _as_model("aci-440-06", _of_frp(0.6), "ACI 440.1R-06", "B"),
    _as_model("aci-440-11", _of_frp(0.6), "ACI CODE-440.11-22, 24.2.4", "B"),
    _as_model("csa-s806", _of_frp(1.0), "CSA S806-12", "C"),
)
METHODS = {method.id: method for method in _METHODS}
