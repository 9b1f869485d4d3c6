"""SP 16's design aids, from its own ratios or from a specimen."""

from dataclasses import dataclass

import numpy as np

from ..descriptions import Specimen
from ..descriptions.units import KNM
from ..mechanics.arrays import Floats
from ..mechanics.design_aids import cracked_ratios
from ..mechanics.models import is456_ratio
from ..schemas.calculations import RATIOS
from ..scoring.ratios.predictions import section
from .common import Properties, Request, Worked, loaded_beam, outside, scalar, scalars


@dataclass(frozen=True, kw_only=True)
class DesignAidsRequest(Request):
    rho_percent: float | None = None
    rho_c_percent: float
    n: float | None = None
    cover_ratio: float
    width_ratio: float
    flange_ratio: float
    moment_ratio: float | None = None
    moment_knm: float | None = None


@dataclass(frozen=True, kw_only=True)
class DesignAids(Worked):
    ir_over_bd3_12: float
    x_over_d: float
    ieff_over_ir: float
    section: Properties | None


def calculate(specimen: Specimen | None, request: DesignAidsRequest) -> DesignAids:
    inertia: Floats
    depth: Floats
    r, properties = request.moment_ratio, None
    if specimen:
        beam = loaded_beam(specimen, request).beam("is-456")
        inertia, depth = 12 * beam.icr / (beam.face_width * beam.d**3), beam.x_cr / beam.d
        rho, rho_c, n, width = 100 * beam.rho, 100 * beam.rho_c, beam.n, beam.bw / beam.face_width
        r = scalar(beam.mcr / (KNM * request.moment_knm)) if request.moment_knm else r
        properties, options = section(beam), request.echo("inputs", "edition")
    else:
        options = request.echo(*RATIOS)
        rho, rho_c, n, cover, width, flange = (np.array([value], float) for value in options.values())
        inertia, depth = cracked_ratios(rho / 100, rho_c / 100, n, cover, width, flange)
    return DesignAids(
        ir_over_bd3_12=scalar(inertia),
        x_over_d=scalar(depth),
        ieff_over_ir=np.nan if r is None or r > 1 else scalar(is456_ratio(np.array([r]), depth, width)),
        section=properties,
        steps=scalars(pt_m=rho * n, compression_ratio=rho_c * (n - 1) / (rho * n), width_ratio=width, moment_ratio=r),
        options=options,
        warnings=outside("M_r/M", r or 0, 0, 1, "the chart's", "The beam is uncracked, so I_eff is I_gr."),
    )
