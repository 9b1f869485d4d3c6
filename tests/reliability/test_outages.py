"""The database goes away, or its disk fills."""

import os
import sys
from pathlib import Path

import numpy as np
import pytest
import requests
from sqlalchemy import event, text

from tests.support.beams import record, series, specimen
from tests.support.databases import administer
from tests.support.server import Server


def set_reachable(database, reachable):
    name = database.url.database
    if database.is_sqlite:
        folder, away = Path(name).parent, Path(f"{Path(name).parent}-away")
        os.rename(*((away, folder) if reachable else (folder, away)))
    else:
        administer(f"ALTER DATABASE {name} ALLOW_CONNECTIONS {reachable}")
        administer(f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'")


@pytest.mark.skipif(sys.platform == "win32", reason="an open file cannot be moved")
def test_without_its_database_the_service_answers_503_and_then_recovers(lab, public, database):
    lab.post("/series", series())
    before = public.ranking()
    set_reachable(database, False)
    try:
        for path in ("/health", "/accuracy", "/series"):
            assert public.send("GET", path, expect=503).headers["Retry-After"]
        lab.post("/series", series("Second"), 503)
    finally:
        set_reachable(database, True)
    assert public.ranking() == before
    lab.post("/series", series("Second"))


def large(name="Large"):
    load = np.linspace(0, 120, 200_000)
    return series(
        name,
        specimens=[
            specimen(),
            specimen("B2", records=[record(load_kn=load.tolist(), deflection_mm=(load / 18).tolist())]),
        ],
    )


def test_a_full_disk_is_named_and_damages_nothing(lab, database):
    """Each database is made to raise the error that it raises for a full disk."""
    lab.post("/series", series())
    before = lab.ranking()
    if database.is_sqlite:
        event.listen(
            database.engine, "checkout", cap := lambda connection, *_: connection.execute("PRAGMA max_page_count = 1")
        )
    else:
        with database.write() as session:
            session.execute(
                text("CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'")
            )
            session.execute(text("CREATE TRIGGER no_room BEFORE INSERT ON scoring_rows EXECUTE FUNCTION no_room()"))
    assert "disk is full" in lab.post("/series", large(), 507)["detail"]
    assert (lab.ranking(), len(lab.every("/specimens"))) == (before, 1)
    if database.is_sqlite:
        event.remove(database.engine, "checkout", cap)
        database.close()
    else:
        with database.write() as session:
            session.execute(text("DROP TRIGGER no_room ON scoring_rows"))
    lab.post("/series", large())


def test_a_file_that_cannot_grow_gives_507_from_a_real_server(databases, run):
    resource = pytest.importorskip("resource")
    url = databases.new("sqlite")
    headers = {"Authorization": f"Bearer {run('key', 'create', '--lab', 'A', url=url).stdout.strip()}"}
    with Server(
        url, "--no-seed", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3_000_000, 3_000_000))
    ) as server:
        assert requests.post(f"{server.api}/series", json=large(), headers=headers).status_code == 507
        assert requests.post(f"{server.api}/series", json=series("Large"), headers=headers).status_code == 201
        assert len(requests.get(f"{server.api}/specimens").json()["items"]) == 1
