"""The chosen columns to kN, kNm, days and mm, positive downward."""

from typing import TypedDict

import numpy as np

from ...descriptions.corrections import Gauge
from ...descriptions.files import FileOptions
from ...descriptions.units import KN, KNM
from ...errors import Invalid
from ...mechanics.arrays import Floats, Ints
from .. import vocabulary
from ..headers.columns import DATES, Choice
from ..headers.layout import Column

GAUGES_APART = "At the peak load the averaged gauges range"  # stored warnings are known by these words
_LARGEST = 1e9
_FRACTIONS = (1e-2, 1e-3, 1e-6, 1 / 24, 1 / 1440, 1 / 86400)
_LONGEST_TEST = 15_000  # days. A time that begins later counts from some epoch, as a spreadsheet's dates do


class ColumnRead(TypedDict):
    column: int
    name: str | None
    unit: str
    flipped: bool


class Conversion:
    def __init__(self, choice: Choice, raw: dict[Column, Floats], options: FileOptions) -> None:
        self.choice, self.raw, self.options = choice, raw, options
        self.steps: list[str] = []
        self.warnings: list[str] = []
        self.flipped: set[Column] = set()
        self.gauges: tuple[Gauge, ...] = ()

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
        own = self.choice.units[column]
        self.steps.append(f"Read {column} {'as' if own == DATES else 'in'} {own.symbol}.")
        if factor == 1:
            return values
        # Dividing keeps 10000 N at exactly 10 kN, where multiplying by 0.001 may not.
        return values / round(1 / factor) if factor in _FRACTIONS else values * factor

    def _downward(self, column: Column, values: Floats, peak: int) -> Floats:
        if values[peak] >= 0:
            return values
        self.flipped.add(column)
        where = "where it is largest" if self.options.quantity == "time" else "at the peak load"
        self.steps.append(f"Changed the sign of {column}, which is negative {where}.")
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
        return self._rising(column, load)

    def moment(self) -> Floats:
        column = self.choice.load
        return self._rising(column, self._converted(column, self.choice.units[column].factor / KNM, "kNm"))

    def days(self, rows: Ints) -> Floats:
        """Since the load was applied."""
        column, age = self.choice.load, self.options.age_at_loading_days
        unit = self.choice.units[column]
        days = self._converted(column, unit.factor, "days")
        if len(back := np.flatnonzero(np.diff(days) < 0)):
            row = int(rows[back[0] + 1])
            advice = "A time of day needs its date. Points picked from a figure are sorted if you set order to time."
            raise Invalid.at("", f"At row {row}, {column} goes back in time. {advice}", row=row, column=column.position)
        is_age = column.label in vocabulary.AGE
        if is_age and age is not None and days[0] > 0:
            self.steps.append(f"Subtracted the age at loading, {age:g} days.")
            return np.round(days - age, 9)
        if unit == DATES or days[0] > _LONGEST_TEST or (is_age and days[0] > 0):
            self.steps.append("Counted the days from the first reading, taken as the time of loading.")
            return np.round(days - days[0], 9)
        return days

    def _check_moves(self, columns: list[Column], may_hold: bool = False) -> None:
        """A load `may_hold` at one value other than zero, and so may the deflection under a sustained load."""
        readings = [self.raw[column] for column in columns]
        if len(readings[0]) < 2 or any(one.any() if may_hold else np.ptp(one) for one in readings):
            return
        if value := readings[0][0]:
            message = f"{columns[0]} is {value:g} in every row. Is it the right column, and did its gauge work?"
        else:
            advice = "Is it the right column? If it holds formulas, open the workbook so that they are calculated."
            message = f"{columns[0]} is zero in every row. {advice}"
        raise Invalid.at("", message, column=columns[0].position)

    def _rising(self, column: Column, load: Floats) -> Floats:
        self._check_moves([column], may_hold=True)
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
            values = values - start
        elif zero is None and self.options.quantity == "time":
            # The first reading may hold the immediate deflection, so it need not be zero.
            if middle is None and travel * start < 0 < start * values[peak]:
                self.warnings.append(f"{column} counts toward zero as time passes. If it was not zeroed, set zero.")
        elif zero is None and load[0] < load[peak]:
            if middle is None and travel * values[peak] < 0:
                advice = "Set zero to measure from there. If these are points picked from a figure, set order instead."
                raise Invalid.at("zero", f"{column} starts at {start:g} mm and counts toward zero. {advice}")
            from_first_load = 1.5 * abs(travel) * max(load[0], 0) / (load[peak] - load[0])
            if abs(start) > from_first_load + (0.1 * abs(travel) if middle is None else 0.03 * middle):
                self.warnings.append(
                    f"{column} starts at {start:g} mm, too much for its load. If it was not zeroed, set zero."
                )
        return self._downward(column, values, peak)

    def deflection(self, load: Floats) -> Floats:
        """`load` may be the moment or the days."""
        peak, choice = int(load.argmax()), self.choice
        if self.options.quantity == "time":
            first = self.raw[choice.deflections[0]]
            peak = int(np.abs(first - first[0]).argmax())
        self._check_moves(choice.deflections, may_hold=self.options.quantity == "time")
        gauges = [self._gauge(column, load, peak) for column in choice.deflections]
        supports = [self._gauge(column, load, peak, abs(gauges[0][peak] - gauges[0][0])) for column in choice.supports]
        if self.options.zero:
            self.steps.append("Subtracted each gauge's first reading.")
            if self.options.quantity == "time" and len(load) > 1 and load[1] > 0.05 and load[0] >= 0:
                self.warnings.append(
                    "If the first reading was under load, zero has taken off the immediate deflection."
                )
        deflection = gauges[0] if len(gauges) == 1 else np.mean(gauges, axis=0)
        if len(gauges) > 1:
            self.steps.append(f"Averaged {len(gauges)} gauges.")
            at_peak = [gauge[peak] for gauge in gauges]
            if min(at_peak) < 0.75 * max(at_peak):
                self.warnings.append(f"{GAUGES_APART} from {min(at_peak):.3g} to {max(at_peak):.3g} mm.")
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
