"""Real tests and independent results, read in place from a folder beside the checkout."""

import csv
import os
from functools import cache
from pathlib import Path

import pytest

from deflectdb.transfer.bundles.reading import find_bundles

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("DEFLECTDB_TEST_DATA", ROOT.parent / "shared"))

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir() and not os.environ.get("CI"), reason="the reference data (DEFLECTDB_TEST_DATA) is absent"
)


def expected(name):
    with open(SHARED / "expected" / name, newline="") as file:
        return list(csv.DictReader(file))


@cache
def real_tests():
    """The 42 real beams, each as its specimen and its record, with the readings."""
    bundles = [*find_bundles(SHARED / "collection"), *find_bundles(SHARED / "classics")]
    return [pair for bundle in bundles for pair in bundle.load().tests()]
