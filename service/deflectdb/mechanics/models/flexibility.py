"""Bischoff's form, which mixes flexibilities."""

import numpy as np

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import EITHER, Model, bounded
from .common import DETERMINATE, OLANITORI, SHAABAN, register

MIX = "I_cr / (1 − γ r² (1 − I_cr/I_g))"
MIX_TEX = r"I_e = \frac{I_{cr}}{1 - \gamma r^2 (1 - I_{cr}/I_g)}"
_FAMILY = "Bischoff's form"


def flexibility_mix(icr: Floats, uncracked: Floats, share: Floats) -> Floats:
    """The I whose flexibility is `share` uncracked and the rest cracked."""
    return icr / (1 - np.minimum(share, 1) * (1 - icr / uncracked))


def bischoff(beam: Beam, r: Floats, gamma: Floats | float) -> Floats:
    """Shaaban eq. 6 and 7; Olanitori eq. 9."""
    return bounded(flexibility_mix(beam.icr, beam.ig, gamma * r * r), r, beam.ig)


register(
    Model(
        "bischoff",
        "Bischoff",
        bischoff,
        MIX,
        MIX_TEX,
        f"Bischoff (2005) and Bischoff and Scanlon (2007), as {OLANITORI} eq. 9 and {SHAABAN} eq. 7",
        {"gamma": 1.0},
        family=_FAMILY,
        year=2005,
        bar_kinds=EITHER,
    )
)
register(
    Model(
        "ghali",
        "Ghali et al.",
        bischoff,
        MIX,
        MIX_TEX,
        f"Ghali et al. (2001), as {SHAABAN} eq. 6",
        {"gamma": 0.5},
        family=_FAMILY,
        year=2001,
        bar_kinds=EITHER,
    )
)


def integrated_mix(beam: Beam, r: Floats, uncracked: Floats) -> Floats:
    """Virtual work in closed form: a cracked section has the flexibility 1/I_cr − (M_cr/M)² (1/I_cr − 1/I_unc)."""
    if np.all(r >= 1):  # as under a beam's own weight
        return uncracked + np.zeros_like(r)
    shape, r = beam.shape, np.minimum(r, 1.0)
    front = shape.crack_front(r)
    cracked = 1 / np.minimum(beam.icr, uncracked)
    stiffened = shape.work(front) + r * r * (shape.inverse_work(front) + shape.plateau_work)
    return 1 / (cracked - (cracked - 1 / uncracked) / shape.total_work * stiffened)


def bischoff_gross(beam: Beam, r: Floats) -> Floats:
    return integrated_mix(beam, r, beam.ig)


register(
    Model(
        "bischoff-gross",
        "Bischoff, integrated",
        bischoff_gross,
        "I(x) = I_cr / (1 − r² (1 − I_cr/I_g)) with r = M_cr/M(x), integrated along the span",
        r"I(x) = \frac{I_{cr}}{1 - r^2 (1 - I_{cr}/I_g)},\quad r = M_{cr}/M(x)",
        "Bischoff's expression taken section by section",
        supports=DETERMINATE,
        notes="Under a point load this is Bischoff's expression with γ = 3 − 2r.",
        family=_FAMILY,
        year=2011,
        bar_kinds=EITHER,
    )
)
