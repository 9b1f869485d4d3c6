"""The shipped collections: each a folder of bundles, with a `sources.json` in place of their files."""

import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from ..bundles import BUNDLE
from ..bundles.reading import outline
from ..descriptions import Series
from ..errors import Problem
from ..messages import printable
from ..schemas import json

FOLDER = Path(__file__).parent / "collections"
SOURCES = "sources.json"


class Source(NamedTuple):
    """Where a bundle's `file` is published."""

    file: str
    repository: str
    commit: str
    path: str
    sha256: str
    bytes: int


@dataclass(frozen=True)
class Collection:
    name: str
    series: dict[str, Series]  # by folder, without their readings
    sources: list[Source]

    @property
    def folder(self) -> Path:
        return FOLDER / self.name

    @property
    def n_beams(self) -> int:
        return sum(len(series.specimens) for series in self.series.values())

    @property
    def licences(self) -> list[str]:
        return sorted({series.license or "not stated" for series in self.series.values()})

    @property
    def origins(self) -> list[str]:
        return sorted({f"github.com/{source.repository} at {source.commit[:8]}" for source in self.sources})

    def sources_of(self, folder: str) -> list[Source]:
        return [source for source in self.sources if source.file.startswith(f"{folder}/")]


def names() -> list[str]:
    return sorted(path.parent.name for path in FOLDER.glob(f"*/{SOURCES}"))


def collection(name: str) -> Collection:
    if name not in names():
        raise Problem(f"There is no collection “{printable(name)}”. Choose from: {', '.join(names())}.")
    bundles = sorted((FOLDER / name).glob(f"*/{BUNDLE}"))
    series = {path.parent.name: outline(json.parse(path.read_bytes(), str(path))) for path in bundles}
    path = FOLDER / name / SOURCES
    return Collection(name, series, [_source(entry, path) for entry in json.parse(path.read_bytes(), str(path))])


def _source(entry: Any, where: Path) -> Source:
    for field, kind in Source.__annotations__.items():
        if not isinstance(entry.get(field), kind):
            raise Problem(f"{where}: each entry needs {field}, as {'a number' if kind is int else 'text'}.")
    source = Source(*(entry[field] for field in Source._fields))
    if not re.fullmatch("[0-9a-f]{64}", source.sha256):
        raise Problem(f"{where}: the sha256 of {source.file} must be 64 hexadecimal digits, in lower case.")
    if ".." in PurePosixPath(source.file).parts:
        raise Problem(f"{where}: the file {source.file} leads outside its bundle's folder.")
    return source
