"""Tells whether a file holds more than the curve that was read from it. In doubt, it does."""

import re
from itertools import islice

import numpy as np

from ..formats.encodings import to_utf8
from ..formats.sheets import HEAD_ROWS, split
from ..headers.detection import column_of
from ..headers.layout import ColumnFound
from ..numbers import is_number
from .reading import Curve

_TAIL = 1000  # bytes
_COUNTER = re.compile(r"#|n|no\.?|nr\.?|index|sample|scan|reading|point|step|row", re.IGNORECASE)


def _is_harmless(column: ColumnFound) -> bool:
    """A clock, a counter or an empty column says nothing of another test."""
    if not (name := column["name"]):
        return not column["numeric"]
    return bool(_COUNTER.fullmatch(name)) or column_of(0, name, column["unit"] or "").could_be_time


def _count_lines(text: bytes) -> int:
    """Without the blank ones at the end."""
    line_end = b"\n" if b"\n" in text else b"\r"
    tail = text[-_TAIL:] if text[-_TAIL:].strip() else text
    n_line_ends = int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord(line_end)))
    return n_line_ends - tail[len(tail.rstrip()) :].count(line_end) + 1


def holds_more(data: bytes, curve: Curve) -> bool:
    """False only for a text file of a header and then this curve's rows, with no other measurement beside them.

    Any other format may hold what no reader looks at: hidden sheets, comments, pictures or a whole paper.
    """
    reading = curve.reading
    if reading["format"] != "text" or curve.curves or not (separator := reading["separator"]):
        return True
    first = reading["load"] or reading.get("moment") or reading["time"]
    read = {column["column"] for column in (first, *reading["deflection"], *reading["supports"])}
    if not all(column["position"] in read or _is_harmless(column) for column in curve.columns):
        return True
    text = to_utf8(data, reading["encoding"])[0] if data[:2000].count(0) else data  # UTF-16 must be decoded to count
    n_spare = _count_lines(text) - reading["n_readings"]
    if not 0 <= n_spare <= HEAD_ROWS:
        return True
    # If the spare lines are not all above the curve, then one of its rows is among these, and holds two numbers.
    *header, (_, first_row) = islice(split(text, separator), n_spare + 1)
    described = {column["position"] for column in curve.columns}
    beside = any(is_number(cell) for position, cell in enumerate(first_row, 1) if position not in described)
    return beside or any(sum(map(is_number, cells)) > 1 for _, cells in header)
