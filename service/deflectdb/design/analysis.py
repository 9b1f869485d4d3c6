"""A member made ready to deflect: its mesh, its sections, and its elastic moments under each stage of loading.

Arrays along the member are shaped (patterns, sizes, spans, stations), and those by section (patterns, sections). The
sizes let sizing try many at once. Everything that reports reads the first.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from typing import Self

import numpy as np

from ..descriptions import Concrete, Record
from ..mechanics import materials
from ..mechanics.arrays import Floats
from ..mechanics.long_term_methods import Method
from ..mechanics.spans import Load
from ..scoring.options import Options
from ..scoring.ratios.loaded_beams import LoadedBeams
from . import loads
from .loads import Stage
from .long_term_inputs import LongTermInputs, LongTermOptions
from .member import CheckOptions, Member
from .sections import UNIFORM, MemberSections
from .statics import Mesh

_LIGHTWEIGHT_BELOW = 2160.0  # kg/m³, as ACI 318 has it
_ALL_LIGHTWEIGHT = 0.75
_PSI = 0.00689475729  # MPa
_POUNDS_A_CUBIC_FOOT = 16.0184634  # kg/m³
_ONSETS = {"aci-318-19": 2 / 3, "aci-440-11": 0.8, "csa-a23-3": 0.5}  # the share of M_cr at which I_e starts to fall


def _as_used(concrete: Concrete, request: LongTermOptions) -> tuple[Concrete, list[str]]:
    """The concrete without what `inputs` overrides, and as lightweight if its density says so."""
    warnings, density = [], concrete.density_kg_m3 or materials.DEFAULT_DENSITY
    if request.inputs == "code":
        concrete = replace(concrete, modulus_mpa=None, cracking_stress_mpa=None)
    if density < _LIGHTWEIGHT_BELOW and concrete.lightweight_factor is None:
        concrete = replace(concrete, lightweight_factor=_ALL_LIGHTWEIGHT)
        warnings.append(
            f"Concrete of density {density:g} kg/m³ is lightweight. Its lightweight_factor is not given, so λ = 0.75 "
            "is used."
        )
    elif density < _LIGHTWEIGHT_BELOW and concrete.lightweight_factor == 1:
        warnings.append(
            f"Concrete of density {density:g} kg/m³ is lightweight, but with a lightweight_factor of 1 it gets the "
            "stiffness of normal concrete."
        )
    return concrete, warnings


def _by_psi_formulas(concrete: Concrete) -> Concrete:
    """With ACI 318's inch-pound E_c and f_r, which are up to 0.7% from its SI ones."""
    root = _PSI * (materials.cylinder_strength(concrete.strength_mpa, concrete.strength_kind) / _PSI) ** 0.5
    lightweight, density = concrete.lightweight_factor or 1.0, concrete.density_kg_m3 or materials.DEFAULT_DENSITY
    factor = 33 * (density / _POUNDS_A_CUBIC_FOOT) ** 1.5 if lightweight < 1 else 57_000
    return replace(
        concrete,
        modulus_mpa=concrete.modulus_mpa or factor * root,
        cracking_stress_mpa=concrete.cracking_stress_mpa or 7.5 * lightweight * root,
    )


class Analysis:
    def __init__(
        self,
        sizes: Sequence[Member],
        request: LongTermOptions,
        method: Method,
        months: float,
        pattern: bool = False,
        first_load: Stage = "dead",
        record: Record = UNIFORM,
    ) -> None:
        """`first_load` is what acts at the age of loading. `record` gives the models a lone span's loading."""
        self.member, self.first_load = sizes[0], first_load
        self.mesh = Mesh(self.member)
        self.sections = MemberSections(sizes, self.mesh)
        self.concrete, warnings = _as_used(self.member.concrete, request)
        self.in_psi = isinstance(request, CheckOptions) and (request.code, request.aci_formulas) == ("aci", "psi")
        frame = self.sections.frame(_by_psi_formulas(self.concrete) if self.in_psi else self.concrete, record)
        self.beams = LoadedBeams(
            frame, Options(self_weight=request.self_weight), request.edition, request.shrinkage_strain
        )
        self.inputs = LongTermInputs(self.beams, request, method, months)
        self.inputs.warnings += [*warnings, *self.member.notes]
        self.onset = _ONSETS.get(self.inputs.method.model.id, 1.0)

        self.weight = self.sections.by_size(self.beams.weight / frame["span"])[:, 0]  # N/mm
        spans = len(self.member.spans)
        self.patterns = loads.patterns(spans) if pattern else np.ones((1, spans))
        self.free = self._free_moments()
        self.elastic = {stage: self.mesh.compatible(moment) for stage, moment in self.free.items()}
        self.greatest = {stage: self.sections.greatest(moment) for stage, moment in self.elastic.items()}

    def _free_moments(self) -> dict[Stage, Floats]:
        mesh, spans = self.mesh, list(enumerate(self.member.spans))

        def from_each_span(kind: str) -> Floats:
            forces = [[load.force() for load in span.loads if load.kind == kind] for _, span in spans]
            return np.array([mesh.free_moment(index, forces[index]) for index, _ in spans])

        def patterned(kind: str) -> Floats:
            return np.einsum("pl,lsx->psx", self.patterns, from_each_span(kind))[:, None]

        unit_weight = sum(mesh.free_moment(index, [Load(span.length, 0, span.length)]) for index, span in spans)
        dead = from_each_span("dead").sum(axis=0) + self.weight[None, :, None, None] * unit_weight
        sustained = dead + patterned("sustained")
        return {"dead": dead, "sustained": sustained, "whole": sustained + patterned("transient")}

    def cracking(self, moments: Floats) -> Floats:
        """These moments by section, or those that would crack the mature concrete as the first load did the young."""
        if self.inputs.early_cracking == 1:
            return moments
        return np.maximum(moments, self.greatest[self.first_load] / self.inputs.early_cracking)

    def without_early_cracks(self) -> Self:
        other = copy(self)
        other.inputs = copy(self.inputs)
        other.inputs.early_cracking = 1.0
        return other

    def with_cracking_moments(self, mcr: Floats) -> Self:
        other = copy(self)
        other.inputs = copy(self.inputs)
        other.inputs.beam = replace(self.inputs.beam, mcr=mcr)
        return other
