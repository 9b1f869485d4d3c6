"""Which beams of a collection's series a database has, or once had, and the storing of the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy import ColumnElement, or_, select
from sqlalchemy.orm import Session

from ... import descriptions as given
from ...descriptions import MaterialId
from .. import blobs, keys
from ..access import is_public
from ..startup import SEED_LAB
from ..tables import Record, Seed, Series, Specimen
from .warnings import SHORTEST_CURVE
from .writer import Writer


@dataclass
class Inventory:
    """Of one series' beams, by name. Each is `wanted`, `held` or `gone`."""

    wanted: list[str] = field(default_factory=list)
    held: dict[str, Series] = field(default_factory=dict)  # with where each is stored already
    gone: list[str] = field(default_factory=list)  # fetched once, and not found now
    in_drafts: dict[str, Series] = field(default_factory=dict)  # wanted, though a lab has a private copy
    marks: list[str] = field(default_factory=list)  # for the table of seeds, so that they are not fetched twice


def inventory_by_names(
    session: Session, key: str, outline: given.Series, n_beams: int, again: bool
) -> Inventory | None:
    """The `inventory` before a download, or None if it takes the download to tell.

    An outline with no specimens has even their names in its file. If the database was given all `n_beams`, by a
    fetch or by an import, it knows those names itself.
    """
    names = {specimen.name for specimen in outline.specimens} or _marked(session, key)
    if len(names) < n_beams:
        names |= set(session.scalars(select(Specimen.name).join(Specimen.series).where(_same_source(outline))))
    if len(names) != n_beams:
        return None
    return inventory(session, key, outline, again, sorted(names))


def _marked(session: Session, key: str) -> set[str]:
    """The names of the series' beams that were fetched once."""
    marks = session.scalars(select(Seed.name).where(Seed.name.startswith(f"{key}/", autoescape=True)))
    return {mark.removeprefix(f"{key}/") for mark in marks}


def inventory(
    session: Session, key: str, series: given.Series[MaterialId], again: bool, names: Sequence[str] = ()
) -> Inventory:
    """Of the beams with these `names`, or else of the series' own. `key` names the series among the seeds.

    With its files read, its beams are known by their readings too.
    """
    records = {one.name: one.records for one in series.specimens}
    marked, result = _marked(session, key), Inventory()
    for name in names or records:
        named = _by_name(session, series, name)
        copies = named + _by_readings(session, name, records.get(name, ()))
        counted = [row for row in copies if is_public(row) or row.lab.name == SEED_LAB]
        if counted:
            result.held[name] = counted[0]
        elif name in marked and not again:
            result.gone.append(name)
        else:
            result.wanted.append(name)
            if copies:
                result.in_drafts[name] = copies[0]
        # A copy known by name needs no mark, so if its lab deletes it, the next fetch fills its place.
        if name not in marked and not set(counted) & set(named):
            result.marks.append(f"{key}/{name}")
    return result


def _same_source(series: given.Series[MaterialId]) -> ColumnElement[bool]:
    stated = [part for part in ("name", "citation", "doi") if getattr(series, part)]
    return or_(*(getattr(Series, part) == getattr(series, part) for part in stated))


def _by_name(session: Session, series: given.Series[MaterialId], name: str) -> list[Series]:
    """The series of the same source that have readings for a specimen of this name."""
    query = select(Series).join(Series.specimens).where(_same_source(series), Specimen.name == name).order_by(Series.id)
    ours = Series.lab.has(name=SEED_LAB)
    return list(session.scalars(query.where(ours | Specimen.records.any(Record.n_readings > 0))))


def _by_readings(session: Session, name: str, records: Sequence[given.Record]) -> list[Series]:
    """The series with one of the beam's curves, or with a curve that was read from the same place in its file."""
    query = select(Series, Record.file).join(Series.specimens).join(Specimen.records).order_by(Series.id)
    found: list[Series] = []
    for record in records:
        if record.load_kn is not None:
            same = Record.fingerprint == blobs.fingerprint(record.readings[:2])
            if len(record.load_kn) < SHORTEST_CURVE:
                same &= Specimen.name == name
            found += session.scalars(query.where(same))
        if upload := record.upload:
            rows = session.execute(query.where(Record.file_sha256 == upload.sha256))
            found += [row for row, file in rows if file and file["options"] == upload.about["options"]]
    return found


def store(session: Session, series: given.Series[MaterialId], inventory: Inventory) -> list[str]:
    """Add the wanted beams, to the lab's own part of this series if it has one. Gives the writer's warnings."""
    session.add_all([Seed(name=mark) for mark in inventory.marks])
    if not inventory.wanted:
        return []
    writer = Writer(session, keys.ensure_lab(session, SEED_LAB).id)
    specimens = [specimen for specimen in series.specimens if specimen.name in inventory.wanted]
    same = (Series.name == series.name) & (Series.citation == series.citation)
    begun = Series.id.in_([row.id for row in inventory.held.values()])
    if row := session.scalar(select(Series).where(Series.lab_id == writer.lab_id, same | begun).order_by(Series.id)):
        writer.create_specimens(row, specimens, "specimens")
    else:
        writer.create_series(replace(series, specimens=tuple(specimens)))
    return writer.warnings
