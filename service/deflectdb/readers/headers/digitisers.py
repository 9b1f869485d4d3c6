"""The text that Engauge Digitizer and WebPlotDigitizer export: curves under one another, or side by side.

Engauge heads each with `x,name`, and those over one x with `x,name,name`. WebPlotDigitizer has a name over each `X,Y`.
"""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ... import limits
from ...descriptions.files import FileOptions
from ...errors import Invalid
from .. import vocabulary
from ..formats.sheets import Row, Sheet
from ..numbers import Cell, is_number
from ..vocabulary import before_brackets
from .detection import column_of, holds_numbers
from .layout import Column, Table, shown
from .units import split_heading

_LONGEST = 20_000_000  # bytes


class Traced(NamedTuple):
    """One curve."""

    name: str | None
    table: Table
    x: Column
    y: Column


def _texts(sheet: Sheet, cells: list[Cell]) -> list[str]:
    texts = [shown(cell) for cell in cells]
    if texts[:1] == ["#"] and sheet.separator == "space":
        texts.pop(0)
    while texts and not texts[-1]:
        texts.pop()
    return [texts[0].lstrip("#").strip(), *texts[1:]] if texts else []


def _axis(text: str) -> str:
    return before_brackets(split_heading(text).name).casefold()


def _column(index: int, text: str) -> Column:
    """A curve's name may hold anything, so only a known unit in brackets is one."""
    column, heading = column_of(index, text), split_heading(text)
    if heading.unit and text.endswith((")", "]")):
        return column
    return replace(column, name=text, unit=None, unit_text=None)


def _block(sheet: Sheet, above: list[Cell], header: Row, body: list[Row]) -> list[Traced]:
    texts = _texts(sheet, header[1])
    sample = [cells for _, cells in body if holds_numbers(cells)][:200]
    if not sample:
        return []
    if sheet.separator == "space" and max(map(len, sample)) == 2:
        texts = [texts[0], " ".join(texts[1:])]
    columns = [_column(index, text) for index, text in enumerate(texts)]
    table = Table(columns, header[0] + 1, [header[0]], len(texts), sample, body[-1][0], has_gaps=len(texts) > 2)
    found, x = [], columns[0]
    for column in columns[1:]:
        if column.heading.casefold() == texts[0].casefold():
            x = column
        elif column.heading:
            name: str | None = column.heading
            if _axis(column.heading) == "y":
                name = shown(above[x.position - 1]) or None if x.position <= len(above) else None
            found.append(Traced(name, table, x, column))
    return found


def _label_of_x(sheet: Sheet, options: FileOptions) -> str | None:
    """That which begins each header. Engauge lets it be changed, and then only the shape of the file tells."""
    filled = [cells for _, cells in sheet.head if any(cell != "" for cell in cells)]
    over_numbers = (_texts(sheet, cells) for cells, after in pairwise(filled) if is_number(after[0]))
    headers = [texts for texts in over_numbers if len(texts) > 1 and texts[0] and not is_number(texts[0])]
    if not headers:
        return None
    label = headers[0][0].casefold()
    names = [name for texts in headers for name in texts[1:] if name.casefold() != label]
    stacked = len({tuple(texts) for texts in headers if texts[0].casefold() == label}) > 1
    if any(column_of(0, name).could_be_length for name in names) and not (stacked and label == "x"):
        return None
    if _axis(label) == "x":
        return label
    named = column_of(0, label).could_be_length and not any(map(vocabulary.is_load, names))
    return label if named and (stacked or options.curve is not None) else None


def traced_curves(sheet: Sheet, options: FileOptions) -> list[Traced]:
    """None, if the sheet is not laid out as a digitiser's."""
    if len(sheet.text) > _LONGEST or not (label := _label_of_x(sheet, options)):
        return []
    blocks: list[tuple[list[Cell], Row, list[Row]]] = []
    before: list[Cell] = [""]
    for row in sheet.rows():
        texts = _texts(sheet, row[1]) if row[1] and not is_number(row[1][0]) else []
        if len(texts) > 1 and texts[0].casefold() == label:
            if blocks and blocks[-1][2] and not is_number(before[0]) and any(before):
                blocks[-1][2].pop()  # the names of the next
            blocks.append(([] if holds_numbers(before[:2]) else before, row, []))
        elif blocks:
            blocks[-1][2].append(row)
        before = row[1] or [""]
        if len(blocks) > limits.COLUMNS:
            raise Invalid.at("", f"The file is over the limit of {limits.COLUMNS:,} curves.")
    return [curve for block in blocks for curve in _block(sheet, *block)]
