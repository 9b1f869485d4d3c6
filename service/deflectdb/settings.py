"""Where the database and the shipped data are."""

import os
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parent


def shipped(name: str) -> Path:
    """`migrations` or `seed_data`: inside an installed package, or at the top of a checkout."""
    installed = _PACKAGE / "_data" / name
    return installed if installed.is_dir() else _PACKAGE.parents[1] / name


def database_url() -> str:
    if url := os.environ.get("DEFLECTDB_DATABASE_URL"):
        return url
    return f"sqlite:///{user_data_path('deflectdb', appauthor=False) / 'deflectdb.sqlite3'}"
