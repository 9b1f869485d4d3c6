"""The section analysed layer by layer, with nothing fitted."""

import numpy as np

from ..arrays import Floats, taken
from ..beam import Beam
from ..catalogue import EITHER, Model
from ..integration import over_curve
from ..moment_curvature import Curve, Fibres, after_yield, up_to_yield
from .common import DETERMINATE, register


def _elastic(beam: Beam) -> tuple[Fibres, Curve]:
    fibres = Fibres.of(beam)
    return fibres, up_to_yield(fibres, beam.x_cr, beam.mcr / (beam.ec * beam.iunc))


def layered(beam: Beam, r: Floats) -> Floats:
    shape = np.broadcast_shapes(np.shape(r), beam.mcr.shape)
    if np.all(r >= 1):
        return np.broadcast_to(beam.iunc, shape)
    r = np.broadcast_to(r, shape).reshape(-1, len(beam.mcr))
    moment, stiffness = beam.mcr / np.minimum(r, 1), beam.ec * beam.iunc
    fibres, curve = beam.once(_elastic)
    found = over_curve(beam.shape, moment, beam.mcr, stiffness, curve.moment, curve.curvature)
    if len(past := np.flatnonzero((np.isnan(found) & (r < 1)).any(axis=0))):
        whole = after_yield(taken(fibres, past), taken(curve, past))
        found[:, past] = over_curve(
            taken(beam.shape, past), moment[:, past], beam.mcr[past], stiffness[past], whole.moment, whole.curvature
        )
    return np.where(r >= 1, beam.iunc, found / beam.ec).reshape(shape)


register(
    Model(
        "layered",
        "Layered section",
        layered,
        "κ(x) = M(x)/(E_c I_unc) up to M_cr, and then the least curvature at which the section carries M(x), "
        "integrated "
        "along the span",
        r"\int \sigma(\kappa y)\, dA = 0,\quad \int \sigma(\kappa y)\, y\, dA = M(x)",
        "The material laws of Collins and Mitchell (1991), with the stiffened depth of EN 1992-1-1, 7.3.2(3)",
        supports=DETERMINATE,
        second_hand=True,
        notes="No constant is fitted to beams. Steel yields at its strength. The curve ends where the concrete reaches "
        "its "
        "peak stress or an FRP bar its strength.",
        family="Section analysis",
        year=1991,
        grade="A",
        bar_kinds=EITHER,
        failure="The load is past the end of the moment–curvature curve: the concrete crushes or an FRP bar breaks.",
    )
)
