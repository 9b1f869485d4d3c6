"""A file to a curve in kN and mm, with an account of all that was done to it."""

from dataclasses import dataclass, replace
from typing import NotRequired

import numpy as np

from ...descriptions.corrections import Gauge
from ...descriptions.files import FileOptions
from ...descriptions.from_json import also_takes_json
from ...errors import Invalid
from ...mechanics.arrays import Floats
from ..formats import channel_files
from ..formats.sheets import Origin, check_size
from ..formats.workbooks import LastWorkbook
from ..headers.columns import choose
from ..headers.layout import ColumnFound
from .channel_sources import channel_source
from .conversion import ColumnRead, Conversion
from .order import find_order
from .parse_report import PassedOver
from .sheet_sources import sheet_source
from .source import Source
from .stacked_curves import pick_stacked_curve


class Reading(Origin):
    """How a file was read."""

    decimal: str | None
    header_rows: list[int]
    load: ColumnRead | None  # None where one of the next two stands in for it
    moment: NotRequired[ColumnRead]
    time: NotRequired[ColumnRead]
    moment_arm_mm: NotRequired[float]  # the moment over the load
    curve: NotRequired[str]
    deflection: list[ColumnRead]
    supports: list[ColumnRead]
    steps: list[str]
    n_readings: int
    n_rows_passed_over: int
    rows_passed_over: list[PassedOver]


@dataclass(frozen=True)
class Curve:
    load_kn: Floats  # empty beside `days`, and beside `moment_knm` until a loading is applied
    deflection_mm: Floats
    columns: list[ColumnFound]  # all that the file has
    reading: Reading
    warnings: list[str]
    gauges: tuple[Gauge, ...] = ()  # if several were averaged: each, less the supports' settlement
    moment_knm: Floats | None = None
    days: Floats | None = None
    curves: tuple[str, ...] = ()  # the names of all, where the file has several
    source: str | None = None  # as a record's, where the format tells


@also_takes_json
def read_curve(
    data: bytes, options: FileOptions, span_mm: float | None = None, last: LastWorkbook | None = None
) -> Curve:
    """Errors name an option as their field, or no field when the fault is in the file itself."""
    check_size(data)
    format = channel_files.format_of(data)
    source = channel_source(data, format, options) if format else sheet_source(data, options, last)
    try:
        return _read(source, options, span_mm)
    except Invalid as error:
        curves = error.extra.get("curves") or (source.curves if len(source.curves) > 1 else None)
        columns = [column.describe() for column in source.columns]
        raise Invalid(error.errors, columns=columns, **({"curves": curves} if curves else {})) from None


def _read(source: Source, options: FileOptions, span_mm: float | None) -> Curve:
    choice, quantity = choose(source.columns, options, source.is_plot, source.dates), options.quantity
    report = source.scan(choice.columns)
    values = report.read()
    if not len(values[0]):
        raise Invalid.at("", "No row has a number in each of the chosen columns.")
    values, names, name = pick_stacked_curve(values, report, source)
    order, rows = find_order(values[0], values[1], source, options), report.rows
    if order.indices is not None:
        values, rows = [one[order.indices] for one in values], rows[order.indices]
    conversion = Conversion(choice, dict(zip(choice.columns, values, strict=True)), options)
    read_first = {
        "load": lambda: conversion.load(span_mm),
        "moment": conversion.moment,
        "time": lambda: conversion.days(rows),
    }
    first = read_first[quantity]()
    deflection = conversion.deflection(first)
    several = len(names) > 1
    reading: Reading = {
        **source.origin,
        "decimal": "mixed" if len(set(report.marks)) > 1 else next(iter(report.marks), None),
        "header_rows": source.header_rows,
        "load": conversion.describe(choice.load) if quantity == "load" else None,
        "deflection": [conversion.describe(column) for column in choice.deflections],
        "supports": [conversion.describe(column) for column in choice.supports],
        "steps": [f"Took the curve “{name}”."] * bool(name and several) + order.steps + conversion.steps,
        "n_readings": len(first),
        "n_rows_passed_over": report.n_passed_over,
        "rows_passed_over": sorted(report.passed_over, key=lambda one: one["from_row"]),
    }
    if name and several:
        reading["curve"] = name
    curve = Curve(
        first if quantity == "load" else np.empty(0),
        deflection,
        [column.describe() for column in source.columns],
        reading,
        source.warnings + choice.warnings + report.warnings + order.warnings + conversion.warnings,
        conversion.gauges,
        curves=tuple(names) if several else (),
        source=source.made_by,
    )
    if quantity == "moment":
        reading["moment"] = conversion.describe(choice.load)
        return replace(curve, moment_knm=first)
    if quantity == "time":
        reading["time"] = conversion.describe(choice.load)
        return _since_loading(curve, first)
    return curve


def _since_loading(curve: Curve, days: Floats) -> Curve:
    """Readings from before it may have zeroed the gauges, but are no part of the record."""
    early = int(np.searchsorted(days, 0))
    if early == len(days):
        raise Invalid.at("time_column", "Every reading is from before the load was applied.")
    warning = f"{early:,} reading(s) from before the load was applied were left out."
    return replace(
        curve,
        days=days[early:] + 0.0,
        deflection_mm=curve.deflection_mm[early:],
        gauges=(),
        reading=curve.reading | {"n_readings": len(days) - early},
        warnings=curve.warnings + [warning] * bool(early),
    )
