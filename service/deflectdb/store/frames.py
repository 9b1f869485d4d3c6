"""The stored tests as a frame, held in memory and brought up to date by what changed."""

import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from cachetools import LRUCache
from sqlalchemy import select
from sqlalchemy.orm import Session

from ..limits import MB
from ..mechanics.arrays import Floats, Ints
from ..scoring.envelope import envelope
from ..scoring.frame import Frame
from ..scoring.selection import Selection, Source
from ..scoring.window import Envelopes, pack_test
from . import blobs, snapshots
from .access import Viewer
from .database import data_revision
from .filters import narrow
from .scoring_rows import ROW
from .tables import Lab, Record, ScoringRow, Series, Snapshot

_ENVELOPE_BYTES = 256 * MB
_BATCH = 5000


@dataclass(frozen=True)
class _Held:
    revision: int | None
    frame: Frame
    keys: Ints  # per record, in the frame's order: its id mixed with the revision that packed it


def _keys(pairs: Ints) -> Ints:
    """Revisions are random 62-bit numbers, so the sum tells one version of a record from all others."""
    return pairs[:, 0] + pairs[:, 1]


class Frames:
    """One per worker. It holds caches only: any worker gives the same answer."""

    def __init__(self) -> None:
        self._held = _Held(None, Frame.of([]), np.empty(0, np.int64))
        self._envelopes: LRUCache[str, Floats] = LRUCache(_ENVELOPE_BYTES, lambda rows: rows.nbytes)
        self._snapshots: LRUCache[tuple[str, ...], tuple[Selection, dict[int, str]]] = LRUCache(2)
        self._updating, self._caching, self._thawing = threading.Lock(), threading.Lock(), threading.Lock()

    def select(
        self, session: Session, viewer: Viewer, given: Mapping[str, Any], snapshot: str | None = None
    ) -> Selection:
        """The tests that the viewer sees, or those of a snapshot, that the filters let through."""
        if snapshot is not None:
            frozen, by_record = self._thawed(session, snapshots.named(session, snapshot))
            return narrow(replace(frozen, envelopes=self.envelopes(session, lambda _: by_record)), given)
        query = select(Series.id, Series.name, Lab.name, Series.citation).join(Series.lab).where(viewer.sees_series())
        found = session.execute(query).all()
        series = {id: (name, lab) for id, name, lab, _ in found}
        sources = {id: Source(citation) for id, *_, citation in found}

        def digests(ids: list[int]) -> dict[int, Any]:
            return dict(session.execute(select(Record.id, Record.readings_sha256).where(Record.id.in_(ids))).all())

        return narrow(Selection(self._current(session), series, self.envelopes(session, digests), sources), given)

    def _thawed(self, session: Session, row: Snapshot) -> tuple[Selection, dict[int, str]]:
        """A snapshot's tests, and the readings of each by record id."""
        key = tuple(part.sha256 for part in row.series)
        with self._thawing:
            if key not in self._snapshots:
                rows, names, sources, digests = [], {}, {}, {}
                for series in snapshots.series_of(session, row):
                    names[series["id"]] = series["name"], series["lab"]
                    sources[series["id"]] = Source(series["citation"])
                    for specimen, record in snapshots.records_in(series):
                        digests[record["id"]] = digest = record["readings_sha256"]
                        rows.append(pack_test(specimen, record, envelope(*blobs.get_readings(session, digest))))
                frame = Frame.of(rows)
                self._snapshots[key] = Selection(frame.take(frame.order()), names, None, sources), digests
            return self._snapshots[key]

    def envelopes(self, session: Session, digests: Callable[[list[int]], Mapping[int, str]]) -> Envelopes:
        """Whole envelopes by record id. `digests` finds the records' readings."""

        def whole(ids: list[int]) -> Iterator[Floats]:
            for start in range(0, len(ids), _BATCH):
                found = digests(batch := ids[start : start + _BATCH])
                yield from (self._envelope(session, found[id]) for id in batch)

        return whole

    def _envelope(self, session: Session, digest: str) -> Floats:
        with self._caching:
            found = self._envelopes.get(digest)
        if found is None:
            found = envelope(*blobs.get_readings(session, digest))
            with self._caching:
                self._envelopes[digest] = found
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
        listing = connection.execute(select(ScoringRow.record_id, ScoringRow.revision))
        pairs = np.array(list(map(tuple, listing)), np.int64).reshape(-1, 2)
        kept = np.flatnonzero(np.isin(held.keys, _keys(pairs)))
        new = pairs[~np.isin(_keys(pairs), held.keys)]
        if len(kept) == len(held.keys) and not len(new):
            return _Held(revision, held.frame, held.keys)
        new = new[np.argsort(new[:, 0])]
        parts = [held.frame.take(kept)]
        for start in range(0, len(new), _BATCH):
            query = select(*ROW).where(ScoringRow.record_id.in_(new[start : start + _BATCH, 0].tolist()))
            parts.append(Frame.of(connection.execute(query.order_by(ScoringRow.record_id)).all()))
        frame, keys = Frame.join(parts), np.concatenate((held.keys[kept], _keys(new)))
        order = frame.order()
        return _Held(revision, frame.take(order), keys[order])
