"""One span of a continuous or fixed-ended beam, from its mid-span and support sections."""

from dataclasses import dataclass, replace
from typing import Annotated, NotRequired, TypedDict

import numpy as np

from ..descriptions import BarLayer, Description, Published, Specimen
from ..descriptions.units import KN, KNM
from ..errors import Invalid
from ..mechanics import continuous, loads
from ..mechanics.arrays import Floats
from ..mechanics.models import MODELS
from ..schemas.specimens import bar_problems
from ..scoring.ratios.loaded_beams import LoadedBeams
from ..scoring.ratios.predictions import section
from .common import Figures, Request, Worked, beyond_elastic, loaded_beam, outside, own_coefficients, scalar, scalars

ENDS = ("left", "right")


@dataclass(frozen=True, kw_only=True)
class Support(Description):
    moment_knm: float | None = None
    bars: tuple[BarLayer, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ContinuousSpanRequest(Request):
    load_kn: float
    left: Support = Support()
    right: Support = Support()
    model: str


class SpanAverage(TypedDict):
    method: str
    ie_mm4: float
    deflection_mm: float
    support_share: float
    sections: Annotated[dict[str, Figures], "The properties and moment of `middle`, `left` and `right`."]
    icr_mm4: NotRequired[float]  # these three are IS 456's
    ig_mm4: NotRequired[float]
    mcr_knm: NotRequired[float]


@dataclass(frozen=True, kw_only=True)
class ContinuousSpan(Worked):
    items: list[SpanAverage]


def _support_section(specimen: Specimen, request: ContinuousSpanRequest, end: str) -> LoadedBeams:
    """The section over a support. It hogs as a cantilever's does, with its flange in tension."""
    bars = getattr(request, end).bars or specimen.bars
    if problems := bar_problems(specimen.section, bars, True, f"{end}.bars"):
        raise Invalid.of(problems)
    hogging = replace(specimen, support="cantilever", bars=bars, published=Published())
    return loaded_beam(hogging, replace(request, loading=Request.loading))


def calculate(specimen: Specimen, request: ContinuousSpanRequest) -> ContinuousSpan:
    support = specimen.support
    if support == "cantilever":
        raise Invalid.at("specimen.support", "A cantilever has no mid-span section. Use /predictions for it.")
    if request.loading.position_mm:
        raise Invalid.at("loading.position_mm", "The averages are for a load that is even about mid-span.")
    middle = loaded_beam(replace(specimen, support="simple"), request)
    span, load = middle.frame["span"], KN * request.load_kn

    def effects(case: int) -> tuple[Floats, Floats]:
        """The mid-span moment, and E I times the deflection, on these supports."""
        cases, ratio = np.full(2, case), np.repeat(middle.shear_span_ratio, 2)
        moment, sag = loads.coefficients(cases, np.append(middle.loading, loads.UNIFORM), ratio)
        totals = np.append(load, middle.weight)
        return moment @ totals * span, sag @ totals * span**3

    free_moment, free_sag = effects(loads.SIMPLE)
    fixed_end = (free_moment - effects(loads.FIXED)[0]).item()
    elastic = {"fixed": (fixed_end, fixed_end), "propped": (1.5 * fixed_end, 0.0), "simple": (0.0, 0.0)}[support]
    stated = request.left.moment_knm, request.right.moment_knm
    hogging = [default if given is None else KNM * given for given, default in zip(stated, elastic, strict=True)]
    if not any(hogging):
        raise Invalid.at("left.moment_knm", "Give a support's moment, or make the specimen fixed or propped.")
    sagging = free_moment - sum(hogging) / 2
    if sagging.item() <= 0:
        raise Invalid.at(
            "left.moment_knm", f"The support moments leave no sagging of the {free_moment.item() / KNM:.4g} kNm."
        )

    # A pinned end has no section in hogging, so mid-span stands in for it.
    places = {"middle": (middle, sagging)} | {
        end: (_support_section(specimen, request, end), np.array([moment])) if moment else (middle, sagging)
        for end, moment in zip(ENDS, hogging, strict=True)
    }
    k2 = sum(hogging) / (2 * fixed_end)
    sag = free_sag - continuous.lift(sum(hogging), span)
    warnings = own_coefficients(request.loading) + [
        text for beams, moment in places.values() for text in beyond_elastic(beams, moment)
    ]
    warnings += outside("k₂", k2, *continuous.K2_RANGE, "IS 456's", "k₁ is taken at the nearer end.")
    warnings += [f"The {end} end is pinned, so it takes mid-span's values." for end in ENDS if places[end][0] is middle]
    return ContinuousSpan(
        items=[_aci(places, request.model, sag), _is456(places, k2, sag)],
        steps=scalars(free_moment_knm=free_moment / KNM, fixed_end_moment_knm=fixed_end / KNM, k2=k2),
        options=request.echo("model", "edition", "inputs", "self_weight"),
        warnings=list(dict.fromkeys(warnings)),
    )


Places = dict[str, tuple[LoadedBeams, Floats]]


def _sections(places: Places, law: str) -> dict[str, Figures]:
    return {name: section(beams.beam(law)) | scalars(ma_knm=moment / KNM) for name, (beams, moment) in places.items()}


def _aci(places: Places, model: str, sag: Floats) -> SpanAverage:
    each = {
        name: MODELS[model].inertia(beams.beam(), beams.beam().mcr / moment) for name, (beams, moment) in places.items()
    }
    inertia = continuous.average(each["middle"], each["left"], each["right"], continuous.ACI_SUPPORT_SHARE)
    deflection = sag / (places["middle"][0].beam().ec * inertia)
    return SpanAverage(
        method="aci",
        ie_mm4=scalar(inertia),
        deflection_mm=scalar(deflection),
        support_share=continuous.ACI_SUPPORT_SHARE,
        sections={name: values | scalars(ie_mm4=each[name]) for name, values in _sections(places, "aci").items()},
    )


def _is456(places: Places, k2: float, sag: Floats) -> SpanAverage:
    """The weights apply to I_r, I_gr and M_r; the moment, x/d and b_w/b are mid-span's."""
    k1 = continuous.is456_support_share(k2)
    middle, left, right = (beams.beam("is-456") for beams, _ in places.values())
    icr, ig, mcr = (
        continuous.average(getattr(middle, name), getattr(left, name), getattr(right, name), k1)
        for name in ("icr", "ig", "mcr")
    )
    r = mcr / places["middle"][1]
    inertia = MODELS["is-456"].inertia(replace(middle, icr=icr, ig=ig), r)
    return SpanAverage(
        method="is-456",
        ie_mm4=scalar(inertia),
        deflection_mm=scalar(sag / (middle.ec * inertia)),
        support_share=k1,
        sections=_sections(places, "is-456"),
        icr_mm4=scalar(icr),
        ig_mm4=scalar(ig),
        mcr_knm=scalar(mcr / KNM),
    )
