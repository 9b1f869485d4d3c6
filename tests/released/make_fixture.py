"""Writes a release's fixtures: `python -m tests.released.make_fixture 0.2`. Those of earlier releases never change.

The data is synthetic, and the keys open nothing but these throwaway databases.
"""

import json
import lzma
import sys
import tempfile
from pathlib import Path

from sqlalchemy import MetaData, select

from deflectdb.api.openapi import document
from deflectdb.app import create_app
from deflectdb.store import keys, startup
from deflectdb.store.tables import Seed
from tests.support.client import Client
from tests.support.everything import fill, told

FOLDER = Path(__file__).parent


def main(release):
    target = FOLDER / release
    target.mkdir()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "database.sqlite3")
        app = create_app(f"sqlite:///{file}")
        database = app.extensions["deflectdb"].database
        startup.prepare(database)
        with database.write() as session:
            clients = [Client(app, keys.create_key(session, name)) for name in ("Lab A", "Lab B")]
            session.add(Seed(name="gebre"))
        fill(*clients)
        answers = [{"key": client.key, "told": told(client)} for client in clients]
        (target / "export.zip").write_bytes(clients[1].send("GET", "/export").data)
        with database.engine.connect() as connection:
            (tables := MetaData()).reflect(connection)
            assert all(connection.execute(select(table)).first() for table in tables.sorted_tables)
        database.close()
        (target / "database.sqlite3.xz").write_bytes(lzma.compress(file.read_bytes()))
    (target / "answers.json.xz").write_bytes(lzma.compress(json.dumps(answers).encode()))
    (target / "openapi.json").write_text(json.dumps(document()) + "\n")


if __name__ == "__main__":
    main(sys.argv[1])
