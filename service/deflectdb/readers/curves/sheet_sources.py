"""Which sheet of a workbook or a text file holds the curve, and where."""

from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ...descriptions.files import FileOptions
from ...errors import Invalid
from .. import vocabulary
from ..formats.repairs import repaired
from ..formats.sheets import Sheet, one_sheet, open_sheets
from ..formats.workbooks import LastWorkbook
from ..headers.columns import has_named
from ..headers.dates import with_dates
from ..headers.detection import holds_numbers, no_table
from ..headers.digitisers import Traced, traced_curves
from ..headers.extremes import without_extremes
from ..headers.layout import Column, Table
from ..headers.loggers import readings_of, signature
from ..numbers import either_way, is_number, is_word
from .parse_report import ParseReport
from .scanner import Scanner
from .source import Source, pick

_SUMMARY_ROWS = 6


class _Found(NamedTuple):
    sheet: Sheet
    table: Table
    dates: int | None
    doubt: Invalid | None  # about those dates

    @property
    def size(self) -> int:
        return sum(number >= self.table.first_row and holds_numbers(cells) for number, cells in self.sheet.head)

    @property
    def is_summary(self) -> bool:
        labelled = all(any(map(is_word, cells)) for cells in self.table.sample)
        extreme = any(column.label in vocabulary.EXTREME for column in self.table.columns)
        return self.size <= _SUMMARY_ROWS or ((labelled or extreme) and self.size <= 50)


def _find(sheet: Sheet, options: FileOptions) -> _Found | None:
    sheet, dates, doubt = with_dates(sheet, options) if options.quantity == "time" else (sheet, None, None)
    sheet = without_extremes(sheet)
    return _Found(sheet, table, dates, doubt) if (table := readings_of(sheet)) else None


def _choose_sheet(holding: list[_Found], options: FileOptions) -> tuple[_Found, list[str]]:
    if len(holding) == 1:
        return holding[0], []
    holding = [one for one in holding if has_named(one.table.columns, options)] or holding
    holding = [one for one in holding if one.size > 1] or holding
    if options.quantity == "time":
        named = [one for one in holding if one.dates or any(column.could_be_time for column in one.table.columns)]
    else:
        named = [one for one in holding if one.table.is_named]
    longer = [one for one in holding if named and one.size > max(other.size for other in named)]
    if not named or all(one.is_summary for one in named):
        named = [one for one in holding if not named or any(one is other for other in named + longer)]
    one_sheet([one.sheet for one in named], "readings")
    warning = "The sheet “{}” was read for its headings, but “{}” has more rows of numbers. To read that, set sheet."
    return named[0], [warning.format(named[0].sheet.name, one.sheet.name) for one in longer[:1]]


def _as_seen(sheet: Sheet, table: Table) -> tuple[Sheet, list[str]]:
    """As its sender sees it: a merged number holds for each of its rows, and a hidden row is no reading."""
    inside = [area for area in sheet.merged if area[0] <= len(sheet.cells) and area[1] <= len(sheet.cells[0])]
    if numbers := [area for area in inside if is_number(sheet.cells[area[0] - 1][area[1] - 1])]:
        sheet = replace(sheet, merged=numbers).unmerged(table.first_row, across=False)
    rows = range(table.first_row, (table.last_row or len(sheet.cells)) + 1)
    hidden = sorted(number for number in sheet.hidden_rows if number in rows and any(sheet.cells[number - 1]))
    if not hidden:
        return sheet, []
    which = f"Row {hidden[0]} is hidden" + (f", as are {len(hidden) - 1:,} more" if len(hidden) > 1 else "")
    if sum(holds_numbers(sheet.cells[number - 1]) for number in rows if number not in sheet.hidden_rows) < 2:
        return sheet, [f"{which}. Hidden rows were read, since there are no others."]
    warning = f"{which}. Hidden rows were passed over, as a chart passes over them. To have them read, unhide them."
    return replace(sheet, aside={**sheet.aside, **dict.fromkeys(hidden, "hidden")}), [warning]


def _check_alignment(sheet: Sheet, table: Table, options: FileOptions) -> None:
    """With fewer names than columns, nothing tells which name belongs to which."""
    unnamed = [column for column in table.columns[table.header_width or len(table.columns) :] if column.numeric]
    first = f"{options.quantity}_column"
    given = [getattr(options, first), *(options.deflection_columns or [None])]
    has_unit = options.load_unit or options.moment_unit or options.quantity == "time"
    by_position = all(isinstance(one, int) for one in given) and has_unit and options.deflection_unit
    if unnamed and sheet.separator not in (None, "comma") and not by_position:
        message = (
            f"The header names {table.header_width} columns, but the rows have {unnamed[-1].position}. "
            f"Give {first} and deflection_columns by position, and both units."
        )
        raise Invalid([{"field": first, "message": message}], columns=[one.describe() for one in table.columns])


def _table_above(sheet: Sheet, table: Table) -> list[str]:
    """Of tables that do not say what they hold, the longest is taken."""
    above = [row for row in sheet.head if row[0] < table.first_row]
    for bare, run in groupby(above, lambda row: holds_numbers(row[1]) and not any(map(is_word, row[1]))):
        if bare and len(rows := list(run)) > 3 and not table.is_of_readings:
            return [f"Rows {rows[0][0]} to {rows[-1][0]} hold another table of numbers, which was passed over."]
    return []


def _is_in_time_order(table: Table) -> bool:
    first, last = table.sample[0], table.sample[-1]
    clocks = [c.position - 1 for c in table.columns if c.could_be_time and c.position <= min(len(first), len(last))]
    return any(not either_way(last[i]) < either_way(first[i]) for i in clocks)


def _speaks_for_itself(table: Table, curves: list[Traced], options: FileOptions) -> bool:
    """An ordinary table, whose deflection happens to be called x."""
    one_load = sum(column.could_be_load or column.is_moment for column in table.columns) == 1
    return table.is_named and one_load and options.curve is None and curves[0].table is curves[-1].table


def _traced(curves: list[Traced], options: FileOptions) -> tuple[Traced | None, list[str]]:
    """None where the options choose among curves side by side by their columns."""
    names = [curve.name or str(number) for number, curve in enumerate(curves, 1)]
    columns = getattr(options, f"{options.quantity}_column") or options.deflection_columns
    by_column = columns and len(curves) > 1 and options.curve is None and curves[0].table is curves[-1].table
    return None if by_column else curves[pick(names, options.curve)], names


def sheet_source(data: bytes, options: FileOptions, last: LastWorkbook | None) -> Source:
    sheets = [repaired(sheet, options) for sheet in open_sheets(data, options, last)]
    if not (holding := [found for sheet in sheets if (found := _find(sheet, options))]):
        raise no_table(sheets[0])
    (sheet, table, dates, doubt), warnings = _choose_sheet(holding, options)
    curve, names, made_by = None, list[str](), "logger" if signature(sheet) else None
    if (curves := traced_curves(sheet, options)) and not _speaks_for_itself(table, curves, options):
        curve, names = _traced(curves, options)
        table = (curve or curves[0]).table
        made_by = "digitised" if any(one.name for one in curves) and table.columns[0].heading in ("x", "X") else None
    else:
        _check_alignment(sheet, table, options)
        warnings += table.warnings + _table_above(sheet, table)
    seen, about_hidden = _as_seen(sheet, table)

    def scan(columns: list[Column]) -> ParseReport:
        if doubt and columns[0].position == dates:
            raise doubt
        return Scanner(seen, table, columns, options)

    return Source(
        origin=sheet.describe(),
        columns=[curve.x, curve.y] if curve else table.columns,
        scan=scan,
        header_rows=table.header_rows,
        curves=names,
        curve=names[curves.index(curve)] if curve else None,
        is_plot=curve is not None,
        made_by=made_by,
        in_time_order=made_by == "logger" or _is_in_time_order(table),
        dates=dates,
        warnings=sheet.warnings + warnings + about_hidden,
    )
