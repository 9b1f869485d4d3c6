"""What the long-term calculations share: the air, the age and the method, with what the caller should know of them."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..descriptions.units import KNM
from ..errors import Invalid
from ..mechanics import creep, long_term
from ..mechanics.arrays import Floats
from ..mechanics.creep import MONTH, Ageing, Exposure
from ..mechanics.long_term_methods import METHODS, Held, Method, Stiffness
from ..mechanics.models import MODELS
from ..mechanics.sections import Bending
from ..scoring.ratios.loaded_beams import Rig
from ..scoring.ratios.warnings import beam_cautions
from .common import Echo, Request, outside, scalar

LIFETIME_MONTHS = 600.0
_FOR_FRP = ", ".join(method.id for method in METHODS.values() if method.for_frp)


@dataclass(frozen=True, kw_only=True)
class LastingRequest(Request):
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
class Case:
    """One beam under one method. `options` gathers what was used, and `warnings` what should be said."""

    rig: Rig
    request: LastingRequest
    method: Method
    months: float
    options: Echo = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._settle_method()
        request, method = self.request, self.method
        self.beam = self.rig.beam(method.model.law)
        if np.isnan(self.beam.mcr[0]):
            raise Invalid.at("specimen.concrete.cracking_stress_mpa", self.rig.why_not(method.model)[0])
        if not method.model.applies(self.beam)[0]:
            raise Invalid.at("specimen.support", self.rig.why_not(method.model)[0])
        self.age = request.age_at_loading_days or creep.AGE_DAYS
        air: Echo = {
            "humidity_percent": (humidity := request.humidity_percent or creep.HUMIDITY_PERCENT),
            "notional_size_mm": (size := request.notional_size_mm or scalar(self.beam.sections.notional_size)),
            "cement_class": (cement := request.cement_class or creep.CEMENT),
            "curing_days": (curing := request.curing_days or creep.CURING_DAYS),
        }
        values = size, humidity / 100, creep.CEMENTS.index(cement), curing, self.age
        self.exposure = Exposure(self.rig.concrete, *(np.array([value]) for value in values))
        self._report(air, humidity)

    def _settle_method(self) -> None:
        method, request, has_frp = self.method, self.request, self.rig.frame.sections.frp_share[0] > 0
        if method.id == "aci" and has_frp:
            method = METHODS["aci-440-11"]
            self.warnings.append("ACI 318 does not cover FRP bars, so aci-440-11 is used in its place.")
        elif method.id == "aci":
            method = replace(method, model=MODELS[request.model])
            if request.model == "branson":
                self.warnings.append("Branson's formula left ACI 318 in 2019. The model aci-318-19 replaces it.")
        elif method.for_frp and not has_frp:
            raise Invalid.at("method", f"{method.name} is for FRP bars, and this beam has none in tension.")
        elif has_frp and not method.for_frp:
            self.warnings.append(f"{method.name} is written for steel bars. The methods for FRP are {_FOR_FRP}.")
        self.method = replace(method, creep_model=method.creep_model and (request.creep_model or method.creep_model))

    def _report(self, air: Echo, humidity: float) -> None:
        request, method, beam = self.request, self.method, self.beam
        timed = not method.final_only or method.creep_model in creep.CREEP_MODELS
        used: Echo = {"model": method.model.id, **({"months": self.months} if timed else {})}
        if method.creep_model:
            final = self.ageing(self.days)
            used |= {"creep_coefficient": scalar(final.creep), "shrinkage_strain": scalar(final.shrinkage)}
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
        if not timed and self.months < 60:
            self.warnings.append(f"{method.name} gives final values only, so the {self.months:g} months are not used.")
        if timed and not method.creep_model and method.id != "nbr-6118" and self.months < 3:
            below = "ξ is taken on a line from zero."
            self.warnings[:0] = outside("The duration in months", self.months, 3, 60, f"{method.name}'s", below)
        difference = 100 * scalar(beam.rho - beam.rho_c)
        if method.id == "is-456" and difference < long_term.LEAST_STEEL_DIFFERENCE:
            self.warnings.append(
                f"p_t − p_c is {difference:.3g}, and IS 456 gives k₄ only from 0.25 up. Its formula is extended to "
                f"zero."
            )
        if not method.confirmed:
            self.warnings.append(f"The rules of {method.name} could not all be confirmed: check them against the code.")
        if method.caveat and beam.sections.tension_overhangs[0] > 0:
            self.warnings.append(method.caveat)
        self.warnings += beam_cautions(self.rig, replace(method.model, tested=None, bar_kinds=()))

    @property
    def days(self) -> float:
        return MONTH * self.months

    def ageing(self, days: float) -> Ageing:
        stated = Ageing(*np.array([[self.request.creep_coefficient], [self.request.shrinkage_strain]], float))
        return self.method.ageing(self.exposure, np.array([days]), np.array([self.days]), stated)

    def r(self, moment: Floats | float) -> Floats:
        return self.beam.mcr / np.maximum(moment, 1e-9)

    def held(self, whole: Floats | float, sustained: Floats | float, days: float) -> Held:
        return Held(self.beam, self.r(whole), self.r(sustained), self.exposure, np.array([days]), self.ageing(days))

    def stiffness(self, whole: Floats | float, sustained: Floats | float, days: float | None = None) -> Stiffness:
        """Under these moments, after so many days or else at the end."""
        found = self.method.stiffness(self.held(whole, sustained, self.days if days is None else days))
        if np.isnan(found.short[0]):
            raise Invalid.at("specimen.bars", self.method.model.failure)
        return found

    def bars_hold(self, moment: Floats | float) -> bool:
        """Whether the tension bars stay below their strength, in the cracked section. If not, it is said."""
        sections, beam = self.beam.sections, self.rig.beam()
        limit = scalar(sections.bar_limit(beam.ec, Bending(beam.x_cr, beam.icr)))
        if scalar(moment) > limit:
            self.warnings.append(
                f"The bars {'break' if sections.frp_share[0] == 1 else 'yield'} at {limit / KNM:.4g} kNm, under the "
                f"service moment of {scalar(moment) / KNM:.4g} kNm. The beam does not pass, and would deflect far more."
            )
        elif np.isnan(beam.fy[0]):
            self.warnings.append("A tension bar's strength is not given, so it is not checked for yielding.")
        return scalar(moment) <= limit
