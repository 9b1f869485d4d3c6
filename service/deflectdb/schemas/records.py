"""A load–deflection record and its loading."""

import numpy as np

from .. import descriptions
from ..descriptions import MaterialId
from ..descriptions.records import HISTORIES
from ..errors import Invalid
from ..mechanics.loads import LOADINGS
from ..scoring.checks import CODES
from .base import (
    Choice,
    Day,
    Flag,
    Id,
    Many,
    Name,
    Number,
    Part,
    Partial,
    Problems,
    Readings,
    Shape,
    Text,
    across_fields,
)
from .corrections import Corrections
from .files import FileInPart


class Loading(Shape):
    kind = Choice(LOADINGS, "A point load is at mid-span, or at a cantilever's tip.", required=True)
    shear_span_mm = Number(10, 50_000, "mm", "From a support to the nearer of two point loads.")
    moment_coefficient = Number(1e-4, 10, about="c_M in M = c_M P L, for a rig that no load case describes.")
    deflection_coefficient = Number(1e-6, 10, about="c_δ in δ = c_δ P L³/(E I), likewise.")

    @across_fields()
    def _shear_span(self, data: Partial, given: Partial) -> Problems:
        if data.kind == "two_point" and given.shear_span_mm is None:
            return {"shear_span_mm": "Two point loads need their shear span."}
        if data.kind in ("point", "uniform") and given.shear_span_mm is not None:
            return {"shear_span_mm": "Only a two_point loading has a shear span: leave it out, or set it to null."}
        return {}


def loading_problems(
    specimen: descriptions.Specimen[MaterialId] | Partial,
    loading: descriptions.Loading | Partial,
    path: str = "loading",
) -> Problems:
    """What keeps this loading off this specimen."""
    if loading.kind != "two_point":
        return {}
    if specimen.support == "cantilever":
        return {f"{path}.kind": "A cantilever takes a point load at its tip or a uniform load, not two_point."}
    span, shear_span = specimen.span_mm, loading.shear_span_mm
    if span and shear_span and shear_span > span / 2:
        return {f"{path}.shear_span_mm": f"{shear_span:g} mm is past mid-span, which is at {span / 2:g} mm."}
    return {}


def check_loading(specimen: descriptions.Specimen, loading: descriptions.Loading) -> None:
    if problems := loading_problems(specimen, loading):
        raise Invalid({"field": field, "message": message} for field, message in problems.items())


class RecordFields(Shape):
    name = Name("Unique within the specimen.", required=True)
    history = Choice(HISTORIES, "Only first loadings are scored.", load_default="first_loading")
    tested_on = Day()
    loading = Part(Loading, required=True)
    cracking_load_kn = Number(1e-4, 1e6, "kN", "The total load at the first crack.")
    failure_load_kn = Number(1e-4, 1e6, "kN", "The total load at failure. It is never taken from the curve.")
    load_includes_self_weight = Flag("The loads count the beam's own weight.", load_default=False)
    notes = Text()
    corrections = Part(Corrections, "Applied before scoring. A PATCH replaces them whole.")
    accepted_checks = Many(Choice(CODES, required=True), 50, "Checks that the lab has looked at. They no longer block.")


class RecordWithReadings(RecordFields):
    load_kn = Readings(about="The total applied load, positive downward, in recorded order.")
    deflection_mm = Readings(about="At mid-span or a cantilever's tip, positive downward.")

    @across_fields()
    def _consistent(self, data: Partial, given: Partial) -> Problems:
        problems = {}
        if (data.cracking_load_kn or 0) > (data.failure_load_kn or np.inf):
            problems["cracking_load_kn"] = "Must not be above the failure load."
        if data.load_kn is not None and data.deflection_mm is not None:
            problems |= _reading_problems(data.load_kn, data.deflection_mm)
        for name, other in (("load_kn", "deflection_mm"), ("deflection_mm", "load_kn")):
            if data[other] is not None and given[name] is None:
                problems[name] = f"Must be given with {other}."
        return problems


def _reading_problems(load: np.ndarray, deflection: np.ndarray) -> Problems:
    if len(load) != len(deflection):
        message = f"load_kn has {len(load):,} readings and deflection_mm has {len(deflection):,}; they must pair up."
        return {"load_kn": message, "deflection_mm": message}
    if not len(load):
        return {}
    peak = load.argmax() if load.max() >= -load.min() else load.argmin()  # as in a file
    message = "Is negative at the peak load. Readings are positive downward: change their sign."
    return {name: message for name, values in (("load_kn", load), ("deflection_mm", deflection)) if values[peak] < 0}


class Record(RecordWithReadings):
    file = Part(FileInPart, "In a multipart request: how to read the file that holds the readings.")


class NewRecord(Record):
    specimen_id = Id(required=True)
