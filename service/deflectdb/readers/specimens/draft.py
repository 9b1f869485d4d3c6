"""One row on its way from values by field to a specimen, keeping the column that each part came from."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...descriptions.units import Unit
from ...errors import FieldError
from ..numbers import Cell
from .cells import Value, zero_is_none
from .fields import is_reading, unnumbered

Document = dict[str, object]  # JSON that is yet to be validated


class Place(NamedTuple):
    position: int  # 0 where no column gives it
    heading: str


class Given(NamedTuple):
    value: Value
    place: Place
    unit: Unit | None = None  # that it was written in
    written: Cell = ""

    @property
    def in_cell(self) -> bool:
        return self.place.position > 0


def located(row: int, place: Place, message: str) -> FieldError:
    error = FieldError(field="", message=f"Row {row}, {place[1]}: {message}", row=row)
    return error | {"column": place[0]} if place[0] else error


def rows_in_words(numbers: Iterable[int]) -> str:
    """All of them, as in `Rows 2–5, 8`."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    listed = ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)
    return f"Row{'' if listed.isdecimal() else 's'} {listed}"


def said_once(remarks: Iterable[tuple[int, str]]) -> list[str]:
    """Each different text, after the numbers of all the rows that it is said of."""
    rows_by_text: dict[str, list[int]] = defaultdict(list)
    for number, text in remarks:
        rows_by_text[text].append(number)
    return [f"{rows_in_words(numbers)}: {text}" for text, numbers in rows_by_text.items()]


@dataclass(frozen=True)
class TableRow:
    number: int
    specimen: Document  # with its record, if the row describes a test
    places: dict[str, Place]  # for each field's path, its column's position and heading
    test: Document = field(default_factory=dict)  # the record, without any readings
    series: Document = field(default_factory=dict)
    file: Document = field(default_factory=dict)  # which holds the curve, and how to read it
    values: dict[str, Value] = field(default_factory=dict)  # all of these by path, as they were understood
    later_rows: tuple[int, ...] = ()  # which hold more readings of the same beam

    @property
    def numbers(self) -> tuple[int, ...]:
        return (self.number, *self.later_rows)

    def place(self, path: str) -> Place:
        path = re.sub(r"^records\.\d+", "record", path)
        return self.places.get(path) or self.places.get(path.rpartition(".")[0]) or Place(0, path)

    def locate(self, error: FieldError) -> FieldError:
        """A validation error of this specimen, told by row and column."""
        return located(self.number, self.place(error["field"]), error["message"])


@dataclass
class Draft:
    number: int
    given: dict[str, Given]  # by field: the row's cells, and the defaults for the rest
    columns: dict[str, Place]  # by field: those that the table has
    values: dict[str, Value] = field(default_factory=dict)  # by path
    places: dict[str, Place] = field(default_factory=dict)
    inferred: dict[str, str] = field(default_factory=dict)
    errors: list[FieldError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    used: set[str] = field(default_factory=set)
    later_rows: dict[int, dict[str, Given]] = field(default_factory=dict)  # by number: more readings of this beam

    def with_later_rows(self) -> Iterator["Draft"]:
        """This row, then each later one as this beam with other readings. All add to the same values and faults."""
        yield self
        common = {name: given for name, given in self.given.items() if not is_reading(name)}
        for number, readings in self.later_rows.items():
            yield replace(self, number=number, given=common | readings)

    def numbers(self, names: tuple[str, ...]) -> list[int]:
        """Those that these fields have in this row: 1 for `load`, and 2 for `load 2`."""
        found = (name.removeprefix(unnumbered(name)) for name in self.given if unnumbered(name) in names)
        return sorted({int(number or 1) for number in found})

    def rename(self, name: str, other: str) -> None:
        if name in self.given:
            self.given[other] = self.given.pop(name)

    def pass_over(self, name: str, why: str) -> None:
        """Say so, if a cell holds this and nothing has taken it."""
        if self.in_cells(name) and name not in self.used:
            self.warnings.append(f"“{self.place(name).heading}” was not used, as {why}.")
            self.used.add(name)

    def which(self, *names: str) -> str | None:
        """The first of these that has a value. A cell goes before a default."""
        by_default = None
        for name in names:
            if (given := self.given.get(name)) and not (given.value == 0 and zero_is_none(name)):
                if given.in_cell:
                    return name
                by_default = by_default or name
        return by_default

    def in_cells(self, *names: str) -> bool:
        return bool((name := self.which(*names)) and self.given[name].in_cell)

    def peek(self, *names: str) -> Value | None:
        return self.given[name].value if (name := self.which(*names)) else None

    def take(self, *names: str) -> Value | None:
        if not (name := self.which(*names)):
            return None
        self.used.add(name)
        return self.given[name].value

    def figure(self, *names: str) -> float | None:
        return value if isinstance(value := self.take(*names), float) else None

    def place(self, *names: str) -> Place:
        if name := self.which(*names):
            return self.given[name].place
        for name in names:
            if name in self.columns:
                return self.columns[name]
        return Place(0, names[0])

    def put(self, path: str, value: Value | None, *names: str) -> None:
        """`names` are the fields that it comes from, or would."""
        self.places[path] = self.place(*names)
        if value is not None:
            self.values[path] = value

    def copy(self, path: str, *names: str) -> None:
        self.put(path, self.take(*names), *names)

    def infer(self, path: str, value: Value, why: str) -> None:
        self.values[path], self.inferred[path.replace("record.", "records.0.")] = value, why
        self.warnings.append(why)

    def fault(self, name: str, message: str) -> None:
        self.errors.append(located(self.number, self.place(name), message))

    def part(self, prefix: str) -> Document:
        """The values under a path, nested."""
        whole: Document = {}
        for path in [path for path in self.values if path.startswith(prefix)]:
            *parents, last = path.removeprefix(prefix).split(".")
            target = whole
            for parent in parents:
                inner = target.setdefault(parent, {})
                target = inner if isinstance(inner, dict) else {}
            target[last] = self.values[path]
        return whole
