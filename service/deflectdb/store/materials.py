"""Turns a material as a request gives it, by id or by description, into a row of the writing lab's."""

from collections.abc import Iterable

from sqlalchemy import ColumnElement, delete, exists, or_, select
from sqlalchemy.orm import Session, selectinload

from ..errors import Invalid, join
from . import documents
from .access import Viewer
from .documents import MATERIAL, Document
from .tables import BarLayer, Material, Specimen


def named(session: Session, viewer: Viewer, id: int, concrete: bool, field: str) -> Material:
    row = viewer.find(session, Material, id)
    if row is None:
        raise Invalid.at(join(field, "id"), f"There is no material {id}.")
    if (row.kind == "concrete") != concrete:
        wanted = "a concrete" if concrete else "a bar's material"
        raise Invalid.at(join(field, "id"), f"Material {id} is {row.kind}, not {wanted}.")
    return row


def _spelled(session: Session, viewer: Viewer, given: Document, concrete: bool, field: str) -> Document:
    if set(given) != {"id"}:
        return given
    return documents.stated(named(session, viewer, given["id"], concrete, field), MATERIAL)


def described_bars(session: Session, viewer: Viewer, bars: list[Document], field: str) -> list[Document]:
    return [
        bar | {"material": _spelled(session, viewer, bar["material"], False, join(field, "bars", index, "material"))}
        for index, bar in enumerate(bars)
    ]


def described(session: Session, viewer: Viewer, specimen: Document, field: str) -> Document:
    """The specimen, with each material that it names by id spelled out."""
    concrete = _spelled(session, viewer, specimen["concrete"], True, join(field, "concrete"))
    return specimen | {"concrete": concrete, "bars": described_bars(session, viewer, specimen["bars"], field)}


class Resolver:
    """Equal descriptions in one write share a row. Another lab's material is copied, never linked."""

    def __init__(self, session: Session, viewer: Viewer, warnings: list[str]) -> None:
        self.session, self.viewer, self.warnings = session, viewer, warnings
        self._made: dict[tuple[object, ...], Material] = {}

    def resolve(self, given: Document, concrete: bool, field: str) -> Material:
        if set(given) == {"id"}:
            row = named(self.session, self.viewer, given["id"], concrete, field)
            if row.lab_id == self.viewer.lab_id:
                return row
            self.warnings.append(
                f"Material {row.id} is another lab's, so it was copied: their changes will not reach it."
            )
            given = documents.stated(row, MATERIAL)
        values = {name: given.get(name) for name in MATERIAL}
        if given.get("id"):
            # Beside a description the id is a hint, as in a document that was read and sent back.
            stored = self.session.get(Material, given["id"])
            if stored and stored.lab_id == self.viewer.lab_id and documents.fields(stored, MATERIAL) == values:
                return stored
        key = tuple(values.values())
        if key not in self._made:
            self._made[key] = Material(lab_id=self.viewer.lab_id, listed=False, **values)
        return self._made[key]


def _uses(id: int) -> ColumnElement[bool]:
    layers = select(BarLayer.specimen_id).where(BarLayer.material_id == id)
    return or_(Specimen.concrete_id == id, Specimen.id.in_(layers))


def users(session: Session, material: Material) -> list[Specimen]:
    query = select(Specimen).where(_uses(material.id)).options(selectinload(Specimen.records))
    return list(session.scalars(query.order_by(Specimen.id)))


def ids_in(specimen: Specimen) -> set[int]:
    return {specimen.concrete.id, *(bar.material.id for bar in specimen.bars)}


def release(session: Session, ids: Iterable[int]) -> None:
    """Delete those that were only ever part of specimens which no longer use them."""
    for id in ids:
        session.execute(delete(Material).where(Material.id == id, ~Material.listed, ~exists().where(_uses(id))))
