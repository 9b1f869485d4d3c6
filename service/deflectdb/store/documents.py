"""Rows as the JSON documents that the API, the history and the exports share."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from .access import is_public
from .tables import HistoryEntry, Material, PublishedResult, Record, Series, Snapshot, Specimen, Stamped

Document = dict[str, Any]

SERIES = ("name", "citation", "doi", "license", "notes", "status", "release_date")
VETTING = ("vetting", "vetting_note", "vetted_by", "vetted_at")
MATERIAL = (
    *("name", "kind", "strength_mpa", "strength_kind", "strength_basis", "modulus_mpa"),
    *("cracking_stress_mpa", "density_kg_m3", "lightweight_factor", "notes"),
)
SPECIMEN = ("name", "span_mm", "support", "inferred", "notes")
SECTION = ("shape", "width_mm", "height_mm", "flange_width_mm", "flange_thickness_mm")
PUBLISHED = ("ig_mm4", "icr_mm4", "mcr_knm")
DERIVED = ("bar_kind", "concrete_class", "strength_mpa", "rho_percent", "span_depth")
LAYER = ("area_mm2", "depth_mm", "count", "diameter_mm")
RECORD = (
    "name",
    "history",
    "tested_on",
    "cracking_load_kn",
    "failure_load_kn",
    "load_includes_self_weight",
    "notes",
    "corrections",
    "accepted_checks",
)
LOADING = ("shear_span_mm", "moment_coefficient", "deflection_coefficient")
SNAPSHOT = ("id", "name", "notes", "sha256", "n_series", "n_specimens", "n_records", "created_at")
RESULT = tuple(name for name in PublishedResult.__table__.columns.keys() if name not in ("id", "series_id"))  # noqa: SIM118


def plain(value: Any) -> Any:
    if isinstance(value, datetime):
        return value.isoformat(timespec="microseconds") + "Z"
    return value.isoformat() if isinstance(value, date) else value


def fields(row: object, names: Iterable[str]) -> Document:
    return {name: plain(getattr(row, name)) for name in names}


def stated(row: object, names: Iterable[str]) -> Document:
    """Inside a document, what is not stated is left out."""
    return {name: value for name in names if (value := getattr(row, name)) is not None}


def assign(row: object, document: Document, names: Iterable[str]) -> None:
    for name in names:
        setattr(row, name, document.get(name))


def _times(row: Stamped) -> Document:
    return fields(row, ("created_at", "updated_at"))


def vetting_state(row: Series) -> str:
    return "checked" if row.vetting else "unchecked"


def vetting(row: Series) -> Document:
    mark = row.vetting
    details = (mark.note, mark.lab.name, plain(mark.at)) if mark else (None, None, None)
    return dict(zip(VETTING, (vetting_state(row), *details), strict=True))


def series(row: Series) -> Document:
    status = "published" if is_public(row) else "draft"
    return {"id": row.id, "lab": row.lab.name, **fields(row, SERIES), "status": status, **vetting(row), **_times(row)}


def material(row: Material) -> Document:
    return {"id": row.id, "lab": row.lab.name, **fields(row, MATERIAL), "listed": row.listed, **_times(row)}


def specimen(row: Specimen) -> Document:
    return {
        "id": row.id,
        "series_id": row.series_id,
        **fields(row, SPECIMEN),
        "section": stated(row, SECTION),
        "concrete": stated(row.concrete, ("id", *MATERIAL)),
        "bars": [stated(bar, LAYER) | {"material": stated(bar.material, ("id", *MATERIAL))} for bar in row.bars],
        "published": stated(row, PUBLISHED),
        "derived": fields(row, DERIVED),
        **_times(row),
    }


def record(row: Record) -> Document:
    return stored_record(row) | {"checks": row.checks or []}


def stored_record(row: Record) -> Document:
    """Without what is computed from it."""
    return {
        "id": row.id,
        "specimen_id": row.specimen_id,
        **fields(row, RECORD),
        "loading": {"kind": row.loading, **stated(row, LOADING)},
        **fields(row, ("n_readings", "peak_load_kn", "readings_sha256")),
        "file": row.file and row.file | {"sha256": row.file_sha256},
        **_times(row),
    }


def series_with_results(row: Series) -> Document:
    return series(row) | {"published_results": [stated(result, RESULT) for result in row.published_results]}


def specimen_with_records(row: Specimen) -> Document:
    return specimen(row) | {"records": [record(child) for child in row.records]}


def in_series(row: Series) -> Document:
    return {"series": row.name, "vetting": vetting_state(row)}


def published_result(row: PublishedResult) -> Document:
    return {"id": row.id, "series_id": row.series_id, **in_series(row.series), **fields(row, RESULT)}


def history_entry(row: HistoryEntry) -> Document:
    return {**fields(row, ("id", "kind", "object_id", "action", "at")), "lab": row.lab.name, "version": row.version}


def snapshot(row: Snapshot) -> Document:
    return fields(row, SNAPSHOT) | {"lab": row.lab.name}


def own_version(row: Series | Material | Specimen | Record) -> Document:
    """An object without its children: what a change replaces, and what its history keeps."""
    if isinstance(row, Series):
        return series_with_results(row)
    if isinstance(row, Material):
        return material(row)
    return specimen(row) if isinstance(row, Specimen) else stored_record(row)


def blobs_of(record: Document) -> list[str]:
    return [digest for digest in (record["readings_sha256"], record["file"] and record["file"]["sha256"]) if digest]
