"""Every change that a lab makes. Descriptions arrive validated; what needs the database is checked here."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import Session

from .. import descriptions as given
from ..descriptions import Corrections, MaterialId, Stamp
from ..descriptions.corrections import Readings
from ..errors import Conflict, FieldError, Invalid, join
from ..scoring.ratios.frame import Frame, facets
from . import blobs, documents, history, keys, materials, readings, scoring_rows, warnings
from .access import KINDS, Viewer, is_public, series_of
from .database import Database
from .documents import assign
from .tables import BarLayer, Lab, Material, PublishedResult, Record, Series, Specimen, Vetting, now

_OF_THE_READINGS = ("corrections", "accepted_checks")  # which say nothing of other readings


@contextmanager
def writing(database: Database, lab_id: int, dry_run: bool = False) -> Iterator["Writer"]:
    with database.write(dry_run) as session:
        yield Writer(session, lab_id)


def _no_repeats(children: Sequence[given.Specimen[MaterialId] | given.Record], field: str, kind: str) -> None:
    seen = set()
    for index, child in enumerate(children):
        if child.name in seen:
            raise Conflict.at(join(field, index, "name"), f"Two {kind} are named “{child.name}”.")
        seen.add(child.name)


def _taken(table: type, name: str, id: int, field: str) -> Conflict:
    return Conflict.at(field, f"The name “{name}” is already taken, by {KINDS[table]} {id}.")


def _parts(row: history.Row) -> list[history.Row]:
    """The specimens and records that it holds."""
    children = row.specimens if isinstance(row, Series) else row.records if isinstance(row, Specimen) else []
    return [part for child in children for part in (child, *_parts(child))]


def _vouched_for(row: Series) -> object:
    """What a curator's mark covers: all but who may see the series."""
    return documents.series_with_results(row) | {"status": None, "release_date": None}


def _restored(stamp: Stamp | None) -> dict[str, object]:
    return vars(stamp) if stamp else {}


class Writer:
    """One lab's writes in one transaction. Each public method leaves what is derived in step."""

    def __init__(self, session: Session, lab_id: int) -> None:
        self.session, self.lab_id, self.viewer = session, lab_id, Viewer(lab_id)
        self.warnings: list[str] = []
        self._materials = materials.Resolver(session, self.viewer, self.warnings)
        self._readings: dict[Record, Readings] = {}
        self._described: dict[Specimen, given.Specimen] = {}  # as `_derive` found them, until they are scored

    def create_series(self, series: given.Series[MaterialId]) -> Series:
        self._check_name(Series, series.name, Series.lab_id == self.lab_id)
        row = Series(lab_id=self.lab_id, specimens=[], vetting=None, **_restored(series.stamp))
        if mark := series.vetted:
            row.vetting = Vetting(lab=keys.ensure_lab(self.session, mark.lab), note=mark.note, at=mark.at)
        self._fill_series(row, series)
        self.session.add(row)
        self._add_specimens(row, series.specimens, "specimens")
        return row

    def create_specimens(
        self, series: Series, specimens: Sequence[given.Specimen[MaterialId]], field: str | None = None
    ) -> list[Specimen]:
        """`field` is where the list stands in the request; without it the request is one specimen."""
        self._unvet(series)
        return self._add_specimens(series, specimens, field)

    def _add_specimens(
        self, series: Series, specimens: Sequence[given.Specimen[MaterialId]], field: str | None
    ) -> list[Specimen]:
        _no_repeats(specimens, field or "", "specimens")
        self.session.flush()
        names = select(Specimen.name, Specimen.id).where(Specimen.series_id == series.id)
        taken = dict(self.session.execute(names).all())
        rows = []
        problems: list[FieldError] = []
        with self.session.no_autoflush:
            for index, specimen in enumerate(specimens):
                path = join(field, index) if field else ""
                if specimen.name in taken:
                    raise _taken(Specimen, specimen.name, taken[specimen.name], join(path, "name"))
                try:
                    rows.append(self._new_specimen(series, specimen, path))
                except Invalid as error:
                    problems += error.errors
        if problems:
            raise Invalid(problems)
        self._score(record for row in rows for record in row.records)
        self.warnings += warnings.on_namesakes(self.session, self.viewer, series, rows)
        return rows

    def create_record(self, specimen: Specimen, record: given.Record) -> Record:
        self._check_name(Record, record.name, Record.specimen_id == specimen.id)
        self._unvet(specimen.series)
        row = Record()
        self._fill_record(row, record)
        row.specimen = specimen
        self.session.add(row)
        self._score([row])
        return row

    def create_material(self, material: given.Material) -> Material:
        self._check_name(Material, material.name, Material.lab_id == self.lab_id, Material.listed)
        row = Material(lab_id=self.lab_id, listed=True)
        assign(row, material, documents.MATERIAL)
        self.session.add(row)
        self.session.flush()
        return row

    def change_series(self, row: Series, series: given.Series[MaterialId], sets_status: bool) -> None:
        """Unless it `sets_status`, the description has the status that a past release date shows, and not its own."""
        self._check_name(Series, series.name, Series.lab_id == self.lab_id, Series.id != row.id)
        was_public, vouched_for, opening = is_public(row), _vouched_for(row), materials.opening(row)
        if not sets_status:
            series = replace(series, status=row.status)
        elif series.status == "draft" and was_public and series.release_date == row.release_date:
            series = replace(series, release_date=None)  # or the date would release it again at once
        with self._changing([row]):
            self._fill_series(row, series)
            if row.vetting and _vouched_for(row) != vouched_for:
                self._drop_mark(row)
        if materials.opening(row) != opening:
            materials.settle(self.session, materials.ids_in_series(self.session, row))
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

    def change_specimen(self, row: Specimen, specimen: given.Specimen[MaterialId]) -> None:
        self._check_name(Specimen, specimen.name, Specimen.series_id == row.series_id, Specimen.id != row.id)
        used = materials.ids_in(row)
        with self._changing([row]):
            self._fill_specimen(row, row.series, specimen, "")
        self._score(row.records)
        materials.settle(self.session, used - materials.ids_in(row))

    def change_record(self, row: Record, record: given.Record) -> None:
        self._check_name(Record, record.name, Record.specimen_id == row.specimen_id, Record.id != row.id)
        before = row.readings_sha256
        with self._changing([row]):
            self._fill_record(row, record)
        self._score([row])
        blobs.release(self.session, [before])

    def change_material(self, row: Material, material: given.Material) -> None:
        if row.listed:
            others = (Material.lab_id == self.lab_id, Material.listed, Material.id != row.id)
            self._check_name(Material, material.name, *others)
        users = materials.users(self.session, row)
        with self._changing([row, *users]):
            assign(row, material, documents.MATERIAL)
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
        materials.settle(self.session, used)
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

    def _fill_series(self, row: Series, series: given.Series[MaterialId]) -> None:
        assign(row, series, documents.SERIES)
        if row.status == "draft" and is_public(row):
            self.warnings.append("The release date has come, so the series is public.")
        stored = [documents.stated(result, documents.RESULT) for result in row.published_results]
        if [result.stated() for result in series.published_results] != stored:
            row.published_results = [PublishedResult(**vars(result)) for result in series.published_results]

    def _new_specimen(self, series: Series, specimen: given.Specimen[MaterialId], path: str) -> Specimen:
        _no_repeats(specimen.records, join(path, "records"), "records of one specimen")
        row = Specimen(records=[], **_restored(specimen.stamp))
        self._fill_specimen(row, series, specimen, path)
        for index, record in enumerate(specimen.records):
            row.records.append(Record(**_restored(record.stamp)))
            self._fill_record(row.records[-1], record, join(path, "records", index))
        row.series = series
        self.session.add(row)
        return row

    def _fill_specimen(self, row: Specimen, series: Series, specimen: given.Specimen[MaterialId], path: str) -> None:
        resolve = self._materials.resolve
        assign(row, specimen, documents.SPECIMEN)
        assign(row, specimen.section, documents.SECTION)
        assign(row, specimen.published, documents.PUBLISHED)
        row.concrete = resolve(specimen.concrete, True, join(path, "concrete"), series)
        row.bars = [
            BarLayer(
                **vars(bar) | {"material": resolve(bar.material, False, join(path, "bars", i, "material"), series)}
            )
            for i, bar in enumerate(specimen.bars)
        ]
        self._derive(row)

    def _derive(self, row: Specimen) -> None:
        described = self._described[row] = documents.described_specimen(row)
        derived: Mapping[str, object] = facets(described)
        for name in documents.DERIVED:
            setattr(row, name, derived[name])

    def _fill_record(self, row: Record, record: given.Record, path: str = "") -> None:
        digest, judged = row.readings_sha256, documents.stated(row, _OF_THE_READINGS)
        assign(row, record, documents.RECORD)
        assign(row, record.loading, documents.LOADING)
        row.loading = record.loading.kind
        row.corrections = (record.corrections and record.corrections.stated()) or None
        row.sustained = record.sustained.stated() if record.sustained else None
        row.accepted_checks = sorted(set(record.accepted_checks)) or None
        values = np.array(record.readings[:2], float)
        row.n_readings = values.shape[1]
        peak = float(values[0].max()) if values.size else None
        row.peak_load_kn = record.sustained.load_kn if record.sustained else peak
        row.readings_sha256 = blobs.put_readings(self.session, values) if values.size else None
        row.fingerprint = blobs.fingerprint(values) if values.size else None
        if record.upload:
            row.file_sha256, row.file = blobs.put(self.session, record.upload.data), record.upload.about
        elif row.file and row.readings_sha256 != digest:
            row.file = row.file | {"readings_edited": True}
        if row.readings_sha256 != digest:
            self._readings[row] = record.readings
            for name in [name for name, value in judged.items() if getattr(row, name) == value]:
                setattr(row, name, None)
                self.warnings.append(f"The readings have changed, so their {name} were removed.")
        if faults := Corrections.of(row.corrections).faults(row.n_readings, readings.averaged_columns(row.file)):
            raise Invalid({"field": join(path, "corrections", field), "message": why} for field, why in faults.items())

    def _score(self, changed: Iterable[Record]) -> None:
        """Pack the records for scoring, and collect what their author should know."""
        records = list(changed)
        self.session.flush()
        frame = Frame.of(scoring_rows.refresh(self.session, records, self._readings, self._described))
        self._described.clear()
        self.warnings += warnings.on_records(self.session, self.viewer, records, frame, self._readings)
