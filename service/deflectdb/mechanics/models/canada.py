"""CSA A23.3, CSA S806 and the ISIS manual."""

import numpy as np

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import FRP, Model, bounded
from .common import DETERMINATE, register
from .flexibility import flexibility_mix
from .power_law import branson_cubed

_FAMILY = "Canada"


def csa_a23_3(beam: Beam, r: Floats) -> Floats:
    return branson_cubed(beam, r / 2)


register(
    Model(
        "csa-a23-3",
        "CSA A23.3",
        csa_a23_3,
        "I_cr + (r/2)³ (I_g − I_cr); I_g up to ½ M_cr",
        r"I_e = I_{cr} + (r/2)^3 (I_g - I_{cr})",
        "CSA A23.3-14, 9.8.2.3",
        law="csa",
        second_hand=True,
        family=_FAMILY,
        year=2014,
        grade="A",
        design_code=True,
    )
)


def csa_s806(beam: Beam, r: Floats) -> Floats:
    icr = np.minimum(beam.icr, beam.ig)
    uncracked = np.where(r >= 1, 1.0, beam.shape.work(beam.shape.crack_front(np.minimum(r, 1))) / beam.shape.total_work)
    return flexibility_mix(icr, beam.ig, uncracked)


register(
    Model(
        "csa-s806",
        "CSA S806",
        csa_s806,
        "I(x) = I_g where M(x) ≤ M_cr and I_cr elsewhere, integrated along the span",
        r"I(x) = I_g \text{ where } M(x) \le M_{cr},\quad I(x) = I_{cr} \text{ elsewhere}",
        "CSA S806-12, 8.3.2.4",
        law="csa",
        supports=DETERMINATE,
        second_hand=True,
        notes="It counts no tension stiffening.",
        family=_FAMILY,
        year=2012,
        grade="A",
        design_code=True,
        bar_kinds=FRP,
    )
)


def isis(beam: Beam, r: Floats) -> Floats:
    return bounded(flexibility_mix(beam.icr, beam.iunc, 0.5 * r * r), r, beam.iunc)


register(
    Model(
        "isis",
        "ISIS Canada",
        isis,
        "I_cr / (1 − ½ r² (1 − I_cr/I_unc))",
        r"I_e = \frac{I_{cr}}{1 - \frac{1}{2} r^2 (1 - I_{cr}/I_{unc})}",
        "ISIS Canada, Design Manual 3",
        law="csa-transformed",
        second_hand=True,
        notes="Unconfirmed: no public source was found for it. I_unc is the uncracked value and the cap, and I_e drops "
        "at M_cr.",
        family=_FAMILY,
        year=2007,
        grade="C",
        bar_kinds=FRP,
    )
)
