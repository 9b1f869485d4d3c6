"""What is done to a database before it is used."""

from collections.abc import Iterable, Mapping

from sqlalchemy import select
from sqlalchemy.orm import Session

from .. import descriptions
from ..descriptions import MaterialId
from ..descriptions.series import PAPER
from . import documents, keys, scoring_rows
from .database import Database
from .tables import Seed, Series
from .writing.writer import Writer

SEED_LAB = "Literature"


def prepare(database: Database) -> None:
    """Migrate the schema, and rebuild the scoring rows if this release packs them differently."""
    database.migrate()
    with database.read() as session:
        current = scoring_rows.is_current(session)
    if not current:
        with database.write() as session:
            scoring_rows.rebuild(session)


def _unloaded(session: Session, seeds: Mapping[str, descriptions.Series[MaterialId]]) -> list[str]:
    return sorted(seeds.keys() - set(session.scalars(select(Seed.name))))


def load_seeds(database: Database, seeds: Mapping[str, descriptions.Series[MaterialId]]) -> int:
    """Load each seed once in the database's life, so that a deleted series stays deleted."""
    with database.read() as session:
        if not _unloaded(session, seeds):
            return 0
    loaded = 0
    with database.write() as session:
        for name in _unloaded(session, seeds):
            session.add(Seed(name=name))
            # Imported already, from an export of another database: a copy would be scored twice.
            # Or the lab has entered it itself under this name, which must not keep the service from starting.
            source = (Series.citation == seeds[name].citation) | Series.lab.has(name=SEED_LAB)
            same = (Series.name == seeds[name].name, source)
            if not session.scalar(select(Series.id).where(*same).limit(1)):
                Writer(session, keys.ensure_lab(session, SEED_LAB).id).create_series(seeds[name])
                loaded += 1
    return loaded


def describe_papers(database: Database, shipped: Iterable[descriptions.Series[MaterialId]]) -> None:
    """Give their authors, title, year and venue to shipped series that an earlier release stored without them."""
    papers = {one.citation: documents.columns(one, PAPER) for one in shipped if one.authors}
    undescribed = select(Series).where(
        Series.lab.has(name=SEED_LAB), Series.citation.in_(papers), *(getattr(Series, name).is_(None) for name in PAPER)
    )
    with database.read() as session:
        if session.scalar(undescribed.limit(1)) is None:
            return
    with database.write() as session:
        for row in session.scalars(undescribed):
            documents.assign(row, papers[row.citation])
