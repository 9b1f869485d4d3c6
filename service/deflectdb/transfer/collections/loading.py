"""Stores a collection's beams for the seed data's lab: all that the database lacks, or none."""

from collections import Counter
from dataclasses import dataclass, field

from ...errors import Conflict, Invalid
from ...store.database import Database
from ...store.writing import fetched
from ...store.writing.fetched import Inventory
from .collection import Collection
from .sources import Download


@dataclass
class Outcome:
    """What became of a collection's beams. The counters are by lab."""

    beams: int = 0
    series: int = 0
    gone: int = 0
    held: Counter[str] = field(default_factory=Counter)
    in_drafts: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)

    def count(self, inventory: Inventory) -> None:
        self.beams += len(inventory.wanted)
        self.series += bool(inventory.wanted)
        self.gone += len(inventory.gone)
        self.held.update(row.lab.name for row in inventory.held.values())
        self.in_drafts.update(row.lab.name for row in inventory.in_drafts.values())


def load(database: Database, collection: Collection, download: Download, again: bool = False) -> Outcome:
    """No file is needed for a series whose beams are all accounted for. `again` brings back deleted beams."""
    outcome, needed = Outcome(), []
    with database.read() as session:
        for key, outline in collection.outlines.items():
            inventory = fetched.inventory_by_names(
                session, f"{collection.name}/{key}", outline.series, outline.n_beams, again
            )
            if inventory is None or inventory.wanted:
                needed.append(key)
            else:
                outcome.count(inventory)
    if not needed:
        return outcome
    read = collection.read(needed, download)
    with database.write() as session:
        for key, series in read.items():
            # Asked anew: the readings may show a copy that the names did not, and another fetch may have come first.
            inventory = fetched.inventory(session, f"{collection.name}/{key}", series, again)
            try:
                outcome.warnings += [f"{series.name}: {text}" for text in fetched.store(session, series, inventory)]
            except (Invalid, Conflict) as error:
                raise Invalid(error.errors).under(series.name) from None
            outcome.count(inventory)
    return outcome
