"""A ribbed slab's beam, by each rule for the width of its flange."""

from dataclasses import dataclass

import numpy as np

from ..descriptions import Description, Specimen
from ..descriptions.units import KN
from ..errors import Invalid
from ..mechanics import ribbed_slabs
from .common import Request, Worked, loaded_beam, outside, scalar, scalars

_DIMENSIONS = ("span_mm", "spacing_mm", "height_mm", "width_mm", "flange_thickness_mm")
_PAPER = "the paper's"


@dataclass(frozen=True, kw_only=True)
class RibbedSlabRequest(Description):
    """What is left out comes from the specimen."""

    span_mm: float = np.nan
    spacing_mm: float
    height_mm: float = np.nan
    width_mm: float = np.nan
    flange_thickness_mm: float = np.nan
    shape: str = ""
    support: str = ""
    load_kn: float | None = None
    modulus_mpa: float | None = None


@dataclass(frozen=True, kw_only=True)
class Rib:
    method: str
    flange_width_mm: float
    k_m: float
    k_mv: float
    area_mm2: float
    centroid_depth_mm: float
    inertia_mm4: float
    inertia_with_shear_mm4: float
    mu: float
    mu_without_flange_term: float
    shear_share: float
    bending_mm: float
    shear_mm: float
    deflection_mm: float


@dataclass(frozen=True, kw_only=True)
class RibbedSlab(Worked):
    items: list[Rib]


def _completed(request: RibbedSlabRequest, specimen: Specimen) -> RibbedSlabRequest:
    if specimen.section.shape not in ("T", "L") or specimen.support == "cantilever":
        raise Invalid.at("specimen", "A rib is a T or L beam on simple, propped or fixed supports.")
    own = {
        "span_mm": specimen.span_mm,
        "support": specimen.support,
        "modulus_mpa": scalar(loaded_beam(specimen, Request()).beam().ec),
    }
    stated = {name: value for name, value in request.stated().items() if value not in ("", np.nan)}
    return RibbedSlabRequest.of(specimen.section.stated() | own | stated)


def _check(given: RibbedSlabRequest) -> None:
    problems = {}
    if given.spacing_mm < given.width_mm:
        problems["spacing_mm"] = f"The ribs are closer than they are wide, which is {given.width_mm:g} mm."
    if given.flange_thickness_mm >= given.height_mm:
        problems["flange_thickness_mm"] = f"Must be less than the height, which is {given.height_mm:g} mm."
    if given.span_mm < given.height_mm:
        problems["span_mm"] = "The span is shorter than the rib is high. Are both in mm?"
    if given.load_kn is not None and given.modulus_mpa is None:
        problems["modulus_mpa"] = "A deflection needs the concrete's modulus."
    if problems:
        raise Invalid.of(problems)


def calculate(specimen: Specimen | None, request: RibbedSlabRequest) -> RibbedSlab:
    given = _completed(request, specimen) if specimen else request
    _check(given)
    span, spacing, height, width, thickness = (np.array([getattr(given, name)], float) for name in _DIMENSIONS)
    rib = ribbed_slabs.Rib(span, spacing, height, width, thickness, given.shape == "L", given.support)

    items = []
    for method in ribbed_slabs.METHODS:
        flange = ribbed_slabs.flange_width(rib, method)
        found = ribbed_slabs.stiffness(rib, flange)
        bending, shear = ribbed_slabs.deflection(rib, found, 1.0, 1.0)
        scale = KN * scalar(given.load_kn) / scalar(given.modulus_mpa)
        figures = scalars(
            flange_width_mm=flange,
            k_m=found.k_m,
            k_mv=found.k_mv,
            area_mm2=found.area,
            centroid_depth_mm=found.centroid,
            inertia_mm4=found.inertia,
            inertia_with_shear_mm4=found.inertia_with_shear,
            mu=found.mu,
            mu_without_flange_term=found.mu_vertical,
            shear_share=shear / (bending + shear),
            bending_mm=scale * bending,
            shear_mm=scale * shear,
            deflection_mm=scale * (bending + shear),
        )
        items.append(Rib(method=method, **figures))

    warnings = outside("Span over height", (span / height).item(), 10, 12, _PAPER)
    warnings += outside("Spacing over span", (spacing / span).item(), 0.6, 1, _PAPER)
    warnings += outside("Slab thickness over height", (thickness / height).item(), 0.2, 0.375, _PAPER)
    if rib.support == "propped":
        warnings.append(
            "The paper checks simple and fixed supports only. l₀ = 0.85 l is Eurocode 2's, for an end span."
        )
    warnings += [f"By {item.method}, k_MV is not positive and cannot be used." for item in items if item.k_mv <= 0]
    support = ribbed_slabs.SUPPORTS[rib.support]
    return RibbedSlab(
        items=items,
        steps={"k": support.bending, "k_a": support.k_a, "l0_mm": support.between_zero_moments * given.span_mm},
        options={name: getattr(given, name) for name in (*_DIMENSIONS, "shape", "support", "load_kn", "modulus_mpa")},
        warnings=warnings,
    )
