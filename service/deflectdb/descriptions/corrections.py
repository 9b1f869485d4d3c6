"""What a lab has corrected in a curve. The readings stay as they were stored, and these are applied on the way out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ..mechanics.arrays import Floats, Ints
from .base import Description, Json


class Gauge(NamedTuple):
    """One of the columns of a file whose mean is the deflection."""

    column: int
    name: str
    deflection_mm: Floats


class Readings(NamedTuple):
    """As stored. `gauges` is empty unless several were averaged."""

    load_kn: Floats
    deflection_mm: Floats
    gauges: tuple[Gauge, ...] = ()


class Curve(NamedTuple):
    """Corrected readings, each with the number that it has among the stored ones, counted from 1."""

    load_kn: Floats
    deflection_mm: Floats
    number: Ints


@dataclass(frozen=True)
class Span(Description):
    first: int
    last: int


@dataclass(frozen=True)
class Slip(Description):
    from_reading: int
    add_mm: float


@dataclass(frozen=True)
class Corrections(Description):
    ignore_gauges: tuple[int, ...] = ()
    ignore_readings: tuple[Span, ...] = ()
    slips: tuple[Slip, ...] = ()
    add_load_kn: float = 0.0
    add_deflection_mm: float = 0.0

    def stated(self) -> Json:
        return {name: value for name, value in super().stated().items() if value}

    def __add__(self, other: Self) -> Self:
        return type(self)(
            self.ignore_gauges + other.ignore_gauges,
            self.ignore_readings + other.ignore_readings,
            self.slips + other.slips,
            self.add_load_kn + other.add_load_kn,
            self.add_deflection_mm + other.add_deflection_mm,
        )

    def faults(self, n_readings: int, columns: Sequence[int]) -> dict[str, str]:
        """By field, what keeps these from a record that has this many readings, averaged from these columns."""
        beyond = f"The record has {n_readings:,} readings."
        found = {
            f"ignore_readings.{i}.last": beyond for i, one in enumerate(self.ignore_readings) if one.last > n_readings
        }
        found |= {
            f"slips.{i}.from_reading": beyond for i, one in enumerate(self.slips) if one.from_reading > n_readings
        }
        if self.ignore_gauges and not set(self.ignore_gauges) < set(columns):
            found["ignore_gauges"] = (
                f"Must be some, and not all, of the averaged columns: {', '.join(map(str, columns))}."
                if columns
                else "The record's deflections are not the mean of several columns of a file."
            )
        return found

    def gauges_in_use(self, readings: Readings) -> list[Gauge]:
        return [gauge for gauge in readings.gauges if gauge.column not in self.ignore_gauges]

    def apply(self, readings: Readings) -> Curve:
        load, deflection = readings.load_kn, readings.deflection_mm
        number = np.arange(1, len(load) + 1)
        if self.ignore_gauges and (gauges := self.gauges_in_use(readings)):
            deflection = np.mean([gauge.deflection_mm for gauge in gauges], axis=0)
        if self.slips:
            steps = np.bincount(
                [slip.from_reading - 1 for slip in self.slips], [slip.add_mm for slip in self.slips], len(load)
            )
            deflection = deflection + steps.cumsum()
        if self.add_load_kn or self.add_deflection_mm:
            load, deflection = load + self.add_load_kn, deflection + self.add_deflection_mm
        if not self.ignore_readings:
            return Curve(load, deflection, number)
        kept = np.ones(len(load), bool)
        for span in self.ignore_readings:
            kept[span.first - 1 : span.last] = False
        return Curve(load[kept], deflection[kept], number[kept])
