"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from math import isfinite, nan

from ..descriptions.files import MARKS

Cell = str | float  # a workbook's numbers arrive as numbers

_TIDY = {0x2212: "-", 0x2013: "-", 0xA0: " ", 0x202F: " ", 0x2009: " ", 0x2019: "'", 0xFEFF: None}
_TIDY |= {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
_EXPONENT = r"(?:[eE](?:-\d{1,3}|\+?0*\d{1,2}))"  # never so large that the number overflows


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{group} '])\d{{3}}(?:(?P=gap)\d{{3}})*(?:[{decimal}]\d*)?"
    return re.compile(rf"(?:[+-] *)?(?:(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+){_EXPONENT}?|{grouped})", re.ASCII)


_POINT, _COMMA = _pattern(".", ","), _pattern(",", ".")
_WITHOUT_GROUPS = str.maketrans("", "", ", '"), str.maketrans(",", ".", ". '")


def _tidied(cell: str) -> str:
    return "" if len(cell) > 64 else cell if cell.isascii() else cell.translate(_TIDY).strip()


def both_ways(cell: Cell) -> tuple[float, float]:
    """The cell's value with a decimal point and with a decimal comma; NaN where it is no number."""
    if not isinstance(cell, str):
        return cell, cell
    text = _tidied(cell)
    point = float(text.translate(_WITHOUT_GROUPS[0])) if _POINT.fullmatch(text) else nan
    return point, float(text.translate(_WITHOUT_GROUPS[1])) if _COMMA.fullmatch(text) else nan


def either_way(cell: Cell) -> float:
    """Where the decimal mark does not matter, or is not known yet."""
    point, comma = both_ways(cell)
    return point if isfinite(point) else comma


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_POINT.fullmatch(text := _tidied(cell)) or _COMMA.fullmatch(text))


def is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1].isalpha()


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these cells prove: 0.25 proves a point, while 1.250 proves nothing."""
    fits = {tuple(map(isfinite, both_ways(cell))) for cell in cells}
    return {mark for mark, only in zip(MARKS, ((True, False), (False, True)), strict=True) if only in fits}


def two_ways_message(point: float, comma: float) -> str:
    return (
        f"This number is {point:g} with a decimal point and {comma:g} with a decimal comma, and nothing in the "
        "file tells which. Set decimal to point or comma."
    )
