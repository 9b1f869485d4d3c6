"""A load–deflection record and its loading."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from marshmallow import validates_schema

from ..mechanics.loads import LOADINGS
from ..scoring.checks import CODES
from .base import Choice, Day, Document, Flag, Id, Many, Name, Number, Part, Readings, Shape, Text, refuse
from .corrections import Corrections
from .files import FileInPart

HISTORIES = ("first_loading", "reloading")


class Loading(Shape):
    kind = Choice(LOADINGS, "A point load is at mid-span, or at a cantilever's tip.", required=True)
    shear_span_mm = Number(10, 50_000, "mm", "From a support to the nearer of two point loads.")
    moment_coefficient = Number(1e-4, 10, about="c_M in M = c_M P L, for a rig that no load case describes.")
    deflection_coefficient = Number(1e-6, 10, about="c_δ in δ = c_δ P L³/(E I), likewise.")

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _shear_span(self, data: Document, given: Any, **_: Any) -> None:
        if data.get("kind") == "two_point" and given.get("shear_span_mm") is None:
            refuse({"shear_span_mm": "Two point loads need their shear span."})
        if data.get("kind") in ("point", "uniform") and given.get("shear_span_mm") is not None:
            refuse({"shear_span_mm": "Only a two_point loading has a shear span: leave it out, or set it to null."})


def loading_problems(specimen: Mapping[str, Any], loading: Mapping[str, Any], path: str = "loading") -> dict[str, str]:
    """What keeps this loading off this specimen. Either may lack the fields that failed validation."""
    if loading.get("kind") != "two_point":
        return {}
    if specimen.get("support") == "cantilever":
        return {f"{path}.kind": "A cantilever takes a point load at its tip or a uniform load, not two_point."}
    span, shear_span = specimen.get("span_mm"), loading.get("shear_span_mm")
    if span and shear_span and shear_span > span / 2:
        return {f"{path}.shear_span_mm": f"{shear_span:g} mm is past mid-span, which is at {span / 2:g} mm."}
    return {}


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

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _consistent(self, data: Document, given: Any, **_: Any) -> None:
        problems = {}
        if (data.get("cracking_load_kn") or 0) > (data.get("failure_load_kn") or np.inf):
            problems["cracking_load_kn"] = "Must not be above the failure load."
        load, deflection = data.get("load_kn"), data.get("deflection_mm")
        if load is not None and deflection is not None:
            problems |= _reading_problems(load, deflection)
        for name, other in (("load_kn", "deflection_mm"), ("deflection_mm", "load_kn")):
            if data.get(other) is not None and given.get(name) is None:
                problems[name] = f"Must be given with {other}."
        refuse(problems)


def _reading_problems(load: np.ndarray, deflection: np.ndarray) -> dict[str, str]:
    if len(load) != len(deflection):
        message = f"load_kn has {len(load):,} readings and deflection_mm has {len(deflection):,}; they must pair up."
        return {"load_kn": message, "deflection_mm": message}
    if not len(load):
        return {}
    peak = np.argmax(np.abs(load))
    message = "Is negative at the peak load. Readings are positive downward: change their sign."
    return {name: message for name, values in (("load_kn", load), ("deflection_mm", deflection)) if values[peak] < 0}


class Record(RecordWithReadings):
    file = Part(FileInPart, "In a multipart request: how to read the file that holds the readings.")


class NewRecord(Record):
    specimen_id = Id(required=True)
