"""Inserts and looks up rows in sets, never with a statement for each row."""

import gc
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import chain, islice
from operator import itemgetter
from typing import TYPE_CHECKING, Any, TypeVar, cast

from sqlalchemy import Column, Connection, DateTime, Table, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from .tables import Base

if TYPE_CHECKING:
    import psycopg

T = TypeVar("T")
Row = TypeVar("Row", bound=Base)
Values = Mapping[str, object]  # by column
_Columns = Mapping[Column[Any], Sequence[object]]

_MOST_PARAMETERS = 5000  # in one `IN (...)`; both databases take over 30,000 in a statement
_MANY_ROWS = 200
_SEQUENCE = "CAST(pg_get_serial_sequence(:table, 'id') AS regclass)"


Base.registry.configure()  # or the attributes of a plain row could not be read until the first query


def batches(items: Iterable[T], size: int = _MOST_PARAMETERS) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


@contextmanager
def no_garbage_collection() -> Iterator[None]:
    """Thousands of new rows set off full collections, which find nothing and keep the write lock held."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def plain_row(table: type[Row], values: Values) -> Row:
    """A row to insert with `vars(row)`, and to read like a loaded one.

    It has none of the ORM's state, which costs more than storing the row does. So setting an attribute, reading one
    that it was not given, and adding it to a session are all errors.
    """
    row = object.__new__(table)
    vars(row).update(values)
    return row


def insert(session: Session, table: type[Base], rows: Sequence[Values]) -> None:
    """All the rows give the same columns. Their other keys, such as relationships, are passed over."""
    if not rows:
        return
    connection, target = session.connection(), cast(Table, table.__table__)
    names = [column.name for column in target.columns if column.name in rows[0]]
    by_column = zip(target.c[tuple(names)], zip(*map(itemgetter(*names), rows), strict=True), strict=True)
    # Most optional fields are not stated in any row, and nulls are slow to send.
    stated = {column: values for column, values in by_column if column.server_default or values.count(None) < len(rows)}
    if _is_sqlite(session):
        _insert_values(connection, target, stated)
        return
    if len(rows) >= _MANY_ROWS:
        # A foreign key's check keeps its plan. One made when the parents were few would read them all for each row.
        connection.execute(text("DISCARD PLANS"))
    _copy(connection, target, stated)


def _quoted(connection: Connection, table: Table, columns: _Columns) -> str:
    quote = connection.dialect.identifier_preparer.quote
    return f"{quote(table.name)} ({', '.join(quote(column.name) for column in columns)})"


def _insert_values(connection: Connection, table: Table, columns: _Columns) -> None:
    """Many rows to a statement, since for each statement SQLite sets up the table's checks and lets go of the GIL."""
    converted = []
    for column, values in columns.items():
        convert = column.type.dialect_impl(connection.dialect).bind_processor(connection.dialect)
        if convert and isinstance(column.type, DateTime):
            convert = cache(convert)  # new rows share their time
        converted.append(map(convert, values) if convert else values)
    start, one_row = f"INSERT INTO {_quoted(connection, table, columns)} VALUES ", f"({','.join('?' * len(columns))})"
    for rows in batches(zip(*converted, strict=True), _MANY_ROWS):
        connection.exec_driver_sql(start + ",".join([one_row] * len(rows)), tuple(chain.from_iterable(rows)))


def _copy(connection: Connection, table: Table, columns: _Columns) -> None:
    """SQLAlchemy has no COPY, so the driver's errors are wrapped here as it would have wrapped them."""
    import psycopg

    driver = cast("psycopg.Connection", connection.connection.driver_connection)
    types = [column.type.compile(connection.dialect).partition("(")[0].lower() for column in columns]
    statement = f"COPY {_quoted(connection, table, columns)} FROM STDIN (FORMAT BINARY)"
    try:
        with driver.cursor() as cursor, cursor.copy(statement) as copy:
            copy.set_types(types)
            for row in zip(*columns.values(), strict=True):
                copy.write_row(row)
    except psycopg.Error as error:
        if driver.closed:
            connection.invalidate()
        raise DBAPIError.instance(statement, None, error, psycopg.Error) from error


def _is_sqlite(session: Session) -> bool:
    return session.get_bind().dialect.name == "sqlite"


def last_id(session: Session, table: type[Base]) -> int:
    """The highest that was ever given out."""
    if _is_sqlite(session):
        query = "SELECT seq FROM sqlite_sequence WHERE name = :table"
    else:
        query = f"SELECT pg_sequence_last_value({_SEQUENCE})"
    return int(session.scalar(text(query), {"table": table.__tablename__}) or 0)


def reserve_ids(session: Session, table: type[Base], last: int) -> None:
    """No id up to this one will be given out."""
    values = {"table": table.__tablename__, "last": last}
    if last <= last_id(session, table):
        return
    if _is_sqlite(session):
        session.execute(text("DELETE FROM sqlite_sequence WHERE name = :table"), values)
        session.execute(text("INSERT INTO sqlite_sequence (name, seq) VALUES (:table, :last)"), values)
    else:
        session.execute(text(f"SELECT setval({_SEQUENCE}, :last)"), values)


def new_ids(session: Session, table: type[Base], count: int) -> Iterator[int]:
    """For rows that refer to each other before they are inserted. Insert them before asking for more."""
    if not count:
        return iter(())
    if _is_sqlite(session):  # the write lock keeps these free, and inserting them moves the table's counter on
        first = last_id(session, table) + 1
        return iter(range(first, first + count))
    query = text(f"SELECT nextval((SELECT {_SEQUENCE})) FROM generate_series(1, :count)")
    return iter(session.scalars(query, {"table": table.__tablename__, "count": count}).all())
