"""Beams on their supports and under their loads: what each model predicts for them."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..mechanics import loads, materials, shear
from ..mechanics.arrays import Floats, stated_or
from ..mechanics.beam import Beam
from ..mechanics.catalogue import Model
from ..mechanics.sections import Bending
from .frame import Frame
from .options import Options


class Rig:
    """The tests of a frame under one choice of options. Loads are in N, shaped (levels, tests)."""

    def __init__(self, frame: Frame, options: Options, edition: int = 2000) -> None:
        """`edition` is that of IS 456."""
        self.frame, self.options, self.edition = frame, options, edition
        self.support, self.loading = frame.whole("support"), frame.whole("loading")
        self.shear_span_ratio = frame["shear_span"] / frame["span"]
        self._beams: dict[str, Beam] = {}

        span = frame["span"]
        moment, deflection = loads.coefficients(self.support, self.loading, self.shear_span_ratio)
        self.moment_coefficient = stated_or(frame["moment_coefficient"], moment)
        self.deflection_coefficient = stated_or(frame["deflection_coefficient"], deflection)
        self.lever = self.moment_coefficient * span  # M per unit of load
        self.compliance = self.deflection_coefficient * span**3  # δ E I per unit of load

        self.weight = np.zeros(len(frame))
        if options.self_weight == "include":
            weight = materials.self_weight(frame.sections.area, span, frame["density"])
            self.weight = np.where(frame["includes_self_weight"], 0.0, weight)
        moment, deflection = loads.coefficients(self.support, np.full(len(frame), loads.UNIFORM), span)
        self.weight_moment = moment * self.weight * span
        self.weight_sag = deflection * self.weight * span**3  # δ E I

    @cached_property
    def concrete(self) -> materials.Concrete:
        frame = self.frame
        return materials.Concrete(
            frame["strength_mpa"], frame["characteristic"] > 0, frame["lightweight_factor"], frame["density"]
        )

    @cached_property
    def shear_compliance(self) -> Floats:
        """δ E from shear, per unit of load."""
        frame, sections = self.frame, self.frame.sections
        outline = sections.web_width, sections.height, sections.flange_width, stated_or(frame["flange_thickness"], 0.0)
        vertical, along_flange = shear.form_factor(*outline, frame.labels("shape") == "L")
        mu = vertical + np.where(sections.flange_width > sections.web_width, along_flange, 0.0)
        per_load = shear.coefficient(self.support, self.loading, self.shear_span_ratio) * frame["span"]
        return mu * per_load / (shear.SHEAR_MODULUS_RATIO * sections.area)

    def elastic_moment(self) -> Floats:
        """The moment at P_el, under the ACI law."""
        beam = self.beam()
        return self.frame.sections.elastic_limit(beam.ec, beam.fc, Bending(beam.x_cr, beam.icr))

    def beam(self, law: str = "aci") -> Beam:
        """Section properties and M_cr under a material law, with what `inputs` overrides."""
        if law not in self._beams:
            self._beams[law] = self._beam(law)
        return self._beams[law]

    def _beam(self, law: str) -> Beam:
        frame, inputs = self.frame, self.options.inputs
        ec, stress = materials.properties(self.concrete, law, self.edition)
        if inputs != "code":
            ec, stress = stated_or(frame["modulus"], ec), stated_or(frame["cracking_stress"], stress)
        beam = Beam.of(
            frame.sections,
            ec=ec,
            fc=frame["strength_mpa"],
            cracking_stress=stress,
            transformed=law == "ec2",
            span=frame["span"],
            support=self.support,
            loading=self.loading,
            shear_span_ratio=self.shear_span_ratio,
        )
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

    def inertia(self, load: Floats, deflection: Floats, law: str = "aci") -> Floats:
        """The uniform I that gives this deflection: I_exp if it is measured, I_e if predicted."""
        with np.errstate(all="ignore"):
            inertia = self.compliance / self.beam(law).ec * load / deflection
        return np.where((load > 0) & (deflection > 0), inertia, np.nan)

    def deflection(self, model: Model, load: Floats) -> Floats:
        """What a gauge zeroed under the beam's own weight would read. NaN where I_e is not positive."""
        beam = self.beam(model.law)

        def sag(moment: Floats, times_stiffness: Floats) -> Floats:
            inertia = model.inertia(beam, beam.mcr / moment)
            return times_stiffness / np.where(inertia > 0, inertia, np.nan)

        with np.errstate(all="ignore"):
            total = sag(self.moment(load), self.compliance * load + self.weight_sag)
            if self.weight.any():
                total -= sag(self.weight_moment, self.weight_sag)
            if self.options.shear:
                total += self.shear_compliance * load
            return total / np.where(np.isnan(beam.mcr), np.nan, beam.ec)

    def why_not(self, model: Model) -> np.ndarray:
        """For each test, the reason to give should the model have no result for it."""
        beam = self.beam(model.law)
        reasons = [
            "The model gives no positive I_e or deflection for this beam.",
            "The EC2 law has no cracking stress for a mean strength of 8 MPa or less.",
            f"The model needs a {' or '.join(model.supports)} support.",
        ]
        return np.array(reasons, object)[np.where(model.applies(beam), np.isnan(beam.mcr), 2)]
