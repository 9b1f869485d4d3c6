"""The child process of `workbooks`: a workbook on standard input, its cells as JSON on standard output.

The parser allocates a sheet's whole rectangle, so one cell far from A1 can ask for more memory than there is.
"""

import io
from collections.abc import Callable
from functools import cache

import orjson
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .isolation import serve
from .workbook_marks import Marks, marks_of


def _cell(value: object) -> str | float:
    return (
        float(value)
        if isinstance(value, int | float) and not isinstance(value, bool) and value - value == 0
        else str(value).strip()
    )


def _marks(of_book: Callable[[], Callable[[str], Marks]], name: str) -> Marks | None:
    """None for a kind of workbook, such as xlsb, whose values alone can be read."""
    try:
        return of_book()(name)
    except Exception:
        return None


def _read(data: bytes, wanted: str | int | None, cells_left: int, most_columns: int) -> object:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if wanted is None:
        chosen = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    elif isinstance(wanted, int):
        chosen = names[wanted - 1 : wanted]
    else:
        chosen = [name for name in names if name.strip().casefold() == wanted.strip().casefold()][:1]
    if not chosen:
        return {"fault": "sheet", "names": names}
    found, of_book = [], cache(lambda: marks_of(data))
    for name in chosen:
        sheet, marks = book.get_sheet_by_name(name), _marks(of_book, name)
        faults = marks.faults if marks else []
        last_row, last_column = sheet.end or (-1, -1)
        height = max([last_row + 1, *(area[2] for area, _ in faults)])
        width = max([last_column + 1, *(area[3] for area, _ in faults)])
        cells_left -= height * width
        if cells_left < 0 or width > most_columns:
            return {"fault": "unreadable"}
        cells = [[*map(_cell, row), *[""] * (width - len(row))] for row in sheet.to_python(skip_empty_area=False)]
        cells += [[""] * width for _ in range(height - len(cells))]
        for (top, left, bottom, right), text in faults:
            for row in cells[top - 1 : bottom]:
                row[left - 1 : right] = [text] * (right - left + 1)
        hidden = [row for first, last in marks.hidden for row in range(first, min(last, height) + 1)] if marks else []
        found.append((name, cells, marks.merged if marks else [], hidden, marks is not None))
    return {"sheets": found}


def main() -> None:
    serve(lambda *given: orjson.dumps(_read(*given)))
