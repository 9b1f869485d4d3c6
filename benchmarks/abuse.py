"""What stalled transfers and outsize requests cost a worker. All data is synthetic."""

import io
import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

import numpy as np
import requests

from tests.support import beams, stalls
from tests.support.server import Server

from . import synthetic
from .measuring import Result, ms, peak_memory, seconds

NewDatabase = Callable[[], str]
Request = dict[str, Any]  # arguments of requests.post


@contextmanager
def _serving(new_database: NewDatabase) -> Iterator[tuple[Any, dict[str, str]]]:
    key = synthetic.fill(url := new_database(), 10, 50)
    with Server(url, "--no-seed") as server:
        yield server, {"Authorization": f"Bearer {key}"}


def _naming_one_file(options: list[dict[str, Any]]) -> Request:
    text, load = io.BytesIO(), np.linspace(0, 120, 500_000)
    np.savetxt(text, np.c_[load, load / 18], "%.4f", ",", header="Load (kN),Deflection (mm)", comments="")
    records = [{"name": f"R{i}", "loading": beams.POINT, "file": one} for i, one in enumerate(options)]
    series = beams.series("One file", specimens=[beams.specimen(records=records)])
    return {"data": {"series": json.dumps(series)}, "files": {"file": text.getvalue()}}


def _with(members: bytes) -> Request:
    return {"data": b'{"name": "Outsize", %s}' % members}


def _readings(count: int) -> Request:
    text = json.dumps(beams.series(specimens=[beams.specimen(records=[beams.record(load_kn="X", deflection_mm="X")])]))
    return {"data": text.encode().replace(b'"X"', b"[" + b"1.5," * (count // 2 - 1) + b"1.5]")}


_OUTSIZE: dict[str, Callable[[], Request]] = {
    "ten million empty specimens": lambda: _with(b'"specimens": [%s{}]' % (b"{}," * 10**7)),
    "20 million readings": partial(_readings, 20_000_000),
    "700,000 empty records": lambda: _with(b'"specimens": ' + json.dumps([{"records": [{}] * 140}] * 5000).encode()),
    "a million unknown names": lambda: _with(b",".join(b'"k%d": 0' % i for i in range(10**6))),
    "one file read in 100 ways": lambda: _naming_one_file([{"deflection_unit": f"0.{i} mm"} for i in range(100, 200)]),
}


def _posted(new_database: NewDatabase, request: Request) -> tuple[int, float, float]:
    with _serving(new_database) as (server, key), peak_memory(server.process.pid) as memory:
        answer = requests.post(f"{server.api}/series", headers=key, timeout=300, **request)
    return answer.status_code, answer.elapsed.total_seconds(), memory[0]


def refusals(new_database: NewDatabase) -> Iterator[Result]:
    for work, request in _OUTSIZE.items():
        status, taken, memory = _posted(new_database, request())
        yield Result(f"Peak memory to refuse {work}", f"{status} in {ms(taken)}", memory, 600, " MB")
    status, taken, memory = _posted(new_database, _naming_one_file([{}] * 100))
    yield Result("Peak memory to store 100 records that name one file", f"{status} in {ms(taken)}", memory, 600, " MB")


def stalled(new_database: NewDatabase) -> Iterator[Result]:
    with _serving(new_database) as (server, key):
        requests.post(f"{server.api}/series", headers=key, timeout=300, **_naming_one_file([{}])).raise_for_status()
        kinds = {
            "exports": partial(stalls.begin, server.port, "GET", "/export"),
            "file downloads": partial(stalls.begin, server.port, "GET", "/records/11/file"),
            "uploads": partial(stalls.begin, server.port, "POST", "/series", b"{", Content_Length=10**7, **key),
        }

        def served(path: str) -> None:
            requests.get(server.api + path, timeout=40).raise_for_status()

        for index, (kind, begin) in enumerate(kinds.items()):
            with ExitStack() as stack, peak_memory(server.process.pid) as memory:
                clients = [stack.enter_context(begin()) for _ in range(200)]
                paths = ("/health", f"/accuracy?window_from=1.2{index}")
                health, ranking = (seconds(partial(served, path)) for path in paths)
                for client in clients if kind != "uploads" else ():
                    client.recv(1)  # by now, each reply has been made
            detail = f"/health in {ms(health)}, a ranking in {ms(ranking)}"
            yield Result(f"Peak memory with 200 stalled {kind}", detail, memory[0], 600, " MB")


def measure(new_database: NewDatabase) -> Iterator[Result]:
    yield from stalled(new_database)
    yield from refusals(new_database)
