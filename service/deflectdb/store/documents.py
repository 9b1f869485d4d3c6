"""Rows as the JSON documents that the API, the history and the exports share."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from typing import Any, cast

from .. import descriptions as given
from ..descriptions.materials import material_of
from ..descriptions.stored import (
    Derived,
    StoredMaterial,
    StoredRecord,
    StoredSeries,
    StoredSnapshot,
    StoredSpecimen,
    VettingMark,
    WholeSpecimen,
)
from .access import is_public
from .tables import HistoryEntry, Material, PublishedResult, Record, Series, Snapshot, Specimen


def _own(kind: type[given.Description], *but: str) -> tuple[str, ...]:
    """The fields of a description that are columns of the same name."""
    return tuple(name for name in kind.names() if name not in but)


SERIES = _own(given.Series, "published_results", "specimens")
RESULT = _own(given.PublishedResult)
MATERIAL = tuple(dict.fromkeys(_own(given.Concrete, "id") + _own(given.BarMaterial, "id")))
SPECIMEN = _own(given.Specimen, "id", "series_id", "section", "concrete", "bars", "published", "records")
SECTION = _own(given.Section)
PUBLISHED = _own(given.Published)
LAYER = _own(given.BarLayer, "material")
RECORD = _own(given.Record, "id", "specimen_id", "loading", "load_kn", "days", "deflection_mm", "file")
LOADING = _own(given.Loading, "kind")
DERIVED = tuple(Derived.__annotations__)
_TIMES = ("created_at", "updated_at")
VETTING = tuple(VettingMark.__annotations__)
SNAPSHOT = ("id", "name", "notes", "sha256", "n_series", "n_specimens", "n_records", "created_at")


def plain(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.isoformat(timespec="microseconds") + "Z"
    return value.isoformat() if isinstance(value, date) else value


def fields(row: object, names: Iterable[str]) -> dict[str, object]:
    return {name: plain(getattr(row, name)) for name in names}


def stated(row: object, names: Iterable[str]) -> dict[str, object]:
    """Inside a document, what is not stated is left out."""
    return {name: value for name in names if (value := getattr(row, name)) is not None}


def columns(description: given.Description, names: Iterable[str]) -> dict[str, object]:
    return {name: getattr(description, name, None) for name in names}


def assign(row: object, values: Mapping[str, object]) -> None:
    for name, value in values.items():
        setattr(row, name, value)


def vetting_state(row: Series) -> str:
    return "checked" if row.vetting else "unchecked"


def vetting(row: Series) -> VettingMark:
    mark = row.vetting
    note, by, at = (mark.note, mark.lab.name, plain(mark.at)) if mark else (None, None, None)
    return {"vetting": vetting_state(row), "vetting_note": note, "vetted_by": by, "vetted_at": at}


def series(row: Series) -> StoredSeries:
    status = "published" if is_public(row) else "draft"
    own = {"id": row.id, "lab": row.lab.name, **fields(row, SERIES), "status": status}
    return cast(StoredSeries, {**own, **vetting(row), **fields(row, _TIMES)})


def material(row: Material) -> StoredMaterial:
    return cast(StoredMaterial, {"id": row.id, "lab": row.lab.name, **fields(row, (*MATERIAL, "listed", *_TIMES))})


def specimen(row: Specimen) -> StoredSpecimen:
    document = {
        "id": row.id,
        "series_id": row.series_id,
        **fields(row, SPECIMEN),
        "section": stated(row, SECTION),
        "concrete": stated(row.concrete, ("id", *MATERIAL)),
        "bars": [stated(bar, LAYER) | {"material": stated(bar.material, ("id", *MATERIAL))} for bar in row.bars],
        "published": stated(row, PUBLISHED),
        "derived": fields(row, DERIVED),
        **fields(row, _TIMES),
    }
    return cast(StoredSpecimen, document)


def record(row: Record) -> StoredRecord:
    document = {
        "id": row.id,
        "specimen_id": row.specimen_id,
        **fields(row, RECORD),
        "loading": {"kind": row.loading, **stated(row, LOADING)},
        **fields(row, ("n_readings", "peak_load_kn", "readings_sha256")),
        "file": row.file and {**row.file, "sha256": row.file_sha256},
        "checks": row.checks or [],
        **fields(row, _TIMES),
    }
    return cast(StoredRecord, document)


def series_with_results(row: Series) -> dict[str, object]:
    return {**series(row), "published_results": [stated(result, RESULT) for result in row.published_results]}


def specimen_with_records(row: Specimen, in_context: bool = False) -> WholeSpecimen:
    context = (
        {"series": row.series.name, "vetting": vetting_state(row.series), "lab": row.series.lab.name}
        if in_context
        else {}
    )
    return cast(WholeSpecimen, {**specimen(row), "records": [record(child) for child in row.records], **context})


def published_result(row: PublishedResult) -> dict[str, object]:
    return {
        "id": row.id,
        "series_id": row.series_id,
        "series": row.series.name,
        "vetting": vetting_state(row.series),
        **fields(row, RESULT),
    }


def history_entry(row: HistoryEntry) -> dict[str, object]:
    return {**fields(row, ("id", "kind", "object_id", "action", "at")), "lab": row.lab.name, "version": row.version}


def snapshot(row: Snapshot) -> StoredSnapshot:
    return cast(StoredSnapshot, fields(row, SNAPSHOT) | {"lab": row.lab.name})


def own_version(row: Series | Material | Specimen | Record) -> Mapping[str, object]:
    """An object without its children: what a change replaces, and what its history keeps."""
    if isinstance(row, Series):
        return series_with_results(row)
    if isinstance(row, Material):
        return material(row)
    if isinstance(row, Specimen):
        return specimen(row)
    return {name: value for name, value in record(row).items() if name != "checks"}  # which are computed


def described_material(row: Material) -> given.Material:
    return material_of(stated(row, ("id", *MATERIAL)))


def described_specimen(row: Specimen) -> given.Specimen:
    return given.Specimen.of(specimen(row))


def described_record(stored: Mapping[str, object]) -> given.Record:
    """Without its readings. A stored record's `file` tells how that was read, and is no file to read."""
    return given.Record.of({**stored, "file": None})


def earlier_record(version: Mapping[str, object]) -> StoredRecord:
    """The version in a history entry whose kind is `record`."""
    return cast(StoredRecord, version)


def blobs_of(record: StoredRecord) -> list[str]:
    file = record["file"]
    return [digest for digest in (record["readings_sha256"], file["sha256"] if file else None) if digest]
