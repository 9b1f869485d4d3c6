"""The fast way through the regular middle of a long text file. Anything irregular is left to the row scanner."""

from typing import Any, NamedTuple

import numpy as np

from ..mechanics.arrays import Floats
from .sheets import SEPARATORS, Sheet

_SHORT = 100_000  # bytes, below which loading the fast parser costs more than it saves
_EDGE = 4_000  # bytes at each end that are always scanned row by row


class Middle(NamedTuple):
    start: int
    stop: int
    values: list[Floats]


def read_middle(sheet: Sheet, first_reading: int, indices: list[int], width: int, mark: str) -> Middle | None:
    """These columns, if each row of the middle has `width` cells and a plain finite number in each."""
    text = sheet.text
    if sheet.separator is None or len(text) < _SHORT or (mark == sheet.separator == "comma"):
        return None
    start = 0
    for _ in range(first_reading):
        start = text.find(b"\n", start) + 1
    start, stop = text.find(b"\n", start + _EDGE) + 1, text.rfind(b"\n", 0, len(text) - _EDGE) + 1
    if not 0 < start < stop or text.count(b'"', 0, start) % 2 or text.count(b'"', stop) % 2:
        return None

    import pyarrow
    from pyarrow import csv

    names = [str(index) for index in range(width)]
    wanted = [str(index) for index in indices]
    try:
        table = csv.read_csv(
            pyarrow.py_buffer(memoryview(text)[start:stop]),
            csv.ReadOptions(column_names=names),
            csv.ParseOptions(delimiter=SEPARATORS[sheet.separator], ignore_empty_lines=False),
            csv.ConvertOptions(
                column_types=dict.fromkeys(wanted, pyarrow.float64()),
                include_columns=wanted,
                null_values=[],
                decimal_point="," if mark == "comma" else ".",
            ),
        )
    except pyarrow.ArrowException:
        return None
    # A quoted line break would put the rows out of step with the lines.
    if text.find(b'"', start, stop) >= 0 and table.num_rows != text.count(b"\n", start, stop):
        return None
    values: list[Any] = [
        np.concatenate([np.from_dlpack(chunk) for chunk in table[name].chunks if len(chunk)]) for name in wanted
    ]
    return Middle(start, stop, values) if all(np.isfinite(column).all() for column in values) else None
