"""A file to a curve in kN and mm, with an account of all that was done to it."""

from dataclasses import dataclass, replace
from typing import NotRequired

import numpy as np

from ..descriptions.base import Json as Options  # noqa: F401
from ..descriptions.corrections import Gauge
from ..descriptions.files import FileOptions
from ..descriptions.from_json import also_takes_json
from ..errors import Invalid
from ..mechanics.arrays import Floats
from . import channels
from .assembly import Assembly, ColumnRead
from .columns import choose
from .layout import ColumnFound
from .ledger import PassedOver
from .order import find_order
from .sheet_sources import sheet_source
from .sheets import Origin, check_size
from .source import Source
from .stacks import one_of_stack
from .workbooks import LastWorkbook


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
    format = channels.format_of(data)
    source = channels.channel_source(data, format, options) if format else sheet_source(data, options, last)
    try:
        return _read(source, options, span_mm)
    except Invalid as error:
        curves = error.extra.get("curves") or (source.curves if len(source.curves) > 1 else None)
        columns = [column.describe() for column in source.columns]
        raise Invalid(error.errors, columns=columns, **({"curves": curves} if curves else {})) from None


def _read(source: Source, options: FileOptions, span_mm: float | None) -> Curve:
    choice, quantity = choose(source.columns, options, source.is_plot, source.dates), options.quantity
    ledger = source.scan(choice.columns)
    values = ledger.read()
    if not len(values[0]):
        raise Invalid.at("", "No row has a number in each of the chosen columns.")
    values, names, name = one_of_stack(values, ledger, source)
    order, rows = find_order(values[0], values[1], source, options), ledger.rows
    if order.indices is not None:
        values, rows = [one[order.indices] for one in values], rows[order.indices]
    assembly = Assembly(choice, dict(zip(choice.columns, values, strict=True)), options)
    read_first = {
        "load": lambda: assembly.load(span_mm),
        "moment": assembly.moment,
        "time": lambda: assembly.days(rows),
    }
    first = read_first[quantity]()
    deflection = assembly.deflection(first)
    several = len(names) > 1
    reading: Reading = {
        **source.origin,
        "decimal": "mixed" if len(set(ledger.marks)) > 1 else next(iter(ledger.marks), None),
        "header_rows": source.header_rows,
        "load": assembly.describe(choice.load) if quantity == "load" else None,
        "deflection": [assembly.describe(column) for column in choice.deflections],
        "supports": [assembly.describe(column) for column in choice.supports],
        "steps": [f"Took the curve “{name}”."] * bool(name and several) + order.steps + assembly.steps,
        "n_readings": len(first),
        "n_rows_passed_over": ledger.n_passed_over,
        "rows_passed_over": sorted(ledger.passed_over, key=lambda one: one["from_row"]),
    }
    if name and several:
        reading["curve"] = name
    curve = Curve(
        first if quantity == "load" else np.empty(0),
        deflection,
        [column.describe() for column in source.columns],
        reading,
        source.warnings + choice.warnings + ledger.warnings + order.warnings + assembly.warnings,
        assembly.gauges,
        curves=tuple(names) if several else (),
        source=source.made_by,
    )
    if quantity == "moment":
        reading["moment"] = assembly.describe(choice.load)
        return replace(curve, moment_knm=first)
    if quantity == "time":
        reading["time"] = assembly.describe(choice.load)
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
