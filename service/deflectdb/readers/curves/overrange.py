"""The codes that loggers write when a channel is out of range, told from readings that happen to equal one."""

import numpy as np

from ...mechanics.arrays import Floats, Ints

_NINES = (999, 999.9, 999.99, 999.999, 6999, 7999, 9999, 9999.9, 9999.99)
# A reading may well be one of these.
_ROUND = (*_NINES, 7777, 8888, 32767, 32768, 65535, 77777, 88888, 1e6)
# It is one of these only in passing, among others like it.
_ODD = (99999, 99999.9, 99999.99, 888888, 999999, 999999.9, 999999.99, 9999999, 99999999)
_LARGEST_WHOLE = (2**23 - 1, 2**23, 2**31 - 1, 2**31)
_EXACT = np.array([*_ROUND, *_ODD, *_LARGEST_WHOLE])
_CODES = np.union1d(_EXACT, _EXACT.astype(np.float32))
_ABSURD = 1e15  # as are SCPI's 9.9E+37 and the largest float


def _coded(values: Floats) -> Ints:
    if max(values.max(initial=0), -values.min(initial=0)) < _CODES[0]:
        return np.empty(0, int)
    sizes = np.abs(values)
    large = np.flatnonzero(sizes >= _CODES[0])
    nearest = _CODES[np.searchsorted(_CODES, sizes[large]).clip(max=len(_CODES) - 1)]
    return large[(sizes[large] == nearest) | (sizes[large] >= _ABSURD)]


def out_of_range(values: Floats) -> Ints:
    """The indices of the codes."""
    coded = _coded(values)
    if not len(coded):
        return coded
    found, sound = values[coded], np.delete(values, coded)
    size = np.abs(found)
    odd = (size > 88888) & (size != 1e6)
    if not sound.any():
        return coded[odd | ((found == -1e6) & (len(coded) > 1))]
    low, high = sound.min(), sound.max()
    # The sound readings before and after each. At an end there is only one.
    place = coded - np.arange(len(coded))
    rise, fall = found - sound[(place - 1).clip(min=0)], found - sound[place.clip(max=len(sound) - 1)]
    jump = np.minimum(np.abs(rise), np.abs(fall))
    inside = (place > 0) & (place < len(sound))
    spike = inside & (rise * fall > 0) & (jump > np.where(odd, 0.1, 0.6) * (high - low))
    beyond = (found < low) | (found > high)
    opposite = beyond & (found * (high + low) < 0) & (jump > 0.5 * (high - low))
    # A peak of 1,000,000 N in a few readings by hand is a spike too, but one of the curve's own sign.
    spike &= odd | (len(sound) > 20) | (found * (high + low) < 0)
    return coded[(size > 3 * max(high, -low)) | spike | opposite | (odd & beyond & (jump > 0.05 * size))]
