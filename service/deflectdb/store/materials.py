"""Turns a material as a request gives it, by id or by description, into a row of the writing lab's."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from itertools import islice

from sqlalchemy import delete, or_, select, union, update
from sqlalchemy.orm import Session, selectinload

from .. import descriptions as given
from ..descriptions import MaterialId
from ..errors import Invalid, join
from . import documents
from .access import Viewer
from .tables import BarLayer, Material, Series, Specimen

ALWAYS = date(1970, 1, 1)


def named(session: Session, viewer: Viewer, id: int, concrete: bool, field: str) -> Material:
    row = viewer.find(session, Material, id)
    if row is None:
        raise Invalid.at(join(field, "id"), f"There is no material {id}.")
    if (row.kind == "concrete") != concrete:
        wanted = "a concrete" if concrete else "a bar's material"
        raise Invalid.at(join(field, "id"), f"Material {id} is {row.kind}, not {wanted}.")
    return row


def described_bars(
    session: Session, viewer: Viewer, bars: Iterable[given.BarLayer[MaterialId]], field: str
) -> tuple[given.BarLayer, ...]:
    def described(index: int, bar: given.BarLayer[MaterialId]) -> given.BarLayer:
        material = bar.material
        if isinstance(material, MaterialId):
            row = named(session, viewer, material.id, False, join(field, "bars", index, "material"))
            material = given.BarMaterial.of(documents.material(row))
        return given.BarLayer.of(vars(bar) | {"material": material})

    return tuple(described(index, bar) for index, bar in enumerate(bars))


def described(session: Session, viewer: Viewer, specimen: given.Specimen[MaterialId], field: str) -> given.Specimen:
    """The specimen, with each material that it names by id spelled out."""
    concrete = specimen.concrete
    if isinstance(concrete, MaterialId):
        concrete = given.Concrete.of(
            documents.material(named(session, viewer, concrete.id, True, join(field, "concrete")))
        )
    bars = described_bars(session, viewer, specimen.bars, field)
    return given.Specimen.of(vars(specimen) | {"concrete": concrete, "bars": bars})


def opening(series: Series) -> date | None:
    """The day from which it is public."""
    return ALWAYS if series.status == "published" else series.release_date


def _earlier(*days: date | None) -> date | None:
    return min(filter(None, days), default=None)


class Resolver:
    """Equal descriptions in one write share a row. Another lab's material is copied, never linked."""

    def __init__(self, session: Session, viewer: Viewer, warnings: list[str]) -> None:
        self.session, self.viewer, self.warnings = session, viewer, warnings
        self._made: dict[given.Material, Material] = {}

    def resolve(self, material: given.Material | MaterialId, concrete: bool, field: str, series: Series) -> Material:
        """For use in this series, with which it becomes public."""
        row = self._row(material, concrete, field)
        row.public_from = _earlier(row.public_from, opening(series))
        return row

    def _row(self, material: given.Material | MaterialId, concrete: bool, field: str) -> Material:
        if isinstance(material, MaterialId):
            row = named(self.session, self.viewer, material.id, concrete, field)
            if row.lab_id == self.viewer.lab_id:
                return row
            self.warnings.append(
                f"Material {row.id} is another lab's, so it was copied: their changes will not reach it."
            )
            material = documents.described_material(row)
        # Beside a description the id is a hint, as in a document that was read and sent back.
        stored = self.session.get(Material, material.id) if material.id else None
        if stored and stored.lab_id == self.viewer.lab_id and documents.described_material(stored) == material:
            return stored
        if (key := replace(material, id=None)) not in self._made:
            self._made[key] = Material(lab_id=self.viewer.lab_id, listed=False)
            documents.assign(self._made[key], material, documents.MATERIAL)
        return self._made[key]


def users(session: Session, material: Material) -> list[Specimen]:
    layers = select(BarLayer.specimen_id).where(BarLayer.material_id == material.id)
    query = select(Specimen).where(or_(Specimen.concrete_id == material.id, Specimen.id.in_(layers)))
    return list(session.scalars(query.options(selectinload(Specimen.records)).order_by(Specimen.id)))


def ids_in(specimen: Specimen) -> set[int]:
    return {specimen.concrete.id, *(bar.material.id for bar in specimen.bars)}


def ids_in_series(session: Session, series: Series) -> list[int]:
    inside = Specimen.series_id == series.id
    of_bars = select(BarLayer.material_id).join(Specimen).where(inside)
    return list(session.scalars(union(select(Specimen.concrete_id).where(inside), of_bars)))


def series_using(session: Session, ids: list[int]) -> list[tuple[int, Series]]:
    """Each of these materials with each series that uses it."""
    pairs = session.execute(
        union(
            select(Specimen.concrete_id, Specimen.series_id).where(Specimen.concrete_id.in_(ids)),
            select(BarLayer.material_id, Specimen.series_id).join(Specimen).where(BarLayer.material_id.in_(ids)),
        )
    ).all()
    series = {id: session.get_one(Series, id) for id in {id for _, id in pairs}}
    return [(material, series[id]) for material, id in sorted(map(tuple, pairs))]


def settle(session: Session, ids: Iterable[int]) -> None:
    """After a change to their users: say anew when each becomes public, and delete those that nothing uses.

    A listed material is public, and stays, whatever uses it.
    """
    remaining = iter(ids)
    while batch := list(islice(remaining, 500)):
        unlisted = list(session.scalars(select(Material.id).where(Material.id.in_(batch), ~Material.listed)))
        days: dict[int, date | None] = {}
        for id, series in series_using(session, unlisted):
            days[id] = _earlier(days.get(id), opening(series))
        for day in set(days.values()):
            same = [id for id, own in days.items() if own == day]
            session.execute(update(Material).where(Material.id.in_(same)).values(public_from=day))
        if unused := set(unlisted) - days.keys():
            session.execute(delete(Material).where(Material.id.in_(unused)))
