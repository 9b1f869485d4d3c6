"""xlsx, xls and ods. They are parsed in a child process, which a hostile or broken one may take down."""

import io
import subprocess
import sys
import threading
import zipfile
from pathlib import Path
from typing import Any

import orjson

from .. import limits
from ..errors import Invalid, TooLarge
from .numbers import Cell

_CHILD = Path(__file__).with_name("workbook_process.py")
_AT_ONCE = threading.Semaphore(2)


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
    return "ods" if any(member.filename == "content.xml" for member in members) else "xlsx"


def read(data: bytes, sheet: str | int | None) -> list[tuple[str, list[list[Cell]]]]:
    """Each sheet's name and cells, counted from A1. A cell that holds an error arrives empty."""
    command = [sys.executable, "-P", str(_CHILD), orjson.dumps([sheet, limits.WORKBOOK_CELLS, limits.COLUMNS]).decode()]
    try:
        with _AT_ONCE:
            done = subprocess.run(command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        raise Invalid.at("", f"The workbook took over {limits.WORKBOOK_SECONDS} s to open. Save it as CSV.") from None
    result: Any = {"fault": "unreadable"} if done.returncode else orjson.loads(done.stdout)
    match result.get("fault"):
        case "unreadable":
            bounds = f"{limits.WORKBOOK_CELLS:,} cells or {limits.COLUMNS:,} columns, counted from A1"
            raise Invalid.at("", f"The workbook is damaged, has a password, or is over the limit of {bounds}.")
        case "sheet":
            message = f"There is no such sheet. The workbook has: {', '.join(result['names'])}."
            raise Invalid([{"field": "sheet", "message": message}], sheets=result["names"])
    return [(name, cells) for name, cells in result["sheets"]]
