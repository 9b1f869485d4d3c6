"""Real tests and independent results, read in place from a folder beside the checkout."""

import csv
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("DEFLECTDB_TEST_DATA", ROOT.parent / "shared"))

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir() and not os.environ.get("CI"), reason="the reference data (DEFLECTDB_TEST_DATA) is absent"
)


def expected(name):
    with open(SHARED / "expected" / name, newline="") as file:
        return list(csv.DictReader(file))
