"""What a worker holds between requests, and what a view is given for one."""

import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Generic, TypeVar

from cachetools import LRUCache
from flask import current_app, request
from sqlalchemy.orm import Session

from ..descriptions import Filters, Json, MaterialId, Specimen
from ..limits import MB
from ..scoring.fitting.evidence import Errors, Evidence
from ..store.access import Viewer
from ..store.database import Database, data_revision
from ..store.frames import Frames
from ..store.writing.preparing import DescribedTest
from ..store.writing.writer import Writer, described_tests, writing
from .replies import Reply
from .throttle import Throttle

V = TypeVar("V")


class Cache(Generic[V]):
    """Computed values, for all of a worker's threads. A key holds the data's revision, so none is ever stale."""

    def __init__(self, most_bytes: int, bytes_of: Callable[[V], int]) -> None:
        self._values: LRUCache[Hashable, V] = LRUCache(most_bytes, lambda value: bytes_of(value) + 4096)
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> V | None:
        with self._lock:
            return self._values.get(key)

    def put(self, key: Hashable, value: V) -> V:
        with self._lock:
            self._values[key] = value
        return value


@dataclass
class Worker:
    database: Database
    throttle: Throttle
    downloads: Throttle  # apart, so that a caller's exports do not hold up its rankings
    frames: Frames = field(default_factory=Frames)
    replies: Cache[Reply] = field(default_factory=lambda: Cache(64 * MB, lambda reply: len(reply.body)))
    # What the ranges rest on. The calculator asks at each keystroke, and the stored tests seldom change.
    errors: Cache[Errors] = field(default_factory=lambda: Cache(32 * MB, lambda errors: errors.nbytes))


def worker() -> Worker:
    found: Worker = current_app.extensions["deflectdb"]
    return found


@dataclass
class Call:
    """One request. `session` reads; a write opens its own transaction once the body is validated."""

    session: Session
    viewer: Viewer
    query: Json
    columns: Iterable[str]  # of the route's table, for when it has no rows

    @property
    def dry_run(self) -> bool:
        return bool(self.query.get("dry_run"))

    @property
    def caller(self) -> Hashable:
        """Whose computing time it uses."""
        return self.viewer.lab_id or request.remote_addr

    def tests_of(self, specimens: Sequence[Specimen[MaterialId]]) -> list[DescribedTest]:
        """Those of new specimens, for `writing`."""
        self.session.close()
        return described_tests(worker().database, self.viewer.lab_id, specimens)

    def evidence(self) -> Evidence:
        """The tests that this caller sees, as a basis for ranges."""
        known, seen = worker().errors, (self.viewer, data_revision(self.session))

        def remember(key: Hashable, compute: Callable[[], Errors]) -> Errors:
            return known.get((seen, key)) or known.put((seen, key), compute())

        return Evidence(partial(worker().frames.select, self.session, self.viewer, Filters()), remember)

    @contextmanager
    def writing(self, tests: Iterable[DescribedTest] = ()) -> Iterator[Writer]:
        """`tests` are those that the block will add. They are hashed and checked before the write lock is taken."""
        assert self.viewer.lab_id is not None
        self.session.close()
        with writing(worker().database, self.viewer.lab_id, self.dry_run, tests) as writer:
            yield writer
