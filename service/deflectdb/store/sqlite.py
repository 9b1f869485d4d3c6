"""What SQLite needs to behave as a shared, durable database."""

import os
import sqlite3
import time
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, event
from sqlalchemy.exc import DisconnectionError

from ..errors import Unavailable

_PRAGMAS = ("foreign_keys = ON", "synchronous = FULL", "journal_size_limit = 67108864")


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
        connection.execute("PRAGMA page_size = 16384")  # for a new file; readings are large
        _use_wal(connection)
        for pragma in _PRAGMAS:
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "checkout")
    def same_file(_: Any, record: Any, __: Any) -> None:
        # A connection would go on writing to a file that was deleted or replaced, and lose it all.
        if record.info["file"] != file_id():
            raise DisconnectionError

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        writing = connection.get_execution_options().get("writing")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")
