"""Many callers at once, over several workers."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from threading import Event
from types import SimpleNamespace

import pytest
import requests
from sqlalchemy import event

from deflectdb import limits
from deflectdb.api import throttle
from deflectdb.api.throttle import Throttle, TooMany
from tests.support.beams import series, specimen
from tests.support.client import Client
from tests.support.server import Server


def call(server, method, path, key=None, expect=None, headers=None, **options):
    """On a new connection each time, so that the requests spread over the workers."""
    headers = ({"Authorization": f"Bearer {key}"} if key else {}) | (headers or {})
    response = requests.request(method, server.api + path, headers=headers, timeout=120, **options)
    assert expect in (None, response.status_code), response.text
    return response


def test_eight_labs_write_while_dashboards_read(database_url, new_key):
    keys, finished = {f"Lab {i}": new_key(f"Lab {i}") for i in range(8)}, Event()

    def write(lab):
        def scored(key=None):
            query = {"lab": lab, "model": "branson"}
            return sum(
                row["n_specimens"] for row in call(server, "GET", "/accuracy", key, 200, params=query).json()["items"]
            )

        key = keys[lab]
        call(server, "POST", "/series", key, 201, json=series("Secret", status="draft", specimens=[specimen("Secret")]))
        id = call(server, "POST", "/series", key, 201, json=series()).json()["id"]
        for number in range(2, 8):
            last = call(server, "POST", "/specimens", key, 201, json=specimen(f"B{number}", series_id=id)).json()["id"]
            assert (scored(key), scored()) == (number + 1, number)
        call(server, "DELETE", f"/specimens/{last}", key, 204)
        assert scored() == 6

    def read(path):
        for reads in range(1, 2001):
            assert "Secret" not in call(server, "GET", path, expect=200).text
            if finished.wait(0.05) or reads == 2000:
                return reads

    with Server(database_url, "--no-seed", "--workers", "2") as server, ThreadPoolExecutor(11) as pool:
        readers = [
            pool.submit(read, path)
            for path in ("/accuracy?group_by=series&model=ghali", "/specimens", "/accuracy/points?model=ec2")
        ]
        try:
            list(pool.map(write, keys))
        finally:
            finished.set()
        assert all(reader.result() > 1 for reader in readers)
        output = server.output
    lines = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
    assert len({line["id"] for line in lines}) == len(lines) > 150
    assert "locked" not in output and "Traceback" not in output and "ddb_" not in output


def test_of_racing_writes_exactly_one_wins(database_url, lab):
    with Server(database_url, "--no-seed", "--workers", "2") as server, ThreadPoolExecutor(8) as pool:
        created = pool.map(lambda _: call(server, "POST", "/series", lab.key, json=series()).status_code, range(8))
        assert sorted(created) == [201] + [409] * 7
        [id] = [one["id"] for one in lab.every("/series")]
        read = {"If-Match": lab.send("GET", f"/series/{id}").headers["ETag"]}
        changed = pool.map(
            lambda n: call(server, "PATCH", f"/series/{id}", lab.key, headers=read, json={"notes": str(n)}), range(8)
        )
        assert sorted(response.status_code for response in changed) == [200] + [412] * 7


def test_a_caller_past_its_computing_time_gets_429_and_others_do_not(monkeypatch, start_app, database_url, new_key):
    monkeypatch.setenv("DEFLECTDB_COMPUTE_SECONDS", "1")
    monkeypatch.setenv("DEFLECTDB_PROXIES", "1")
    monkeypatch.setattr(throttle, "LEAST_SECONDS", 100)
    client = Client(start_app(database_url))
    client.get("/accuracy")
    refused = client.send("GET", "/accuracy?levels=2", expect=429)
    assert int(refused.headers["Retry-After"]) > 5000
    client.send("POST", "/calibrations", {"model": "branson"}, 429)
    client.get("/accuracy")  # from the cache
    client.get("/specimens")
    client.send("GET", "/accuracy?levels=2", expect=200, headers={"X-Forwarded-For": "192.0.2.1"})
    Client(client.app, new_key("Lab A")).get("/accuracy", levels=3)


def test_one_callers_queue_leaves_room_for_another(monkeypatch):
    monkeypatch.setattr(throttle, "QUEUED", 1)
    shared = Throttle(0)
    with shared.turn("greedy"), shared.turn("other"), pytest.raises(TooMany), shared.turn("greedy"):
        pass


def test_large_calibrations_take_turns_and_the_wait_costs_no_computing_time(monkeypatch):
    now, waiting, order = [0.0], Event(), []

    def clock():
        if order == ["second asks"]:
            waiting.set()
        return now[0]

    monkeypatch.setattr(throttle, "time", SimpleNamespace(monotonic=clock))
    shared = Throttle(1)

    def second():
        with shared.turn("second"):
            order.append("second asks")
            with shared.taking_much_memory("second"):
                order.append("second runs")

    with ThreadPoolExecutor(1) as pool, shared.turn("first"), shared.taking_much_memory("first"):
        pool.submit(second)
        assert waiting.wait(30)
        time.sleep(0.05)
        now[0] = 50.0
        order.append("first ends")
    assert order == ["second asks", "first ends", "second runs"]
    with shared.turn("second"), pytest.raises(TooMany), shared.turn("first"):
        pass


@pytest.mark.sqlite_only
def test_only_a_large_calibration_waits_for_another(monkeypatch, seeded):
    waited = []
    monkeypatch.setattr(Throttle, "taking_much_memory", lambda _, caller: nullcontext(waited.append(caller)))
    seeded.send("POST", "/calibrations", {"model": "branson"}, 200)
    assert not waited
    monkeypatch.setattr(limits, "POINTS_CALIBRATED_ALONE", 10)
    seeded.send("POST", "/calibrations", {"model": "branson"}, 200)
    assert waited == ["127.0.0.1"]


def test_a_request_has_an_id_and_a_key_in_its_path_is_not_logged(lab, caplog):
    caplog.set_level("INFO", "deflectdb.requests")
    assert (
        lab.send("GET", "/health", headers={"X-Request-Id": "from-the-proxy"}).headers["X-Request-Id"]
        == "from-the-proxy"
    )
    made = lab.send("GET", f"/series/{lab.key}?key={lab.key}", headers={"X-Request-Id": lab.key}).headers[
        "X-Request-Id"
    ]
    assert [json.loads(record.message)["id"] for record in caplog.records] == ["from-the-proxy", made]
    assert lab.key not in caplog.text


def test_a_page_takes_as_many_queries_whatever_its_size_and_an_upload_reloads_one_record(lab, database):
    statements = []
    event.listen(database.engine, "before_cursor_execute", lambda *given: statements.append(given[2:4]))

    def queries(path):
        statements.clear()
        lab.get(path)
        return list(statements)

    paths = ("/series", "/specimens", "/records", "/materials", "/published-results", "/series/1")
    lab.post("/series", series(published_results=[{"ratio": 1}]))
    few = [len(queries(path)) for path in paths]
    for i in range(12):
        lab.post("/series", series(str(i), published_results=[{"ratio": 1}]))
        lab.post("/specimens", specimen(str(i), series_id=1))
    assert [len(queries(path)) for path in paths] == few

    lab.get("/accuracy")
    lab.post("/specimens", specimen("last", series_id=1))
    ran = queries("/accuracy")
    assert [len(parameters) for sql, parameters in ran if "envelope" in sql] == [1]
    assert not any("blobs" in sql for sql, _ in ran)
