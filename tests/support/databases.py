"""Throwaway databases. PostgreSQL is used when DEFLECTDB_TEST_POSTGRES_URL names a server."""

import os
import secrets
import shutil
from contextlib import ExitStack
from pathlib import Path

import psycopg
from sqlalchemy import make_url

POSTGRES = os.environ.get("DEFLECTDB_TEST_POSTGRES_URL")
BACKENDS = ["sqlite", "postgresql"] if POSTGRES else ["sqlite"]


def administer(statement):
    with psycopg.connect(POSTGRES, autocommit=True) as connection:
        connection.execute(statement)


def new_name():
    return f"deflectdb_test_{secrets.token_hex(6)}"


class Databases(ExitStack):
    """Makes databases, and drops them on exit."""

    def __init__(self, folder):
        super().__init__()
        self.folder = Path(folder)

    def new(self, backend, copy_of=None, name=None):
        name = name or new_name()
        source = copy_of and make_url(copy_of).database
        if backend == "sqlite":
            path = self.folder / f"{name}.sqlite3"
            if source:
                shutil.copy(source, path)
            return f"sqlite:///{path}"
        administer(f"CREATE DATABASE {name}" + (f" TEMPLATE {source}" if source else ""))
        self.callback(administer, f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
        return make_url(POSTGRES).set(database=name).render_as_string(hide_password=False)
