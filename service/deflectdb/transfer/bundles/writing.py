"""Stored series as the files of an export."""

import re
import secrets
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator
from typing import IO

from sqlalchemy.orm import Session

from ...descriptions import Series
from ...descriptions.stored import StoredSeries, WholeSeries
from ...mechanics.arrays import Floats
from ...schemas import json
from ...store import blobs, documents, lists, manifest, snapshots
from ...store.access import Viewer
from ...store.downloads import Downloads
from ...store.tables import Snapshot
from . import BUNDLE, CONTENTS, MANIFEST, MANIFEST_FORMAT, SNAPSHOT
from .bibtex import bibtex

Files = Iterator[tuple[str, Iterable[bytes]]]  # each path with its bytes, in pieces that are made as they are read

_PIECE = 100_000  # readings


def _slug(text: str) -> str:
    """A user's text as a file name that is harmless on every system."""
    ascii_text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9.]+", "-", ascii_text.lower())[-60:].strip("-.") or "unnamed"


def _numbers(values: Floats) -> Iterator[bytes]:
    yield b"["
    for start in range(0, len(values), _PIECE):
        yield b"," * bool(start) + json.dump(values[start : start + _PIECE])[1:-2]
    yield b"]"


def series_files(downloads: Downloads, stored: WholeSeries, folder: str) -> Files:
    """One bundle, from a whole series as `downloads` gave it. Its shape is that of POST /series."""
    originals: dict[str, str] = {}
    digests: list[str | None] = []
    gap = secrets.token_hex(16)  # stands where a list of readings will
    bundle = Series.of(stored).stated()
    for specimen, was in zip(bundle.setdefault("specimens", []), stored["specimens"], strict=True):
        for part in (specimen, specimen["concrete"], *(bar["material"] for bar in specimen["bars"])):
            del part["id"]
        del specimen["series_id"]
        for record, has in zip(specimen.setdefault("records", []), was["records"], strict=True):
            del record["id"], record["specimen_id"]
            if file := has["file"]:
                originals[path := f"files/{file['sha256'][:12]}-{_slug(file['name'])}"] = file["sha256"]
                record["file"] = {"path": path, "name": file["name"], **file["options"]}
                if "extract_of" in file:
                    record["file"]["extract_of"] = file["extract_of"]
            if has["n_readings"] or file:
                record["days" if has.get("sustained") else "load_kn"] = record["deflection_mm"] = gap
                digests.append(has["readings_sha256"])

    def pieces() -> Iterator[bytes]:
        between = iter(json.dump(bundle, indent=True).split(f'"{gap}"'.encode()))
        for digest in digests:
            for values in blobs.get_readings(downloads.session, digest):
                yield next(between)
                yield from _numbers(values)
        yield next(between)

    yield f"{folder}/{BUNDLE}", pieces()
    for path, digest in originals.items():
        yield f"{folder}/{path}", [downloads.read(digest)]


def folder_of(series: StoredSeries) -> str:
    return f"{series['id']:04}-{_slug(series['name'][:60])}"


def export_files(session: Session, viewer: Viewer | None, only: list[int] | None = None) -> Files:
    """What the viewer sees, or with no viewer the whole database, and the manifest of all that is not a series."""
    entries = {}
    with Downloads(session, viewer) as downloads:
        for row in lists.all_series(session, viewer, only):
            series = downloads.series(lists.whole_series(session, row))
            series["status"] = row.status  # and not what a past release date shows
            entries[folder_of(series)] = manifest.entry_of(series, row.published_results)
            yield from series_files(downloads, series, folder_of(series))
        if only:
            yield CONTENTS, [json.dump({"series": entries}, indent=True)]
        else:
            rest = manifest.rest_of(session, viewer, downloads)
            for digest in rest["kept"]:
                yield f"kept/{digest}", [downloads.read(digest)]
            yield MANIFEST, [json.dump({"format": MANIFEST_FORMAT, "series": entries, **rest}, indent=True)]


def snapshot_files(session: Session, row: Snapshot, site: str) -> Files:
    """The same for everybody, so that a lab can pass its download on."""
    entries = {}
    with Downloads(session, Viewer()) as downloads:
        for series in map(downloads.series, snapshots.series_of(session, row)):
            entries[folder_of(series)] = manifest.entry_of(series)
            yield from series_files(downloads, series, folder_of(series))
    labs = {folder: entry["lab"] for folder, entry in entries.items()}
    yield SNAPSHOT, [json.dump({**documents.snapshot(row), "labs": labs, "series": entries}, indent=True)]
    yield "citations.bib", [bibtex(documents.snapshot(row), snapshots.series_of(session, row), site)]


def write_zip(files: Files, target: IO[bytes]) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for path, pieces in files:
            # Opened by name, a member has no date, so equal exports are equal files. Its size is not known ahead.
            with archive.open(path, "w", force_zip64=True) as member:
                member.writelines(pieces)
            archive.getinfo(path).external_attr = 0o644 << 16
