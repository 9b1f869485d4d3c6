"""The series shipped in seed_data/."""

from ..settings import shipped
from ..store import startup
from ..store.database import Database
from .bundles.reading import find_bundles
from .collections import catalogue


def seed(database: Database) -> int:
    """Load the bundles that this database has never had, and count them."""
    seeds = {bundle.folder.name: bundle.load() for bundle in find_bundles(shipped("seed_data"))}
    fetched = [outline.series for one in catalogue.chosen(catalogue.ALL) for outline in one.outlines.values()]
    startup.describe_papers(database, [*seeds.values(), *fetched])
    return startup.load_seeds(database, seeds)
