"""The one rule for which file a caller gets, whether by a route, an export, a snapshot or the history.

A record's lab gets the file that it uploaded. Others get that file only if it holds the record's readings and nothing
else. Otherwise they get an extract, which is made from the stored readings.
"""

import hashlib
import os
import threading
from dataclasses import replace
from pathlib import PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import Self

import orjson
from cachetools import LRUCache, cached
from sqlalchemy.orm import Session

from ..descriptions import FileOptions
from ..descriptions.stored import StoredFile, StoredRecord, WholeSeries, original_sha256
from ..errors import Problem
from ..limits import MB
from ..readers.curves.reading import read_curve
from ..readers.curves.surplus import holds_more
from ..readers.formats.extracts import write_extract
from . import blobs, documents
from .access import Viewer
from .readings import Origin, how_read
from .tables import Lab


@cached(LRUCache(20_000), key=lambda session, *file: file, lock=threading.Lock())
def _holds_more(session: Session, digest: str, options: FileOptions) -> bool:
    data = blobs.get(session, digest)
    try:
        return holds_more(data, read_curve(data, options, 1.0))  # the span scales the load alone
    except Problem:
        return True


def is_known_public(file: StoredFile) -> bool:
    """Then anybody gets it as it is, and there is nothing to work out."""
    return file.get("private") is False and not file.get("readings_edited")


def _is_private(session: Session, record: StoredRecord, file: StoredFile) -> bool:
    if file.get("readings_edited") or "private" in file:
        return not is_known_public(file)
    # Releases 0.1 and 0.2 did not say, so the file is read again.
    if not (reading := how_read(file)) or reading["format"] != "text":
        return True
    options = FileOptions.of(file["options"])
    if held := documents.described_record(record).sustained:
        options = replace(options, history="sustained", age_at_loading_days=held.age_at_loading_days)
    return _holds_more(session, file["sha256"], options)


class Downloads:
    """Documents as one caller may download them, and the bytes of the files that those name."""

    def __init__(self, session: Session, viewer: Viewer | None) -> None:
        """With no viewer it is for the operator, who gets every original."""
        self.session, self._gets_all = session, viewer is None
        self._lab = session.get_one(Lab, viewer.lab_id).name if viewer and viewer.lab_id else None
        self._spool = SpooledTemporaryFile(16 * MB)  # noqa: SIM115 - an export's extracts may not fit in memory
        self._spooled: dict[str, tuple[int, int]] = {}  # by SHA-256: where each starts, and its size
        self._extracts: dict[tuple[Origin, bool], tuple[str, list[int]]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._spool.close()

    def record(self, record: StoredRecord, lab: str) -> StoredRecord:
        """`lab` is its owner."""
        file = record["file"]
        if not file or self._gets_all or lab == self._lab or not _is_private(self.session, record, file):
            return record
        digest, gauges = self._extract(record)
        extract: StoredFile = {
            "name": f"{PurePosixPath(file['name']).stem[:200].removesuffix('-readings')}-readings.csv",
            "size_bytes": self._spooled[digest][1],
            "options": {},
            "reading": None,
            "warnings": [] if file.get("readings_edited") else file["warnings"],
            "private": False,
            "extract_of": original_sha256(file),
            "gauges": gauges,
            "sha256": digest,
        }
        return record | {"file": extract}

    def series(self, series: WholeSeries) -> WholeSeries:
        specimens = [
            specimen | {"records": [self.record(record, series["lab"]) for record in specimen["records"]]}
            for specimen in series["specimens"]
        ]
        return series | {"specimens": specimens}

    def frozen_series(self, digest: str) -> tuple[str, WholeSeries]:
        """A series in a snapshot, and the SHA-256 of its document. That is a new one if it names an extract."""
        frozen: WholeSeries = orjson.loads(blobs.get(self.session, digest))
        series = self.series(frozen)
        return digest if series == frozen else self._keep(orjson.dumps(series)), series

    def read(self, digest: str) -> bytes:
        """Only for a digest in a document that came from here."""
        if digest not in self._spooled:
            return blobs.get(self.session, digest)
        start, size = self._spooled[digest]
        self._spool.seek(start)
        return self._spool.read(size)

    def _extract(self, record: StoredRecord) -> tuple[str, list[int]]:
        """Its SHA-256, and the columns of its gauges. History and snapshots mostly repeat the same readings."""
        key = origin, sustained = Origin.of(record), bool(record.get("sustained"))
        if key not in self._extracts:
            readings = origin.readings(self.session)
            self._extracts[key] = self._keep(write_extract(readings, sustained)), [g.column for g in readings.gauges]
        return self._extracts[key]

    def _keep(self, data: bytes) -> str:
        digest = hashlib.sha256(data).hexdigest()
        if digest not in self._spooled:
            self._spooled[digest] = self._spool.seek(0, os.SEEK_END), len(data)
            self._spool.write(data)
        return digest
