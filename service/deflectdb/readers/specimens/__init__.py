"""A spreadsheet with a row for each specimen, and for its test."""

from dataclasses import dataclass

from ...descriptions.files import TableOptions
from ...descriptions.from_json import also_takes_json
from ...errors import FieldError, Invalid
from ..formats.sheets import Sheet, open_sheets
from ..numbers import Cell, marks_shown
from .beams import describe_bars, describe_concrete, describe_section
from .cells import value_of, without_percent
from .defaults import read_defaults
from .draft import Document, Draft, Given, Place, TableRow, located, said_once
from .fields import DIRECT, FIELDS, LAYER_FIELDS, Field, field_named
from .held_moments import combine_held_moments
from .layout import Layout, find_layout
from .mapping import Column, Mapper
from .records import describe_records
from .repeats import join_repeats, name_unnamed
from .sources import Sources
from .sustained import take_api_names

__all__ = ["FIELDS", "LAYER_FIELDS", "Column", "Field", "Table", "TableRow", "read_specimens", "read_table"]


@dataclass(frozen=True)
class Table:
    sheet: str | None
    columns: list[Column]
    column_errors: list[FieldError]  # of the headings and the options. The rows are read without those columns
    rows: list[TableRow]
    errors: list[FieldError]  # of the rows. One with a cell that cannot be read is not among `rows`
    warnings: list[str]  # of the table as a whole
    row_warnings: list[tuple[int, str]]  # each with its row's number


def _decimal_mark(layout: Layout, columns: list[Column]) -> str | None:
    numeric = [column for column in columns if field_named(column.field or "").kind not in ("text", "word", "flag")]
    marks = marks_shown(without_percent(cell) for column in numeric for cell in layout.cells(column.position))
    if not marks and layout.sheet.has_bare_numbers_between_commas:
        return "point"
    return marks.pop() if len(marks) == 1 else None


def _read_cells(row: Draft, cells: list[Cell], columns: list[Column], mark: str | None) -> None:
    for column in columns:
        if column.field and column.position <= len(cells) and (cell := cells[column.position - 1]) != "":
            place = row.columns[column.field]
            try:
                value = value_of(cell, column.field, column.unit, mark)
            except ValueError as error:
                row.errors.append(located(row.number, place, str(error)))
            else:
                if value is not None:
                    row.given[column.field] = Given(value, place, column.unit, cell)


def _described(row: Draft) -> TableRow:
    combine_held_moments(row)
    for name, field in DIRECT.items():
        row.copy(field.path, name)
    describe_section(row)
    describe_concrete(row)
    bars = describe_bars(row)
    test, records = describe_records(row)
    specimen: Document = {path: value for path, value in row.values.items() if "." not in path}
    specimen |= {"section": row.part("section."), "concrete": row.part("concrete."), "bars": bars}
    specimen |= ({"inferred": row.inferred} if row.inferred else {}) | ({"records": records} if records else {})
    for name in row.given:
        row.pass_over(name, "other cells of the row go before it")
    series, file = row.part("series."), row.part("file.")
    return TableRow(row.number, specimen, row.places, test, series, file, row.values, tuple(row.later_rows))


def read_table(sheets: list[Sheet], options: TableOptions) -> Table:
    """Raises only if there is no table to speak of."""
    layout = find_layout(sheets, options.column_map)
    mapper = Mapper(layout, options)
    columns = mapper.columns()
    sound = [column for column in columns if column.field and not column.problem]
    defaults, default_errors = read_defaults(options, sound)
    mark = options.decimal or _decimal_mark(layout, sound)
    places = {column.field: Place(column.position, column.heading) for column in columns if column.field}

    drafts = []
    sources = Sources(has_fallback=bool(options.series_id) or "series" in defaults)
    for number, cells in layout.body:
        row = Draft(number, dict(defaults), places)
        _read_cells(row, cells, sound, mark)
        sources.settle(row)
        take_api_names(row)
        if number in layout.sheet.hidden_rows:
            row.warnings.append("Hidden in the workbook, but read like the other rows.")
        drafts.append(row)
    name_unnamed([row for row in drafts if not row.errors])
    rows = [_described(row) for row in join_repeats([row for row in drafts if not row.errors])]

    errors = [error for row in drafts for error in row.errors]
    remarks = [(row.number, warning) for row in drafts for warning in row.warnings]
    column_errors = mapper.errors + default_errors
    return Table(layout.sheet.name, columns, column_errors, rows, errors, layout.warnings + mapper.warnings, remarks)


@also_takes_json
def read_specimens(data: bytes, options: TableOptions) -> tuple[list[TableRow], list[FieldError], list[str]]:
    """The rows whose cells could be read, the rows' errors, and warnings."""
    table = read_table(open_sheets(data, options), options)
    if table.column_errors:
        raise Invalid(table.column_errors)
    return table.rows, table.errors, table.warnings + said_once(table.row_warnings)
