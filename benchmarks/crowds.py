"""Several callers at once. Each load stops by itself."""

import itertools
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import psutil

from . import synthetic
from .measuring import Result, peak_memory, ratio, seconds
from .serving import NewDatabase, Service, started

SECONDS = 15
DASHBOARDS = 16  # enough for the kernel to share their connections evenly


def _repeated(task: Callable[[], object], until: float, pause: float = 0) -> list[float]:
    times = []
    while time.monotonic() < until:
        times.append(seconds(task))
        time.sleep(pause)
    return times


def beside_heavy_work(service: Service) -> Iterator[Result]:
    """Two labs calibrate without pause, and a third uploads files of a million rows."""
    paths = "/health", "/specimens"

    def slow_answers(until: float) -> list[float]:
        turns = itertools.cycle(paths)
        times = _repeated(lambda: service.send(next(turns)), until, 0.02)
        return [float(np.percentile(times[index :: len(paths)], 95)) for index in range(len(paths))]

    data, uploader, rows = synthetic.logger_file(1_000_000, 0), service.another(), itertools.count()
    tasks = [service.another(synthetic.key_of(service.url, lab)).calibrate for lab in ("First", "Second")]
    tasks.append(lambda: uploader.upload(data + b"10000.00,100.0,9.%06d\n" % next(rows)))
    at_rest, until = slow_answers(time.monotonic() + SECONDS / 2), time.monotonic() + 2 * SECONDS
    with ThreadPoolExecutor(len(tasks)) as pool, peak_memory(service.pid) as memory:
        running = [pool.submit(_repeated, task, until) for task in tasks]
        busy = slow_answers(until)
        for one in running:
            one.result()
    for path, loaded, rest in zip(paths, busy, at_rest, strict=True):
        yield ratio(
            f"{path}, 95th percentile, beside two calibrations and an upload, over that at rest", loaded, rest, 10
        )
    yield Result("The worker's peak memory meanwhile", "", memory[0], 1000, " MB")


def _dashboard(service: Service, seed: int) -> Callable[[], object]:
    """Of twenty requests: eight pages, six beams, three plots, two cached rankings and one with a new filter."""
    rng, size = np.random.default_rng(seed), service.specimens

    def ask() -> None:
        id, kind = int(rng.integers(1, size)), rng.choice(5, p=[0.4, 0.3, 0.15, 0.1, 0.05])
        series = 1 + id // synthetic.SERIES_SIZE
        narrow = f"/accuracy?series_id={series}&span_depth_min={rng.random():.6f}"
        service.send(
            [f"/specimens?limit=25&cursor={id}", f"/specimens/{id}", f"/records/{id}/predictions", "/accuracy", narrow][
                kind
            ]
        )

    return ask


def _busy_seconds(service: Service) -> tuple[float, float]:
    """Of processor time so far: the workers', and the whole machine's."""
    workers, machine = psutil.Process(service.pid).children(recursive=True), psutil.cpu_times()
    return sum(sum(worker.cpu_times()[:2]) for worker in workers), machine.user + machine.nice + machine.system


def throughput(new_database: NewDatabase, specimens: int = 10_000) -> Iterator[Result]:
    key, rates = synthetic.fill(url := new_database(), specimens), []
    for workers in (1, 2):
        with started(url, key, specimens, workers) as service, ThreadPoolExecutor(DASHBOARDS) as pool:
            # Each has an address of its own, since one caller's computations take turns.
            callers = [_dashboard(service.another(address=f"127.0.0.{2 + n}"), n) for n in range(DASHBOARDS)]
            for length in (SECONDS / 2, SECONDS):  # the first fills the caches
                before = _busy_seconds(service)
                done = list(pool.map(partial(_repeated, until=time.monotonic() + length), callers))
            own, machine = np.subtract(_busy_seconds(service), before) / SECONDS
        rates.append(sum(map(len, done)) / SECONDS)
        detail = f"cores busy: {own:.2f} in the workers, {machine:.2f} in all"
        yield Result(
            f"Requests of {DASHBOARDS} dashboards, with {workers} worker(s)", detail, rates[-1], None, " a second"
        )
    yield Result("Two workers, over one", "", rates[1] / rates[0], None)
