"""Finds the table of readings in a sheet, and the names and units of its columns."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...descriptions.units import lookup, lookup_multiple
from ...errors import Invalid
from .. import vocabulary
from ..formats.sheets import Row, Sheet, cell_fault
from ..numbers import Cell, is_number
from .layout import UNPRINTABLE, Column, Table, shown
from .units import SCALED, Heading, split_heading

_SETTING = re.compile(r"[^=(\[]+ = ")


def _numeric(cells: list[Cell]) -> frozenset[int]:
    return frozenset(index for index, cell in enumerate(cells) if is_number(cell))


def holds_numbers(cells: list[Cell]) -> bool:
    return sum(map(is_number, cells)) > 1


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
    return [cells[0].lstrip("#").strip(), *cells[1:]] if cells and not cell_fault(cells[0]) else cells


def shown_line(sheet: Sheet, row: Row) -> str:
    return UNPRINTABLE.sub("", sheet.head_lines.get(row[0], " ".join(map(str, row[1])))[:5000])


def is_units(cells: list[str]) -> bool:
    named = any(cell in vocabulary.LOAD or cell in vocabulary.DEFLECTION for cell in cells)
    return any(map(lookup, cells)) and not named


def _is_name(cell: str) -> bool:
    """And not a damaged reading, or one with its unit."""
    if cell_fault(cell):
        return False
    return not re.match(r"[-+.,]?\d", cell) or (bool(re.search(r"[^\W\d]{2}|L", cell)) and not lookup_multiple(cell))


def is_telling(cells: list[str]) -> bool:
    return any(cell in words for cell in cells for words in vocabulary.KNOWN) or any(
        map(vocabulary.is_elsewhere, cells)
    )


def _column(index: int, text: str, unit_text: str, others: list[str], scale: str | None, numeric: bool) -> Column:
    heading = split_heading(re.sub(r"\s+CH=\d+$", "", text))  # as catman numbers its channels
    if heading.bare and len(heading.unit_text or "") == 1:
        # In Force_N the letter is a unit; in LVDT_N or IWA_M it is a place.
        as_load = heading.unit_text in ("N", "n") and vocabulary.is_load(heading.name)
        as_length = heading.unit_text == "m" and heading.name in vocabulary.DEFLECTION
        if unit_text or not (as_load or as_length or (heading.unit and heading.unit.kind == "other")):
            heading = Heading(text, None, None)
    unit, written = heading.unit, heading.unit_text
    if scale:
        unit, written = None, scale
    elif unit_text.strip("-– "):
        below = lookup(unit_text)
        clash = unit and below != unit and not heading.bare
        unit, written = (None, f"{written} or {unit_text}") if clash else (below, unit_text.strip("()[] "))
    elif not written:
        _, unit, written, _ = next((one for one in map(split_heading, others) if one.unit and not one.bare), heading)
    return Column(index + 1, text, heading.name, tuple(others), unit, written, numeric)


def column_of(index: int, name: str, unit_text: str = "", numeric: bool = True) -> Column:
    """For a format that says outright which is the name and which the unit."""
    return _column(index, name, unit_text, [], None, numeric)


def _spread(upper: list[str], lower: list[str]) -> list[str]:
    """A merged cell is saved in its first column alone, but heads all those with words beneath it."""
    cells = list(upper)
    for index in range(1, len(cells)):
        if not cells[index] and lower[index] and lower[index - 1]:
            cells[index] = cells[index - 1]
    return cells


def _is_header_with_numbers(cells: list[Cell], after: list[Cell]) -> bool:
    """Whether the row's numbers are the names of channels, or notes typed beside the header, and so no readings."""
    numbers, beneath = _numeric(cells), _numeric(after)
    words = {i: shown(cell) for i, cell in enumerate(cells) if cell != "" and i not in numbers}
    below = [shown(cell) for cell in after]
    over_units = not beneath and is_units(below) and sum(bool(lookup(cell)) for cell in below) > 1
    if not any(below[min(numbers) :]):
        headings = [word for i, word in words.items() if i in beneath]
        if (over_units and len(words) > 1) or (len(headings) > 1 and (is_units(headings) or is_telling(headings))):
            return True
    are_channels = len(cells) == len(after) and all(shown(cells[i]).isdecimal() for i in numbers)
    over_numbers = len(words) > 1 and words.keys() <= beneath and is_telling(list(words.values()))
    return are_channels and (over_units or over_numbers)


def _headers_with_numbers(rows: list[Row]) -> set[int]:
    """Among readings, a row has its numbers where the row before has them."""
    found, before = set(), frozenset[int]()
    for (number, cells), (_, after) in pairwise(rows):
        numbers = _numeric(cells)
        if numbers and numbers != before and _is_header_with_numbers(cells, after):
            found.add(number)
        before = numbers
    return found


class _Header:
    """The last few rows above a run of numbers, sorted into the row of names, the row of units, and further names.

    Rows go by their numbers. Row 0 is blank, and stands in for one that the header lacks.
    """

    def __init__(self, sheet: Sheet, above: list[Row], first: Row, numeric: frozenset[int], width: int) -> None:
        self.numeric = numeric
        self.written = {row[0]: header_cells(sheet, row, width) for row in [row for row in above if any(row[1])][-8:]}
        self.settings = self._settings()
        count = max([width, *map(len, self.written.values())])
        self.rows = {number: cells + [""] * (count - len(cells)) for number, cells in self.written.items()}
        self.rows[0] = [""] * count
        with_numbers = _headers_with_numbers([*above[-9:], first])
        headers = [number for number in self.written if number in with_numbers or self._is_header(number)]
        of_units = [number for number in headers if self._is_of_units(number)]
        named = [number for number in headers if number not in of_units]
        self.names = self._names(named)
        of_units = [number for number in reversed(of_units) if number >= self.names - 1]
        self.units = max(of_units, key=self._count_units, default=0)
        self.below = [number for number in named if number > self.names]
        self.over = [number for number in named if number == self.names - 1 and self._heads_groups(number)]
        self.used = sorted({self.names, *of_units, *self.over, *self.below} - {0})

    def _settings(self) -> list[int]:
        """Rows such as `DATA COUNT = 10` are no header, though `UNIT = kN,mm` is a row of units."""
        found = [
            number
            for number, cells in self.written.items()
            if cells and _SETTING.match(cells[0]) and "=" not in "".join(cells[1:])
        ]
        if len(found) < 2:
            return []
        for number in found:
            name, _, value = self.written[number][0].partition("=")
            gives_units = name.strip().casefold() in ("unit", "units")
            self.written[number] = [value.strip(), *self.written[number][1:]] if gives_units else []
        return found

    def _words(self, number: int) -> list[str]:
        """Those over the columns of numbers."""
        return [cell for index, cell in enumerate(self.rows[number]) if cell and index in self.numeric]

    def _is_header(self, number: int) -> bool:
        """A header row has words over the columns of numbers. A title, a note or a damaged reading has not."""
        words = self._words(number)
        return (len(words) > 1 or any(map(lookup, words))) and 2 * sum(map(_is_name, words)) > len(words)

    def _count_units(self, number: int) -> int:
        """Of the kinds that are read. A logger's row of `Smp` and `Min` has none."""
        return sum(bool(unit and unit.kind not in ("other", "time")) for unit in map(lookup, self._words(number)))

    def _is_of_units(self, number: int) -> bool:
        """A row of names may have a unit among them, such as `ms`. Then the true units are beneath it."""
        words, beneath = self._words(number), self._count_units(number + 1) if number + 1 in self.rows else 0
        return is_units(words) and not (beneath > 1 and not self._count_units(number))

    def _names(self, named: list[int]) -> int:
        """The last row that says what is measured, unless a blank row parts it from the table."""
        joined = [number for number in named if all(later in self.written for later in range(number, named[-1]))]
        telling = [number for number in joined if is_telling(self._words(number))]
        return (telling or named or [0])[-1]

    def _heads_groups(self, number: int) -> bool:
        """As `Deflection` does over `left` and `right`. A row of `Label:` and value does not."""
        return is_telling(self._words(number)) and not any(cell.endswith(":") for cell in self.rows[number])

    @property
    def width(self) -> int | None:
        return max((len(self.written[number]) for number in (self.names, *self.below) if number), default=None)

    def columns(self, count: int) -> Iterator[Column]:
        rows = self.rows
        names = _spread(rows[self.names], rows[self.below[0]]) if self.below else rows[self.names]
        further = [*(_spread(rows[number], names) for number in self.over), *(rows[number] for number in self.below)]
        whole = [rows[number] for number in self.written if self.used and number >= self.used[0]]
        for index in range(count):
            scale = next((row[index] for row in whole if SCALED.search(row[index])), None)
            others = [row[index] for row in further if row[index]]
            yield _column(index, names[index], rows[self.units][index], others, scale, index in self.numeric)


def table_of(sheet: Sheet, above: list[Row], run: list[Row]) -> Table:
    """The table that begins with this run of numbers. `above` are the rows between the previous run and this one."""
    sample = [cells for _, cells in run[:200]]
    faulty = frozenset(index for index, cell in enumerate(sample[0]) if cell_fault(cell))
    numeric = faulty.union(*map(_numeric, sample))
    width = len(sample[0]) if sheet.separator == "space" else max(map(len, sample))
    header = _Header(sheet, above, run[0], numeric, width)
    first_row = max(header.used + header.settings) + 1 if header.used else _first_unnamed(above, run, numeric)
    return Table(list(header.columns(max(width, header.width or 0))), first_row, header.used, header.width, sample)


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
    headers = _headers_with_numbers(head)
    for row in head:
        if holds_numbers(row[1]) and row[0] not in headers:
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
        table = table_of(sheet, above, run)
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
    return next(
        (table for table, size in named if size > 1 and table.is_of_readings), max(named, key=lambda pair: pair[1])[0]
    )


def no_table(sheet: Sheet) -> Invalid:
    message = "No row holds two numbers, so there are no readings."
    for number, cells in sheet.head:
        for position, cell in enumerate(cells, 1):
            if fault := cell_fault(cell):
                return Invalid.at("", f"{message} Row {number}, column {position} {fault}", row=number, column=position)
            if isinstance(cell, str) and re.match(r"[-+(]?\d", cell) and not is_number(cell):
                hint = "A cell must hold a number alone, with its unit in the header."
                return Invalid.at(
                    "", f"{message} Row {number} has “{shown(cell)}”. {hint}", row=number, column=position
                )
    return Invalid.at("", message)
