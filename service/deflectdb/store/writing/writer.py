"""Every change that a lab makes. Descriptions arrive validated; what needs the database is checked here."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from ... import descriptions as given
from ...descriptions import Corrections, MaterialId
from ...descriptions.corrections import Readings
from ...errors import Conflict, Invalid
from ...scoring.ratios.frame import Frame
from ...scoring.ratios.warnings import record_warnings
from .. import blobs, documents, history, lists, materials, readings, scoring_rows
from ..access import Viewer, is_public, series_of
from ..database import Database
from ..documents import assign
from ..tables import BarLayer, Lab, Material, PublishedResult, Record, Series, Specimen, Vetting, now
from .adding import RELEASED, Added, Addition, Batch, name_taken, specimen_columns
from .preparing import DescribedTest, Preparation, record_columns
from .warnings import about_record, on_record, on_twins

_OF_THE_READINGS = ("corrections", "accepted_checks")  # which say nothing of other readings


def described_tests(
    database: Database, lab_id: int | None, specimens: Sequence[given.Specimen[MaterialId]]
) -> list[DescribedTest]:
    """New specimens' records, for a `Preparation`. One that names a wrong id is left for the writer to refuse."""
    with database.read() as session:
        named = materials.Named.in_specimens(session, Viewer(lab_id), specimens)
    tests: list[DescribedTest] = []
    for specimen in specimens:
        with suppress(Invalid):
            described = named.specimen(specimen, "")
            tests += [(described, record) for record in specimen.records]
    return tests


@contextmanager
def writing(
    database: Database, lab_id: int, dry_run: bool = False, tests: Iterable[DescribedTest] = ()
) -> Iterator["Writer"]:
    """`tests` are those that the block will add. They are hashed and checked first, so that no other write waits."""
    preparation = Preparation(tests)
    with database.write(dry_run) as session:
        yield Writer(session, lab_id, preparation)


def _parts(session: Session, row: history.Row) -> Sequence[history.Row]:
    """The specimens and records that it holds."""
    if not isinstance(row, Series):
        return row.records if isinstance(row, Specimen) else []
    parts: list[history.Row] = []
    for specimen in lists.specimens_of(session, row):
        parts += [specimen, *specimen.records]
    return parts


def _vouched_for(row: Series) -> object:
    """What a curator's mark covers: all but who may see the series."""
    return documents.series_with_results(row) | {"status": None, "release_date": None}


class Writer:
    """One lab's writes in one transaction. Each public method leaves what is derived in step.

    New series, specimens and records come back as plain rows: they can be read, after the write too, and not changed.
    """

    def __init__(self, session: Session, lab_id: int, preparation: Preparation | None = None) -> None:
        self.session, self.lab_id, self.viewer = session, lab_id, Viewer(lab_id)
        self.warnings: list[str] = []
        self._preparation = preparation or Preparation()

    def batch(self) -> Batch:
        """For a caller that wants the faults of every new series, as an import does."""
        return Batch(self.session, self.viewer, self._preparation)

    def add(self, additions: Sequence[Addition]) -> list[Added]:
        """Add specimens to any number of series, new or stored. The warnings about each come back with it."""
        self._unvet(one.series for one in additions if isinstance(one.series, Series))
        added = []
        for outcome in self.batch().add_series(additions):
            if not isinstance(outcome, Added):
                raise outcome
            added.append(outcome)
        return added

    def create_series(self, series: given.Series[MaterialId]) -> Series:
        [added] = self.add([Addition(series, series.specimens)])
        self.warnings += added.warnings
        return added.series

    def create_specimens(
        self, series: Series, specimens: Sequence[given.Specimen[MaterialId]], field: str | None = None
    ) -> list[Specimen]:
        """`field` is where the list stands in the request; without it the request is one specimen."""
        [added] = self.add([Addition(series, specimens, field)])
        self.warnings += added.warnings
        return added.specimens

    def create_records(self, tests: Sequence[tuple[Specimen, given.Record]], field: str | None = None) -> list[Record]:
        self._unvet(specimen.series for specimen, _ in tests)
        return self.batch().add_records(tests, self.warnings, field)

    def create_record(self, specimen: Specimen, record: given.Record) -> Record:
        return self.create_records([(specimen, record)])[0]

    def create_material(self, material: given.Material) -> Material:
        self._check_name(Material, material.name, Material.lab_id == self.lab_id, Material.listed)
        row = Material(lab_id=self.lab_id, listed=True, **documents.columns(material, documents.MATERIAL))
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
            versions = [(part, documents.own_version(part)) for part in _parts(self.session, row)]
            history.remember(self.session, versions, "withdrawn", self.lab_id)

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
        resolver = materials.Resolver(self.session, self.viewer, [specimen])
        described = resolver.named.specimen(specimen, "")
        resolved = resolver.resolve(specimen, row.series, self.warnings)
        resolver.store()
        concrete, *of_bars = (self.session.get_one(Material, material.id) for material in resolved)
        with self._changing([row]):
            assign(row, specimen_columns(described))
            row.concrete = concrete
            row.bars = [
                BarLayer(**vars(bar) | {"material": material})
                for bar, material in zip(specimen.bars, of_bars, strict=True)
            ]
        self._score(row.records)
        materials.settle(self.session, used - materials.ids_in(row))

    def change_record(self, row: Record, record: given.Record, keeps_file: bool = True) -> None:
        self._check_name(Record, record.name, Record.specimen_id == row.specimen_id, Record.id != row.id)
        before = row.readings_sha256, row.file_sha256
        with self._changing([row]):
            if not keeps_file:
                row.file = row.file_sha256 = None
            self._fill_record(row, record)
        is_new = row.readings_sha256 != before[0]
        self._score([row], {row: record.readings} if is_new else {})
        blobs.release(self.session, before)

    def change_material(self, row: Material, material: given.Material) -> None:
        if row.listed:
            others = (Material.lab_id == self.lab_id, Material.listed, Material.id != row.id)
            self._check_name(Material, material.name, *others)
        users = materials.users(self.session, row)
        with self._changing([row, *users]):
            assign(row, documents.columns(material, documents.MATERIAL))
            for specimen in users:
                assign(specimen, specimen_columns(documents.described_specimen(specimen)))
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
            self._unvet([series_of(row)])
        going = [row, *_parts(self.session, row)]
        versions = [(one, history.public_version(self.session, one)) for one in going]
        history.remember(self.session, versions, "deleted", self.lab_id)
        used = {id for one in going if isinstance(one, Specimen) for id in materials.ids_in(one)}
        digests = [sha for one in going if isinstance(one, Record) for sha in (one.readings_sha256, one.file_sha256)]
        self.session.delete(row)
        self.session.flush()
        materials.settle(self.session, used)
        blobs.release(self.session, digests)

    def _check_name(self, table: Any, name: str | None, *siblings: Any) -> None:
        if name is not None and (id := self.session.scalar(select(table.id).where(table.name == name, *siblings))):
            raise name_taken(table, name, id, "name")

    @contextmanager
    def _changing(self, rows: Sequence[history.Row]) -> Iterator[None]:
        """Stamp the rows that the block changes, and keep the earlier version of the public ones."""
        before = [(documents.own_version(row), history.public_version(self.session, row)) for row in rows]
        with self.session.no_autoflush:
            yield
        self.session.flush()
        changed = []
        for row, (version, public) in zip(rows, before, strict=True):
            if documents.own_version(row) != version:
                row.updated_at = now()
                changed.append((row, public))
        history.remember(self.session, changed, "changed", self.lab_id)
        self._unvet(series_of(row) for row, _ in changed if isinstance(row, Specimen | Record))
        self.session.flush()

    def _unvet(self, changed: Iterable[Series]) -> None:
        if vetted := [series for series in dict.fromkeys(changed) if series.vetting]:
            with self._changing(vetted):
                for series in vetted:
                    self._drop_mark(series)

    def _drop_mark(self, series: Series) -> None:
        series.vetting = None
        self.warnings.append(f"The data of “{series.name}” has changed, so it is no longer marked as checked.")

    def _fill_series(self, row: Series, series: given.Series[MaterialId]) -> None:
        assign(row, documents.columns(series, documents.SERIES))
        if row.status == "draft" and is_public(row):
            self.warnings.append(RELEASED)
        stored = [documents.stated(result, documents.RESULT) for result in row.published_results]
        if [result.stated() for result in series.published_results] != stored:
            row.published_results = [PublishedResult(**vars(result)) for result in series.published_results]

    def _fill_record(self, row: Record, record: given.Record) -> None:
        digest, judged = row.readings_sha256, documents.stated(row, _OF_THE_READINGS)
        columns, contents = record_columns(record, blobs.Hasher())
        blobs.put_all(self.session, contents)
        assign(row, columns)
        if row.readings_sha256 != digest:
            if row.file and not record.upload:
                row.file = row.file | {"readings_edited": True}
            for name in [name for name, value in judged.items() if getattr(row, name) == value]:
                setattr(row, name, None)
                self.warnings.append(f"The readings have changed, so their {name} were removed.")
        if faults := Corrections.of(row.corrections).faults(row.n_readings, readings.averaged_columns(row.file)):
            raise Invalid.of(faults, "corrections")

    def _score(self, changed: Iterable[Record], new_readings: Mapping[Record, Readings] | None = None) -> None:
        """Pack changed records for scoring again, and collect what their author should know."""
        records, new = list(changed), new_readings or {}
        self.session.flush()
        on_scoring = record_warnings(Frame.of(scoring_rows.refresh(self.session, records, new)))
        twins = on_twins(self.session, self.viewer, new)
        for row, texts in zip(records, on_scoring, strict=True):
            self.warnings += about_record(row, on_record(row, texts, new.get(row)) + twins.get(row.id, []))
