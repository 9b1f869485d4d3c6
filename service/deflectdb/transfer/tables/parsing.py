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
from ...readers.specimens.draft import Document, located, rows_in_words, said_once
from ...readers.specimens.fields import name_of
from ...schemas import series as series_shapes
from ...schemas import specimens as shapes
from ...schemas.base import load_as
from ...schemas.files import FileInPart
from .. import intake
from .contents import CurveFinder, Item, UploadContents, one_of

_SPECIMEN, _SERIES, _FILE = shapes.Specimen(), series_shapes.SeriesFields(), FileInPart()
_NO_SERIES = "Give series_id, or name the series in a column “series” or in defaults."


class Entry(NamedTuple):
    row: TableRow
    specimen: Specimen


class SkippedRow(NamedTuple):
    row: int
    reasons: list[str]


@dataclass
class Group:
    """The rows of one series."""

    rows: list[TableRow] = field(default_factory=list)
    stated: dict[str, TableRow] = field(default_factory=dict)  # for each of its fields, the first row to give it
    series: Series | None = None  # None for that of series_id
    entries: list[Entry] = field(default_factory=list)
    row_of_name: dict[object, int] = field(default_factory=dict)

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
class ParsedTable:
    """It keeps what was understood when `read` raises, for the answer to show."""

    options: TableOptions = field(default_factory=TableOptions)
    zipped_table: str | None = None
    table: Table | None = None
    groups: dict[str | None, Group] = field(default_factory=lambda: defaultdict(Group))
    curves: dict[int, Item] = field(default_factory=dict)  # by row
    missing: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))  # the rows, by field
    errors: list[FieldError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    skipped: list[SkippedRow] = field(default_factory=list)
    fallback_series: str | None = None  # the name for rows that have none, where there is no series_id to give
    _reasons: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))  # by row: its faults

    def read(self, name: str, data: bytes, options: TableOptions) -> None:
        """Raises with every fault, by row and column."""
        contents = UploadContents(name, data, options)
        self.options, self.zipped_table = options, contents.table if contents.files else None
        self.table = table = read_table(contents.sheets, options)
        self.errors = list(table.errors)
        for error in table.errors:
            self._reasons[error["row"]].append(error["message"].removeprefix(f"Row {error['row']}, "))
        self._find_curves(table, CurveFinder(contents.items(table.sheet), contents.table))
        files = intake.Files(lambda part: (part, contents.read(part)))
        for row in table.rows:
            self._add(row, self._specimen(row, None if table.column_errors else files))
        if options.skip_broken and self.groups and not table.column_errors:
            self._skip_broken(table)
        for series, group in self.groups.items():
            self._describe_series(series, group)
        skipped = {one.row for one in self.skipped}
        of_rows = said_once((number, text) for number, text in table.row_warnings if number not in skipped)
        self.warnings = table.warnings + of_rows + self.warnings
        if table.column_errors:
            raise Invalid(table.column_errors)
        if errors := self._missing_errors() + sorted(self.errors, key=lambda error: error["row"]):
            raise Invalid(errors, **self._offer_to_skip())

    def _offer_to_skip(self) -> dict[str, str]:
        entries = (entry for group in self.groups.values() for entry in group.entries)
        n_sound = sum(self._reasons.keys().isdisjoint(entry.row.numbers) for entry in entries)
        if self.options.skip_broken or not n_sound or not self._reasons:
            return {}
        return {"advice": f"To leave out the rows with faults, and keep the other {n_sound:,}, set skip_broken."}

    def _fault(self, row: TableRow, path: str, message: str) -> None:
        """What no column gives is told once, for all its rows."""
        place = row.place(path)
        self._reasons[row.number].append(f"{place.heading}: {message}")
        is_absent = not place.position and name_of(place.heading) == place.heading and path not in row.values
        if is_absent and message.startswith(("Missing", "Give the area", "Two point loads need", "A T or", "An I")):
            self.missing[place.heading].append(row.number)
        else:
            self.errors.append(located(row.number, place, message))

    def _is_skipped(self, row: TableRow) -> bool:
        return bool(self.options.skip_broken) and any(number in self._reasons for number in row.numbers)

    def _skip_broken(self, table: Table) -> None:
        """The faults so far become the list of rows that are left out. A beam of several rows goes as a whole."""
        for row in filter(self._is_skipped, table.rows):
            faulty = next(number for number in row.numbers if number in self._reasons)
            for number in row.numbers:
                self._reasons.setdefault(number, [f"It is the same beam as row {faulty}."])
        self.skipped = [SkippedRow(*pair) for pair in sorted(self._reasons.items())]
        self.warnings += said_once((one.row, f"Left out. {reason}") for one in self.skipped for reason in one.reasons)
        self.errors.clear()
        self.missing.clear()

    def _missing_errors(self) -> list[FieldError]:
        errors: list[FieldError] = []
        for name, rows in self.missing.items():
            advice = (
                _NO_SERIES if name == "series" else "Add a column, map one to it in column_map, or give it in defaults."
            )
            message = f"{rows_in_words(rows)}, {name}: Missing. {advice}"
            errors.append({"field": "series_id" if name == "series" else "", "message": message, "row": min(rows)})
        return errors

    def _add(self, row: TableRow, specimen: Specimen | None) -> None:
        """To its series. A row that is left out has no say in how that is described."""
        series = series_name(row, self.options) or self.fallback_series
        if series in self.groups and not self._is_skipped(row):
            self._check_against(self.groups[series], row)
        if self._is_skipped(row):
            return
        group = self.groups[series]
        group.rows.append(row)
        group.row_of_name.setdefault(row.specimen.get("name"), row.number)
        for name in [name for name in row.series if name != "name"]:
            group.stated.setdefault(name, row)
        if specimen:
            group.entries.append(Entry(row, specimen))

    def _check_against(self, group: Group, row: TableRow) -> None:
        for name, first in group.stated.items():
            if row.series.get(name, first.series[name]) != first.series[name]:
                advice = "A series has one source: give each source a series of its own."
                self._fault(row, f"series.{name}", f"Differs from row {first.number}, of the same series. {advice}")
        if namesake := group.row_of_name.get(row.specimen.get("name")):
            self._fault(row, "name", f"Row {namesake} has the same name, and this row adds no reading to it.")

    def _describe_series(self, name: str | None, group: Group) -> None:
        if name is None:
            if not self.options.series_id:
                self.missing = defaultdict(list, {"series": [row.number for row in group.rows]} | self.missing)
            return
        try:
            group.series = load_as(Series, _SERIES, group.described | {"name": name})
        except Invalid as error:
            for one in error.errors:
                self._fault(group.stated.get(one["field"], group.rows[0]), join("series", one["field"]), one["message"])

    def _find_curves(self, table: Table, finder: CurveFinder) -> None:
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
        has_enough_faults = len(self.errors) >= Invalid.MOST and not self.options.skip_broken
        if not source or not files or has_enough_faults:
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
