"""Pages of rows in the order of their ids. A page starts after an id, so writes never shift it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, exists, func, or_, select, true
from sqlalchemy.orm import Session, joinedload, selectinload

from . import documents, filters, history
from .access import Viewer
from .documents import Document
from .tables import HistoryEntry, Material, PublishedResult, Record, Series, Snapshot, Specimen

Filters = Mapping[str, Any]


@dataclass(frozen=True)
class Lister:
    session: Session
    viewer: Viewer
    after: int
    limit: int

    def _rows(self, table: Any, conditions: list[Any], *options: Any) -> Sequence[Any]:
        query = select(table).where(table.id > self.after, self.viewer.sees(table), *conditions)
        return self.session.scalars(query.options(*options).order_by(table.id).limit(self.limit)).all()

    def series(self, given: Filters) -> list[Document]:
        conditions = _equal(Series, given, "name")
        if "lab" in given:
            conditions.append(filters.of_lab(Series.lab_id, given["lab"]))
        if "vetting" in given:
            conditions.append(filters.vetted(Series.id, given["vetting"]))
        if "status" in given:
            public = func.coalesce(Viewer(day=self.viewer.day).sees_series(), False)
            conditions.append(public if given["status"] == "published" else ~public)
        if "q" in given:
            conditions.append(or_(*(c.icontains(given["q"], autoescape=True) for c in (Series.name, Series.citation))))
        rows = self._rows(Series, conditions)
        counts = select(Specimen.series_id, func.count()).where(Specimen.series_id.in_([row.id for row in rows]))
        sizes = dict(self.session.execute(counts.group_by(Specimen.series_id)).all())
        return [documents.series(row) | {"n_specimens": sizes.get(row.id, 0)} for row in rows]

    def materials(self, given: Filters) -> list[Document]:
        conditions = _equal(Material, given, "name", "kind", "listed")
        if "lab" in given:
            conditions.append(filters.of_lab(Material.lab_id, given["lab"]))
        return [documents.material(row) for row in self._rows(Material, conditions, joinedload(Material.lab))]

    def specimens(self, given: Filters) -> list[Document]:
        conditions = filters.on_specimens(given) + _equal(Specimen, given, "name")
        rows = self._rows(Specimen, conditions, selectinload(Specimen.series), selectinload(Specimen.records))
        return [specimen_in_context(row) for row in rows]

    def records(self, given: Filters) -> list[Document]:
        conditions = _equal(Record, given, "name", "history", "loading")
        if "specimen_id" in given:
            conditions.append(Record.specimen_id.in_(given["specimen_id"]))
        if of_specimen := filters.on_specimens({key: given[key] for key in given.keys() - {"loading", "specimen_id"}}):
            conditions.append(exists().where(Specimen.id == Record.specimen_id, *of_specimen))
        return [documents.record(row) for row in self._rows(Record, conditions)]

    def published_results(self, given: Filters) -> list[Document]:
        rows = self._rows(PublishedResult, _result_conditions(given), selectinload(PublishedResult.series))
        return [documents.published_result(row) for row in rows]

    def snapshots(self) -> list[Document]:
        return [documents.snapshot(row) for row in self._rows(Snapshot, [])]

    def history(self, table: type, id: int) -> list[Document]:
        return [documents.history_entry(row) for row in self._rows(HistoryEntry, [history.of_object(table, id)])]


def _equal(table: type, given: Filters, *names: str) -> list[ColumnElement[bool]]:
    return [getattr(table, name) == given[name] for name in names if name in given]


def _result_conditions(given: Filters) -> list[ColumnElement[bool]]:
    conditions = _equal(PublishedResult, given, "model", "concrete_class")
    if "series_id" in given:
        conditions.append(PublishedResult.series_id.in_(given["series_id"]))
    return conditions


def published_ratios(session: Session, viewer: Viewer, given: Filters) -> list[tuple[str | None, float]]:
    """The model and ratio of every published ratio that passes the filters."""
    query = select(PublishedResult.model, PublishedResult.ratio).where(
        PublishedResult.ratio.is_not(None), viewer.sees(PublishedResult), *_result_conditions(given)
    )
    return [(model, ratio) for model, ratio in session.execute(query.order_by(PublishedResult.id)) if ratio]


def specimen_in_context(row: Specimen) -> Document:
    return documents.specimen_with_records(row) | documents.in_series(row.series) | {"lab": row.series.lab.name}


def whole_series(session: Session, row: Series) -> Document:
    """A series with all that it holds, in a few queries."""
    loaded = session.scalars(
        select(Specimen)
        .where(Specimen.series_id == row.id)
        .options(selectinload(Specimen.records))
        .order_by(Specimen.id)
    )
    return documents.series_with_results(row) | {"specimens": [documents.specimen_with_records(one) for one in loaded]}


def all_series(session: Session, viewer: Viewer | None, only: list[int] | None = None) -> Iterator[Series]:
    """One at a time, so that each can be dropped from memory before the next. No viewer means all."""
    query = select(Series.id).where(viewer.sees(Series) if viewer else true(), Series.id.in_(only) if only else true())
    return (session.get_one(Series, id) for id in session.scalars(query.order_by(Series.id)).all())
