"""Where a collection's files are published, as its `sources.json` lists them."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ...errors import Problem
from ...schemas import json

SOURCES = "sources.json"


class Source(NamedTuple):
    """Where a collection's `file` is published."""

    file: str
    repository: str
    commit: str
    path: str
    sha256: str
    bytes: int


# Gives a sound local copy of each file.
Download = Callable[[list[Source]], list[Path]]


def read_sources(folder: Path) -> list[Source]:
    path = folder / SOURCES
    return [_source(entry, path) for entry in json.parse(path.read_bytes(), str(path))]


def _source(entry: Mapping[str, object], where: Path) -> Source:
    for field, kind in Source.__annotations__.items():
        if not isinstance(entry.get(field), kind):
            raise Problem(f"{where}: each entry needs {field}, as {'a number' if kind is int else 'text'}.")
    source = Source._make(entry[field] for field in Source._fields)
    if not re.fullmatch("[0-9a-f]{64}", source.sha256):
        raise Problem(f"{where}: the sha256 of {source.file} must be 64 hexadecimal digits, in lower case.")
    if ".." in PurePosixPath(source.file).parts:
        raise Problem(f"{where}: the file {source.file} leads outside its bundle's folder.")
    return source
