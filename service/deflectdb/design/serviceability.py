"""Does this one span pass its code's deflection checks, and how has that code done on tested beams like it?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from ..calculations.common import Properties, Worked, own_coefficients
from ..descriptions import Loading, Record, Specimen
from ..descriptions.units import KNM
from ..mechanics.spans import Load, diagrams
from ..schemas.answers.responses import number, shape, texts
from ..schemas.answers.typed import shape_of
from ..scoring.fitting.evidence import Evidence
from ..scoring.fitting.ranges import TrackRecord, track_record
from ..scoring.options import Options
from ..scoring.ratios.frame import Frame
from ..scoring.ratios.predictions import section
from ..scoring.ratios.selection import Selection
from . import member as members
from .analysis import Analysis
from .answers import CodeCheck, Step
from .check import Verdict
from .codes import checked
from .loads import KINDS, DesignLoad, of_totals
from .member import CheckOptions
from .stresses import Failure

_TRACK_RECORD = shape(
    "Evidence",
    shape_of(TrackRecord),
    criteria=texts("What the tests share with this beam."),
    mean=number("Of I_exp/I_e, which is the predicted deflection over the measured."),
    immediate_mm=number("Under the whole load. Nine real beams in ten would lie from low_mm to high_mm."),
)


@dataclass(frozen=True, kw_only=True)
class ServiceabilityRequest(CheckOptions):
    loads: tuple[DesignLoad, ...] = ()
    dead_kn: float = 0.0
    sustained_live_kn: float = 0.0
    transient_live_kn: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Serviceability(Worked):
    passes: Annotated[bool, "Every check does. None does if there is a failure."]
    bars_yield: bool
    failures: list[Failure]
    checks: list[CodeCheck]
    working: Annotated[list[Step], "The steps, with their formulas and clauses."]
    section: Properties
    evidence: Annotated[TrackRecord | None, _TRACK_RECORD, "How the code's formula has done on comparable tests."]
    no_evidence_reason: str | None


def _intended_moments(analysis: Analysis, support: str, kinds: Sequence[str]) -> tuple[float, float]:
    """The elastic sagging and hogging under these kinds of load, were the supports to hold."""
    [span] = analysis.member.spans
    loads = [load.force() for load in span.loads if load.kind in kinds]
    loads.append(Load(float(analysis.weight[0]) * span.length, 0, span.length))
    moment = diagrams(support, span.length, loads, analysis.mesh.x[0]).moment / KNM
    return float(moment.max()), float(-moment.min())


def no_top_bars(analysis: Analysis, specimen: Specimen) -> list[Failure]:
    if not members.lacks_top_bars(specimen):
        return []
    message = (
        f"The beam is {specimen.support} and has no top bars, so nothing carries the hogging moment of "
        f"{_intended_moments(analysis, specimen.support, KINDS)[1]:.4g} kNm over a support. It does not pass. Its "
        "deflections are those of a simple span."
    )
    return [Failure(cause="no_top_bars", message=message, support=0)]


def _working(verdict: Verdict, specimen: Specimen) -> Iterator[Step]:
    """With a name of its own for each step, the span's as they have always been."""
    of_moments = {"m_dead_knm": KINDS[:1], "m_sustained_knm": KINDS[:2], "ma_knm": KINDS}
    for step in verdict.working():
        if step.support is not None and specimen.support != "cantilever":
            side = ("left", "right")[step.support]
            yield replace(step, name=f"{side}_{step.name}", label=f"{step.label}, over the {side} support")
        elif members.lacks_top_bars(specimen) and step.name in of_moments:
            intended = _intended_moments(verdict.analysis, specimen.support, of_moments[step.name])[0]
            yield replace(step, value=intended, clause="Statics, were the supports to hold")
            yield replace(step, name=f"simple_{step.name}", label=f"{step.label}, as a simple span")
        else:
            yield step


def _evidence(
    verdict: Verdict, specimen: Specimen, request: ServiceabilityRequest, evidence: Evidence
) -> TrackRecord | str:
    if verdict.failures:
        why = "The bars yield" if verdict.bars_yield else "The beam fails whatever it deflects"
        return f"{why}, and the tests are scored only up to their service loads."
    by_points = request.loads and all(load.point_kn is not None for load in request.loads)
    beam = Frame.single(specimen, Record(loading=Loading(kind="point") if by_points else request.loading))
    analysis = verdict.analysis
    overload = float(analysis.greatest["whole"][0, 0] / analysis.beams.beam().mcr[0])
    # The tests are predicted from one section, so the range is set about the same prediction.
    moments = analysis.cracking(analysis.greatest["whole"])
    stiffness = analysis.inputs.stiffness(moments, moments).short[0, 0]
    immediate = verdict.mesh.worst(verdict.mesh.deflection(analysis.elastic["whole"] / stiffness))[0].value
    return track_record(
        evidence, beam, analysis.inputs.method.model, Options(inputs=request.inputs), overload, immediate
    )


def calculate(specimen: Specimen, request: ServiceabilityRequest, stored: Evidence | Selection) -> Serviceability:
    evidence = Evidence.of(stored)
    totals = request.dead_kn, request.sustained_live_kn, request.transient_live_kn
    loads = request.loads or list(of_totals(request.loading, totals, specimen.span_mm))
    code = checked([members.of_specimen(specimen, loads)], request, pattern=False, uniform=True)
    verdict = Verdict(code, evidence, no_top_bars(code.analysis, specimen), specimen.id)
    working, found = list(_working(verdict, specimen)), _evidence(verdict, specimen, request, evidence)
    return Serviceability(
        passes=verdict.passes,
        bars_yield=verdict.bars_yield,
        failures=verdict.failures,
        checks=verdict.checks[0],
        working=working,
        steps={step.name: step.value for step in working},
        section=section(code.analysis.inputs.beam),
        evidence=None if isinstance(found, str) else found,
        no_evidence_reason=found if isinstance(found, str) else None,
        options=verdict.options(),
        warnings=verdict.warnings() + own_coefficients(request.loading),
    )
