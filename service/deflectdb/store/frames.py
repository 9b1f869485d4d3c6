"""The stored tests as a frame, held in memory and brought up to date by what changed."""

import threading
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
from cachetools import LRUCache
from sqlalchemy import Connection, select
from sqlalchemy.orm import Session

from ..descriptions import Filters, Specimen
from ..limits import MB
from ..mechanics.arrays import Floats, Ints
from ..scoring.curves.envelope import envelope
from ..scoring.ratios.frame import Frame
from ..scoring.ratios.preparation import prepare_records
from ..scoring.ratios.selection import Selection, Source
from ..scoring.ratios.window import Envelopes
from . import snapshots
from .access import Viewer
from .database import data_revision
from .readings import Origin
from .scoring_rows import ROW, stored_test
from .tables import Lab, Record, ScoringRow, Series, Snapshot, Vetting

_ENVELOPE_BYTES = 256 * MB
_BATCH = 5000


@dataclass(frozen=True)
class _Held:
    revision: int | None
    frame: Frame
    keys: Ints  # per record, in the frame's order: its id mixed with the revision that packed it


def _stored_origins(session: Session, ids: list[int]) -> dict[int, Origin]:
    columns = Record.id, Record.readings_sha256, Record.corrections, Record.file, Record.file_sha256
    return {
        row.id: Origin.of(
            {
                "readings_sha256": row.readings_sha256,
                "corrections": row.corrections,
                "file": row.file and row.file | {"sha256": row.file_sha256},
            }
        )
        for row in session.execute(select(*columns).where(Record.id.in_(ids)))
    }


def _keys(pairs: Ints) -> Ints:
    """Revisions are random 62-bit numbers, so the sum tells one version of a record from all others."""
    return pairs[:, 0] + pairs[:, 1]


def _merged(revision: int, parts: list[Frame], keys: Ints) -> _Held:
    frame, order = Frame.merge(parts)
    return _Held(revision, frame, keys[order])


def _whole(connection: Connection, revision: int) -> _Held:
    page = select(*ROW, ScoringRow.record_id, ScoringRow.revision).order_by(ScoringRow.record_id).limit(_BATCH)
    parts, keys, after = [Frame.of([])], [], 0
    while rows := connection.execute(page.where(ScoringRow.record_id > after)).all():
        parts.append(Frame.of(rows))
        keys += [row[-2] + row[-1] for row in rows]
        after = rows[-1][-2]
    return _merged(revision, parts, np.array(keys, np.int64))


class Frames:
    """One per worker. It holds caches only: any worker gives the same answer."""

    def __init__(self) -> None:
        self._held = _Held(None, Frame.of([]), np.empty(0, np.int64))
        self._envelopes: LRUCache[Origin, Floats] = LRUCache(_ENVELOPE_BYTES, lambda rows: rows.nbytes)
        self._snapshots: LRUCache[tuple[str, ...], tuple[Selection, dict[int, Origin]]] = LRUCache(2)
        self._updating, self._caching, self._thawing = threading.Lock(), threading.Lock(), threading.Lock()

    def select(self, session: Session, viewer: Viewer, filters: Filters, snapshot: str | None = None) -> Selection:
        """The tests that the viewer sees, or those of a snapshot, that the filters let through."""
        if snapshot is not None:
            frozen, by_record = self._thawed(session, snapshots.named(session, snapshot))
            return replace(frozen, envelopes=self.envelopes(session, by_record)).narrowed(filters)
        query = select(Series.id, Series.name, Lab.name, Series.citation, Vetting.series_id).select_from(Series)
        found = session.execute(query.join(Series.lab).outerjoin(Series.vetting).where(viewer.sees_series())).all()
        series = {id: (name, lab) for id, name, lab, *_ in found}
        sources = {id: Source(citation, "checked" if mark else "unchecked") for id, *_, citation, mark in found}
        return Selection(self._current(session), series, self.envelopes(session), sources).narrowed(filters)

    def _thawed(self, session: Session, row: Snapshot) -> tuple[Selection, dict[int, Origin]]:
        """A snapshot's tests, and the readings of each by record id."""
        key = tuple(part.sha256 for part in row.series)
        with self._thawing:
            if key not in self._snapshots:
                parts, names, sources, origins = [Frame.of([])], {}, {}, dict[int, Origin]()
                for series in snapshots.series_of(session, row):
                    names[series["id"]] = series["name"], series["lab"]
                    sources[series["id"]] = Source(series["citation"], series.get("vetting", "unchecked"))
                    pairs = list(snapshots.records_in(series))
                    tests = [
                        stored_test(session, Specimen.of(one | {"records": None}), record) for one, record in pairs
                    ]
                    parts.append(Frame.of([one.row for one in prepare_records(tests)]))
                    origins |= {record["id"]: Origin.of(record) for _, record in pairs}
                self._snapshots[key] = Selection(Frame.merge(parts)[0], names, None, sources), origins
            return self._snapshots[key]

    def envelopes(self, session: Session, frozen: Mapping[int, Origin] | None = None) -> Envelopes:
        """Whole envelopes by record id, of the stored records or of a snapshot's."""

        def whole(ids: list[int]) -> Iterator[Floats]:
            for start in range(0, len(ids), _BATCH):
                batch = ids[start : start + _BATCH]
                found = frozen or _stored_origins(session, batch)
                yield from (self._envelope(session, found[id]) for id in batch)

        return whole

    def _envelope(self, session: Session, origin: Origin) -> Floats:
        with self._caching:
            found = self._envelopes.get(origin)
        if found is None:
            found = envelope(*origin.corrected(session)[:2])
            with self._caching:
                self._envelopes[origin] = found
        return found

    def _current(self, session: Session) -> Frame:
        """The frame as this session's moment has it, even if that is older than the one held."""
        revision = data_revision(session)
        with self._updating:
            if self._held.revision != revision:
                self._held = self._updated(session, revision)
            return self._held.frame

    def _updated(self, session: Session, revision: int) -> _Held:
        held, connection = self._held, session.connection()
        if not len(held.keys):
            return _whole(connection, revision)
        listing = connection.execute(select(ScoringRow.record_id, ScoringRow.revision))
        pairs = np.fromiter(chain.from_iterable(listing), np.int64).reshape(-1, 2)
        kept = np.flatnonzero(np.isin(held.keys, _keys(pairs)))
        new = pairs[~np.isin(_keys(pairs), held.keys)]
        if len(kept) == len(held.keys) and not len(new):
            return _Held(revision, held.frame, held.keys)
        new = new[np.argsort(new[:, 0])]
        parts = [held.frame if len(kept) == len(held.keys) else held.frame.take(kept)]
        for start in range(0, len(new), _BATCH):
            query = select(*ROW).where(ScoringRow.record_id.in_(new[start : start + _BATCH, 0].tolist()))
            parts.append(Frame.of(connection.execute(query.order_by(ScoringRow.record_id)).all()))
        return _merged(revision, parts, np.concatenate((held.keys[kept], _keys(new))))
