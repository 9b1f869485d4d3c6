"""A table of readings and its columns."""

import re
from dataclasses import dataclass, field
from typing import TypedDict

from ...descriptions.units import LOAD_KINDS, Unit, lookup_time
from .. import vocabulary
from ..numbers import Cell

UNPRINTABLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b-\x1f\x7f]")


def shown(cell: Cell) -> str:
    """A cell as text that is safe to store and to quote."""
    return UNPRINTABLE.sub("", cell[:200]) if isinstance(cell, str) else f"{cell:.15g}"


class ColumnFound(TypedDict):
    position: int
    name: str | None
    unit: str | None
    numeric: bool


@dataclass(frozen=True)
class Column:
    position: int  # counted from 1
    heading: str  # as written
    name: str  # without its unit
    others: tuple[str, ...]  # the words above and below its name, in a header of several rows
    unit: Unit | None
    unit_text: str | None
    numeric: bool
    interval: float | None = None  # between its readings, where the file says

    @property
    def label(self) -> str:
        return " ".join((self.name, *self.others)).strip()

    def __str__(self) -> str:
        words = ", ".join((self.heading, *self.others))
        return f"“{words}” (column {self.position})" if self.heading else f"column {self.position}"

    @property
    def is_moment(self) -> bool:
        if self.unit and self.unit.kind in ("moment", "force", "length"):
            return self.unit.kind == "moment"
        return vocabulary.is_moment(self.label, by_symbol=bool(self.unit))

    @property
    def time_units(self) -> set[Unit]:
        """Those in its unit or among its words, as in "Days after loading"."""
        if self.unit_text and (unit := lookup_time(self.unit_text)):
            return {unit}
        words = [word for word in re.findall(r"[^\W\d_]+", self.label) if len(word) > 2 or not word.isascii()]
        return set() if self.unit else {unit for word in words if (unit := lookup_time(word))}

    @property
    def could_be_time(self) -> bool:
        named = self.label in vocabulary.TIME or vocabulary.before_brackets(self.name) == "t"
        return bool(self.time_units) or (named and not self.unit and not vocabulary.is_movement(self.label))

    @property
    def could_be_load(self) -> bool:
        if self.is_moment:
            return False
        if self.unit and self.unit.kind == "force":
            return True
        named = vocabulary.is_load(self.label) and self.label not in vocabulary.DEFLECTION
        return named and (self.unit.kind in LOAD_KINDS if self.unit else self.label not in vocabulary.NOT_LOAD)

    @property
    def could_be_length(self) -> bool:
        if self.unit:
            return self.unit.kind == "length"
        return vocabulary.is_movement(self.label) and not self.could_be_load

    def describe(self) -> ColumnFound:
        unit = self.unit.symbol if self.unit and self.unit.kind != "other" else self.unit_text
        return {"position": self.position, "name": self.label or None, "unit": unit, "numeric": self.numeric}


def is_named(columns: list[Column]) -> bool:
    """Whether they say which is the load and which the deflection."""
    numeric = [column for column in columns if column.numeric]
    return any(c.could_be_load or c.is_moment for c in numeric) and any(c.could_be_length for c in numeric)


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    first_row: int  # the first after the header
    header_rows: list[int]
    header_width: int | None
    sample: list[list[Cell]]  # the first rows of numbers
    last_row: int | None = None  # where another curve follows
    has_gaps: bool = False  # curves stand side by side, so an empty cell is no fault
    decimal: str | None = None  # as the file declares it
    warnings: list[str] = field(default_factory=list)

    @property
    def is_named(self) -> bool:
        return is_named(self.columns)

    @property
    def is_of_readings(self) -> bool:
        """Its load is named in words, and not as the maximum and the like that machines print above their readings."""
        quantities = [column for column in self.columns if column.could_be_load or column.could_be_length]
        labels = [column.label for column in quantities]
        return any(map(vocabulary.is_load, labels)) and not any(label in vocabulary.EXTREME for label in labels)
