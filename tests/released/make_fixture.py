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
from tests.released.public_names import public_names
from tests.support.beams import POINT, TEE, record, specimen
from tests.support.client import Client
from tests.support.everything import fill, told

FOLDER = Path(__file__).parent


def fill_newer_fields(lab, curator):
    section = TEE | {"shape": "I", "bottom_flange_width_mm": 300, "bottom_flange_thickness_mm": 90}
    placed = record(loading=POINT | {"position_mm": 1200}, gauge_position_mm=1000, source="digitised")
    placed |= {"source_figure": "Fig. 1", "corrections": {"add_deflection_mm": -0.01}, "accepted_checks": ["seating"]}
    held = {"name": "held", "history": "sustained", "loading": POINT, "days": [0, 10, 100], "deflection_mm": [1, 2, 3]}
    held["sustained"] = {"load_kn": 40, "age_at_loading_days": 28, "humidity_percent": 60}
    lab.post("/specimens", specimen("I", series_id=1, section=section, records=[placed, held]))
    curator.patch("/series/1", {"vetting": "checked", "vetting_note": "Synthetic."})


def pin_names(release):
    lines = (f"{json.dumps(module)}: {json.dumps(names)}" for module, names in public_names().items())
    (FOLDER / f"python-{release}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main(release):
    target = FOLDER / release
    target.mkdir()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "database.sqlite3")
        app = create_app(f"sqlite:///{file}")
        database = app.extensions["deflectdb"].database
        startup.prepare(database)
        with database.write() as session:
            clients = [
                Client(app, keys.create_key(session, name, curator=name == "Lab B")) for name in ("Lab A", "Lab B")
            ]
            session.add(Seed(name="gebre"))
        fill(*clients)
        fill_newer_fields(*clients)
        answers = [{"key": client.key, "told": told(client)} for client in clients]
        (target / "export.zip").write_bytes(clients[1].send("GET", "/export").data)
        with database.engine.connect() as connection:
            (tables := MetaData()).reflect(connection)
            assert all(connection.execute(select(table)).first() for table in tables.sorted_tables)
        database.close()
        (target / "database.sqlite3.xz").write_bytes(lzma.compress(file.read_bytes()))
    (target / "answers.json.xz").write_bytes(lzma.compress(json.dumps(answers).encode()))
    (target / "openapi.json").write_text(json.dumps(document()) + "\n")
    pin_names(release)


if __name__ == "__main__":
    main(sys.argv[1])
