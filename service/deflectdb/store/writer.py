"""Every change that a lab makes. Documents arrive validated; what needs the database is checked here.

Two fields are added after validation: a record's `upload`, and the `stamp` (id and times) of what is restored.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from ..errors import Conflict, Invalid, join
from ..mechanics.arrays import Floats
from ..scoring.cautions import failure_hint, record_warnings
from ..scoring.frame import Frame, facets
from . import blobs, documents, history, materials, scoring_rows
from .access import KINDS, Viewer, is_public
from .database import Database
from .documents import Document, assign
from .tables import BarLayer, Material, PublishedResult, Record, Series, Specimen, now


@contextmanager
def writing(database: Database, lab_id: int, dry_run: bool = False) -> Iterator["Writer"]:
    with database.write(dry_run) as session:
        yield Writer(session, lab_id)


def _no_repeats(children: list[Document], field: str, kind: str) -> None:
    seen: Counter[str] = Counter()
    for index, child in enumerate(children):
        seen[child["name"]] += 1
        if seen[child["name"]] > 1:
            raise Conflict.at(join(field, index, "name"), f"Two {kind} are named “{child['name']}”.")


def _parts(row: history.Row) -> list[history.Row]:
    """The specimens and records that it holds."""
    children = row.specimens if isinstance(row, Series) else row.records if isinstance(row, Specimen) else []
    return [part for child in children for part in (child, *_parts(child))]


class Writer:
    """One lab's writes in one transaction. Each public method leaves the scoring rows in step."""

    def __init__(self, session: Session, lab_id: int) -> None:
        self.session, self.lab_id, self.viewer = session, lab_id, Viewer(lab_id)
        self.warnings: list[str] = []
        self._materials = materials.Resolver(session, self.viewer, self.warnings)
        self._readings: dict[Record, Floats] = {}

    def create_series(self, document: Document) -> Series:
        self._check_name(Series, document["name"], Series.lab_id == self.lab_id)
        row = Series(lab_id=self.lab_id, specimens=[], **document.get("stamp", {}))
        self._fill_series(row, document)
        self.session.add(row)
        self.create_specimens(row, document.get("specimens") or [], "specimens")
        return row

    def create_specimens(self, series: Series, given: list[Document], field: str | None = None) -> list[Specimen]:
        """`field` is where the list stands in the request; without it the request is one specimen."""
        _no_repeats(given, field or "", "specimens")
        self.session.flush()
        taken = dict(
            self.session.execute(select(Specimen.name, Specimen.id).where(Specimen.series_id == series.id)).all()
        )
        rows, problems = [], []
        with self.session.no_autoflush:
            for index, document in enumerate(given):
                path = join(field, index) if field else ""
                if document["name"] in taken:
                    raise _taken(Specimen, document["name"], taken[document["name"]], join(path, "name"))
                try:
                    rows.append(self._new_specimen(series, document, path))
                except Invalid as error:
                    problems += error.errors
        if problems:
            raise Invalid(problems)
        self._score(record for row in rows for record in row.records)
        return rows

    def create_record(self, specimen: Specimen, document: Document) -> Record:
        self._check_name(Record, document["name"], Record.specimen_id == specimen.id)
        row = Record()
        self._fill_record(row, document)
        row.specimen = specimen
        self.session.add(row)
        self._score([row])
        return row

    def create_material(self, document: Document) -> Material:
        self._check_name(Material, document.get("name"), Material.lab_id == self.lab_id, Material.listed)
        row = Material(lab_id=self.lab_id, listed=True)
        assign(row, document, documents.MATERIAL)
        self.session.add(row)
        self.session.flush()
        return row

    def change_series(self, row: Series, document: Document) -> None:
        self._check_name(Series, document["name"], Series.lab_id == self.lab_id, Series.id != row.id)
        was_public = is_public(row)
        with self._changing([row]):
            self._fill_series(row, document)
        if was_public and not is_public(row):  # a draft's changes are not kept, so keep now what the public last saw
            for part in _parts(row):
                history.remember(self.session, part, documents.own_version(part), "withdrawn", self.lab_id)

    def change_specimen(self, row: Specimen, document: Document) -> None:
        self._check_name(Specimen, document["name"], Specimen.series_id == row.series_id, Specimen.id != row.id)
        used = materials.ids_in(row)
        with self._changing([row]):
            self._fill_specimen(row, document, "")
        self._score(row.records)
        materials.release(self.session, used)

    def change_record(self, row: Record, document: Document) -> None:
        self._check_name(Record, document["name"], Record.specimen_id == row.specimen_id, Record.id != row.id)
        before = row.readings_sha256
        with self._changing([row]):
            self._fill_record(row, document)
            if row.file and row.readings_sha256 != before and "upload" not in document:
                row.file = row.file | {"readings_edited": True}
        self._score([row])
        blobs.release(self.session, [before])

    def change_material(self, row: Material, document: Document) -> None:
        if row.listed:
            others = (Material.lab_id == self.lab_id, Material.listed, Material.id != row.id)
            self._check_name(Material, document.get("name"), *others)
        users = materials.users(self.session, row)
        with self._changing([row, *users]):
            assign(row, document, documents.MATERIAL)
            for specimen in users:
                self._derive(specimen)
        if len(users) > 1:
            self.warnings.append(f"This changes the {len(users):,} specimens that use the material.")
        self._score(record for specimen in users for record in specimen.records)

    def delete(self, row: history.Row) -> None:
        """A series or specimen goes with all that it holds."""
        if isinstance(row, Material) and (users := materials.users(self.session, row)):
            raise Conflict(
                f"Material {row.id} is in use by {len(users):,} specimen(s), such as specimen {users[0].id}."
            )
        going = [row, *_parts(row)]
        for one in going:
            history.remember(self.session, one, history.public_version(self.session, one), "deleted", self.lab_id)
        used = {id for one in going if isinstance(one, Specimen) for id in materials.ids_in(one)}
        digests = [sha for one in going if isinstance(one, Record) for sha in (one.readings_sha256, one.file_sha256)]
        self.session.delete(row)
        self.session.flush()
        materials.release(self.session, used)
        blobs.release(self.session, digests)

    def _check_name(self, table: Any, name: str | None, *siblings: Any) -> None:
        if name is not None and (id := self.session.scalar(select(table.id).where(table.name == name, *siblings))):
            raise _taken(table, name, id, "name")

    @contextmanager
    def _changing(self, rows: list[history.Row]) -> Iterator[None]:
        """Stamp the rows that the block changes, and keep the earlier version of the public ones."""
        before = [(documents.own_version(row), history.public_version(self.session, row)) for row in rows]
        with self.session.no_autoflush:
            yield
        self.session.flush()
        for row, (version, public) in zip(rows, before, strict=True):
            if documents.own_version(row) != version:
                row.updated_at = now()
                history.remember(self.session, row, public, "changed", self.lab_id)
        self.session.flush()

    def _fill_series(self, row: Series, document: Document) -> None:
        assign(row, document, documents.SERIES)
        if row.status == "draft" and is_public(row):
            self.warnings.append("The release date has come, so the series is public.")
        results = [
            {k: v for k, v in result.items() if v is not None} for result in document.get("published_results") or []
        ]
        if results != [documents.stated(result, documents.RESULT) for result in row.published_results]:
            row.published_results = [PublishedResult(**result) for result in results]

    def _new_specimen(self, series: Series, document: Document, path: str) -> Specimen:
        _no_repeats(document.get("records") or [], join(path, "records"), "records of one specimen")
        row = Specimen(records=[], **document.get("stamp", {}))
        self._fill_specimen(row, document, path)
        for record in document.get("records") or []:
            row.records.append(Record(**record.get("stamp", {})))
            self._fill_record(row.records[-1], record)
        row.series = series
        self.session.add(row)
        return row

    def _fill_specimen(self, row: Specimen, document: Document, path: str) -> None:
        resolve = self._materials.resolve
        assign(row, document | {"inferred": document.get("inferred") or {}}, documents.SPECIMEN)
        assign(row, document["section"], documents.SECTION)
        assign(row, document.get("published") or {}, documents.PUBLISHED)
        row.concrete = resolve(document["concrete"], True, join(path, "concrete"))
        row.bars = [
            BarLayer(
                **{name: bar.get(name) for name in documents.LAYER},
                material=resolve(bar["material"], False, join(path, "bars", index, "material")),
            )
            for index, bar in enumerate(document["bars"])
        ]
        self._derive(row)

    def _derive(self, row: Specimen) -> None:
        assign(row, facets(documents.specimen(row)), documents.DERIVED)

    def _fill_record(self, row: Record, document: Document) -> None:
        assign(row, document, documents.RECORD)
        assign(row, document["loading"], documents.LOADING)
        row.loading = document["loading"]["kind"]
        given = [document.get(name) for name in ("load_kn", "deflection_mm")]
        readings = self._readings[row] = np.empty((2, 0)) if given[0] is None else np.array(given, float)
        row.n_readings = readings.shape[1]
        row.peak_load_kn = float(readings[0].max()) if readings.size else None
        row.readings_sha256 = blobs.put_readings(self.session, readings) if readings.size else None
        row.fingerprint = blobs.fingerprint(readings) if readings.size else None
        if upload := document.get("upload"):
            row.file_sha256, row.file = blobs.put(self.session, upload["data"]), upload["about"]

    def _score(self, changed: Iterable[Record]) -> None:
        """Pack the records for scoring, and collect what their author should know."""
        records = list(changed)
        self.session.flush()
        rows = scoring_rows.refresh(self.session, records, self._readings)
        twins = self._twins([record for record in records if record in self._readings and record.n_readings])
        for record, texts in zip(records, record_warnings(Frame.of(rows)), strict=True):
            if record in self._readings:
                texts = (record.file or {}).get("warnings", []) + texts
                if record.failure_load_kn is None and (hint := failure_hint(*self._readings[record])):
                    texts.append(hint)
            if twin := twins.get(record.id):
                texts.append(
                    f"The same curve is already stored, as record {twin}. A test that is stored twice counts twice."
                )
            self.warnings += [f"{record.specimen.name}, {record.name}: {text}" for text in texts]

    def _twins(self, records: list[Record]) -> dict[int, int]:
        """For each of these records, the oldest other one with its curve that this lab can see."""
        found: dict[int, int] = {}
        for start in range(0, len(records), 500):
            batch = records[start : start + 500]
            same = Record.fingerprint.in_({record.fingerprint for record in batch})
            query = select(Record.fingerprint, func.min(Record.id)).where(same, self.viewer.sees(Record))
            oldest = dict(self.session.execute(query.group_by(Record.fingerprint)).all())
            found |= {one.id: oldest[one.fingerprint] for one in batch if oldest[one.fingerprint] != one.id}
        return found


def _taken(table: type, name: str, id: int, field: str) -> Conflict:
    return Conflict.at(field, f"The name “{name}” is already taken, by {KINDS[table]} {id}.")
