"""The moment–curvature curve of cracked sections, with Collins and Mitchell's (1991) laws for concrete.

The sums over a section are in single precision, which is twice as fast, and far finer than the curve's knots.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from .arrays import Floats, stated_or
from .beam import Beam
from .integration import gauss

_ELASTIC_KNOTS = np.linspace(0, 1, 11) ** 1.4  # closer where tension stiffening fades
_PLASTIC_KNOTS = np.linspace(0, 1, 41)[1:]
_TOLERANCE = 1e-3  # on the neutral axis's last step, which is then taken


@dataclass(frozen=True)
class Curve:
    """Each is (knots, beams). The moment never falls, so the curvature is the least that carries it."""

    moment: Floats
    curvature: Floats
    axis: Floats


@dataclass(frozen=True)
class Fibres:
    """Sections with their laws. Bars are (layers, beams), padded with layers of no area; steps are (steps, beams)."""

    height: Floats
    width: Floats
    step_width: Floats
    step_depth: Floats
    stiffened_from: Floats  # the depth below which concrete carries tension
    ec: Floats
    exponent: Floats
    peak_strain: Floats
    tension: Floats
    area: Floats
    depth: Floats
    modulus: Floats
    yield_stress: Floats
    limit_strain: Floats  # at which a bar yields or breaks
    breaking_strain: Floats

    @classmethod
    def of(cls, beam: Beam) -> Self:
        sections, bars = beam.sections, beam.sections.bars
        place = np.arange(len(bars.owner)) - np.searchsorted(bars.owner, bars.owner)

        def by_layer(values: Floats, padding: float) -> Floats:
            table = np.full((place.max() + 1, len(beam.h)), padding, float)
            table[place, bars.owner] = values
            return table

        exponent, strength, frp = 0.8 + beam.fc / 17, stated_or(bars.strength, np.inf), np.equal(bars.frp, 1)
        columns = {
            "height": beam.h,
            "width": sections.base_width,
            "step_width": [step.width for step in sections.steps],
            "step_depth": [step.depth for step in sections.steps],
            "stiffened_from": beam.h - np.minimum(2.5 * (beam.h - beam.d), (beam.h - beam.x_cr) / 3),
            "ec": beam.ec,
            "exponent": exponent,
            "peak_strain": np.where(exponent > 1, beam.fc * exponent / ((exponent - 1) * beam.ec), np.nan),
            "tension": 0.33 * beam.concrete.lightweight_factor * np.sqrt(beam.fc),
            "area": by_layer(bars.area, 0),
            "depth": by_layer(bars.depth, 0),
            "modulus": by_layer(bars.modulus, 0),
            "yield_stress": by_layer(np.where(frp, np.inf, strength), 0),
            "limit_strain": by_layer(strength / bars.modulus, np.inf),
            "breaking_strain": by_layer(np.where(frp, strength / bars.modulus, np.inf), np.inf),
        }
        return cls(**{name: np.array(values, np.float32) for name, values in columns.items()})

    def compression(self, strain: Floats) -> Floats:
        return self.ec * strain / (1 + (strain / self.peak_strain) ** self.exponent / (self.exponent - 1))

    def stiffening(self, strain: Floats) -> Floats:
        return np.minimum(self.ec * strain, self.tension / (1 + np.sqrt(500 * strain)))

    def forces(self, x: Floats, curvature: Floats) -> tuple[Floats, Floats]:
        """The net compression, and the moment about the neutral axis."""
        force, moment = np.zeros_like(x), np.zeros_like(x)

        def add(
            law: Callable[[Floats], Floats], sign: int, width: Floats, near: Floats, far: Floats, order: int
        ) -> None:
            """A rectangle between two distances from the axis."""
            length = far - near
            for node, weight in gauss(order):
                arm = near + node * length
                part = weight * width * length * law(curvature * arm)
                np.add(force, sign * part, out=force)
                np.add(moment, part * arm, out=moment)

        start = np.maximum(self.stiffened_from - x, 0)
        for width, depth in ((self.width, self.height), *zip(self.step_width, self.step_depth, strict=True)):
            if width.any():
                add(self.compression, 1, width, np.maximum(x - depth, 0), x, 3)
            if np.any((depth > self.stiffened_from) & (width != 0)):
                add(self.stiffening, -1, width, start, np.maximum(depth - x, start), 2)
        for area, depth, modulus, most in zip(self.area, self.depth, self.modulus, self.yield_stress, strict=True):
            strain = curvature * (x - depth)
            stress = np.minimum(np.maximum(modulus * strain, -most), most)
            if (compressed := strain > 0).any():
                stress -= compressed * self.compression(np.abs(strain))
            force += area * stress
            moment += area * stress * (x - depth)
        return force, moment

    def balance(self, curvature_at: Callable[[Floats], Floats], guess: Floats) -> Curve:
        """Where there is no axial force: secant steps, kept within a bracket."""
        x = before = guess.astype(np.float32)
        low, high = np.zeros_like(x), self.height + np.zeros_like(x)
        force_before, moment_before = self.forces(x, curvature_at(x))
        x = x * np.where(force_before > 0, np.float32(0.97), np.float32(1.03))
        for _ in range(50):
            force, moment = self.forces(x, curvature_at(x))
            low, high = np.where(force < 0, x, low), np.where(force > 0, x, high)
            share = np.where(force == force_before, 0, force / (force_before - force))
            step = share * (x - before)
            if not np.any(np.abs(step) > _TOLERANCE * x):
                break
            before, force_before, moment_before = x, force, moment
            x = np.where((x + step >= low) & (x + step <= high), x + step, (low + high) / 2)
        return Curve(moment + share * (moment - moment_before), curvature_at(x + step), x + step)

    def at_limit(self, strains: Floats, guess: Floats) -> Curve:
        """Where the concrete first reaches its peak stress, or a bar one of these strains."""

        def curvature_at(x: Floats) -> Floats:
            return np.minimum(self.peak_strain / x, (strains / np.maximum(self.depth - x, 0)).min(axis=0))

        return self.balance(curvature_at, guess[None])


def _joined(*parts: Curve) -> Curve:
    moment, curvature, axis = (np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0]))
    return Curve(np.maximum.accumulate(moment.astype(float)), curvature.astype(float), axis)


def up_to_yield(fibres: Fibres, cracked_axis: Floats, least_curvature: Floats) -> Curve:
    """From a curvature below any that is needed, to the first bar's strength or the concrete's."""
    end = fibres.at_limit(fibres.limit_strain, cracked_axis)
    start = np.minimum(least_curvature, end.curvature / 2)
    curvature = (start + (end.curvature - start) * _ELASTIC_KNOTS[:-1, None]).astype(np.float32)
    # The concrete's tension deepens the axis as a further bar would, most at the least curvature.
    arm = (fibres.height + fibres.stiffened_from) / 2 - cracked_axis
    pull = fibres.width * (fibres.height - fibres.stiffened_from) * fibres.stiffening(curvature * arm)
    face = fibres.width + fibres.step_width.sum(axis=0)
    resistance = fibres.ec * face * cracked_axis + (fibres.area * fibres.modulus).sum(axis=0)
    guess = cracked_axis + np.minimum(pull / (curvature * resistance), arm / 2)
    return _joined(fibres.balance(lambda _: curvature, guess), end)


def after_yield(fibres: Fibres, elastic: Curve) -> Curve:
    """The whole curve, to the concrete's peak stress or a broken bar."""
    end, start = fibres.at_limit(fibres.breaking_strain, elastic.axis[-1]), elastic.curvature[-1]
    curvature = (start * (end.curvature / start) ** _PLASTIC_KNOTS[:, None]).astype(np.float32)
    guess = elastic.axis[-1] + (end.axis - elastic.axis[-1]) * _PLASTIC_KNOTS[:, None]
    return _joined(elastic, fibres.balance(lambda _: curvature, guess))
