"""The service over HTTP on loopback, as `deflectdb serve` runs it."""

import itertools
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from http.client import HTTPConnection
from typing import Any

from urllib3 import encode_multipart_formdata

from deflectdb.schemas.json import dump
from tests.support.server import Server

from . import synthetic

NewDatabase = Callable[[], str]
UNASKED = itertools.count(1)


class Service:
    """A bare client on one connection, so that the time measured is the server's."""

    def __init__(self, server: Any, key: str, specimens: int, url: str, address: str = "127.0.0.1") -> None:
        self.url, self.server = url, server  # the URL of its database
        self.pid, self.key, self.specimens = server.process.pid, key, specimens
        self._connection = HTTPConnection("127.0.0.1", server.port, source_address=(address, 0))

    def another(self, key: str | None = None, address: str = "127.0.0.1") -> "Service":
        """A second caller."""
        return Service(self.server, key or self.key, self.specimens, self.url, address)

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

    def unasked(self, models: Sequence[str] = ()) -> None:
        """/accuracy, by default for all models, with a window that no cache has seen."""
        self.send(f"/accuracy?window_from={1.2 + next(UNASKED) / 1e5}" + "".join(f"&model={id}" for id in models))

    def unasked_summary(self) -> None:
        self.send(f"/accuracy/summary?window_from={1.2 + next(UNASKED) / 1e5}")

    def calibrate(self) -> None:
        body = {"formula": "Icr / (1 - g * r^m * (1 - Icr / Ig))", "fit": {"g": 0.7, "m": 2.5}}
        self.send("/calibrations", dump(body | {"window_from": 1.2 + next(UNASKED) / 1e5}))

    def upload(self, data: bytes) -> None:
        self.uploader(data)()

    def uploader(self, data: bytes) -> Callable[[], object]:
        """Sends the file once. Its body is made beforehand, as that is the caller's work."""
        record = json.dumps({"specimen_id": 1, "name": str(next(UNASKED)), "loading": {"kind": "point"}})
        body, kind = encode_multipart_formdata({"record": record, "file": ("logger.csv", data)})
        return partial(self.send, "/records", body, 201, Content_Type=kind)


@contextmanager
def started(url: str, key: str, specimens: int, workers: int = 1) -> Iterator[Service]:
    with Server(url, "--no-seed", "--workers", str(workers), env={"DEFLECTDB_COMPUTE_SECONDS": "0"}) as server:
        yield Service(server, key, specimens, url)


@contextmanager
def serving(
    new_database: NewDatabase, specimens: int, readings: int = 50, series_size: int = synthetic.SERIES_SIZE
) -> Iterator[Service]:
    print(f"Storing {specimens:,} synthetic specimens of {readings:,} readings", file=sys.stderr)
    key = synthetic.fill(url := new_database(), specimens, readings, series_size)
    with started(url, key, specimens) as service:
        yield service
