"""A spreadsheet of tests, in memory."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..descriptions import TableOptions
from ..errors import Invalid
from ..schemas import tables
from ..schemas.base import load_as
from ..transfer.bundles.exports import Found
from ..transfer.tables.parsing import ParsedTable
from .functions import plain
from .tests import Location, Tests


class TableTests(Tests):
    """A table's tests, with the `warnings` from reading it and the `skipped_rows`, each a `row` and its `reasons`."""

    def __init__(self, parsed: ParsedTable, where: str) -> None:
        super().__init__(
            Found(where, replace(group.series, specimens=tuple(entry.specimen for entry in group.entries)))
            for group in parsed.groups.values()
            if group.series
        )
        self.warnings, self.skipped_rows = parsed.warnings, parsed.skipped


def table_file(source: Location) -> Path:
    if not isinstance(source, str | PathLike) or not (path := Path(source).expanduser()).is_file():
        raise Invalid.at("path", "Must be the path of a table of tests.")
    return path


def read_table(source: Location, **options: object) -> TableTests:
    """The tests of a spreadsheet with a row for each beam. The keywords are the options of a table's upload.

    Rows that name no series are in one that is called after the file.
    """
    path = table_file(source)
    if "series_id" in options:
        raise Invalid.at("series_id", "Only a database knows a series by its id. Name the series in defaults.")
    parsed = ParsedTable(fallback_series=path.stem[:200])
    try:
        parsed.read(path.name, path.read_bytes(), load_as(TableOptions, tables.TableOptions(), plain(options)))
    except Invalid as error:
        raise error.about("file") from None
    return TableTests(parsed, path.name)
