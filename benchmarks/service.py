"""Rankings, pages and uploads, with one worker."""

import io
import statistics
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial

import numpy as np
import pandas
import psycopg

from deflectdb.mechanics.models import FIRST_MODELS, MODELS
from deflectdb.schemas.json import dump

from . import crowds, synthetic
from .measuring import Result, medians, ms, peak_memory, ratio, seconds
from .serving import UNASKED, NewDatabase, Service, serving, started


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


def _first_ranking(stored: Service) -> Result:
    def first_and_later() -> tuple[float, float]:
        with started(stored.url, stored.key, stored.specimens) as fresh:
            return seconds(fresh.unasked), seconds(fresh.unasked)

    first, later = np.median([first_and_later() for _ in range(3)], axis=0)
    return ratio(f"A worker's first /accuracy at {stored.specimens:,}, over a later uncached one", first, later, 1.5)


def at_scale(new_database: NewDatabase, most: int) -> Iterator[Result]:
    with ExitStack() as stack:
        small, middle, large = (stack.enter_context(serving(new_database, most // part)) for part in (100, 10, 1))
        with peak_memory(large.pid) as memory:
            for _ in range(3):
                large.unasked()
            large.calibrate()
        bare, first, tenth = medians(_bare_numpy(), partial(middle.unasked, FIRST_MODELS), middle.unasked, rounds=15)
        yield ratio(f"/accuracy, 19 models, new options, {most // 10:,} specimens, over bare NumPy", first, bare, 2)
        yield ratio(f"The same with all {len(MODELS)} models, over those 19", tenth, first, 3)
        summary, tenth = medians(middle.unasked_summary, middle.unasked, rounds=15)
        yield ratio("An uncached /accuracy/summary there, over an uncached /accuracy", summary, tenth, 1.5)
        tenth, whole, first, fitting = medians(
            middle.unasked, large.unasked, partial(large.unasked, FIRST_MODELS), large.calibrate, rounds=3
        )
        yield ratio(f"All models at {most:,} specimens, over that at {most // 10:,}", whole, tenth, 12)
        yield ratio("A calibration of two parameters there, over a ranking of the 19", fitting, first, 2)
        yield Result("The worker's peak memory for both", "", memory[0], 1000, " MB")
        yield _first_ranking(large)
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
        yield from crowds.beside_heavy_work(large)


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


def _bare_inserts(url: str, data: bytes) -> float:
    """The seconds that PostgreSQL's driver takes to commit the file, and as many bytes as its readings have."""
    readings = np.random.default_rng().random((2, data.count(b"\n"))).tobytes()
    with psycopg.connect(url.replace("+psycopg", "")) as connection:

        def insert() -> None:
            for content in (data, readings):
                connection.execute("INSERT INTO blobs VALUES (%s, %b)", (f"bare {next(UNASKED)}", content))
            connection.commit()

        return seconds(insert)


def uploading(new_database: NewDatabase) -> Iterator[Result]:
    with serving(new_database, 1) as service:
        is_sqlite = service.url.startswith("sqlite")

        def upload(seed: int) -> tuple[float, float, float]:
            data = synthetic.logger_file(1_000_000, seed)  # a new file each time: a stored one is not written again
            theirs = seconds(lambda: pandas.read_csv(io.BytesIO(data)))  # first, while the server is idle
            bare = 0.0 if is_sqlite else _bare_inserts(service.url, data)
            return seconds(service.uploader(data)), theirs, bare

        upload(0)
        ours, theirs, bare = np.median([upload(seed) for seed in range(1, 16)], axis=0)
        with peak_memory(service.pid) as memory:
            upload(16)
    work = "Uploading a CSV of a million rows"
    if is_sqlite:
        yield ratio(f"{work}, over pandas.read_csv", ours, theirs, 3)
    else:
        yield ratio(f"{work}, less two bare inserts of {ms(bare)}, over pandas.read_csv", ours - bare, theirs, 2)
    yield Result("The worker's peak memory for it", "", memory[0], 600, " MB")


def long_records(new_database: NewDatabase) -> Iterator[Result]:
    with serving(new_database, 100, 100) as short, serving(new_database, 100, 100_000) as long:
        for words, ask in (
            ("default window", lambda service: service.send(f"/accuracy?span_depth_min={next(UNASKED) / 1e5}")),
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
