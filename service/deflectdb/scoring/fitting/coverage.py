"""Whether the ranges hold what they claim: each stored test against the range that the other series give it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, get_args

import numpy as np

from ...mechanics.arrays import Floats, Ints
from ...mechanics.catalogue import Model
from ...mechanics.long_term_methods import METHODS, Method, integrated
from ...mechanics.models import MODELS
from ..options import Options
from ..ratios.selection import Selection
from ..results import Coverage, CoverageRow
from .evidence import FETCH, Errors, Kind, Quantity, evenly_from_series, first_loading_errors, sustained_errors
from .intervals import LEAST_SERIES, LEAST_SPECIMENS, ErrorDistribution

MOST_CHECKED = 500  # specimens of each kind
_TESTS = {
    "first_loading": "first loadings",
    "total": "sustained tests",
    "growth": "sustained tests with a reading at loading",
}


class Trials(NamedTuple):
    """Specimens, each with the range that it was given. The arrays of floats are (models, specimens)."""

    series: Ints
    log_ratios: Floats
    centre: Floats
    scale: Floats
    degrees_of_freedom: Floats

    @property
    def distribution(self) -> ErrorDistribution:
        return ErrorDistribution(self.centre, self.scale, self.degrees_of_freedom)


def leave_series_out(errors: Errors) -> Trials:
    """Each specimen at its service load, with the range from the other series."""
    first_records = np.flatnonzero(np.diff(errors.specimens, prepend=-1))
    tests = first_records[evenly_from_series(errors.series[first_records], MOST_CHECKED)]
    service_level = np.where(np.isfinite(errors.log_overload), errors.log_overload, -np.inf).argmax(axis=0)
    distributions = np.empty((3, len(errors.log_ratios), len(tests)))
    for place, test in enumerate(tests):
        beam = {name: values[test] for name, values in errors.properties.items()}
        distributions[:, :, place] = errors.comparable(beam, among=errors.series != errors.series[test]).distribution
    return Trials(errors.series[tests], errors.log_ratios[:, service_level[tests], tests], *distributions)


def _rows(quantity: Quantity, models: Sequence[Model | Method], trials: Trials) -> Iterator[CoverageRow]:
    scored = ~np.isnan(trials.log_ratios)
    checked = scored & ~np.isnan(trials.centre)
    measured_over_predicted = np.exp(-trials.log_ratios)
    ranges = {share: trials.distribution.central_factors(share) for share in (0.5, 0.9)}

    def held_and_width(model: int, share: float) -> tuple[float, float]:
        low, real, high = (
            one[model, checked[model]] for one in (ranges[share][0], measured_over_predicted, ranges[share][1])
        )
        return float(np.mean((low <= real) & (real <= high))), float(np.median(high / low))

    for index in np.flatnonzero(checked.any(axis=1)).tolist():
        (held_50, width_50), (held_90, width_90) = held_and_width(index, 0.5), held_and_width(index, 0.9)
        yield {
            "quantity": quantity,
            "model": models[index].id,
            "name": models[index].name,
            "n_series": len(np.unique(trials.series[checked[index]])),
            "n_specimens": int(checked[index].sum()),
            "n_without_range": int((scored & ~checked)[index].sum()),
            "coverage_50": held_50,
            "coverage_90": held_90,
            "median_width_50": width_50,
            "median_width_90": width_90,
        }


def _joined(of_each_kind: Iterable[Errors]) -> Trials:
    trials = map(leave_series_out, of_each_kind)
    return Trials(*(np.concatenate(parts, axis=-1) for parts in zip(*trials, strict=True)))


def _of_quantity(stored: Selection, quantity: Quantity, options: Options) -> Iterator[CoverageRow]:
    stored = stored.only(stored.frame["sustained"] == (quantity != "first_loading"))
    pairs = zip(stored.frame.labels("bar_kind").tolist(), stored.frame.labels("support").tolist(), strict=True)
    kinds = [Kind(*pair) for pair in sorted(set(pairs))]
    if not kinds:
        return
    if quantity == "first_loading":
        models = list(MODELS.values())
        yield from _rows(quantity, models, _joined(first_loading_errors(stored, one, models, options) for one in kinds))
        return
    for method in (*METHODS.values(), integrated(METHODS["ec2"])):
        trials = _joined(sustained_errors(stored, one, method, options, quantity) for one in kinds)
        yield from _rows(quantity, [method], trials)


def coverage(stored: Selection, options: Options) -> Coverage:
    """As for a designer's beam, the tests are predicted without what their laboratories measured."""
    rows = {quantity: list(_of_quantity(stored, quantity, options)) for quantity in get_args(Quantity)}
    return {
        "items": [row for each in rows.values() for row in each],
        "warnings": [
            f"There are too few {_TESTS[quantity]} to measure the ranges of {quantity}. With one series left out, "
            f"{LEAST_SPECIMENS} comparable specimens from {LEAST_SERIES} series must remain. {FETCH}"
            for quantity, each in rows.items()
            if not each
        ],
    }
