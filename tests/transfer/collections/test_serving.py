"""`deflectdb serve --fetch`, as real processes, with the shipped collections."""

import os
import shlex
import signal
import subprocess
import threading
import time

import pytest
import requests

from deflectdb.cli.serve import serve
from tests.support.mirror import no_network, published_files
from tests.support.server import Server
from tests.support.shared import ROOT, needs_shared

pytestmark = pytest.mark.usefixtures("own_cache")


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def n_series(server):
    return len(requests.get(f"{server.api}/series?limit=100").json()["items"])


def n_scored(server):
    return requests.get(f"{server.api}/accuracy?model=branson").json()["items"][0]["n_specimens"]


def printed(server):
    """Its lines after the one with its address, without the log of requests."""
    return [line for line in server.output.partition("/api/v1/docs\n")[2].splitlines() if not line.startswith("{")]


def has_ended(server):
    """Whether none of the processes that it started is left."""
    try:
        os.killpg(server.process.pid, 0)
    except ProcessLookupError:
        return True
    return False


@pytest.mark.parametrize(("arguments", "fetches"), [("", True), ("--no-fetch", False)])
def test_make_run_fetches_unless_it_is_told_not_to(arguments, fetches):
    command = ["make", "--dry-run", "--no-print-directory", "run", f"ARGS={arguments}"]
    recipe = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()[-1]
    assert serve.make_context("serve", shlex.split(recipe)[2:]).params["fetch"] is fetches
    assert serve.make_context("serve", []).params["fetch"] is False


@needs_shared
@pytest.mark.sqlite_only
def test_it_serves_at_once_and_fetches_once_for_all_its_workers(mirror, databases, backend):
    files, serving = published_files(), threading.Event()
    first = next(path for path in files if "Ahmed" in path)

    def once_it_serves(handler):
        serving.wait(25)
        handler.begin(len(files[first]))
        handler.wfile.write(files[first])

    mirror.files = files | {first: once_it_serves}
    with Server(databases.new(backend), "--fetch", "--workers", "2") as server:
        assert (n_series(server), n_scored(server)) == (7, 5)
        serving.set()
        wait_until(lambda: "number 134" in server.output)
        assert n_series(server) == 7 + 8 + 29 and n_scored(server) > 150
        assert len(printed(server)) == 6
    assert len(mirror.asked) == len(files)


@pytest.mark.slow
def test_with_no_network_it_prints_one_line_and_serves_the_seed_data(databases):
    with Server(databases.new("sqlite"), "--fetch", env={"DEFLECTDB_MIRROR": no_network()}) as server:
        wait_until(lambda: printed(server))
        assert n_series(server) == 7
        server.process.terminate()
        assert server.process.wait(30) == 0
        [line] = printed(server)
    assert "Could not fetch bmcs and espion" in line


@pytest.mark.slow
@pytest.mark.parametrize("stop", [os.killpg, os.kill], ids=["Ctrl-C", "the server alone"])
def test_a_download_under_way_stops_with_the_server(mirror, databases, tmp_path, stop):
    released = threading.Event()

    class Stalling(dict):
        def get(self, _):
            return lambda handler: released.wait(25)

    mirror.files = Stalling()
    with Server(databases.new("sqlite"), "--fetch") as server:
        wait_until(lambda: mirror.asked)
        stop(server.process.pid, signal.SIGINT)
        assert server.process.wait(20) == 0
        assert has_ended(server) and printed(server) == []
    released.set()
    assert list((tmp_path / "cache" / "deflectdb").iterdir()) == []
