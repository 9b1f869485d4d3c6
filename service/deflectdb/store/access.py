"""Who may see and change what. Every list, statistic, export and cache key goes through `Viewer`."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, exists, false, or_, select, true
from sqlalchemy.orm import Session, aliased

from ..errors import Forbidden, NotFound
from . import tables
from .tables import HistoryEntry, Material, PublishedResult, Record, Series, Snapshot, Specimen

Owned = TypeVar("Owned", Series, Material, Specimen, Record)

KINDS: dict[type, str] = {Series: "series", Material: "material", Specimen: "specimen", Record: "record"}


def today() -> date:
    return tables.now().date()


def is_public(series: Series) -> bool:
    """`Viewer.sees_series` for the public, on a row in hand."""
    return series.status == "published" or (series.release_date is not None and series.release_date <= today())


@dataclass(frozen=True)
class Viewer:
    """A lab, or with no lab the public, on a day: drafts are released by date."""

    lab_id: int | None = None
    day: date = field(default_factory=today)
    curator: bool = field(default=False, compare=False)  # sees no more than its lab does

    def _owns(self, lab_id: Any) -> ColumnElement[bool]:
        return false() if self.lab_id is None else lab_id == self.lab_id

    def sees_series(self) -> ColumnElement[bool]:
        return or_(Series.status == "published", Series.release_date <= self.day, self._owns(Series.lab_id))

    def _through(self, *links: ColumnElement[bool]) -> ColumnElement[bool]:
        return exists().where(*links, self.sees_series())

    def sees(self, table: type) -> ColumnElement[bool]:
        """The condition on a table's rows. Subqueries, not joins, keep a page in the order of its ids."""
        in_series = Specimen.series_id == Series.id
        if table is Series:
            return self.sees_series()
        if table is Snapshot:
            return true()
        if table is Specimen:
            return self._through(in_series)
        if table is Record:
            return self._through(Record.specimen_id == Specimen.id, in_series)
        if table is PublishedResult:
            return self._through(PublishedResult.series_id == Series.id)
        if table is Material:
            return or_(Material.listed, self._owns(Material.lab_id), Material.public_from <= self.day)
        return self._sees_history()

    def _sees_history(self) -> ColumnElement[bool]:
        """An entry is seen by those who see its series, or who saw that series when it was deleted.

        A material's entry names a series that it was public in, for when the material itself is gone.
        """
        of_series = HistoryEntry.series_id == Series.id
        of_material = (HistoryEntry.kind == "material") & (HistoryEntry.object_id == Material.id)
        last = aliased(HistoryEntry)
        deleted_in_public = (last.kind == "series") & (last.action == "deleted")  # deleting a draft makes no entry
        withdrawn_by_viewer = (last.action == "withdrawn") & self._owns(last.lab_id)
        # As one list: asked for each entry, this would take the square of a large series' size.
        saw_series = HistoryEntry.series_id.in_(select(last.series_id).where(deleted_in_public | withdrawn_by_viewer))
        needs_no_series = HistoryEntry.series_id.is_(None) | exists().where(of_material)
        by_series = self._through(of_series) | (~exists().where(of_series) & (saw_series | needs_no_series))
        hidden_material = exists().where(of_material, self.sees(Material).is_not(true()))
        return by_series & ~hidden_material

    def find(self, session: Session, table: type[Owned], id: int) -> Owned | None:
        return session.scalar(select(table).where(table.id == id, self.sees(table)))

    def get(self, session: Session, table: type[Owned], id: int) -> Owned:
        """What cannot be seen does not exist."""
        if (row := self.find(session, table, id)) is None:
            raise NotFound(f"There is no {KINDS[table]} {id}.")
        return row

    def own(self, session: Session, table: type[Owned], id: int) -> Owned:
        row = self.get(session, table, id)
        owner = row.lab_id if isinstance(row, Material) else series_of(row).lab_id
        if owner != self.lab_id:
            raise Forbidden(f"This {KINDS[table]} belongs to another lab.")
        return row


def series_of(row: Series | Specimen | Record) -> Series:
    if isinstance(row, Record):
        return row.specimen.series
    return row.series if isinstance(row, Specimen) else row
