"""What the long-term calculations share: the air, the age and the method, with what the caller should know of them."""

from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np

from ..calculations.common import Echo, Request, outside
from ..errors import Invalid, join
from ..mechanics import creep, long_term
from ..mechanics.arrays import Floats
from ..mechanics.beam import Beam
from ..mechanics.creep import MONTH, Ageing, Exposure
from ..mechanics.long_term_methods import METHODS, Held, Method, Stiffness
from ..mechanics.models import MODELS
from ..scoring.ratios.loaded_beams import LoadedBeams
from ..scoring.ratios.warnings import beam_warnings

LIFETIME_MONTHS = 600.0
_FOR_FRP = ", ".join(method.id for method in METHODS.values() if method.for_frp)
_ON_ACI_CURVE = ("aci", "csa-a23-3", "kds-14-20", "ts-500", "aci-440", "aci-440-06", "aci-440-11", "csa-s806")


def _with_compressed_bars_only(beam: Beam, method: Method) -> Beam:
    """Only steel bars above the cracked section's neutral axis restrain creep, so only they count in ρ′.

    IS 456 uses p_c for shrinkage, which any bar near that face balances, so there the outer quarter counts too.
    """
    sections, bars = beam.sections, beam.sections.bars
    reach = np.maximum(beam.x_cr, beam.h / 4) if method.id == "is-456" else beam.x_cr
    compressed = ~sections.in_tension & (bars.depth < reach[bars.owner]) & (bars.frp == 0)
    return replace(beam, rho_c=sections.total(bars.area * compressed) / (beam.bw * beam.d))


@dataclass(frozen=True, kw_only=True)
class LongTermOptions(Request):
    described_in: ClassVar[str] = "specimen"  # the field that holds the concrete and the bars

    model: str
    months: float | None = None
    age_at_loading_days: float | None = None
    creep_coefficient: float | None = None
    shrinkage_strain: float | None = None
    creep_model: str | None = None
    humidity_percent: float | None = None
    notional_size_mm: float | None = None
    cement_class: str | None = None
    curing_days: float | None = None


@dataclass
class LongTermInputs:
    """A member's sections under one method. `options` gathers what was used, and `warnings` what should be said."""

    beams: LoadedBeams
    request: LongTermOptions
    method: Method
    months: float
    options: Echo = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._settle_method()
        request, method = self.request, self.method
        self.beam = _with_compressed_bars_only(self.beams.beam(method.model.law), method)
        if np.isnan(self.beam.mcr[0]):
            stress = join(request.described_in, "concrete.cracking_stress_mpa")
            raise Invalid.at(stress, self.beams.why_not(method.model)[0])
        self.age = request.age_at_loading_days or creep.AGE_DAYS
        sizes = self.beam.sections.notional_size
        sizes = np.full_like(sizes, request.notional_size_mm) if request.notional_size_mm else sizes
        air: Echo = {
            "humidity_percent": (humidity := request.humidity_percent or creep.HUMIDITY_PERCENT),
            "notional_size_mm": float(sizes[0]),
            "cement_class": (cement := request.cement_class or creep.CEMENT),
            "curing_days": (curing := request.curing_days or creep.CURING_DAYS),
        }
        values = humidity / 100, creep.CEMENTS.index(cement), curing, self.age
        self.exposure = Exposure(self.beams.concrete, sizes, *(np.array([value]) for value in values))
        self.final = self.ageing(self.days)
        # The strengths at loading, over the stated ones. Outside Europe the tensile one goes with the root.
        self.early_strength = float(creep.early_strength(self.exposure)[0])
        self.early_cracking = self.early_strength ** (1 if method.interpolates else 0.5)
        self._report(air, humidity)
        self._warn_of_the_method()

    def _settle_method(self) -> None:
        method, request, frp_share = self.method, self.request, self.beams.frame.sections.frp_share
        has_frp, has_steel = (frp_share > 0).any(), (frp_share < 1).any()
        if method.id == "aci" and has_frp and has_steel:
            method = replace(method, model=MODELS["aci-318-19"])
            self.warnings.append(
                "No ACI code covers steel and FRP together in tension. ACI 318-19 is used, which gives more deflection "
                "than ACI 440.11."
            )
        elif method.id == "aci" and has_frp:
            method = METHODS["aci-440-11"]
            self.warnings.append("ACI 318 does not cover FRP bars, so aci-440-11 is used in its place.")
        elif method.id == "aci":
            method = replace(method, model=MODELS[request.model])
            if request.model == "branson":
                self.warnings.append("Branson's formula left ACI 318 in 2019. The model aci-318-19 replaces it.")
        elif method.for_frp and not has_frp:
            raise Invalid.at("method", f"{method.name} is for FRP bars, and this beam has none in tension.")
        elif method.for_frp and has_steel:
            self.warnings.append(f"{method.name} is written for FRP bars alone. With steel the beam creeps more.")
        elif has_frp and not method.for_frp:
            self.warnings.append(f"{method.name} is written for steel bars. The methods for FRP are {_FOR_FRP}.")
        self.method = replace(method, creep_model=method.creep_model and (request.creep_model or method.creep_model))

    def _report(self, air: Echo, humidity: float) -> None:
        request, method = self.request, self.method
        used: Echo = {"model": method.model.id, **({"months": self.months} if self._timed else {})}
        if self.early_strength < 1:
            used |= {"age_at_loading_days": self.age, "cement_class": air["cement_class"]}
        if method.creep_model:
            phi, strain = (float(values[0]) for values in self.final)
            used |= {"creep_coefficient": phi, "shrinkage_strain": strain}
        if method.creep_model in creep.CREEP_MODELS:
            used |= {"creep_model": method.creep_model, "age_at_loading_days": self.age, **air}
            self.warnings += outside("The humidity in percent", humidity, 40, 100, "the creep model's")
        elif method.creep_model and request.creep_coefficient is None:
            used["age_at_loading_days"] = self.age
            nearer = "The nearer end is used."
            self.warnings += outside("The age at loading in days", self.age, 7, 365, "IS 456's", nearer)
        own: dict[str, Echo] = {
            "is-456": request.echo("edition"),
            "nbr-6118": {"age_at_loading_days": self.age},
            "sp-63": {"humidity_percent": humidity},
            "as-3600": request.echo("shrinkage_strain"),
        }
        self.options |= used | own.get(method.id, {})
        given = (*air, "creep_model", "creep_coefficient", "shrinkage_strain", "age_at_loading_days")
        if idle := [name for name in given if getattr(request, name) is not None and name not in self.options]:
            self.warnings.append(
                f"{method.name} has its own rule for creep and shrinkage, so these are not used: {', '.join(idle)}."
            )

    @property
    def _timed(self) -> bool:
        return not self.method.final_only or self.method.creep_model in creep.CREEP_MODELS

    def _warn_of_the_method(self) -> None:
        method, beam, timed = self.method, self.beam, self._timed
        if not timed and self.months < 60:
            self.warnings.append(f"{method.name} gives final values only, so the {self.months:g} months are not used.")
        if timed and not method.creep_model and method.id != "nbr-6118" and self.months < 3:
            below = "ξ is taken on a line from zero."
            self.warnings[:0] = outside("The duration in months", self.months, 3, 60, f"{method.name}'s", below)
        if method.id in _ON_ACI_CURVE and 12 < self.months < 60:
            self.warnings.append(
                "Between 12 and 60 months ξ is taken on a straight line, which lies up to 6% under ACI's curve."
            )
        difference = 100 * float(beam.rho[0] - beam.rho_c[0])
        if method.id == "is-456" and difference < long_term.LEAST_STEEL_DIFFERENCE:
            self.warnings.append(
                f"p_t − p_c is {difference:.3g}, and IS 456 gives k₄ only from 0.25 up. Its formula is extended to "
                f"zero."
            )
        if not method.confirmed:
            self.warnings.append(f"The rules of {method.name} could not all be confirmed: check them against the code.")
        if method.caveat and beam.sections.tension_overhangs.any():
            self.warnings.append(method.caveat)
        self.warnings += beam_warnings(self.beams, replace(method.model, tested=None, bar_kinds=()))

    @property
    def days(self) -> float:
        return MONTH * self.months

    def ageing(self, days: float) -> Ageing:
        stated = Ageing(*np.array([[self.request.creep_coefficient], [self.request.shrinkage_strain]], float))
        return self.method.ageing(self.exposure, np.array([days]), np.array([self.days]), stated)

    def r(self, moment: Floats) -> Floats:
        return self.beam.mcr / np.maximum(moment, 1e-9)

    def stiffness(
        self, whole: Floats, sustained: Floats, days: float | None = None, creep_factor: Floats | float = 1.0
    ) -> Stiffness:
        """Of each section under these moments, after so many days or else at the end."""
        phi, strain = self.final if days is None else self.ageing(days)
        loaded = np.array([self.days if days is None else days])
        held = Held(
            self.beam, self.r(whole), self.r(sustained), self.exposure, loaded, Ageing(phi * creep_factor, strain)
        )
        found = self.method.stiffness(held)
        if np.isnan(found.short).any():
            raise Invalid.at(join(self.request.described_in, "bars"), self.method.model.failure)
        return found
