"""Fits a model's parameters by weighted least squares on ln(predicted/measured), and cross-validates the fit."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from ... import limits
from ...errors import Invalid
from ...mechanics.arrays import Bools, Floats, Ints
from ...mechanics.catalogue import Model
from ..options import Options
from ..ranking.accuracy import Selection
from ..ranking.statistics import Layout, student_t
from ..ratios.loaded_beams import LoadedBeams
from ..ratios.scores import Measured, Scores, parts
from ..ratios.sustained import MeasuredAges, Sustained

MOST_FOLDS = 10
LEAST_SERIES = 3  # with fewer, specimens are left out in place of series
_STEPS = 100
_PENALTY = 10.0  # the residual of a point at which the model has no positive I_e
_NO_EFFECT = 1e-4  # on the rms residual, when a parameter changes by its own size
_ALIKE = 1e-4  # the least singular value of the unit-length columns of the Jacobian


@dataclass(frozen=True)
class Fit:
    values: dict[str, float]
    converged: bool
    layout: Layout
    residuals: Floats
    jacobian: Floats

    @cached_property
    def normal(self) -> Floats:
        """JᵀJ."""
        return self.jacobian.T @ self.jacobian

    @cached_property
    def gradients(self) -> Floats:
        """(specimens, parameters): each one's part of Jᵀr."""
        return self.layout.unit_sums(self.jacobian * self.residuals[:, None])


class SummedFit(NamedTuple):
    """A fit to so many points that only their sums are kept."""

    values: dict[str, float]
    converged: bool
    normal: Floats
    gradients: Floats


Estimate = Fit | SummedFit


class Points(NamedTuple):
    """Where the tests are scored, and what was measured there. The first two are (levels, tests)."""

    at: Floats  # the load, or under a sustained load the day
    deflection: Floats
    slender: Bools

    @classmethod
    def of(cls, scores: Scores) -> "Points":
        if scores.days is None:
            return cls(scores.load, scores.deflection, scores.slender)
        return cls(scores.days, scores.deflection, np.zeros(len(scores.frame), bool))

    def take(self, tests: Ints | slice) -> "Points":
        if isinstance(tests, slice):
            return Points(self.at[:, tests], self.deflection[:, tests], self.slender[tests])
        return Points(self.at.take(tests, axis=1), self.deflection.take(tests, axis=1), self.slender[tests])


def log_ratios(ratios: Floats) -> Floats:
    """The residuals before they are weighted. They take the place of the ratios."""
    logs = np.log(ratios, out=ratios)
    logs[np.isnan(logs)] = _PENALTY
    return logs


def scales(residuals: Callable[[Floats], Floats], start: Floats) -> Floats:
    """For each parameter, about how much of it moves the residuals by one. Its start says little of that."""
    base, found = residuals(start), np.maximum(np.abs(start), 1)
    for index, direction in enumerate(np.eye(len(start))):
        step = 1e-6 * found[index]
        for _ in range(8):
            effect = np.linalg.norm(residuals(start + step * direction) - base)
            if 1e-9 < effect < 1e-3:
                found[index] = 2 ** np.round(np.log2(step / effect))
                break
            step *= 1e3 if effect <= 1e-9 else 1e-3
    return found


class Fitter:
    """One model on one set of tests, all of which it can score at its starting values."""

    def __init__(
        self,
        selection: Selection,
        options: Options,
        model: Model,
        start: Mapping[str, float],
        size: int,
        points: Points | None = None,
    ) -> None:
        """`size` is the model's number of terms, for the limit on effort."""
        self.selection, self.options, self.size = selection, options, size
        self.frame, self.model, self.start, self.weight = selection.frame, model, start, options.weight
        self.points = points or Points.of(selection.score([], options))
        self.scored = ~np.isnan(self.points.at)
        self.parts = [(part, self._measured(part)) for part in parts(self.frame, options)]
        self._evaluations_left = limits.FITTING_EFFORT // self._effort_of_one_evaluation()

    def _effort_of_one_evaluation(self) -> int:
        if isinstance(self.selection, Sustained):  # creep and shrinkage are worked out for one age after another
            return (len(self.frame) + 3000) * int(self.scored.any(axis=1).sum()) * (self.size + 100)
        return (self.scored.size + 3000) * (self.size + 20)

    def _measured(self, part: slice) -> Measured | MeasuredAges:
        beams, (at, deflection, slender) = LoadedBeams(self.frame.take(part), self.options), self.points.take(part)
        if isinstance(self.selection, Sustained):
            return MeasuredAges(beams, at, deflection)
        return Measured(beams, at, deflection, slender)

    def _ratios_by_part(self, models: Iterable[Model]) -> Floats:
        ratios = np.empty(self.scored.shape)
        for (part, measured), model in zip(self.parts, models, strict=True):
            ratios[:, part] = measured.ratios(model)[0]
        return ratios

    def ratios_of(self, model: Model) -> Floats:
        return self._ratios_by_part([model] * len(self.parts))

    def ratios(self, values: Mapping[str, float]) -> Floats:
        return self.ratios_of(self.evaluated_at(values))

    def evaluated_at(self, values: Mapping[str, float]) -> Model:
        """The model with these values, which counts as one evaluation."""
        self._evaluations_left -= 1
        if self._evaluations_left < 0:
            raise Invalid.at(
                "fit",
                "This fit is over the limit on effort. Use fewer parameters, levels or specimens, or a better start.",
            )
        return self._at(values)

    def _at(self, values: Mapping[str, float]) -> Model:
        return replace(self.model, parameters={**self.model.parameters, **values})

    def named(self, values: Floats) -> dict[str, float]:
        return dict(zip(self.start, values.tolist(), strict=True))

    def residuals(self, layout: Layout) -> Callable[[Floats], Floats]:
        root_weight = np.sqrt(layout.weight)

        def at(values: Floats) -> Floats:
            return root_weight * log_ratios(layout.pick(self.ratios(self.named(values))))

        return at

    def held_out(self, fold: Ints, values: Sequence[Mapping[str, float]]) -> Floats:
        """Each test's ratios with its own fold's values. A model takes a parameter for each beam as readily as one."""
        each = {name: np.array([one[name] for one in values])[fold] for name in self.start}
        models = (
            self._at(cast(Mapping[str, float], {name: each[name][part] for name in each})) for part, _ in self.parts
        )
        return self._ratios_by_part(models)

    def layout(self, scored: Bools) -> Layout:
        return Layout(scored, self.frame.whole("specimen_id"), self.frame.whole("series_id"), weighting=self.weight)

    def fit(self, tests: Bools) -> Estimate:
        """On these tests alone, and always from the given start, so that nothing of the others leaks in."""
        from scipy.optimize import least_squares

        layout = self.layout(self.scored & tests)
        residuals, start = self.residuals(layout), np.array(list(self.start.values()))
        with np.errstate(all="ignore"):
            scale = scales(residuals, start)
            tolerances = {"ftol": 1e-10, "xtol": 1e-10, "gtol": 1e-12}
            found = least_squares(lambda x: residuals(start + scale * x), 0 * start, max_nfev=_STEPS, **tolerances)
        return Fit(self.named(start + scale * found.x), found.success, layout, found.fun, found.jac / scale)

    def folds(self) -> tuple[str, Ints]:
        """What is left out in turn (series or specimens), and each test's fold. Beyond ten, several share a fold."""
        by = "series" if len(np.unique(self.frame["series_id"])) >= LEAST_SERIES else "specimen"
        _, unit, size = np.unique(self.frame[f"{by}_id"], return_inverse=True, return_counts=True)
        rank = np.argsort(np.argsort(-size, kind="stable"))
        return by, (rank % MOST_FOLDS if len(size) > MOST_FOLDS else np.arange(len(size)))[unit]

    def cross_validate(self, fold: Ints) -> tuple[Floats, list[dict[str, float]], bool]:
        """Each test's ratios from the fit that never saw it, each fold's values, and whether all converged."""
        values, converged = [], True
        for number in range(fold.max() + 1):
            fit = self.fit(fold != number)
            values.append(fit.values)
            converged &= fit.converged
        return self.held_out(fold, values), values, converged


def undetermined(fit: Estimate) -> dict[str, str]:
    """The parameters that the data cannot fix, each with the reason."""
    names, lengths = np.array(list(fit.values)), np.sqrt(np.diag(fit.normal))
    idle = lengths * np.maximum(np.abs(list(fit.values.values())), 1) < _NO_EFFECT
    found = dict.fromkeys(names[idle].tolist(), "it has next to no effect on these points")
    squares, directions = np.linalg.eigh(fit.normal[np.ix_(~idle, ~idle)] / np.outer(lengths[~idle], lengths[~idle]))
    alike = names[~idle][(np.abs(directions[:, squares < _ALIKE**2]) > 0.05).any(axis=1)].tolist()
    return found | dict.fromkeys(alike, f"only a combination of {' and '.join(alike)} matters on these points")


def standard_errors(fit: Estimate) -> tuple[Floats, float]:
    """Each parameter's standard error, and the factor for its 95% interval.

    A specimen's points err together, so this is the sandwich estimate with specimens as clusters.
    """
    count, free = len(fit.gradients), len(fit.values)
    if count <= free:
        return np.full(free, np.nan), np.nan
    lengths = np.maximum(np.sqrt(np.diag(fit.normal)), 1e-100)
    influence = fit.gradients / lengths @ np.linalg.pinv(fit.normal / np.outer(lengths, lengths), _ALIKE**2)
    variance = count / (count - free) * np.square(influence).sum(axis=0)
    return np.sqrt(variance) / lengths, student_t(np.array(count - free + 1)).item()
