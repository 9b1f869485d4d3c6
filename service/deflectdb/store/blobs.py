"""Readings and uploaded files, stored once each under their SHA-256."""

import hashlib
from collections.abc import Iterable
from itertools import islice

import numpy as np
from sqlalchemy import bindparam, delete, exists, insert, or_, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from ..mechanics.arrays import Floats
from .tables import Blob, KeptBlob, Record

# Built once, as a large series runs them thousands of times.
_HAS = select(Blob.sha256).where(Blob.sha256 == bindparam("digest"))
_GET = select(Blob.data).where(Blob.sha256 == bindparam("digest"))
_PUT = {
    name: dialect.insert(Blob).on_conflict_do_nothing()
    for name, dialect in (("sqlite", sqlite), ("postgresql", postgresql))
}
_SMALL = 100_000  # bytes that are cheaper to send than to ask about


def put(session: Session, data: bytes | memoryview) -> str:
    digest = hashlib.sha256(data).hexdigest()
    connection = session.connection()
    if len(data) < _SMALL or not connection.scalar(_HAS, {"digest": digest}):
        connection.execute(_PUT[connection.dialect.name], {"sha256": digest, "data": data})
    return digest


def get(session: Session, digest: str) -> bytes:
    return session.connection().scalars(_GET, {"digest": digest}).one()


def put_readings(session: Session, readings: Floats) -> str:
    """All the loads in kN, then all the deflections in mm, as little-endian float64."""
    return put(session, np.ascontiguousarray(readings, "<f8").data.cast("B"))


def get_readings(session: Session, digest: str | None) -> Floats:
    """Two rows: load in kN and deflection in mm."""
    return np.frombuffer(get(session, digest) if digest else b"", "<f8").reshape(2, -1)


def fingerprint(readings: Floats) -> str:
    """Equal for the same curve, whatever a change of unit or sign did to its last digits."""
    rounded = readings.astype("<f4", order="C")
    rounded += 0  # −0 becomes 0
    return hashlib.sha256(rounded.data).hexdigest()


def keep(session: Session, digests: Iterable[str]) -> None:
    """Hold these for good, whatever becomes of their records."""
    remaining = iter(digests)
    while batch := list(islice(remaining, 1000)):
        new = select(Blob.sha256).where(Blob.sha256.in_(batch), ~exists().where(KeptBlob.sha256 == Blob.sha256))
        session.execute(insert(KeptBlob).from_select(["sha256"], new))


def release(session: Session, digests: Iterable[str | None]) -> None:
    """Delete those that nothing needs any more."""
    for digest in set(digests) - {None}:
        used = exists().where(or_(Record.readings_sha256 == digest, Record.file_sha256 == digest))
        session.execute(delete(Blob).where(Blob.sha256 == digest, ~used, ~exists().where(KeptBlob.sha256 == digest)))
