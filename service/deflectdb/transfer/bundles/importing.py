"""Stores bundles in a database: all of them, or none."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from sqlalchemy import select
from sqlalchemy.orm import Session

from ... import limits
from ...descriptions.filters import Search
from ...errors import Conflict, Invalid, Problem
from ...store import documents, keys, ledger, lists
from ...store.access import Viewer
from ...store.database import Database
from ...store.tables import Series
from ...store.writer import Writer
from . import LEDGER, duplicates
from .archives import read_inside
from .exports import NO_HISTORY, Contents, Found, Outcome


def store(contents: Contents, database: Database, lab: str | None, dry_run: bool) -> Outcome:
    if lab is None and not all(one.lab for one in contents.found):
        raise Problem("Give --lab NAME. Only a whole export, or a snapshot, names its own labs.")
    outcome = Outcome()
    with database.write(dry_run) as session:
        restoring = len(contents.ledgers) == 1 and ledger.is_empty(session)
        if restoring:
            _restore(contents, session, lab)
        elif contents.ledgers:
            _add_materials(contents, session, lab)
        owned = list(zip(contents.found, _owners(contents, lab), strict=True))
        matched: set[int] = set()
        there = [_is_there(session, one, owner, matched) for one, owner in owned]
        for (one, owner), is_there in contents.track(list(zip(owned, there, strict=True)), "Storing"):
            if is_there:
                outcome.passed_over.append(one.series)
                continue
            writer = Writer(session, keys.ensure_lab(session, owner).id)
            try:
                with session.begin_nested():
                    writer.create_series(
                        ledger.stamped(one.series, one.entry) if restoring and one.entry else one.series
                    )
            except (Invalid, Conflict) as error:
                contents.fault(one.where, error.errors)
            outcome.stored.append(one.series)
            contents.warnings += [f"{one.series.name}: {text}" for text in writer.warnings]
        contents.stop_on_errors()
    return outcome


def _owners(contents: Contents, lab: str | None) -> Iterator[str]:
    """One lab cannot have two series of one name, and renaming one would change a snapshot's hash."""
    seen: Counter[str] = Counter()
    for one in contents.found:
        seen[one.series.name] += 1
        if lab and one.exported and seen[one.series.name] > 1:
            yield (other := f"{lab} ({seen[one.series.name]})")
            contents.warnings.append(f"Several labs have a series “{one.series.name}”, so one goes to the lab {other}.")
        else:
            yield lab or str(one.lab)


def _is_there(session: Session, one: Found, owner: str, matched: set[int]) -> bool:
    """Each stored series stands for one bundle at most, since two labs may have published the same."""
    viewer = Viewer(keys.lab_id(session, owner))
    namesakes = select(Series).where(Series.name == one.series.name, viewer.sees(Series), Series.id.not_in(matched))
    rows = session.scalars(namesakes.order_by(Series.lab_id != viewer.lab_id, Series.id)).all()
    key = rows and duplicates.of_bundle(one.series)
    same = next((row for row in rows if duplicates.of_stored(lists.whole_series(session, row)) == key), None)
    if same:
        matched.add(same.id)
    return same is not None


def _restore(contents: Contents, session: Session, lab: str | None) -> None:
    [(place, entries)] = contents.ledgers
    try:
        ledger.restore(session, entries, lab, lambda digest: read_inside(place, f"kept/{digest}", 2**31))
    except (KeyError, TypeError, ValueError) as error:
        raise Problem(f"{place / LEDGER} is damaged ({error!r}).") from None
    if entries["format"] == 1:
        contents.warnings += [
            f"{one.series.name}: If it was a draft that its release date made public, this export does not say so. "
            "It is restored as published."
            for one in contents.found
            if one.series.status == "published" and one.series.release_date
        ]


def _add_materials(contents: Contents, session: Session, lab: str | None) -> None:
    contents.warnings.append(NO_HISTORY)
    for owner, material in (pair for one in contents.ledgers for pair in one.listed_materials()):
        writer = Writer(session, keys.ensure_lab(session, lab or owner).id)
        listed = lists.Lister(session, writer.viewer, 0, limits.LARGEST_ID).materials(
            Search(name=material.name, listed=True)
        )
        if not any(
            replace(documents.described_material(row), id=None) == material
            for row in listed
            if row.lab_id == writer.lab_id
        ):
            try:
                writer.create_material(material)
            except Conflict as error:
                contents.warnings.append(f"A material was left out. {error.detail}")
