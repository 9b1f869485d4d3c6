"""What stalled transfers and outsize requests cost a worker. All data is synthetic."""

import io
import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

import numpy as np
import requests

from deflectdb.readers.formats import workbooks
from tests.support import beams, files, stalls
from tests.support.server import Server

from . import synthetic
from .measuring import Result, ms, peak_memory, ratio, seconds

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


def _posted(new_database: NewDatabase, request: Request, path: str = "/series") -> tuple[int, float, float]:
    with _serving(new_database) as (server, key), peak_memory(server.process.pid) as memory:
        answer = requests.post(server.api + path, headers=key, timeout=300, **request)
    return answer.status_code, answer.elapsed.total_seconds(), memory[0]


def refusals(new_database: NewDatabase) -> Iterator[Result]:
    for work, request in _OUTSIZE.items():
        status, taken, memory = _posted(new_database, request())
        yield Result(f"Peak memory to refuse {work}", f"{status} in {ms(taken)}", memory, 600, " MB")
    status, taken, memory = _posted(new_database, _naming_one_file([{}] * 100))
    yield Result("Peak memory to store 100 records that name one file", f"{status} in {ms(taken)}", memory, 600, " MB")


_LONG_TEXT = "x" * 32_000
_REPEATING: dict[str, Callable[[], bytes]] = {
    "an xlsx with one long text in 10,000 cells": lambda: files.xlsx(
        Test=files.ROWS, Filler=[[_LONG_TEXT] * 10] * 1000
    ),
    "an xls with the same": lambda: files.xls(Test=files.ROWS, Filler=[[_LONG_TEXT] * 10] * 1000),
    "an ods with the same": lambda: files.ods_repeating(_LONG_TEXT, 1000, 10),
    "an ods with one word in 9 million cells": lambda: files.ods_repeating("synthetic", 9000, 1000),
    "an ods with one number in 9 million cells": lambda: files.ods_repeating(1 / 3, 9000, 1000),
    "an xlsx with 5,000 different long texts": lambda: files.xlsx(
        Test=files.ROWS, Filler=[[f"{number} {_LONG_TEXT}"] for number in range(5000)]
    ),
}


def repeated_cells(new_database: NewDatabase) -> Iterator[Result]:
    """Small workbooks that unpack to much. The process that parses them has a limit of its own, and is not counted."""
    for work, save in _REPEATING.items():
        data = save()
        status, taken, memory = _posted(new_database, {"files": {"file": data}}, "/uploads/preview")
        detail = f"{len(data) / 1000:,.0f} kB, {status} in {ms(taken)}"
        yield Result(f"Peak memory to preview {work}", detail, memory, 300, " MB")


def _table_with_curves(count: int) -> dict[str, list[list[Any]]]:
    """The sheets of a workbook: a table of specimens, and for each a curve of 2,000 readings."""
    headings = ["name", "span (mm)", "b (mm)", "h (mm)", "d (mm)", "As (mm2)", "Es (MPa)", "f'c (MPa)", "loading"]
    names = [f"B{number}" for number in range(1, count + 1)]
    table: list[list[Any]] = [headings, *([name, 3000, 200, 400, 350, 600, 200_000, 30, "point"] for name in names)]
    curve = [files.ROWS[0], *([load, load / 18] for load in np.linspace(0, 120, 2000).tolist())]
    return {"Specimens": table} | dict.fromkeys(names, curve)


def many_sheets(new_database: NewDatabase) -> Iterator[Result]:
    """The time should grow with the readings, and not with their count times that of the sheets."""
    sheets, options = _table_with_curves(40), {"defaults": {"series": "Sheets", "support": "simple"}}
    with _serving(new_database) as (server, key):

        def upload(data: bytes) -> None:
            request: Request = {"files": {"file": data}, "data": {"options": json.dumps(options)}}
            requests.post(
                f"{server.api}/specimens?dry_run=true", headers=key, timeout=900, **request
            ).raise_for_status()

        for save in (files.xlsx, files.xls, files.ods):
            data = save(**sheets)
            opening, whole = seconds(partial(workbooks.read, data, None)), seconds(partial(upload, data))
            yield ratio(f"A table with 40 sheets of curves, over opening its {save.__name__}", whole, opening, 10)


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
    yield from repeated_cells(new_database)
    yield from many_sheets(new_database)
