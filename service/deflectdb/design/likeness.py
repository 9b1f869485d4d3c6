"""How a member differs from the tests that its range rests on."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..mechanics.arrays import Floats

_SLACK = 1.1  # this little beyond the tests is not worth a warning
_SETTLED_DAYS = 1800.0  # after five years little more creep comes, so a longer time is no further from the tests


class _Property(NamedTuple):
    label: str
    unit: str
    too_far: float  # times beyond the tests' least or greatest. These factors are our own judgement


_PROPERTIES = {
    "height": _Property("height", " mm", 4),
    "span": _Property("span", " mm", 4),
    "span_depth": _Property("span over height", "", 2),
    "rho_percent": _Property("ρ", "%", 2.5),
    "strength_mpa": _Property("cylinder strength", " MPa", 2),
    "lightweight_factor": _Property("lightweight factor", "", 2),
    "overload": _Property("M_a/M_cr", "", 1.5),
    "days": _Property("time under load", " days", 10),
    "age": _Property("age at loading", " days", 10),
    "humidity_percent": _Property("humidity", "%", 3),
}


class Difference(NamedTuple):
    text: str
    too_far: bool = False  # for the tests to say anything


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def differences(member: Mapping[str, float], tested: Mapping[str, Floats]) -> Iterator[Difference]:
    """Each property in which the member lies outside the span of the tests."""
    for name, (label, unit, too_far) in _PROPERTIES.items():
        if name not in tested:
            continue
        value, least, most = member[name], float(np.min(tested[name])), float(np.max(tested[name]))
        if least / _SLACK <= value <= most * _SLACK:
            continue
        telling = min(value, max(_SETTLED_DAYS, most)) if name == "days" else value
        yield Difference(
            f"its {label} is {_figure(value)}{unit}, and theirs {_figure(least)} to {_figure(most)}{unit}",
            too_far=not least / too_far <= telling <= most * too_far,
        )
