"""A file as rows of cells, whatever it was saved as."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import TypedDict

from ... import limits
from ...descriptions.files import SEPARATORS, SheetOptions
from ...descriptions.from_json import also_takes_json
from ...errors import Invalid, TooLarge
from ..numbers import Cell, is_number
from . import workbooks
from .encodings import to_utf8
from .workbook_marks import UNCALCULATED, Area

Row = tuple[int, list[Cell]]  # its number, as an editor or a spreadsheet shows it, and its cells

HEAD_ROWS = 1000  # the table must begin within these
_HEAD_BYTES = 1_000_000
_HEAD_CELLS = 100_000
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_ERROR = re.compile(r"#(?:N/A|NV|GETTING_DATA|[^\W\d][^\s#]{1,18}[!?]|[¡¿]\S+[!?])")


class Origin(TypedDict):
    format: str
    sheet: str | None
    encoding: str | None
    separator: str | None


@dataclass
class Sheet:
    """A worksheet's `cells`, or a text file's `text`."""

    format: str
    name: str | None = None
    cells: list[list[Cell]] = field(default_factory=list)
    text: bytes = b""
    separator: str | None = None
    encoding: str | None = None
    encoding_is_certain: bool = True
    merged: list[Area] = field(default_factory=list)  # each holds its value in its first cell alone
    hidden_rows: frozenset[int] = frozenset()  # `rows` gives these too
    inspected: bool = True
    aside: Mapping[int, str] = field(default_factory=dict)  # rows that are no part of the table, and why
    stand_ins: Mapping[int, tuple[int, float]] = field(default_factory=dict)  # by row: a date's index, and its days

    @property
    def warnings(self) -> list[str]:
        if not self.inspected:
            return ["Errors, merged cells and hidden rows cannot be seen in this workbook. Save it as xlsx."]
        if self.encoding_is_certain:
            return []
        return [f"The file is not valid UTF-8, and was read as {self.encoding}. If names look wrong, set encoding."]

    def rows(self) -> Iterator[Row]:
        rows = enumerate(self.cells, 1) if self.separator is None else split(self.text, self.separator)
        return map(self._with_stand_in, rows) if self.stand_ins else rows

    def _with_stand_in(self, row: Row) -> Row:
        number, cells = row
        if number not in self.stand_ins:
            return row
        index, value = self.stand_ins[number]
        return number, [*cells[:index], value, *cells[index + 1 :]]

    def unmerged(self, first_row: int, across: bool = True) -> "Sheet":
        """With each merged value, from this row on, in all the cells that it covers, or only in those beneath it."""
        areas = [area for area in self.merged if first_row <= area[0] <= len(self.cells)]
        if not areas:
            return self
        cells, left_to_fill = [list(row) for row in self.cells], limits.WORKBOOK_CELLS
        for top, left, bottom, right in areas:
            rows, columns = cells[top - 1 : bottom], range(left - 1, min(right if across else left, len(cells[0])))
            if (left_to_fill := left_to_fill - len(rows) * max(len(columns), 1)) < 0:
                raise Invalid.at("", "The workbook is damaged: its merged cells overlap.")
            for row in rows if columns else ():
                row[columns.start : columns.stop] = [cells[top - 1][left - 1]] * len(columns)
        return replace(self, cells=cells)

    @cached_property
    def head(self) -> list[Row]:
        found, size = [], 0
        for row in islice((row for row in self.rows() if row[0] not in self.aside), HEAD_ROWS):
            found.append(row)
            if (size := size + len(row[1])) > _HEAD_CELLS:
                break
        return found

    @cached_property
    def head_lines(self) -> dict[int, str]:
        return dict(enumerate(islice(_lines(self.text), HEAD_ROWS), 1))

    @property
    def has_bare_numbers_between_commas(self) -> bool:
        """Then a point in them is a decimal point."""
        return self.separator == "comma" and not re.search(rb'"[-+]?[0-9][0-9.,]*"', self.text[:_HEAD_BYTES])

    def describe(self) -> Origin:
        return {"format": self.format, "sheet": self.name, "encoding": self.encoding, "separator": self.separator}


def cell_fault(cell: Cell) -> str | None:
    """The end of a sentence about a cell that holds a spreadsheet's error, or a formula that was never calculated."""
    if cell == UNCALCULATED:
        return "is a formula with no saved value. Open the workbook in a spreadsheet program, and save it."
    return f"holds the error {cell}." if isinstance(cell, str) and _ERROR.fullmatch(cell) else None


def _lines(text: bytes) -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(text), "utf-8", "replace")


def _cells(lines: Iterator[str], separator: str, first: int) -> Iterator[tuple[int, list[str]]]:
    if separator == "space":
        for number, line in enumerate(lines, first):
            yield (
                number,
                [match[1] or match[2] or "" for match in islice(_WORD.finditer(line.strip()), limits.COLUMNS + 1)],
            )
        return
    reader = csv.reader(lines, delimiter=SEPARATORS[separator], skipinitialspace=True)
    number = first
    try:
        for cells in reader:
            # An unclosed quote would swallow the rows after it without a word.
            if reader.line_num + first - number > 1 and any(_swallowed(cell, separator, len(cells)) for cell in cells):
                raise Invalid.at("", f"Row {number} opens a quotation mark that it does not close.", row=number)
            yield number, cells
            number = first + reader.line_num
    except csv.Error as error:
        raise Invalid.at(
            "", f"Row {number} cannot be read ({error}). Is a quotation mark left open?", row=number
        ) from None


def _swallowed(cell: str, separator: str, width: int) -> bool:
    rows = ([part.strip(' "') for part in line.split(SEPARATORS[separator])] for line in cell.split("\n")[1:])
    return any(len(row) >= width - 1 and sum(map(is_number, row)) > 1 for row in rows)


def split(text: bytes, separator: str, first: int = 1) -> Iterator[Row]:
    for number, cells in _cells(_lines(text), separator, first):
        if len(cells) > limits.COLUMNS:
            raise Invalid.at("", f"Row {number} is over the limit of {limits.COLUMNS:,} columns.", row=number)
        yield number, [cell.strip() for cell in cells]


def _separator(text: bytes) -> str:
    """The one that cuts the most lines into numbers. A tab or semicolon is never part of a number, so it wins."""
    lines = [line[:2000] for line in islice(_lines(text[:_HEAD_BYTES]), HEAD_ROWS)]
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE)):
        return next((name for name, mark in SEPARATORS.items() if mark == declared[1]), "comma")
    lines = lines[:40] + lines[40 :: max(len(lines) // 40, 1)]
    numeric, clean = {}, {}
    for name, mark in SEPARATORS.items():
        cut = (next(_cells(iter([line]), name, 1), (1, []))[1] for line in lines if mark in line or name == "space")
        counts = [(sum(is_number(cell.strip()) for cell in cells[:60]), sum(map(bool, cells[:60]))) for cells in cut]
        numeric[name] = sum(numbers > 1 for numbers, _ in counts)
        clean[name] = sum(numbers / cells for numbers, cells in counts if numbers > 1)
    if not any(numeric.values()):
        return max(("comma", "semicolon", "tab"), key=lambda name: sum(SEPARATORS[name] in line for line in lines))
    throughout = {name for name, mark in SEPARATORS.items() if all(mark in line for line in lines if line.strip())}
    strong = [
        name
        for name in ("semicolon", "tab", "pipe")
        if 2 * numeric[name] > max(numeric.values()) or (numeric[name] and name in throughout)
    ]
    return max(strong or ("comma", "space"), key=clean.__getitem__)


def _text_sheet(data: bytes, options: SheetOptions) -> Sheet:
    text, encoding, certain = to_utf8(data, options.encoding)
    text = text.rstrip(b"\x00\x1a") if text[-1:] in (b"\x00", b"\x1a") else text
    head = text[:4000]
    if not head.strip():
        raise Invalid.at("", "The file is empty.")
    binary = len(re.findall(rb"[\x00-\x08\x0e-\x1a]", head)) > max(len(head) // 50, 2)
    if markup := re.match(rb"\s*(<\?xml)|\s*(<html|<!doctype|<table)", head, re.IGNORECASE):
        advice = "Open it in a spreadsheet program, and save it as xlsx or CSV."
        raise Invalid.at("", f"This file is {'XML' if markup[1] else 'HTML'}, whatever its name says. {advice}")
    if binary or head.lstrip().startswith(b"%PDF"):
        raise Invalid.at("", "This is not a table that can be read. Save it as CSV, text, xlsx, xls or ods.")
    if re.search(rb"[^\r\n]{200000}", text[:200_000]):
        raise Invalid.at("", "The first row is over 200,000 characters long, so this is not a table.", row=1)
    separator = options.separator or _separator(text)
    return Sheet("text", text=text, separator=separator, encoding=encoding, encoding_is_certain=certain)


def check_size(data: bytes) -> None:
    if len(data) > limits.FILE_BYTES:
        raise TooLarge(f"The file is over the limit of {limits.FILE_BYTES // limits.MB} MB.")


@also_takes_json
def open_sheets(data: bytes, options: SheetOptions, last: workbooks.LastWorkbook | None = None) -> list[Sheet]:
    """The sheet that the options name, or else every visible one. The content decides the format, not the name."""
    check_size(data)
    if format := workbooks.format_of(data):
        return [
            Sheet(format, name, cells, merged=merged, hidden_rows=frozenset(hidden), inspected=inspected)
            for cells, name, _, merged, hidden, inspected in (last or workbooks).worksheets(data, options.sheet)
        ]
    if options.sheet is not None:
        raise Invalid.at("sheet", "This is a text file, which has no sheets.")
    return [_text_sheet(data, options)]


def one_sheet(sheets: list[Sheet], holding: str) -> Sheet:
    """`sheets` are those that hold what is looked for."""
    if len(sheets) > 1:
        names = [sheet.name for sheet in sheets]
        message = f"Several sheets hold {holding}: {', '.join(map(str, names))}. Set sheet to one of them."
        raise Invalid([{"field": "sheet", "message": message}], sheets=names)
    return sheets[0]
