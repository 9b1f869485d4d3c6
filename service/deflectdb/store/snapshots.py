"""Frozen copies of the published data. Each series is kept as its document, and its readings are held for good."""

import hashlib
from collections.abc import Iterator
from typing import Any, NamedTuple

import orjson
from sqlalchemy import select
from sqlalchemy.orm import Session

from ..descriptions.stored import StoredRecord, WholeSeries, WholeSpecimen, original_sha256
from ..errors import Conflict, Invalid, NotFound
from . import blobs, documents, lists
from .access import Viewer
from .tables import Snapshot, SnapshotSeries

_CIRCUMSTANTIAL = {
    "id",
    "series_id",
    "specimen_id",
    "lab",
    "created_at",
    "updated_at",
    "derived",
    "release_date",
    *documents.VETTING,
}


class Frozen(NamedTuple):
    series: dict[int, bytes]  # each one's document, by id
    blobs: set[str]
    summary: dict[str, int]
    sha256: str


def _content(value: Any) -> Any:
    """A document without what differs between two databases that hold the same data."""
    if isinstance(value, list):
        return [_content(one) for one in value]
    if not isinstance(value, dict):
        return value
    file = value.get("file")
    special = {"inferred": value.get("inferred"), "file": original_sha256(file) if file else None}
    members = {name: special[name] if name in special else _content(inner) for name, inner in value.items()}
    return {name: inner for name, inner in members.items() if name not in _CIRCUMSTANTIAL and inner is not None}


def records_in(series: WholeSeries) -> Iterator[tuple[WholeSpecimen, StoredRecord]]:
    return ((specimen, record) for specimen in series["specimens"] for record in specimen["records"])


def freeze(session: Session) -> Frozen:
    """Reads only, so that no writer waits for it. Published readings are never deleted, so they will still be there."""
    parts, needed, hashes, summary = {}, set[str](), [], {"n_series": 0, "n_specimens": 0, "n_records": 0}
    for row in lists.all_series(session, Viewer()):
        series = lists.whole_series(session, row)
        records = [record for _, record in records_in(series)]
        for record in records:
            del record["checks"]  # a later release may find more, or less
        parts[row.id] = orjson.dumps(series)
        needed.update(digest for record in records for digest in documents.blobs_of(record))
        hashes.append(hashlib.sha256(orjson.dumps(_content(series), option=orjson.OPT_SORT_KEYS)).hexdigest())
        for name, count in zip(summary, (1, len(series["specimens"]), len(records)), strict=True):
            summary[name] += count
    return Frozen(parts, needed, summary, hashlib.sha256("".join(sorted(hashes)).encode()).hexdigest())


def check_name(session: Session, name: str) -> None:
    if session.scalar(select(Snapshot.id).where(Snapshot.name == name)):
        raise Conflict.at("name", f"There is already a snapshot “{name}”, and a snapshot never changes.")


def create(session: Session, lab_id: int, name: str, notes: str | None, frozen: Frozen) -> Snapshot:
    check_name(session, name)
    if not frozen.series:
        raise Invalid.at("name", "Nothing is published yet, so there is nothing to freeze.")
    parts = [SnapshotSeries(series_id=id, sha256=blobs.put(session, data)) for id, data in frozen.series.items()]
    blobs.keep(session, frozen.blobs | {part.sha256 for part in parts})
    row = Snapshot(lab_id=lab_id, name=name, notes=notes, sha256=frozen.sha256, series=parts, **frozen.summary)
    session.add(row)
    session.flush()
    return row


def named(session: Session, name: str) -> Snapshot:
    row = session.scalar(select(Snapshot).where(Snapshot.name == name)) if name.isprintable() else None
    if row is None:
        raise NotFound.at("snapshot", f"There is no snapshot {name[:200]!r}.")
    return row


def series_of(session: Session, row: Snapshot) -> Iterator[WholeSeries]:
    return (orjson.loads(blobs.get(session, part.sha256)) for part in row.series)
