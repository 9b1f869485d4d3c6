"""How to read a lab's file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .base import Description

MARKS = ("point", "comma")
SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
ORDERS = ("deflection", "load", "time", "file")
DATE_ORDERS = ("dmy", "mdy")

NameOrPosition = str | int  # a position is counted from 1


@dataclass(frozen=True, kw_only=True)
class SheetOptions(Description):
    sheet: NameOrPosition | None = None
    decimal: str | None = None
    separator: str | None = None
    encoding: str | None = None


@dataclass(frozen=True, kw_only=True)
class FileOptions(SheetOptions):
    """For a file of readings. What is None is found from the file."""

    load_column: NameOrPosition | None = None
    deflection_columns: tuple[NameOrPosition, ...] = ()
    support_columns: tuple[NameOrPosition, ...] = ()
    load_unit: str | None = None
    deflection_unit: str | None = None
    load_basis: str | None = None
    zero: bool | None = None
    skip_broken: bool | None = None
    curve: NameOrPosition | None = None
    order: str | None = None
    moment_column: NameOrPosition | None = None
    moment_unit: str | None = None
    time_column: NameOrPosition | None = None
    time_unit: str | None = None
    date_order: str | None = None
    history: str | None = None  # these two are the record's
    age_at_loading_days: float | None = None

    @property
    def quantity(self) -> str:
        """What the deflection is given against: `load`, `moment` or `time`."""
        if self.history == "sustained" or self.time_column or self.time_unit:
            return "time"
        return "moment" if self.moment_column or self.moment_unit else "load"


@dataclass(frozen=True, kw_only=True)
class FileSource(FileOptions):
    """A record's file: which part of the request holds it, and how to read it."""

    part: str = "file"
    name: str | None = None
    extract_of: str | None = None

    @property
    def options(self) -> FileOptions:
        return FileOptions.of(vars(self))


@dataclass(frozen=True, kw_only=True)
class TableOptions(SheetOptions):
    """For a table of specimens."""

    series_id: int | None = None
    ignore_columns: tuple[NameOrPosition, ...] = ()
    ignore_unknown: bool | None = None  # columns
    skip_broken: bool | None = None  # rows
    units: tuple[str, ...] = ()  # of the headings that state none
    column_map: Mapping[str, str | None] = field(default_factory=dict, hash=False)
    defaults: Mapping[str, object] = field(default_factory=dict, hash=False)
    table: str | None = None  # which file of a zip
    file_options: FileOptions = FileOptions()
