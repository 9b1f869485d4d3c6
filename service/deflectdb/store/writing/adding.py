"""Adds series, specimens and records in sets: one specimen and ten thousand take the same few statements."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import InstrumentedAttribute, Session

from ... import descriptions as given
from ...descriptions import MaterialId, Stamp
from ...errors import Conflict, FieldError, Invalid, join
from ...scoring.ratios.frame import facets
from .. import blobs, bulk, documents, keys, materials, scoring_rows
from ..access import KINDS, Viewer, is_public
from ..tables import BarLayer, Base, Lab, PublishedResult, Record, Series, Specimen, Vetting, now
from .preparing import Preparation, PreparedRecord, correction_faults
from .warnings import about_record, on_namesakes, on_twins

RELEASED = "The release date has come, so the series is public."


class Addition(NamedTuple):
    """Specimens for a stored series, or for a new one, whose description's own `specimens` are not looked at."""

    series: Series | given.Series[MaterialId]
    specimens: Sequence[given.Specimen[MaterialId]]
    field: str | None = "specimens"  # where the list stands in the request; None if each is a request of its own


class Added(NamedTuple):
    """The new rows are plain rows: they can be read, after the write too, and not changed."""

    series: Series
    specimens: list[Specimen]
    warnings: list[str]


class _NewRecord(NamedTuple):
    specimen: Specimen
    described: given.Specimen
    record: given.Record
    warnings: list[str]  # to which its own are added


def name_taken(table: type, name: str, id: int, field: str) -> Conflict:
    return Conflict.at(field, f"The name “{name}” is already taken, by {KINDS[table]} {id}.")


def _no_repeats(children: Sequence[given.Specimen[MaterialId] | given.Record], field: str, kind: str) -> None:
    seen = set()
    for index, child in enumerate(children):
        if child.name in seen:
            raise Conflict.at(join(field, index, "name"), f"Two {kind} are named “{child.name}”.")
        seen.add(child.name)


def _check_corrections(record: given.Record, path: str) -> None:
    if faults := correction_faults(record):
        raise Invalid.of(faults, join(path, "corrections"))


def specimen_columns(specimen: given.Specimen) -> dict[str, object]:
    """All but its keys and times."""
    return {
        **documents.columns(specimen, documents.SPECIMEN),
        **documents.columns(specimen.section, documents.SECTION),
        **documents.columns(specimen.published, documents.PUBLISHED),
        **facets(specimen),
    }


def _link_materials(specimen: Specimen) -> None:
    """Once they are stored, and so have ids."""
    vars(specimen)["concrete_id"] = specimen.concrete.id
    for bar in specimen.bars:
        vars(bar)["material_id"] = bar.material.id


def names_in(
    session: Session, parent: InstrumentedAttribute[int], wanted: set[tuple[int, str]]
) -> dict[tuple[int, str], int]:
    """Of these pairs of a parent's id and a name, those that are taken, each with the id of the row that has it."""
    table = parent.class_
    taken: dict[tuple[int, str], int] = {}
    for batch in bulk.batches(sorted(wanted)):
        ids, names = map(set, zip(*batch, strict=True))
        # With lists of both, SQLite would try every pair of their members.
        among = [parent.in_(ids), *([table.name.in_(names)] if len(ids) == 1 else [])]
        rows = session.connection().execute(select(parent, table.name, table.id).where(*among))
        taken |= {(parent_id, name): id for parent_id, name, id in rows if (parent_id, name) in wanted}
    return taken


class Batch:
    """One lab's new rows. They are checked and gathered in memory, and `store` inserts them a table at a time."""

    def __init__(self, session: Session, viewer: Viewer, preparation: Preparation) -> None:
        session.flush()
        self.session, self.viewer, self.preparation = session, viewer, preparation
        self._now = now()
        self._rows: dict[type[Base], list[Base]] = defaultdict(list)
        self._records: list[_NewRecord] = []
        self._ids: dict[type[Base], Iterator[int]] = {}
        self._taken: dict[type[Base], dict[tuple[int, str], int]] = {}

    @bulk.no_garbage_collection()
    def add_series(
        self, additions: Sequence[Addition], share_materials: bool = True
    ) -> list[Added | Invalid | Conflict]:
        """What became of each. If any is refused then none is stored."""
        lab = self.session.get_one(Lab, self.viewer.lab_id)
        specimens = [specimen for one in additions for specimen in one.specimens]
        resolver = materials.Resolver(self.session, self.viewer, specimens)
        self._look_up(lab, additions)
        outcomes: list[Added | Invalid | Conflict] = []
        for addition in additions:
            if not share_materials:
                resolver.share_no_earlier()
            try:
                outcomes.append(self._gather(lab, addition, resolver))
            except (Invalid, Conflict) as error:
                outcomes.append(error)
        added = [one for one in outcomes if isinstance(one, Added)]
        if len(added) == len(outcomes):
            prepared = self._number_records()
            for ready in prepared:
                ready.row.specimen.records.append(ready.row)
            namesakes = on_namesakes(self.session, self.viewer, [(one.series, one.specimens) for one in added])
            resolver.store()
            for specimen in (row for one in added for row in one.specimens):
                _link_materials(specimen)
            self._store(prepared)
            for one, warnings in zip(added, namesakes, strict=True):
                one.warnings.extend(warnings)
        return outcomes

    def add_records(
        self, tests: Sequence[tuple[Specimen, given.Record]], warnings: list[str], field: str | None
    ) -> list[Record]:
        """To stored specimens. `field` is where the list stands in the request, unless that is one record."""
        taken = names_in(self.session, Record.specimen_id, {(specimen.id, one.name) for specimen, one in tests})
        described = {specimen: documents.described_specimen(specimen) for specimen in {row for row, _ in tests}}
        seen = set()
        for index, (specimen, record) in enumerate(tests):
            path = join(field, index) if field else ""
            if id := taken.get(key := (specimen.id, record.name)):
                raise name_taken(Record, record.name, id, join(path, "name"))
            if key in seen:
                raise Conflict.at(join(path, "name"), f"Two records of one specimen are named “{record.name}”.")
            seen.add(key)
            _check_corrections(record, path)
            self._records.append(_NewRecord(specimen, described[specimen], record, warnings))
        self._store(prepared := self._number_records())
        for specimen in described:
            self.session.expire(specimen, ["records"])
        return [ready.row for ready in prepared]

    def _look_up(self, lab: Lab, additions: Sequence[Addition]) -> None:
        """The names that are taken, and ids for what is not restored with its own."""
        session = self.session
        new = [one.series for one in additions if not isinstance(one.series, Series)]
        into_stored = {
            (one.series.id, specimen.name)
            for one in additions
            if isinstance(one.series, Series)
            for specimen in one.specimens
        }
        self._taken[Series] = names_in(session, Series.lab_id, {(lab.id, series.name) for series in new})
        self._taken[Specimen] = names_in(session, Specimen.series_id, into_stored)
        counts: dict[type[Base], int] = {
            Series: sum(not series.stamp for series in new),
            PublishedResult: sum(not result.id for series in new for result in series.published_results),
            Specimen: sum(not specimen.stamp for one in additions for specimen in one.specimens),
        }
        self._ids |= {table: bulk.new_ids(session, table, count) for table, count in counts.items()}

    def _stamp(self, table: type[Base], restored: Stamp | None) -> bulk.Values:
        if restored:
            return vars(restored)
        return {"id": next(self._ids[table]), "created_at": self._now, "updated_at": self._now}

    def _new(self, table: type[bulk.Row], values: bulk.Values) -> bulk.Row:
        self._rows[table].append(row := bulk.plain_row(table, values))
        return row

    def _gather(self, lab: Lab, addition: Addition, resolver: materials.Resolver) -> Added:
        series, specimens, field = addition
        added = Added(series if isinstance(series, Series) else self._series(lab, series), [], [])
        if added.series is not series and added.series.status == "draft" and is_public(added.series):
            added.warnings.append(RELEASED)
        _no_repeats(specimens, field or "", "specimens")
        problems: list[FieldError] = []
        for index, specimen in enumerate(specimens):
            try:
                added.specimens.append(self._specimen(added, specimen, join(field, index) if field else "", resolver))
            except Invalid as error:
                problems += error.errors
        if problems:
            raise Invalid(problems)
        if added.series is not series:
            vars(added.series)["specimens"] = added.specimens
        else:
            self.session.expire(series, ["specimens"])
        return added

    def _series(self, lab: Lab, series: given.Series[MaterialId]) -> Series:
        if id := self._taken[Series].get((lab.id, series.name)):
            raise name_taken(Series, series.name, id, "name")
        own = documents.columns(series, documents.SERIES)
        row = self._new(Series, {**own, **self._stamp(Series, series.stamp), "lab_id": lab.id, "lab": lab})
        self._taken[Series][lab.id, row.name] = row.id
        results = [
            self._new(
                PublishedResult, vars(one) | {"id": one.id or next(self._ids[PublishedResult]), "series_id": row.id}
            )
            for one in series.published_results
        ]
        vetting = None
        if mark := series.vetted:
            curator = keys.ensure_lab(self.session, mark.lab)
            vetting = self._new(Vetting, mark._asdict() | {"series_id": row.id, "lab_id": curator.id, "lab": curator})
        vars(row).update(published_results=results, vetting=vetting)
        return row

    def _specimen(
        self, added: Added, specimen: given.Specimen[MaterialId], path: str, resolver: materials.Resolver
    ) -> Specimen:
        series = added.series
        if id := self._taken[Specimen].get((series.id, specimen.name)):
            raise name_taken(Specimen, specimen.name, id, join(path, "name"))
        _no_repeats(specimen.records, join(path, "records"), "records of one specimen")
        described = resolver.named.specimen(specimen, path)
        for index, record in enumerate(specimen.records):
            _check_corrections(record, join(path, "records", index))
        concrete, *of_bars = resolver.resolve(specimen, series, added.warnings)
        links = {"series_id": series.id, "series": series, "concrete": concrete}
        row = self._new(Specimen, {**specimen_columns(described), **self._stamp(Specimen, specimen.stamp), **links})
        self._taken[Specimen][series.id, row.name] = row.id
        bars = [
            self._new(BarLayer, vars(bar) | {"specimen_id": row.id, "material": material})
            for bar, material in zip(specimen.bars, of_bars, strict=True)
        ]
        vars(row).update(bars=bars, records=[])
        self._records += [_NewRecord(row, described, record, added.warnings) for record in specimen.records]
        return row

    def _number_records(self) -> list[PreparedRecord]:
        """The gathered records, each with its ids and times."""
        prepared = self.preparation.take([(one.described, one.record) for one in self._records])
        self._ids[Record] = bulk.new_ids(self.session, Record, sum(not one.record.stamp for one in self._records))
        for one, ready in zip(self._records, prepared, strict=True):
            stamp = self._stamp(Record, one.record.stamp)
            vars(ready.row).update(stamp, specimen_id=one.specimen.id, specimen=one.specimen)
        return prepared

    def _store(self, prepared: list[PreparedRecord]) -> None:
        """Insert what was gathered, parents first."""
        session, records = self.session, [ready.row for ready in prepared]
        twins = on_twins(session, self.viewer, records)
        packed = {}
        for one, ready in zip(self._records, prepared, strict=True):
            id = ready.row.id
            one.warnings.extend(about_record(ready.row, ready.warnings + twins.get(id, [])))
            packed[id] = ready.packed.numbered(id, one.specimen.id, one.specimen.series_id)
        blobs.put_all(session, (content for ready in prepared for content in ready.contents))
        for table in (Series, Vetting, PublishedResult, Specimen, BarLayer):
            bulk.insert(session, table, list(map(vars, self._rows[table])))
        bulk.insert(session, Record, list(map(vars, records)))
        scoring_rows.insert(session, packed)
