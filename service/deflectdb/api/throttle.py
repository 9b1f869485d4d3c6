"""Shares a worker's computing time, so that one caller cannot stall the rest."""

import math
import threading
import time
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from cachetools import LRUCache

from ..errors import TooMany

AT_ONCE = 2  # computations in a worker, of different callers
QUEUED = 16  # of one caller
LEAST_SECONDS = 0.01  # that a computation is charged


@dataclass
class _Account:
    seconds: float
    since: float
    queued: int = 0
    turn: threading.Lock = field(default_factory=threading.Lock)


class Throttle:
    def __init__(self, seconds_a_minute: float) -> None:
        """Each caller earns this much computing time, and may save up two minutes' worth. Zero lifts that limit."""
        self._allowance = seconds_a_minute
        self._accounts: LRUCache[Hashable, _Account] = LRUCache(10_000)
        self._lock, self._slots = threading.Lock(), threading.Semaphore(AT_ONCE)
        self._much_memory = threading.Lock()

    def _check(self, account: _Account) -> None:
        now, rate = time.monotonic(), self._allowance / 60
        account.seconds = min(account.seconds + rate * (now - account.since), 2 * self._allowance)
        account.since = now
        if rate and account.seconds <= 0:
            raise TooMany(
                f"This caller has used its {self._allowance:g} s of computing a minute.",
                retry_after=math.ceil((LEAST_SECONDS - account.seconds) / rate),
            )

    @contextmanager
    def turn(self, caller: Hashable) -> Iterator[None]:
        """A caller's computations run one after another, so there is always room for somebody else's."""
        with self._lock:
            account = self._accounts.setdefault(caller, _Account(2 * self._allowance, time.monotonic()))
            if account.queued >= QUEUED:
                raise TooMany(f"This caller already has {QUEUED} computations waiting.", retry_after=1)
            account.queued += 1
        try:
            with account.turn:
                self._check(account)
                with self._slots:
                    started = time.monotonic()
                    try:
                        yield
                    finally:
                        account.seconds -= max(time.monotonic() - started, LEAST_SECONDS)
        finally:
            with self._lock:
                account.queued -= 1

    @contextmanager
    def taking_much_memory(self, caller: Hashable) -> Iterator[None]:
        """Within a turn. One such block runs at a time, and the wait for it is not charged."""
        asked = time.monotonic()
        with self._much_memory:
            with self._lock:
                if account := self._accounts.get(caller):
                    account.seconds += time.monotonic() - asked
            yield
