"""Every change that a lab makes. Documents arrive validated; what needs the database is checked here.

Two fields are added after validation: a record's `upload`, and the `stamp` (id and times) of what is restored.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from ..errors import Conflict, Invalid, join
from ..scoring.cautions import check_warnings, failure_hint, record_warnings
from ..scoring.corrections import Corrections, Readings
from ..scoring.frame import Frame, facets
from . import blobs, documents, history, materials, readings, scoring_rows
from .access import KINDS, Viewer, is_public, series_of
from .database import Database
from .documents import Document, assign
from .tables import BarLayer, Lab, Material, PublishedResult, Record, Series, Specimen, Vetting, now

_TWICE = "A test that is stored twice counts twice."
_OF_THE_READINGS = ("corrections", "accepted_checks")  # which say nothing of other readings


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


def _content(row: Series) -> Document:
    """What a curator vouches for: all but who may see it."""
    return documents.series_with_results(row) | {"status": None, "release_date": None}


class Writer:
    """One lab's writes in one transaction. Each public method leaves the scoring rows in step."""

    def __init__(self, session: Session, lab_id: int) -> None:
        self.session, self.lab_id, self.viewer = session, lab_id, Viewer(lab_id)
        self.warnings: list[str] = []
        self._materials = materials.Resolver(session, self.viewer, self.warnings)
        self._readings: dict[Record, Readings] = {}

    def create_series(self, document: Document) -> Series:
        self._check_name(Series, document["name"], Series.lab_id == self.lab_id)
        row = Series(lab_id=self.lab_id, specimens=[], **{"vetting": None} | document.get("stamp", {}))
        self._fill_series(row, document)
        self.session.add(row)
        self._add_specimens(row, document.get("specimens") or [], "specimens")
        return row

    def create_specimens(self, series: Series, given: list[Document], field: str | None = None) -> list[Specimen]:
        """`field` is where the list stands in the request; without it the request is one specimen."""
        self._unvet(series)
        return self._add_specimens(series, given, field)

    def _add_specimens(self, series: Series, given: list[Document], field: str | None) -> list[Specimen]:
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
        self._warn_of_namesakes(series, rows)
        return rows

    def create_record(self, specimen: Specimen, document: Document) -> Record:
        self._check_name(Record, document["name"], Record.specimen_id == specimen.id)
        self._unvet(specimen.series)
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
        was_public, content = is_public(row), _content(row)
        with self._changing([row]):
            self._fill_series(row, document)
            if row.vetting and _content(row) != content:
                self._drop_mark(row)
        if was_public and not is_public(row):  # a draft's changes are not kept, so keep now what the public last saw
            for part in _parts(row):
                history.remember(self.session, part, documents.own_version(part), "withdrawn", self.lab_id)

    def vet(self, row: Series, note: str | None) -> None:
        """Mark any lab's series as checked against its source or, with no note, take the mark off."""
        with self._changing([row]):
            row.vetting = None
            self.session.flush()
            if note is not None:
                row.vetting = Vetting(lab=self.session.get_one(Lab, self.lab_id), note=note)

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
        if isinstance(row, Specimen | Record):
            self._unvet(series_of(row))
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
                if isinstance(row, Specimen | Record):
                    self._unvet(series_of(row))
        self.session.flush()

    def _unvet(self, series: Series) -> None:
        if series.vetting:
            with self._changing([series]):
                self._drop_mark(series)

    def _drop_mark(self, series: Series) -> None:
        series.vetting = None
        self.warnings.append(f"The data of “{series.name}” has changed, so it is no longer marked as checked.")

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
        for index, record in enumerate(document.get("records") or []):
            row.records.append(Record(**record.get("stamp", {})))
            self._fill_record(row.records[-1], record, join(path, "records", index))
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

    def _fill_record(self, row: Record, document: Document, path: str = "") -> None:
        digest, judged = row.readings_sha256, documents.stated(row, _OF_THE_READINGS)
        assign(row, document, documents.RECORD)
        assign(row, document["loading"], documents.LOADING)
        row.loading = document["loading"]["kind"]
        row.corrections = Corrections.of(row.corrections).stated() or None
        row.accepted_checks = sorted(set(row.accepted_checks or ())) or None
        given = [document.get(name) for name in ("load_kn", "deflection_mm")]
        values = np.empty((2, 0)) if given[0] is None else np.array(given, float)
        row.n_readings = values.shape[1]
        row.peak_load_kn = float(values[0].max()) if values.size else None
        row.readings_sha256 = blobs.put_readings(self.session, values) if values.size else None
        row.fingerprint = blobs.fingerprint(values) if values.size else None
        if upload := document.get("upload"):
            row.file_sha256, row.file = blobs.put(self.session, upload["data"]), upload["about"]
        elif row.file and row.readings_sha256 != digest:
            row.file = row.file | {"readings_edited": True}
        if row.readings_sha256 != digest:
            self._readings[row] = Readings(values[0], values[1], upload["gauges"] if upload else ())
            for name in [name for name, value in judged.items() if getattr(row, name) == value]:
                setattr(row, name, None)
                self.warnings.append(f"The readings have changed, so their {name} were removed.")
        if faults := Corrections.of(row.corrections).faults(row.n_readings, readings.averaged_columns(row.file)):
            raise Invalid({"field": join(path, "corrections", field), "message": why} for field, why in faults.items())

    def _score(self, changed: Iterable[Record]) -> None:
        """Pack the records for scoring, and collect what their author should know."""
        records = list(changed)
        self.session.flush()
        rows = scoring_rows.refresh(self.session, records, self._readings)
        twins = self._twins([record for record in records if record in self._readings and record.n_readings])
        for record, texts in zip(records, record_warnings(Frame.of(rows)), strict=True):
            texts = check_warnings(record.checks or []) + texts
            if record in self._readings:
                texts = (record.file or {}).get("warnings", []) + texts
                sound = record.failure_load_kn is None and not record.checks
                if sound and (hint := failure_hint(*self._readings[record][:2])):
                    texts.append(hint)
            if twin := twins.get(record.id):
                texts.append(f"The same curve is already stored, as record {twin}. {_TWICE}")
            self.warnings += [f"{record.specimen.name}, {record.name}: {text}" for text in texts]

    def _warn_of_namesakes(self, series: Series, rows: list[Specimen]) -> None:
        """A curve digitised twice has two sets of readings, so it is known only by its source and its name."""
        same_source = [
            getattr(Series, name) == value
            for name, value in documents.stated(series, ("citation", "doi")).items()
            if value
        ]
        if not same_source:
            return
        query = (
            select(Specimen.name, Specimen.id).join(Specimen.series).where(or_(*same_source), Series.id != series.id)
        )
        tested = Specimen.records.any(Record.n_readings > 0)
        stored = dict(self.session.execute(query.where(tested, self.viewer.sees_series())).all())
        self.warnings += [
            f"{row.name}: This source's beam is already stored, as specimen {stored[row.name]}. {_TWICE}"
            for row in rows
            if row.name in stored and any(record.n_readings for record in row.records)
        ]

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
