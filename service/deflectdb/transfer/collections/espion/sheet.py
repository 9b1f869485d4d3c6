"""The rows of Espion's workbook. Anything that is not where it is expected is refused, and nothing is guessed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from ....errors import Problem
from ....messages import printable
from ....readers.formats import workbooks
from ....readers.numbers import Cell

# Of the other two sheets, one has no names, and the other is a copy of a few rows with their cells shifted.
NAME = "Sheet1"
FIRST_ROW = 5

# From column A on. The first three stand in row 2, and the others in row 3.
HEADINGS = (
    *("Ref.", "Number", "Beam"),
    *("type", "b", "h", "bw", "hf", "hw"),
    *("nature", "As", "d", "As/bd", "A's", 'd"', "A's/bd\""),
    *("R.H.", "t'", "f'c"),
    *("L", "L/h", "ti", "Md", "Kd", "Mq", "Kq"),
    *("a(i)", "t", "a(t)"),
)

Meaning = TypeVar("Meaning")


@dataclass(frozen=True)
class Row:
    position: int  # in the sheet, counted from 1
    cells: Mapping[str, Cell]  # by heading

    def fault(self, heading: str, message: str) -> Problem:
        return Problem(f"{NAME}, row {self.position}, column {heading}: {message}")

    def text(self, heading: str, required: bool = True) -> str:
        """With single spaces. Some beams are named by a number, which is given without a decimal point."""
        cell = self.cells.get(heading, "")
        text = " ".join(cell.split()) if isinstance(cell, str) else f"{cell:g}"
        if required and not text:
            raise self.fault(heading, "It is empty.")
        return text

    def number(self, heading: str) -> float:
        cell = self.cells.get(heading, "")
        if isinstance(cell, str) or cell <= 0:
            raise self.fault(heading, f"“{printable(self.text(heading))}” is not a number above zero.")
        return cell

    def has(self, heading: str) -> bool:
        """The sheet shows what a beam lacks by an empty cell, or by a zero."""
        return self.cells.get(heading, "") not in ("", 0)

    def choice(self, heading: str, meanings: Mapping[str, Meaning]) -> Meaning:
        if (text := self.text(heading)) not in meanings:
            raise self.fault(heading, f"“{printable(text)}” is none of {', '.join(meanings)}.")
        return meanings[text]


def read(workbook: bytes) -> dict[int, Row]:
    """Each beam's row, by its number."""
    if not workbooks.format_of(workbook):
        raise Problem("It is not a workbook.")
    [(_, cells)] = workbooks.read(workbook, NAME)
    rows = [Row(position, dict(zip(HEADINGS, row, strict=False))) for position, row in enumerate(cells, 1)]
    if len(rows) < FIRST_ROW:
        raise Problem(f"{NAME} has no beams.")
    for column, heading in enumerate(HEADINGS):
        row = rows[1 if column < 3 else 2]
        if row.text(heading, required=False) != heading:
            raise row.fault(heading, f"This heading should stand in column {column + 1}.")
    beams = dict(enumerate(rows[FIRST_ROW - 1 :], 1))
    for number, row in beams.items():
        if row.number("Number") != number:
            raise row.fault("Number", f"It should be {number}.")
    return beams
