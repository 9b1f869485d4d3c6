"""The child process of `workbooks`: a workbook on standard input, its cells as JSON on standard output.

The parser allocates a sheet's whole rectangle, so one cell far from A1 can ask for more memory than there is.
"""

import contextlib
import io
import sys

import orjson
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY = 2 * 1024**3


def _cell(value: object) -> str | float:
    return (
        float(value)
        if isinstance(value, int | float) and not isinstance(value, bool) and value - value == 0
        else str(value).strip()
    )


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
    found = []
    for name in chosen:
        sheet = book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (-1, -1)
        cells_left -= (last_row + 1) * (last_column + 1)
        if cells_left < 0 or last_column >= most_columns:
            return {"fault": "unreadable"}
        found.append((name, [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]))
    return {"sheets": found}


def main() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # macOS does not take it
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    try:
        result = _read(sys.stdin.buffer.read(), *orjson.loads(sys.argv[1]))
    except BaseException:  # a panic in the parser is not an Exception
        result = {"fault": "unreadable"}
    sys.stdout.buffer.write(orjson.dumps(result))


if __name__ == "__main__":
    main()
