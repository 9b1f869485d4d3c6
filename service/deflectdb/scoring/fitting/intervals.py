"""Where the next beam's error will fall, when it comes from a series that has not been seen.

The beams of a series share their concrete, their rig and their gauges, so they err together. A hundred beams from three
series say little more about the next series than thirty do. This is the prediction interval of a one-way
random-effects model, with series as the groups.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...mechanics.arrays import Floats, Ints

LEAST_SPECIMENS = 8
LEAST_SERIES = 3
_LEAST_CHANCE = 1e-4  # any less is given as none
_LEAST_VARIANCE = 1e-18  # so that beams without any scatter still have a distribution


class ErrorDistribution(NamedTuple):
    """Student's t for ln(predicted/measured). Each field has a value for each model, NaN with too few tests."""

    centre: Floats
    scale: Floats
    degrees_of_freedom: Floats

    def factor(self, chance: ArrayLike) -> Floats:
        """What to multiply a prediction by, for a real beam to stay below it with this chance."""
        from scipy.special import stdtrit

        return np.asarray(np.exp(self.scale * stdtrit(self.degrees_of_freedom, chance) - self.centre))

    def central_factors(self, share: float = 0.9) -> tuple[Floats, Floats]:
        """The ends of the range that holds this share of real beams, as multiples of the prediction."""
        return self.factor((1 - share) / 2), self.factor((1 + share) / 2)


def error_distribution(log_ratios: Floats, series: Ints) -> ErrorDistribution:
    """`log_ratios` is (models, specimens), NaN where a model has none. The specimens of a series are side by side."""
    if not len(series):
        return ErrorDistribution(*np.full((3, len(log_ratios)), np.nan))
    starts = np.flatnonzero(np.diff(series, prepend=series[0] - 1))
    sizes = np.add.reduceat(~np.isnan(log_ratios), starts, axis=1, dtype=float)
    n_series, n_specimens = np.count_nonzero(sizes, axis=1), sizes.sum(axis=1)
    within_freedom = np.maximum(n_specimens - n_series, 1)

    with np.errstate(all="ignore"):
        means = np.add.reduceat(np.nan_to_num(log_ratios), starts, axis=1) / sizes
        centre = np.nansum(means, axis=1) / n_series
        variance_of_means = np.nansum(np.square(means - centre[:, None]), axis=1) / (n_series - 1)
        deviations = log_ratios - np.repeat(means, np.diff(starts, append=len(series)), axis=1)
        variance_within = np.nansum(np.square(deviations), axis=1) / within_freedom

        # A new series' mean lies about a centre that is itself uncertain.
        between = np.maximum(variance_of_means * (1 + 1 / n_series), _LEAST_VARIANCE)
        # The means already scatter by 1/size of the variance within. One beam adds the rest.
        already_counted = np.where(sizes > 0, 1 / sizes, 0).sum(axis=1) / n_series
        within = variance_within * (1 - already_counted)
        satterthwaite = (between + within) ** 2 / (between**2 / (n_series - 1) + within**2 / within_freedom)

    enough = (n_series >= LEAST_SERIES) & (n_specimens >= LEAST_SPECIMENS)
    return ErrorDistribution(*np.where(enough, [centre, np.sqrt(between + within), satterthwaite], np.nan))


Terms = Sequence[tuple[float, ErrorDistribution]]  # the predicted parts of one deflection, each with its errors


def sum_at(terms: Terms, chance: float) -> float:
    """What a real beam stays below with this chance. The parts are taken to err together, which widens the range."""
    return sum(predicted * errors.factor(chance).item() for predicted, errors in terms)


def chance_above(terms: Terms, limit: float) -> float:
    """The chance that a real beam exceeds the limit."""
    from scipy.optimize import brentq

    def excess(chance: float) -> float:
        return float(np.log(sum_at(terms, 1 - chance) / limit))

    least, most = _LEAST_CHANCE, 1 - _LEAST_CHANCE
    if excess(least) <= 0:
        return 0.0
    return 1.0 if excess(most) >= 0 else float(brentq(excess, least, most, xtol=1e-7))
