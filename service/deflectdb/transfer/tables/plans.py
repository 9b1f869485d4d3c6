"""An upload as validated specimens, each with its series and with its curve read. No database is needed."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import NamedTuple

from ...descriptions import FileSource, Series, Specimen, TableOptions
from ...errors import FieldError, Invalid, TooLarge, join
from ...messages import printable
from ...readers.specimens import Table, TableRow, read_table
from ...readers.specimens.draft import Document, located, rows_in_words
from ...readers.specimens.fields import name_of
from ...schemas import series as series_shapes
from ...schemas import specimens as shapes
from ...schemas.base import load_as
from ...schemas.files import FileInPart
from .. import intake
from .parcels import Finder, Item, Parcel, one_of

_SPECIMEN, _SERIES, _FILE = shapes.Specimen(), series_shapes.SeriesFields(), FileInPart()
_NO_SERIES = "Give series_id, or name the series in a column “series” or in defaults."


class Entry(NamedTuple):
    row: TableRow
    specimen: Specimen


@dataclass
class Group:
    """The rows of one series."""

    rows: list[TableRow] = field(default_factory=list)
    stated: dict[str, TableRow] = field(default_factory=dict)  # for each of its fields, the first row to give it
    series: Series | None = None  # None for that of series_id
    entries: list[Entry] = field(default_factory=list)

    @property
    def described(self) -> Document:
        return {name: row.series[name] for name, row in self.stated.items()}


def series_name(row: TableRow, options: TableOptions) -> str | None:
    """Without a name, and without series_id, a series is called by its source."""
    name = row.series.get("name")
    if name is None and not options.series_id and (source := row.series.get("citation") or row.series.get("doi")):
        name = str(source)[:200]
    return None if name is None else " ".join(str(name).split())


@dataclass
class Plan:
    """It keeps what was understood when `read` raises, for the answer to show."""

    options: TableOptions = field(default_factory=TableOptions)
    zipped_table: str | None = None
    table: Table | None = None
    groups: dict[str | None, Group] = field(default_factory=lambda: defaultdict(Group))
    curves: dict[int, Item] = field(default_factory=dict)  # by row
    missing: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))  # the rows, by field
    errors: list[FieldError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def read(self, name: str, data: bytes, options: TableOptions) -> None:
        """Raises with every fault, by row and column."""
        parcel = Parcel(name, data, options)
        self.options, self.zipped_table = options, parcel.table if parcel.files else None
        self.table = table = read_table(parcel.sheets, options)
        self.errors, self.warnings = list(table.errors), list(table.warnings)
        for row in table.rows:
            self._join_series(row)
        self._find_curves(table, Finder(parcel.items(table.sheet), parcel.table))
        files = intake.Files(lambda part: (part, parcel.read(part)))
        for series, group in self.groups.items():
            self._check_series(series, group)
            for row in group.rows:
                if specimen := self._specimen(row, None if table.column_errors else files):
                    group.entries.append(Entry(row, specimen))
        if table.column_errors:
            raise Invalid(table.column_errors)
        if errors := self._missing_errors() + sorted(self.errors, key=lambda error: error["row"]):
            raise Invalid(errors)

    def _fault(self, row: TableRow, path: str, message: str) -> None:
        """What no column gives is told once, for all its rows."""
        place = row.place(path)
        is_absent = not place.position and name_of(place.heading) == place.heading and path not in row.values
        if is_absent and message.startswith(("Missing", "Give the area", "Two point loads need", "A T or", "An I")):
            self.missing[place.heading].append(row.number)
        else:
            self.errors.append(located(row.number, place, message))

    def _missing_errors(self) -> list[FieldError]:
        errors: list[FieldError] = []
        for name, rows in self.missing.items():
            advice = (
                _NO_SERIES if name == "series" else "Add a column, map one to it in column_map, or give it in defaults."
            )
            message = f"{rows_in_words(rows)}, {name}: Missing. {advice}"
            errors.append({"field": "series_id" if name == "series" else "", "message": message, "row": min(rows)})
        return errors

    def _join_series(self, row: TableRow) -> None:
        group = self.groups[series_name(row, self.options)]
        group.rows.append(row)
        for name in [name for name in row.series if name != "name"]:
            if (first := group.stated.setdefault(name, row)).series[name] != row.series[name]:
                advice = "A series has one source: give each source a series of its own."
                self._fault(row, f"series.{name}", f"Differs from row {first.number}, of the same series. {advice}")

    def _check_series(self, name: str | None, group: Group) -> None:
        seen: dict[object, int] = {}
        for row in group.rows:
            if (own := row.specimen.get("name")) and (first := seen.setdefault(own, row.number)) != row.number:
                self._fault(row, "name", f"Row {first} has the same name, and this row adds no reading to it.")
        if name is None:
            if not self.options.series_id:
                self.missing["series"] = [row.number for row in group.rows]
            return
        try:
            group.series = load_as(Series, _SERIES, group.described | {"name": name})
        except Invalid as error:
            for one in error.errors:
                self._fault(group.stated.get(one["field"], group.rows[0]), join("series", one["field"]), one["message"])

    def _find_curves(self, table: Table, finder: Finder) -> None:
        """A row names its curve, or else has the sheet or file of its own name."""
        guessed = []
        for row in table.rows:
            try:
                if asked := row.file.get("name") or row.file.get("sheet"):
                    self.curves[row.number] = finder.named(str(asked))
                elif name := row.specimen.get("name"):
                    found = finder.matching(f"{series_name(row, self.options)}/{name}") or finder.matching(str(name))
                    # A workbook of specimens alone may well have a sheet of working for each.
                    if found and (row.test["loading"] or not found[0].sheet):
                        self.curves[row.number] = one_of(found)
                        guessed.append(row)
            except ValueError as error:
                self._fault(row, _curve_path(row), str(error))
        uses = Counter(self.curves.values())
        for row in guessed:
            if uses[item := self.curves[row.number]] > 1:
                self._fault(row, "name", f"“{item}” may be the curve of another row. Name it in the column “file”.")
        if unread := [str(item) for item in finder.items if item not in uses]:
            self.warnings.append(
                f"Not read: {printable(', '.join(unread), 500)}. A curve needs a row that has a loading, and that has "
                "its name or gives that in the column “file”."
            )
        shared = {series_name(row, self.options) for row in table.rows if self.curves.get(row.number, Item("")).sheet}
        if shared and len(self.groups) > 1:
            self.warnings.append(
                "A record keeps the whole workbook as its file, so publishing one series shows the others' rows too."
            )

    def _source(self, row: TableRow, item: Item) -> FileSource:
        stated: dict[str, object] = self.options.file_options.stated() | row.file
        if "deflection_columns" in row.file:
            stated["deflection_columns"] = [_column(one) for one in str(row.file["deflection_columns"]).split(";")]
        if "load_column" in row.file:
            stated["load_column"] = _column(str(row.file["load_column"]))
        stated |= {"name": PurePosixPath(item.file).name[:250]} | ({"sheet": item.sheet} if item.sheet else {})
        if not item.sheet and "name" not in row.file:
            stated["sheet"] = self.options.file_options.sheet
        return replace(load_as(FileSource, _FILE, stated, "file"), part=item.file)

    def _specimen(self, row: TableRow, files: intake.Files | None) -> Specimen | None:
        document, item = row.specimen, self.curves.get(row.number)
        if item:
            document = document | {"records": [row.test, *_beside_curve(row)]}
        try:
            specimen = load_as(Specimen, _SPECIMEN, document)
            source = item and self._source(row, item)
        except Invalid as error:
            for path, message in dict.fromkeys((_first(one["field"]), one["message"]) for one in error.errors):
                self._fault(row, path, message)
            return None
        if not source or not files or len(self.errors) >= Invalid.MOST:
            return specimen
        try:
            record = files.attach(replace(specimen.records[0], file=source), specimen.span_mm, "", specimen.support)
        except TooLarge as error:
            raise TooLarge(f"Row {row.number}: {error.detail}") from None
        while files.errors:
            fault = files.errors.pop(0)
            option = fault["field"].removeprefix("file").lstrip(".")
            advice = f" ({option} goes in file_options.)" if option else ""
            self._fault(row, _curve_path(row), f"In “{item}”: {fault['message']}{advice}")
        return replace(specimen, records=(record, *specimen.records[1:]))


def _beside_curve(row: TableRow) -> list[Document]:
    """The row's own records, but for an empty one that its curve fills."""
    listed = row.specimen.get("records")
    records: list[Document] = listed if isinstance(listed, list) else []
    kept = [one for one in records if "deflection_mm" in one or one.get("history") != row.test.get("history")]
    return [one | {"name": "table"} if one["name"] == row.test["name"] else one for one in kept]


def _curve_path(row: TableRow) -> str:
    """Of the cell that names the row's curve."""
    return next((f"file.{name}" for name in ("name", "sheet") if name in row.file), "name")


def _column(text: str) -> str | int:
    return int(text) if text.strip().isdecimal() and len(text) < 6 else text.strip()


def _first(path: str) -> str:
    """A row's records have the same faults."""
    return re.sub(r"^records\.\d+", "records.0", path)
