"""The deflection checks of ACI 318, Eurocode 2 and IS 456. Each is made all along every span, in every pattern."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ..errors import Invalid
from ..mechanics.arrays import Bools, Floats
from ..mechanics.long_term_methods import METHODS
from .analysis import Analysis
from .averages import Averaged
from .integration import Integrated, Interpolated
from .loads import STAGES, Stage
from .long_term_inputs import LIFETIME_MONTHS
from .member import CheckOptions, Member
from .stresses import Stresses

Quantity = Literal["first_loading", "final_total", "growth_after_loading", "other"]


class Limited(NamedTuple):
    """A deflection that the code limits, as a sum of deflected lines."""

    name: str
    added: dict[str, Floats]  # by symbol
    taken_off: dict[str, Floats]
    ratio: int
    clause: str
    most_mm: float | None = None

    @property
    def line(self) -> Floats:
        return np.asarray(sum(self.added.values()) - sum(self.taken_off.values()))

    @property
    def limit(self) -> str:
        return f"L/{self.ratio}" + (f", and {self.most_mm:g} mm at most" if self.most_mm else "")


class Parts(NamedTuple):
    """The final deflection as the code reckons it is the sum of the last three."""

    dead: Floats  # at once
    whole: Floats
    immediate: Floats
    creep: Floats
    shrinkage: Floats


class Code(ABC):
    """One code's checks of an analysed member."""

    modulus_clause: str
    cracking_clause: str
    lines: Averaged | Interpolated
    uniform = False

    def __init__(self, analysis: Analysis, request: CheckOptions) -> None:
        self.analysis, self.request, inputs = analysis, request, analysis.inputs
        self.until_attached = (request.age_at_attachment_days or inputs.age) - inputs.age  # days under load
        if not 0 <= self.until_attached <= inputs.days:
            end = inputs.age + inputs.days
            lies = f"Must lie from the age at loading, {inputs.age:g} days, to the end, at {end:g} days."
            raise Invalid.at("age_at_attachment_days", lies)

    @property
    @abstractmethod
    def limited(self) -> list[Limited]: ...

    @property
    @abstractmethod
    def parts(self) -> Parts: ...

    @abstractmethod
    def of(self, analysis: Analysis) -> "Code":
        """The same checks of another analysis."""

    @abstractmethod
    def integrated(self) -> "Code":
        """The same checks with the curvature integrated."""

    @cached_property
    def stresses(self) -> Stresses:
        return Stresses(self.analysis, self.lines.moment)

    def quantity(self, name: str) -> Quantity:
        """What a test would measure to set beside this check."""
        if name == "after_attachment":
            return "other" if self.until_attached else "growth_after_loading"
        return "final_total" if name == "total" else "first_loading"

    @cached_property
    def limits_mm(self) -> Floats:
        """By check and span."""
        lengths = self.analysis.mesh.lengths
        return np.array([np.minimum(lengths / one.ratio, one.most_mm or np.inf) for one in self.limited])

    def greatest(self) -> Floats:
        """The greatest deflection of any pattern, by size, check and span."""
        return np.stack([self.analysis.mesh.peak(one.line).value.max(axis=0) for one in self.limited], axis=1)

    @cached_property
    def without_early_cracks(self) -> "Code | None":
        """Cracks at loading add to the dead load's deflection, which some checks take off. They may not form."""
        if self.analysis.inputs.early_cracking == 1 or not any(one.taken_off for one in self.limited):
            return None
        return self.of(self.analysis.without_early_cracks())

    def within_limits(self) -> Bools:
        """By size."""
        return (self.greatest() <= self.limits_mm).all(axis=(1, 2)) & self.lines.converged

    def passes(self) -> Bools:
        """By size."""
        passes = self.within_limits() & self.stresses.hold
        return passes & self.without_early_cracks.within_limits() if self.without_early_cracks else passes


class _ByAverages(Code):
    lines: Averaged

    def __init__(self, analysis: Analysis, request: CheckOptions, lines: Averaged | None = None) -> None:
        super().__init__(analysis, request)
        self.lines = lines or Averaged(analysis)

    def of(self, analysis: Analysis) -> Code:
        return type(self)(analysis, self.request)

    def integrated(self) -> Code:
        return type(self)(self.analysis, self.request, Integrated(self.lines))


class Aci(_ByAverages):
    modulus_clause, cracking_clause = "ACI 318, 19.2.2.1", "ACI 318, 19.2.3.1 and 24.2.3.5"

    @property
    def name(self) -> str:
        method = self.analysis.inputs.method
        return (
            "ACI CODE-440.11-22" if method.for_frp else "ACI 318-14" if method.model.id == "branson" else "ACI 318-19"
        )

    def under(self, stage: Stage) -> Stage:
        """The stage whose cracks this one has."""
        return "whole" if self.request.preloaded else stage

    @cached_property
    def at_once(self) -> dict[Stage, Floats]:
        return {stage: self.lines.line(stage, self.under(stage)) for stage in STAGES}

    def _creep(self, stage: Stage, days: float | None = None) -> Floats:
        return self.lines.line(stage, self.under(stage), "long", days) - self.at_once[stage]

    @cached_property
    def creep(self) -> Floats:
        return self._creep("sustained")

    @cached_property
    def limited(self) -> list[Limited]:
        whole, dead = {"δ_DST": self.at_once["whole"]}, {"δ_D": self.at_once["dead"]}
        table = f"{self.name}, Table 24.2.2"
        checks = [Limited("live", whole, dead, 180 if self.request.member == "roof" else 360, table)]
        if ratio := {"fragile": 480, "robust": 240}.get(self.request.attached):
            early = {"δ_early": self._creep("dead", self.until_attached)} if self.until_attached else {}
            checks.append(Limited("after_attachment", whole | {"δ_creep": self.creep}, dead | early, ratio, table))
        return checks

    @cached_property
    def parts(self) -> Parts:
        whole = self.at_once["whole"]
        return Parts(self.at_once["dead"], whole, whole, self.creep, np.zeros_like(whole))


class Is456(_ByAverages):
    modulus_clause, cracking_clause = "IS 456, 6.2.3.1", "IS 456, 6.2.2 and C-2.1"

    @cached_property
    def parts(self) -> Parts:
        lines, whole = self.lines, self.lines.line("whole", "whole")
        creep = lines.line("sustained", "whole", "long") - lines.line("sustained", "whole", "before")
        return Parts(lines.line("dead", "dead"), whole, whole, creep, np.broadcast_to(lines.shrinkage(), whole.shape))

    @cached_property
    def limited(self) -> list[Limited]:
        parts = self.parts
        total = {"δ_DST": parts.whole, "δ_creep": parts.creep, "δ_cs": parts.shrinkage}
        checks = [Limited("total", total, {}, 250, "IS 456, 23.2(a)")]
        if self.request.attached == "fragile":
            checks.append(Limited("after_attachment", total, {"δ_D": parts.dead}, 350, "IS 456, 23.2(b)", 20))
        return checks


class Eurocode(Code):
    modulus_clause, cracking_clause = "EN 1992-1-1, Table 3.1", "EN 1992-1-1, Table 3.1 and 7.4.3"
    lines: Interpolated

    def __init__(self, analysis: Analysis, request: CheckOptions, uniform: bool = False) -> None:
        super().__init__(analysis, request)
        self.uniform, self.lines = uniform, Interpolated(analysis, uniform)

    def of(self, analysis: Analysis) -> Code:
        return Eurocode(analysis, self.request, self.uniform)

    def integrated(self) -> Code:
        return Eurocode(self.analysis, self.request) if self.uniform else self

    @cached_property
    def stresses(self) -> Stresses:
        return Stresses(self.analysis, self.lines.moment, self.lines.final.moment)

    @cached_property
    def limited(self) -> list[Limited]:
        lines = self.lines
        final = {"δ_final": lines.line(lines.final)}
        checks = [Limited("total", final, {}, 250, "EN 1992-1-1, 7.4.1(4)")]
        if self.request.attached == "fragile":
            before = {"δ_attached": lines.line(lines.dead(self.until_attached))}
            checks.append(Limited("after_attachment", final, before, 500, "EN 1992-1-1, 7.4.1(5)"))
        return checks

    @cached_property
    def parts(self) -> Parts:
        lines = self.lines
        immediate, crept = lines.sustained_line(lines.whole), lines.sustained_line(lines.final)
        shrinkage = lines.line(lines.final) - crept
        return Parts(lines.line(lines.dead()), lines.line(lines.whole), immediate, crept - immediate, shrinkage)


def checked(sizes: Sequence[Member], request: CheckOptions, pattern: bool, uniform: bool = False) -> Code:
    """With `uniform`, Eurocode 2 takes one ζ along a statically determinate member, which is on the safe side."""
    months = LIFETIME_MONTHS if request.months is None else request.months
    analysis = Analysis(sizes, request, METHODS[request.code], months, pattern)
    if request.code == "ec2":
        return Eurocode(analysis, request, uniform and analysis.mesh.determinate)
    return Aci(analysis, request) if request.code == "aci" else Is456(analysis, request)
