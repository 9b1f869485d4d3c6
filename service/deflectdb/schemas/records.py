"""A load–deflection record and its loading."""

import numpy as np

from .. import descriptions
from ..descriptions import MaterialId, records
from ..errors import Invalid, join
from ..scoring.curves.checks import CODES
from .base import Choice, Id, Many, Part, Partial, Problems, Readings, Shape, across_fields
from .corrections import Corrections
from .declared import with_fields_of
from .files import FileInPart


@with_fields_of(records.Loading)
class Loading(Shape):
    @across_fields()
    def _shear_span(self, data: Partial, given: Partial) -> Problems:
        if data.kind == "two_point" and given.shear_span_mm is None:
            return {"shear_span_mm": "Two point loads need their shear span."}
        if data.kind in ("point", "uniform") and given.shear_span_mm is not None:
            return {"shear_span_mm": "Only a two_point loading has a shear span: leave it out, or set it to null."}
        if data.kind in ("two_point", "uniform") and given.position_mm is not None:
            return {"position_mm": "Only a point load has a position: leave it out, or set it to null."}
        return {}


@with_fields_of(records.Sustained)
class Sustained(Shape):
    """A load that was held, and what the concrete did meanwhile."""


def _off_centre(specimen: descriptions.Specimen[MaterialId] | Partial, position: float | None, field: str) -> Problems:
    if position and specimen.support not in (None, "simple"):
        return {field: f"A position is from the left support of a simple span, and this one is {specimen.support}."}
    if position and specimen.span_mm and position >= specimen.span_mm:
        return {field: f"Must lie within the span of {specimen.span_mm:g} mm."}
    return {}


def loading_problems(
    specimen: descriptions.Specimen[MaterialId] | Partial,
    loading: descriptions.Loading | Partial,
    path: str = "loading",
) -> Problems:
    """What keeps this loading off this specimen."""
    if loading.kind != "two_point":
        return _off_centre(specimen, loading.position_mm, f"{path}.position_mm")
    if specimen.support == "cantilever":
        return {f"{path}.kind": "A cantilever takes a point load at its tip or a uniform load, not two_point."}
    span, shear_span = specimen.span_mm, loading.shear_span_mm
    if span and shear_span and shear_span > span / 2:
        return {f"{path}.shear_span_mm": f"{shear_span:g} mm is past mid-span, which is at {span / 2:g} mm."}
    return {}


def record_problems(
    specimen: descriptions.Specimen[MaterialId] | Partial, record: descriptions.Record | Partial, path: str = ""
) -> Problems:
    gauge = _off_centre(specimen, record.gauge_position_mm, join(path, "gauge_position_mm"))
    return loading_problems(specimen, record.loading, join(path, "loading")) | gauge


def check_record(specimen: descriptions.Specimen, record: descriptions.Record) -> None:
    if problems := record_problems(specimen, record):
        raise Invalid.of(problems)


@with_fields_of(records.Record)
class RecordFields(Shape):
    loading = Part(Loading, required=True)
    sustained = Part(Sustained, "Required with the history `sustained`.")
    corrections = Part(Corrections, "Applied before scoring. A PATCH replaces them whole.")
    accepted_checks = Many(Choice(CODES, required=True), 50, "Checks that the lab has looked at. They no longer block.")


class RecordWithReadings(RecordFields):
    # This checks that the readings pair up. Whoever stores them checks their values, with `reading_problems`.
    load_kn = Readings(bounded=False, about="The total applied load, positive downward, in recorded order.")
    days = Readings(bounded=False, about="Under a sustained load, in place of load_kn: the time since it was applied.")
    deflection_mm = Readings(
        bounded=False, about="At the gauge, by default at mid-span or a cantilever's tip, positive downward."
    )

    @across_fields()
    def _consistent(self, data: Partial, given: Partial) -> Problems:
        problems = {}
        for name in ("cracking_load_kn", "service_load_kn"):
            if (data[name] or 0) > (data.failure_load_kn or np.inf):
                problems[name] = "Must not be above the failure load."
        first = _against(data)
        if data.history == "sustained":
            problems |= _sustained_problems(data, given)
        elif data.history:
            problems |= {n: "Needs the history `sustained`." for n in ("sustained", "days") if given[n] is not None}
        loads, deflections = data[first], data.deflection_mm
        if loads is not None and deflections is not None and len(loads) != len(deflections):
            counts = f"{first} has {len(loads):,} readings and deflection_mm has {len(deflections):,}"
            problems |= dict.fromkeys((first, "deflection_mm"), f"{counts}; they must pair up.")
        for name, other in ((first, "deflection_mm"), ("deflection_mm", first)):
            if data[other] is not None and given[name] is None:
                problems[name] = f"Must be given with {other}."
        return problems


def _sustained_problems(data: Partial, given: Partial) -> Problems:
    problems = {}
    if given.sustained is None:
        problems["sustained"] = "Give the load that was held, and the age at loading."
    if data.load_kn is not None and (data.load_kn != Partial(data.sustained).load_kn).any():
        problems["load_kn"] = "A sustained record has days in place of loads. Its load is sustained.load_kn."
    if data.corrections:
        problems["corrections"] = "Only a record of load against deflection takes corrections."
    return problems


def _against(record: descriptions.Record | Partial) -> str:
    """The field that the deflections pair with."""
    return "days" if record.history == "sustained" else "load_kn"


def reading_problems(record: descriptions.Record | Partial) -> Problems:
    """What is wrong with the values of its readings. These are the same checks for arrays and for files."""
    name = _against(record)
    first, deflection = getattr(record, name), record.deflection_mm
    arrays = {
        field: values for field, values in {name: first, "deflection_mm": deflection}.items() if values is not None
    }
    problems = {
        f"{field}.{index}": Readings.OUT_OF_BOUNDS
        for field, values in arrays.items()
        if len(values) and max(values.max(), -values.min()) > Readings.LARGEST
        for index in np.flatnonzero(np.abs(values) > Readings.LARGEST)[:20]
    }
    if problems or first is None or deflection is None or not 0 < len(first) == len(deflection):
        return problems
    if name == "days":
        if len(back := np.flatnonzero(np.diff(first, prepend=0) < 0)):
            problems[f"days.{back[0]}"] = "Days count up from the loading, which is day 0."
        if deflection[-1] < 0:
            problems["deflection_mm"] = "Ends below zero. Readings are positive downward: change their sign."
        return problems
    peak = first.argmax() if first.max() >= -first.min() else first.argmin()  # as in a file
    message = "Is negative at the peak load. Readings are positive downward: change their sign."
    return {field: message for field, values in arrays.items() if values[peak] < 0}


def check_readings(record: descriptions.Record) -> None:
    if problems := reading_problems(record):
        raise Invalid.of(problems)


class Record(RecordWithReadings):
    file = Part(FileInPart, "In a multipart request: how to read the file that holds the readings.")

    @across_fields()
    def _sound(self, data: Partial, given: Partial) -> Problems:
        """With a file, the readings are checked once that has been read."""
        return reading_problems(data) if given.file is None else {}


class NewRecord(Record):
    specimen_id = Id(required=True)
