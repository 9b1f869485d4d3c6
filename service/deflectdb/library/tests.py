"""Series in memory, ready to be scored."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import count
from pathlib import Path

from ..descriptions import MaterialId, Record, Series, Specimen
from ..descriptions.corrections import Corrections
from ..descriptions.specimens import is_described
from ..descriptions.stored import Numbered
from ..errors import Invalid
from ..mechanics.arrays import Floats
from ..scoring.curves.checks import Check
from ..scoring.curves.envelope import envelope
from ..scoring.ratios.frame import Frame
from ..scoring.ratios.preparation import CheckedRecord, Test, prepare_records
from ..scoring.ratios.selection import Selection, Source
from ..settings import shipped
from ..transfer.bundles.exports import Contents, Found

Location = str | os.PathLike[str]


class Tests:
    """The `series` that were loaded, with ids for the filters. An export or a snapshot keeps its own ids."""

    __test__ = False  # for pytest, which collects by name

    def __init__(self, found: Iterable[Found]) -> None:
        self._found = list(found)
        keeps_ids = _ids_are_distinct(self._found)
        numbers = count(1), count(1)
        self._by_id = {
            (id := one.entry["id"] if one.entry and keeps_ids else number): _numbered(one, id, keeps_ids, *numbers)
            for number, one in enumerate(self._found, 1)
        }
        self.series: tuple[Series, ...] = tuple(self._by_id.values())

    def __iter__(self) -> Iterator[tuple[Specimen, Record]]:
        return (pair for series in self.series for pair in series.tests())

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        specimens = sum(len(series.specimens) for series in self.series)
        return f"<{len(self):,} tests of {specimens:,} specimens in {len(self.series):,} series>"

    @cached_property
    def _prepared(self) -> list[CheckedRecord]:
        return list(
            prepare_records([Test(specimen, record, partial(getattr, record, "readings")) for specimen, record in self])
        )

    @property
    def checks(self) -> dict[int | None, list[Check]]:
        """By the id of each record that has any."""
        return {record.id: checks for (_, record), (_, checks) in zip(self, self._prepared, strict=True) if checks}

    @cached_property
    def selection(self) -> Selection:
        records = {record.id: record for _, record in self}

        def envelopes(ids: list[int]) -> Iterator[Floats]:
            return (envelope(*(records[id].corrections or Corrections()).apply(records[id].readings)[:2]) for id in ids)

        frame, both = Frame.of([one.row for one in self._prepared]), list(zip(self._by_id, self._found, strict=True))
        names = {id: (one.series.name, one.lab or "") for id, one in both}
        sources = {id: Source(one.series.citation, one.vetting) for id, one in both}
        return Selection(frame.take(frame.order()), names, envelopes, sources)


def _ids_are_distinct(found: list[Found]) -> bool:
    """Whether every series has ids, and none repeats, as they would in the downloads of two services."""
    entries = [one.entry for one in found if one.entry]
    specimens = [specimen for entry in entries for specimen in entry["specimens"].values()]
    records = [record for specimen in specimens for record in specimen["records"].values()]
    kinds: list[Sequence[Numbered]] = [entries, specimens, records]
    return len(entries) == len(found) and all(len({one["id"] for one in kind}) == len(kind) for kind in kinds)


def _numbered(
    found: Found, series_id: int, keeps_ids: bool, specimens: Iterator[int], records: Iterator[int]
) -> Series:
    def numbered(specimen: Specimen[MaterialId]) -> Specimen:
        if not is_described(specimen):
            message = f"{specimen.name} names a material by its id, which only a database knows. Describe it."
            raise Invalid.at(f"{found.where}: specimens", message)
        had = found.entry["specimens"].get(specimen.name) if found.entry and keeps_ids else None
        own = tuple(
            replace(one, id=had["records"][one.name]["id"] if had else next(records)) for one in specimen.records
        )
        return replace(specimen, id=had["id"] if had else next(specimens), series_id=series_id, records=own)

    return Series.of(vars(found.series) | {"specimens": tuple(map(numbered, found.series.specimens))})


def read(sources: Iterable[Location | Mapping[str, object] | Tests]) -> Contents:
    contents = Contents()
    for source in sources:
        if isinstance(source, Tests):
            contents.found += source._found
        elif isinstance(source, Mapping):
            contents.add(source)
        elif not isinstance(source, str | os.PathLike):
            raise Invalid.at("path", "Must be a path, a series as a dict, or what `load` gave.")
        elif not (path := Path(source).expanduser()).exists():
            raise Invalid.at("path", f"There is no {path}.")
        else:
            contents.read([path])
    contents.stop_on_errors()
    return contents


def load(*sources: Location | Mapping[str, object] | Tests) -> Tests:
    """Bundles from folders, zip files or exports, or series as dicts. With no argument, the seed data."""
    return Tests(read(sources or [shipped("seed_data")]).found)
