"""How to read a lab's file."""

from dataclasses import dataclass

from .base import Description

MARKS = ("point", "comma")
SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}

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


@dataclass(frozen=True, kw_only=True)
class FileSource(FileOptions):
    """A record's file: which part of the request holds it, and how to read it."""

    part: str = "file"
    name: str | None = None

    @property
    def options(self) -> FileOptions:
        return FileOptions.of(vars(self))


@dataclass(frozen=True, kw_only=True)
class TableOptions(SheetOptions):
    """For a table of specimens."""

    series_id: int | None = None
    ignore_columns: tuple[str, ...] = ()
