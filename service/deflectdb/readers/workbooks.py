"""xlsx, xls and ods, as the cells of each sheet."""

import io
import zipfile
from typing import NamedTuple

import orjson

from .. import limits
from ..errors import Invalid, TooLarge
from . import isolation
from .numbers import Cell
from .workbook_marks import Area


class Worksheet(NamedTuple):
    name: str
    cells: list[list[Cell]]  # from A1. An error is its text, as in a CSV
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
    result = orjson.loads(answer) if answer else {"fault": "unreadable"}
    match result.get("fault"):
        case "unreadable":
            bounds = f"{limits.WORKBOOK_CELLS:,} cells or {limits.COLUMNS:,} columns, counted from A1"
            raise Invalid.at("", f"The workbook is damaged, has a password, or is over the limit of {bounds}.")
        case "sheet":
            message = f"There is no such sheet. The workbook has: {', '.join(result['names'])}."
            raise Invalid([{"field": "sheet", "message": message}], sheets=result["names"])
    return [Worksheet(*one) for one in result["sheets"]]


def read(data: bytes, sheet: str | int | None) -> list[tuple[str, list[list[Cell]]]]:
    """Each sheet's name and cells alone."""
    return [(one.name, one.cells) for one in worksheets(data, sheet)]
