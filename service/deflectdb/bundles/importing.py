"""Stores bundles: all of them or none in a database, or one after another in a running service."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import requests
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from ..errors import Conflict, Invalid, Problem
from ..schemas import json
from ..schemas.base import Document, load
from ..schemas.materials import shape_for_stored
from ..store import documents, keys, ledger
from ..store.database import Database
from ..store.writer import Writer
from . import LEDGER
from .reading import Bundle, Place, find_bundles, folders_with, open_place, read_inside, read_json

# Wraps the items of a long step, to show progress.
Track = Callable[[list[Any], str], Iterable[Any]]


@dataclass
class _Loaded:
    bundle: Bundle
    sent: Document
    parts: dict[str, tuple[str, bytes]]
    series: Document
    entry: Document | None  # in its export's ledger


@dataclass
class Import:
    """`errors` gathers every fault; nothing is stored while it holds any."""

    track: Track
    loaded: list[_Loaded] = field(default_factory=list)
    ledgers: list[tuple[Place, Document]] = field(default_factory=list)
    errors: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def _fault(self, where: object, errors: Iterable[dict[str, Any]]) -> None:
        self.errors += [error | {"field": f"{where}: {error['field']}".rstrip(": ")} for error in errors]

    def _stop_on_errors(self) -> None:
        if self.errors:
            raise Invalid(self.errors)

    def read(self, paths: Iterable[Path]) -> None:
        found: list[tuple[Bundle, Document | None]] = []
        for path in paths:
            place = open_place(path)
            entries: Document = {}
            exports = folders_with(place, LEDGER)
            for folder in exports:
                entries |= self._open_ledger(folder)
            if not (bundles := find_bundles(place)) and not exports:
                self._fault(path, [{"field": "", "message": "There is no series.json here or below."}])
            found += [(bundle, entries.pop(str(bundle), None)) for bundle in bundles]
            self.warnings += [f"The export lists {name}, which is missing." for name in entries]
        for bundle, entry in self.track(found, "Reading"):
            try:
                sent, parts, series = bundle.load()
                self.loaded.append(_Loaded(bundle, sent, parts, series, entry))
            except Invalid as error:
                self._fault(bundle, error.errors)

    def _open_ledger(self, folder: Place) -> Document:
        """Its entries, by where each one's bundle should be."""
        contents = read_json(folder, LEDGER)
        if not ledger.is_readable(contents):
            raise Problem(f"{folder / LEDGER} is damaged, or was made by a newer deflectdb.")
        self.ledgers.append((folder, contents))
        return {str(Bundle(folder / name)): entry for name, entry in contents["series"].items()}

    def store(self, database: Database, lab: str | None, dry_run: bool) -> None:
        if lab is None and not all(one.entry for one in self.loaded):
            raise Problem("Give --lab NAME. Only a whole export names its own labs.")
        with database.write(dry_run) as session:
            restoring = len(self.ledgers) == 1 and ledger.is_empty(session)
            if restoring:
                self._restore(session, lab)
            elif self.ledgers:
                self._add_materials(session, lab)
            for one in self.track(self.loaded, "Storing"):
                writer = Writer(session, keys.ensure_lab(session, lab or (one.entry or {})["lab"]).id)
                if restoring and one.entry:
                    ledger.stamp_series(session, one.series, one.entry)
                try:
                    with session.begin_nested():
                        writer.create_series(one.series)
                except (Invalid, Conflict) as error:
                    self._fault(one.bundle, error.errors)
                self.warnings += [f"{one.series['name']}: {text}" for text in writer.warnings]
            self._stop_on_errors()

    def _restore(self, session: Session, lab: str | None) -> None:
        [(place, contents)] = self.ledgers
        try:
            ledger.restore(session, contents, lab, lambda digest: read_inside(place, f"kept/{digest}", 2**31))
        except (KeyError, TypeError, ValueError) as error:
            raise Problem(f"{place / LEDGER} is damaged ({error!r}).") from None
        except IntegrityError:
            raise Problem(
                "Two labs in this export have a material of the same name. Import it without --lab."
            ) from None

    def _listed_materials(self) -> list[Document]:
        self.warnings.append(
            "Ids, history, snapshots and keys are restored only by a local import into an empty database."
        )
        return [material for _, contents in self.ledgers for material in contents["materials"] if material["listed"]]

    def _add_materials(self, session: Session, lab: str | None) -> None:
        for material in self._listed_materials():
            described = load(shape_for_stored(material["kind"]), _described(material))
            try:
                Writer(session, keys.ensure_lab(session, lab or material["lab"]).id).create_material(described)
            except Conflict as error:
                self.warnings.append(f"A material was left out. {error.detail}")

    def send(self, url: str, key: str, dry_run: bool) -> None:
        """Each series is tried as a dry run before any is stored."""
        service = _Service(url, key)
        names: dict[str, Bundle] = {}
        for one in self.loaded:
            if (first := names.setdefault(one.series["name"], one.bundle)) is not one.bundle:
                self._fault(one.bundle, [{"field": "name", "message": f"{first} has the same name."}])
        for step, trial in [("Checking", True), ("Sending", False)][: 1 if dry_run else 2]:
            for done, one in enumerate(self.track(self.loaded, step)):
                parts = one.parts | {"series": ("series.json", json.dump(one.sent))}
                answer = service.post("series", trial, files=parts)
                if "status" in answer and "detail" in answer:
                    self._fault(one.bundle, answer.get("errors") or [{"field": "", "message": answer["detail"]}])
                    if not trial:
                        raise Invalid(self.errors, stored=done)
                elif trial == dry_run:
                    self.warnings += [f"{one.series['name']}: {text}" for text in answer["warnings"]]
            self._stop_on_errors()
        for material in self._listed_materials() if self.ledgers else ():
            if detail := service.post("materials", dry_run, json=_described(material)).get("detail"):
                self.warnings.append(f"A material was left out. {detail}")


def _described(material: Document) -> Document:
    return {name: material[name] for name in documents.MATERIAL if material[name] is not None}


class _Service:
    def __init__(self, url: str, key: str) -> None:
        self.api = url.rstrip("/").removesuffix("/api/v1") + "/api/v1"
        self.headers = {"Authorization": f"Bearer {key.strip()}"}

    def post(self, path: str, dry_run: bool, **body: Any) -> Document:
        """The answer, which may be a problem with this body. A problem with the service itself is raised."""
        query = {"dry_run": str(dry_run).lower()}
        try:
            response = requests.post(
                f"{self.api}/{path}",
                params=query,
                headers=self.headers,
                timeout=(10, 600),
                allow_redirects=False,
                **body,
            )
            answer: Document = response.json()
        except requests.JSONDecodeError:
            raise Problem(
                f"{self.api} answered {response.status_code}, and not as deflectdb does. Check --url."
            ) from None
        except (requests.RequestException, UnicodeError) as error:
            raise Problem(f"Cannot reach {self.api} ({type(error).__name__}). Check --url and DEFLECTDB_KEY.") from None
        if response.status_code not in (200, 201, 409, 413, 422):
            raise Problem(f"{self.api} answered {response.status_code}: {answer.get('detail')}")
        return answer
