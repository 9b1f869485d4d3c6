"""Gross, uncracked and cracked properties of rectangular, T and L sections.

Every depth here is from the compression face. `Sections.build` turns a hogging section over.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from .arrays import Bools, Floats, Ints, stated_or

SHAPES = ("rectangle", "T", "L")


@dataclass(frozen=True)
class Bars:
    """The bar layers of many sections in flat arrays, so that each may have any number."""

    owner: Ints  # index of the section that a layer belongs to
    area: Floats
    depth: Floats
    modulus: Floats
    strength: Floats


class Bending(NamedTuple):
    depth: Floats  # of the neutral axis
    inertia: Floats


class Reinforcement(NamedTuple):
    """The tension bars as one layer, and the other bars' area."""

    area: Floats
    depth: Floats
    modulus: Floats
    other_area: Floats


@dataclass(frozen=True)
class Sections:
    """Each section as two stacked rectangles: one at the compression face, and the rest."""

    height: Floats
    web_width: Floats
    flange_width: Floats
    face_width: Floats
    face_depth: Floats
    far_width: Floats
    bars: Bars

    @classmethod
    def build(
        cls, width: Floats, height: Floats, flange_width: Floats, flange_thickness: Floats, hogging: Bools, bars: Bars
    ) -> Self:
        """From dimensions as drawn: flange on top (NaN for a rectangle), bar depths from the top."""
        flange, thickness = stated_or(flange_width, width), stated_or(flange_thickness, 0.0)
        depth = np.where(hogging[bars.owner], height[bars.owner] - bars.depth, bars.depth)
        return cls(
            height=height,
            web_width=width,
            flange_width=flange,
            face_width=np.where(hogging, width, flange),
            face_depth=np.where(hogging, height - thickness, thickness),
            far_width=np.where(hogging, flange, width),
            bars=Bars(bars.owner, bars.area, depth, bars.modulus, bars.strength),
        )

    def total(self, per_layer: Floats) -> Floats:
        """Sum a quantity over the layers of each section."""
        return np.asarray(np.bincount(self.bars.owner, per_layer, len(self.height)), dtype=float)

    @cached_property
    def area(self) -> Floats:
        return self.face_width * self.face_depth + self.far_width * (self.height - self.face_depth)

    @cached_property
    def gross(self) -> Bending:
        """The concrete alone."""
        h, t, step = self.height, self.face_depth, self.face_width - self.far_width
        depth = (self.far_width * h * h + step * t * t) / (2 * self.area)
        about_face = (self.far_width * h * h * h + step * t * t * t) / 3
        return Bending(depth, about_face - self.area * depth * depth)

    @cached_property
    def in_tension(self) -> Bools:
        """Which layers are tension bars: those in the half away from the compression face."""
        return self.bars.depth >= self.height[self.bars.owner] / 2

    @cached_property
    def reinforcement(self) -> Reinforcement:
        bars = self.bars
        tension = bars.area * self.in_tension
        area = self.total(tension)
        return Reinforcement(
            area=area,
            depth=self.total(tension * bars.depth) / area,
            modulus=self.total(tension * bars.modulus) / area,
            other_area=self.total(bars.area - tension),
        )

    def uncracked(self, ec: Floats) -> Bending:
        """The transformed section, with bars as (n − 1)A."""
        bars, gross = self.bars, self.gross
        added = (bars.modulus / ec[bars.owner] - 1) * bars.area
        depth = (self.area * gross.depth + self.total(added * bars.depth)) / (self.area + self.total(added))
        of_bars = self.total(added * (bars.depth - depth[bars.owner]) ** 2)
        return Bending(depth, gross.inertia + self.area * (gross.depth - depth) ** 2 + of_bars)

    def cracked(self, ec: Floats) -> Bending:
        """The cracked elastic section, with bars as nA in tension and (n − 1)A in compression.

        The first moment of area is a quadratic in the depth once it is known which layers are in
        compression, so solve, sort the layers again, and stop when none changes side.
        """
        bars, t = self.bars, self.face_depth
        in_tension = bars.modulus / ec[bars.owner] * bars.area

        def transformed(depth: Floats) -> Floats:
            return in_tension - bars.area * (bars.depth < depth[bars.owner])

        moment_at_step = self.face_width * t * t / 2 + self.total(transformed(t) * (t[bars.owner] - bars.depth))
        past_step = moment_at_step < 0
        width = np.where(past_step, self.far_width, self.face_width)
        overhang = (self.face_width - width) * t

        areas = transformed(np.zeros_like(t))
        for _ in range(100):
            linear = overhang + self.total(areas)
            constant = overhang * t / 2 + self.total(areas * bars.depth)
            x = (np.sqrt(linear * linear + 2 * width * constant) - linear) / width
            areas, before = transformed(x), areas
            if np.array_equal(areas, before):
                break
        concrete = width * x * x * x / 3 + overhang * (t * t / 12 + (x - t / 2) ** 2)
        return Bending(x, concrete + self.total(areas * (bars.depth - x[bars.owner]) ** 2))

    def cracking_moment(self, stress: Floats, bending: Bending) -> Floats:
        return stress * bending.inertia / (self.height - bending.depth)

    def elastic_limit(self, ec: Floats, strength: Floats, cracked: Bending) -> Floats:
        """The moment at which the concrete, or a tension bar with a stated strength, reaches it."""
        bars = self.bars
        stress_per_curvature = bars.modulus * (bars.depth - cracked.depth[bars.owner])
        counts = self.in_tension & (stress_per_curvature > 0) & ~np.isnan(bars.strength)
        curvature = strength / (ec * cracked.depth)
        np.minimum.at(curvature, bars.owner[counts], bars.strength[counts] / stress_per_curvature[counts])
        return ec * cracked.inertia * curvature
