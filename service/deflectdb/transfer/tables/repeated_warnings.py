"""The store warns of each record by itself. For a table, a warning that repeats is said once, with its rows."""

import re
from collections import defaultdict
from typing import NamedTuple

from ...readers.specimens.draft import rows_in_words
from .parsing import ParsedTable

_FIGURE = re.compile(r"\d+(?:[.,]\d+)*")
_MOST_ALIKE = 3  # warnings that differ only in their figures are each given, up to this many


class _Subject(NamedTuple):
    row: int
    record: str | None  # None for the specimen itself


class _Warning(NamedTuple):
    whole: str
    row: int
    text: str  # without its subject


def _subjects(parsed: ParsedTable, target_name: str | None) -> dict[str, _Subject]:
    """By the words with which the store begins a warning, as in `Series: B1, test`."""
    subjects = {}
    for name, group in parsed.groups.items():
        series = f"{name or target_name}: " if len(parsed.groups) > 1 else ""
        for row, specimen in group.entries:
            subjects[f"{series}{specimen.name}"] = _Subject(row.number, None)
            for record in specimen.records:
                subjects[f"{series}{specimen.name}, {record.name}"] = _Subject(row.number, record.name)
    return subjects


def _merged(alike: list[_Warning], record: str | None) -> list[str]:
    first = alike[0]
    are_equal = all(one.text == first.text for one in alike)
    if len({one.row for one in alike}) <= (1 if are_equal else _MOST_ALIKE):
        return [one.whole for one in alike]
    rows = rows_in_words(one.row for one in alike) + (f", {record}" if record else "")
    return [f"{rows}: {first.text}" + ("" if are_equal else f" These figures are for row {first.row}.")]


def merge_repeats(warnings: list[str], parsed: ParsedTable, target_name: str | None) -> list[str]:
    """The table's own warnings are merged already, and stay first. `target_name` is that of series_id."""
    subjects, of_table = _subjects(parsed, target_name), set(parsed.warnings)
    kept: list[str] = []
    by_wording: dict[tuple[str | None, str], list[_Warning]] = defaultdict(list)
    for whole in warnings:
        colons = [found.start() for found in re.finditer(": ", whole)]
        end = next((colon for colon in reversed(colons) if whole[:colon] in subjects), None)
        if end is None or whole in of_table:
            kept.append(whole)
        else:
            subject, text = subjects[whole[:end]], whole[end + 2 :]
            by_wording[subject.record, _FIGURE.sub("#", text)].append(_Warning(whole, subject.row, text))
    merged = [text for (record, _), alike in by_wording.items() for text in _merged(alike, record)]
    return list(dict.fromkeys(kept)) + merged
