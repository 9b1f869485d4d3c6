"""A column of dates, timestamps or elapsed hours, as days."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import islice, pairwise

from ... import limits
from ...descriptions.files import DATE_ORDERS, FileOptions
from ...errors import Invalid
from ..formats.sheets import Sheet
from ..numbers import Cell, is_number
from ..vocabulary import plain
from .layout import shown

_MONTHS = (
    *("jan ene gen", "feb fev", "mar mrz", "apr abr avr", "may mai mag", "jun juin giu", "jul juil lug"),
    *("aug ago aou", "sep set", "oct okt out ott", "nov", "dec dez dic"),
)
_CLOCK = (
    r"(?P<hours>\d{1,6}):(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-6]\d(?:[.,]\d{1,9})?))?\s*(?P<half>[ap]\.?m\.?)?"
    r"\s*(?:z|utc|gmt)?(?:(?P<sign>[-+])(?P<east>\d\d):?(?P<more>\d\d)?)?"
)
_PART = r"(\d{1,4}|[^\W\d]{3,12})"
_DATE = re.compile(rf"(?:[^\W\d]{{2,10}},? )?{_PART}[-/.年 ]+{_PART}[-/.,月 ]+(\d{{1,4}})日?(?:[t, _]+{_CLOCK})?", re.I)
_ELAPSED = re.compile(rf"(?:(?P<days>\d{{1,5}})(?: days?,? |d ?|\.))?{_CLOCK}", re.I)
_PACKED = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)")  # as in 20260314


def _month(text: str) -> int:
    if text.isdecimal():
        return int(text)
    word = plain(text)
    return next((number for number, names in enumerate(_MONTHS, 1) if word.startswith(tuple(names.split()))), 0)


def _of_day(match: re.Match[str]) -> float:
    if not match["hours"]:
        return 0.0
    hours = int(match["hours"])
    if match["half"]:
        hours = hours % 12 + 12 * (match["half"][0] in "pP")
    zone = (60 * int(match["east"] or 0) + int(match["more"] or 0)) * (-1 if match["sign"] == "-" else 1)
    seconds = float((match["seconds"] or "0").replace(",", "."))
    return (3600 * hours + 60 * (int(match["minutes"]) - zone) + seconds) / 86400


def _days(text: str, order: str) -> float | None:
    if elapsed := _ELAPSED.fullmatch(text):
        return int(elapsed["days"] or 0) + _of_day(elapsed)
    if not (match := _DATE.fullmatch(_PACKED.sub(r"\1-\2-\3", text, count=1) if _PACKED.match(text) else text)):
        return None
    first, second, third = match.group(1, 2, 3)
    if len(first) == 4 and first.isdecimal():
        year, month, day = first, second, third
    elif not first.isdecimal() or (second.isdecimal() and order == "mdy"):
        year, month, day = third, first, second
    else:
        year, month, day = third, second, first
    try:
        century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
        return date(century + int(year), _month(month), int(day)).toordinal() - 719_163 + _of_day(match)
    except ValueError:
        return None


def _text(cells: list[Cell], index: int) -> str:
    """With the time of day, where that has the next column. Only rows that hold a number besides count."""
    if index >= len(cells) or not any(is_number(cell) for i, cell in enumerate(cells[:40]) if i != index):
        return ""
    text, beside = shown(cells[index]), shown(cells[index + 1]) if index + 1 < len(cells) else ""
    if ":" in beside and _ELAPSED.fullmatch(beside) and not _ELAPSED.fullmatch(text):
        return f"{text.removesuffix(' 00:00:00')} {beside}"
    return text


def _is_date(text: str) -> bool:
    return any(_days(text, order) is not None for order in DATE_ORDERS)


def _count_dates(sheet: Sheet) -> Counter[int]:
    """In each column of the first rows."""
    try:
        texts = [(i, _text(cells, i)) for _, cells in islice(sheet.rows(), 300) for i in range(min(len(cells), 20))]
    except Invalid:  # as under a separator that is not the file's
        return Counter()
    return Counter(index for index, text in texts if text and _is_date(text))


def with_dates(sheet: Sheet, options: FileOptions) -> tuple[Sheet, int | None, Invalid | None]:
    """The sheet with days for its dates, their column's position, and a refusal in case they read two ways."""
    # The separator was found from numbers alone, and these rows may have but one.
    others = (
        []
        if options.separator or not sheet.separator
        else ["tab", "semicolon", "pipe", sheet.separator, "comma", "space"]
    )
    counted = [(one, _count_dates(one)) for one in [replace(sheet, separator=name) for name in others] or [sheet]]
    dated, counts = max(counted, key=lambda pair: max(pair[1].values(), default=0))
    candidates = sorted(index for index, count in counts.items() if count > max(1, max(counts.values()) / 2))
    if not candidates:
        return sheet, None, None
    sheet = dated
    stated = options.time_column - 1 if isinstance(options.time_column, int) else None
    index = stated if stated is not None and stated in candidates else candidates[0]
    written = {}
    for number, cells in sheet.rows():
        if text := _text(cells, index):
            written[number] = text
        if len(written) > limits.READINGS + len(sheet.head):
            raise Invalid.at("", f"The file is over the limit of {limits.READINGS:,} readings.")
    # A date that begins with its year reads only one way.
    both = not options.date_order and not all(text[:4].isdecimal() for text in written.values())
    ways = [
        {number: days for number, text in written.items() if (days := _days(text, order)) is not None}
        for order in (DATE_ORDERS if both else [options.date_order or "dmy"])
    ]
    merits = [(len(way), -sum(after < before for before, after in pairwise(way.values()))) for way in ways]
    best, doubt = ways[merits.index(max(merits))], None
    if merits[0] == merits[-1] and (differs := [number for number in best if ways[-1].get(number) != best[number]]):
        message = (
            f"Row {differs[0]} has “{written[differs[0]]}”, and nothing tells whether the day or the month is first."
        )
        doubt = Invalid.at("date_order", f"{message} Set date_order to dmy or mdy.", row=differs[0], column=index + 1)
    return replace(sheet, stand_ins={number: (index, days) for number, days in best.items()}), index + 1, doubt
