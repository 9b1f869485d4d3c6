"""The papers' beams, shipped in seed_data/."""

from .schemas import json
from .schemas.base import load
from .schemas.series import Series
from .settings import shipped
from .store import startup
from .store.database import Database


def seed(database: Database) -> int:
    """Load the bundles that this database has never had, and count them."""
    paths = shipped("seed_data").glob("*/series.json")
    return startup.load_seeds(database, {p.parent.name: load(Series(), json.parse(p.read_bytes())) for p in paths})
