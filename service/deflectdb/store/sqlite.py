"""What SQLite needs to behave as a shared, durable database."""

import os
import sqlite3
import threading
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, event
from sqlalchemy.exc import DisconnectionError, SQLAlchemyError

from ..errors import Unavailable
from ..limits import MB

_PRAGMAS = ("foreign_keys = ON", "synchronous = FULL", f"journal_size_limit = {64 * MB}")
_PAGE = 16_384  # bytes, in a new file; readings are large
_LONGEST_LOG = 256 * MB  # at which a commit makes its own checkpoint, should `Checkpoints` fall behind


def create_file(url: URL) -> None:
    """Only a migration makes the file. Otherwise a missing one would pass for an empty database."""
    path = Path(str(url.database))
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()


def _use_wal(connection: sqlite3.Connection) -> None:
    """The switch does not wait for a process that is creating the same file, so it is tried again."""
    for attempts_left in reversed(range(200)):
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname != "SQLITE_BUSY" or not attempts_left:
                raise
            time.sleep(0.05)


def configure(engine: Engine) -> None:
    def file_id() -> int:
        try:
            return os.stat(str(engine.url.database)).st_ino
        except OSError:
            raise Unavailable("The database's file is missing.") from None

    @event.listens_for(engine, "do_connect")
    def note_file(_: Any, record: Any, *__: Any) -> None:
        record.info["file"] = file_id()

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: Any) -> None:
        connection.isolation_level = None  # transactions begin below, reads included
        connection.execute(f"PRAGMA page_size = {_PAGE}")
        _use_wal(connection)
        # For searching. SQLite's own knows ASCII alone.
        connection.create_function("lower", 1, lambda text: text and text.lower(), deterministic=True)
        for pragma in (*_PRAGMAS, f"wal_autocheckpoint = {_LONGEST_LOG // _PAGE}"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "checkout")
    def same_file(_: Any, record: Any, __: Any) -> None:
        # A connection would go on writing to a file that was deleted or replaced, and lose it all.
        if record.info["file"] != file_id():
            raise DisconnectionError

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        options, run = connection.get_execution_options(), connection.exec_driver_sql
        if "wait_ms" not in options:
            run("BEGIN IMMEDIATE" if options.get("writing") else "BEGIN")
            return
        usual = run("PRAGMA busy_timeout").scalar()
        run(f"PRAGMA busy_timeout = {options['wait_ms']}")
        try:
            run("BEGIN IMMEDIATE")
        finally:
            connection.connection.cursor().execute(f"PRAGMA busy_timeout = {usual}")


class Checkpoints:
    """Copies the write-ahead log into the database just after a write, so that no request waits for that.

    A write is durable once it is in the log.
    """

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._timer: threading.Timer | None = None

    def soon(self) -> None:
        if not (self._timer and self._timer.is_alive()):
            self._timer = threading.Timer(0.1, self._run)
            self._timer.daemon = True
            self._timer.start()

    def _run(self) -> None:
        # One that fails, as on a full disk, loses nothing, and the next write tries again.
        with (
            suppress(sqlite3.Error, SQLAlchemyError, Unavailable),
            closing(self._engine.raw_connection()) as connection,
        ):
            connection.cursor().execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()

    def stop(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer.join()
