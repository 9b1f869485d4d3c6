"""Finds the table of readings in a sheet, and the names and units of its columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..errors import Invalid
from . import vocabulary
from .numbers import Cell, is_number
from .sheets import Row, Sheet
from .units import LOAD_KINDS, Heading, Unit, lookup, split_heading

_SUMMARY_ROWS = 3  # a table of results above the readings is no longer than this
_UNPRINTABLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b-\x1f\x7f]")


def shown(cell: Cell) -> str:
    """A cell as text that is safe to store and to quote."""
    return _UNPRINTABLE.sub("", cell[:200]) if isinstance(cell, str) else f"{cell:.15g}"


@dataclass(frozen=True)
class Column:
    position: int  # counted from 1
    heading: str  # as written
    name: str  # without its unit
    label: str  # with the words of a heading above it
    unit: Unit | None
    unit_text: str | None
    numeric: bool

    def __str__(self) -> str:
        return f"“{self.heading}” (column {self.position})" if self.heading else f"column {self.position}"

    @property
    def could_be_load(self) -> bool:
        if self.unit and self.unit.kind == "force":
            return True
        named = vocabulary.is_load(self.label) and self.label not in vocabulary.DEFLECTION
        return named and (self.unit.kind in LOAD_KINDS if self.unit else self.label not in vocabulary.NOT_LOAD)

    @property
    def could_be_length(self) -> bool:
        if self.unit:
            return self.unit.kind == "length"
        return vocabulary.is_movement(self.label) and not self.could_be_load

    def describe(self) -> dict[str, Any]:
        unit = self.unit.symbol if self.unit and self.unit.kind != "other" else self.unit_text
        return {"position": self.position, "name": self.name or None, "unit": unit, "numeric": self.numeric}


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    first_row: int  # the first after the header
    header_rows: list[int]
    header_width: int | None
    sample: list[list[Cell]]  # the first rows of numbers

    @property
    def is_named(self) -> bool:
        numeric = [column for column in self.columns if column.numeric]
        return any(c.could_be_load for c in numeric) and any(c.could_be_length for c in numeric)


def _numeric(cells: list[Cell]) -> frozenset[int]:
    return frozenset(index for index, cell in enumerate(cells) if is_number(cell))


def _ways_to_cut(line: str) -> Iterator[list[str]]:
    """A space-separated header may have spaces inside its names."""
    line = line.strip().lstrip("#%").strip()
    yield [name.strip('"') for name in re.findall(r'"[^"]*"|\S+(?:\s+[(\[][^)\]]*[)\]])?', line)]
    yield re.split(r"\s{2,}|\t", line)
    yield re.split(r"(?<=[)\]])\s+", line)
    names = [""]
    for word in line.split():
        names[-1] = f"{names[-1]} {word}".strip()
        if " " in names[-1] and lookup(word):
            names.append("")
    yield [name for name in names if name]


def header_cells(sheet: Sheet, row: Row, width: int) -> list[str]:
    cells = [shown(cell) for cell in row[1]]
    if sheet.separator == "space":
        return next((cut for cut in _ways_to_cut(shown_line(sheet, row)) if len(cut) == width), [])
    return [cells[0].lstrip("#").strip(), *cells[1:]] if cells else []


def shown_line(sheet: Sheet, row: Row) -> str:
    return _UNPRINTABLE.sub("", sheet.head_lines.get(row[0], " ".join(map(str, row[1])))[:5000])


def _is_units(cells: list[str]) -> bool:
    known = sum(lookup(cell) is not None for cell in cells)
    return known > 0 and not any(vocabulary.LOAD.__contains__(cell) or cell in vocabulary.DEFLECTION for cell in cells)


def _column(index: int, text: str, unit_text: str, above: str, numeric: bool) -> Column:
    heading = split_heading(text)
    if heading.bare and len(heading.unit_text or "") == 1:
        # In Force_N the letter is a unit; in LVDT_N or IWA_M it is a place.
        as_load = heading.unit_text in ("N", "n") and vocabulary.is_load(heading.name)
        as_length = heading.unit_text == "m" and heading.name in vocabulary.DEFLECTION
        if unit_text or not (as_load or as_length or (heading.unit and heading.unit.kind == "other")):
            heading = Heading(text, None, None)
    unit, written = heading.unit, heading.unit_text
    if unit_text.strip("-– "):
        below = lookup(unit_text)
        clash = unit and below != unit and not heading.bare
        unit, written = (None, f"{written} or {unit_text}") if clash else (below, unit_text.strip("()[] "))
    elif not unit and not written:
        _, unit, written, _ = split_heading(above) if "(" in above or "[" in above else heading
    return Column(index + 1, text, heading.name, f"{above} {heading.name}".strip(), unit, written, numeric)


def _table(sheet: Sheet, above: list[Row], run: list[Row]) -> Table:
    """`above` are the rows between the previous run of numbers and this one."""
    sample = [cells for _, cells in run[:200]]
    numeric = frozenset().union(*map(_numeric, sample))
    width = len(sample[0]) if sheet.separator == "space" else max(map(len, sample))
    filled = [(row[0], header_cells(sheet, row, width)) for row in above if any(row[1])][-6:]
    # A header row has words over the columns of numbers. A title, a note or a damaged reading has not.
    over = [(n, cells, [cells[i] for i in numeric if i < len(cells) and cells[i]]) for n, cells in filled]
    headers = [
        (number, cells, _is_units(words) and not any(cell in vocabulary.SUMMARY for cell in cells))
        for number, cells, words in over
        if len(words) > 1 or (words and lookup(words[0]))
        if sum(bool(re.match(r"[-+.,]?\d", word)) and not re.search(r"[^\W\d]{2}", word) for word in words) * 2
        < len(words)
    ]
    units = next(((n, cells) for n, cells, is_units in reversed(headers[-2:]) if is_units), (0, []))
    named = [(n, cells) for n, cells, is_units in headers if not is_units]
    names, upper = named[-1] if named else (0, []), (0, [""])
    if len(named) > 1 and named[-2][0] == names[0] - 1 and not any(cell.endswith(":") for cell in named[-2][1]):
        upper = named[-2]

    def at(cells: list[str], index: int) -> str:
        return cells[index] if index < len(cells) else ""

    def columns(top: list[str]) -> list[Column]:
        count = max(width, len(names[1]))
        return [_column(i, at(names[1], i), at(units[1], i), at(top, i), i in numeric) for i in range(count)]

    telling = (*vocabulary.KNOWN, vocabulary.NOT_DEFLECTION)
    if not any(cell in words for cell in upper[1] for words in telling):
        upper = (0, [])
    rows = sorted(number for number, _ in (upper, names, units) if number)
    first = rows[-1] + 1 if rows else _first_unnamed(above, run, numeric)
    return Table(columns(upper[1]), first, rows, len(names[1]) or None, sample)


def _first_unnamed(above: list[Row], run: list[Row], numeric: frozenset[int]) -> int:
    """Without a header, a damaged first reading must not pass for a title."""
    first = run[0][0]
    for number, cells in reversed(above):
        if len(cells) != len(run[0][1]) or not all(
            re.match(r"[-+.,]?\d|.?$", shown(cells[i])) for i in numeric if i < len(cells)
        ):
            break
        first = number
    return first


def _runs(head: list[Row]) -> Iterator[tuple[list[Row], list[Row]]]:
    """Each run of rows that hold numbers, with the rows that lead up to it."""
    above: list[Row] = []
    run: list[Row] = []
    for row in head:
        if sum(map(is_number, row[1])) > 1:
            run.append(row)
        elif not any(row[1]) and run:
            continue
        else:
            if run:
                yield above, run
                above, run = [], []
            above.append(row)
    if run:
        yield above, run


def find_table(sheet: Sheet) -> Table | None:
    """The first table that is more than a summary. Rows above it are a title or a machine's preamble."""
    found: list[tuple[Table, int]] = []
    for above, run in _runs(sheet.head):
        table = _table(sheet, above, run)
        if found:
            last, size = found[-1]
            continues = not table.is_named and _numeric(table.sample[0]) == _numeric(last.sample[0])
            if table.columns == last.columns or (continues and (last.is_named or not table.header_rows)):
                found[-1] = last, size + len(run)
                continue
        found.append((table, len(run)))
        if len(found) > 50:
            break
    named = [(table, size) for table, size in found if table.is_named]
    if not named:
        return max(found, key=lambda pair: pair[1])[0] if found else None
    return next((table for table, size in named if size > _SUMMARY_ROWS), max(named, key=lambda pair: pair[1])[0])


def no_table(sheet: Sheet) -> Invalid:
    message = "No row holds two numbers, so there are no readings."
    for number, cells in sheet.head:
        for position, cell in enumerate(cells, 1):
            if isinstance(cell, str) and re.match(r"[-+(]?\d", cell) and not is_number(cell):
                hint = "A cell must hold a number alone, with its unit in the header."
                return Invalid.at(
                    "", f"{message} Row {number} has “{shown(cell)}”. {hint}", row=number, column=position
                )
    return Invalid.at("", message)
