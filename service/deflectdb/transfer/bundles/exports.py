"""Reads all the bundles at some paths, with what an export or a snapshot says beside them."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeGuard

from ...descriptions import Material, MaterialId, Series
from ...descriptions.ledgers import SeriesEntry, WholeLedger
from ...descriptions.materials import material_of
from ...errors import FieldError, Invalid, Problem
from ...schemas import json
from ...schemas.base import load
from ...schemas.materials import shape_for_stored
from . import LEDGER, LEDGER_FORMAT, SNAPSHOT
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
    entry: SeriesEntry | None = None  # in its export's ledger
    exported: bool = False  # so a series of the same name beside it is another lab's, and no slip

    @property
    def vetting(self) -> str:
        return self.entry.get("vetting", "unchecked") if self.entry else "unchecked"


class Ledger(NamedTuple):
    folder: Place
    contents: WholeLedger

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
    ledgers: list[Ledger] = field(default_factory=list)
    errors: list[FieldError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def fault(self, where: object, errors: Iterable[FieldError]) -> None:
        self.errors += [error | {"field": f"{where}: {error['field']}".rstrip(": ")} for error in errors]

    def stop_on_errors(self) -> None:
        if self.errors:
            raise Invalid(self.errors)

    def read(self, paths: Iterable[Path]) -> None:
        bundles: list[Bundle] = []
        entries: dict[str, SeriesEntry] = {}
        labs: dict[str, str] = {}
        for path in paths:
            place = open_place(path)
            exports = folders_with(place, LEDGER)
            for folder in exports:
                entries |= self._open_ledger(folder)
            for folder in folders_with(place, SNAPSHOT):
                labs |= _labs_of_snapshot(folder)
            bundles += (here := find_bundles(place))
            if not here and not exports:
                self.fault(path, [{"field": "", "message": "There is no series.json here or below."}])
        self.warnings += [
            f"The export lists {name}, which is missing." for name in entries.keys() - set(map(str, bundles))
        ]
        for bundle in self.track(bundles, "Reading"):
            where, entry = str(bundle), entries.get(str(bundle))
            exported = bool(re.match(r"[0-9]{4,}-", bundle.folder.name))
            try:
                self.found.append(
                    Found(where, bundle.load(exported), entry["lab"] if entry else labs.get(where), entry, exported)
                )
            except Invalid as error:
                self.fault(bundle, error.errors)

    def add(self, series: Mapping[str, object]) -> None:
        """One given as JSON. The paths of its files are from the working folder."""
        self.found.append(Found(str(series.get("name")), series_from(json.parse(json.dump(series)), Path())))

    def _open_ledger(self, folder: Place) -> dict[str, SeriesEntry]:
        """Its entries, by where each one's bundle should be."""
        contents = read_json(folder, LEDGER)
        if not _is_readable(contents):
            raise Problem(f"{folder / LEDGER} is damaged, or was made by a newer deflectdb.")
        self.ledgers.append(Ledger(folder, contents))
        return {str(Bundle(folder / name)): entry for name, entry in contents["series"].items()}


def _is_readable(ledger: object) -> TypeGuard[WholeLedger]:
    if not isinstance(ledger, dict) or ledger.get("format") not in range(1, LEDGER_FORMAT + 1):
        return False
    entries = ledger.get("series")
    whole = isinstance(entries, dict) and all(
        isinstance(one, dict) and one.keys() >= _ENTRY for one in entries.values()
    )
    return whole and isinstance(ledger.get("materials"), list)


def _labs_of_snapshot(folder: Place) -> dict[str, str]:
    """Release 0.1 did not name them."""
    about = read_json(folder, SNAPSHOT)
    labs = about.get("labs") if isinstance(about, dict) else None
    return {str(Bundle(folder / name)): str(lab) for name, lab in (labs.items() if isinstance(labs, dict) else ())}
