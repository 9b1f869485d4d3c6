"""The child process of `workbooks`: a workbook on standard input, its cells on standard output.

The answer is a line of JSON with the values, and then each sheet's cells as indices into them. So a value that many
cells repeat is sent and held once. The parser allocates a sheet's whole rectangle, so one cell far from A1 can ask for
more memory than there is.
"""

import io
from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np
import orjson
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ... import limits
from .isolation import Refused, serve
from .workbook_marks import Marks, marks_of


class _Values:
    """The values of a workbook's cells, and what is left of its limits."""

    def __init__(self, most_cells: int, most_columns: int) -> None:
        self.found: list[str | float] = [""]
        self._cells_left, self._most_columns, self._text_left = most_cells, most_columns, limits.WORKBOOK_TEXT_BYTES
        self._index = lru_cache(2**16, typed=True)(self._add)

    def _add(self, value: object) -> int:
        if isinstance(value, int | float) and not isinstance(value, bool) and value - value == 0:
            self.found.append(float(value))
        else:
            self.found.append(text := str(value).strip())
            self._text_left -= len(text.encode())
            if self._text_left < 0:
                most = f"{limits.WORKBOOK_TEXT_BYTES // limits.MB} MB"
                raise Refused(f"The workbook is over the limit of {most} of text. Save the sheet as CSV.")
        return len(self.found) - 1

    def indices(self, sheet: CalamineSheet, marks: Marks) -> np.ndarray:
        """The sheet's cells, from A1."""
        last_row, last_column = sheet.end or (-1, -1)
        height = max([last_row + 1, *(area[2] for area, _ in marks.faults)])
        width = max([last_column + 1, *(area[3] for area, _ in marks.faults)])
        self._cells_left -= height * width
        if self._cells_left < 0 or width > self._most_columns:
            raise MemoryError  # as the parser itself may have done, so both get one message
        cells = np.zeros((height, width), "<i4")
        for number, row in enumerate(sheet.iter_rows() if sheet.end else ()):  # without the empty columns at the left
            cells[number, last_column + 1 - len(row) : last_column + 1] = list(map(self._index, row))
        for (top, left, bottom, right), text in marks.faults:
            cells[top - 1 : bottom, left - 1 : right] = self._index(text)
        return cells


def _marks(of_book: Callable[[], Callable[[str], Marks]], name: str) -> Marks | None:
    """None for a kind of workbook, such as xlsb, whose values alone can be read."""
    try:
        return of_book()(name)
    except Exception:
        return None


def _read(data: bytes, wanted: str | int | None, most_cells: int, most_columns: int) -> bytes:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if wanted is None:
        chosen = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    elif isinstance(wanted, int):
        chosen = names[wanted - 1 : wanted]
    else:
        chosen = [name for name in names if name.strip().casefold() == wanted.strip().casefold()][:1]
    described, arrays, values, of_book = [], [], _Values(most_cells, most_columns), cache(lambda: marks_of(data))
    for name in chosen:
        found = _marks(of_book, name)
        marks = found or Marks()
        cells = values.indices(book.get_sheet_by_name(name), marks)
        hidden = [row for first, last in marks.hidden for row in range(first, min(last, len(cells)) + 1)]
        described.append((cells.shape, name, names.index(name) + 1, marks.merged, hidden, found is not None))
        arrays.append(cells.tobytes())
    return b"".join([orjson.dumps({"names": names, "sheets": described, "values": values.found}), b"\n", *arrays])


def main() -> None:
    serve(_read)
