"""Pages of rows in the order of their ids. A page starts after an id, so writes never shift it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

from sqlalchemy import ColumnElement, exists, func, or_, select, true
from sqlalchemy.orm import Session, joinedload, selectinload, with_expression

from ..descriptions.filters import Search
from ..descriptions.stored import WholeSeries
from . import documents, filters, history
from .access import Viewer
from .filters import equal
from .tables import HistoryEntry, Material, PublishedResult, Record, Series, Snapshot, Specimen


@dataclass(frozen=True)
class Lister:
    session: Session
    viewer: Viewer
    after: int
    limit: int

    def _rows(self, table: Any, conditions: list[Any], *options: Any) -> Sequence[Any]:
        query = select(table).where(table.id > self.after, self.viewer.sees(table), *conditions)
        return self.session.scalars(query.options(*options).order_by(table.id).limit(self.limit)).all()

    def series(self, given: Search) -> Sequence[Series]:
        conditions = equal(Series, given, "name")
        if given.lab:
            conditions.append(filters.of_lab(Series.lab_id, given.lab))
        if given.vetting:
            conditions.append(filters.vetted(Series.id, given.vetting))
        if given.status:
            public = func.coalesce(Viewer(day=self.viewer.day).sees_series(), False)
            conditions.append(public if given.status == "published" else ~public)
        if given.q:
            conditions.append(or_(*(c.icontains(given.q, autoescape=True) for c in (Series.name, Series.citation))))
        size = select(func.count()).where(Specimen.series_id == Series.id).scalar_subquery()
        return self._rows(Series, conditions, with_expression(Series.n_specimens, size))

    def materials(self, given: Search) -> Sequence[Material]:
        conditions = equal(Material, given, "name", "kind", "listed")
        if given.lab:
            conditions.append(filters.of_lab(Material.lab_id, given.lab))
        return self._rows(Material, conditions, joinedload(Material.lab))

    def specimens(self, given: Search) -> Sequence[Specimen]:
        conditions = filters.on_specimens(given) + equal(Specimen, given, "name")
        if given.q:
            conditions.append(filters.named_like(given.q))
        return self._rows(Specimen, conditions, selectinload(Specimen.series), selectinload(Specimen.records))

    def records(self, given: Search) -> Sequence[Record]:
        conditions = equal(Record, given, "name", "history", "loading", "source")
        if given.specimen_id:
            conditions.append(Record.specimen_id.in_(given.specimen_id))
        if of_specimen := filters.on_specimens(replace(given, loading=None, source=None, specimen_id=())):
            conditions.append(exists().where(Specimen.id == Record.specimen_id, *of_specimen))
        return self._rows(Record, conditions)

    def published_results(self, given: Search) -> Sequence[PublishedResult]:
        return self._rows(PublishedResult, _result_conditions(given), selectinload(PublishedResult.series))

    def snapshots(self, given: Search) -> Sequence[Snapshot]:
        return self._rows(Snapshot, [])

    def history(self, table: type, id: int) -> Sequence[HistoryEntry]:
        return self._rows(HistoryEntry, [history.of_object(table, id)])


def _result_conditions(given: Search) -> list[ColumnElement[bool]]:
    conditions = equal(PublishedResult, given, "model", "concrete_class")
    if given.series_id:
        conditions.append(PublishedResult.series_id.in_(given.series_id))
    return conditions


def published_ratios(session: Session, viewer: Viewer, given: Search) -> list[tuple[str | None, float]]:
    """The model and ratio of every published ratio that passes the filters."""
    query = select(PublishedResult.model, PublishedResult.ratio).where(
        PublishedResult.ratio.is_not(None), viewer.sees(PublishedResult), *_result_conditions(given)
    )
    return [(model, ratio) for model, ratio in session.execute(query.order_by(PublishedResult.id)) if ratio]


def specimens_of(session: Session, row: Series) -> Iterable[Specimen]:
    """With their records."""
    query = select(Specimen).where(Specimen.series_id == row.id).options(selectinload(Specimen.records))
    return session.scalars(query.order_by(Specimen.id))


def whole_series(session: Session, row: Series) -> WholeSeries:
    """A series with all that it holds, in a few queries."""
    specimens = [documents.specimen_with_records(one) for one in specimens_of(session, row)]
    return cast(WholeSeries, documents.series_with_results(row) | {"specimens": specimens})


def all_series(session: Session, viewer: Viewer | None, only: list[int] | None = None) -> Iterator[Series]:
    """One at a time, so that each can be dropped from memory before the next. No viewer means all."""
    query = select(Series.id).where(viewer.sees(Series) if viewer else true(), Series.id.in_(only) if only else true())
    return (session.get_one(Series, id) for id in session.scalars(query.order_by(Series.id)).all())
