"""Whether the bars and the concrete stay elastic, without which no deflection computed here means anything."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..descriptions.units import KNM
from ..mechanics import creep
from ..mechanics.arrays import Bools, Floats, stated_or
from ..mechanics.materials import CYLINDER_PER_CUBE
from ..mechanics.sections import Bending, Sections
from .analysis import Analysis

# The share of its strength that FRP may sustain: ACI 440.11's for glass, unless the fibre is carbon.
_SUSTAINED_IN_FRP, _SUSTAINED_IN_CARBON = 0.30, 0.55
# For a bar with no stated strength: the strongest steel that Eurocode 2 covers, and a strain that breaks any usual FRP.
STRONGEST_STEEL, GREATEST_FRP_STRAIN = 600.0, 0.03


@dataclass(frozen=True, kw_only=True)
class Failure:
    """Why the member does not pass whatever it deflects. Spans and supports are counted from 0."""

    cause: str
    message: str
    span: int | None = None
    support: int | None = None


def _sustained(analysis: Analysis, whole: Floats) -> Floats:
    """Each section's greatest sustained moment, redistributed as the whole load's is."""
    return (analysis.greatest["sustained"] * whole / np.maximum(analysis.greatest["whole"], 1e-9)).max(axis=0)


def _first(analysis: Analysis) -> Floats:
    return analysis.greatest[analysis.first_load].max(axis=0)


def sustained_stress_ratio(analysis: Analysis, moment: Floats) -> Floats:
    """The concrete's stress under the sustained load over its strength, at loading or later."""
    beam, whole = analysis.inputs.beam, analysis.sections.greatest(moment)
    cracked = analysis.cracking(whole).max(axis=0) > beam.mcr
    young = np.minimum(_first(analysis), analysis.greatest["sustained"].max(axis=0)) / analysis.inputs.early_strength
    per_moment = np.where(cracked, beam.x_cr / beam.icr, beam.x_unc / beam.iunc)
    return np.maximum(_sustained(analysis, whole), young) * per_moment / beam.fc


def keeps_stated_creep(analysis: Analysis) -> Bools:
    """A stated φ is not raised for the local peak of stress over the support of a continuous member."""
    sections = analysis.sections
    over_support = np.ones(len(analysis.inputs.beam.ec), bool)
    over_support[sections.of_span] = False
    return over_support & (analysis.inputs.request.creep_coefficient is not None)


def creep_factor(analysis: Analysis, moment: Floats) -> Floats:
    """On each section's φ, for non-linear creep. `moment` is the whole load's."""
    return np.where(keeps_stated_creep(analysis), 1.0, creep.non_linear(sustained_stress_ratio(analysis, moment)))


def _with_every_strength(sections: Sections) -> Sections:
    bars = sections.bars
    at_most = np.where(bars.frp, GREATEST_FRP_STRAIN * bars.modulus, STRONGEST_STEEL)
    return replace(sections, bars=replace(bars, strength=stated_or(bars.strength, at_most)))


class Stresses:
    """Each section, taken as cracked, under the greatest moment of any pattern."""

    def __init__(self, analysis: Analysis, moment: Floats, final_moment: Floats | None = None) -> None:
        self.analysis, inputs, beam = analysis, analysis.inputs, analysis.inputs.beam
        whole, cracked = analysis.sections.greatest(moment), Bending(beam.x_cr, beam.icr)
        self.whole, self.sustained = whole.max(axis=0), _sustained(analysis, whole)
        self.on_bars = self.whole
        if final_moment is not None:  # shrinkage adds to a support's moment
            self.on_bars = np.maximum(self.whole, analysis.sections.greatest(final_moment).max(axis=0))
        with_strengths = _with_every_strength(beam.sections)
        self.bar_limit = with_strengths.bar_limit(beam.ec, cracked)
        self.frp_limit = self._frp_limit(with_strengths, cracked)

        strength = beam.fc / CYLINDER_PER_CUBE if inputs.method.id == "is-456" else beam.fc  # in the code's own terms
        self._young = _first(analysis) > self.whole * inputs.early_strength if inputs.early_strength < 1 else False
        self.concrete = np.where(self._young, _first(analysis), self.whole) * beam.x_cr / beam.icr
        self.strength = strength * np.where(self._young, inputs.early_strength, 1)

        self.yields = self.on_bars > self.bar_limit
        self.ruptures = self.sustained > self.frp_limit
        self.crushes = self.concrete > self.strength
        self.hold = np.asarray(~analysis.sections.by_size(self.yields | self.ruptures | self.crushes).any(axis=1))

    def _frp_limit(self, with_strengths: Sections, cracked: Bending) -> Floats:
        """The moment at which FRP reaches the stress that it may sustain."""
        beam, sections = self.analysis.inputs.beam, self.analysis.sections
        bars = with_strengths.bars
        if not np.any(bars.frp):
            return np.full(len(beam.ec), np.inf)
        layers = [bar for member in sections.sizes for place in sections.places for bar in place.bars(member)]
        share = np.where([bar.material.fibre == "carbon" for bar in layers], _SUSTAINED_IN_CARBON, _SUSTAINED_IN_FRP)
        allowed = replace(bars, strength=np.where(bars.frp, share * bars.strength, np.nan))
        return replace(beam.sections, bars=allowed).bar_limit(beam.ec, cracked)

    def failures(self) -> Iterator[Failure]:
        beam = self.analysis.inputs.beam
        for index, place in enumerate(self.analysis.sections.places):
            found = {}
            if self.yields[index]:
                found["bars"] = (
                    f"The bars {'break' if beam.sections.frp_share[index] == 1 else 'yield'} at "
                    f"{self.bar_limit[index] / KNM:.4g} kNm, under the service moment of "
                    f"{self.on_bars[index] / KNM:.4g} kNm at {place}. The member does not pass, and would deflect far "
                    "more."
                )
            if self.ruptures[index]:
                found["frp_sustained"] = (
                    f"The FRP at {place} is overstressed: it sustains "
                    f"{self.sustained[index] / self.bar_limit[index]:.2f} of its strength, and may fail by creep "
                    f"rupture above {self.frp_limit[index] / self.bar_limit[index]:.2f}. The member does not pass."
                )
            if self.crushes[index]:
                at_loading = " at loading" if np.broadcast_to(self._young, self.whole.shape)[index] else ""
                found["concrete"] = (
                    f"The concrete at {place} is overstressed: its stress of {self.concrete[index]:.3g} MPa is "
                    f"outside the elastic range, above its strength{at_loading} of {self.strength[index]:.3g} MPa. "
                    "The member does not pass."
                )
            for cause, message in found.items():
                yield Failure(cause=cause, message=message, span=place.span, support=place.support)
