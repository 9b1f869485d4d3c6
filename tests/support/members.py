"""Invented members for the design checks, and the routes' calculations without a server."""

from dataclasses import asdict

from deflectdb.descriptions import Specimen
from deflectdb.design import long_term, serviceability
from deflectdb.library.results import Answer
from deflectdb.schemas import long_term as requests
from deflectdb.schemas.base import load
from deflectdb.scoring.ratios.frame import Frame
from deflectdb.scoring.ratios.selection import Selection

from .beams import layer

C30 = {"strength_mpa": 30, "strength_kind": "cylinder", "strength_basis": "characteristic"}
KINDS = ("dead", "sustained", "transient")
_SERVICEABILITY, _LONG_TERM = requests.ServiceabilityRequest(), requests.LongTermRequest()


def rectangle(width, height):
    return {"shape": "rectangle", "width_mm": width, "height_mm": height}


def bars(*layers):
    """Each as an area and a depth."""
    return [layer(*one) for one in layers]


def uniform(*line_loads):
    """D, S and T, in kN/m."""
    return [{"kind": kind, "line_kn_m": value} for kind, value in zip(KINDS, line_loads, strict=False)]


def member(lengths, ends="pinned pinned", section=None, span=(1473, 450), top=(1473, 50), loads=(20, 3, 7), **options):
    """With the same bars and loads in every span, and no self-weight."""
    first, last = ends.split()
    kinds = [first, *["pinned"] * (len(lengths) - 1), last]
    hogs = [kind == "fixed" or 0 < index < len(lengths) for index, kind in enumerate(kinds)]
    overhangs = ["free" in kinds[index : index + 2] for index in range(len(lengths))]
    return {
        "code": "ec2",
        "concrete": C30,
        "section": section or rectangle(300, 500),
        "spans": [
            {"length_mm": length, "bars": [] if overhang else bars(span), "loads": uniform(*loads)}
            for length, overhang in zip(lengths, overhangs, strict=True)
        ],
        "supports": [{"kind": kind, "bars": bars(top) * hogging} for kind, hogging in zip(kinds, hogs, strict=True)],
        "self_weight": "ignore",
    } | options


def beam(support, span, section, layers, **concrete):
    return {"span_mm": span, "support": support, "section": section, "concrete": C30 | concrete, "bars": layers}


def one_span(specimen, **fields):
    """As POST /calculations/serviceability, with no stored tests."""
    body = load(_SERVICEABILITY, {"specimen": specimen, **fields})
    request, stored = serviceability.ServiceabilityRequest.of(body), Selection(Frame.of([]), {})
    return Answer(asdict(serviceability.calculate(Specimen.of(body["specimen"]), request, stored)))


def under_one_load(specimen, **fields):
    """As POST /calculations/long-term."""
    body = load(_LONG_TERM, {"specimen": specimen, "loading": {"kind": "uniform"}, **fields})
    return Answer(asdict(long_term.calculate(Specimen.of(body["specimen"]), long_term.LongTermRequest.of(body))))


def by_name(result, field="deflection_mm"):
    return {one["name"]: one[field] for one in result["checks"]}
