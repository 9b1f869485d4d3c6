"""The parse report of one table: its faults, the rows passed over and why, and warnings."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple, TypedDict

import numpy as np

from ... import limits
from ...descriptions.files import FileOptions
from ...errors import FieldError, Invalid
from ...mechanics.arrays import Floats, Ints
from ..headers.layout import Column
from .overrange import out_of_range

MOST_ERRORS = 50
_MOST_RANGES = 200


class PassedOver(TypedDict):
    from_row: int
    to_row: int
    reason: str


class Gap(NamedTuple):
    """What lies before the first reading, or between two."""

    row: int  # of the reading after it
    worded: bool
    title: str | None


class ParseReport(ABC):
    def __init__(self, columns: list[Column], options: FileOptions) -> None:
        self.columns, self.options = columns, options
        self.passed_over: list[PassedOver] = []
        self.n_passed_over = 0
        self.warnings: list[str] = []
        self.errors: list[FieldError] = []
        self.marks: list[str] = []  # each column's decimal mark
        self.gaps: list[Gap] = []
        self.rows: Ints = np.empty(0, np.int64)  # of the readings, once they are read
        self._broken = 0

    @abstractmethod
    def read(self) -> list[Floats]:
        """The chosen columns, in the file's own units."""

    def check_count(self, count: int) -> None:
        if count > limits.READINGS:
            raise Invalid.at("", f"The file is over the limit of {limits.READINGS:,} readings.")

    def add_error(self, number: int, column: Column | None, message: str, field: str = "") -> None:
        error = FieldError(field=field, message=message, row=number)
        self.errors.append(error | {"column": column.position} if column else error)

    def fault(self, number: int, column: Column | None, why: str) -> None:
        if self.options.skip_broken:
            self._broken += 1
            self.list_row(number, "broken")
        else:
            message = f"Row {number}{f' of {column}' if column else ''} {why} To pass over such rows, set skip_broken."
            self.add_error(number, column, message)

    def list_row(self, number: int, reason: str, count: int = 1) -> None:
        """As passed over, with the `count` − 1 after it."""
        self.n_passed_over += count
        last = self.passed_over[-1] if self.passed_over else None
        if last and (last["to_row"], last["reason"]) == (number - 1, reason):
            last["to_row"] += count
        elif len(self.passed_over) < _MOST_RANGES:
            self.passed_over.append({"from_row": number, "to_row": number + count - 1, "reason": reason})

    def ended(self, column: Column | None, number: int, count: int, more: str = "") -> None:
        self.warnings.append(f"{column} has no value from row {number}, so {count:,} row(s) were passed over.{more}")

    def without(
        self, values: list[Floats], rows: Ints, faulty: Ints, column: Column | None, why: Iterable[str]
    ) -> tuple[list[Floats], Ints]:
        """The readings and their rows, less those at the indices `faulty`, each of which is a fault."""
        listed = rows[faulty[: None if self.options.skip_broken else MOST_ERRORS]].tolist()
        for row, reason in zip(listed, why, strict=False):
            self.fault(row, column, reason)
        return [np.delete(one, faulty) for one in values], np.delete(rows, faulty)

    def close(self, values: list[Floats], rows: Ints) -> list[Floats]:
        """The readings without those that hold a logger's overrange code, or else all the faults."""
        for index, column in enumerate(self.columns):
            if len(coded := out_of_range(values[index])):
                why = (f"holds {code:.10g}, as loggers do when out of range." for code in values[index][coded])
                values, rows = self.without(values, rows, coded, column, why)
        if self.errors:
            raise Invalid(self.errors)
        if self._broken:
            self.warnings.append(f"{self._broken:,} row(s) with a broken or empty cell were passed over.")
        self.rows = rows
        return values
