"""A calibration on very many tests. A sample finds the way, and all the tests settle the answer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...mechanics.arrays import Bools, Floats, Ints
from ...mechanics.catalogue import Model
from ..ranking.statistics import Layout, errors
from .calibration import Fit, Fitter, scales

SAMPLE = 1000  # tests
LARGE = 5 * SAMPLE
_STEPS = 8
# Gauss–Newton leaves an error that is a small share of its last step, so a step is the last if it changes
_SMALL_SHARE = 3e-4  # each parameter by this share of itself,
_SMALL_EFFECT = 1e-5  # or the residuals by this much.
_FOLD_LEEWAY = 5  # times those: no standard error rests on a fold's Jacobian
_SURELY_WORSE = 6.0  # standard errors, on the sample


def _normal_equations(jacobian: Floats, residuals: Floats) -> tuple[Floats, Floats]:
    return jacobian.T @ jacobian, -(residuals @ jacobian)


def _solved(normal: Floats, right: Floats, values: Floats, leeway: float) -> tuple[Floats, bool]:
    """The next values, and whether they are final."""
    lengths = np.maximum(np.sqrt(np.diag(normal)), 1e-100)
    step = np.linalg.lstsq(normal / np.outer(lengths, lengths), right / lengths, rcond=1e-8)[0] / lengths
    small = np.abs(step) / leeway <= np.maximum(_SMALL_SHARE * np.abs(values), _SMALL_EFFECT / lengths)
    return values + step, bool(small.all())


class LargeFitter(Fitter):
    _whole: Fit | None = None

    @cached_property
    def sample(self) -> Fitter:
        tests = np.sort(np.random.RandomState(0).choice(len(self.frame), SAMPLE, replace=False))
        selection = replace(self.selection, frame=self.frame.take(tests))
        return Fitter(selection, self.options, self.model, self.start, self.size, self.points.take(tests))

    def _settled(self, tests: Bools, values: Floats) -> Fit:
        """By Gauss–Newton from near the answer, or else the long way from the start."""
        layout = self.layout(self.scored & tests)
        residuals, cost = self.residuals(layout), np.inf
        with np.errstate(all="ignore"):
            nudges = 1e-7 * scales(self.sample.residuals(self.sample.layout(self.sample.scored)), values)
            jacobian = np.empty((len(layout.points), len(values)), order="F")
            for _ in range(_STEPS):
                base, last_cost = residuals(values), cost
                if not (cost := np.einsum("i,i", base, base)) < last_cost:
                    break
                for column, nudge in enumerate(np.diag(nudges)):
                    jacobian[:, column] = (residuals(values + nudge) - base) / nudges[column]
                leeway = 1 if tests.all() else _FOLD_LEEWAY
                following, final = _solved(*_normal_equations(jacobian, base), values, leeway)
                if final:
                    base += jacobian @ (following - values)
                    return Fit(self.named(following), True, layout, base, jacobian)
                values = following
        return super().fit(tests)

    def fit(self, tests: Bools) -> Fit:
        if not tests.all():
            return super().fit(tests)
        if self._whole is None:
            self._whole = self._settled(tests, np.array(list(self.sample.fit(np.ones(SAMPLE, bool)).values.values())))
        return self._whole

    def cross_validate(self, fold: Ints) -> tuple[Floats, list[dict[str, float]], bool]:
        """Each fold starts from the whole fit, with its own tests taken out of the normal equations."""
        whole = self.fit(np.ones(len(fold), bool))
        if not whole.converged:
            return super().cross_validate(fold)
        start = np.array(list(whole.values.values()))
        of_point = fold.astype(np.uint8)[whole.layout.points % len(fold)]
        sides = [
            _normal_equations(whole.jacobian[own], whole.residuals[own])
            for own in map(np.flatnonzero, (of_point == number for number in range(fold.max() + 1)))
        ]
        normal, right = map(sum, zip(*sides, strict=True))
        values, converged = [], True
        for number, (own_normal, own_right) in enumerate(sides):
            found, final = _solved(normal - own_normal, right - own_right, start, _FOLD_LEEWAY)
            fit = None if final else self._settled(fold != number, found)
            values.append(fit.values if fit else self.named(found))
            converged &= not fit or fit.converged
            del fit  # its Jacobian is large
        return self.held_out(fold, values), values, converged


def contenders(fitter: Fitter, rivals: Sequence[Model]) -> Iterator[tuple[str, Floats]]:
    """The ratios of the rivals that score every point, but for those that a sample shows to be surely beaten."""

    def whole(on: Fitter, model: Model) -> Floats | None:
        ratios = on.ratios_of(model)
        return ratios if np.array_equal(~np.isnan(ratios), on.scored) else None

    on_sample: dict[str, Floats] = {}
    if isinstance(fitter, LargeFitter):
        layout: Layout = fitter.sample.layout(fitter.sample.scored)
        found = {model.id: whole(fitter.sample, model) for model in rivals}
        weight = layout.unit_weight * len(layout.unit_weight)
        on_sample = {id: weight * errors(layout, layout.pick(q)).of_unit for id, q in found.items() if q is not None}
        rivals = sorted((model for model in rivals if model.id in on_sample), key=lambda one: on_sample[one.id].mean())
    leader = None
    for model in rivals:
        if leader and on_sample:
            gap = on_sample[model.id] - on_sample[leader]
            if gap.mean() > _SURELY_WORSE * gap.std() / np.sqrt(len(gap)):
                continue
        if (ratios := whole(fitter, model)) is not None:
            leader = leader or model.id
            yield model.id, ratios
