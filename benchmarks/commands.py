"""What people wait for at a terminal, and the checks of a long curve."""

import io
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas

from deflectdb.descriptions import Record, Specimen
from deflectdb.descriptions.corrections import Readings
from deflectdb.schemas.json import dump
from deflectdb.scoring.ratios.preparation import Test, prepare_records
from tests.support.server import COMMAND

from . import synthetic
from .measuring import Result, medians, ratio, seconds
from .serving import NewDatabase

IMPORTED = 10_000


def _run(*command: str, **env: str) -> None:
    subprocess.run(command, check=True, capture_output=True, env=os.environ | env)


def import_seconds(path: Path, url: str) -> float:
    """Of the whole command, which starts Python and makes the tables too."""
    return seconds(partial(_run, *COMMAND, "import", str(path), "--lab", "A", DEFLECTDB_DATABASE_URL=url))


def starting() -> Iterator[Result]:
    ours, theirs = medians(partial(_run, *COMMAND, "--help"), partial(_run, sys.executable, "-c", "import numpy"))
    yield ratio("deflectdb --help, over importing NumPy", ours, theirs, 2)


def checking() -> Iterator[Result]:
    data, beam = synthetic.logger_file(1_000_000, 0), synthetic.specimen(0)
    _, load, deflection = pandas.read_csv(io.BytesIO(data)).to_numpy().T.copy()
    test = Test(Specimen.of(beam), Record.of(beam["records"][0]), lambda: Readings(load, deflection))
    ours, theirs = medians(lambda: list(prepare_records([test])), lambda: pandas.read_csv(io.BytesIO(data)))
    yield ratio("Checking a curve of a million readings, over pandas.read_csv", ours, theirs, 1)


def importing(new_database: NewDatabase) -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        for first in range(0, IMPORTED, synthetic.SERIES_SIZE):
            beams = [synthetic.specimen(seed) for seed in range(first, first + synthetic.SERIES_SIZE)]
            (bundle := Path(folder, str(first))).mkdir()
            (bundle / "series.json").write_bytes(dump({"name": f"Synthetic {first}", "specimens": beams}))

        def parse() -> object:
            return [json.loads(file.read_bytes()) for file in Path(folder).glob("*/series.json")]

        times = [(import_seconds(Path(folder), new_database()), *medians(parse, rounds=3)) for _ in range(3)]
    ours, theirs = np.median(times, axis=0)
    yield ratio(f"Importing {IMPORTED:,} specimens of 50 readings, over json.loads", ours, theirs, 15)
