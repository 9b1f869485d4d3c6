"""Stores a collection's beams for the seed data's lab: all that the database lacks, or none."""

import shutil
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ..bundles import BUNDLE
from ..bundles.reading import Bundle
from ..descriptions import MaterialId, Series
from ..errors import Conflict, Invalid
from ..store import fetched
from ..store.database import Database
from ..store.fetched import Standing
from .catalogue import Collection, Source

# Gives a sound local copy of each file.
Download = Callable[[list[Source]], list[Path]]


@dataclass
class Outcome:
    """What became of a collection's beams. The counters are by lab."""

    beams: int = 0
    series: int = 0
    gone: int = 0
    held: Counter[str] = field(default_factory=Counter)
    in_drafts: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)

    def count(self, standing: Standing) -> None:
        self.beams += len(standing.wanted)
        self.series += bool(standing.wanted)
        self.gone += len(standing.gone)
        self.held.update(copy.lab for copy in standing.held.values())
        self.in_drafts.update(copy.lab for copy in standing.in_drafts.values())


def load(database: Database, collection: Collection, download: Download, again: bool = False) -> Outcome:
    """No file is needed for a series whose beams are all accounted for. `again` brings back deleted beams."""
    outcome, needed = Outcome(), []
    with database.read() as session:
        for folder, outline in collection.series.items():
            standing = fetched.standing(session, f"{collection.name}/{folder}", outline, again)
            if standing.wanted:
                needed.append(folder)
            else:
                outcome.count(standing)
    if not needed:
        return outcome
    read = _read(collection, needed, download)
    with database.write() as session:
        for folder, series in read.items():
            # Asked anew: the readings may show a copy that the names did not, and another fetch may have come first.
            standing = fetched.standing(session, f"{collection.name}/{folder}", series, again)
            try:
                outcome.warnings += [f"{series.name}: {text}" for text in fetched.store(session, series, standing)]
            except (Invalid, Conflict) as error:
                raise Invalid(error.errors).under(series.name) from None
            outcome.count(standing)
    return outcome


def _read(collection: Collection, folders: list[str], download: Download) -> dict[str, Series[MaterialId]]:
    """The series with their readings, by way of bundles put together in a temporary folder."""
    sources = [source for folder in folders for source in collection.sources_of(folder)]
    copies, read = download(sources), {}
    with tempfile.TemporaryDirectory(prefix="deflectdb-") as aside:
        for source, copy in zip(sources, copies, strict=True):
            Path(aside, source.file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(copy, Path(aside, source.file))
        for folder in folders:
            Path(aside, folder).mkdir(exist_ok=True)
            shutil.copyfile(collection.folder / folder / BUNDLE, Path(aside, folder, BUNDLE))
            try:
                read[folder] = Bundle(Path(aside, folder)).load()
            except Invalid as error:
                raise error.under(folder) from None
    return read
