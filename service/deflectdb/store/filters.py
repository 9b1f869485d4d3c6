"""The declared filters, as conditions of a query."""

from typing import Any

from sqlalchemy import ColumnElement, exists, or_
from sqlalchemy.orm import InstrumentedAttribute

from ..descriptions import Filters
from ..descriptions.filters import COMPARE, Condition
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


def _as_sql(column: InstrumentedAttribute[Any], condition: Condition) -> ColumnElement[bool]:
    if isinstance(condition.value, tuple):
        return column.in_(condition.value) if condition.comparison == "among" else column.not_in(condition.value)
    return COMPARE[condition.comparison](column, condition.value)


def on_specimens(filters: Filters) -> list[ColumnElement[bool]]:
    """A specimen passes the filters of a record, such as its loading, if one of its records passes them all."""
    of_specimen, of_record = [], []
    for condition in filters.conditions():
        name = "id" if condition.column == "specimen_id" else condition.column
        if name == "vetting":
            of_specimen.append(vetted(Specimen.series_id, str(condition.value)))
        elif name == "lab":
            of_specimen.append(_series_where(of_lab(Series.lab_id, str(condition.value))))
        elif hasattr(Specimen, name):
            of_specimen.append(_as_sql(getattr(Specimen, name), condition))
        else:
            of_record.append(_as_sql(getattr(Record, name), condition))
    if of_record:
        of_specimen.append(exists().where(Record.specimen_id == Specimen.id, *of_record))
    return of_specimen
