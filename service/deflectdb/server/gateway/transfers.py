"""Where bodies and replies wait while they travel, and for how long they may."""

import asyncio
import io
import tempfile
import threading
from collections.abc import AsyncIterator, Iterable
from contextlib import ExitStack, asynccontextmanager, suppress
from itertools import chain
from typing import IO

from ... import limits
from ...errors import Problem, TimedOut, TooMany

MEMORY = 64 * limits.MB  # for all of a worker's transfers; the rest wait in temporary files


class Transfers:
    """Those of one worker."""

    def __init__(self, stall_seconds: float) -> None:
        self.stall_seconds = stall_seconds
        self.moving: dict[str, set[Transfer]] = {}  # by caller
        self._memory, self._lock = MEMORY, threading.Lock()

    def take_memory(self, size: int) -> bool:
        """A negative size gives it back."""
        with self._lock:
            if enough := size <= self._memory:
                self._memory -= size
            return enough

    def make_room(self, newest: "Transfer") -> None:
        """The most stalled give way, never the newest: honest callers may share an address with the others."""
        own = self.moving[newest.caller]
        while len(own) > 1 and (len(own) > limits.TRANSFERS or sum(one.holding for one in own) > limits.TRANSFER_BYTES):
            stalled = min(own - {newest}, key=lambda one: one.deadline)
            own.remove(stalled)
            stalled.displace()


class Transfer:
    """One body or one reply."""

    def __init__(self, transfers: Transfers, caller: str) -> None:
        self.caller, self.holding, self.deadline = caller, 0, 0.0
        self._all, self._held = transfers, ExitStack()
        self._displaced = False

    def close(self) -> None:
        with suppress(OSError):  # a file on a full disk fails once more as it closes
            self._held.close()

    def adopt(self, file: IO[bytes]) -> IO[bytes]:
        self._held.callback(file.close)
        return file

    def _fits(self, size: int) -> bool:
        if fits := self._all.take_memory(size):
            self._held.callback(self._all.take_memory, -size)
        return fits

    def spool(self, size: int | None) -> IO[bytes]:
        """An empty place for a body of that size, if it is known."""
        if size is not None and self._fits(size):
            return self.adopt(io.BytesIO())
        return self.adopt(tempfile.SpooledTemporaryFile(64 * 1024))

    def gather(self, pieces: Iterable[bytes], short: int) -> bytes | IO[bytes]:
        """A reply's bytes if it is short, and otherwise a file that holds them."""
        rest = iter(pieces)
        first, second = next(rest, b""), next(rest, None)
        if second is None and len(first) <= short:
            return first
        if second is None and self._fits(len(first)):
            return io.BytesIO(first)
        try:
            file = self.spool(None)
            for piece in chain((first, second or b""), rest):
                file.write(piece)
            file.seek(0)
        except OSError:
            if second is not None:
                raise
            return io.BytesIO(first)  # reads go on when the disk is full
        return file

    @asynccontextmanager
    async def under_way(self) -> AsyncIterator[None]:
        """The block is cut short, with a problem that says why, if it stalls or must make room."""
        moving, seconds = self._all.moving, self._all.stall_seconds
        self.deadline = asyncio.get_running_loop().time() + seconds
        try:
            async with asyncio.timeout_at(self.deadline) as self._timeout:
                moving.setdefault(self.caller, set()).add(self)
                self._all.make_room(self)
                yield
        except TimeoutError:
            raise self._reason() from None
        finally:
            moving.get(self.caller, set()).discard(self)
            if not moving.get(self.caller):
                moving.pop(self.caller, None)

    def _reason(self) -> Problem:
        if self._displaced:
            bounds = f"{limits.TRANSFERS} transfers or {limits.TRANSFER_BYTES // limits.MB:,} MB"
            return TooMany(f"This address has over {bounds} under way, and this one was the slowest.", retry_after=5)
        pace = f"{self._all.stall_seconds:g} s behind {limits.SLOWEST_BYTES_A_SECOND // 1024} kB a second"
        return TimedOut(f"The request's body fell {pace}. Nothing was stored.")

    def moved(self, size: int, holding: int) -> None:
        """Bytes earn time, but no more than one stall's worth is saved up, so a drip runs out as a stall does."""
        if self._displaced or self._timeout.expired():
            return
        latest = asyncio.get_running_loop().time() + self._all.stall_seconds
        self.deadline = min(self.deadline + size / limits.SLOWEST_BYTES_A_SECOND, latest)
        self._timeout.reschedule(self.deadline)
        if holding > self.holding:
            self.holding = holding
            self._all.make_room(self)

    def displace(self) -> None:
        self._displaced = True
        if not self._timeout.expired():
            self._timeout.reschedule(0)
