"""Text that breaks the rules of CSV in a known way, written again so that it keeps them. No line is added or lost."""

import re
from dataclasses import replace
from itertools import pairwise

from ...descriptions.files import SEPARATORS, FileOptions
from ...descriptions.units import lookup
from ...errors import Invalid
from ..numbers import is_number
from .sheets import Sheet

_FIGURES = re.compile(r"(?=\D*\d)[-+\d.,eE \t]+")
_WITH_COMMAS = re.compile(
    rb"(?<![^\s,])(?<!\d,)([-+]?[\d.]+(?:,\d[\d.]*)+(?:[eE][-+]?\d+)?)(?=,[ \t]|[ \t,]*(?:[\r\n]|\Z))"
)
_PAIR = re.compile(rb"(?<![^\s,])([-+]?\d+,\d+)(?![^\s,])")


def repaired(sheet: Sheet, options: FileOptions) -> Sheet:
    if sheet.separator is None:
        return sheet
    sheet = _inch_marks(sheet)
    lines = [line.strip() for line in sheet.head_lines.values() if line.strip()]
    first = next((i for i, line in enumerate(lines) if "," in line and _FIGURES.fullmatch(line)), None)
    if first is None or options.separator not in (None, "comma"):
        return sheet
    body = [line.rstrip(",") for line in lines[first:] if _FIGURES.fullmatch(line)]
    header = lines[first - 1].rstrip(",") if first else ""
    headings = len(re.sub(r'"[^"]*"', "", header).split(",")) if "," in header else None
    if _comma_and_space(body, headings, options.decimal):
        return replace(sheet, separator="comma", text=_WITH_COMMAS.sub(rb'"\1"', sheet.text.replace(b",\t", b", ")))
    if sheet.separator == "comma" and options.decimal != "point" and _may_be_split(body, headings):
        widths = {line.count(",") + 1 for line in body}
        if options.decimal and len(widths) == 1 and widths.pop() % 2 == 0:
            return replace(sheet, text=_PAIR.sub(rb'"\1"', sheet.text))
        if not headings:
            example = max(body[:3], key=len)[:60]
            raise Invalid.at(
                "decimal",
                f"In “{example}”, commas may part both the decimals and the columns. Set decimal to point if these "
                "are whole numbers, or to comma if every number has decimals. Or save the file with semicolons.",
            )
    return sheet


def _inch_marks(sheet: Sheet) -> Sheet:
    """A bare " in a row of units opens no quotation."""
    head, mark = sheet.text[:100_000], SEPARATORS[str(sheet.separator)]
    if b'"' not in head:
        return sheet
    lines, quotes = head.splitlines(keepends=True), 0
    for index, line in enumerate(lines):
        cells = line.decode(errors="replace").rstrip("\r\n").split(mark) if b'"' in line else []
        words = [cell.strip() for cell in cells if cell.strip("- ")]
        units = sum(bool(lookup(word)) for word in words)
        bare = '"' in words and all(word == '"' or '"' not in word for word in words)
        if bare and quotes % 2 == 0 and units > max(1, len(words) / 2):
            lines[index] = line.replace(b'"', b"in")
        quotes += lines[index].count(b'"')
    repaired_head = b"".join(lines)
    return sheet if repaired_head == head else replace(sheet, text=repaired_head + sheet.text[len(head) :])


def _comma_and_space(body: list[str], headings: int | None, decimal: str | None) -> bool:
    """As in `0,3100, 12,0000`, where only a comma before a space parts the columns."""
    rows = [re.split(r",[ \t]+", line) for line in body]
    rows = [row for row in rows if len(row) > 1 and all(map(is_number, row)) and not any(" " in cell for cell in row)]
    if 2 * len(rows) <= len(body):
        return False
    with_commas = {index for row in rows for index, cell in enumerate(row) if "," in cell}
    if not with_commas or headings:
        return bool(with_commas) and headings == len(rows[0])
    ragged = len({line.count(",") for line in body}) > 1
    return decimal != "point" and (decimal == "comma" or len(with_commas) > 1 or ragged)


def _may_be_split(body: list[str], headings: int | None) -> bool:
    """Whether these whole numbers look like the halves of numbers with decimal commas."""
    if len(body) < 2 or not all(re.fullmatch(r"[-+]?\d+", cell.strip()) for line in body for cell in line.split(",")):
        return False
    rows = [[cell.strip() for cell in line.split(",")] for line in body]
    widths = [len(row) for row in rows]
    if max(widths) < 3 or (headings and 2 * headings != max(widths)):
        return False
    if len(set(widths)) > 1:  # a number without decimals has no comma
        return max(widths) <= 2 * min(widths) and len(rows) - max(map(widths.count, set(widths))) > 1
    if widths[0] == 3:
        return any(re.search(r"\d,\d", line) and ", " in line for line in body)
    wholes, decimals = ([cell for row in rows for cell in row[start::2]] for start in (0, 1))
    if widths[0] % 2 or not all(map(str.isdecimal, decimals)) or any(re.match(r"-?0\d", cell) for cell in wholes):
        return False
    columns = [[row[index] for row in rows] for index in range(1, widths[0], 2)]
    return any(re.match(r"0\d", cell) for cell in decimals) or all(map(_could_be_decimals, columns))


def _could_be_decimals(cells: list[str]) -> bool:
    """They jump about as no measured quantity does. Less of that will do if they are all of one length."""
    values = [int(cell[:18]) for cell in cells]
    travel, extent = sum(abs(b - a) for a, b in pairwise(values)), max(values) - min(values)
    return travel > max(1.3 if len(set(map(len, cells))) == 1 else 2, len(values) / 8) * extent
