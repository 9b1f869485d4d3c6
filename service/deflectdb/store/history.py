"""Earlier versions of public data."""

from collections.abc import Iterable, Mapping

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from ..errors import NotFound
from . import blobs, bulk, documents, materials
from .access import KINDS, Viewer, is_public, series_of
from .tables import HistoryEntry, Material, Record, Series, Specimen, now

Row = Series | Material | Specimen | Record


def public_version(session: Session, row: Row) -> Mapping[str, object] | None:
    """The object as the public sees it now, or None if the public does not."""
    public = Viewer().find(session, Material, row.id) if isinstance(row, Material) else is_public(series_of(row))
    return documents.own_version(row) if public else None


def _series_id(session: Session, row: Row) -> int | None:
    if not isinstance(row, Material):
        return series_of(row).id
    using = [] if row.listed else materials.series_using(session, [row.id])
    return next((series.id for _, series in using if is_public(series)), None)


def remember(
    session: Session, versions: Iterable[tuple[Row, Mapping[str, object] | None]], action: str, lab_id: int
) -> None:
    """Keep each object's earlier version. One that had none in public is passed over."""
    public = [(row, version) for row, version in versions if version is not None]
    records = (documents.earlier_record(version) for row, version in public if isinstance(row, Record))
    blobs.keep(session, {digest for record in records for digest in documents.blobs_of(record)})
    common = {"action": action, "lab_id": lab_id, "at": now()}
    entries = [
        common | {"kind": KINDS[type(row)], "object_id": row.id, "series_id": _series_id(session, row), "version": old}
        for row, old in public
    ]
    bulk.insert(session, HistoryEntry, entries)


def of_object(table: type, id: int) -> ColumnElement[bool]:
    """A series' history holds that of its specimens and records too."""
    if table is Series:
        return (HistoryEntry.series_id == id) & (HistoryEntry.kind != "material")
    return (HistoryEntry.kind == KINDS[table]) & (HistoryEntry.object_id == id)


def entry(session: Session, viewer: Viewer, id: int) -> HistoryEntry:
    found = session.scalar(select(HistoryEntry).where(HistoryEntry.id == id, viewer.sees(HistoryEntry)))
    if found is None:
        raise NotFound(f"There is no history entry {id}.")
    return found
