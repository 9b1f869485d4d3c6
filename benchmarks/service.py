"""The service over HTTP on loopback, with one worker, as `deflectdb serve` runs it."""

import io
import itertools
import json
import statistics
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from http.client import HTTPConnection
from typing import Any

import numpy as np
import pandas
from urllib3 import encode_multipart_formdata

from deflectdb.schemas.json import dump
from tests.support.server import Server

from . import synthetic
from .measuring import Result, medians, peak_memory, ratio, seconds

NewDatabase = Callable[[], str]
_UNASKED = itertools.count(1)


class Service:
    """A bare client on one connection, so that the time measured is the server's."""

    def __init__(self, server: Any, key: str, specimens: int, url: str) -> None:
        self.url = url  # of its database
        self.pid, self.key, self.specimens = server.process.pid, key, specimens
        self._connection = HTTPConnection("127.0.0.1", server.port)

    def send(self, path: str, body: bytes | None = None, expect: int = 200, verb: str = "POST", **headers: str) -> Any:
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        if body:
            headers["Authorization"] = f"Bearer {self.key}"
        try:
            self._connection.request(verb if body else "GET", f"/api/v1{path}", body, headers)
            response = self._connection.getresponse()
        except ConnectionError:  # closed while idle
            self._connection.close()
            self._connection.request(verb if body else "GET", f"/api/v1{path}", body, headers)
            response = self._connection.getresponse()
        text = response.read()
        if response.status != expect:
            raise AssertionError(f"{path}: {response.status} {text[:300]!r}")
        return response

    def unasked(self) -> None:
        """/accuracy for all models, with a window that no cache has seen."""
        self.send(f"/accuracy?window_from={1.2 + next(_UNASKED) / 1e5}")


@contextmanager
def serving(
    new_database: NewDatabase, specimens: int, readings: int = 50, series_size: int = synthetic.SERIES_SIZE
) -> Iterator[Service]:
    print(f"Storing {specimens:,} synthetic specimens of {readings:,} readings", file=sys.stderr)
    key = synthetic.fill(url := new_database(), specimens, readings, series_size)
    with Server(url, "--no-seed", env={"DEFLECTDB_COMPUTE_SECONDS": "0"}) as server:
        yield Service(server, key, specimens, url)


def _bare_numpy() -> Callable[[], object]:
    rng = np.random.default_rng(0)
    mcr, ma, ig, icr, iexp = (rng.uniform(low, 2 * low, 100_000) for low in (1e7, 2e7, 2e9, 5e8, 7e8))

    def branson_19_times() -> None:
        for _ in range(19):
            share = np.minimum(mcr / ma, 1) ** 3
            q = iexp / np.minimum(share * ig + (1 - share) * icr, ig)
            q.mean(), q.std(ddof=1), np.median(q)

    return branson_19_times


def _after_one_upload(service: Service) -> tuple[float, float]:
    after, uncached = [], []
    for seed in range(10**6, 10**6 + 5):
        service.send("/specimens", dump(synthetic.specimen(seed) | {"series_id": 1}), 201)
        after.append(seconds(partial(service.send, "/accuracy")))
        uncached.append(seconds(service.unasked))
    return statistics.median(after), statistics.median(uncached)


def at_scale(new_database: NewDatabase, most: int) -> Iterator[Result]:
    with ExitStack() as stack:
        small, middle, large = (stack.enter_context(serving(new_database, most // part)) for part in (100, 10, 1))
        with peak_memory(large.pid) as memory:
            cold = seconds(large.unasked)
            for _ in range(3):
                large.unasked()
        print(f"A worker's very first /accuracy on {most:,} specimens took {cold:.1f} s", file=sys.stderr)
        bare, tenth, whole = medians(_bare_numpy(), middle.unasked, large.unasked)
        yield ratio(f"/accuracy, new options, {most // 10:,} specimens, over bare NumPy", tenth, bare, 10)
        yield ratio(f"The same at {most:,} specimens, over that at {most // 10:,}", whole, tenth, 12)
        yield Result("The worker's peak memory for it", "", memory[0], 1000, " MB")
        for service in (middle, large):
            after, uncached = _after_one_upload(service)
            work = f"First /accuracy after an upload, over an uncached one, at {service.specimens:,}"
            yield ratio(work, after, uncached, 2)

        tag = large.send("/accuracy").getheader("ETag")
        unchanged = partial(large.send, "/accuracy", expect=304, If_None_Match=tag)
        health, repeated, not_modified = medians(
            partial(large.send, "/health"), partial(large.send, "/accuracy"), unchanged, rounds=300
        )
        yield ratio("A repeated /accuracy, over /health", repeated, health, 3)
        yield ratio("Its 304, over /health", not_modified, health, 3)

        yield from _pages(small, large)


def _pages(small: Service, large: Service) -> Iterator[Result]:
    """Of each list's first and last page, the one that slows most."""
    sizes = f"{large.specimens:,}, over that at {small.specimens:,}"
    for name in ("specimens", "records", "materials"):
        first = (partial(service.send, f"/{name}") for service in (small, large))
        last = (partial(service.send, _last_page(name, service.specimens)) for service in (small, large))
        few, many = max(medians(*first, rounds=30), medians(*last, rounds=30), key=lambda pair: pair[1] / pair[0])
        yield ratio(f"First or last page of /{name} at {sizes}", many, few, 2)


def _last_page(name: str, specimens: int) -> str:
    # Each beam has one record and its own concrete. Each series adds a steel and an FRP.
    shared = 2 * (specimens // synthetic.SERIES_SIZE) if name == "materials" else 0
    return f"/{name}?cursor={specimens + shared - 100}"


def uploading(new_database: NewDatabase) -> Iterator[Result]:
    with serving(new_database, 1) as service:

        def upload(seed: int) -> tuple[float, float]:
            data = synthetic.logger_file(1_000_000, seed)  # a new file each time: a stored one is not written again
            record = json.dumps({"specimen_id": 1, "name": str(seed), "loading": {"kind": "point"}})
            body, kind = encode_multipart_formdata({"record": record, "file": ("logger.csv", data)})
            theirs = seconds(lambda: pandas.read_csv(io.BytesIO(data)))  # first, while the server is idle
            return seconds(partial(service.send, "/records", body, 201, Content_Type=kind)), theirs

        upload(0)
        ours, theirs = np.median([upload(seed) for seed in range(1, 6)], axis=0)
        with peak_memory(service.pid) as memory:
            upload(6)
    yield ratio("Uploading a CSV of a million rows, over pandas.read_csv", ours, theirs, 4)
    yield Result("The worker's peak memory for it", "", memory[0], 600, " MB")


def long_records(new_database: NewDatabase) -> Iterator[Result]:
    with serving(new_database, 100, 100) as short, serving(new_database, 100, 100_000) as long:
        for words, ask in (
            ("default window", lambda service: service.send(f"/accuracy?span_depth_min={next(_UNASKED) / 1e5}")),
            ("new window", Service.unasked),
        ):
            few, many = medians(partial(ask, short), partial(ask, long), rounds=30)
            yield ratio(f"/accuracy, {words}, 100 records of 100,000 readings, over 100 of 100", many, few, 1.5)


def hidden_materials(new_database: NewDatabase) -> Iterator[Result]:
    """One series, with a concrete for each specimen and a steel for all, is withdrawn and then published again."""
    with ExitStack() as stack:
        services = [stack.enter_context(serving(new_database, size, 2, size)) for size in (500, 5000)]
        for status, path in (("draft", "/materials"), ("published", "/series/1/history")):
            for service in services:
                service.send("/series/1", dump({"status": status}), verb="PATCH")
                synthetic.analyse(service.url)
            few, many = medians(*(partial(service.send, path) for service in services), rounds=30)
            yield ratio(f"{path} with the series {status}, at 5,000 specimens, over that at 500", many, few, 2)
