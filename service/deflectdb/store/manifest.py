"""The export manifest: what a database holds besides its series' contents.

That is owners, ids, times, materials, history, snapshots and keys. An export writes it beside the bundles, so that
importing into an empty database loses nothing.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache
from itertools import chain, repeat, zip_longest
from typing import Any, cast

from sqlalchemy import select, true
from sqlalchemy.orm import Session

from .. import descriptions as given
from ..descriptions import MaterialId, Stamp
from ..descriptions.manifests import (
    BesideSeries,
    KeyEntry,
    PastVersion,
    RecordEntry,
    SeriesEntry,
    SnapshotEntry,
    SpecimenEntry,
)
from ..descriptions.series import Vetting
from ..descriptions.stored import FileAccount, Stamped, StoredMaterial, WholeSeries, WholeSpecimen
from ..errors import Problem
from . import blobs, bulk, documents, keys, snapshots
from .access import Viewer
from .downloads import Downloads
from .tables import (
    HistoryEntry,
    Key,
    Lab,
    Material,
    PublishedResult,
    Record,
    Seed,
    Series,
    Snapshot,
    SnapshotSeries,
    Specimen,
)

_STAMP = ("id", "created_at", "updated_at")
_NUMBERED = (Series, Material, Specimen, Record, PublishedResult, HistoryEntry, Snapshot)
_HISTORY = ("id", "kind", "object_id", "series_id", "action", "at", "version")
_KEY = ("prefix", "sha256", "created_at", "revoked_at")


def _stamp(document: Stamped) -> Stamped:
    return {"id": document["id"], "created_at": document["created_at"], "updated_at": document["updated_at"]}


def _time(text: object) -> datetime:
    return datetime.fromisoformat(str(text).removesuffix("Z"))


def _parsed(document: Mapping[str, object], names: tuple[str, ...]) -> dict[str, object]:
    """These fields, with their times as the tables hold them. One that an older export lacks is not stated."""
    times = [name for name in names if name.endswith("_at") or name == "at"]
    values = {name: document.get(name) for name in names}
    return values | {name: values[name] and _time(values[name]) for name in times}


def _specimen_entry(specimen: WholeSpecimen) -> SpecimenEntry:
    return {
        **_stamp(specimen),
        "materials": [specimen["concrete"]["id"], *(bar["material"]["id"] for bar in specimen["bars"])],
        "records": {record["name"]: {**_stamp(record), "file": record["file"]} for record in specimen["records"]},
    }


def entry_of(series: WholeSeries, results: Iterable[PublishedResult] = ()) -> SeriesEntry:
    """A snapshot's series has no ids of `results` and, from release 0.1, no vetting."""
    return {
        **_stamp(series),
        "lab": series["lab"],
        "vetting": series.get("vetting", "unchecked"),
        "vetting_note": series.get("vetting_note"),
        "vetted_by": series.get("vetted_by"),
        "vetted_at": series.get("vetted_at"),
        "published_results": [result.id for result in results],
        "specimens": {specimen["name"]: _specimen_entry(specimen) for specimen in series["specimens"]},
    }


def rest_of(session: Session, viewer: Viewer | None, downloads: Downloads) -> BesideSeries:
    """The manifest but for its series. With a viewer, what they see and no keys."""

    def rows(table: Any) -> list[Any]:
        return list(session.scalars(select(table).where(viewer.sees(table) if viewer else true()).order_by(table.id)))

    history = [cast(PastVersion, documents.fields(row, _HISTORY) | {"lab": row.lab.name}) for row in rows(HistoryEntry)]
    needed: set[str] = set()
    for entry in (entry for entry in history if entry["kind"] == "record"):
        entry["version"] = version = downloads.record(documents.earlier_record(entry["version"]), entry["lab"])
        needed.update(documents.blobs_of(version))
    frozen: list[SnapshotEntry] = []
    for row in rows(Snapshot):
        frozen.append({**documents.snapshot(row), "series": []})
        for part in row.series:
            document, series = downloads.frozen_series(part.sha256)
            frozen[-1]["series"].append((part.series_id, document))
            needed.add(document)
            needed.update(digest for _, record in snapshots.records_in(series) for digest in documents.blobs_of(record))
    rest: BesideSeries = {
        "snapshots": frozen,
        "kept": sorted(needed),
        "materials": [documents.material(row) for row in rows(Material)],
        "history": history,
        "seeds": sorted(session.scalars(select(Seed.name))),
        "last_ids": {table.__tablename__: bulk.last_id(session, table) for table in _NUMBERED},
    }
    if viewer is None:
        rest["labs"] = [lab.name for lab in rows(Lab)]
        rest["keys"] = [
            cast(KeyEntry, documents.fields(row, (*_KEY, "curator")) | {"lab": row.lab.name}) for row in rows(Key)
        ]
    return rest


def is_empty(session: Session) -> bool:
    return not any(session.scalar(select(table.id).limit(1)) for table in (Series, Material, HistoryEntry, Snapshot))


def restore(session: Session, manifest: BesideSeries, owner: str | None, kept: Callable[[str], bytes]) -> None:
    """All but the series, into an empty database. An `owner` gets every material, and no key is restored."""

    @cache
    def lab_id(name: str) -> int:
        return keys.ensure_lab(session, name).id

    for digest in manifest["kept"]:
        if blobs.put(session, kept(digest)) != digest:
            raise Problem(f"The export's file kept/{digest} is damaged.")
    blobs.keep(session, manifest["kept"])
    for table in _NUMBERED:
        bulk.reserve_ids(session, table, manifest["last_ids"][table.__tablename__])
    if owner is None:
        for name in manifest.get("labs", []):
            lab_id(name)
        known = set(session.scalars(select(Key.sha256)))
        for key in manifest.get("keys", []):
            if key["sha256"] not in known:
                session.add(Key(lab_id=lab_id(key["lab"]), curator=key.get("curator", False), **_parsed(key, _KEY)))
    for name in manifest["seeds"]:
        session.merge(Seed(name=name))
    _restore_materials(session, manifest["materials"], lambda name: lab_id(owner or name))
    _restore_history(session, manifest["history"], lab_id)
    for one in manifest["snapshots"]:
        parts = [SnapshotSeries(series_id=id, sha256=digest) for id, digest in one["series"]]
        session.add(Snapshot(lab_id=lab_id(one["lab"]), series=parts, **_parsed(one, documents.SNAPSHOT)))
    session.flush()


def _restore_materials(session: Session, materials: Iterable[StoredMaterial], lab_id: Callable[[str], int]) -> None:
    rows, named = [], set()
    for material in materials:
        row = _parsed(material, (*_STAMP, *documents.MATERIAL, "listed")) | {"lab_id": lab_id(material["lab"])}
        if row["listed"] and row["name"] is not None:
            name = row["lab_id"], row["name"]
            row["listed"] = name not in named  # two labs' materials may have come to one owner
            named.add(name)
        rows.append(row)
    bulk.insert(session, Material, rows)


def _restore_history(session: Session, entries: Sequence[PastVersion], lab_id: Callable[[str], int]) -> None:
    rows = []
    for entry, following in zip_longest(entries, entries[1:]):
        row = _parsed(entry, _HISTORY) | {"lab_id": lab_id(entry["lab"])}
        if entry["kind"] == "material" and not entry["version"]["listed"] and row["series_id"] is None and following:
            row["series_id"] = following["series_id"]  # format 1 lacks it, but a specimen that used it comes next
        rows.append(row)
    bulk.insert(session, HistoryEntry, rows)


def _stamp_of(entry: Stamped) -> Stamp:
    return Stamp(entry["id"], _time(entry["created_at"]), _time(entry["updated_at"]))


def stamped(series: given.Series[MaterialId], entry: SeriesEntry) -> given.Series[MaterialId]:
    """A bundle's series, and its parts, with the ids, times and vetting that they had."""
    ids = chain(entry["published_results"], repeat(None))
    mark = None
    if entry.get("vetting") == "checked":
        mark = Vetting(entry["vetted_by"] or "", entry["vetting_note"] or "", _time(entry["vetted_at"]))
    return replace(
        series,
        stamp=_stamp_of(entry),
        vetted=mark,
        published_results=tuple(replace(result, id=next(ids)) for result in series.published_results),
        specimens=tuple(_stamped_specimen(one, entry["specimens"].get(one.name)) for one in series.specimens),
    )


def _stamped_specimen(specimen: given.Specimen[MaterialId], was: SpecimenEntry | None) -> given.Specimen[MaterialId]:
    if was is None:
        return specimen
    ids = chain(was["materials"], repeat(None))

    def linked(material: Any) -> Any:
        id = next(ids)
        return replace(material, id=material.id or id)

    return replace(
        specimen,
        stamp=_stamp_of(was),
        concrete=linked(specimen.concrete),
        bars=tuple(replace(bar, material=linked(bar.material)) for bar in specimen.bars),
        records=tuple(_stamped_record(record, was["records"].get(record.name)) for record in specimen.records),
    )


def _stamped_record(record: given.Record, was: RecordEntry | None) -> given.Record:
    if was is None:
        return record
    # The account of how the file was read is that of the day it was uploaded, whatever a later reader makes of it.
    if (upload := record.upload) and was["file"] and upload.sha256 == was["file"]["sha256"]:
        about = {name: value for name, value in was["file"].items() if name != "sha256"}
        upload = upload._replace(about=cast(FileAccount, about))
    return replace(record, stamp=_stamp_of(was), upload=upload)
