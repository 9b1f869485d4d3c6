"""Connections, transactions and migrations, alike on SQLite and PostgreSQL."""

import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import orjson
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, select, text, update
from sqlalchemy.exc import ArgumentError, DBAPIError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlalchemy.orm import Session

from ..errors import Problem, Unavailable
from ..settings import shipped
from . import sqlite
from .tables import State

WAIT_SECONDS = 120  # for another writer to finish
# A server that has gone silent is given up on in seconds, not after the system's many minutes.
_POSTGRES_TIMEOUTS = {"connect_timeout": 5, "keepalives_idle": 5, "keepalives_interval": 2, "tcp_user_timeout": 15_000}
_MIGRATION_LOCK = 0x64666C6374  # any number that this application alone uses
_SHORTEN_WAIT = text(
    "SELECT set_config('lock_timeout', CAST(:ms AS text), true)"
    " WHERE CAST(current_setting('lock_timeout') AS interval) NOT BETWEEN '1 ms' AND :ms * interval '1 ms'"
)
_BUSY = "The database is busy with another write, which has not finished in time. Nothing was stored."


class DiskFull(Problem):
    status = 507


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(shipped("migrations")).replace("%", "%%"))
    return config


@cache
def _scripts() -> ScriptDirectory:
    return ScriptDirectory.from_config(alembic_config())


def _parse(url: str) -> URL:
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):
        parsed = None
    if parsed and parsed.drivername in ("postgres", "postgresql", "postgresql+psycopg"):
        return parsed.set(drivername="postgresql+psycopg")
    if parsed and parsed.get_backend_name() == "sqlite" and parsed.database not in (None, "", ":memory:"):
        return parsed
    raise Problem("DEFLECTDB_DATABASE_URL must be sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME.")


def _limit_waits(connection: Any, _: Any) -> None:
    """PostgreSQL would wait for a lock for ever. A limit that its administrator has set stands."""
    query = "SELECT set_config('lock_timeout', %s, false) WHERE current_setting('lock_timeout') = '0'"
    connection.execute(query, [str(_milliseconds(WAIT_SECONDS))])
    connection.commit()


def _milliseconds(seconds: float) -> int:
    return max(round(1000 * seconds), 1)  # zero would mean no limit


def _engine(url: URL) -> Engine:
    common: Any = {
        "json_serializer": lambda value: orjson.dumps(value).decode(),
        "json_deserializer": orjson.loads,
        "hide_parameters": True,
    }
    if url.get_backend_name() != "sqlite":
        arguments = {name: value for name, value in _POSTGRES_TIMEOUTS.items() if name not in url.query}
        engine = create_engine(url, pool_pre_ping=True, connect_args=arguments, **common)
        event.listen(engine, "connect", _limit_waits)
        return engine
    engine = create_engine(url, connect_args={"timeout": WAIT_SECONDS}, **common)
    sqlite.configure(engine)
    return engine


@contextmanager
def _explained() -> Iterator[None]:
    """Turn the failures that are not the caller's fault into problems with a plain cause."""
    try:
        yield
    except (DBAPIError, PoolTimeout) as error:
        cause = getattr(error, "orig", None)
        sqlite_name = getattr(cause, "sqlite_errorname", "")
        if sqlite_name in ("SQLITE_FULL", "SQLITE_IOERR_WRITE") or getattr(cause, "sqlstate", "") == "53100":
            raise DiskFull("The database's disk is full or cannot be written. Nothing was stored.") from error
        if sqlite_name == "SQLITE_BUSY" or getattr(cause, "sqlstate", "") == "55P03":
            raise Unavailable(_BUSY) from error
        if isinstance(error, OperationalError | InterfaceError | PoolTimeout) or sqlite_name == "SQLITE_NOTADB":
            raise Unavailable("The database is not answering. Try again shortly.") from error
        raise


class Database:
    def __init__(self, url: str) -> None:
        self.url = _parse(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.engine = _engine(self.url)
        self._writing = self.engine.execution_options(writing=True)
        self._reading = (
            self.engine if self.is_sqlite else self.engine.execution_options(isolation_level="REPEATABLE READ")
        )
        self._checkpoints = sqlite.Checkpoints(self.engine)
        self._lock = threading.Lock()  # threads queue here rather than poll the database's lock

    def __str__(self) -> str:
        if self.is_sqlite:  # a path to be read and copied, which a URL would percent-encode
            return f"sqlite:///{self.url.database}"
        return self.url.render_as_string(hide_password=True)

    @contextmanager
    def read(self) -> Iterator[Session]:
        """A session that sees one moment of the data, however long it lasts."""
        with _explained(), Session(self._reading) as session:
            yield session

    @contextmanager
    def _locked(self) -> Iterator[Session]:
        """One time limit covers the wait for this process's writers and that for the others'."""
        deadline = time.monotonic() + WAIT_SECONDS
        if not self._lock.acquire(timeout=WAIT_SECONDS):
            raise Unavailable(_BUSY)
        try:
            with _explained(), Session(self._writing, expire_on_commit=False) as session:
                left = _milliseconds(deadline - time.monotonic())
                connection = session.connection(execution_options={"wait_ms": left})
                if not self.is_sqlite:
                    connection.execute(_SHORTEN_WAIT, {"ms": left})
                yield session
        finally:
            self._lock.release()

    @contextmanager
    def write(self, dry_run: bool = False) -> Iterator[Session]:
        """A transaction that is stored whole or not at all.

        It holds the write lock, so whatever it has checked (a name is free, a material is unused, a
        version is current) still holds when it commits. Do slow work before it.
        """
        with self._locked() as session:
            session.info["previous_revision"] = session.scalar(select(State.revision).with_for_update())
            # Random, not counted: a database restored from a backup must not repeat a revision.
            session.info["revision"] = secrets.randbits(62)
            session.execute(update(State).values(revision=session.info["revision"]))
            yield session
            session.flush()
            if not dry_run:
                session.commit()
                if self.is_sqlite:
                    self._checkpoints.soon()

    @contextmanager
    def changing_schema(self) -> Iterator[Connection]:
        """A transaction for migrations. Instances that start together wait for each other."""
        if self.is_sqlite:
            sqlite.create_file(self.url)
        with _explained(), self._writing.connect() as connection:
            if self.is_sqlite:
                # A batch migration drops and remakes a table, which must not cascade to its children.
                connection.connection.cursor().execute("PRAGMA foreign_keys = OFF")
            try:
                with connection.begin():
                    if not self.is_sqlite:
                        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_LOCK})
                    yield connection
            finally:
                connection.invalidate()

    def migrate(self, revision: str = "head") -> None:
        with self.changing_schema() as connection:
            current = MigrationContext.configure(connection).get_current_revision()
            if current and current not in {script.revision for script in _scripts().walk_revisions()}:
                raise Problem(f"The database was made by a newer deflectdb (schema {current}). Upgrade deflectdb.")
            config = alembic_config()
            config.attributes["connection"] = connection
            command.upgrade(config, revision)

    def close(self) -> None:
        self._checkpoints.stop()
        self.engine.dispose()


def schema_version(session: Session) -> str:
    """The schema's version, which must be the one that this code expects."""
    expected = _scripts().get_current_head()
    found = MigrationContext.configure(session.connection()).get_current_revision()
    if found is None or found != expected:
        raise Unavailable(f"The database is at schema {found}, not {expected}. `deflectdb serve` migrates it.")
    return found


def data_revision(session: Session) -> int:
    return session.scalars(select(State.revision)).one()
