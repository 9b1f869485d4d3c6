"""What the calculations share."""

from typing import Any

import numpy as np

from ..mechanics.arrays import Floats
from ..scoring.frame import KNM, Frame
from ..scoring.options import Options
from ..scoring.rig import Rig

Document = dict[str, Any]


def rig_of(specimen: Document, request: Document) -> Rig:
    frame = Frame.single(specimen, {"loading": request.get("loading") or {"kind": "uniform"}})
    options = Options(inputs=request["inputs"], self_weight=request.get("self_weight", "ignore"))
    return Rig(frame, options, edition=request.get("edition", 2000))


def scalars(**values: Any) -> Document:
    """One beam's arrays as plain numbers."""
    return {name: np.asarray(value).item() for name, value in values.items()}


def outside(what: str, value: float, low: float, high: float, whose: str, then: str = "") -> list[str]:
    """A warning that names the range, if the value lies beyond it."""
    if low <= round(value, 9) <= high:
        return []
    return [f"{what} is {value:.4g}, outside {whose} range of {low:g} to {high:g}. {then}".strip()]


def own_coefficients(request: Document) -> list[str]:
    stated = any(request["loading"].get(name) for name in ("moment_coefficient", "deflection_coefficient"))
    return ["The loading's own coefficients are not used: this method works from the moment diagram."] * stated


def beyond_elastic(rig: Rig, moment: Floats) -> list[str]:
    limit = rig.elastic_moment().item()
    if moment.item() <= limit:
        return []
    return [
        f"The moment of {moment.item() / KNM:.4g} kNm is outside the elastic range, which ends at "
        f"{limit / KNM:.4g} kNm when the concrete or a bar reaches its strength."
    ]
