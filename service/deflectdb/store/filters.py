"""The filters of specimens, as conditions of a query. `Selection.narrowed` applies the same to a frame."""

from typing import Any

from sqlalchemy import ColumnElement, exists, or_

from ..descriptions import Filters
from .tables import Lab, Record, Series, Specimen, Vetting


def of_lab(lab_id: Any, name: str) -> ColumnElement[bool]:
    return exists().where(Lab.id == lab_id, Lab.name == name)


def vetted(series_id: Any, state: str) -> ColumnElement[bool]:
    checked = exists().where(Vetting.series_id == series_id).correlate_except(Vetting)
    return checked if state == "checked" else ~checked


def _series_where(condition: ColumnElement[bool]) -> ColumnElement[bool]:
    return exists().where(Series.id == Specimen.series_id, condition).correlate(Specimen)


def equal(table: type, given: object, *names: str) -> list[ColumnElement[bool]]:
    """For each of these that is given."""
    return [getattr(table, name) == getattr(given, name) for name in names if getattr(given, name) is not None]


def named_like(text: str) -> ColumnElement[bool]:
    in_series = _series_where(Series.name.icontains(text, autoescape=True))
    return or_(Specimen.name.icontains(text, autoescape=True), in_series)


def on_specimens(filters: Filters) -> list[ColumnElement[bool]]:
    conditions = equal(Specimen, filters, "shape", "support", "bar_kind", "surface", "fibre", "concrete_class")
    for name, end, at in filters.bounds():
        conditions.append(getattr(Specimen, name) >= at if end == "min" else getattr(Specimen, name) <= at)
    for name, ids, excludes in filters.ids():
        column = Specimen.series_id if name == "series_id" else Specimen.id
        conditions.append(column.not_in(ids) if excludes else column.in_(ids))
    if filters.vetting:
        conditions.append(vetted(Specimen.series_id, filters.vetting))
    if filters.lab:
        conditions.append(_series_where(of_lab(Series.lab_id, filters.lab)))
    if of_record := equal(Record, filters, "loading", "source"):
        conditions.append(exists().where(Record.specimen_id == Specimen.id, *of_record))
    return conditions
