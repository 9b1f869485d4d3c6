"""Blocks of each channel's maximum and minimum, which a controller writes under a header of their own."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...mechanics.arrays import Floats
from ..formats.sheets import Row, Sheet
from ..numbers import Cell, either_way, is_word
from .detection import holds_numbers, is_telling
from .layout import shown
from .loggers import signature

_LONG = 100_000  # bytes, above which only a controller's file with several headers is searched
_WORDED_LINE = re.compile(rb"\n[A-Za-z]")
_KEPT = 20_000  # readings of a block, to learn their range


@dataclass
class _Block:
    header: list[Row] = field(default_factory=list)
    readings: list[Row] = field(default_factory=list)

    @cached_property
    def names(self) -> tuple[Cell, ...]:
        named = (cells for _, cells in self.header[::-1] if is_telling(list(map(shown, cells))))
        return tuple(cell for cell in next(named, []) if cell != "")

    @cached_property
    def values(self) -> Floats:
        width = min(len(cells) for _, cells in self.readings)
        return np.array([[either_way(cell) for cell in cells[:width]] for _, cells in self.readings])


def _blocks(sheet: Sheet) -> list[_Block]:
    blocks = [_Block()]
    for row in sheet.rows():
        first = next((cell for cell in row[1] if cell != ""), None)
        if first is None:
            continue
        if not is_word(first) or (not blocks[-1].header and holds_numbers(row[1])):
            if len(blocks[-1].readings) < _KEPT:
                blocks[-1].readings.append(row)
            continue
        if blocks[-1].readings:
            blocks.append(_Block())
        blocks[-1].header = [*blocks[-1].header[-2:], row]
    return [block for block in blocks if block.readings]


def _spans(block: _Block, whole: Floats) -> bool:
    """Whether its two rows reach from the least to the greatest of the other readings, in all but an odd column."""
    own, width = block.values, min(block.values.shape[1], whole.shape[1])
    if len(own) != 2 or width < 2:
        return False
    own, whole = own[:, :width], np.nan_to_num(whole[:, :width])
    slack = 0.1 * np.ptp(whole, axis=0)
    reaches = (own.min(axis=0) <= whole.min(axis=0) + slack) & (own.max(axis=0) >= whole.max(axis=0) - slack)
    return int((reaches & (slack > 0)).sum()) >= max(2, int((slack > 0).sum()) - 1 - width // 4)


def without_extremes(sheet: Sheet) -> Sheet:
    controller = signature(sheet) == "MTS793"
    if len(sheet.text) > _LONG and not (controller and len(_WORDED_LINE.findall(sheet.text)) > 3):
        return sheet
    blocks = _blocks(sheet)
    main = max(blocks, key=lambda block: len(block.readings), default=None)
    if main is None or len(main.readings) <= 2 or not main.names:
        return sheet
    long = [row for block in blocks if len(block.readings) > 2 and block.names == main.names for row in block.readings]
    whole = _Block(readings=long[:: len(long) // _KEPT + 1])
    aside: dict[int, str] = {}
    for block in [block for block in blocks if len(block.readings) <= 2 and len(block.names) > 1][:50]:
        if not all(holds_numbers(cells) for _, cells in block.readings):
            continue
        values = block.values
        if block.names == main.names:
            extremes = _spans(block, whole.values)
        else:
            extremes = controller or (len(values) == 2 and bool((values[0] >= values[1]).all()))
        if extremes:
            header = [row for row in block.header if row[0] >= block.readings[0][0] - 3]
            aside |= {number: "extremes" for number, _ in header + block.readings}
    return replace(sheet, aside=aside) if aside else sheet
