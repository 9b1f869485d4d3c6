"""Stored series as the files of an export."""

import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from typing import IO

from sqlalchemy.orm import Session

from ..schemas import json
from ..store import blobs, documents, ledger, lists, snapshots
from ..store.access import Viewer
from ..store.documents import Document
from ..store.tables import Snapshot
from . import BUNDLE, LEDGER
from .bibtex import bibtex

Files = Iterator[tuple[str, bytes]]


def _slug(text: str) -> str:
    """A user's text as a file name that is harmless on every system."""
    ascii_text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9.]+", "-", ascii_text.lower())[-60:].strip("-.") or "unnamed"


def _only(document: Document, *names: str) -> Document:
    return {name: document[name] for name in names if document.get(name) not in (None, {}, [])}


def series_files(session: Session, series: Document, folder: str) -> Files:
    """One bundle, from a series with all that it holds. Its shape is that of POST /series."""
    originals: dict[str, str] = {}

    def record(stored: Document) -> Document:
        written = _only(stored, *documents.RECORD, "loading")
        if file := stored["file"]:
            path = f"files/{file['sha256'][:12]}-{_slug(file['name'])}"
            originals[path] = file["sha256"]
            written["file"] = {"path": path, "name": file["name"], **file["options"]}
        if stored["n_readings"] or file:
            written["load_kn"], written["deflection_mm"] = blobs.get_readings(session, stored["readings_sha256"])
        return written

    def specimen(stored: Document) -> Document:
        return _only(stored, *documents.SPECIMEN, "section", "published") | {
            "concrete": _only(stored["concrete"], *documents.MATERIAL),
            "bars": [bar | {"material": _only(bar["material"], *documents.MATERIAL)} for bar in stored["bars"]],
            "records": [record(one) for one in stored["records"]],
        }

    bundle = _only(series, *documents.SERIES, "published_results")
    yield (
        f"{folder}/{BUNDLE}",
        json.dump(bundle | {"specimens": [specimen(one) for one in series["specimens"]]}, indent=True),
    )
    for path, digest in originals.items():
        yield f"{folder}/{path}", blobs.get(session, digest)


def folder_of(series: Document) -> str:
    return f"{series['id']:04}-{_slug(series['name'][:60])}"


def export_files(session: Session, viewer: Viewer | None, only: list[int] | None = None) -> Files:
    """What the viewer sees, or with no viewer the whole database, and the ledger of all that is not a series."""
    entries = {}
    for row in lists.all_series(session, viewer, only):
        series = lists.whole_series(session, row)
        entries[folder_of(series)] = ledger.entry_of(row, series)
        yield from series_files(session, series, folder_of(series))
    if not only:
        rest = ledger.rest_of(session, viewer)
        for digest in rest["kept"]:
            yield f"kept/{digest}", blobs.get(session, digest)
        yield LEDGER, json.dump({"format": ledger.FORMAT, "series": entries} | rest, indent=True)


def snapshot_files(session: Session, row: Snapshot) -> Files:
    for series in snapshots.series_of(session, row):
        yield from series_files(session, series, folder_of(series))
    yield "snapshot.json", json.dump(documents.snapshot(row), indent=True)
    yield "citations.bib", bibtex(documents.snapshot(row), snapshots.series_of(session, row))


def write_zip(files: Iterable[tuple[str, bytes]], target: IO[bytes]) -> None:
    with zipfile.ZipFile(target, "w") as archive:
        for path, data in files:
            member = zipfile.ZipInfo(path)  # without today's date, so that equal exports are equal files
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED, compresslevel=1)
