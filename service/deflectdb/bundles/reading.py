"""Bundles from folders and zip files, validated and with their files read."""

import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any

from .. import intake, limits
from ..errors import Invalid, Problem, join
from ..schemas import json
from ..schemas.base import Document, load, printable
from ..schemas.series import Series
from . import BUNDLE

Place = Path | zipfile.Path

_SERIES = Series()


def read_inside(folder: Place, path: str, most: int = limits.FILE_BYTES) -> bytes:
    """A file of the bundle in `folder`. No path, and no link, leads out of it."""
    named = PureWindowsPath(path)  # which takes both kinds of slash
    outside = Invalid.at("path", f"“{printable(path)}” leads outside the bundle's folder.")
    if named.anchor or ".." in named.parts:
        raise outside
    try:
        file = folder.joinpath(*named.parts)
        if isinstance(file, Path) and not file.resolve().is_relative_to(Path(str(folder)).resolve()):
            raise outside
        if not file.is_file():
            raise Invalid.at("path", f"The bundle has no file “{printable(path)}”.")
        size = file.stat().st_size if isinstance(file, Path) else file.root.getinfo(file.at).file_size
        if size > most:
            raise Invalid.at("path", f"“{printable(path)}” is over the limit of {most // limits.MB:,} MB.")
        return file.read_bytes()
    except (OSError, RuntimeError, ValueError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise Invalid.at("path", f"“{printable(path)}” cannot be read: {error}.") from None


def read_json(folder: Place, name: str) -> Any:
    try:
        return json.parse(read_inside(folder, name, 2**40 if isinstance(folder, Path) else limits.UNPACKED_BYTES), name)
    except Problem as error:
        raise Invalid.at("", error.errors[0]["message"]) from None


@dataclass
class Bundle:
    folder: Place
    name: str = BUNDLE

    def __str__(self) -> str:
        return str(self.folder / self.name)

    def load(self) -> tuple[Document, dict[str, tuple[str, bytes]], Document]:
        """The series as a request would send it, the parts that it names, and the validated series.

        Every fault is reported at once, those of the files with those of the description.
        """
        sent, errors = read_json(self.folder, self.name), []
        parts: dict[str, tuple[str, bytes]] = {}
        for path, record in _records_with_files(sent):
            source, part = record["file"].pop("path", None), f"file-{len(parts)}"
            try:
                if not isinstance(source, str):
                    raise Invalid.at("path", "Must name a file in the bundle.")
                parts[part] = (source, read_inside(self.folder, source))
                record["file"]["part"] = part
            except Invalid as error:
                errors += error.under(join(path, "file")).errors
                del record["file"]
        series, described = _validate(sent)
        faulty = [error["field"] + "." for error in described]
        sound = (
            (path, specimen, record)
            for path, specimen, record in intake.records_of(series)
            if "span_mm" in specimen and not any(field.startswith(f"{path}.") for field in faulty)
        )
        try:
            intake.attach_all(sound, lambda given: parts[given["part"]])
        except Invalid as error:
            errors += error.errors
        if described or errors:
            raise Invalid(described + errors)
        return sent, parts, series


def _validate(sent: Any) -> tuple[Document, list[dict[str, Any]]]:
    """The series, or as much of it as is valid, and its faults. A bundle may hold any number of specimens."""
    specimens = sent.get("specimens") if isinstance(sent, dict) else None
    if not isinstance(specimens, list):
        return load(_SERIES, sent), []
    errors: list[dict[str, Any]] = []

    def part(shape: Any, given: Any, path: str) -> Document:
        try:
            return load(shape, given, path)
        except Invalid as error:
            errors.extend(error.errors)
            return error.valid

    shape = _SERIES.fields["specimens"].inner.schema  # type: ignore[attr-defined]
    series = part(_SERIES, sent | {"specimens": []}, "")
    return series | {"specimens": [part(shape, one, join("specimens", i)) for i, one in enumerate(specimens)]}, errors


def _records_with_files(sent: Any) -> Iterator[tuple[str, Document]]:
    """Of a series that is not yet known to be valid."""

    def members(parent: Any, name: str) -> Iterator[tuple[int, Any]]:
        found = parent.get(name) if isinstance(parent, dict) else None
        return enumerate(found if isinstance(found, list) else [])

    for i, specimen in members(sent, "specimens"):
        for j, record in members(specimen, "records"):
            if isinstance(record, dict) and isinstance(record.get("file"), dict):
                yield join("specimens", i, "records", j), record


def open_place(path: Path) -> Place:
    """A folder, or the top of a zip file, which is read where it is and never unpacked."""
    if path.suffix.lower() != ".zip" or path.is_dir():
        return path
    try:
        return zipfile.Path(path)
    except zipfile.BadZipFile:
        raise Problem(f"{path} is not a zip file, or is damaged.") from None


def folders_with(place: Place, name: str) -> list[Place]:
    """The folders at any depth that hold a file of this name."""
    if isinstance(place, zipfile.Path):
        paths = [path for path in place.root.namelist() if path.rpartition("/")[2] == name]
        return [zipfile.Path(place.root, path.removesuffix(name)) for path in sorted(paths)]
    return [path.parent for path in sorted(place.rglob(name))] if place.is_dir() else []


def find_bundles(place: Place) -> list[Bundle]:
    if isinstance(place, Path) and place.is_file():
        return [Bundle(place.parent, place.name)]
    return [Bundle(folder) for folder in folders_with(place, BUNDLE)]
