"""IS 456."""

import numpy as np

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import Model, bounded
from .common import register


def is456_ratio(r: Floats, depth_ratio: Floats, width_ratio: Floats) -> Floats:
    """I_eff/I_r of SP 16 §7.1, at least 1, from M_r/M ≤ 1, x/d and b_w/b."""
    return np.maximum(1 / (1.2 - r * ((1 - depth_ratio / 3) * (1 - depth_ratio) * width_ratio)), 1)


def is456(beam: Beam, r: Floats) -> Floats:
    return bounded(beam.icr * is456_ratio(r, beam.x_cr / beam.d, beam.bw / beam.face_width), r, beam.ig)


register(
    Model(
        "is-456",
        "IS 456",
        is456,
        "I_cr / (1.2 − r (1 − x/3d)(1 − x/d) b_w/b), at least I_cr",
        r"I_e = \frac{I_{cr}}{1.2 - r \left(1 - \frac{x}{3d}\right) "
        r"\left(1 - \frac{x}{d}\right) \frac{b_w}{b}} \ge I_{cr}",
        "IS 456, as SP 16 §7.1",
        law="is-456",
        family="India",
        year=2000,
        grade="A",
        design_code=True,
    )
)
