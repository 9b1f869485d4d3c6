"""Deflected lines from the elastic moments, with one stiffness for each span, as ACI 318 and IS 456 have it."""

from dataclasses import replace
from typing import Literal

import numpy as np

from ..mechanics import continuous, long_term
from ..mechanics.arrays import Bools, Floats, taken
from ..mechanics.loads import CANTILEVER, FIXED, PROPPED, SIMPLE
from ..mechanics.long_term_methods import Stiffness
from .analysis import Analysis
from .loads import Stage

State = Literal["short", "before", "long"]  # the fields of `Stiffness` that are an E I


class Averaged:
    """A span's stiffness is averaged over its middle and its continuous ends. Any other end takes the middle's."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.moment = analysis.elastic["whole"]
        self.converged: Bools = np.ones(len(analysis.weight), bool)
        self._kept: dict[tuple[Stage, float | None], tuple[Stiffness, Stiffness]] = {}

    def stiffness(self, under: Stage, days: float | None = None) -> tuple[Stiffness, Stiffness]:
        """By section and by span, as this stage has cracked them."""
        if (under, days) not in self._kept:
            analysis = self.analysis
            moments = analysis.cracking(analysis.greatest[under])
            sections = analysis.inputs.stiffness(moments, analysis.greatest["sustained"], days)
            by_is_456 = analysis.inputs.method.id == "is-456"
            spans = self._is_456(sections, under, moments) if by_is_456 else self._aci(sections)
            self._kept[under, days] = sections, spans
        return self._kept[under, days]

    def _average(self, values: Floats, support_share: Floats | float = continuous.ACI_SUPPORT_SHARE) -> Floats:
        sections = self.analysis.sections
        ends = values[..., sections.of_ends]
        return support_share * (ends[..., 0] + ends[..., 1]) / 2 + (1 - support_share) * values[..., sections.of_span]

    def _aci(self, sections: Stiffness) -> Stiffness:
        """I_e by ACI 318, 24.2.3.6. By 24.2.4.1.2 the multiplier is that at mid-span, or at an overhang's root."""
        short, steps = self._average(sections.short), {"ie_mm4": self._average(sections.steps["ie_mm4"])}
        if "multiplier" not in sections.steps:
            return Stiffness(short, self._average(sections.before), self._average(sections.long), np.zeros(1), steps)
        by_section = np.broadcast_to(sections.steps["multiplier"], sections.short.shape[-1:])
        steps["multiplier"] = by_section[self.analysis.sections.of_span]
        return Stiffness(short, short, short / (1 + steps["multiplier"]), np.zeros(1), steps)

    def _is_456(self, sections: Stiffness, under: Stage, moments: Floats) -> Stiffness:
        """IS 456, C-2.1. The weights apply to I_r, I_gr and M_r; the moment, x/d and b_w/b are the middle's."""
        analysis, beam, middle = self.analysis, self.analysis.inputs.beam, self.analysis.sections.of_span
        mesh, model = analysis.mesh, analysis.inputs.method.model
        end_moments = analysis.elastic[under][..., [0, -1]]
        mean_moment = (analysis.elastic[under] * mesh.weights).sum(axis=-1) / mesh.lengths
        fixed_end_moments = 2 * mean_moment - end_moments.sum(axis=-1)  # twice the mean of the simple span's moment
        k2 = -(end_moments * mesh.continuous).sum(axis=-1) / np.maximum(fixed_end_moments, 1e-9)
        k1 = continuous.is456_support_shares(k2)
        icr, icr_long, ig, mcr = (
            self._average(values, k1) for values in (beam.icr, sections.steps["icr_long_mm4"], beam.ig, beam.mcr)
        )
        r, span = mcr / np.maximum(moments[..., middle], 1e-9), replace(taken(beam, middle), ig=ig)
        short = model.inertia(replace(span, icr=icr), r)
        long = model.inertia(replace(span, icr=icr_long, x_cr=sections.steps["x_long_mm"][middle]), r)
        steps = {"k1": k1, "k2": k2, "icr_mm4": icr, "icr_long_mm4": icr_long, "ig_mm4": ig, "mcr": mcr}
        steps |= {"r": r, "ie_mm4": short, "ie_long_mm4": long}
        modulus = np.broadcast_to(sections.steps["ec_long_mpa"], beam.ec.shape)[middle]
        return Stiffness(span.ec * short, span.ec * short, modulus * long, sections.curvature[middle], steps)

    def line(self, load: Stage, under: Stage, state: State = "short", days: float | None = None) -> Floats:
        """The deflection from one stage's load, with the stiffness that a stage leaves."""
        analysis, mesh = self.analysis, self.analysis.mesh
        moment = analysis.elastic[load]
        of_sections, of_spans = (getattr(one, state) for one in self.stiffness(under, days))
        line = mesh.deflection(moment / of_spans[..., None])
        if mesh.overhangs.any():
            # A tip drops as the back span hogs, which that span's average says nothing of.
            local = analysis.sections.sided(of_sections).where(moment > 0)
            line = np.where(mesh.overhangs[:, None], mesh.deflection(moment / local), line)
        return line

    def cracking_ratios(self) -> Floats:
        """By section, its greatest moment over M_cr. By IS 456 a span cracks as a whole, at its weighted M_r."""
        analysis, mcr = self.analysis, self.analysis.inputs.beam.mcr
        if analysis.inputs.method.id != "is-456":
            return analysis.cracking(analysis.greatest["whole"]).max(axis=0) / mcr
        ratios = np.zeros_like(mcr)
        ratios[analysis.sections.of_span] = (1 / self.stiffness("whole")[1].steps["r"]).max(axis=0)
        return ratios

    def k3(self) -> Floats:
        mesh = self.analysis.mesh
        supports = np.array([SIMPLE, PROPPED, FIXED])[mesh.continuous.sum(axis=1)]
        return long_term.k3(np.where(mesh.overhangs, CANTILEVER, supports))

    def shrinkage(self) -> Floats:
        """k₃ L² times the span's curvature, in the shape that a uniform load gives it."""
        mesh = self.analysis.mesh
        z = mesh.nodes / mesh.lengths[:, None]
        left, right = mesh.continuous.T[..., None]
        z = np.where(right | (np.array(mesh.kinds[:-1]) == "free")[:, None], 1 - z, z)  # from the end that is held
        held = np.where(left & right, (z * (1 - z)) ** 2, z * z * (1 - z) * (3 - 2 * z))
        shape = np.where(mesh.overhangs[:, None], z * z, np.where(left | right, held, z * (1 - z)))
        greatest = self.k3() * mesh.lengths**2 * self.stiffness("whole")[1].curvature
        return greatest[..., None] * shape / mesh.peak(shape).value[:, None]
