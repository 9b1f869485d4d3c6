"""/calculations"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from marshmallow import Schema

from ...calculations import continuous_span, design_aids, neutral_axis, ribbed_slab
from ...descriptions import BarLayer, Description, Json, MaterialId
from ...design import answers, check, long_term, member, serviceability, sizing
from ...schemas import calculations as requests
from ...schemas import examples
from ...schemas.answers import responses
from ...schemas.answers.typed import shape_of
from ...schemas.long_term import LongTermRequest, ServiceabilityRequest
from ...schemas.members import MemberRequest, SizeRequest, named_materials
from ...store import materials
from ..context import Call
from ..replies import Reply, as_json
from ..routing import View, json_body, route
from .predictions import specimen_of

R = TypeVar("R", bound=Description)
_MEMBER, _SIZE = MemberRequest(), SizeRequest()


def _calculation(name: str, request: type[Schema], result: type[Schema], example: object) -> Callable[[View], View]:
    return route("POST", f"/calculations/{name}", result, body=request, example=example, computes=True)


def _with_section(kind: type) -> type[Schema]:
    """The released description gives these answers a `section`, which they never have."""
    return responses.shape(kind.__name__, shape_of(kind), section=responses.one(responses.SectionProperties))


def _answer(call: Call, body: Json, kind: type[R], calculate: Callable[[Any, R], object]) -> Reply:
    named = body.get("specimen") or body.get("specimen_id")
    return as_json(calculate(specimen_of(call, body) if named else None, kind.of(body)))


@_calculation("long-term", LongTermRequest, shape_of(long_term.LongTerm), examples.LONG_TERM)
def calculate_long_term(call: Call) -> Reply:
    """Long-term deflection under one load by any code's method, set against one limit."""
    body, calculate = json_body(LongTermRequest()), partial(long_term.calculate, evidence=call.evidence())
    return _answer(call, body, long_term.LongTermRequest, calculate)


@_calculation("serviceability", ServiceabilityRequest, shape_of(serviceability.Serviceability), examples.SERVICEABILITY)
def check_serviceability(call: Call) -> Reply:
    """The deflection checks of ACI 318, Eurocode 2 or IS 456, and how that code has done on comparable tests."""
    body, stored = json_body(ServiceabilityRequest()), call.evidence()
    return _answer(call, body, serviceability.ServiceabilityRequest, partial(serviceability.calculate, stored=stored))


def _member(call: Call, shape: Schema) -> Json:
    """The request, with each material that it names by id spelled out."""
    body = json_body(shape)
    named = dict(named_materials(body))
    stored = materials.Named(call.session, call.viewer, (MaterialId(**one) for one in named.values()))
    for field, one in named.items():
        one |= stored.material(MaterialId(**one), field == "concrete", field).stated()
    return body


@_calculation("member", MemberRequest, shape_of(answers.MemberCheck), examples.MEMBER)
def check_member(call: Call) -> Reply:
    """The deflection checks of ACI 318, Eurocode 2 or IS 456 for a beam or slab strip of one to ten spans."""
    return as_json(check.calculate(member.MemberRequest.of(_member(call, _MEMBER)), call.evidence()))


@_calculation("member/size", SizeRequest, shape_of(answers.MemberSize), examples.MEMBER_SIZE)
def size_member(call: Call) -> Reply:
    """The least height, or factor on the bars, with which a member passes its deflection checks."""
    return as_json(sizing.calculate(sizing.SizeRequest.of(_member(call, _SIZE)), evidence=call.evidence()))


@_calculation("design-aids", requests.DesignAidsRequest, shape_of(design_aids.DesignAids), examples.DESIGN_AIDS)
def calculate_design_aids(call: Call) -> Reply:
    """SP 16's I_r/(bd³/12), x/d and I_eff/I_r, from its ratios or from a specimen."""
    return _answer(call, json_body(requests.DesignAidsRequest()), design_aids.DesignAidsRequest, design_aids.calculate)


@_calculation("neutral-axis", requests.NeutralAxisRequest, shape_of(neutral_axis.NeutralAxis), examples.AT_ONE_LOAD)
def calculate_neutral_axis(call: Call) -> Reply:
    """Gebre's neutral-axis depth and I along a simply supported span."""
    return _answer(
        call, json_body(requests.NeutralAxisRequest()), neutral_axis.NeutralAxisRequest, neutral_axis.calculate
    )


@_calculation("ribbed-slab", requests.RibbedSlabRequest, _with_section(ribbed_slab.RibbedSlab), examples.RIBBED_SLAB)
def calculate_ribbed_slab(call: Call) -> Reply:
    """Kelpša's flange widths, k_M and k_MV, and the deflection in bending and in shear."""
    return _answer(call, json_body(requests.RibbedSlabRequest()), ribbed_slab.RibbedSlabRequest, ribbed_slab.calculate)


@_calculation(
    "continuous-span",
    requests.ContinuousSpanRequest,
    _with_section(continuous_span.ContinuousSpan),
    examples.CONTINUOUS_SPAN,
)
def calculate_continuous_span(call: Call) -> Reply:
    """I_e and the mid-span deflection of a continuous or fixed-ended span, by ACI's average and IS 456's weights."""
    request = json_body(requests.ContinuousSpanRequest())
    for end in continuous_span.ENDS:
        if bars := (request.get(end) or {}).get("bars"):
            request[end]["bars"] = materials.described_bars(call.session, call.viewer, map(BarLayer.of, bars), end)
    return _answer(call, request, continuous_span.ContinuousSpanRequest, continuous_span.calculate)
