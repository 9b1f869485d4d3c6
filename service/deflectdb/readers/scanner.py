"""Goes through a table's rows: each is a reading, is passed over for a stated reason, or is an error."""

import re
from array import array
from collections.abc import Iterable
from math import isnan
from typing import Any

import numpy as np

from .. import limits
from ..errors import Invalid
from ..mechanics.arrays import Floats
from . import vocabulary
from .bulk import read_middle
from .header import Column, Table, header_cells, shown
from .numbers import MARKS, Cell, both_ways, is_number, marks_shown, two_ways_message
from .sheets import Row, Sheet, split
from .units import lookup, split_heading

_MOST_ERRORS = 50
_MOST_RANGES = 200
_MOST_IDLE_ROWS = 2 * limits.READINGS
_NO_VALUE = re.compile(
    r"#[a-z/0]+[!?]?|[-+]?(nan|inf(inity)?)|n/?a|n\.a\.|null|none|err(or)?\S*|over\S*|ovf|ol|\?+", re.I
)
_DATE_OR_TIME = re.compile(r"\d+[-/.]\d+[-/.]\d{2,}|\d+:\d\d")


def _outline(cells: list[Cell]) -> tuple[str, ...]:
    """A row without its figures, so that a header block is known again with a later time in it."""
    return tuple(re.sub(r"\d[\d.,]*", "0", shown(cell)) for cell in cells if cell != "")


def _is_damaged(cell: Cell) -> bool:
    """Meant as a reading, though it is no number."""
    text = shown(cell)
    numberlike = re.match(r"[-+−(<>~]?[.,]?\d", text) and not re.search(r"\s[^\W\d]{3}", text)
    return bool(_NO_VALUE.fullmatch(text) or (numberlike and not _DATE_OR_TIME.match(text)))


def _is_summary(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1].isalpha() and cell in vocabulary.SUMMARY


class Scanner:
    def __init__(self, sheet: Sheet, table: Table, columns: list[Column], options: dict[str, Any]) -> None:
        self.sheet, self.table, self.columns, self.options = sheet, table, columns, options
        self.indices = [column.position - 1 for column in columns]
        self.passed_over: list[dict[str, Any]] = []
        self.n_passed_over = 0
        self.warnings: list[str] = []
        self.marks: list[str] = []
        self._values = array("d")  # of each reading: each column with a decimal point, and with a comma
        self._rows = array("q")
        self._errors: list[dict[str, Any]] = []
        self._pending: list[tuple[int, Column, Cell, bool]] = []  # half readings since the last whole one
        self._summaries = 0  # how many of the latest readings are labelled as Max, Mean and the like
        self._broken = 0
        self._width = len(table.sample[0]) if sheet.separator == "space" else table.header_width or len(table.sample[0])
        above = [cells for number, cells in sheet.head if number < table.first_row]
        self._known = {_outline(cells) for cells in above if not all(is_number(cell) for cell in cells if cell != "")}
        self._known.discard(_outline(table.sample[0]))
        # Where a summary row has its label: left of the readings, in a column that otherwise has no words.
        first = table.sample[0]
        self._labels = [
            i for i in range(min(*self.indices, len(first))) if not re.search(r"[^\W\d]{2}", shown(first[i]))
        ]

    def read(self) -> list[Floats]:
        """The chosen columns, in the file's own units."""
        sheet = self.sheet
        if self.options.get("decimal"):
            sampled = {self.options["decimal"]}
        else:
            sampled = marks_shown(cell for cells in self.table.sample for cell in cells)
        mark = self._fallback_mark(sampled)
        middle = None
        if mark and len(self.table.sample[0]) <= self._width:
            middle = read_middle(sheet, self.table.first_row, self.indices, len(self.table.sample[0]), mark)
        if middle is None:
            self._scan(sheet.rows())
            return self._finish(mark)

        next_row = self._scan(split(sheet.text[: middle.start] + b" ", str(sheet.separator)), but_last=True)
        self._resume()
        position, count = len(self._rows), len(middle.values[0])
        self._check_count(position + count)
        self._scan(split(sheet.text[middle.stop :], str(sheet.separator), next_row + count))
        ends = self._finish(mark, forced=True)
        self._check_count(len(self._rows) + count)
        return [np.concatenate((e[:position], m, e[position:])) for e, m in zip(ends, middle.values, strict=True)]

    def _fallback_mark(self, sampled: set[str]) -> str | None:
        """The mark for a column that does not show its own."""
        if not sampled and self.sheet.separator == "comma":
            cells = (cell for row in self.table.sample for cell in row if is_number(cell))
            return None if any("," in str(cell) for cell in cells) else "point"
        return next(iter(sampled)) if len(sampled) == 1 else None

    def _scan(self, rows: Iterable[Row], but_last: bool = False) -> int:
        """Returns the last row's number."""
        number, indices, widest = 0, self.indices, max(self.indices)
        loose = self.sheet.separator in ("comma", "space")
        for number, cells in list(rows)[:-1] if but_last else rows:
            if number < self.table.first_row:
                if number not in self.table.header_rows:
                    self._pass(number, "above the table")
                continue
            chosen = (
                [cells[i] for i in indices] if len(cells) > widest else [(cells[i : i + 1] or [""])[0] for i in indices]
            )
            pairs = [both_ways(cell) for cell in chosen]
            if any(isnan(point) and isnan(comma) for point, comma in pairs):
                self._not_a_reading(number, cells, chosen)
            elif (loose and len(cells) != self._width and self._misaligned(number, cells)) or self._repeats_header(
                number, cells
            ):
                pass
            else:
                if self._labels and any(_is_summary(cells[i]) for i in self._labels):
                    self._summaries += 1
                elif self._pending or self._summaries:
                    self._resume()
                self._rows.append(number)
                for pair in pairs:
                    self._values.extend(pair)
                self._check_count(len(self._rows))
            if len(self._errors) >= _MOST_ERRORS:
                raise Invalid(self._errors)
        return number + but_last

    def _repeats_header(self, number: int, cells: list[Cell]) -> bool:
        if repeats := bool(self._known) and str(cells[0])[:1].isalpha() and _outline(cells) in self._known:
            self._pass(number, "repeated header")
        return repeats

    def _check_count(self, count: int) -> None:
        if count > limits.READINGS:
            raise Invalid.at("", f"The file is over the limit of {limits.READINGS:,} readings.")

    def _resume(self) -> None:
        """Readings go on, so what came just before was not the end of the table."""
        for number, column, cell, _ in self._pending[: None if self.options.get("skip_broken") else _MOST_ERRORS]:
            self._bad_cell(number, column, cell)
        self._pending, self._summaries = [], 0

    def _misaligned(self, number: int, cells: list[Cell]) -> bool:
        """A row with a cell too many, or between spaces too few, may have its numbers in the wrong columns."""
        if any(map(is_number, cells[self._width :])) or (len(cells) < self._width and self.sheet.separator == "space"):
            why = (
                "Are there decimal commas or thousands separators without quotes?"
                if self.sheet.separator == "comma"
                else ""
            )
            self._fault(
                number, None, f"Row {number} has {len(cells)} cells where the table has {self._width}. {why}".strip()
            )
            return True
        return False

    def _not_a_reading(self, number: int, cells: list[Cell], chosen: list[Cell]) -> None:
        if all(cell == "" for cell in cells):
            return self._pass(number, "blank")
        bad = [(column, cell) for column, cell in zip(self.columns, chosen, strict=True) if not is_number(cell)]
        label = shown(next(cell for cell in cells if cell != ""))
        if self._changes_header(number, cells):
            message = f"Row {number} begins another table, with other columns or units. Upload one table at a time."
            raise Invalid([*self._errors, {"field": "", "message": message, "row": number}])
        if _outline(cells) in self._known:
            return self._pass(number, "repeated header")
        written = [(column, cell) for column, cell in bad if cell != ""]
        if label.startswith("#") and not _is_damaged(label):
            return self._pass(number, "text")
        if len(bad) == len(chosen) and not any(_is_damaged(cell) for _, cell in written):
            return self._pass(
                number, "text" if written or not any(map(is_number, cells)) else "no reading in these columns"
            )
        # Half a reading. At the table's end that is a footer or a shorter column; before it, a fault.
        footer = _is_summary(label) or label.endswith(":") or re.fullmatch(r"\D+ \D+", label)
        if footer or not written:
            return self._pending.append((number, *(written or bad)[0], bool(footer)))
        self._resume()
        for column, cell in written[:1] if self.options.get("skip_broken") else written:
            self._bad_cell(number, column, cell)

    def _bad_cell(self, number: int, column: Column, cell: Cell) -> None:
        empty = "is empty" if self.sheet.separator else "is empty or holds an error"
        held = f"{empty}, and readings follow" if cell == "" else f"holds “{shown(cell)}”, which is not a number"
        self._fault(number, column, f"Row {number} of {column} {held}.")

    def _changes_header(self, number: int, cells: list[Cell]) -> bool:
        """Whether this row gives the chosen columns other names or units than the header did."""
        texts = header_cells(self.sheet, (number, cells), self._width)
        texts = [texts[i] if i < len(texts) else "" for i in self.indices]
        if (
            not all(texts)
            or any(map(is_number, texts))
            or any(tuple(cells) == tuple(row) for _, row in self.sheet.head[: self.table.first_row])
        ):
            return False
        for column, text in zip(self.columns, texts, strict=True):
            heading = split_heading(text)
            unit = lookup(text) or (None if heading.bare and text == column.heading else heading.unit)
            renamed = not lookup(text) and vocabulary.plain(heading.name) != vocabulary.plain(column.name)
            telling = unit or any(text in words for words in vocabulary.KNOWN)
            if (unit and column.unit and unit != column.unit) or (renamed and telling and text != column.heading):
                return True
        return False

    def _fault(self, number: int, column: Column | None, message: str) -> None:
        if self.options.get("skip_broken"):
            self._broken += 1
            self._pass(number, "broken")
        else:
            place = {"row": number} | ({"column": column.position} if column else {})
            self._errors.append(
                {"field": "", "message": f"{message} To pass over such rows, set skip_broken.", **place}
            )

    def _pass(self, number: int, reason: str) -> None:
        self.n_passed_over += 1
        if self.n_passed_over > _MOST_IDLE_ROWS:
            raise Invalid.at("", f"The file is over the limit of {_MOST_IDLE_ROWS:,} rows that are not readings.")
        last = self.passed_over[-1] if self.passed_over else None
        if last and (last["to_row"], last["reason"]) == (number - 1, reason):
            last["to_row"] = number
        elif len(self.passed_over) < _MOST_RANGES:
            self.passed_over.append({"from_row": number, "to_row": number, "reason": reason})

    def _finish(self, fallback: str | None, forced: bool = False) -> list[Floats]:
        for _ in range(self._summaries):
            self._pass(self._rows.pop(), "summary")
        for number, _, _, footer in self._pending:
            self._pass(number, "text" if footer else "a column has ended")
        if gaps := [(number, column) for number, column, _, footer in self._pending if not footer]:
            number, column = gaps[0]
            self.warnings.append(f"{column} has no value from row {number}, so {len(gaps):,} row(s) were passed over.")
        if self._broken:
            self.warnings.append(f"{self._broken:,} row(s) with a broken or empty cell were passed over.")
        self.passed_over.sort(key=lambda one: one["from_row"])
        values = np.frombuffer(self._values).reshape(-1, len(self.columns), 2)[: len(self._rows)]
        forced = forced or bool(self.options.get("decimal"))
        decided = [self._decide(column, values[:, i], fallback, forced) for i, column in enumerate(self.columns)]
        if self._errors:
            raise Invalid(sorted(self._errors, key=lambda error: error["row"]))
        return decided

    def _decide(self, column: Column, values: Floats, fallback: str | None, forced: bool) -> Floats:
        """One column's values under the decimal mark that most of its own cells prove."""
        misfits = np.isnan(values).sum(axis=0)
        mark = fallback if forced or misfits[0] == misfits[1] else MARKS[int(misfits.argmin())]
        differs = np.flatnonzero(values[:, 0] != values[:, 1])
        if mark is None and not misfits.any() and len(differs):
            row, message = self._rows[differs[0]], two_ways_message(*values[differs[0]])
            self._errors.append(
                {
                    "field": "decimal",
                    "message": f"Row {row} of {column}: {message}",
                    "row": row,
                    "column": column.position,
                }
            )
        mark = mark or "point"
        self.marks.append(mark)
        chosen = values[:, MARKS.index(mark)]
        for index in np.flatnonzero(np.isnan(chosen))[:_MOST_ERRORS].tolist():
            row = self._rows[index]
            message = f"Row {row} of {column} is not a number with a decimal {mark}, as the others are."
            self._errors.append({"field": "", "message": message, "row": row, "column": column.position})
        return chosen
