"""What the commands share."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import Problem, Unavailable
from ..schemas.base import Name, Shape, load
from ..settings import database_url
from ..store import startup
from ..store.database import Database


@contextmanager
def opened() -> Iterator[Database]:
    """The configured database, created or migrated as needed."""
    database = Database(database_url())
    try:
        startup.prepare(database)
        yield database
    except Unavailable as error:
        raise Problem(f"Cannot use the database {database}: {getattr(error.__cause__, 'orig', error)}") from None
    finally:
        database.close()


def lab_name(name: str) -> str:
    return str(load(Shape.from_dict({"lab": Name(required=True)})(), {"lab": name})["lab"]).strip()
