"""Moments and deflections of a member whose curvature may be any function of its moment, by the force method.

An array along the member has the spans and their stations as its last two axes. Sagging and downward are positive.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..mechanics.arrays import Bools, Floats, Ints
from ..mechanics.spans import Load
from .member import Member, Span, is_overhang

_MOST_BREAKS = 32  # in a span: the places of its greatest loads
_OVERSHOOT = 0.5  # the mismatch along a step may turn by this share of what it was
_TOLERANCE = 1e-4  # of the mismatch in slope at a support, over the sum of the turns that make it up
MOST_ITERATIONS = 60


def _breaks(span: Span) -> list[float]:
    """Where the moment diagram changes its form, with the span's ends."""
    forces = sorted((load.force() for load in span.loads), reverse=True)
    places = [0.0, span.length]
    for place in (end for force in forces if force.total for end in (force.start, force.end)):
        if len(places) < _MOST_BREAKS + 2 and min(abs(place - other) for other in places) > 1e-5 * span.length:
            places.append(place)
    return sorted(places)


def _nodes(breaks: Sequence[float], elements: int) -> Floats:
    """As evenly spaced as they can be with one at each break."""
    spare = elements - (len(breaks) - 1)
    at_breaks = np.round(spare * np.array(breaks) / breaks[-1]) + np.arange(len(breaks))
    return np.interp(np.arange(elements + 1), at_breaks, breaks)


class Peak(NamedTuple):
    """The top of the parabola through the greatest of a line's nodes and its two neighbours."""

    value: Floats
    at: Floats
    nodes: Ints
    weights: Floats  # on the three nodes, to read another line at the same place


class Worst(NamedTuple):
    """A span's greatest deflection in any pattern."""

    value: float
    at: float
    pattern: int
    span: int
    nodes: Ints
    weights: Floats

    def read(self, line: Floats) -> float:
        """Another line at the same place, and in the same pattern if it has any."""
        return float(line[self.pattern % len(line), 0, self.span, self.nodes] @ self.weights)


class Mesh:
    """Each span has the same number of elements. Its stations are their ends, which are the nodes, and their middles.

    Simpson's rule over the stations is exact wherever the stiffness is uniform.
    """

    def __init__(self, member: Member) -> None:
        self.kinds = member.kinds
        self.lengths = np.array([span.length for span in member.spans], float)
        self.overhangs = np.array([is_overhang(self.kinds, span) for span in range(len(member.spans))])
        breaks = [_breaks(span) for span in member.spans]
        elements = max(128 if len(breaks) == 1 else 32, 14 + max(map(len, breaks)))
        self.nodes = np.array([_nodes(places, elements) for places in breaks])
        self.x = np.repeat(self.nodes, 2, axis=1)[:, :-1]
        sizes = np.diff(self.nodes)
        self.x[:, 1::2] += sizes / 2
        self.weights = np.zeros_like(self.x)
        self.weights[:, 1::2] = 4 * sizes / 6
        self.weights[:, :-1:2] += sizes / 6
        self.weights[:, 2::2] += sizes / 6
        self.along = self.x / self.lengths[:, None]

        self._influence = [self._influence_of(span) for span in range(len(breaks))]
        self._unit = np.array(self._redundants()).reshape(-1, self.x.size)
        self._work = (self._unit * self.weights.ravel()).T
        self._pairs = (self._work[:, :, None] * self._unit.T[:, None, :]).reshape(self.x.size, -1)

    @property
    def continuous(self) -> Bools:
        """For each span's two ends, whether a fixed support or another supported span restrains it."""
        beyond = np.concatenate([[False], ~self.overhangs, [False]])
        fixed = np.array([kind == "fixed" for kind in self.kinds])
        return np.stack([fixed[:-1] | beyond[:-2], fixed[1:] | beyond[2:]], axis=1) & ~self.overhangs[:, None]

    @property
    def determinate(self) -> bool:
        return not len(self._unit)

    def _end_moment(self, span: int, right: bool) -> Floats:
        """The diagram of a unit moment at one end of a span."""
        diagram = np.zeros_like(self.x)
        diagram[span] = self.along[span] if right else 1 - self.along[span]
        return diagram

    def _redundants(self) -> list[Floats]:
        found = []
        for support, kind in enumerate(self.kinds):
            spans = [span for span in (support - 1, support) if 0 <= span < len(self.x) and not self.overhangs[span]]
            sides = [self._end_moment(span, right=span < support) for span in spans]
            if kind == "fixed":
                found += sides
            elif len(sides) == 2:
                found.append(sides[0] + sides[1])
        return found

    def back_span(self, span: int) -> int | None:
        """The span whose end turns with this overhang's root."""
        if not self.overhangs[span]:
            return None
        root, back = (span + 1, span + 1) if self.kinds[span] == "free" else (span, span - 1)
        return back if self.kinds[root] == "pinned" else None

    def _from_root(self, span: int, x: Floats) -> Floats:
        return self.lengths[span] - x if self.kinds[span] == "free" else x

    def _influence_of(self, span: int) -> Floats:
        """The deflection of each of a span's nodes from a unit of curvature at each of its stations."""
        x, at, length = self.x[span, :, None], self.nodes[span], self.lengths[span]
        if self.overhangs[span]:
            unit_moment = -np.maximum(self._from_root(span, at) - self._from_root(span, x), 0)
        else:
            unit_moment = np.minimum(x, at) * (length - np.maximum(x, at)) / length
        return self.weights[span, :, None] * unit_moment

    def free_moment(self, span: int, loads: Sequence[Load]) -> Floats:
        """From one span's loads, with every redundant moment released."""
        moment, x = np.zeros_like(self.x), self.x[span]
        if not loads:
            return moment
        from_left = np.sum([load.integral(x, 1) for load in loads], axis=0)
        if not self.overhangs[span]:
            moment[span] = from_left[-1] * self.along[span] - from_left
        elif self.kinds[span] == "free":
            moment[span] = -from_left
        else:
            moment[span] = from_left[-1] - from_left - sum(load.total for load in loads) * (x[-1] - x)
        if (back := self.back_span(span)) is not None:
            moment += moment[span].min() * self._end_moment(back, right=back < span)
        return moment

    def deflection(self, curvature: Floats) -> Floats:
        """At the nodes."""
        line = np.stack([curvature[..., span, :] @ one for span, one in enumerate(self._influence)], axis=-2)
        for span in np.flatnonzero(self.overhangs).tolist():
            if (back := self.back_span(span)) is not None:
                turn = curvature[..., back, :] @ (self.weights * self._end_moment(back, right=back < span))[back]
                line[..., span, :] -= turn[..., None] * self._from_root(span, self.nodes[span])
        return line

    def reactions(self, moment: Floats) -> Floats:
        """Upward at each support, without any load that stands right on it."""
        first, last = (self.x[:, 2] - self.x[:, 0]), (self.x[:, -1] - self.x[:, -3])
        slope = np.array([-3, 4, -1])  # at one end of the parabola through an element's three stations
        at_left, at_right = moment[..., :3] @ slope / first, moment[..., :-4:-1] @ slope / last
        nothing = np.zeros_like(at_left[..., :1])
        return np.concatenate([at_left, nothing], axis=-1) + np.concatenate([nothing, at_right], axis=-1)

    def _correction(self, mismatch: Floats, flexibility: Floats) -> Floats:
        """The redundants that close this mismatch in the slopes, were the member linear."""
        count = len(self._unit)
        matrix = (flexibility.reshape(-1, self.x.size) @ self._pairs).reshape(-1, count, count)
        return -np.linalg.solve(matrix, mismatch[..., None])[..., 0]

    def _mismatch(self, curvature: Floats) -> Floats:
        return curvature.reshape(-1, self.x.size) @ self._work

    def compatible(self, moment: Floats, flexibility: Floats | None = None) -> Floats:
        """This moment with the redundants that make the slopes compatible. By default E I is uniform."""
        if self.determinate:
            return moment
        curvature = moment if flexibility is None else moment * flexibility
        flexibility = np.ones_like(self.x) if flexibility is None else np.broadcast_to(flexibility, curvature.shape)
        redundants = self._correction(self._mismatch(curvature), flexibility)
        return moment + (redundants @ self._unit).reshape(curvature.shape)

    def solve(self, start: Floats, curvature_of: Callable[[Floats], Floats], nudge: Floats) -> tuple[Floats, Bools]:
        """The compatible moment when curvature depends on it, and which cases converged.

        This is Newton's method from a moment that is in equilibrium, with the tangent measured over `nudge`. The
        mismatch in the slopes is the gradient of the complementary energy, so a step has gone too far when the
        mismatch along it has turned well uphill. It is then halved.
        """
        if self.determinate:
            return start, np.ones(start.shape[:-2], bool)
        curvature = curvature_of(start)
        shape = curvature.shape
        moment, mismatch = np.broadcast_to(start, shape), self._mismatch(curvature)
        turns = self._mismatch(np.abs(curvature))
        allowed = _TOLERANCE * (turns + 0.01 * turns.max(axis=1, keepdims=True)) + 1e-14
        step, taken = np.zeros_like(mismatch), np.ones((len(mismatch), 1), bool)
        for _ in range(MOST_ITERATIONS):
            done = (np.abs(mismatch) < allowed).all(axis=1, keepdims=True)
            if done.all():
                break
            tangent = np.abs(curvature_of(moment + nudge) - curvature) / nudge + 1e-30
            step = np.where(taken, self._correction(mismatch, tangent), step / 2) * ~done
            trial = moment + (step @ self._unit).reshape(shape)
            trial_curvature = curvature_of(trial)
            trial_mismatch = self._mismatch(trial_curvature)
            taken = (step * (trial_mismatch + _OVERSHOOT * mismatch)).sum(axis=1, keepdims=True) <= 0
            mismatch = np.where(taken, trial_mismatch, mismatch)
            if not taken.all():
                along = taken.reshape(*shape[:-2], 1, 1)
                trial, trial_curvature = np.where(along, trial, moment), np.where(along, trial_curvature, curvature)
            moment, curvature = trial, trial_curvature
        return moment, (np.abs(mismatch) < allowed).all(axis=1).reshape(shape[:-2])

    def peak(self, line: Floats) -> Peak:
        """The greatest deflection in each span."""
        greatest = line.argmax(axis=-1)[..., None]
        nodes = np.clip(greatest, 1, line.shape[-1] - 2) + np.arange(-1, 2)
        x = self.nodes[np.arange(len(self.nodes))[:, None], nodes]
        y = np.take_along_axis(line, nodes, -1)
        (x0, x1, x2), (y0, y1, y2) = np.moveaxis(x, -1, 0), np.moveaxis(y, -1, 0)
        rise, fall = (y1 - y0) / (x1 - x0), (y1 - y2) / (x2 - x1)
        inside = (greatest[..., 0] == nodes[..., 1]) & (rise + fall > 0)
        vertex = (x0 + x1) / 2 + (x2 - x0) / 2 * rise / np.where(inside, rise + fall, 1)
        at = np.where(inside, vertex, self.nodes[np.arange(len(self.nodes)), greatest[..., 0]])
        others = pairwise((x1, x2, x0, x1))
        weights = np.stack(
            [(at - a) * (at - b) / ((own - a) * (own - b)) for own, (a, b) in zip((x0, x1, x2), others, strict=True)],
            -1,
        )
        return Peak((weights * y).sum(axis=-1), at, nodes, weights)

    def worst(self, line: Floats) -> list[Worst]:
        """For each span of the first size."""
        peak = self.peak(line[:, 0])
        found = []
        for span, pattern in enumerate(peak.value.argmax(axis=0).tolist()):
            value, at, nodes, weights = (one[pattern, span] for one in peak)
            found.append(Worst(float(value), float(at), pattern, span, nodes, weights))
        return found
