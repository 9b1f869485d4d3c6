"""What loggers write between the names and the readings: catman's and LabVIEW's headers, and rows of settings."""

import re
from dataclasses import replace
from itertools import islice, pairwise
from math import isnan

from ...descriptions.units import lookup
from .. import vocabulary
from ..formats.sheets import Row, Sheet
from ..numbers import Cell, either_way, is_number, is_word
from .detection import column_of, find_table, header_cells, holds_numbers, is_telling, is_units, table_of
from .layout import Column, Table, shown

_SIGNATURES = ("HBM_CATMAN", "LabVIEW Measurement", "MTS793")
_MARKS = {".": "point", ",": "comma"}
_MOST_SETTINGS = 30


def signature(sheet: Sheet) -> str | None:
    """How the file begins, if as a known logger's does."""
    lines = [" ".join(map(shown, cells)).strip() for _, cells in sheet.head[:5]]
    return next((one for one in _SIGNATURES for line in lines if line.startswith(one)), None)


def readings_of(sheet: Sheet) -> Table | None:
    """The sheet's table, beginning at its first reading."""
    table = _labview(sheet) or find_table(sheet)
    if table is None:
        return None
    return _after_settings(sheet, _under_long_header(sheet, table) or table)


def _labview(sheet: Sheet) -> Table | None:
    """The names follow X_Value. Each row of the segment's header has its channels' values in their own columns."""
    tags: dict[Cell, Row] = {}
    for row in sheet.head:
        if row[1] and tags.setdefault(row[1][0], row) and row[1][0] == "X_Value":
            break
    if "X_Value" not in tags or not ({"Y_Unit_Label", "Delta_X"} & tags.keys()) or sheet.separator == "space":
        return None
    names = tags["X_Value"]
    run = [row for row in sheet.head if row[0] > names[0] and holds_numbers(row[1]) and not is_word(row[1][0])]
    if not run:
        return None
    table = table_of(sheet, [names], run)

    def told(tag: str, index: int) -> str:
        cells = tags.get(tag, (0, []))[1]
        return shown(cells[index]) if 0 < index < len(cells) else ""

    def completed(column: Column) -> Column:
        if column.heading == "X_Value":
            return column_of(column.position - 1, "X_Value", "s", column.numeric)
        label, interval = (told(tag, column.position - 1) for tag in ("Y_Unit_Label", "Delta_X"))
        # The label stays at Volts unless it is set, so a unit in the name counts for more than an unknown one.
        if not column.unit or ((unit := lookup(label)) and unit.kind == column.unit.kind):
            column = column_of(column.position - 1, column.heading, label, column.numeric)
        return replace(column, interval=either_way(interval) if is_number(interval) else None)

    rows = sorted({names[0], tags.get("Y_Unit_Label", names)[0]})
    mark = _MARKS.get(told("Decimal_Separator", 1))
    return replace(table, columns=list(map(completed, table.columns)), header_rows=rows, decimal=mark)


def _under_long_header(sheet: Sheet, found: Table) -> Table | None:
    """Names with their units beneath, then many rows about each channel, and then the readings."""
    head, catman = sheet.head[:200], signature(sheet) == "HBM_CATMAN"
    first = next((number for number, cells in head if number >= found.first_row and holds_numbers(cells)), 0)
    headed = not catman and found.is_named and bool(found.header_rows) and first - found.header_rows[-1] <= 2
    if headed and any(column.unit and not column.heading.endswith(f" {column.unit_text}") for column in found.columns):
        return None
    start = _first_reading(head)
    pairs = []
    for names, units in pairwise(head[:start]):
        upper, lower = (header_cells(sheet, row, len(head[start][1])) for row in (names, units))
        has_units = is_units(lower) and sum(bool(lookup(cell)) for cell in lower) > 1 and not holds_numbers(units[1])
        if has_units and sum(map(bool, upper)) > 1 and (catman or is_telling(upper)):
            pairs.append([names, units])
    if not pairs:
        return None
    pair = pairs[0 if catman else -1]
    if not catman and head[start][0] - pair[1][0] <= 5:
        return None
    # Names just above the readings stand, unless they are but one of many rows that describe each channel.
    widths = [sum(cell != "" for cell in cells) for number, cells in head[:start] if number > pair[1][0]]
    if headed and widths.count(sum(cell != "" for cell in head[start][1])) < max(8, 0.7 * len(widths)):
        return None
    table = table_of(sheet, pair, [row for row in sheet.head[start:] if holds_numbers(row[1])])
    blank = [number for number, cells in head[:start] if number > pair[1][0] + 2 and not any(map(shown, cells))]
    # What follows the blank row that ends the header is a reading, even if it is a damaged one.
    close = blank and head[start][0] - blank[-1] <= 2
    return replace(table, first_row=blank[-1] + 1 if close else head[start][0])


def _first_reading(head: list[Row]) -> int:
    """Its index. A header may have rows of numbers too, but has neither one after a blank row nor four together."""
    numeric = [holds_numbers(cells) and not any(map(is_word, cells[:1])) for _, cells in head]
    for index in range(1, len(head)):
        after_blank = not any(map(shown, head[index - 1][1])) and sum(numeric[index : index + 4]) > 2
        if numeric[index] and (after_blank or all(numeric[index : index + 4])):
            return index
    return 0


def _after_settings(sheet: Sheet, table: Table) -> Table:
    """Labelled rows at the top are settings if their labels say so, or if the numbers start afresh beneath them."""
    rows = list(islice((row for row in sheet.head if row[0] >= table.first_row and holds_numbers(row[1])), 200))
    usual = {cell for _, cells in rows[len(rows) // 2 :] for cell in cells if is_word(cell)}
    worded = {i for _, cells in rows[-1:] + rows[-2:-1] for i, cell in enumerate(cells) if is_word(cell)}
    settings, doubtful = 0, None
    for count, ((number, cells), (_, after)) in enumerate(pairwise(rows[: _MOST_SETTINGS + 1]), 1):
        labels = {i: shown(cell) for i, cell in enumerate(cells) if is_word(cell) and cell not in usual}
        if not labels:
            break
        label = " ".join(labels.values())
        words = re.sub(r"[(\[].*", "", label).split()
        stands_out = label not in vocabulary.START and not labels.keys() & worded
        if all(word in vocabulary.SETTING for word in words):
            settings = count
        elif (label in vocabulary.SETTING and not _rises(cells, after)) or (stands_out and _falls(cells, after, rows)):
            settings, doubtful = count, doubtful or (number, label)
    if not settings:
        return table
    warnings = (
        ["Row {} is labelled “{}”, and was passed over as a channel's setting.".format(*doubtful)] if doubtful else []
    )
    sample = [cells for _, cells in rows[settings:]]
    return replace(table, first_row=rows[settings - 1][0] + 1, sample=sample, warnings=warnings)


def _rises(cells: list[Cell], after: list[Cell]) -> bool:
    """As readings do."""
    return not any(abs(either_way(cell)) > abs(either_way(below)) for cell, below in zip(cells, after, strict=False))


def _falls(cells: list[Cell], after: list[Cell], rows: list[Row]) -> bool:
    """Two of its numbers are larger than those of the next row, by more than a gauge's noise."""
    falling = 0
    for index, (cell, below) in enumerate(zip(cells, after, strict=False)):
        sizes = (abs(either_way(row[index])) for _, row in rows[len(rows) // 2 :] if index < len(row))
        scale = max((size for size in sizes if not isnan(size)), default=0)
        here, there = abs(either_way(cell)), abs(either_way(below))
        falling += here > 2 * there and here > 0.01 * scale
    return falling > 1
