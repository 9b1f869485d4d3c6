"""The filters of specimens, applied alike to a query and to a frame."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from sqlalchemy import ColumnElement, exists, or_

from ..scoring.frame import CATEGORIES
from ..scoring.selection import Selection
from .tables import Lab, Record, Series, Specimen, Vetting

RANGES = ("strength_mpa", "rho_percent", "span_depth")
_BOUNDS: dict[str, Callable[[Any, Any], Any]] = {"min": operator.ge, "max": operator.le}


def _ranges(filters: Mapping[str, Any], column: Callable[[str], Any]) -> list[Any]:
    return [
        compare(column(name), filters[f"{name}_{end}"])
        for name in RANGES
        for end, compare in _BOUNDS.items()
        if f"{name}_{end}" in filters
    ]


def of_lab(lab_id: Any, name: str) -> ColumnElement[bool]:
    return exists().where(Lab.id == lab_id, Lab.name == name)


def vetted(series_id: Any, state: str) -> ColumnElement[bool]:
    checked = exists().where(Vetting.series_id == series_id).correlate_except(Vetting)
    return checked if state == "checked" else ~checked


def _series_where(condition: ColumnElement[bool]) -> ColumnElement[bool]:
    return exists().where(Series.id == Specimen.series_id, condition).correlate(Specimen)


def on_specimens(filters: Mapping[str, Any]) -> list[ColumnElement[bool]]:
    conditions = _ranges(filters, lambda name: getattr(Specimen, name))
    conditions += [
        getattr(Specimen, name) == filters[name] for name in CATEGORIES.keys() - {"loading"} & filters.keys()
    ]
    if "series_id" in filters:
        conditions.append(Specimen.series_id.in_(filters["series_id"]))
    if "specimen_id" in filters:
        conditions.append(Specimen.id.in_(filters["specimen_id"]))
    if "exclude_series_id" in filters:
        conditions.append(Specimen.series_id.not_in(filters["exclude_series_id"]))
    if "exclude_specimen_id" in filters:
        conditions.append(Specimen.id.not_in(filters["exclude_specimen_id"]))
    if "vetting" in filters:
        conditions.append(vetted(Specimen.series_id, filters["vetting"]))
    if "lab" in filters:
        conditions.append(_series_where(of_lab(Series.lab_id, filters["lab"])))
    if "loading" in filters:
        conditions.append(exists().where(Record.specimen_id == Specimen.id, Record.loading == filters["loading"]))
    if "q" in filters:
        in_series = _series_where(Series.name.icontains(filters["q"], autoescape=True))
        conditions.append(or_(Specimen.name.icontains(filters["q"], autoescape=True), in_series))
    return conditions


def narrow(selection: Selection, filters: Mapping[str, Any]) -> Selection:
    """The tests that pass the filters. Those of a series that the selection does not name never do."""
    frame = selection.frame
    series = [id for id, (_, lab) in selection.series.items() if filters.get("lab", lab) == lab]
    if "vetting" in filters:
        series = [id for id in series if selection.source(id).vetting == filters["vetting"]]
    masks = [np.isin(frame.whole("series_id"), series), *_ranges(filters, frame.__getitem__)]
    masks += [frame[name] == members.index(filters[name]) for name, members in CATEGORIES.items() if name in filters]
    for name in ("series_id", "specimen_id"):
        if name in filters:
            masks.append(np.isin(frame.whole(name), filters[name]))
        if f"exclude_{name}" in filters:
            masks.append(np.isin(frame.whole(name), filters[f"exclude_{name}"], invert=True))
    passed = np.logical_and.reduce(masks)
    return selection if passed.all() else replace(selection, frame=frame.take(np.flatnonzero(passed)))
