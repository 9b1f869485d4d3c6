"""Runs the WSGI application under an ASGI server, so that no thread ever waits for a client.

A WSGI thread that reads a body or writes a reply cannot be interrupted. Here a body arrives whole before a
thread reads it, and a reply is made whole before it is sent. The event loop moves both, against a deadline.
"""

import asyncio
import io
import os
import re
import sys
from collections.abc import Awaitable, Callable, Hashable, Iterable, MutableMapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import IO, Any, NamedTuple
from weakref import WeakValueDictionary
from wsgiref.types import WSGIApplication, WSGIEnvironment

from werkzeug.exceptions import ClientDisconnected
from werkzeug.wsgi import FileWrapper, get_content_length

from ...api.bodies import PENDING, BodyWanted
from ...api.routing import waits_for
from ...api.throttle import QUEUED
from ...errors import Problem
from . import sockets
from .transfers import Transfer, Transfers

Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

THREADS = 96
# Threads for all writes together, and for one caller's requests to any other route. By what they wait for.
LANES = {"writers": 24, "throttle": QUEUED + 4, None: 4}
SHORT = 256 * 1024  # bytes of a body or a reply that needs no further care
PIECE = 64 * 1024  # sent at a time; the server queues a few


class _Answer(NamedTuple):
    status: int
    headers: list[tuple[str, str]]
    body: bytes | IO[bytes]


class _Failed(io.RawIOBase):
    """A body that did not arrive. Reading it raises the reason, which the application answers as any other."""

    def __init__(self, reason: Exception) -> None:
        self._reason = reason

    def readinto(self, _: Any) -> int:
        raise self._reason


def _environ(scope: Message) -> WSGIEnvironment:
    environ: WSGIEnvironment = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": scope["path"].encode().decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "REMOTE_ADDR": scope["client"][0],
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": io.BytesIO(),
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    for name, raw in scope["headers"]:
        if b"_" in name:  # it would pass for its namesake with a hyphen, which a proxy vouches for
            continue
        key, value = name.decode("latin-1").upper().replace("-", "_"), raw.decode("latin-1")
        key = key if key in ("CONTENT_TYPE", "CONTENT_LENGTH") else f"HTTP_{key}"
        environ[key] = f"{environ[key]},{value}" if key in environ and key != "CONTENT_LENGTH" else value
    return environ


def _give_way() -> None:
    """Only on Linux has a thread a priority of its own."""
    if sys.platform == "linux":
        os.nice(5)


class Gateway:
    def __init__(self, app: WSGIApplication, stall_seconds: float, proxies: int) -> None:
        self._app, self._proxies = app, proxies
        self._transfers = Transfers(stall_seconds)
        self._threads = ThreadPoolExecutor(THREADS)
        self._heavy_threads = ThreadPoolExecutor(THREADS, initializer=_give_way)  # for computations and writes
        self._lanes: WeakValueDictionary[Hashable, asyncio.Semaphore] = WeakValueDictionary()
        self._tuned = False

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if not self._tuned:  # the server has no hook between opening its socket and the first request
            self._tuned = True
            sockets.tune(int(scope["server"][1]), 2 * self._transfers.stall_seconds)
        environ = _environ(scope)
        caller = self._caller(environ)
        with closing(Transfer(self._transfers, caller)) as reply:
            answer = await self._answer(environ, caller, receive, reply)
            headers = [(name.encode("latin-1"), value.encode("latin-1")) for name, value in answer.headers]
            await send({"type": "http.response.start", "status": answer.status, "headers": headers})
            if isinstance(answer.body, bytes):
                await send({"type": "http.response.body", "body": answer.body})
            elif not await self._sent(answer.body, reply, send):
                sockets.cut(int(scope["server"][1]), scope["client"][0], int(scope["client"][1]))

    def _caller(self, environ: WSGIEnvironment) -> str:
        forwarded = environ.get("HTTP_X_FORWARDED_FOR", "").split(",")
        trusted = forwarded[-self._proxies].strip() if 0 < self._proxies <= len(forwarded) else ""
        return str(trusted or environ["REMOTE_ADDR"])

    async def _answer(self, environ: WSGIEnvironment, caller: str, receive: Receive, reply: Transfer) -> _Answer:
        length = get_content_length(environ)
        if length is not None and length <= SHORT:
            most = length
        else:
            # The application goes first, so that a bad key or a length over the route's limit costs no transfer.
            try:
                return await self._in_thread(environ | {PENDING: True}, caller, reply)
            except BodyWanted as wanted:
                most = wanted.most
        with closing(Transfer(self._transfers, caller)) as upload:
            try:
                body = upload.spool(length)
                size = await self._received(body, most, upload, receive)
            except (Problem, OSError, ClientDisconnected) as reason:
                upload.close()
                failed = environ | {"wsgi.input": _Failed(reason), "wsgi.input_terminated": True}
                answer = await self._in_thread(failed, caller, reply)
                return answer._replace(headers=[*answer.headers, ("Connection", "close")])
            environ.pop("HTTP_TRANSFER_ENCODING", None)
            return await self._in_thread(environ | {"wsgi.input": body, "CONTENT_LENGTH": str(size)}, caller, reply)

    async def _received(self, body: IO[bytes], most: int, upload: Transfer, receive: Receive) -> int:
        """Fills `body` and gives its size. It stops once that is over `most`, which the application then refuses."""
        size, more = 0, True
        async with upload.under_way():
            while more and size <= most:
                message = await receive()
                if message["type"] == "http.disconnect":
                    raise ClientDisconnected
                piece, more = message.get("body", b""), message.get("more_body", False)
                size += body.write(piece)
                upload.moved(len(piece), holding=size)
        body.seek(0)
        return size

    async def _sent(self, body: IO[bytes], reply: Transfer, send: Send) -> bool:
        start = body.tell()
        size = body.seek(0, io.SEEK_END)
        body.seek(start)
        try:
            async with reply.under_way():
                reply.moved(0, holding=size)
                while piece := body.read(PIECE):
                    await send({"type": "http.response.body", "body": piece, "more_body": True})
                    reply.moved(len(piece), holding=size)
                await send({"type": "http.response.body", "body": b""})
        except (Problem, RuntimeError):  # the latter is granian's word for a client that has left
            return False
        return True

    async def _in_thread(self, environ: WSGIEnvironment, caller: str, reply: Transfer) -> _Answer:
        """A flood of one kind of request waits here, where that costs nothing, and leaves threads for the others."""
        method, path = environ["REQUEST_METHOD"], environ["PATH_INFO"]
        wait = waits_for(method, path)
        kind = wait if wait == "writers" else (caller, method, re.sub(r"\d+", "", path))
        lane = self._lanes.setdefault(kind, asyncio.Semaphore(LANES[wait]))
        async with lane:
            threads = self._heavy_threads if wait else self._threads
            return await asyncio.get_running_loop().run_in_executor(threads, self._run, environ, reply)

    def _run(self, environ: WSGIEnvironment, reply: Transfer) -> _Answer:
        started: list[Any] = []

        def start_response(status: str, headers: list[tuple[str, str]], *_: Any) -> Any:
            started[:] = int(status[:3]), headers

        pieces: Iterable[bytes] = self._app(environ, start_response)
        if isinstance(pieces, FileWrapper) and pieces.seekable():
            return _Answer(started[0], started[1], reply.adopt(pieces.file))
        try:
            body = reply.gather(pieces, SHORT)
        finally:
            if close := getattr(pieces, "close", None):
                close()
        return _Answer(started[0], started[1], body)
