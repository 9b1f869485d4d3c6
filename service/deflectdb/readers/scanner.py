"""Goes through a table's rows: each is a reading, is passed over for a stated reason, or is an error."""

from array import array
from collections.abc import Iterable
from math import isnan
from typing import TypedDict

import numpy as np

from .. import limits
from ..compat import also_takes_json
from ..descriptions.files import FileOptions
from ..errors import FieldError, Invalid
from ..mechanics.arrays import Floats, Ints
from .bulk import read_middle
from .header import Column, Table, shown
from .numbers import MARKS, Cell, both_ways, is_number, marks_shown, two_ways_message
from .rows import Rows, is_damaged, is_footer
from .sheets import Row, Sheet, split

_MOST_ERRORS = 50
_MOST_RANGES = 200
_MOST_ROWS = 3 * limits.READINGS
# What loggers write when a channel is out of range.
_OVERRANGE = (999, 999.9, 999.99, 6999, 7999, 9999, 9999.9, 9999.99, 32767, 32768, 99999, 99999.9, 999999)


class PassedOver(TypedDict):
    from_row: int
    to_row: int
    reason: str


class Scanner:
    @also_takes_json
    def __init__(self, sheet: Sheet, table: Table, columns: list[Column], options: FileOptions) -> None:
        self.sheet, self.table, self.columns, self.options = sheet, table, columns, options
        self.kinds = Rows(sheet, table, columns)
        self.passed_over: list[PassedOver] = []
        self.n_passed_over = 0
        self.warnings: list[str] = []
        self.marks: list[str] = []
        self._values = array("d")  # of each reading: each column with a decimal point, and with a comma
        self._rows = array("q")
        self._errors: list[FieldError] = []
        # Rows since the last reading that may end the table, but are faults if readings follow.
        self._pending: list[tuple[int, Column | None, str, bool]] = []
        self._summaries = 0  # how many of the latest readings are labelled as a summary
        self._set_apart = False  # a row was passed over since the last plain reading
        self._worded = False  # and it had words
        self._restarts: list[int] = []  # the readings that follow words
        self._short: list[int] = []  # the rows of readings that lack the table's last number
        self._ends: list[list[Cell]] = []  # the cells of the first reading and of the latest
        self._broken = 0

    def read(self) -> list[Floats]:
        """The chosen columns, in the file's own units."""
        sheet, first = self.sheet, self.table.sample[0]
        mark, middle = self.options.decimal or self._sampled_mark(), None
        if mark and len(first) <= self.kinds.width:
            middle = read_middle(sheet, self.table.first_row, self.kinds.indices, len(first), mark)
        if middle is None:
            self._scan(sheet.rows())
            values, rows = self._finish(mark), np.array(self._rows)
        else:
            # The added line stands for the middle's first, to learn its number.
            *head, (start, _) = split(sheet.text[: middle.start] + b" ", str(sheet.separator))
            self._scan(head)
            self._resume()
            at, count = len(self._rows), len(middle.values[0])
            self._scan(split(sheet.text[middle.stop :], str(sheet.separator), start + count))
            self._check_count(len(self._rows) + count)
            ends = zip(self._finish(mark, forced=True), middle.values, strict=True)
            values = [np.concatenate((end[:at], between, end[at:])) for end, between in ends]
            rows = np.concatenate((self._rows[:at], np.arange(start, start + count), self._rows[at:]))
        values, rows = self._in_range(values, rows)
        self._warn(values[0], rows)
        return values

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
        return None

    def _scan(self, rows: Iterable[Row]) -> None:
        indices, widest = self.kinds.indices, max(self.kinds.indices)
        for number, cells in rows:
            if number < self.table.first_row:
                if number not in self.table.header_rows:
                    self._pass(number, "above the table")
                continue
            padded = cells if len(cells) > widest else cells + [""] * widest + [""]
            pairs = [both_ways(padded[i]) for i in indices]
            if any(isnan(point) and isnan(comma) for point, comma in pairs):
                self._not_a_reading(number, cells, [padded[i] for i in indices])
            else:
                self._numbers(number, cells, pairs)
            if len(self._errors) >= _MOST_ERRORS:
                raise Invalid(self._errors)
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
            return self._fault(number, None, why)
        if kinds.may_be_summary(cells, self._set_apart):
            self._summaries += 1
        else:
            if self._worded and self._rows:
                self._restarts.append(number)
            self._resume()
            self._ends = [self._ends[0] if self._ends else cells, cells]
        if len(cells) < len(self.table.sample[0]) and is_number(self.table.sample[0][-1]):
            self._short.append(number)
        self._rows.append(number)
        for pair in pairs:
            self._values.extend(pair)
        self._check_count(len(self._rows))

    def _check_count(self, count: int) -> None:
        if count > limits.READINGS:
            raise Invalid.at("", f"The file is over the limit of {limits.READINGS:,} readings.")

    def _resume(self) -> None:
        """Readings go on, so what came just before was not the end of the table."""
        for number, column, why, _ in self._pending[: None if self.options.skip_broken else _MOST_ERRORS]:
            self._fault(number, column, why)
        self._pending, self._summaries, self._set_apart, self._worded = [], 0, False, False

    def _not_a_reading(self, number: int, cells: list[Cell], chosen: list[Cell]) -> None:
        if all(cell == "" for cell in cells):
            return self._pass(number, "blank")
        if self.kinds.changes_header(headings := self.kinds.headings(number, cells)):
            message = f"Row {number} begins another table, with other columns or units. Upload one table at a time."
            raise Invalid([*self._errors, {"field": "", "message": message, "row": number}])
        label = shown(next(cell for cell in cells if cell != ""))
        if self.kinds.repeats_header(cells):
            return self._pass(number, "repeated header")
        if label.startswith("#") and not is_damaged(label):
            return self._pass(number, "text")
        bad = [(column, cell) for column, cell in zip(self.columns, chosen, strict=True) if not is_number(cell)]
        written = [(column, f"holds “{shown(cell)}”, which is not a number.") for column, cell in bad if cell != ""]
        if len(bad) == len(chosen) and not any(is_damaged(cell) for _, cell in bad):
            if headings and self._rows:
                return self._pending.append(
                    (number, None, "has words in every column, as another table's header has.", True)
                )
            return self._pass(
                number, "text" if written or not any(map(is_number, cells)) else "no reading in these columns"
            )
        # Half a reading. At the table's end that is a footer or a shorter column; before it, a fault.
        if is_footer(label) or not written:
            empty = "is empty" if self.sheet.separator else "is empty or holds an error"
            column, why = written[0] if written else (bad[0][0], f"{empty}, and readings follow.")
            return self._pending.append((number, column, why, is_footer(label)))
        self._resume()
        for column, why in written[:1] if self.options.skip_broken else written:
            self._fault(number, column, why)

    def _in_range(self, values: list[Floats], rows: Ints) -> tuple[list[Floats], Ints]:
        for index, column in enumerate(self.columns):
            extreme = max(values[index].max(initial=0), -values[index].min(initial=0))
            if extreme in _OVERRANGE:
                sound = np.abs(values[index]) != extreme
                if 0 < 3 * np.abs(values[index][sound]).max(initial=0) < extreme:
                    for row in rows[~sound][: None if self.options.skip_broken else _MOST_ERRORS].tolist():
                        self._fault(row, column, f"holds ±{extreme:g}, as loggers do when out of range.")
                    values, rows = [one[sound] for one in values], rows[sound]
        if self._errors:
            raise Invalid(self._errors)
        return values, rows

    def _warn(self, load: Floats, rows: Ints) -> None:
        self.passed_over.sort(key=lambda one: one["from_row"])
        if self._broken:
            self.warnings.append(f"{self._broken:,} row(s) with a broken or empty cell were passed over.")
        after = [at for at in np.searchsorted(rows, self._restarts).tolist() if 0 < at < len(rows)]
        if again := [rows[at] for at in after if abs(load[at]) < abs(load[at - 1]) / 2 or len(rows) - at == 1]:
            self.warnings.append(f"After some words, the numbers start again at row {again[0]}. Are they of this test?")
        if 0 < len(self._short) <= max(1, len(rows) // 100):
            self.warnings.append(
                f"Row {self._short[0]} has fewer cells than the others. Are its numbers in the right columns?"
            )

    def _fault(self, number: int, column: Column | None, why: str) -> None:
        if self.options.skip_broken:
            self._broken += 1
            self._pass(number, "broken")
        else:
            message = f"Row {number}{f' of {column}' if column else ''} {why} To pass over such rows, set skip_broken."
            error = FieldError(field="", message=message, row=number)
            self._errors.append(error | {"column": column.position} if column else error)

    def _pass(self, number: int, reason: str) -> None:
        self.n_passed_over += 1
        self._set_apart = bool(self._rows)
        self._worded |= reason in ("text", "repeated header")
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
            number, ended = gaps[0]
            self.warnings.append(f"{ended} has no value from row {number}, so {len(gaps):,} row(s) were passed over.")
        if self._ends and (naming := self.kinds.other_specimen(*self._ends)):
            raise Invalid.at(
                "", f"{naming} names several specimens. Upload one test at a time.", column=naming.position
            )
        values = np.frombuffer(self._values).reshape(-1, len(self.columns), 2)[: len(self._rows)]
        forced = forced or bool(self.options.decimal)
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
