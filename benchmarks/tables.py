"""A table of as many rows as a request may have: how long it takes, and how long another lab's write waits for it."""

import json
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from time import sleep

import numpy as np
from urllib3 import encode_multipart_formdata

from deflectdb import limits
from deflectdb.schemas.json import dump
from tests.support.beams import STEEL
from tests.support.tables import beam, sheet, specimens_from_table

from . import synthetic
from .commands import import_seconds
from .measuring import Result, ratio, seconds
from .serving import UNASKED, NewDatabase, Service, serving

ROWS = limits.SPECIMENS_PER_REQUEST
LONGEST_WAIT = 3  # seconds


def table(series_size: int, prefix: str = "B", rows: int = ROWS) -> bytes:
    """Synthetic beams with one reading each, and a concrete of their own."""
    draws = np.random.default_rng(0).uniform((28, 3), (34, 3.6), (rows, 2)).round(4).tolist()
    return sheet(
        *(
            beam(
                {"Beam": f"{prefix}{row}", "f'c (MPa)": strength, "δ (mm)": deflection, "support": "simple"}
                | dict.fromkeys(("Source", "citation"), f"Synthetic table {row // series_size}")
            )
            for row, (strength, deflection) in enumerate(draws)
        )
    )


def against_bundle(new_database: NewDatabase) -> Iterator[Result]:
    data = table(ROWS)
    with tempfile.TemporaryDirectory() as folder:
        (as_table := Path(folder, "table.csv")).write_bytes(data)
        beams = [specimen.stated() for specimen in specimens_from_table(data)]
        (as_bundle := Path(folder, "series.json")).write_bytes(dump({"name": "Synthetic", "specimens": beams}))
        times = [[import_seconds(path, new_database()) for path in (as_table, as_bundle)] for _ in range(3)]
    of_table, of_bundle = np.median(times, axis=0)
    yield ratio(f"Importing a table of {ROWS:,} rows, over the same as a bundle", of_table, of_bundle, 2)


def _longest_write(other: Service, beside: Callable[[], object]) -> float:
    """The slowest of the small writes that another lab sends, one after another, until the task is done."""
    times = []
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(beside)
        while not running.done():
            times.append(seconds(partial(other.send, "/materials", dump(STEEL | {"name": str(next(UNASKED))}), 201)))
            sleep(0.05)
        running.result()
    return max(times)


def waiting(new_database: NewDatabase) -> Iterator[Result]:
    with serving(new_database, 100) as service:
        other = service.another(synthetic.key_of(service.url, "Another"))
        for words, data, query, status in (
            ("one-row series, as a dry run", table(1), "?dry_run=true", 200),
            ("one-row series", table(1), "", 201),
            ("rows, each for a stored series", table(1, "C"), "", 201),
            ("rows of one series", table(ROWS, "D"), "", 201),
        ):
            body, kind = encode_multipart_formdata({"options": json.dumps({}), "file": ("table.csv", data)})
            upload = partial(service.send, f"/specimens{query}", body, status, Content_Type=kind)
            work = f"The slowest write of another lab, beside a table of {ROWS:,} {words}"
            yield Result(work, "", _longest_write(other, upload), LONGEST_WAIT, " s")
