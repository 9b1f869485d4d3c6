"""Clients that stop reading or sending, all from the address of the honest one."""

import asyncio
import io
import json
import select
import sys
import time
import zipfile
from contextlib import ExitStack, closing, suppress

import numpy as np
import pytest
import requests

from deflectdb import limits
from deflectdb.api.routing import waits_for
from deflectdb.errors import TooMany
from deflectdb.server.gateway.transfers import Transfer, Transfers
from deflectdb.store import keys, startup
from deflectdb.store.database import Database
from tests.support.beams import POINT, series, specimen
from tests.support.server import Server
from tests.support.stalls import begin, rest

CHUNKED = {"Transfer_Encoding": "chunked"}


def long_file():
    text, load = io.BytesIO(), np.linspace(0, 120, 150_000)
    np.savetxt(text, np.c_[load, load / 18], "%.15f", ",", header="Load (kN),Deflection (mm)", comments="")
    return text.getvalue()


def serving(folder, stall_seconds):
    with closing(Database(url := f"sqlite:///{folder}/db.sqlite3")) as database:
        startup.prepare(database)
        with database.write() as session:
            key = {"Authorization": f"Bearer {keys.create_key(session, 'A')}"}
    with Server(url, "--no-seed", env={"DEFLECTDB_STALL_SECONDS": str(stall_seconds)}) as server:
        server.key, server.file = key, long_file()
        body = series(specimens=[specimen(records=[{"name": "long", "loading": POINT, "file": {}}])])
        parts = {"data": {"series": json.dumps(body)}, "files": {"file": server.file}}
        assert requests.post(f"{server.api}/series", headers=key, **parts).status_code == 201
        yield server
        assert "Traceback" not in server.output


@pytest.fixture(scope="module")
def patient(tmp_path_factory):
    yield from serving(tmp_path_factory.mktemp("patient"), 600)


@pytest.fixture(scope="module")
def strict(tmp_path_factory):
    yield from serving(tmp_path_factory.mktemp("strict"), 1.5)


def stalled_uploads(server):
    return [
        begin(server.port, "POST", "/series", b"{", Content_Length=10**7, **server.key),
        begin(server.port, "POST", "/series", b"1\r\n{\r\n", **CHUNKED, **server.key),
        begin(server.port, "POST", "/predictions", b"{", Content_Length=100),
        begin(server.port, "POST", "/predictions", **CHUNKED),
    ]


def test_others_are_served_while_more_transfers_hang_than_there_are_threads(patient):
    with ExitStack() as stack:
        downloads = [begin(patient.port, "GET", path) for path in ["/records/1/file"] * 100 + ["/export"] * 2]
        for client in downloads + [client for _ in range(25) for client in stalled_uploads(patient)]:
            stack.enter_context(client)
        assert {client.recv(12) for client in downloads} == {b"HTTP/1.1 200"}
        for path in ("/health", "/series", "/accuracy"):
            assert requests.get(patient.api + path, timeout=30).ok
        assert requests.get(f"{patient.api}/records/1/file", timeout=30).content == patient.file
        assert zipfile.ZipFile(io.BytesIO(requests.get(f"{patient.api}/export", timeout=30).content)).testzip() is None
        chunks = iter([b" " * 300_000, json.dumps(series("Honest")).encode()])
        assert requests.post(f"{patient.api}/series", chunks, headers=patient.key, timeout=30).status_code == 201


def test_a_bad_key_or_length_is_refused_before_the_body_is_sent(patient):
    for status, headers in ((b"401", {"Content_Length": 10**7}), (b"413", {"Content_Length": 10**9} | patient.key)):
        with begin(patient.port, "POST", "/series", **headers) as client:
            assert client.recv(12) == b"HTTP/1.1 " + status


def test_a_chunked_body_over_the_limit_is_a_413(patient):
    for size, status in ((limits.OPEN_JSON_BYTES, 422), (limits.OPEN_JSON_BYTES + 1, 413)):
        assert requests.post(f"{patient.api}/predictions", iter([b"{}".ljust(size)])).status_code == status


def test_a_body_that_is_cut_short_stores_nothing(patient):
    body = json.dumps(series("Cut short")).encode()
    for framed, headers in ((body, {"Content_Length": 9999}), (b"%x\r\n%s\r\n" % (len(body), body), CHUNKED)):
        client = begin(patient.port, "POST", "/series", framed, **headers, **patient.key)
        client.shutdown(1)
        rest(client)
    assert requests.post(f"{patient.api}/series", body, headers=patient.key).status_code == 201


def test_stalled_and_dripping_uploads_get_408(strict):
    clients, drip = stalled_uploads(strict), begin(strict.port, "POST", "/series", Content_Length=600, **strict.key)
    with suppress(ConnectionError):
        while not select.select([drip], [], [], 0.1)[0]:
            drip.send(b" ")
    for answer in map(rest, [*clients, drip]):
        assert answer.startswith(b"HTTP/1.1 408")
        assert b"Nothing was stored" in answer


def test_a_slow_upload_that_keeps_the_pace_outlasts_the_stall_limit(strict):
    def slowly():
        for _ in range(20):
            time.sleep(0.1)
            yield b" " * 4096
        yield json.dumps(series("Slow")).encode()

    assert requests.post(f"{strict.api}/series", slowly(), headers=strict.key).status_code == 201


@pytest.mark.skipif(sys.platform != "linux", reason="it watches for the reset with poll")
def test_a_stalled_download_is_reset(strict):
    client, watch = begin(strict.port, "GET", "/records/1/file"), select.poll()
    watch.register(client, select.POLLRDHUP)
    assert watch.poll(30_000)
    assert len(rest(client)) < len(strict.file)


@pytest.mark.parametrize(("limit", "most"), [("TRANSFERS", 2), ("TRANSFER_BYTES", 25)])
def test_over_an_address_s_limit_its_most_stalled_transfer_gives_way(monkeypatch, limit, most):
    monkeypatch.setattr(limits, limit, most)
    transfers = Transfers(600)

    async def hang(caller, done):
        async with (transfer := Transfer(transfers, caller)).under_way():
            transfer.moved(0, holding=10)
            await done.wait()

    async def four():
        done, tasks = asyncio.Event(), []
        for caller in "baaa":
            tasks.append(asyncio.create_task(hang(caller, done)))
            await asyncio.sleep(0.02)
        done.set()
        return await asyncio.gather(*tasks, return_exceptions=True)

    assert [isinstance(end, TooMany) for end in asyncio.run(four())] == [False, True, False, False]
    assert transfers.moving == {}


def test_requests_are_told_apart_by_what_they_wait_for():
    expected = {"PATCH /series/7": "writers", "POST /calculations/long-term": "throttle", "GET /series/7": None}
    assert {line: waits_for(*line.replace(" ", " /api/v1").split()) for line in expected} == expected


def test_exports_do_not_use_up_the_time_for_rankings(public, monkeypatch):
    monkeypatch.setattr("deflectdb.api.throttle.LEAST_SECONDS", 100)
    assert [public.send("GET", path).status_code for path in ("/export", "/export", "/accuracy")] == [200, 429, 200]
