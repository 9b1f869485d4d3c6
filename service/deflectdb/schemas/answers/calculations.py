"""What the calculations answer with. docs/reference/calculations.md explains each step."""

from .responses import (
    Computed,
    SectionProperties,
    figures,
    many,
    mapping,
    number,
    numbers,
    one,
    shape,
    text,
    texts,
    whole,
)

_Worked = shape("Worked", Computed, section=one(SectionProperties), steps=mapping("The intermediate values, in order."))

Evidence = figures(
    "Evidence",
    "low_mm high_mm",
    model=text(),
    name=text(),
    criteria=texts("What the tests share with this beam."),
    n_series=whole(),
    n_specimens=whole(),
    specimen_ids=numbers(),
    mean=number("Of I_exp/I_e, which is the predicted deflection over the measured."),
    sd=number(),
    immediate_mm=number("Under the whole load. Nine real beams in ten would lie from low_mm to high_mm."),
)
DesignAids = figures("DesignAids", "ir_over_bd3_12 x_over_d ieff_over_ir", _Worked)
NeutralAxis = shape(
    "NeutralAxis",
    _Worked,
    x_mm=numbers("From the left support."),
    depth_mm=numbers("From the top face."),
    inertia_mm4=numbers(),
    moment_knm=numbers(),
    deflection_mm=number("At mid-span."),
)
_Rib = figures(
    "Rib",
    "flange_width_mm k_m k_mv area_mm2 centroid_depth_mm inertia_mm4 inertia_with_shear_mm4 mu mu_without_flange_term "
    "shear_share bending_mm shear_mm deflection_mm",
    method=text(),
)
RibbedSlab = shape("RibbedSlab", _Worked, items=many(_Rib))
_Average = figures(
    "SpanAverage",
    "ie_mm4 deflection_mm support_share icr_mm4 ig_mm4 mcr_knm",
    method=text(),
    sections=mapping("The properties and moment of `middle`, `left` and `right`."),
)
ContinuousSpan = shape("ContinuousSpan", _Worked, items=many(_Average))
