"""xlsx, xls and ods, as the cells of each sheet."""

import io
import zipfile
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import orjson

from ... import limits
from ...errors import Invalid, TooLarge
from ..numbers import Cell
from . import isolation
from .workbook_marks import Area


class Worksheet(NamedTuple):
    cells: list[list[Cell]]  # from A1. An error is its text, as in a CSV
    name: str
    position: int  # counted from 1
    merged: list[Area]
    hidden_rows: list[int]
    inspected: bool  # for errors, merged cells and hidden rows


def format_of(data: bytes) -> str | None:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if not data.startswith(b"PK\x03\x04"):
        return None
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise Invalid.at("", "The workbook is damaged or cut short. Save it again.") from None
    if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
        raise TooLarge(
            f"Unpacked, the workbook is over the limit of {limits.UNPACKED_BYTES // limits.MB} MB. Save it as CSV."
        )
    names = {member.filename.lower().replace("\\", "/") for member in members}
    if "content.xml" in names:
        return "ods"
    if not any(name.startswith("xl/") for name in names):
        raise Invalid.at("", "This is a zip archive, not a workbook. Unpack it, and send the file that is inside.")
    return "xlsx"


def worksheets(data: bytes, sheet: str | int | None) -> list[Worksheet]:
    answer = isolation.run("workbook_process", data, [sheet, limits.WORKBOOK_CELLS, limits.COLUMNS], "workbook")
    if answer is None:
        bounds = f"{limits.WORKBOOK_CELLS:,} cells or {limits.COLUMNS:,} columns, counted from A1"
        raise Invalid.at("", f"The workbook is damaged, has a password, or is over the limit of {bounds}.")
    stream = io.BytesIO(answer)
    result = orjson.loads(stream.readline())
    if not result["sheets"]:
        message = f"There is no such sheet. The workbook has: {', '.join(result['names'])}."
        raise Invalid([{"field": "sheet", "message": message}], sheets=result["names"])
    values, found = np.array(result.pop("values"), object), []
    for (height, width), *about in result["sheets"]:
        rows = (np.frombuffer(stream.read(4 * width), "<i4") for _ in range(height))
        found.append(Worksheet([values[row].tolist() for row in rows], *about))
    return found


class LastWorkbook:
    """Opens workbooks for a request whose records may each read a sheet of the same one.

    The first time, only the sheet that is asked for is parsed. The second time all are, and they are kept until
    another workbook is opened.
    """

    def __init__(self) -> None:
        self._data = b""
        self._visible: list[Worksheet] | None = None

    def worksheets(self, data: bytes, sheet: str | int | None) -> list[Worksheet]:
        if data != self._data:
            self._data, self._visible = data, None
        elif self._visible is None:
            self._visible = []
            with suppress(Invalid):  # together they may be over a limit that each is within
                self._visible = worksheets(data, None)
        kept = [one for one in self._visible or () if sheet is None or _is_called(one, sheet)]
        return (kept if sheet is None else kept[:1]) or worksheets(data, sheet)


def _is_called(sheet: Worksheet, wanted: str | int) -> bool:
    if isinstance(wanted, int):
        return sheet.position == wanted
    return sheet.name.strip().casefold() == wanted.strip().casefold()


def read(data: bytes, sheet: str | int | None) -> list[tuple[str, list[list[Cell]]]]:
    """Each sheet's name and cells alone."""
    return [(one.name, one.cells) for one in worksheets(data, sheet)]
