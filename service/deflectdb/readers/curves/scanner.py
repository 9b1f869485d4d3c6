"""Goes through a table's rows: each is a reading, is passed over for a stated reason, or is an error."""

from array import array
from collections.abc import Iterable
from itertools import repeat
from math import isnan
from typing import NamedTuple

import numpy as np

from ... import limits
from ...descriptions.files import FileOptions
from ...descriptions.from_json import also_takes_json
from ...errors import Invalid
from ...mechanics.arrays import Floats, Ints
from ..formats.sheets import Row, Sheet, cell_fault
from ..headers.layout import Column, Table, shown
from ..numbers import MARKS, Cell, both_ways, is_number, marks_shown, two_ways_message
from .bulk import Middle, read_middle
from .parse_report import MOST_ERRORS, Gap, ParseReport
from .rows import Rows, is_damaged, is_footer, is_struck_out

_EMPTY = "is empty, and readings follow."


class _Pending(NamedTuple):
    """A row since the last reading that may end the table, but is a fault if readings follow."""

    row: int
    column: Column | None
    why: str
    is_text: bool  # as a footer is. Otherwise its column has ended


class Scanner(ParseReport):
    @also_takes_json
    def __init__(self, sheet: Sheet, table: Table, columns: list[Column], options: FileOptions) -> None:
        super().__init__(columns, options)
        self.sheet, self.table = sheet, table
        self.kinds = Rows(sheet, table, columns)
        self._values = array("d")  # of each reading: each column with a decimal point, and with a comma
        self._rows = array("q")
        self._pending: list[_Pending] = []
        self._summaries = 0  # how many of the latest readings are labelled as a summary
        self._set_apart = False  # a row was passed over since the last plain reading
        self._worded = False  # and it had words
        self._title: str | None = None  # the latest such row that held a title alone
        self._short: list[int] = []  # the rows of readings that have too few cells
        self._doubtful: tuple[int, str] | None = None  # the first reading whose label may say that it is none
        self._ends: list[list[Cell]] = []  # the cells of the first reading and of the latest

    def read(self) -> list[Floats]:
        """The chosen columns, in the file's own units."""
        mark, middle = self.options.decimal or self._sampled_mark(), None
        if mark and not self.table.last_row:
            first = next((number for number, _ in self.sheet.head if number >= self.table.first_row), 1)
            middle = read_middle(self.sheet, first, self.kinds.indices, len(self.table.sample[0]), mark, self.kinds)
        if not (mark and middle and self._scan_around(middle, mark)):
            middle = None
            self._scan(self.sheet.rows())
        values = self._finish(mark)
        rows: Ints = np.array(self._rows, np.int64)
        if middle:
            self.check_count(len(rows) + len(middle.rows))
            values, rows = middle.among(values, rows)
        values = self.close(*self._without_short_rows(values, rows))
        if self._doubtful:
            number, label = self._doubtful
            self.warnings.append(f"Row {number} is labelled “{label}”, and was read. If it is no reading, remove it.")
        return values

    def _scan_around(self, middle: Middle, mark: str) -> bool:
        """Unless a number there has the other decimal mark. Then only all the rows can tell which is the odd one."""
        own = MARKS.index(mark)
        for _, cells in middle.other_rows(self.sheet):
            pairs = (both_ways(cells[i]) for i in self.kinds.indices if i < len(cells))
            if any(isnan(pair[own]) and not isnan(pair[1 - own]) for pair in pairs):
                return False
        self._scan(middle.other_rows(self.sheet))
        return True

    def _sampled_mark(self) -> str | None:
        """The decimal mark for a column that does not show its own."""
        sample = self.table.sample
        chosen = [row[i] for row in sample for i in self.kinds.indices if i < len(row) and is_number(row[i])]
        if marks := marks_shown(chosen):
            return marks.pop() if len(marks) == 1 else None
        # Other columns, or the separator, may confirm that a mark is decimal, but never that it groups thousands.
        marks = marks_shown(cell for row in sample for cell in row)
        if not marks and self.sheet.has_bare_numbers_between_commas:
            marks = {"point"}
        for mark, other in (("point", ","), ("comma", ".")):
            if marks == {mark} and not any(other in cell for cell in chosen if isinstance(cell, str)):
                return mark
        return self.table.decimal

    def _scan(self, rows: Iterable[Row]) -> None:
        indices, widest = self.kinds.indices, max(self.kinds.indices)
        for number, cells in rows:
            padded = cells if len(cells) > widest else cells + [""] * widest + [""]
            pairs = [both_ways(padded[i]) for i in indices]
            if number in self.sheet.aside:
                self.list_row(number, self.sheet.aside[number])
            elif number < self.table.first_row:
                if number not in self.table.header_rows:
                    self._pass(number, "above the table", cells)
            elif number > (self.table.last_row or number):
                self.list_row(number, "another curve")
            elif self.kinds.strikes_out and is_struck_out(cells) and any(map(is_number, cells)):
                self.list_row(number, "struck out")
            elif any(isnan(point) and isnan(comma) for point, comma in pairs):
                self._not_a_reading(number, cells, [padded[i] for i in indices])
            else:
                self._numbers(number, cells, pairs)
            if len(self.errors) >= MOST_ERRORS:
                raise Invalid(self.errors)
            if number > limits.ROWS:
                raise Invalid.at("", f"The file is over the limit of {limits.ROWS:,} rows.")

    def _numbers(self, number: int, cells: list[Cell], pairs: list[tuple[float, float]]) -> None:
        """A row with a number in each chosen column."""
        kinds = self.kinds
        if str(cells[0])[:1].isalpha() and kinds.repeats_header(cells):
            return self._pass(number, "repeated header")
        if label := kinds.label_for_counter(cells):
            if not self._rows:
                return self._pass(number, "above the table")
            return self._pending.append(_Pending(number, None, f"is labelled “{label}”, among the readings.", True))
        if why := kinds.misalignment(cells):
            return self.fault(number, None, why)
        if kinds.may_be_summary(cells, self._set_apart):
            self._summaries += 1
        else:
            if self._set_apart or not self._rows:
                self.gaps.append(Gap(number, self._worded, self._title))
            if not self._doubtful and (label := kinds.doubtful_label(cells)):
                self._doubtful = number, label
            self._resume()
            self._ends = [self._ends[0] if self._ends else cells, cells]
        if kinds.is_short(cells):
            self._short.append(number)
        self._rows.append(number)
        for pair in pairs:
            self._values.extend(pair)
        self.check_count(len(self._rows))

    def _resume(self) -> None:
        """Readings go on, so what came just before was not the end of the table."""
        for number, column, why, _ in self._pending[: None if self.options.skip_broken else MOST_ERRORS]:
            self.fault(number, column, why)
        self._pending, self._summaries, self._set_apart, self._worded = [], 0, False, False
        self._title = None

    def _not_a_reading(self, number: int, cells: list[Cell], chosen: list[Cell]) -> None:
        """A row that lacks a number in a chosen column. `chosen` are its cells in those columns."""
        if all(cell == "" for cell in cells):
            return self._pass(number, "blank")
        if self.table.has_gaps and "" in chosen and all(cell == "" or is_number(cell) for cell in chosen):
            return self.list_row(number, "no reading in these columns")
        if self.kinds.changes_header(self.kinds.headings(number, cells)):
            message = f"Row {number} begins another table, with other columns or units. Upload one table at a time."
            raise Invalid([*self.errors, {"field": "", "message": message, "row": number}])
        if self.kinds.repeats_header(cells):
            return self._pass(number, "repeated header", cells)
        if is_struck_out(cells) and (self.kinds.strikes_out or not any(map(is_number, cells))):
            return self._pass(number, "text", cells)
        if any(is_number(cell) or is_damaged(cell) or cell_fault(cell) for cell in chosen):
            return self._broken_reading(number, cells, chosen)
        return self._words(number, cells, chosen)

    def _words(self, number: int, cells: list[Cell], chosen: list[Cell]) -> None:
        """A row with nothing like a number in any chosen column."""
        if self._rows and self.kinds.headings(number, cells):
            why = "has words in every column, as another table's header has."
            self._pending.append(_Pending(number, None, why, is_text=True))
        elif any(chosen) or not any(map(is_number, cells)):
            self._pass(number, "text", cells)
        else:
            self._pass(number, "no reading in these columns", cells)

    def _broken_reading(self, number: int, cells: list[Cell], chosen: list[Cell]) -> None:
        """Part of a reading. It is a fault, unless it is of a kind that may end a table and no readings follow.

        Those kinds are a footer, a column that is shorter than the others, and the errors of a workbook whose
        formulas run on below its readings.
        """
        lacking = {column: cell for column, cell in zip(self.columns, chosen, strict=True) if not is_number(cell)}
        faults = [
            (column, cell_fault(cell) or f"holds “{shown(cell)}”, which is not a number.")
            for column, cell in lacking.items()
            if cell != ""
        ]
        footer = is_footer(shown(next(cell for cell in cells if cell != "")))
        formulas_run_on = not self.sheet.separator and all(cell == "" or cell_fault(cell) for cell in lacking.values())
        if not faults:
            self._pending.append(_Pending(number, next(iter(lacking)), _EMPTY, is_text=footer))
        elif footer or formulas_run_on:
            self._pending.append(_Pending(number, *faults[0], is_text=footer))
        else:
            self._resume()
            for column, why in faults[:1] if self.options.skip_broken else faults:
                self.fault(number, column, why)

    def _without_short_rows(self, values: list[Floats], rows: Ints) -> tuple[list[Floats], Ints]:
        """A logger that drops a cell with its separator moves the later numbers into the wrong columns.

        So a few short rows among whole ones are faults. Many are the gaps of a last column that was read less often,
        and those at the end are where it stopped.
        """
        if not self._short:
            return values, rows
        is_short = np.isin(rows, self._short)
        inside = np.flatnonzero(is_short & (rows < rows[~is_short].max(initial=0)))
        if not 0 < len(inside) <= max(1, len(rows) // 4):
            if len(inside) or len(self._short) <= max(1, len(rows) // 100):
                self.warnings.append(
                    f"Row {self._short[0]} has fewer cells than the others. Are its numbers in the right columns?"
                )
            return values, rows
        return self.without(values, rows, inside, None, repeat("has too few cells, so its numbers may have shifted."))

    def fault(self, number: int, column: Column | None, why: str) -> None:
        super().fault(number, column, why)
        self._set_apart |= bool(self.options.skip_broken and self._rows)

    def _pass(self, number: int, reason: str, cells: Iterable[Cell] = ()) -> None:
        self.list_row(number, reason)
        self._set_apart = bool(self._rows)
        self._worded |= reason in ("text", "repeated header")
        words = [cell for cell in cells if cell != ""]
        if len(words) == 1 or (words and self.sheet.separator == "space" and len(words) < 4):
            self._title = " ".join(map(shown, words)).lstrip("#% ")

    def _finish(self, fallback: str | None) -> list[Floats]:
        if not self._rows and not self.sheet.separator:  # errors all the way down
            self._resume()
        for _ in range(self._summaries):
            self._pass(self._rows.pop(), "summary")
        for pending in self._pending:
            self._pass(pending.row, "text" if pending.is_text else "a column has ended")
        if ended := [pending for pending in self._pending if not pending.is_text]:
            number, column, why, _ = ended[0]
            self.ended(column, number, len(ended), "" if why == _EMPTY else f" There it {why}")
        if self._ends and (naming := self.kinds.other_specimen(*self._ends)):
            raise Invalid.at(
                "", f"{naming} names several specimens. Upload one test at a time.", column=naming.position
            )
        values = np.frombuffer(self._values).reshape(-1, len(self.columns), 2)[: len(self._rows)]
        forced = bool(self.options.decimal)
        decided = [self._decide(column, values[:, i], fallback, forced) for i, column in enumerate(self.columns)]
        if self.errors:
            raise Invalid(sorted(self.errors, key=lambda error: error["row"]))
        return decided

    def _decide(self, column: Column, values: Floats, fallback: str | None, forced: bool) -> Floats:
        """One column's values under the decimal mark that most of its own cells prove."""
        misfits = np.isnan(values).sum(axis=0)
        mark = fallback if forced or misfits[0] == misfits[1] else MARKS[int(misfits.argmin())]
        differs = np.flatnonzero(values[:, 0] != values[:, 1])
        if mark is None and not misfits.any() and len(differs):
            row, message = self._rows[differs[0]], two_ways_message(*values[differs[0]])
            self.add_error(row, column, f"Row {row} of {column}: {message}", "decimal")
        mark = mark or "point"
        self.marks.append(mark)
        chosen = values[:, MARKS.index(mark)]
        for index in np.flatnonzero(np.isnan(chosen))[:MOST_ERRORS].tolist():
            row = self._rows[index]
            message = f"Row {row} of {column} is not a number with a decimal {mark}, as the others are."
            self.add_error(row, column, message)
        return chosen
