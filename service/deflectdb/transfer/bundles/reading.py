"""Bundles as validated series, with their files read."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...descriptions import MaterialId, Record, Series, Specimen
from ...errors import FieldError, Invalid, join
from ...schemas import series as shapes
from ...schemas.base import load_as
from ...schemas.specimens import BundledSpecimen
from .. import intake
from . import BUNDLE
from .archives import Place, check_inside, folders_with, read_inside, read_json

_SERIES, _SPECIMEN = shapes.Series(), BundledSpecimen()


@dataclass
class Bundle:
    folder: Place
    name: str = BUNDLE

    def __str__(self) -> str:
        return str(self.folder / self.name)

    def load(self, exported: bool = False) -> Series[MaterialId]:
        return series_from(read_json(self.folder, self.name), self.folder, exported)


def series_from(sent: Any, folder: Place, exported: bool = False) -> Series[MaterialId]:
    """Every fault is reported at once. Unlike a request, a bundle may hold any number of specimens and records."""
    specimens = sent.get("specimens") if isinstance(sent, dict) else None
    if not isinstance(specimens, list):
        return load_as(Series, _SERIES, sent)
    paths: dict[str, str] = {}
    with intake.Files(
        lambda part: (paths[part], read_inside(folder, paths[part])), limited=False, exported=exported
    ) as files:
        try:
            series = load_as(Series, _SERIES, sent | {"specimens": []})
        except Invalid as error:
            files.errors += error.errors
        loaded = []
        for index, given in enumerate(specimens):
            path = join("specimens", index)
            files.errors += _name_parts(given, path, paths, folder)
            try:
                loaded.append(files.attach_specimen(load_as(Specimen, _SPECIMEN, given, path), path))
            except Invalid as error:
                files.errors += error.errors
                for where, record in _sound_records(error, path):
                    files.attach(record, error.valid["span_mm"], where)
    return replace(series, specimens=tuple(loaded))


def outline(sent: Any) -> Series:
    """A bundle's series without its records, for when their files are not at hand."""
    specimens = sent.get("specimens") if isinstance(sent, dict) else None
    if isinstance(specimens, list):
        sent = sent | {"specimens": [one | {"records": []} if isinstance(one, dict) else one for one in specimens]}
    return load_as(Series, _SERIES, sent)


def _name_parts(specimen: Any, path: str, paths: dict[str, str], folder: Place) -> Iterator[FieldError]:
    """Put a `part`, as a request has, for the `path` of each file of a specimen that is not yet known to be valid."""
    records = specimen.get("records") if isinstance(specimen, dict) else None
    for index, record in enumerate(records if isinstance(records, list) else []):
        if isinstance(record, dict) and isinstance(record.get("file"), dict):
            source = record["file"].pop("path", None)
            try:
                check_inside(folder, source)
            except Invalid as error:
                yield from error.under(join(path, "records", index, "file")).errors
                del record["file"]
            else:
                record["file"]["part"] = part = hashlib.sha256(source.encode(errors="replace")).hexdigest()
                paths[part] = source


def _sound_records(error: Invalid, path: str) -> Iterator[tuple[str, Record]]:
    """Those of a faulty specimen whose files can be tried all the same."""
    faulty = [one["field"] + "." for one in error.errors]
    for index, record in enumerate(error.valid.get("records", []) if "span_mm" in error.valid else []):
        where = join(path, "records", index)
        if not any(field.startswith(f"{where}.") for field in faulty) and "loading" in record:
            yield where, Record.of(record)


def find_bundles(place: Place) -> list[Bundle]:
    if isinstance(place, Path) and place.is_file():
        return [Bundle(place.parent, place.name)]
    return [Bundle(folder) for folder in folders_with(place, BUNDLE)]
