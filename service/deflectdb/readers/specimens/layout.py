"""Finds the table in a file: its sheet, its headings, its row of units and its rows of specimens."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

from ... import limits
from ...errors import Invalid
from ..formats.sheets import Row, Sheet, one_sheet
from ..headers.detection import shown
from ..numbers import Cell, is_number
from ..vocabulary import plain
from .draft import rows_in_words
from .fields import is_reading
from .headings import NO_UNIT, meaning, unit_of

# How sure it is that a row is the header of a table of specimens. The template may have a summary beside it.
OF_THE_TEMPLATE, SURE, LIKELY, POSSIBLE = 4, 3, 2, 1

_LINE_END = re.compile(rb"[\r\n]")
_SUMMARY = re.compile(r"(mean|average|avg|median|total|sum|standard deviation|std? ?dev)( values?)?")
_SPREAD = ("sd", "std", "cov", "co v", "cv", "min", "max", "minimum", "maximum", "count")


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    header_row: int
    headings: list[str]
    groups: list[str]  # over each heading, in a header of two rows
    units: list[str]  # under each
    body: list[Row]
    warnings: list[str]

    def cells(self, position: int) -> list[Cell]:
        """Those of a column that are filled."""
        return [cells[position - 1] for _, cells in self.body if position <= len(cells) and cells[position - 1] != ""]


def _known(cells: list[Cell], mapped: Collection[str]) -> set[str]:
    """The headings that tell a table of specimens from one of readings."""
    texts = [shown(cell) for cell in cells[:200] if isinstance(cell, str) and cell]
    names = (meaning(text).field or (text if text in mapped else None) for text in texts)
    return {name for name in names if name and not is_reading(name)}


def find_header(sheet: Sheet, mapped: Collection[str] = ()) -> tuple[int, int]:
    """How sure it is, and the header's index in the sheet's head."""
    head = [cells for _, cells in sheet.unmerged(1, across=False).head[:200]]
    best = (0, 0, 0)
    for index, cells in enumerate(head):
        known = _known(cells, mapped)
        if len(known) > 3:
            lower_is_fuller = index + 1 < len(head) and len(_known(head[index + 1], mapped)) > len(known)
            return OF_THE_TEMPLATE if known >= {"support", "shape", "strength kind"} else SURE, index + lower_is_fuller
        words = sum(cell != "" for cell in cells)
        if words > 2 and not any(map(is_number, cells)):
            best = max(best, (LIKELY if "name" in known else POSSIBLE, words, -index))
    return best[0], -best[2]


def _texts(cells: list[Cell], width: int) -> list[str]:
    return [*map(shown, cells), *[""] * width][:width]


def _or_left(left: str, text: str) -> str:
    """A merged cell is saved in its first column alone."""
    return text or left


def _is_units(cells: list[Cell]) -> bool:
    count = sum(unit_of(shown(cell)) is not None for cell in cells)
    return count > 3 or (count > 0 and not any(map(is_number, cells)) and any(c in ("", "-") for c in cells[:1]))


def _is_footnote(cells: list[Cell]) -> bool:
    filled = {cell for cell in cells if cell != ""}
    return len(filled) == 1 and bool(re.match(r"[*†‡]|notes?\b|\S+ \S+ \S+ \S", shown(filled.pop()), re.IGNORECASE))


def _label(cells: list[Cell]) -> str:
    return plain(next(shown(cell) for cell in cells if cell != ""))


def _drop_footer(body: list[Row]) -> list[int]:
    """Notes and statistics under the table. A beam may be called SD or Max, but not beside a Mean."""
    has_statistics = any(_SUMMARY.fullmatch(_label(cells)) for _, cells in body[-10:])
    dropped = []
    while len(body) > 1 and sum(cell != "" for cell in body[0][1]) > 3:
        label = _label(body[-1][1])
        if not (_is_footnote(body[-1][1]) or _SUMMARY.fullmatch(label) or (has_statistics and label in _SPREAD)):
            break
        dropped.append(body.pop()[0])
    return dropped


def _without_blank_end(sheet: Sheet) -> Sheet:
    """A spreadsheet may save a million empty rows below a table, which are slow to split one by one."""
    text = sheet.text
    if max(text.count(b"\n"), text.count(b"\r")) > limits.ROWS:
        raise Invalid.at("", f"The file is over the limit of {limits.ROWS:,} rows.")
    if sheet.separator is None:
        filled = (index for index in reversed(range(len(sheet.cells))) if set(sheet.cells[index]) - {""})
        return replace(sheet, cells=sheet.cells[: next(filled, -1) + 1])
    line_end = _LINE_END.search(text, len(text.rstrip(b" \t\r\n,;|")))
    return replace(sheet, text=text[: line_end.end()]) if line_end else sheet


def _filled_rows(sheet: Sheet) -> Iterator[Row]:
    """Blank rows and cells count toward the limits too, as they take as long to read."""
    n_cells = 0
    for number, cells in _without_blank_end(sheet).rows():
        n_cells += len(cells)
        if number > limits.TABLE_ROWS:
            raise Invalid.at("", f"The table is over the limit of {limits.TABLE_ROWS:,} rows, counting blank ones.")
        if n_cells > limits.WORKBOOK_CELLS:
            raise Invalid.at("", f"The table is over the limit of {limits.WORKBOOK_CELLS:,} cells.")
        if cells.count("") < len(cells):
            yield number, cells


def _body(sheet: Sheet, header: Row) -> tuple[list[Cell], list[Row]]:
    """The row of units, if there is one, and the rows below it. A header that is repeated is passed over."""
    units: list[Cell] = []
    body: list[Row] = []
    for number, cells in _filled_rows(sheet):
        if number <= header[0] or cells in (header[1], units):
            continue
        own = ["" if cell in header[1] else cell for cell in cells] if not body and not units else []
        if own and _is_units(own):
            units = cells
        else:
            body.append((number, cells))
        if len(body) > limits.SPECIMENS_PER_REQUEST:
            raise Invalid.at("", f"The table is over the limit of {limits.SPECIMENS_PER_REQUEST:,} specimens.")
    return units, body


def _check_encoding(sheet: Sheet, body: list[Row]) -> None:
    """Names are stored, so a code page other than the common Western one is not guessed for them."""
    foreign = next((row for row in body if not all(shown(cell).isascii() for cell in row[1])), None)
    if foreign and not sheet.encoding_is_certain and sheet.encoding != "cp1252":
        message = f"Row {foreign[0]} has text in an unknown encoding. Save the file as UTF-8 or xlsx, or set encoding."
        raise Invalid.at("encoding", message, row=foreign[0])


def find_layout(sheets: list[Sheet], mapped: Collection[str]) -> Layout:
    """`mapped` are the headings that the options explain."""
    found = [(*find_header(sheet, mapped), sheet) for sheet in sheets]
    surest = max(sure for sure, _, _ in found)
    if not surest:
        raise Invalid.at("", "No row has the template's headings, such as name, span (mm), support and shape.")
    sheet = one_sheet([sheet for sure, _, sheet in found if sure == surest], "specimens")
    index = next(index for _, index, one in found if one is sheet)
    sheet = sheet.unmerged(1, across=False).unmerged(index + 2)
    header = sheet.head[index]
    units, body = _body(sheet, header)
    warnings = list(sheet.warnings)
    if footer := _drop_footer(body):
        warnings.append(f"{rows_in_words(footer)}: Taken for notes or statistics under the table, and passed over.")
    if not body:
        raise Invalid.at("", "The table has its headings but no specimens.")
    _check_encoding(sheet, body)

    width = max(len(cells) for _, cells in [header, *body])
    above = _texts(sheet.head[index - 1][1] if index else [], width)
    above = above if sum(map(bool, above)) > 1 else [""] * width  # or it is a title
    headings = [text or over for text, over in zip(_texts(header[1], width), above, strict=True)]
    under = ["" if text in headings or not text.strip(NO_UNIT) else text for text in _texts(units, width)]
    groups = list(accumulate(above, _or_left))
    return Layout(sheet, header[0], headings, groups, under, body, warnings)
