"""SP 16's design aids, from its own ratios or from a specimen."""

import numpy as np

from ..mechanics.arrays import Floats
from ..mechanics.design_aids import cracked_ratios
from ..mechanics.models import is456_ratio
from ..scoring.frame import KNM
from ..scoring.predictions import section
from .common import Document, outside, rig_of, scalars

RATIOS = ("rho_percent", "rho_c_percent", "n", "cover_ratio", "width_ratio", "flange_ratio")


def calculate(specimen: Document | None, request: Document) -> Document:
    inertia: Floats
    depth: Floats
    r = request.get("moment_ratio")
    if specimen:
        beam = rig_of(specimen, request).beam("is-456")
        inertia, depth = 12 * beam.icr / (beam.face_width * beam.d**3), beam.x_cr / beam.d
        rho, rho_c, n, width = 100 * beam.rho, 100 * beam.rho_c, beam.n, beam.bw / beam.face_width
        r = (beam.mcr / (KNM * request["moment_knm"])).item() if request.get("moment_knm") else r
        extra = {"section": section(beam), "options": {name: request[name] for name in ("inputs", "edition")}}
    else:
        rho, rho_c, n, cover, width, flange = (np.array([request[name]], float) for name in RATIOS)
        inertia, depth = cracked_ratios(rho / 100, rho_c / 100, n, cover, width, flange)
        extra = {"options": {name: request[name] for name in RATIOS}}
    ieff = np.nan if r is None or r > 1 else is456_ratio(np.array([r]), depth, width)
    return {
        **scalars(ir_over_bd3_12=inertia, x_over_d=depth, ieff_over_ir=ieff),
        "steps": scalars(
            pt_m=rho * n, compression_ratio=rho_c * (n - 1) / (rho * n), width_ratio=width, moment_ratio=r
        ),
        "warnings": outside("M_r/M", r or 0, 0, 1, "the chart's", "The beam is uncracked, so I_eff is I_gr."),
    } | extra
