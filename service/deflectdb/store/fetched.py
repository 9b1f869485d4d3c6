"""Which beams of a collection's series a database has, or once had, and the storing of the rest."""

import hashlib
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from .. import descriptions as given
from ..descriptions import MaterialId
from . import blobs, keys
from .access import is_public
from .startup import SEED_LAB
from .tables import Record, Seed, Series, Specimen
from .writer import Writer


class Copy(NamedTuple):
    """Where a beam is stored already."""

    lab: str
    series_id: int


@dataclass
class Standing:
    """Of one series' beams, by name. Each is `wanted`, `held` or `gone`."""

    wanted: list[str] = field(default_factory=list)
    held: dict[str, Copy] = field(default_factory=dict)
    gone: list[str] = field(default_factory=list)  # fetched once, and not found now
    in_drafts: dict[str, Copy] = field(default_factory=dict)  # wanted, though a lab has a private copy
    marks: list[str] = field(default_factory=list)  # for the table of seeds, so that they are not fetched twice


def standing(session: Session, key: str, series: given.Series[MaterialId], again: bool) -> Standing:
    """`key` names the series among the seeds. With its files read, its beams are known by their readings too."""
    marked = set(session.scalars(select(Seed.name).where(Seed.name.startswith(f"{key}/", autoescape=True))))
    result = Standing()
    for specimen in series.specimens:
        name, mark = specimen.name, f"{key}/{specimen.name}"
        named = _by_name(session, series, name)
        copies = named + _by_readings(session, specimen)
        counted = [row for row in copies if is_public(row) or row.lab.name == SEED_LAB]
        if counted:
            result.held[name] = Copy(counted[0].lab.name, counted[0].id)
        elif mark in marked and not again:
            result.gone.append(name)
        else:
            result.wanted.append(name)
            if copies:
                result.in_drafts[name] = Copy(copies[0].lab.name, copies[0].id)
        # A copy known by name needs no mark, so if its lab deletes it, the next fetch fills its place.
        if mark not in marked and not set(counted) & set(named):
            result.marks.append(mark)
    return result


def _by_name(session: Session, series: given.Series[MaterialId], name: str) -> list[Series]:
    """The series of the same source that have readings for a specimen of this name."""
    same_source = [
        getattr(Series, part) == getattr(series, part) for part in ("name", "citation", "doi") if getattr(series, part)
    ]
    query = select(Series).join(Series.specimens).where(or_(*same_source), Specimen.name == name).order_by(Series.id)
    ours = Series.lab.has(name=SEED_LAB)
    return list(session.scalars(query.where(ours | Specimen.records.any(Record.n_readings > 0))))


def _by_readings(session: Session, specimen: given.Specimen[MaterialId]) -> list[Series]:
    """The series with one of the specimen's curves, or with a curve that was read from the same place in its file."""
    query = select(Series, Record.file).join(Series.specimens).join(Specimen.records).order_by(Series.id)
    found: list[Series] = []
    for record in specimen.records:
        if record.load_kn is not None:
            fingerprint = blobs.fingerprint(np.array(record.readings[:2], float))
            found += session.scalars(query.where(Record.fingerprint == fingerprint))
        if upload := record.upload:
            rows = session.execute(query.where(Record.file_sha256 == hashlib.sha256(upload.data).hexdigest()))
            found += [row for row, file in rows if file and file["options"] == upload.about["options"]]
    return found


def store(session: Session, series: given.Series[MaterialId], standing: Standing) -> list[str]:
    """Add the wanted beams, to the lab's own part of this series if it has one. Gives the writer's warnings."""
    session.add_all([Seed(name=mark) for mark in standing.marks])
    if not standing.wanted:
        return []
    writer = Writer(session, keys.ensure_lab(session, SEED_LAB).id)
    specimens = [specimen for specimen in series.specimens if specimen.name in standing.wanted]
    same = (Series.name == series.name) & (Series.citation == series.citation)
    begun = Series.id.in_([copy.series_id for copy in standing.held.values()])
    if row := session.scalar(select(Series).where(Series.lab_id == writer.lab_id, same | begun).order_by(Series.id)):
        writer.create_specimens(row, specimens, "specimens")
    else:
        writer.create_series(replace(series, specimens=tuple(specimens)))
    return writer.warnings
