"""A curve of moment against deflection, as one of load."""

from dataclasses import replace

import numpy as np

from ...descriptions.records import Loading
from ...descriptions.units import KN, KNM
from ...errors import Invalid
from ...mechanics.loads import LOADINGS, SUPPORTS, coefficients, point_moment
from .reading import Curve


def moment_arm_mm(loading: Loading, span_mm: float, support: str) -> float:
    """c_M L, the moment over the total load. NaN or not positive for a loading that does not suit the beam."""
    if loading.moment_coefficient:
        return loading.moment_coefficient * span_mm
    if loading.position_mm:
        return float(point_moment(loading.position_mm / span_mm, loading.position_mm / span_mm)) * span_mm
    case = np.array([SUPPORTS.index(support)]), np.array([LOADINGS.index(loading.kind)])
    return float(coefficients(*case, np.array([(loading.shear_span_mm or 0) / span_mm]))[0][0]) * span_mm


def under_loading(curve: Curve, loading: Loading, span_mm: float, support: str) -> Curve:
    """With the loads that give its moments. Any other curve is left as it is."""
    if curve.moment_knm is None:
        return curve
    if not (arm := moment_arm_mm(loading, span_mm, support)) > 0:
        raise Invalid.at("moment_column", "The loading does not suit the beam, so it cannot turn the moment into load.")
    step = f"Divided the moment by {arm:.6g} mm, which is M/P for this loading, to give the total load."
    reading = curve.reading | {"moment_arm_mm": arm, "steps": [*curve.reading["steps"], step]}
    return replace(curve, load_kn=curve.moment_knm * (KNM / KN) / arm, reading=reading)
