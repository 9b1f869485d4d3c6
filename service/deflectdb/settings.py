"""What the environment sets, and where the shipped data is."""

import os
import re
from pathlib import Path
from urllib.parse import urlsplit

from platformdirs import user_cache_path, user_data_path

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


def cache_folder() -> Path:
    """For downloads, which can be made again."""
    return user_cache_path("deflectdb", appauthor=False)


def mirror() -> str:
    """Where a collection's files are downloaded from, with no slash at the end."""
    url = os.environ.get("DEFLECTDB_MIRROR", "").strip() or "https://raw.githubusercontent.com"
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and (parts.hostname or "").encode("idna") and parts.port != 0
    except ValueError:
        sound = False
    if not sound or re.search(r"[\s?#]", url):
        raise Problem("DEFLECTDB_MIRROR must be http://HOST or https://HOST, with at most a port and a path after it.")
    return url.rstrip("/")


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


def stall_seconds() -> float:
    """How far a body or a reply may fall behind the slowest pace before it is cut."""
    if not (seconds := _number("DEFLECTDB_STALL_SECONDS", 30)):
        raise Problem("DEFLECTDB_STALL_SECONDS must be more than zero.")
    return seconds
