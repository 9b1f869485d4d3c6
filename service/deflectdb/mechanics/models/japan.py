"""The JSCE Standard Specifications."""

import numpy as np

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import Model
from ..integration import over_cracked_length
from .common import DETERMINATE, register


def jsce(beam: Beam, r: Floats) -> Floats:
    icr = np.minimum(beam.icr, beam.ig)
    stiffening = beam.ig - icr
    return over_cracked_length(beam.shape, r, beam.ig, lambda r2: icr + stiffening * r2 * r2, order=8)


register(
    Model(
        "jsce",
        "JSCE, integrated",
        jsce,
        "I(x) = r⁴ I_g + (1 − r⁴) I_cr with r = M_cr/M(x), integrated along the span",
        r"I(x) = r^4 I_g + (1 - r^4) I_{cr},\quad r = M_{cr}/M(x)",
        "JSCE Standard Specifications (2007), as Gebre after eq. 1",
        supports=DETERMINATE,
        family="Japan",
        year=2007,
        grade="B",
        design_code=True,
        notes="It has the ACI material law, since JSCE's own could not be confirmed.",
    )
)
