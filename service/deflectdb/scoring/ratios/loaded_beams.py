"""Beams on their supports and under their loads: what each model predicts for them."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...mechanics import loads, long_term, materials, shear
from ...mechanics.arrays import Bools, Floats, Ints, stated_or
from ...mechanics.beam import Beam
from ...mechanics.catalogue import EITHER, Model
from ...mechanics.laws import LAWS
from ...mechanics.sections import Bending
from ..options import Options
from .frame import CATEGORIES, Frame


def _positive(inertia: Floats) -> Floats:
    return np.where(inertia > 0, inertia, np.nan) if np.any(inertia <= 0) else inertia


class LoadedBeams:
    """The tests of a frame under one choice of options. Loads are in N, shaped (levels, tests)."""

    def __init__(
        self, frame: Frame, options: Options, edition: int = 2000, shrinkage_strain: float | None = None
    ) -> None:
        """`edition` is that of IS 456. `shrinkage_strain` replaces that of a code whose I_e depends on it."""
        self.frame, self.options, self.edition, self.shrinkage_strain = frame, options, edition, shrinkage_strain
        self.support, self.loading = frame.whole("support"), frame.whole("loading")
        span = frame["span"]
        self.shear_span_ratio = frame["shear_span"] / span
        # M_a is taken at the apex and deflections at the gauge, both as fractions of the span.
        self.apex, self.gauge = (stated_or(frame[name] / span, 0.5) for name in ("load_position", "gauge_position"))
        self._off_centre = np.flatnonzero((self.apex != 0.5) | (self.gauge != 0.5))
        self._beams: dict[str, Beam] = {}
        self._last_at_rest: tuple[Model, Floats] | None = None

        moment, deflection = self._coefficients(self.loading)
        self.moment_coefficient = stated_or(frame["moment_coefficient"], moment)
        self.deflection_coefficient = stated_or(frame["deflection_coefficient"], deflection)
        self.lever = self.moment_coefficient * span  # M per unit of load
        self.compliance = self.deflection_coefficient * span**3  # δ E I per unit of load

        weight = materials.self_weight(frame.sections.area, span, frame["density"])
        weight = np.where(frame["includes_self_weight"], 0.0, weight)
        moment, deflection = self._coefficients(np.full(len(frame), loads.UNIFORM))
        # The applied load that bends a beam as much as its own weight does, even where that weight is ignored.
        self.weight_load = moment * weight * span / self.lever
        self.weight = weight if options.self_weight == "include" else np.zeros(len(frame))
        self.weight_moment = moment * self.weight * span
        self.weight_sag = deflection * self.weight * span**3  # δ E I

    def _along(self, loading: Ints, at: Floats) -> tuple[Floats, Floats]:
        """c_M and c_δ there, of the tests whose load or gauge is off mid-span."""
        tests = self._off_centre
        position = stated_or(self.shear_span_ratio[tests], self.apex[tests])
        return loads.along_simple_span(loading[tests], position, at[tests])

    def _coefficients(self, loading: Ints) -> tuple[Floats, Floats]:
        moment, deflection = loads.coefficients(self.support, loading, self.shear_span_ratio)
        if len(tests := self._off_centre):
            moment[tests], deflection[tests] = self._along(loading, self.apex)[0], self._along(loading, self.gauge)[1]
        return moment, deflection

    @cached_property
    def shape(self) -> loads.MomentShape:
        shape = loads.MomentShape.of(self.support, self.loading, self.shear_span_ratio)
        return replace(shape, apex=self.apex, gauge=self.gauge) if len(self._off_centre) else shape

    @cached_property
    def concrete(self) -> materials.Concrete:
        frame, shrinkage = self.frame, np.nan if self.shrinkage_strain is None else self.shrinkage_strain
        return materials.Concrete(
            frame["strength_mpa"], frame["characteristic"] > 0, frame["lightweight_factor"], frame["density"], shrinkage
        )

    @cached_property
    def shear_compliance(self) -> Floats:
        """δ E from shear, per unit of load."""
        frame, sections = self.frame, self.frame.sections

        def flange(name: str) -> tuple[Floats, Floats]:
            width = stated_or(frame[f"{name}_width"], sections.web_width)
            return width, np.where(width > sections.web_width, frame[f"{name}_thickness"], 0.0)

        one_sided = frame.labels("shape") == "L"
        parts = shear.form_factor(
            sections.web_width, sections.height, *flange("flange"), one_sided, *flange("bottom_flange")
        )
        per_load = shear.coefficient(self.support, self.loading, self.shear_span_ratio)
        per_load[self._off_centre] = self._along(self.loading, self.gauge)[0]
        return sum(parts) * per_load * frame["span"] / (shear.SHEAR_MODULUS_RATIO * sections.area)

    def elastic_moment(self) -> Floats:
        """The moment at P_el, under the ACI law."""
        beam = self.beam()
        return self.frame.sections.elastic_limit(beam.ec, beam.fc, Bending(beam.x_cr, beam.icr))

    def beam(self, law: str = "aci") -> Beam:
        """Section properties and M_cr under a material law, with what `inputs` overrides."""
        if law not in self._beams:
            self._beams[law] = self._beam(law)
        return self._beams[law]

    def _beam(self, name: str) -> Beam:
        frame, inputs = self.frame, self.options.inputs
        law = LAWS["is-456-1978" if (name, self.edition) == ("is-456", 1978) else name]
        ec, stress = law.of(self.concrete, frame.sections)
        if inputs != "code":
            ec, stress = stated_or(frame["modulus"], ec), stated_or(frame["cracking_stress"], stress)
        beam = Beam.of(
            frame.sections,
            ec=ec,
            fc=frame["strength_mpa"],
            cracking_stress=stress,
            transformed=law.section == "transformed",
            span=frame["span"],
            support=self.support,
            loading=self.loading,
            shear_span_ratio=self.shear_span_ratio,
            concrete=self.concrete,
            shape=self.shape,
        )
        if law.section == "whole bars":
            beam = replace(beam, mcr=frame.sections.cracking_moment(stress, frame.sections.uncracked(ec, False)))
        if inputs != "code":
            beam = replace(beam, mcr=stated_or(self.moment(frame["cracking_load"]), beam.mcr))
        if inputs == "published":
            beam = replace(
                beam,
                ig=stated_or(frame["published_ig"], beam.ig),
                icr=stated_or(frame["published_icr"], beam.icr),
                mcr=stated_or(frame["published_mcr"], beam.mcr),
            )
        return beam

    def moment(self, load: Floats) -> Floats:
        """M_a, with the beam's own weight where that is included."""
        return self.lever * load + self.weight_moment

    def sag(self, load: Floats) -> Floats:
        """E I times the deflection, likewise."""
        return self.compliance * load + self.weight_sag

    @property
    def k3(self) -> Floats:
        """The deflection from a uniform curvature, over that curvature and L²."""
        return long_term.k3(self.support) * 4 * self.gauge * (1 - self.gauge)

    def inertia(self, load: Floats, deflection: Floats, law: str = "aci") -> Floats:
        """The uniform I that gives this deflection: I_exp if it is measured, I_e if predicted."""
        with np.errstate(all="ignore"):
            inertia = self.compliance / self.beam(law).ec * load / deflection
        return np.where((load > 0) & (deflection > 0), inertia, np.nan)

    def at_rest(self, model: Model) -> Floats:
        """The deflection that the model predicts under the beam's own weight alone."""
        if not self._last_at_rest or self._last_at_rest[0] is not model:
            beam = self.beam(model.law)
            with np.errstate(all="ignore"):
                inertia = _positive(model.inertia(beam, beam.mcr / self.weight_moment))
                self._last_at_rest = model, self.weight_sag / (beam.ec * inertia)
        return self._last_at_rest[1]

    def weight_deflection(self, model: Model, tests: Ints | slice = slice(None)) -> Floats:
        """What to add to a gauge's reading for the whole deflection: that of the uncracked beam under its weight.

        Where the weight alone cracks the beam, that would be far too little, and the model's own value stands in.
        """
        beam = self.beam(model.law)
        uncracked = self.weight_sag[tests] / (beam.ec[tests] * beam.ig[tests])
        cracks = self.weight_moment[tests] > self.beam().mcr[tests]
        return np.where(cracks, self.at_rest(model)[tests], uncracked) if cracks.any() else uncracked

    def deflection(self, model: Model, load: Floats) -> Floats:
        """What a gauge zeroed under the beam's own weight would read. NaN where I_e is not positive."""
        return AtLoads(self, load).deflection(model)

    def out_of_scope(self, model: Model) -> Bools:
        """With `scope=own`, the tests with a kind of tension bar that the model is not written for."""
        if self.options.scope == "all" or model.bar_kinds == EITHER:
            return np.zeros(len(self.frame), bool)
        return self.frame["bar_kind"] != CATEGORIES["bar_kind"].index(model.bar_kinds[0])

    def why_not(self, model: Model) -> np.ndarray:
        """For each test, the reason to give should the model have no result for it."""
        beam = self.beam(model.law)
        reasons = [
            model.failure,
            "The EC2 law has no cracking stress for a mean strength of 8 MPa or less.",
            f"The model needs a {' or '.join(model.supports)} support.",
        ]
        found: np.ndarray = np.array(reasons, object)[np.where(model.applies(beam), np.isnan(beam.mcr), 2)]
        for reason, tests in (model.lacks(beam) if model.lacks else {}).items():
            found[tests] = reason
        bars = "steel" if "steel" in model.bar_kinds else "FRP"
        found[self.out_of_scope(model)] = f"It is written for {bars} bars, and scope is own."
        return found


class AtLoads:
    """The beams at given loads. What the models of one material law share is worked out once."""

    def __init__(self, beams: LoadedBeams, load: Floats, slender: Bools | None = None) -> None:
        """The `slender` tests give their whole deflection, and the others what the load adds to their weight's."""
        self.beams, self.load, self._slender = beams, load, slender
        self._last: tuple[str, Floats, Floats] | None = None

    def _under(self, law: str) -> tuple[Floats, Floats]:
        """r, and the deflection times I."""
        if not self._last or self._last[0] != law:
            beam = self.beams.beam(law)
            modulus = np.where(np.isnan(beam.mcr), np.nan, beam.ec)
            self._last = law, beam.mcr / self.beams.moment(self.load), self.beams.sag(self.load) / modulus
        return self._last[1:]

    def deflection(self, model: Model) -> Floats:
        beams, beam = self.beams, self.beams.beam(model.law)

        with np.errstate(all="ignore"):
            r, times_inertia = self._under(model.law)
            total = times_inertia / _positive(model.inertia(beam, r))
            if beams.weight.any():
                at_rest = beams.at_rest(model)
                total -= at_rest if self._slender is None else np.where(self._slender, 0.0, at_rest)
            if beams.options.shear:
                total += beams.shear_compliance / beam.ec * self.load
        return total
