"""The neutral-axis depth and I along the span."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ..descriptions import Specimen
from ..descriptions.units import KN, KNM
from ..errors import Invalid
from ..mechanics.arrays import Floats
from ..mechanics.models import MODELS
from ..mechanics.neutral_axis import moment_along, profile, under_load
from ..scoring.ratios.predictions import section
from ..scoring.ratios.warnings import beam_warnings
from .common import Properties, Request, Worked, beyond_elastic, loaded_beam, own_coefficients, scalar, scalars

_STRIPS = 4000


@dataclass(frozen=True, kw_only=True)
class NeutralAxisRequest(Request):
    load_kn: float
    state: str
    points: int
    position_mm: float | None = None


@dataclass(frozen=True, kw_only=True)
class NeutralAxis(Worked):
    x_mm: Annotated[Floats, "From the left support."]
    depth_mm: Annotated[Floats, "From the top face."]
    inertia_mm4: Floats
    moment_knm: Floats
    deflection_mm: Annotated[float, "At mid-span."]
    section: Properties


def calculate(specimen: Specimen, request: NeutralAxisRequest) -> NeutralAxis:
    loading, length = request.loading, specimen.span_mm
    if specimen.support != "simple":
        raise Invalid.at("specimen.support", "Gebre's profile is derived for a simple support only.")
    if (request.position_mm or 0) >= length:
        raise Invalid.at("position_mm", f"The load must stand within the span of {length:g} mm.")
    beams = loaded_beam(specimen, request)
    beam, span = beams.beam(), beams.frame["span"]
    position = np.array([request.position_mm or loading.position_mm or loading.shear_span_mm or length / 2])

    def moment(x: Floats) -> Floats:
        applied = KN * request.load_kn * moment_along(x, span, position, loading.kind)
        return applied + beams.weight * moment_along(x, span, position, "uniform")

    strips = (np.arange(_STRIPS) + 0.5) * span / _STRIPS
    peak = moment(np.concatenate((strips, position, span / 2))).max(keepdims=True)
    # A beam that is already cracked has passed M_cr, wherever and however lightly it is loaded now.
    new = request.state == "new"
    r, deepest = (beam.mcr / np.maximum(peak, 1e-9), position) if new else (np.ones(1), span / 2)
    depth, inertia = under_load(beam.x_unc, beam.x_cr, r), under_load(beam.iunc, beam.icr, r)

    x = np.linspace(0, length, request.points)
    along = profile(strips, span, deepest, beam.iunc, inertia)
    deflection = (
        np.sum(moment(strips) * moment_along(strips, span, span / 2, "point") / along) * span / _STRIPS / beam.ec
    )
    warnings = beam_warnings(beams, MODELS["gebre"])
    return NeutralAxis(
        x_mm=x,
        depth_mm=profile(x, span, deepest, beam.x_unc, depth),
        inertia_mm4=profile(x, span, deepest, beam.iunc, inertia),
        moment_knm=moment(x) / KNM,
        deflection_mm=scalar(deflection),
        section=section(beam),
        steps=scalars(
            ma_knm=peak / KNM, beta=peak / beam.mcr, x1_mm=deepest, depth_at_load_mm=depth, inertia_at_load_mm4=inertia
        ),
        options=request.echo("state", "inputs", "self_weight", "points"),
        warnings=warnings + own_coefficients(request.loading) + beyond_elastic(beams, peak),
    )
