"""Runs the migrations, for the service (which passes its connection) and for the `alembic` command."""

from alembic import context
from sqlalchemy import Connection

from deflectdb.settings import database_url
from deflectdb.store.database import Database
from deflectdb.store.tables import Base


def run(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=Base.metadata, render_as_batch=True)
    with context.begin_transaction():
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    with Database(database_url()).changing_schema() as opened:
        run(opened)
