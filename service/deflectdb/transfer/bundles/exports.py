"""Reads all the bundles at some paths, with what an export or a snapshot says beside them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeGuard

from ...descriptions import Material, MaterialId, Series
from ...descriptions.manifests import SeriesEntry, WholeManifest
from ...descriptions.materials import material_of
from ...errors import FieldError, Invalid, Problem
from ...schemas import json
from ...schemas.base import load
from ...schemas.materials import shape_for_stored
from . import CONTENTS, MANIFEST, MANIFEST_FORMAT, SNAPSHOT
from .archives import Place, folders_with, open_place, read_json
from .reading import Bundle, find_bundles, series_from

# Wraps the items of a long step, to show progress.
Track = Callable[[list[Any], str], Iterable[Any]]

NO_HISTORY = "Ids, history, snapshots, vetting and keys are restored only by a local import into an empty database."
_ENTRY = {"id", "created_at", "updated_at", "lab", "published_results", "specimens"}


class Found(NamedTuple):
    where: str
    series: Series[MaterialId]
    lab: str | None = None  # as its export or snapshot names it
    entry: SeriesEntry | None = None  # likewise
    exported: bool = False  # so a series of the same name beside it is another lab's, and no slip
    in_manifest: bool = False  # so an import into an empty database restores what its entry holds

    @property
    def vetting(self) -> str:
        return self.entry.get("vetting", "unchecked") if self.entry else "unchecked"


class _Listing(NamedTuple):
    """What an export or a snapshot says of the bundles in its folder, by the name of each one's own."""

    folder: Place
    entries: Mapping[str, SeriesEntry]
    labs: Mapping[str, str]
    is_manifest: bool = False


class Manifest(NamedTuple):
    folder: Place
    contents: WholeManifest

    def listed_materials(self) -> list[tuple[str, Material]]:
        """Each with its lab."""
        found = []
        for one in (one for one in self.contents["materials"] if one["listed"]):
            shape = shape_for_stored(one["kind"])
            given = {name: value for name, value in one.items() if name in shape.fields and value is not None}
            found.append((one["lab"], material_of(load(shape, given))))
        return found


@dataclass
class Outcome:
    stored: list[Series[MaterialId]] = field(default_factory=list)
    passed_over: list[Series[MaterialId]] = field(default_factory=list)  # as they are there already, unchanged


@dataclass
class Contents:
    """`errors` gathers every fault; nothing is stored while it holds any."""

    track: Track = lambda items, _: items
    found: list[Found] = field(default_factory=list)
    manifests: list[Manifest] = field(default_factory=list)
    errors: list[FieldError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def fault(self, where: object, errors: Iterable[FieldError]) -> None:
        self.errors += [error | {"field": f"{where}: {error['field']}".rstrip(": ")} for error in errors]

    def stop_on_errors(self) -> None:
        if self.errors:
            raise Invalid(self.errors)

    def read(self, paths: Iterable[Path]) -> None:
        bundles: list[Bundle] = []
        listings: dict[str, _Listing] = {}  # by folder
        for path in paths:
            place = open_place(path)
            exports = folders_with(place, MANIFEST)
            listings |= {_key(folder): self._open_manifest(folder) for folder in exports}
            for name in (SNAPSHOT, CONTENTS):
                found = ((folder, _listing(folder, name)) for folder in folders_with(place, name))
                listings |= {_key(folder): listing for folder, listing in found if listing}
            bundles += (here := find_bundles(place))
            if not here and not exports:
                self.fault(path, [{"field": "", "message": "There is no series.json here or below."}])
        listed = {str(Bundle(one.folder / name)) for one in listings.values() for name in one.entries}
        self.warnings += [f"The export lists {name}, which is missing." for name in listed - set(map(str, bundles))]
        for bundle in self.track(bundles, "Reading"):
            try:
                self.found.append(_found(bundle, listings.get(_key(bundle.folder.parent))))
            except Invalid as error:
                self.fault(bundle, error.errors)

    def add(self, series: Mapping[str, object]) -> None:
        """One given as JSON. The paths of its files are from the working folder."""
        self.found.append(Found(str(series.get("name")), series_from(json.parse(json.dump(series)), Path())))

    def _open_manifest(self, folder: Place) -> _Listing:
        contents = read_json(folder, MANIFEST)
        if not _is_readable(contents):
            raise Problem(f"{folder / MANIFEST} is damaged, or was made by a newer deflectdb.")
        self.manifests.append(Manifest(folder, contents))
        return _Listing(folder, contents["series"], {}, is_manifest=True)


def _key(folder: Place) -> str:
    """A zip's folders cannot be compared, and their names may or may not end in a slash."""
    return str(folder).rstrip("/")


def _found(bundle: Bundle, listing: _Listing | None) -> Found:
    """A bundle is exported only if the folder above it says so, whatever it is named."""
    entry = listing.entries.get(bundle.folder.name) if listing else None
    if not listing or (listing.entries and not entry):
        return Found(str(bundle), bundle.load())
    lab = entry["lab"] if entry else listing.labs.get(bundle.folder.name)
    return Found(str(bundle), bundle.load(exported=True), lab, entry, exported=True, in_manifest=listing.is_manifest)


def _are_entries(entries: object) -> TypeGuard[dict[str, SeriesEntry]]:
    return isinstance(entries, dict) and all(isinstance(one, dict) and one.keys() >= _ENTRY for one in entries.values())


def _is_readable(manifest: object) -> TypeGuard[WholeManifest]:
    if not isinstance(manifest, dict) or manifest.get("format") not in range(1, MANIFEST_FORMAT + 1):
        return False
    return _are_entries(manifest.get("series")) and isinstance(manifest.get("materials"), list)


def _listing(folder: Place, name: str) -> _Listing | None:
    """None for a user's own file of that name. A snapshot of release 0.2 lists labs alone, and one of 0.1 nothing."""
    about = read_json(folder, name)
    if not isinstance(about, dict):
        return None
    if _are_entries(entries := about.get("series")):
        return _Listing(folder, entries, {})
    if not about.keys() >= {"sha256", "n_series"}:
        return None
    labs = about.get("labs")
    return _Listing(folder, {}, {name: str(lab) for name, lab in labs.items()} if isinstance(labs, dict) else {})
