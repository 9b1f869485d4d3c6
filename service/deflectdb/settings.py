"""What the environment sets, and where the shipped data is."""

import os
import re
from pathlib import Path

from platformdirs import user_data_path

from .errors import Problem

_PACKAGE = Path(__file__).resolve().parent


def shipped(name: str) -> Path:
    """`migrations` or `seed_data`: inside an installed package, or at the top of a checkout."""
    installed = _PACKAGE / "_data" / name
    return installed if installed.is_dir() else _PACKAGE.parents[1] / name


def database_url() -> str:
    if url := os.environ.get("DEFLECTDB_DATABASE_URL"):
        return url
    return f"sqlite:///{user_data_path('deflectdb', appauthor=False) / 'deflectdb.sqlite3'}"


def _number(name: str, default: float) -> float:
    text = os.environ.get(name) or str(default)
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", text):
        raise Problem(f"{name} must be a number, zero or more.")
    return float(text)


def proxies() -> int:
    """How many trusted proxies stand in front, each adding to the X-Forwarded headers."""
    return int(_number("DEFLECTDB_PROXIES", 0))


def compute_seconds() -> float:
    """The computing time that each caller may use a minute, in each worker. Zero is no limit."""
    return _number("DEFLECTDB_COMPUTE_SECONDS", 30)
