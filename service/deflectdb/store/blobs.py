"""Readings and uploaded files, stored once each under their SHA-256."""

import hashlib
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from sqlalchemy import bindparam, delete, exists, insert, select
from sqlalchemy.orm import Session

from ..limits import MB
from ..mechanics.arrays import Floats
from . import bulk
from .tables import Blob, KeptBlob, Record

_GET = select(Blob.data).where(Blob.sha256 == bindparam("digest"))  # built once: an export runs it for every record
_INSERTED_AT_ONCE = MB  # SQLite copies the values of a statement with several rows once more


class Content(NamedTuple):
    """A blob that is hashed, and not yet stored. Its pieces are joined only then, so that it takes no memory twice."""

    sha256: str
    pieces: tuple[bytes | memoryview, ...]


def hashed(*pieces: bytes | memoryview) -> Content:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
    return Content(digest.hexdigest(), pieces)


def fingerprint(readings: Iterable[Floats]) -> str:
    """Equal for the same curve, whatever a change of unit or sign did to its last digits."""
    digest = hashlib.sha256()
    for values in readings:
        rounded = values.astype("<f4", order="C")
        rounded += 0  # −0 becomes 0
        digest.update(rounded.data)
    return digest.hexdigest()


class Hasher:
    """Hashes a curve once however many records share it.

    Arrays are known by their identity, so each is held here, or another object could be given its `id`.
    """

    def __init__(self) -> None:
        self._curves: dict[tuple[int, int], tuple[Content, str, object]] = {}

    def of_readings(self, load_kn: Floats, deflection_mm: Floats) -> tuple[Content, str]:
        """All the loads, then all the deflections, as little-endian float64; and their fingerprint."""
        key, both = (id(load_kn), id(deflection_mm)), (load_kn, deflection_mm)
        if key not in self._curves:
            pieces = (np.ascontiguousarray(values, "<f8").data for values in both)
            self._curves[key] = hashed(*pieces), fingerprint(both), both
        return self._curves[key][:2]


def put_all(session: Session, contents: Iterable[Content]) -> None:
    """Store those that are not there yet."""
    missing = {content.sha256: content for content in contents}
    for digests in bulk.batches(list(missing)):
        for digest in session.connection().scalars(select(Blob.sha256).where(Blob.sha256.in_(digests))):
            del missing[digest]
    rows, size = [], 0
    for digest, pieces in missing.values():
        rows.append({"sha256": digest, "data": (data := b"".join(pieces))})
        if (size := size + len(data)) > _INSERTED_AT_ONCE:
            bulk.insert(session, Blob, rows)
            rows, size = [], 0
    bulk.insert(session, Blob, rows)


def put(session: Session, data: bytes) -> str:
    put_all(session, [content := hashed(data)])
    return content.sha256


def get(session: Session, digest: str) -> bytes:
    return session.connection().scalars(_GET, {"digest": digest}).one()


def get_readings(session: Session, digest: str | None) -> Floats:
    """Two rows: load in kN and deflection in mm."""
    return np.frombuffer(get(session, digest) if digest else b"", "<f8").reshape(2, -1)


def keep(session: Session, digests: Iterable[str]) -> None:
    """Hold these for good, whatever becomes of their records."""
    for batch in bulk.batches(digests):
        new = select(Blob.sha256).where(Blob.sha256.in_(batch), ~exists().where(KeptBlob.sha256 == Blob.sha256))
        session.execute(insert(KeptBlob).from_select(["sha256"], new))


def release(session: Session, digests: Iterable[str | None]) -> None:
    """Delete those that nothing needs any more."""
    users = Record.readings_sha256, Record.file_sha256, KeptBlob.sha256
    unused = [~exists().where(column == Blob.sha256) for column in users]
    for batch in bulk.batches(set(filter(None, digests))):
        session.connection().execute(delete(Blob).where(Blob.sha256.in_(batch), *unused))
