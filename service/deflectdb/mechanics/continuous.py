"""Averages over the mid-span and support sections of a continuous or fixed-ended span."""

import numpy as np

from .arrays import Floats

K2_RANGE = (0.5, 1.4)
_K1 = (0, 0.03, 0.08, 0.16, 0.30, 0.50, 0.73, 0.91, 0.97, 1)

ACI_SUPPORT_SHARE = 0.5  # Olanitori eq. 7


def is456_support_shares(k2: Floats) -> Floats:
    """k₁, from k₂: the sum of the support moments over the sum of the fixed-end moments."""
    return np.interp(k2, np.linspace(*K2_RANGE, len(_K1)), _K1)


def is456_support_share(k2: float) -> float:
    return float(is456_support_shares(np.array(k2)))


def average(middle: Floats, left: Floats, right: Floats, support_share: float) -> Floats:
    return support_share * (left + right) / 2 + (1 - support_share) * middle


def lift(end_moments: float, span: Floats) -> Floats:
    """E I times the rise of mid-span under hogging end moments, given their sum."""
    return end_moments * span * span / 16
