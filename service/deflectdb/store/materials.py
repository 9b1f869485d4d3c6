"""Turns a material as a request gives it, by id or by description, into a row of the writing lab's."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from sqlalchemy import delete, or_, select, union, update
from sqlalchemy.orm import Session, selectinload

from .. import descriptions as given
from ..descriptions import MaterialId
from ..descriptions.specimens import is_described
from ..errors import Invalid, join
from . import bulk, documents
from .access import Viewer
from .tables import BarLayer, Material, Series, Specimen, now

ALWAYS = date(1970, 1, 1)


Given = given.Material | MaterialId


def _of(specimen: given.Specimen[MaterialId]) -> list[Given]:
    return [specimen.concrete, *(bar.material for bar in specimen.bars)]


class Named:
    """The stored materials whose ids a request gives, as far as the viewer sees them. They are fetched together."""

    def __init__(self, session: Session, viewer: Viewer, materials: Iterable[Given]) -> None:
        self.rows: dict[int, Material] = {}
        for ids in bulk.batches({material.id for material in materials if material.id}):
            found = session.scalars(select(Material).where(Material.id.in_(ids), viewer.sees(Material)))
            self.rows |= {row.id: row for row in found}
        self.descriptions = {id: documents.described_material(row) for id, row in self.rows.items()}

    @classmethod
    def in_specimens(cls, session: Session, viewer: Viewer, specimens: Iterable[given.Specimen[MaterialId]]) -> "Named":
        return cls(session, viewer, (material for specimen in specimens for material in _of(specimen)))

    def material(self, material: Given, concrete: bool, field: str) -> given.Material:
        if not isinstance(material, MaterialId):
            return material
        if (row := self.rows.get(material.id)) is None:
            raise Invalid.at(join(field, "id"), f"There is no material {material.id}.")
        if (row.kind == "concrete") != concrete:
            wanted = "a concrete" if concrete else "a bar's material"
            raise Invalid.at(join(field, "id"), f"Material {row.id} is {row.kind}, not {wanted}.")
        return self.descriptions[row.id]

    def bars(self, bars: Iterable[given.BarLayer[MaterialId]], field: str) -> tuple[given.BarLayer, ...]:
        return tuple(
            given.BarLayer.of(
                vars(bar) | {"material": self.material(bar.material, False, join(field, "bars", index, "material"))}
            )
            for index, bar in enumerate(bars)
        )

    def specimen(self, specimen: given.Specimen[MaterialId], field: str) -> given.Specimen:
        """With each material that it names by id spelled out."""
        if is_described(specimen):
            return specimen
        concrete = self.material(specimen.concrete, True, join(field, "concrete"))
        return given.Specimen.of(vars(specimen) | {"concrete": concrete, "bars": self.bars(specimen.bars, field)})


def described_bars(
    session: Session, viewer: Viewer, bars: Iterable[given.BarLayer[MaterialId]], field: str
) -> tuple[given.BarLayer, ...]:
    bars = list(bars)
    return Named(session, viewer, (bar.material for bar in bars)).bars(bars, field)


def described(session: Session, viewer: Viewer, specimen: given.Specimen[MaterialId], field: str) -> given.Specimen:
    return Named.in_specimens(session, viewer, [specimen]).specimen(specimen, field)


def opening(series: Series) -> date | None:
    """The day from which it is public."""
    return ALWAYS if series.status == "published" else series.release_date


def _earlier(*days: date | None) -> date | None:
    return min(filter(None, days), default=None)


class Resolver:
    """Finds or makes a row for each material of these specimens. `store` then inserts the new ones.

    Equal descriptions share a row. Another lab's material is copied, never linked.
    """

    def __init__(self, session: Session, viewer: Viewer, specimens: Sequence[given.Specimen[MaterialId]]) -> None:
        self.session, self.lab_id = session, viewer.lab_id
        self.named = Named.in_specimens(session, viewer, specimens)
        self._opening: dict[Material, date | None] = {}  # the first day on which one of its new series is public
        self._new: list[Material] = []
        self._shared: dict[given.Material, Material] = {}

    def share_no_earlier(self) -> None:
        """From here on, a description gets a new row even if an equal one came before."""
        self._shared.clear()

    def resolve(self, specimen: given.Specimen[MaterialId], series: Series, warnings: list[str]) -> list[Material]:
        """The rows of its concrete and of each layer's bars, which become public with this series.

        Call `named.specimen` first, which refuses a wrong id. A new row has its id once it is stored.
        """
        opens = opening(series)
        rows = [self._row(material, warnings) for material in _of(specimen)]
        for row in rows if opens else ():
            self._opening[row] = _earlier(self._opening.get(row), opens)
        return rows

    def _row(self, material: Given, warnings: list[str]) -> Material:
        stored = self.named.rows.get(material.id or 0)
        # Beside a description the id is a hint, as in a document that was read and sent back.
        if stored and stored.lab_id == self.lab_id:
            if isinstance(material, MaterialId) or material == self.named.descriptions[stored.id]:
                return stored
        elif isinstance(material, MaterialId):
            warnings.append(
                f"Material {material.id} is another lab's, so it was copied: their changes will not reach it."
            )
        description = self.named.descriptions[material.id] if isinstance(material, MaterialId) else material
        if description.id:
            description = replace(description, id=None)
        if (row := self._shared.get(description)) is None:
            own = {"lab_id": self.lab_id, "listed": False}
            row = bulk.plain_row(Material, documents.columns(description, documents.MATERIAL) | own)
            self._shared[description] = row
            self._new.append(row)
        return row

    def store(self) -> None:
        for row in self.named.rows.values():
            row.public_from = _earlier(row.public_from, self._opening.get(row))
        self.session.flush()
        moment = now()
        for row, id in zip(self._new, bulk.new_ids(self.session, Material, len(self._new)), strict=True):
            vars(row).update(id=id, created_at=moment, updated_at=moment, public_from=self._opening.get(row))
        bulk.insert(self.session, Material, list(map(vars, self._new)))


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
    for batch in bulk.batches(ids):
        unlisted = list(session.scalars(select(Material.id).where(Material.id.in_(batch), ~Material.listed)))
        days: dict[int, date | None] = {}
        for id, series in series_using(session, unlisted):
            days[id] = _earlier(days.get(id), opening(series))
        for day in set(days.values()):
            same = [id for id, own in days.items() if own == day]
            session.execute(update(Material).where(Material.id.in_(same)).values(public_from=day))
        if unused := set(unlisted) - days.keys():
            session.execute(delete(Material).where(Material.id.in_(unused)))
