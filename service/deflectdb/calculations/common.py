"""What the calculations share."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from ..descriptions import Description, Loading, Record, Specimen
from ..descriptions.units import KNM
from ..mechanics.arrays import Floats
from ..schemas.answers.responses import SectionProperties
from ..scoring.options import Options
from ..scoring.ratios.frame import Frame
from ..scoring.ratios.loaded_beams import LoadedBeams

Figures = dict[str, float]  # by name, in the order in which they are worked out
Properties = Annotated[Figures, SectionProperties]  # of a section
Echo = dict[str, str | float | None]  # the options that were used


@dataclass(frozen=True, kw_only=True)
class Request(Description):
    """The defaults that callers see are those of `schemas.calculations`."""

    loading: Loading = Loading(kind="uniform")  # noqa: RUF009 - it is frozen
    inputs: str = "measured"
    self_weight: str = "ignore"
    edition: int = 2000

    def echo(self, *names: str) -> Echo:
        return {name: getattr(self, name) for name in names}


@dataclass(frozen=True, kw_only=True)
class Worked:
    steps: Annotated[Figures, "The intermediate values, in order."]
    options: Annotated[Echo, "Those used, defaults included."]
    warnings: list[str]


def loaded_beam(specimen: Specimen, request: Request) -> LoadedBeams:
    frame = Frame.single(specimen, Record(loading=request.loading))
    return LoadedBeams(frame, Options(inputs=request.inputs, self_weight=request.self_weight), request.edition)


def scalar(value: ArrayLike | None) -> float:
    """One beam's array as a plain number."""
    return float(np.asarray(value, float).item())


def scalars(**values: ArrayLike | None) -> Figures:
    return {name: scalar(value) for name, value in values.items()}


def outside(what: str, value: float, low: float, high: float, whose: str, then: str = "") -> list[str]:
    """A warning that names the range, if the value lies beyond it."""
    if low <= round(value, 9) <= high:
        return []
    return [f"{what} is {value:.4g}, outside {whose} range of {low:g} to {high:g}. {then}".strip()]


def own_coefficients(loading: Loading) -> list[str]:
    stated = bool(loading.moment_coefficient or loading.deflection_coefficient)
    return ["The loading's own coefficients are not used: this method works from the moment diagram."] * stated


def beyond_elastic(beams: LoadedBeams, moment: Floats) -> list[str]:
    limit = beams.elastic_moment().item()
    if moment.item() <= limit:
        return []
    return [
        f"The moment of {moment.item() / KNM:.4g} kNm is outside the elastic range, which ends at "
        f"{limit / KNM:.4g} kNm when the concrete or a bar reaches its strength."
    ]
