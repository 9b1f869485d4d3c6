"""Killed, stopped, and started twice at once."""

import hashlib
import json
import os
import random
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from threading import Event

import pytest
import requests
from sqlalchemy import func, select, text

from deflectdb.store.tables import Blob, ScoringRow
from tests.support.beams import POINT, series, specimen
from tests.support.server import Server

KILLS = int(os.environ.get("DEFLECTDB_TEST_KILLS", "3"))
ROWS = 300


def files_of(name):
    """Three files that no other upload has."""
    rows = "".join(f"{i * 0.4:.1f},{i / 45:.4f}\n" for i in range(ROWS - 1))
    return {part: f"Load (kN),Deflection (mm)\n{rows}1,{name}{part}\n".encode() for part in "123"}


def upload(server, key, name):
    beams = [specimen(part, records=[{"name": "test", "loading": POINT, "file": {"part": part}}]) for part in "123"]
    parts = files_of(name) | {"series": json.dumps(series(name, specimens=beams))}
    return requests.post(f"{server.api}/series", files=parts, headers={"Authorization": f"Bearer {key}"}, timeout=60)


def test_no_kill_loses_an_acknowledged_write_or_leaves_half_of_one(database_url, database, lab):
    names, acknowledged, rng = count(1), [], random.Random(0)

    def upload_until_killed(server, under_way):
        with suppress(requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            for _ in range(500):
                name = str(next(names))
                assert upload(server, lab.key, name).status_code == 201
                acknowledged.append(name)
                under_way.set()

    database.close()  # so that each start has to recover the database by itself
    for _ in range(KILLS):
        with Server(database_url, "--no-seed") as server, ThreadPoolExecutor(3) as pool:
            under_way = Event()
            uploads = [pool.submit(upload_until_killed, server, under_way) for _ in range(3)]
            assert under_way.wait(60)
            time.sleep(rng.uniform(0, 0.15))
            server.kill()
            for one in uploads:
                one.result()

    stored = {one["name"]: one for one in lab.every("/series")}
    assert set(acknowledged) <= stored.keys()
    assert {one["n_specimens"] for one in stored.values()} == {3}
    for beam in lab.every("/specimens"):
        [record] = beam["records"]
        assert record["file"]["sha256"] == hashlib.sha256(files_of(beam["series"])[beam["name"]]).hexdigest()
        assert record["n_readings"] == ROWS
    with database.read() as session:
        assert session.scalar(select(func.count()).select_from(ScoringRow)) == 3 * len(stored)
        intact = [hashlib.sha256(blob.data).hexdigest() == blob.sha256 for blob in session.scalars(select(Blob))]
        assert intact == [True] * 6 * len(stored)
        assert not database.is_sqlite or session.scalar(text("PRAGMA integrity_check")) == "ok"


@pytest.mark.sqlite_only
def test_a_request_under_way_at_shutdown_is_finished(database_url, database, lab):
    with Server(database_url, "--no-seed") as server, ThreadPoolExecutor(1) as pool:
        with database.write():  # holds the upload back
            sent = pool.submit(upload, server, lab.key, "1")
            time.sleep(2)
            server.process.terminate()
            time.sleep(1)
        assert sent.result().status_code == 201
        assert server.process.wait(60) == 0
    assert len(lab.every("/records")) == 3


def test_workers_end_with_a_killed_server_and_free_its_port(databases):
    with Server(databases.new("sqlite"), "--no-seed") as server:
        server.process.kill()
        for _ in range(300):
            with socket.socket() as probe:
                if refused := probe.connect_ex(("127.0.0.1", server.port)):
                    break
            time.sleep(0.1)
        assert refused


def test_instances_that_start_together_migrate_and_seed_once(databases, backend):
    url = databases.new(backend)
    servers = [Server(url), Server(url)]
    with servers[0], servers[1]:
        outputs = "".join(server.output for server in servers)
        assert (outputs.count("Loaded 7 series"), outputs.count("ddb_"), outputs.count("Traceback")) == (1, 1, 0)
        assert [len(requests.get(f"{server.api}/series").json()["items"]) for server in servers] == [7, 7]
