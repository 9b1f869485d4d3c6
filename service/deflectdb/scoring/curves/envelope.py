"""The rising branch of a load–deflection record."""

import numpy as np

from ...descriptions.units import KN
from ...mechanics.arrays import Bools, Floats, Ints


def new_highs(load: Floats) -> Bools:
    """The first reading, and those whose load is above every earlier one."""
    above = np.ones(len(load), bool)
    above[1:] = load[1:] > np.maximum.accumulate(load[:-1])
    return above


def on_envelope(load: Floats) -> Bools:
    """The readings whose load is positive and above every earlier one."""
    return new_highs(load) & (load > 0)


def envelope(load_kn: Floats, deflection_mm: Floats) -> Floats:
    """The envelope as two rows: load in N and deflection."""
    keep = on_envelope(load_kn).nonzero()[0]
    return np.array([load_kn.take(keep) * KN, deflection_mm.take(keep)])


def thin(load: Floats, deflection: Floats, most: int) -> Ints:
    """Indices of at most `most` readings that draw the same curve, with its ends and its peak.

    Each run of readings keeps its lowest and its highest load, so that unloading loops survive.
    """
    count = len(load)
    if count <= most:
        return np.arange(count)
    chosen = [0, int(np.argmax(load)), count - 1, int(np.argmax(deflection))][:most]
    if runs := (most - len(chosen)) // 2:
        size = -(-count // runs)
        rows = np.pad(load, (0, -count % size), mode="edge").reshape(-1, size)
        starts = np.arange(len(rows)) * size
        chosen += [*(starts + rows.argmin(axis=1)), *(starts + rows.argmax(axis=1))]
    return np.unique(chosen)
