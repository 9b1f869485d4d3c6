"""Bounds to compare with."""

import numpy as np

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import EITHER, Model
from .common import register


def gross(beam: Beam, r: Floats) -> Floats:
    return beam.ig + np.zeros_like(r)


register(
    Model(
        "gross",
        "Gross section",
        gross,
        "I_g",
        "I_e = I_g",
        "Elastic beam theory",
        reference=True,
        family="Reference",
        bar_kinds=EITHER,
    )
)


def cracked(beam: Beam, r: Floats) -> Floats:
    return beam.icr + np.zeros_like(r)


register(
    Model(
        "cracked",
        "Fully cracked section",
        cracked,
        "I_cr",
        "I_e = I_{cr}",
        "Elastic beam theory",
        reference=True,
        notes="Not a lower bound: real beams can be softer.",
        family="Reference",
        bar_kinds=EITHER,
    )
)
