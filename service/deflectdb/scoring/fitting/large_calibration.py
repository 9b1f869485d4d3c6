"""A calibration on very many tests. A sample finds the way, and all the tests settle the answer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...mechanics.arrays import Bools, Floats
from ...mechanics.catalogue import Model
from ..ranking.statistics import Layout, errors
from .calibration import Estimate, Fitter, SummedFit, log_ratios, scales

SAMPLE = 1000  # tests
LARGE = 5 * SAMPLE
_STEPS = 8
# Gauss–Newton leaves an error that is a small share of its last step, so a step is the last if it changes
_SMALL_SHARE = 3e-4  # each parameter by this share of itself,
_SMALL_EFFECT = 1e-5  # or the residuals by this much.
_FOLD_LEEWAY = 5  # times those: no standard error rests on a fold's Jacobian
_SURELY_WORSE = 6.0  # standard errors, on the sample


class _Linearised(NamedTuple):
    """The problem near some values. The Jacobian is large, so only its products are kept, summed for each test."""

    values: Floats
    products: Floats  # (columns, columns, tests), of the Jacobian's columns and, last, of the residuals

    def cost(self, weight: Floats) -> float:
        return float(self.products[-1, -1] @ weight)

    def stepped(self, weight: Floats, leeway: float) -> tuple[Floats, bool]:
        """The values after one Gauss–Newton step, and whether they are final."""
        sums = self.products @ weight
        normal, gradient = sums[:-1, :-1], sums[:-1, -1]
        lengths = np.maximum(np.sqrt(np.diag(normal)), 1e-100)
        step = -np.linalg.lstsq(normal / np.outer(lengths, lengths), gradient / lengths, rcond=1e-8)[0] / lengths
        small = np.abs(step) / leeway <= np.maximum(_SMALL_SHARE * np.abs(self.values), _SMALL_EFFECT / lengths)
        return self.values + step, bool(small.all())


def _array(estimate: Estimate) -> Floats:
    return np.array(list(estimate.values.values()))


class LargeFitter(Fitter):
    _near_whole: _Linearised | None = None  # where the fit to all the tests took its last step

    @cached_property
    def sample(self) -> Fitter:
        tests = np.sort(np.random.RandomState(0).choice(len(self.frame), SAMPLE, replace=False))
        selection = replace(self.selection, frame=self.frame.take(tests))
        return Fitter(selection, self.options, self.model, self.start, self.size, self.points.take(tests))

    @np.errstate(all="ignore")
    def _linearised(self, values: Floats) -> _Linearised:
        nudges = 1e-7 * scales(self.sample.residuals(self.sample.layout(self.sample.scored)), values)
        models = [self.evaluated_at(self.named(one)) for one in (*(values + np.diag(nudges)), values)]
        products = np.empty((len(models), len(models), len(self.frame)))
        for part, measured in self.parts:
            columns = np.array([log_ratios(measured.ratios(model)[0]) for model in models]) * self.scored[:, part]
            columns[:-1] = (columns[:-1] - columns[-1]) / nudges[:, None, None]
            products[..., part] = np.einsum("ilt,jlt->ijt", columns, columns)
        return _Linearised(values, products)

    def _weights(self, tests: Bools) -> tuple[Layout, Floats]:
        """The layout of these tests, and for every test the weight of each of its points."""
        layout, weight = self.layout(tests[None]), np.zeros(len(tests))
        n_points = layout.unit_sums(layout.pick(self.scored.sum(axis=0)))
        weight[layout.points] = layout.of_points(layout.unit_weight / n_points)
        return layout, weight

    def fit(self, tests: Bools) -> Estimate:
        """A fit to all the tests starts from the sample's, and a fold's from that to all."""
        if not tests.all():
            return self._settled(self._near_whole, tests)[0] if self._near_whole else super().fit(tests)
        on_sample = self.sample.fit(np.ones(SAMPLE, bool))
        found, near = self._settled(self._linearised(_array(on_sample)), tests)
        if found.converged:
            self._near_whole = near or self._linearised(_array(found))
        return found

    @np.errstate(all="ignore")
    def _settled(self, near: _Linearised, tests: Bools) -> tuple[Estimate, _Linearised | None]:
        """By Gauss–Newton from near the answer, with where it took its last step. Or else the long way."""
        (layout, weight), cost = self._weights(tests), np.inf
        for _ in range(_STEPS):
            last_cost, cost = cost, near.cost(weight)
            if not cost < last_cost:
                break
            values, final = near.stepped(weight, 1 if tests.all() else _FOLD_LEEWAY)
            if final:
                return self._estimate(near, values, layout, weight), near
            near = self._linearised(values)
        return super().fit(tests), None

    def _estimate(self, near: _Linearised, values: Floats, layout: Layout, weight: Floats) -> SummedFit:
        by_test = np.einsum("ijt,j->ti", near.products[:-1], np.append(values - near.values, 1)) * weight[:, None]
        normal = near.products[:-1, :-1] @ weight
        return SummedFit(self.named(values), True, normal, layout.unit_sums(by_test[layout.points]))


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
