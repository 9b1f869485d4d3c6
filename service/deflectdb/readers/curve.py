"""A file to a load–deflection curve in kN and mm, with an account of all that was done to it."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from ..compat import also_takes_json, moved
from ..descriptions.corrections import Gauge
from ..descriptions.files import FileOptions
from ..descriptions.units import KN
from ..errors import Invalid
from ..mechanics.arrays import Floats
from .columns import Choice, choose
from .header import Column, ColumnFound, Table, find_table, no_table
from .scanner import PassedOver, Scanner
from .sheets import Origin, Sheet, one_sheet, open_sheets

__getattr__ = moved(__name__)

_LARGEST = 1e9


class ColumnRead(TypedDict):
    column: int
    name: str | None
    unit: str
    flipped: bool


class Reading(Origin):
    """How a file was read."""

    decimal: str
    header_rows: list[int]
    load: ColumnRead
    deflection: list[ColumnRead]
    supports: list[ColumnRead]
    steps: list[str]
    n_readings: int
    n_rows_passed_over: int
    rows_passed_over: list[PassedOver]


@dataclass(frozen=True)
class Curve:
    load_kn: Floats
    deflection_mm: Floats
    columns: list[ColumnFound]  # all that the file has
    reading: Reading
    warnings: list[str]
    gauges: tuple[Gauge, ...] = ()  # if several were averaged: each, less the supports' settlement


@also_takes_json
def read_curve(data: bytes, options: FileOptions, span_mm: float | None = None) -> Curve:
    """Errors name an option as their field, or no field when the fault is in the file itself."""
    sheet, table = _locate(open_sheets(data, options))
    columns = [column.describe() for column in table.columns]
    try:
        _check_alignment(sheet, table, options)
        choice = choose(table.columns, options)
        scanner = Scanner(sheet, table, choice.columns, options)
        raw = dict(zip(choice.columns, scanner.read(), strict=True))
        assembly = _Assembly(choice, raw, options)
        load = assembly.load(span_mm)
        deflection = assembly.deflection(load)
    except Invalid as error:
        raise Invalid(error.errors, columns=columns) from None
    reading: Reading = {
        **sheet.describe(),
        "decimal": scanner.marks[0] if len(set(scanner.marks)) == 1 else "mixed",
        "header_rows": table.header_rows,
        "load": assembly.describe(choice.load),
        "deflection": [assembly.describe(column) for column in choice.deflections],
        "supports": [assembly.describe(column) for column in choice.supports],
        "steps": assembly.steps,
        "n_readings": len(load),
        "n_rows_passed_over": scanner.n_passed_over,
        "rows_passed_over": scanner.passed_over,
    }
    warnings = sheet.warnings + choice.warnings + scanner.warnings + assembly.warnings
    return Curve(load, deflection, columns, reading, warnings, assembly.gauges)


def _locate(sheets: list[Sheet]) -> tuple[Sheet, Table]:
    tables = {id(sheet): table for sheet in sheets if (table := find_table(sheet))}
    if not tables:
        raise no_table(sheets[0])
    holding = [sheet for sheet in sheets if id(sheet) in tables]
    sheet = one_sheet([sheet for sheet in holding if tables[id(sheet)].is_named] or holding, "readings")
    return sheet, tables[id(sheet)]


def _check_alignment(sheet: Sheet, table: Table, options: FileOptions) -> None:
    """With fewer names than columns, nothing tells which name belongs to which."""
    unnamed = [column for column in table.columns[table.header_width or len(table.columns) :] if column.numeric]
    given = [options.load_column, *(options.deflection_columns or [None])]
    by_position = all(isinstance(one, int) for one in given) and options.load_unit and options.deflection_unit
    if unnamed and sheet.separator not in (None, "comma") and not by_position:
        raise Invalid.at(
            "load_column",
            f"The header names {table.header_width} columns, but the rows have {unnamed[-1].position}. "
            "Give load_column and deflection_columns by position, and both units.",
        )


class _Assembly:
    def __init__(self, choice: Choice, raw: dict[Column, Floats], options: FileOptions) -> None:
        self.choice, self.raw, self.options = choice, raw, options
        self.steps: list[str] = []
        self.warnings: list[str] = []
        self.flipped: set[Column] = set()
        self.gauges: tuple[Gauge, ...] = ()
        if not len(raw[choice.load]):
            raise Invalid.at("", "No row has a number in each of the chosen columns.")

    def describe(self, column: Column) -> ColumnRead:
        return {
            "column": column.position,
            "name": column.name or None,
            "unit": self.choice.units[column].symbol,
            "flipped": column in self.flipped,
        }

    def _converted(self, column: Column, factor: float, unit: str) -> Floats:
        values = self.raw[column]
        if max(float(values.max()), -float(values.min())) * factor > _LARGEST:
            raise Invalid.at(
                "", f"{column} reaches over {_LARGEST:g} {unit}, which is no reading.", column=column.position
            )
        self.steps.append(f"Read {column} in {self.choice.units[column].symbol}.")
        if factor == 1:
            return values
        # Dividing keeps 10000 N at exactly 10 kN, where multiplying by 0.001 may not.
        return values / round(1 / factor) if factor in (1e-2, 1e-3, 1e-6) else values * factor

    def _downward(self, column: Column, values: Floats, peak: int) -> Floats:
        if values[peak] >= 0:
            return values
        self.flipped.add(column)
        self.steps.append(f"Changed the sign of {column}, which is negative at the peak load.")
        return 0.0 - values

    def load(self, span_mm: float | None) -> Floats:
        column = self.choice.load
        unit = self.choice.units[column]
        if unit.kind == "line load" and span_mm is None:
            raise Invalid.at("span_mm", f"{column} is a line load, so the total needs the span. Set span_mm.")
        length = span_mm if span_mm and unit.kind == "line load" else 1.0
        load = self._converted(column, unit.factor * length / KN, "kN")
        if unit.kind == "line load":
            self.steps.append(f"Multiplied the line load by the span of {span_mm:g} mm.")
        if self.options.load_basis == "per_point":
            load = 2 * load
            self.steps.append("Doubled the load, which is that of one of two points.")
        high, low = int(load.argmax()), int(load.argmin())
        peak = high if load[high] >= -load[low] else low
        if min(load[high], -load[low]) > 0.25 * abs(load[peak]):
            self.warnings.append("The load goes far in both directions; the larger was taken as downward.")
        if peak == 0 and len(load) > 1:
            self.warnings.append(
                "The first load is the largest, so the curve has no rising branch. Load is never tared."
            )
        return self._downward(column, load, peak)

    def _gauge(self, column: Column, load: Floats, peak: int, middle: float | None = None) -> Floats:
        """For a support's gauge, `middle` is how far mid-span moves, against which an offset matters or not."""
        values, zero = self._converted(column, self.choice.units[column].factor, "mm"), self.options.zero
        start, travel = values[0], values[peak] - values[0]
        if zero:
            return self._downward(column, values - start, peak)
        if zero is None and load[0] < load[peak]:
            if middle is None and travel * values[peak] < 0:
                raise Invalid.at(
                    "zero", f"{column} starts at {start:g} mm and counts toward zero. Set zero to measure from there."
                )
            from_first_load = 1.5 * abs(travel) * max(load[0], 0) / (load[peak] - load[0])
            if abs(start) > from_first_load + (0.1 * abs(travel) if middle is None else 0.03 * middle):
                self.warnings.append(
                    f"{column} starts at {start:g} mm, too much for its load. If it was not zeroed, set zero."
                )
        return self._downward(column, values, peak)

    def deflection(self, load: Floats) -> Floats:
        peak, choice = int(load.argmax()), self.choice
        gauges = [self._gauge(column, load, peak) for column in choice.deflections]
        supports = [self._gauge(column, load, peak, abs(gauges[0][peak] - gauges[0][0])) for column in choice.supports]
        if self.options.zero:
            self.steps.append("Subtracted each gauge's first reading.")
        deflection = gauges[0] if len(gauges) == 1 else np.mean(gauges, axis=0)
        if len(gauges) > 1:
            self.steps.append(f"Averaged {len(gauges)} gauges.")
            at_peak = [gauge[peak] for gauge in gauges]
            if min(at_peak) < 0.75 * max(at_peak):
                self.warnings.append(
                    f"At the peak load the averaged gauges range from {min(at_peak):.3g} to {max(at_peak):.3g} mm."
                )
        if supports:
            settlement = np.mean(supports, axis=0)
            deflection, gauges = deflection - settlement, [gauge - settlement for gauge in gauges]
            self.steps.append(f"Subtracted the mean of {len(supports)} support gauge(s).")
            if len({column in self.flipped for column in choice.deflections + choice.supports}) > 1:
                self.warnings.append("The gauges count in opposite directions; each was taken to move downward.")
            if deflection[peak] < 0:
                raise Invalid.at(
                    "support_columns", "The supports move more than mid-span does. Are the columns swapped?"
                )
        if len(gauges) > 1:
            self.gauges = tuple(
                Gauge(column.position, column.name or f"column {column.position}", gauge)
                for column, gauge in zip(choice.deflections, gauges, strict=True)
            )
        return deflection
