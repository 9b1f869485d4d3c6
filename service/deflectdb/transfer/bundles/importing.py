"""Stores bundles in a database: all of them, or none."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from sqlalchemy import select
from sqlalchemy.orm import Session

from ... import descriptions as given
from ... import limits
from ...descriptions import MaterialId
from ...descriptions.filters import Search
from ...errors import Conflict, Problem
from ...store import bulk, documents, keys, lists, manifest
from ...store.access import Viewer
from ...store.database import Database, data_revision
from ...store.tables import Series
from ...store.writing.adding import Added, Addition
from ...store.writing.preparing import Preparation
from ...store.writing.writer import Writer, described_tests
from . import MANIFEST, duplicates
from .archives import read_inside
from .exports import NO_HISTORY, Contents, Found, Outcome

_SPECIMENS_AT_ONCE = 2000


@dataclass(eq=False)
class _Owned:
    """A bundle, and the lab that gets it. What is worked out before the write lock is kept for use under it."""

    found: Found
    owner: str

    @cached_property
    def key(self) -> bytes:
        return duplicates.of_bundle(self.found.series)

    @cached_property
    def _stamped(self) -> given.Series[MaterialId]:
        found = self.found
        return manifest.stamped(found.series, found.entry) if found.entry and found.in_manifest else found.series

    def series(self, restoring: bool) -> given.Series[MaterialId]:
        return self._stamped if restoring else self.found.series


def store(contents: Contents, database: Database, lab: str | None, dry_run: bool) -> Outcome:
    if lab is None and not all(one.lab for one in contents.found):
        raise Problem("Give --lab NAME. Only an export or a snapshot names its own labs.")
    owned = [_Owned(one, owner) for one, owner in zip(contents.found, _owners(contents, lab), strict=True)]
    with database.read() as session:
        restoring = _is_restore(contents, session)
        new, revision = _not_there(session, owned), data_revision(session)
        lab_ids = {owner: keys.lab_id(session, owner) for owner in {one.owner for one in new}}
    preparation = Preparation()
    for group in contents.track(list(_groups(new)), "Checking"):
        specimens = [specimen for one in group for specimen in one.series(restoring).specimens]
        preparation.add(described_tests(database, lab_ids[group[0].owner], specimens))
    with database.write(dry_run) as session:
        # Asked anew, as another write may have come first.
        if restoring := _is_restore(contents, session):
            _restore(contents, session, lab)
        elif contents.manifests:
            _add_materials(contents, session, lab)
        if session.info["previous_revision"] != revision:
            new = _not_there(session, owned)
        for group in _groups(new):
            writer = Writer(session, keys.ensure_lab(session, group[0].owner).id, preparation)
            _add(contents, writer, group, restoring)
        contents.stop_on_errors()
    stored = set(new)
    return Outcome([one.found.series for one in new], [one.found.series for one in owned if one not in stored])


def _is_restore(contents: Contents, session: Session) -> bool:
    return len(contents.manifests) == 1 and manifest.is_empty(session)


def _groups(owned: list[_Owned]) -> Iterator[list[_Owned]]:
    """Runs of one lab's series, of a few thousand specimens each, which bounds the rows that are held at once."""
    group: list[_Owned] = []
    size = 0
    for one in owned:
        if group and (size >= _SPECIMENS_AT_ONCE or one.owner != group[0].owner):
            yield group
            group, size = [], 0
        group.append(one)
        size += len(one.found.series.specimens)
    if group:
        yield group


def _add(contents: Contents, writer: Writer, group: list[_Owned], restoring: bool) -> None:
    additions = [Addition(one.series(restoring), one.series(restoring).specimens) for one in group]
    for one, outcome in zip(group, writer.batch().add_series(additions, share_materials=False), strict=True):
        if isinstance(outcome, Added):
            contents.warnings += [f"{outcome.series.name}: {text}" for text in outcome.warnings]
        else:
            contents.fault(one.found.where, outcome.errors)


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


def _not_there(session: Session, owned: list[_Owned]) -> list[_Owned]:
    """Those that are not stored already, unchanged."""
    names: set[str] = set()
    for batch in bulk.batches({one.found.series.name for one in owned}):
        names.update(session.scalars(select(Series.name).where(Series.name.in_(batch))))
    matched: set[int] = set()
    return [one for one in owned if not (one.found.series.name in names and _is_there(session, one, matched))]


def _is_there(session: Session, one: _Owned, matched: set[int]) -> bool:
    """Each stored series stands for one bundle at most, since two labs may have published the same."""
    viewer = Viewer(keys.lab_id(session, one.owner))
    namesakes = select(Series).where(Series.name == one.found.series.name, viewer.sees(Series))
    for row in session.scalars(namesakes.order_by(Series.lab_id != viewer.lab_id, Series.id)).all():
        if (
            row.id not in matched
            and duplicates.of_stored(lists.whole_series(session, row), one.found.series) == one.key
        ):
            matched.add(row.id)
            return True
    return False


def _restore(contents: Contents, session: Session, lab: str | None) -> None:
    [(place, entries)] = contents.manifests
    try:
        manifest.restore(session, entries, lab, lambda digest: read_inside(place, f"kept/{digest}", 2**31))
    except (KeyError, TypeError, ValueError) as error:
        raise Problem(f"{place / MANIFEST} is damaged ({error!r}).") from None
    if entries["format"] == 1:
        contents.warnings += [
            f"{one.series.name}: If it was a draft that its release date made public, this export does not say so. "
            "It is restored as published."
            for one in contents.found
            if one.series.status == "published" and one.series.release_date
        ]


def _add_materials(contents: Contents, session: Session, lab: str | None) -> None:
    contents.warnings.append(NO_HISTORY)
    for owner, material in (pair for one in contents.manifests for pair in one.listed_materials()):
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
