"""Goes through a table's rows: each is a reading, is passed over for a stated reason, or is an error."""

from array import array
from collections.abc import Iterable
from math import isnan

import numpy as np

from .. import limits
from ..descriptions.files import FileOptions
from ..descriptions.from_json import also_takes_json
from ..errors import Invalid
from ..mechanics.arrays import Floats
from .bulk import Middle, read_middle
from .layout import Column, Table, shown
from .ledger import MOST_ERRORS, Gap, Ledger
from .numbers import MARKS, Cell, both_ways, is_number, marks_shown, two_ways_message
from .rows import Rows, is_damaged, is_footer, is_struck_out
from .sheets import Row, Sheet, cell_fault

_MOST_ROWS = 3 * limits.READINGS


class Scanner(Ledger):
    @also_takes_json
    def __init__(self, sheet: Sheet, table: Table, columns: list[Column], options: FileOptions) -> None:
        super().__init__(columns, options)
        self.sheet, self.table = sheet, table
        self.kinds = Rows(sheet, table, columns)
        self._values = array("d")  # of each reading: each column with a decimal point, and with a comma
        self._rows = array("q")
        # Rows since the last reading that may end the table, but are faults if readings follow.
        self._pending: list[tuple[int, Column | None, str, bool]] = []
        self._summaries = 0  # how many of the latest readings are labelled as a summary
        self._set_apart = False  # a row was passed over since the last plain reading
        self._worded = False  # and it had words
        self._title: str | None = None  # the latest such row that held a title alone
        self._short: list[int] = []  # the rows of readings that lack the table's last number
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
        values, rows = self._finish(mark), np.array(self._rows, np.int64)
        if middle:
            self.check_count(len(rows) + len(middle.rows))
            places = np.searchsorted(middle.rows, rows)
            values = [np.insert(many, places, few) for many, few in zip(middle.values, values, strict=True)]
            rows = np.insert(middle.rows, places, rows)
        values = self.close(values, rows)
        self._warn()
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
            if number > _MOST_ROWS:
                raise Invalid.at("", f"The file is over the limit of {_MOST_ROWS:,} rows.")

    def _numbers(self, number: int, cells: list[Cell], pairs: list[tuple[float, float]]) -> None:
        """A row with a number in each chosen column."""
        kinds = self.kinds
        if str(cells[0])[:1].isalpha() and kinds.repeats_header(cells):
            return self._pass(number, "repeated header")
        if label := kinds.label_for_counter(cells):
            if not self._rows:
                return self._pass(number, "above the table")
            return self._pending.append((number, None, f"is labelled “{label}”, among the readings.", True))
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
        if len(cells) < len(self.table.sample[0]) and is_number(self.table.sample[0][-1]):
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
        if all(cell == "" for cell in cells):
            return self._pass(number, "blank")
        if self.table.has_gaps and "" in chosen and all(cell == "" or is_number(cell) for cell in chosen):
            return self.list_row(number, "no reading in these columns")
        if self.kinds.changes_header(headings := self.kinds.headings(number, cells)):
            message = f"Row {number} begins another table, with other columns or units. Upload one table at a time."
            raise Invalid([*self.errors, {"field": "", "message": message, "row": number}])
        label = shown(next(cell for cell in cells if cell != ""))
        if self.kinds.repeats_header(cells):
            return self._pass(number, "repeated header", cells)
        if is_struck_out(cells) and (self.kinds.strikes_out or not any(map(is_number, cells))):
            return self._pass(number, "text", cells)
        bad = [(column, cell) for column, cell in zip(self.columns, chosen, strict=True) if not is_number(cell)]
        written = [
            (column, cell_fault(cell) or f"holds “{shown(cell)}”, which is not a number.")
            for column, cell in bad
            if cell != ""
        ]
        if len(bad) == len(chosen) and not any(is_damaged(cell) or cell_fault(cell) for _, cell in bad):
            if headings and self._rows:
                return self._pending.append(
                    (number, None, "has words in every column, as another table's header has.", True)
                )
            has_words = written or not any(map(is_number, cells))
            return self._pass(number, "text" if has_words else "no reading in these columns", cells)
        # Half a reading. At the table's end that is a footer or a shorter column, as are a workbook's errors where
        # its formulas run on below the readings. Before the end, it is a fault.
        ran_on = not self.sheet.separator and all(cell == "" or cell_fault(cell) for _, cell in bad)
        if is_footer(label) or not written or ran_on:
            column, why = written[0] if written else (bad[0][0], "is empty, and readings follow.")
            return self._pending.append((number, column, why, is_footer(label)))
        self._resume()
        for column, why in written[:1] if self.options.skip_broken else written:
            self.fault(number, column, why)

    def _warn(self) -> None:
        if 0 < len(self._short) <= max(1, len(self.rows) // 100):
            self.warnings.append(
                f"Row {self._short[0]} has fewer cells than the others. Are its numbers in the right columns?"
            )
        if self._doubtful:
            number, label = self._doubtful
            self.warnings.append(f"Row {number} is labelled “{label}”, and was read. If it is no reading, remove it.")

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
        for number, _, _, footer in self._pending:
            self._pass(number, "text" if footer else "a column has ended")
        if gaps := [(number, column, why) for number, column, why, footer in self._pending if not footer]:
            number, ended, why = gaps[0]
            self.ended(ended, number, len(gaps), "" if why.startswith("is empty") else f" There it {why}")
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
            self.errors.append(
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
        for index in np.flatnonzero(np.isnan(chosen))[:MOST_ERRORS].tolist():
            row = self._rows[index]
            message = f"Row {row} of {column} is not a number with a decimal {mark}, as the others are."
            self.errors.append({"field": "", "message": message, "row": row, "column": column.position})
        return chosen
