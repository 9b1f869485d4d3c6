"""Tells what a row below the header is, from its words and its shape."""

import re
from itertools import zip_longest
from statistics import mode

from ...descriptions.units import lookup
from .. import vocabulary
from ..formats.sheets import Sheet, cell_fault
from ..headers.detection import header_cells, holds_numbers
from ..headers.layout import Column, Table, shown
from ..headers.units import split_heading
from ..numbers import Cell, is_number, is_word

_NO_VALUE = re.compile(
    r"#[a-z/0]+[!?]?|[-+]?(nan|inf(inity)?)|n/?a|n\.a\.|null|none|err(or)?\S*|over\S*|ovf|ol|\?+", re.I
)
_DATE_OR_TIME = re.compile(r"\d+[-/.]\d+[-/.]\d{2,}|\d+:\d\d")


def _outline(cells: list[Cell]) -> tuple[str, ...]:
    """A row without its figures, so that a header block is known again with a later time in it."""
    return tuple(re.sub(r"\d[\d.,]*", "0", shown(cell)) for cell in cells if cell != "")


def is_damaged(cell: Cell) -> bool:
    """Meant as a reading, though it is no number."""
    text = shown(cell)
    numberlike = re.match(r"[-+−(<>~]?[.,]?\d", text) and not re.search(r"\s[^\W\d]{3}", text)
    return bool(_NO_VALUE.fullmatch(text) or (numberlike and not _DATE_OR_TIME.match(text)))


def is_footer(label: str) -> bool:
    return (
        (is_word(label) and vocabulary.is_summary(label))
        or label.endswith(":")
        or bool(re.fullmatch(r"\D+ \D+", label))
    )


def is_struck_out(cells: list[Cell]) -> bool:
    """It begins as a comment does. An error and the #### of a narrow column are none."""
    first = next((cell for cell in cells if cell != ""), "")
    if not isinstance(first, str) or not first.startswith(("#", "%", "//")):
        return False
    return not (cell_fault(first) or re.fullmatch(r"#{3,}", first))


def _is_setting(cell: Cell) -> bool:
    return is_word(cell) and len(shown(cell).split()) == 1 and shown(cell) in vocabulary.SETTING


class Rows:
    def __init__(self, sheet: Sheet, table: Table, columns: list[Column]) -> None:
        self.sheet, self.table, self.columns = sheet, table, columns
        self.indices = [column.position - 1 for column in columns]
        sample = table.sample
        self.width = len(sample[0]) if sheet.separator == "space" else table.header_width or len(sample[0])
        usual_width = mode(map(len, sample))
        self._whole = next(cells for cells in sample if len(cells) == usual_width)
        self._above = [cells for number, cells in sheet.head if number < table.first_row]
        self._known = {_outline(cells) for cells in self._above if not all(is_number(c) for c in cells if c != "")}
        self._known.discard(_outline(sample[0]))
        self._usual_words = set(filter(is_word, sample[0]))
        # Readings that are all numbered as #1, #2 and so on are not struck out.
        self.strikes_out = not all(
            is_struck_out(cells) for number, cells in sheet.head if number >= table.first_row and holds_numbers(cells)
        )

        def mostly_figures(i: int) -> bool:
            return 2 * sum(i < len(row) and row[i] != "" and not is_word(row[i]) for row in sample) > len(sample)

        left = range(min(self.indices))
        self._counters = [i for i in left if mostly_figures(i)]  # a time or a serial number
        self._margins = [i for i in left if i not in self._counters and not any(map(is_word, sample[0][i : i + 1]))]
        # In a comma-separated file, a number among the remarks has been pushed there.
        self.numbers_end = self.width
        if (
            sheet.separator == "comma"
            and table.columns[min(self.width, len(table.columns)) - 1].name in vocabulary.REMARKS
        ):
            self.numbers_end -= 1

    def repeats_header(self, cells: list[Cell]) -> bool:
        return _outline(cells) in self._known

    def label_for_counter(self, cells: list[Cell]) -> str | None:
        """A word where readings have their time or number, as in "Max" or "Range": this is no reading."""
        return next((shown(cells[i]) for i in self._counters if is_word(cells[i]) and not is_damaged(cells[i])), None)

    def may_be_summary(self, cells: list[Cell], set_apart: bool) -> bool:
        """A labelled row of numbers, which is a summary if no plain reading follows it."""
        if set_apart and any(is_word(cells[i]) for i in self._margins):
            return True
        return any(
            shown(cell) in vocabulary.STATISTIC for cell in filter(is_word, cells) if cell not in self._usual_words
        )

    def doubtful_label(self, cells: list[Cell]) -> str | None:
        """The name of a setting, or a number that is struck out in a column other than the first."""
        for cell, usual in zip_longest(cells, self.table.sample[0], fillvalue=""):
            if not isinstance(cell, str) or not cell or cell[0].isdigit() or cell in self._usual_words:
                continue
            if _is_setting(cell) or (cell[0] == "#" and is_number(cell[1:]) and is_number(usual)):
                return shown(cell)
        return None

    def plain_words(self, index: int) -> set[str]:
        """Words of the first rows that, in this column and with any figures in them, leave a reading a plain one."""
        if index in self._counters or index in self._margins:
            return set()
        starts = {outline[0] for outline in self._known if outline and index == 0}
        words = {shown(row[index]) for row in self.table.sample if index < len(row) and is_word(row[index])}
        telling = (vocabulary.STATISTIC, vocabulary.SETTING)
        return {word for word in words if _outline([word])[0] not in starts and not any(word in t for t in telling)}

    def misalignment(self, cells: list[Cell]) -> str | None:
        """A row with a cell too many, or between spaces too few, may have its numbers in the wrong columns."""
        separator = self.sheet.separator
        if separator == "comma" and any(map(is_number, cells[self.numbers_end :])):
            return "has a number too many. Are there decimal commas or thousands separators without quotes?"
        if separator == "space" and (len(cells) < self.width or any(map(is_number, cells[self.width :]))):
            return f"has {len(cells)} cells where the table has {self.width}."
        return None

    def is_short(self, cells: list[Cell]) -> bool:
        """It has fewer cells than most rows and ends as they do, so that a cell may be missing anywhere in it."""
        if len(cells) >= len(self._whole):
            return False
        own, usual = ([cell for cell in row if cell != ""] for row in (cells, self._whole))
        return len(own) < len(usual) and is_number(own[-1]) == is_number(usual[-1])

    def headings(self, number: int, cells: list[Cell]) -> list[str]:
        """The row's words over the chosen columns, if each has some and the row is new."""
        texts = header_cells(self.sheet, (number, cells), self.width)
        texts = [texts[i] if i < len(texts) else "" for i in self.indices]
        return texts if all(texts) and not any(map(is_number, texts)) and cells not in self._above else []

    def changes_header(self, headings: list[str]) -> bool:
        """Whether these give the chosen columns other units, or the names of other quantities."""
        for column, text in zip(self.columns, headings, strict=False):
            heading = split_heading(text)
            unit = lookup(text) or (None if heading.bare and text == column.heading else heading.unit)
            renamed = not lookup(text) and vocabulary.plain(heading.name) != vocabulary.plain(column.name)
            telling = unit or any(text in words for words in vocabulary.KNOWN)
            if (unit and column.unit and unit != column.unit) or (renamed and telling and text != column.heading):
                return True
        return False

    def other_specimen(self, first: list[Cell], last: list[Cell]) -> Column | None:
        """A column that names the specimen, and names another in the last reading than in the first."""
        naming = (c for c in self.table.columns if vocabulary.SPECIMEN.fullmatch(vocabulary.plain(c.heading)))
        pairs = ((c, [*first[c.position - 1 : c.position], *last[c.position - 1 : c.position]]) for c in naming)
        return next((c for c, names in pairs if len(set(filter(is_word, names))) > 1), None)
