"""Finds the table of readings in a sheet, and the names and units of its columns."""

import re
from collections.abc import Iterator

from ..descriptions.units import lookup, lookup_multiple
from ..errors import Invalid
from . import vocabulary
from .layout import UNPRINTABLE, Column, Table, shown
from .numbers import Cell, is_number
from .sheets import Row, Sheet, cell_fault
from .units import SCALED, Heading, split_heading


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


def _numbered_names(rows: list[Row]) -> set[int]:
    """The rows of names in which channels go by their numbers, and which so look like readings."""
    found = set()
    for (_, before), (number, cells), (_, after) in zip([(0, []), *rows], rows, rows[1:], strict=False):
        figures = [shown(cell) for cell in cells if is_number(cell)]
        if not figures or not all(map(str.isdecimal, figures)) or len(cells) != len(after):
            continue
        if _numeric(before) == _numeric(cells):  # among readings
            continue
        words = {i: cell for i, cell in enumerate(cells) if isinstance(cell, str) and cell and not is_number(cell)}
        below = [shown(cell) for cell in after]
        over_units = not _numeric(after) and is_units(below) and sum(bool(lookup(cell)) for cell in below) > 1
        over_numbers = len(words) > 1 and words.keys() <= _numeric(after) and is_telling(list(words.values()))
        if over_units or over_numbers:
            found.add(number)
    return found


def table_of(sheet: Sheet, above: list[Row], run: list[Row]) -> Table:
    """`above` are the rows between the previous run of numbers and this one."""
    sample = [cells for _, cells in run[:200]]
    faulty = {i for cells in sample[:1] for i, cell in enumerate(cells) if cell_fault(cell)}
    numeric = frozenset(faulty).union(*map(_numeric, sample))
    width = len(sample[0]) if sheet.separator == "space" else max(map(len, sample))
    written = {row[0]: header_cells(sheet, row, width) for row in [row for row in above if any(row[1])][-8:]}
    count = max([width, *map(len, written.values())])
    rows = {number: cells + [""] * (count - len(cells)) for number, cells in written.items()} | {0: [""] * count}

    # A header row has words over the columns of numbers. A title, a note or a damaged reading has not.
    words = {number: [rows[number][i] for i in numeric if i < count and rows[number][i]] for number in written}
    numbered = _numbered_names([*above[-9:], run[0]])
    headers = [
        n
        for n, own in words.items()
        if n in numbered or ((len(own) > 1 or any(map(lookup, own))) and 2 * sum(map(_is_name, own)) > len(own))
    ]
    named = [n for n in headers if not is_units(words[n])]
    # The names are the last row that says what is measured, unless a blank row parts it from the table.
    joined = [n for n in named if all(later in written for later in range(n, named[-1]))]
    names = next((n for n in reversed(joined) if is_telling(words[n])), named[-1] if named else 0)
    units = next((n for n in reversed(headers) if n not in named and n >= names - 1), 0)
    below = [n for n in named if n > names]
    over = [n for n in named if n == names - 1 and is_telling(words[n]) and not any(c.endswith(":") for c in rows[n])]
    if below:
        rows[names] = _spread(rows[names], rows[below[0]])
    others = [*(_spread(rows[n], rows[names]) for n in over), *(rows[n] for n in below)]
    used = sorted({names, units, *over, *below} - {0})

    def column(i: int) -> Column:
        scale = next((rows[n][i] for n in written if used and n >= used[0] and SCALED.search(rows[n][i])), None)
        return _column(i, rows[names][i], rows[units][i], [row[i] for row in others if row[i]], scale, i in numeric)

    header_width = max((len(written[n]) for n in (names, *below) if n), default=None)
    first = used[-1] + 1 if used else _first_unnamed(above, run, numeric)
    return Table([column(i) for i in range(max(width, header_width or 0))], first, used, header_width, sample)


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
    numbered = _numbered_names(head)
    for row in head:
        if holds_numbers(row[1]) and row[0] not in numbered:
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
