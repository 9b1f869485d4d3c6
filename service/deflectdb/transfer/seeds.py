"""The series shipped in seed_data/."""

from ..descriptions import Series
from ..schemas import json
from ..schemas import series as shapes
from ..schemas.base import load_as
from ..settings import shipped
from ..store import startup
from ..store.database import Database
from .collections import catalogue


def seed(database: Database) -> int:
    """Load the bundles that this database has never had, and count them."""
    paths = shipped("seed_data").glob("*/series.json")
    seeds = {p.parent.name: load_as(Series, shapes.Series(), json.parse(p.read_bytes())) for p in paths}
    fetched = [outline.series for one in catalogue.chosen(catalogue.ALL) for outline in one.outlines.values()]
    startup.describe_papers(database, [*seeds.values(), *fetched])
    return startup.load_seeds(database, seeds)
