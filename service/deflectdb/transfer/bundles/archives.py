"""Folders and zip files, read alike. A zip is read where it is, and never unpacked whole."""

import mmap
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from typing import Any

from ... import limits
from ...errors import Invalid, Problem
from ...messages import printable
from ...schemas import large_json

Place = Path | zipfile.Path

_MOST_COMPRESSION = 400  # beyond what an export reaches, even with readings that are all alike
_IN_MEMORY = 32 * limits.MB


def open_place(path: Path) -> Place:
    if path.suffix.lower() != ".zip" or path.is_dir():
        return path
    try:
        return zipfile.Path(path)
    except zipfile.BadZipFile:
        raise Problem.at("path", f"{path} is not a zip file, or is damaged.") from None


def folders_with(place: Place, name: str) -> list[Place]:
    """The folders at any depth that hold a file of this name."""
    if isinstance(place, zipfile.Path):
        paths = [path for path in place.root.namelist() if path.rpartition("/")[2] == name]
        return [zipfile.Path(place.root, path.removesuffix(name)) for path in sorted(paths)]
    return [path.parent for path in sorted(place.rglob(name))] if place.is_dir() else []


@contextmanager
def _inside(folder: Place, path: str) -> Iterator[tuple[Place, int]]:
    """A file of the bundle in `folder`, and its size. No path, and no link, leads out of it."""
    named, shown = PureWindowsPath(path), f"“{printable(path)}”"  # which takes both kinds of slash
    outside = Invalid.at("path", f"{shown} leads outside the bundle's folder.")
    if named.anchor or ".." in named.parts:
        raise outside
    try:
        file = folder.joinpath(*named.parts)
        if isinstance(file, Path) and not file.resolve().is_relative_to(Path(str(folder)).resolve()):
            raise outside
        if not file.is_file():
            raise Invalid.at("path", f"The bundle has no file {shown}.")
        if isinstance(file, Path):
            yield file, file.stat().st_size
            return
        member = file.root.getinfo(file.at)
        if member.file_size > max(limits.UNPACKED_BYTES, _MOST_COMPRESSION * member.compress_size):
            raise Invalid.at("path", f"{shown} unpacks to {member.file_size // limits.MB:,} MB, as no real data does.")
        yield file, member.file_size
    except (OSError, RuntimeError, ValueError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise Invalid.at("path", f"{shown} cannot be read: {error}.") from None


def read_inside(folder: Place, path: str, most: int = limits.FILE_BYTES) -> bytes:
    with _inside(folder, path) as (file, size):
        if size > most:
            raise Invalid.at("path", f"“{printable(path)}” is over the limit of {most // limits.MB:,} MB.")
        with file.open("rb") as stream:
            return stream.read(size + 1)  # never more than a zip says, whatever it holds


def read_json(folder: Place, name: str) -> Any:
    """Of any size. A large file stays on disk, and its lists of readings are parsed one at a time, in validation."""
    try:
        with _inside(folder, name) as (file, size), file.open("rb") as stream:
            if size <= _IN_MEMORY:
                return large_json.parse(stream.read(), name, limited=False)
            if isinstance(file, Path):
                return large_json.parse(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ), name, limited=False)
            with tempfile.TemporaryFile() as unpacked:
                shutil.copyfileobj(stream, unpacked)
                unpacked.flush()
                return large_json.parse(mmap.mmap(unpacked.fileno(), 0, access=mmap.ACCESS_READ), name, limited=False)
    except Problem as error:
        raise Invalid.at("", error.errors[0]["message"]) from None


def check_inside(folder: Place, path: object) -> None:
    if not isinstance(path, str):
        raise Invalid.at("path", "Must name a file in the bundle.")
    with _inside(folder, path):
        pass
