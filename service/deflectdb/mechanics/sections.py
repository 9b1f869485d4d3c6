"""Gross, uncracked and cracked properties of rectangular, T, L and I sections.

Every depth here is from the compression face. `Sections.build` turns a hogging section over.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from .arrays import Bools, Floats, Ints, stated_or

SHAPES = ("rectangle", "T", "L", "I")


@dataclass(frozen=True)
class Bars:
    """The bar layers of many sections in flat arrays, so that each may have any number."""

    owner: Ints  # index of the section that a layer belongs to
    area: Floats
    depth: Floats
    modulus: Floats
    strength: Floats
    frp: Floats | float = 0.0  # 1 for FRP, and 0 for steel


class Bending(NamedTuple):
    depth: Floats  # of the neutral axis
    inertia: Floats


class Reinforcement(NamedTuple):
    """The tension bars as one layer, and the other bars' area."""

    area: Floats
    depth: Floats
    modulus: Floats
    other_area: Floats


class Step(NamedTuple):
    """From the compression face down to `depth`, a section is wider by `width`, which may be negative."""

    width: Floats
    depth: Floats


@dataclass(frozen=True)
class Sections:
    """Each section as two stacked rectangles: one at the compression face, and the rest. An I also has a foot."""

    height: Floats
    web_width: Floats
    flange_width: Floats
    face_width: Floats
    face_depth: Floats
    far_width: Floats
    bars: Bars
    foot_overhang: Floats | float = 0.0  # of an I's flange at the tension face, both sides together
    foot_depth: Floats | float = 0.0

    @classmethod
    def build(
        cls,
        width: Floats,
        height: Floats,
        flange_width: Floats,
        flange_thickness: Floats,
        hogging: Bools,
        bars: Bars,
        bottom_flange: tuple[Floats, Floats] | None = None,
    ) -> Self:
        """From dimensions as drawn: a flange is a width and a thickness, or NaN, and bar depths are from the top."""
        flange, thickness = stated_or(flange_width, width), stated_or(flange_thickness, 0.0)
        depth = np.where(hogging[bars.owner], height[bars.owner] - bars.depth, bars.depth)
        sections = cls(
            height=height,
            web_width=width,
            flange_width=flange,
            face_width=np.where(hogging, width, flange),
            face_depth=np.where(hogging, height - thickness, thickness),
            far_width=np.where(hogging, flange, width),
            bars=replace(bars, depth=depth),
        )
        if bottom_flange is None or np.isnan(bottom_flange[0]).all():
            return sections
        bottom, bottom_thickness = stated_or(bottom_flange[0], width), stated_or(bottom_flange[1], 0.0)
        turned = hogging & (bottom_thickness > 0)
        return replace(
            sections,
            face_width=np.where(turned, bottom, sections.face_width),
            face_depth=np.where(turned, bottom_thickness, sections.face_depth),
            far_width=np.where(turned, width, sections.far_width),
            foot_overhang=np.where(turned, flange, bottom) - width,
            foot_depth=np.where(turned, thickness, bottom_thickness),
        )

    def total(self, per_layer: Floats) -> Floats:
        """Sum a quantity over the layers of each section."""
        return np.asarray(np.bincount(self.bars.owner, per_layer, len(self.height)), dtype=float)

    @cached_property
    def base_width(self) -> Floats:
        """At the tension face."""
        return self.far_width + self.foot_overhang

    @cached_property
    def steps(self) -> list[Step]:
        """With `base_width` over the whole height, these make up the outline."""
        steps = [Step(self.face_width - self.far_width, self.face_depth)]
        if np.any(self.foot_overhang):
            steps.append(Step(self.far_width - self.base_width, self.height - self.foot_depth))
        return steps

    def _area_moment(self, order: int) -> Floats:
        """About the compression face. Order 0 is the area."""
        power = order + 1
        return sum((width * depth**power for width, depth in self.steps), self.base_width * self.height**power) / power

    @cached_property
    def area(self) -> Floats:
        return self._area_moment(0)

    @cached_property
    def tension_overhangs(self) -> Floats:
        """The area of a flange at the tension face, without the web."""
        return (self.far_width - self.web_width) * (
            self.height - self.face_depth
        ) + self.foot_overhang * self.foot_depth

    @cached_property
    def notional_size(self) -> Floats:
        """h₀ = 2A/u, with the whole perimeter drying."""
        faces = self.face_width + self.base_width + 2 * self.height
        return 2 * self.area / sum((np.abs(step.width) for step in self.steps), faces)

    @cached_property
    def gross(self) -> Bending:
        """The concrete alone."""
        depth = self._area_moment(1) / self.area
        return Bending(depth, self._area_moment(2) - self.area * depth * depth)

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

    @cached_property
    def tension_strength(self) -> Floats:
        """Of the tension bars, weighted by area. NaN unless each has one."""
        return self.total(np.where(self.in_tension, self.bars.area * self.bars.strength, 0)) / self.reinforcement.area

    @cached_property
    def frp_share(self) -> Floats:
        """Of the tension bars' area."""
        return self.total(self.bars.area * self.in_tension * self.bars.frp) / self.reinforcement.area

    def uncracked(self, ec: Floats, displacing: bool = True) -> Bending:
        """The transformed section, with bars as (n − 1)A, or as nA if they are taken to displace no concrete."""
        bars, gross = self.bars, self.gross
        added = (bars.modulus / ec[bars.owner] - displacing) * bars.area
        depth = (self.area * gross.depth + self.total(added * bars.depth)) / (self.area + self.total(added))
        of_bars = self.total(added * (bars.depth - depth[bars.owner]) ** 2)
        return Bending(depth, gross.inertia + self.area * (gross.depth - depth) ** 2 + of_bars)

    def compression_zone(self, area: Floats, moment: Floats) -> Bending:
        """The axis of the cracked section and its concrete's I, for bars of this transformed area and first moment."""
        width, added = self.base_width, []
        for step in self.steps:
            t = step.depth
            above = sum(
                (w * np.minimum(d, t) * (t - np.minimum(d, t) / 2) for w, d in self.steps), self.base_width * t * t / 2
            )
            passed = above + area * t < moment
            width = width + step.width * ~passed
            added.append((step.width * t * passed, t))
        linear = sum((overhang for overhang, _ in added), area)
        constant = sum((overhang * t / 2 for overhang, t in added), moment)
        x = (np.sqrt(linear * linear + 2 * width * constant) - linear) / width
        return Bending(
            x, sum((overhang * (t * t / 12 + (x - t / 2) ** 2) for overhang, t in added), width * x * x * x / 3)
        )

    def cracked(self, ec: Floats) -> Bending:
        """The cracked elastic section, with bars as nA in tension and (n − 1)A in compression.

        The first moment of area is a quadratic in the depth once it is known which layers are in
        compression, so solve, sort the layers again, and stop when none changes side.
        """
        bars = self.bars
        whole, compressed = bars.modulus / ec[bars.owner] * bars.area, ~self.in_tension
        for _ in range(100):
            areas = whole - bars.area * compressed
            x, concrete = self.compression_zone(self.total(areas), self.total(areas * bars.depth))
            below = bars.depth - x[bars.owner]
            compressed, before = below < 0, compressed
            if np.array_equal(compressed, before):
                break
        return Bending(x, concrete + self.total(areas * below * below))

    def cracking_moment(self, stress: Floats, bending: Bending) -> Floats:
        return stress * bending.inertia / (self.height - bending.depth)

    def bar_limit(self, ec: Floats, cracked: Bending) -> Floats:
        """The moment at which a tension bar reaches its strength. Infinite where none has one."""
        bars, curvature = self.bars, np.full(len(self.height), np.inf)
        stress_per_curvature = bars.modulus * (bars.depth - cracked.depth[bars.owner])
        counts = self.in_tension & (stress_per_curvature > 0) & ~np.isnan(bars.strength)
        np.minimum.at(curvature, bars.owner[counts], bars.strength[counts] / stress_per_curvature[counts])
        return ec * cracked.inertia * curvature

    def elastic_limit(self, ec: Floats, strength: Floats, cracked: Bending) -> Floats:
        """The moment at which the concrete, or a tension bar with a stated strength, reaches it."""
        return np.minimum(strength * cracked.inertia / cracked.depth, self.bar_limit(ec, cracked))
