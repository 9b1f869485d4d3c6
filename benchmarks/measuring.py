"""Timing, and the rows of the result table."""

import statistics
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import psutil


class Result(NamedTuple):
    work: str
    detail: str
    value: float
    target: float | None
    unit: str = "×"
    at_least: bool = False

    @property
    def met(self) -> bool:
        if self.target is None:
            return True
        return self.value >= self.target if self.at_least else self.value <= self.target

    def __str__(self) -> str:
        value = f"{self.value:,.0f}" if self.value > 50 else f"{self.value:.2f}"
        if self.target is None:
            return f"| {self.work} | {self.detail} | {value}{self.unit} | | |"
        target = f"{'≥' if self.at_least else '≤'} {self.target:,g}{self.unit}"
        return f"| {self.work} | {self.detail} | {value}{self.unit} | {target} | {'met' if self.met else 'missed'} |"


def ms(seconds: float) -> str:
    return f"{1000 * seconds:,.0f} ms" if seconds > 0.02 else f"{1000 * seconds:.1f} ms"


def ratio(work: str, ours: float, base: float, target: float | None) -> Result:
    return Result(work, f"{ms(ours)} against {ms(base)}", ours / base, target)


def seconds(task: Callable[[], object]) -> float:
    started = time.perf_counter()
    task()
    return time.perf_counter() - started


def medians(*tasks: Callable[[], object], rounds: int = 7) -> list[float]:
    """The tasks take turns, so that a slow moment of the machine falls on all. A first round warms them up."""
    times = [[seconds(task) for task in tasks] for _ in range(rounds + 1)][1:]
    return [statistics.median(column) for column in zip(*times, strict=True)]


@contextmanager
def peak_memory(pid: int) -> Iterator[list[float]]:
    """Gives a list whose one entry becomes the largest resident size, in MB, of any of a server's workers."""
    peak, done, workers = [0.0], threading.Event(), psutil.Process(pid).children(recursive=True)

    def watch() -> None:
        while not done.wait(0.002):
            peak[0] = max(peak[0], *(worker.memory_info().rss / 1e6 for worker in workers))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peak
    finally:
        done.set()
        watcher.join()
