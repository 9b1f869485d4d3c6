"""The range of release 0.1, which takes every beam as independent. Only programs written for that release use it."""

import numpy as np

from ...mechanics.arrays import Floats
from .intervals import error_distribution

PERCENTILES_FROM = 40  # with fewer specimens, the tails come from a log-normal fit


def central_bounds(log_ratios: Floats) -> tuple[float, float]:
    """Between which ln(predicted/measured) of one more beam falls, nine times in ten."""
    if len(log_ratios) >= PERCENTILES_FROM:
        low, high = np.quantile(log_ratios, [0.05, 0.95], method="weibull")
    else:
        high, low = -np.log(error_distribution(log_ratios[None], np.arange(len(log_ratios))).central_factors()).ravel()
    return low, high
