"""Deflected lines by integrating the curvature along the member, with the support moments that keep it continuous."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..mechanics.arrays import Bools, Floats, taken
from ..mechanics.long_term_methods import Stiffness
from . import stresses
from .analysis import Analysis
from .averages import Averaged, State
from .loads import Stage
from .sections import Sided

SUSTAINED_BETA = 0.5


class _Cells:
    """How far the moment varies over the length that each station stands for.

    Curvature jumps where the section cracks and where the moment changes sign. A station that straddles a jump takes
    its share of each side, so that the slopes vary continuously with the support moments and a solution exists.
    """

    def __init__(self, analysis: Analysis, stage: Stage) -> None:
        moment, least = analysis.elastic[stage], 0.002 * float(analysis.inputs.beam.mcr.min())
        towards = np.zeros((2, *moment.shape))
        towards[0, ..., 1:] = -np.diff(moment) / 2 * np.sign(moment[..., 1:])
        towards[1, ..., :-1] = np.diff(moment) / 2 * np.sign(moment[..., :-1])
        self.above = np.maximum(np.maximum(*towards), 0)
        self.width = self.above - np.minimum(np.minimum(*towards), -least)
        self.nudge = self.width / 100

    def beyond(self, size: Floats, threshold: Floats) -> Floats:
        return np.minimum(np.maximum((size + self.above - threshold) / self.width, 0), 1)

    def sagging(self, moment: Floats) -> Floats:
        return np.minimum(np.maximum(0.5 + moment / self.width, 0), 1)


class _States(NamedTuple):
    """The flexibility 1/(E I) and the shrinkage curvature of the uncracked state, and what cracking adds to each."""

    flexibility: Sided
    cracked_flexibility: Sided
    shrinkage: Sided | None = None
    cracked_shrinkage: Sided | None = None


class Bent(NamedTuple):
    """The member under one load at one time."""

    moment: Floats
    flexibility: Floats
    curvature: Floats
    cracked: Floats  # the share of each station that this moment cracks
    r_squared: Floats

    def zeta(self, beta: float) -> Sided:
        """What this moment leaves behind, on the face that it has in tension."""
        zeta = self.cracked * (1 - beta * self.r_squared)
        sagging = zeta * (self.moment > 0)
        return Sided(sagging, zeta - sagging)


class Interpolated:
    """Eurocode 2's mix of the uncracked and cracked states at each station. Cracks stay: each keeps its greatest ζ.

    With `uniform`, the ζ of the greatest moment holds all along, as in the usual hand calculation of a lone span.
    """

    def __init__(self, analysis: Analysis, uniform: bool = False) -> None:
        self.analysis, self.uniform = analysis, uniform
        self.converged: Bools = np.ones(len(analysis.weight), bool)
        beam = analysis.inputs.beam
        self._short = self._states(beam.ec, beam.iunc, beam.icr)
        self._mcr = analysis.sections.sided(beam.mcr)
        self._cells: dict[Stage, _Cells] = {}
        self._young: list[Bent] = []
        if (early := analysis.inputs.early_cracking) < 1:
            self._young = [self._bend(analysis.first_load, self._short, 1.0, [], early)]
        self.whole = self._bend("whole", self._short, 1.0, self._young)
        self.moment = self.whole.moment
        self.greatest = analysis.sections.greatest(self.moment)

    def _states(self, modulus: Floats, uncracked: Floats, cracked: Floats, *shrinkage: Floats) -> _States:
        values: list[Floats] = [1 / (modulus * uncracked), (1 / cracked - 1 / uncracked) / modulus]
        if shrinkage:
            values += [shrinkage[0], shrinkage[1] - shrinkage[0]]
        return _States(*map(self.analysis.sections.sided, values))

    def _long(self, stiffness: Stiffness) -> _States:
        # A section that hogs is described upside down, so its shrinkage bends the member the other way.
        signs = np.where([place.span is None for place in self.analysis.sections.places], -1.0, 1.0)
        sign, steps = np.tile(signs, len(self.converged)), stiffness.steps
        shrinkage = sign * steps["uncracked_shrinkage_per_mm"], sign * steps["cracked_shrinkage_per_mm"]
        return self._states(steps["ec_long_mpa"], steps["iunc_long_mm4"], steps["icr_long_mm4"], *shrinkage)

    def _bend(self, stage: Stage, states: _States, beta: float, before: list[Bent], strength: float = 1.0) -> Bent:
        if stage not in self._cells:
            self._cells[stage] = _Cells(self.analysis, stage)
        cells, kept = self._cells[stage], None
        for zeta in (one.zeta(beta) for one in before):
            kept = Sided(*map(np.maximum, kept, zeta)) if kept else zeta
        cracking = Sided(strength * self._mcr.sagging, strength * self._mcr.hogging)

        def bent(moment: Floats) -> Bent:
            sags, size = moment > 0, np.abs(moment)
            mcr = cracking.where(sags)
            if self.uniform:
                size = size.max(axis=-1, keepdims=True)
            cracked = 1.0 * (size > mcr) if self.uniform else cells.beyond(size, mcr)
            r_squared = (mcr / np.maximum(size, mcr)) ** 2
            zeta = cracked * (1 - beta * r_squared)
            if kept:
                zeta = np.maximum(zeta, kept.sagging + kept.hogging if self.uniform else kept.where(sags))
            flexibility = states.flexibility.where(sags) + zeta * states.cracked_flexibility.where(sags)
            curvature = moment * flexibility
            if states.shrinkage and states.cracked_shrinkage:
                (sagging, hogging), share = states.shrinkage, cells.sagging(moment)
                curvature += hogging + share * (sagging - hogging)
                one_sided = 1 if self.uniform else np.abs(2 * share - 1)  # so that it passes smoothly through M = 0
                curvature += one_sided * zeta * states.cracked_shrinkage.where(sags)
            return Bent(moment, flexibility, curvature, cracked, r_squared)

        start = self.analysis.elastic[stage]
        moment, converged = self.analysis.mesh.solve(start, lambda moment: bent(moment).curvature, cells.nudge)
        self.converged = self.converged & converged.all(axis=0)
        return bent(moment)

    def cracking_ratios(self) -> Floats:
        """By section, its greatest moment over M_cr."""
        return self.analysis.cracking(self.greatest).max(axis=0) / self.analysis.inputs.beam.mcr

    @cached_property
    def creep_factor(self) -> Floats:
        return stresses.creep_factor(self.analysis, self.moment)

    @cached_property
    def at_the_end(self) -> Stiffness:
        """Each section under its greatest moment."""
        moments = self.analysis.cracking(self.greatest)
        return self.analysis.inputs.stiffness(moments, moments, None, self.creep_factor)

    @cached_property
    def final(self) -> Bent:
        return self._bend("sustained", self._long(self.at_the_end), SUSTAINED_BETA, [*self._young, self.whole])

    def dead(self, days: float | None = None) -> Bent:
        """The dead load alone: at once, or with its creep and shrinkage after so many days."""
        if days is None:
            return self._bend("dead", self._short, 1.0, self._young)
        moments = self.analysis.greatest["dead"]
        states = self._long(self.analysis.inputs.stiffness(moments, moments, days))
        return self._bend("dead", states, SUSTAINED_BETA if days else 1.0, self._young)

    def line(self, bent: Bent) -> Floats:
        return self.analysis.mesh.deflection(bent.curvature)

    def sustained_line(self, like: Bent) -> Floats:
        """The deflection from the sustained load alone, with the member as flexible as it is there."""
        mesh = self.analysis.mesh
        return mesh.deflection(mesh.compatible(self.analysis.elastic["sustained"], like.flexibility) * like.flexibility)


class Integrated(Averaged):
    """A code's own I_e at each station's moment, to set beside its average. Shrinkage is the code's."""

    def __init__(self, averaged: Averaged) -> None:
        super().__init__(averaged.analysis)
        self._kept = averaged._kept
        self._solved: dict[Stage, Floats] = {}
        self._cells: dict[Stage, _Cells] = {}

    def _flexibility(self, under: Stage, long: Stiffness | None = None) -> Callable[[Floats], Floats]:
        analysis, beam, model = self.analysis, self.analysis.inputs.beam, self.analysis.inputs.method.model
        if long:
            modulus = np.broadcast_to(long.steps["ec_long_mpa"], beam.ec.shape)
            beam = replace(beam, ec=modulus, icr=long.steps["icr_long_mm4"], x_cr=long.steps["x_long_mm"])
        greatest = np.maximum(analysis.greatest[under], 1e-9)
        mcr = analysis.sections.sided(beam.mcr * np.maximum(greatest / analysis.cracking(greatest), 1e-3))
        sides = taken(beam, analysis.sections.sagging), taken(beam, analysis.sections.hogging)
        uncracked, cells = analysis.sections.sided(1 / (beam.ec * beam.ig)), self._cells[under]

        def flexibility(moment: Floats) -> Floats:
            sags, size = moment > 0, np.abs(moment)
            cracking, least = mcr.where(sags), uncracked.where(sags)
            onset = analysis.onset * cracking
            r = cracking / np.maximum(size, onset * (1 + 1e-9))
            cracked = 1 / np.where(sags, *(side.ec * model.inertia(side, r) for side in sides))
            return least + cells.beyond(size, onset) * (cracked - least)

        return flexibility

    def _moment(self, under: Stage) -> Floats:
        if under not in self._solved:
            self._cells[under] = _Cells(self.analysis, under)
            flexibility, start = self._flexibility(under), self.analysis.elastic[under]
            self._solved[under], converged = self.analysis.mesh.solve(
                start, lambda moment: moment * flexibility(moment), self._cells[under].nudge
            )
            self.converged = self.converged & converged.all(axis=0)
        return self._solved[under]

    def line(self, load: Stage, under: Stage, state: State = "short", days: float | None = None) -> Floats:
        analysis, moment, sections = self.analysis, self._moment(under), self.stiffness(under, days)[0]
        by_multiplier = "multiplier" in sections.steps
        flexibility = self._flexibility(under, sections if state == "long" and not by_multiplier else None)(moment)
        if state == "long" and by_multiplier:
            flexibility = flexibility * analysis.sections.sided(sections.short / sections.long).where(moment > 0)
        return analysis.mesh.deflection(analysis.mesh.compatible(analysis.elastic[load], flexibility) * flexibility)
