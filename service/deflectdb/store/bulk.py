"""Inserts and looks up rows in sets, so that the number of statements does not grow with the number of rows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from operator import itemgetter
from typing import TYPE_CHECKING, TypeVar, cast

from sqlalchemy import Connection, Table, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from .tables import Base

if TYPE_CHECKING:
    import psycopg

T = TypeVar("T")
Row = TypeVar("Row", bound=Base)
Values = Mapping[str, object]  # by column

_MOST_PARAMETERS = 5000  # in one `IN (...)`; both databases take over 30,000 in a statement
_SEQUENCE = "CAST(pg_get_serial_sequence(:table, 'id') AS regclass)"


def batches(items: Iterable[T], size: int = _MOST_PARAMETERS) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def plain_row(table: type[Row], values: Values) -> Row:
    """A row to insert with `vars(row)`, and to read like a loaded one. It must never be added to a session.

    The ORM tracks every attribute that is set in the usual way, which costs more than storing the row does.
    """
    row = table()
    vars(row).update(values)
    return row


def insert(session: Session, table: type[Base], rows: Sequence[Values]) -> None:
    """All the rows give the same columns. Their other keys, such as relationships, are passed over."""
    if not rows:
        return
    connection, target = session.connection(), cast(Table, table.__table__)
    names = [column.name for column in target.columns if column.name in rows[0]]
    values = map(itemgetter(*names), rows)
    if _is_sqlite(session):
        _execute_many(connection, target, names, values)
    else:
        _copy(connection, target, names, values)


def _quoted(connection: Connection, table: Table, names: list[str]) -> str:
    quote = connection.dialect.identifier_preparer.quote
    return f"{quote(table.name)} ({', '.join(map(quote, names))})"


def _execute_many(connection: Connection, table: Table, names: list[str], rows: Iterable[Sequence[object]]) -> None:
    """SQLAlchemy's types convert the values, a column at a time."""
    dialect = connection.dialect
    converters = [table.c[name].type.dialect_impl(dialect).bind_processor(dialect) for name in names]
    columns = [
        map(convert, column) if convert else column
        for convert, column in zip(converters, zip(*rows, strict=True), strict=True)
    ]
    statement = f"INSERT INTO {_quoted(connection, table, names)} VALUES ({', '.join('?' * len(names))})"
    connection.exec_driver_sql(statement, list(zip(*columns, strict=True)))


def _copy(connection: Connection, table: Table, names: list[str], rows: Iterable[Sequence[object]]) -> None:
    """SQLAlchemy has no COPY, so the driver's errors are wrapped here as it would have wrapped them."""
    import psycopg

    driver = cast("psycopg.Connection", connection.connection.driver_connection)
    types = [table.c[name].type.compile(connection.dialect).partition("(")[0].lower() for name in names]
    statement = f"COPY {_quoted(connection, table, names)} FROM STDIN (FORMAT BINARY)"
    try:
        with driver.cursor() as cursor, cursor.copy(statement) as copy:
            copy.set_types(types)
            for row in rows:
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
