"""The features of a curve that several searches for anomalies start from."""

from functools import cached_property
from statistics import median  # for a few values, twenty times as fast as NumPy's

import numpy as np

from ....descriptions.corrections import Curve, Readings
from ....mechanics.arrays import Floats, Ints
from ..envelope import new_highs

LEAST_SHIFT = 0.05  # of the deflection's travel to half the peak load
SEATED_BY = 0.25  # of the load's range
_STEP = 0.01  # of the load's range: slopes are taken over this much, or over one reading, so that noise has no say
_SHARES = np.arange(0, 2 * SEATED_BY, _STEP)


class SearchedCurve(Curve):
    """Each feature is worked out once. All but the highs need a reading."""

    @cached_property
    def highs(self) -> Ints:
        """The indices of the first reading, and of those whose load is above every earlier one."""
        return new_highs(self.load_kn).nonzero()[0]

    @cached_property
    def at_highs(self) -> Readings:
        return Readings(self.load_kn.take(self.highs), self.deflection_mm.take(self.highs))

    @cached_property
    def peak_kn(self) -> float:
        return float(self.at_highs.load_kn[-1])

    @property
    def to_peak(self) -> tuple[Floats, Floats]:
        """The loads and deflections up to the peak load."""
        end = int(self.highs[-1]) + 1
        return self.load_kn[:end], self.deflection_mm[:end]

    @cached_property
    def least_shift(self) -> float:
        """The least shift in deflection that counts, which is well above the noise."""
        half = int(self.highs[self.at_highs.load_kn.searchsorted((self.load_kn[0] + self.peak_kn) / 2)])
        to_half = self.deflection_mm[: half + 1]
        travel = LEAST_SHIFT * float(to_half.max() - to_half.min())
        if half < 15:
            return travel
        latest = to_half[max(half - 1000, 0) : half]
        steps = latest[1:] - latest[:-1]
        return max(travel, 5.5 * median(np.abs(steps[1:] - steps[:-1]).tolist()))

    @cached_property
    def first_part(self) -> tuple[Curve, Floats]:
        """The first reading and those that first reach each further step of load, and the slopes between them.

        In a logger's record, each of the later ones is the mean of the readings around it.
        """
        load = self.load_kn
        steps = load[0] + (self.peak_kn - load[0]) * _SHARES
        at = self.highs[np.bincount(self.at_highs.load_kn.searchsorted(steps)).nonzero()[0]]  # each reading once
        values = np.array([load[at], self.deflection_mm[at]])
        if at[-1] >= 8 * len(at):
            gaps = np.diff(at)
            for index, reach in enumerate((np.minimum(gaps[:-1], gaps[1:]) // 2).tolist(), 1):
                around = slice(at[index] - reach, at[index] + reach + 1)
                values[:, index] = load[around].mean(), self.deflection_mm[around].mean()
        rising = np.ones(len(at), bool)
        rising[1:] = values[0, 1:] > np.maximum.accumulate(values[0, :-1]) + 1e-9
        values = values.compress(rising, axis=1)
        rise, moved = values[:, 1:] - values[:, :-1]
        return Curve(values[0], values[1], self.number[at[rising]]), moved / rise
