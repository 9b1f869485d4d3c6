"""The fast way through a long text file.

It takes only lines that the row scanner would take as plain readings, and leaves the scanner every other line, and the
first and last of each run. So the scanner is in the same state at each line that it sees as if it had seen them all.
"""

import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...limits import MB
from ...mechanics.arrays import Floats, Ints
from ..formats.sheets import SEPARATORS, Row, Sheet, split
from .rows import Rows

_SHORT = 100_000  # bytes, below which loading the fast parser costs more than it saves
_RUN = 20  # lines, likewise for a run among irregular ones
_THREADS = 4
_BLOCK = 1000  # lines


class Middle(NamedTuple):
    rows: Ints  # the numbers of those that were read
    values: list[Floats]
    # Each stretch of the rest: its first row's number, and its bytes' start and stop.
    others: list[tuple[int, int, int]]

    def other_rows(self, sheet: Sheet) -> Iterator[Row]:
        for number, start, stop in self.others:
            yield from split(sheet.text[start:stop], str(sheet.separator), number)

    def among(self, values: list[Floats], rows: Ints) -> tuple[list[Floats], Ints]:
        """The columns and the row numbers of all the readings, given those of the other rows."""
        cuts, own_cuts = np.unique(np.searchsorted(self.rows, rows), return_index=True)

        def joined(many: np.ndarray, few: np.ndarray) -> np.ndarray:
            return np.concatenate(list(chain(*zip(np.split(few, own_cuts), np.split(many, cuts), strict=True))))

        return list(map(joined, self.values, values)), joined(self.rows, rows)


def _plain_line(separator: str, indices: list[int], width: int, mark: str, kinds: Rows | None) -> str:
    """A pattern for RE2, which takes one line with its end."""
    point = "," if mark == "comma" else r"\."
    number = rf"[-+]?(?:\d{{1,24}}(?:{point}\d{{0,24}})?|{point}\d{{1,24}})(?:[eE][-+]?0?\d{{1,2}})?"
    gap = rf"\x{ord(separator):02x}"
    figures = rf'[-+.\d][^"{gap}\x00-\x1f\x7f-\xff]*'  # a number, a date or a time

    def cell(index: int) -> str:
        if index in indices:
            forms = [number]
        else:
            words = kinds.plain_words(index) if kinds else set()
            simple = (word for word in words if re.fullmatch(r"[\w :/.-]+", word, re.ASCII) and separator not in word)
            forms = sorted({re.sub(r"\d+", r"\\d+", word.replace(".", r"\.")) for word in simple})[:20]
            forms += [figures] * (not kinds or index < kinds.numbers_end) + [""] * (separator != " ")
        either = f"(?:{'|'.join(forms)})"
        return either if separator == " " else f'(?: *{either} *|"{either}")'

    return rf"{gap.join(map(cell, range(width)))}\r?\n"


def _matching(text: bytes, starts: Ints, pattern: str) -> np.ndarray:
    import pyarrow
    from pyarrow import compute

    buffers = [None, pyarrow.py_buffer(starts.data), pyarrow.py_buffer(text)]
    lines = pyarrow.Array.from_buffers(pyarrow.large_binary(), len(starts) - 1, buffers)
    size = len(lines) // min(pyarrow.cpu_count(), _THREADS) + 1

    def match(first: int) -> np.ndarray:
        found = compute.match_substring_regex(lines.slice(first, size), pattern)
        return np.from_dlpack(found.cast(pyarrow.uint8())).astype(bool)

    with ThreadPoolExecutor(_THREADS) as threads:
        return np.concatenate([np.zeros(0, bool), *threads.map(match, range(0, len(lines), size))])


def _lines_like(text: bytes, starts: Ints, line: str) -> np.ndarray:
    """Starting a match costs more than running it, so lines are tried one by one only in a block that fails whole."""
    count = len(starts) - 1
    edges = starts[[*range(0, count, _BLOCK), count]]
    sound = _matching(text, edges, f"^(?:{line})*$")
    found = sound.repeat(_BLOCK)[:count]
    others = b"".join(memoryview(text)[start:stop] for start, stop in edges[_runs(~sound)].tolist())
    found[~found] = _matching(others, _line_starts(others), f"^{line}$")
    return found


def _line_starts(text: bytes) -> Ints:
    """With that of the line after the last whole one."""
    codes = np.frombuffer(text, np.uint8)

    def after_line_ends(start: int) -> Ints:
        return np.flatnonzero(codes[start : start + MB] == ord("\n")) + (start + 1)

    with ThreadPoolExecutor(_THREADS) as threads:
        return np.concatenate([[0], *threads.map(after_line_ends, range(0, len(codes), MB))])


def _runs(flags: np.ndarray) -> Ints:
    """The start and stop of each run of true values."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def _parse(text: bytes | memoryview, separator: str, indices: list[int], width: int, mark: str) -> list[Floats]:
    import pyarrow
    from pyarrow import csv

    wanted = [str(index) for index in indices]
    table = csv.read_csv(
        pyarrow.py_buffer(text),
        csv.ReadOptions(column_names=[str(index) for index in range(width)]),
        csv.ParseOptions(delimiter=separator),
        csv.ConvertOptions(
            column_types=dict.fromkeys(wanted, pyarrow.float64()),
            include_columns=wanted,
            null_values=[],
            decimal_point="," if mark == "comma" else ".",
        ),
    )
    return [np.concatenate([np.from_dlpack(chunk) for chunk in table[name].chunks if len(chunk)]) for name in wanted]


def read_middle(
    sheet: Sheet, first_reading: int, indices: list[int], width: int, mark: str, kinds: Rows | None = None
) -> Middle | None:
    """These columns of the long runs of lines that have `width` cells and nothing unusual in any."""
    text = sheet.text
    if sheet.separator is None or len(text) < _SHORT or mark == sheet.separator == "comma" or sheet.stand_ins:
        return None
    # Each row must be one line, so no line may end in a lone carriage return or within quotation marks.
    if max(indices) >= width or (b"\r" in text and text.count(b"\r") != text.count(b"\r\n")):
        return None
    from pyarrow import ArrowException

    separator = SEPARATORS[sheet.separator]
    starts = _line_starts(text)
    gap = rf"\x{ord(separator):02x}"
    closed = rf'(?: *"(?:[^"]|"")*"[^"{gap}]*| *[^" {gap}][^{gap}]*| *)'
    try:
        if b'"' in text and not _matching(text, starts, rf"^{closed}(?:{gap}{closed})*$")[first_reading - 1 :].all():
            return None
        plain = _lines_like(text, starts, _plain_line(separator, indices, width, mark, kinds))
        plain[: first_reading - 1] = False
        plain[[number - 1 for number in sheet.aside if number <= len(plain)]] = False
        edges = _runs(plain)
        runs = (edges[edges[:, 1] - edges[:, 0] >= _RUN] + [1, -1]).tolist()
        if not runs:
            return None
        parts = [memoryview(text)[starts[first] : starts[last]] for first, last in runs]
        values = _parse(parts[0] if len(parts) == 1 else b"".join(parts), separator, indices, width, mark)
    except ArrowException:
        return None
    after, before = [0, *(last for _, last in runs)], [*(int(starts[first]) for first, _ in runs), len(text)]
    others = [(line + 1, int(starts[line]), stop) for line, stop in zip(after, before, strict=True)]
    return Middle(np.concatenate([np.arange(first + 1, last + 1) for first, last in runs]), values, others)
