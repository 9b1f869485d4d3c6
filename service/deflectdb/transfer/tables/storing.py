"""Stores a parsed table, within its caller's one transaction."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import selectinload

from ... import descriptions as given
from ...errors import Conflict, FieldError, Invalid
from ...store import bulk
from ...store.access import is_public
from ...store.tables import Series, Specimen
from ...store.writing.adding import Addition, names_in
from ...store.writing.writer import Writer
from .parsing import Group, ParsedTable


class Filled(NamedTuple):
    row: Series
    created: bool
    n_specimens: int


def _doi(text: object) -> str:
    return re.sub(r"^(https?://(dx\.)?doi\.org/|doi:\s*)", "", str(text).casefold())


def _clashes(
    group: Group, series: Series, taken: Mapping[tuple[int, str], int], writer: Writer
) -> Iterator[FieldError]:
    """With a series that is there already. A table adds to it, and never changes it."""
    for row, specimen in group.entries:
        if id := taken.get((series.id, specimen.name)):
            message = f"The name “{specimen.name}” is already taken, by specimen {id}."
            yield row.locate({"field": "name", "message": message})
    status = "published" if is_public(series) else "draft"
    for name, value in group.described.items():
        stored = status if name == "status" else getattr(series, name)
        if stored == value or (name == "doi" and _doi(stored) == _doi(value)):
            continue
        if stored and name in ("doi", "status"):
            message = f"Your series “{series.name}” has another: {stored}. Change that, or name another series."
            yield group.stated[name].locate({"field": f"series.{name}", "message": message})
        else:
            writer.warnings.append(
                f"The series “{series.name}” is there already, so the table's {name} was not stored."
            )
    if status == "published":
        writer.warnings.append(f"The series “{series.name}” is published, so what is added to it is public at once.")


def specimens_of(parsed: ParsedTable) -> list[given.Specimen]:
    return [entry.specimen for group in parsed.groups.values() for entry in group.entries]


def _stored_series(parsed: ParsedTable, writer: Writer, target: Series | None) -> dict[str | None, Series]:
    """Those of the table's series that the lab has already, by the names of their groups."""
    own = select(Series).where(Series.lab_id == writer.lab_id).options(selectinload(Series.published_results))
    found: dict[str | None, Series] = {None: target} if target else {}
    for names in bulk.batches(name for name in parsed.groups if name is not None):
        found |= {row.name: row for row in writer.session.scalars(own.where(Series.name.in_(names)))}
    return {name: found[name] for name in parsed.groups if name in found}


def store(parsed: ParsedTable, writer: Writer, target: Series | None) -> tuple[list[Specimen], list[Filled]]:
    """The specimens in the order of their rows, and their series. `target` is that of series_id."""
    writer.warnings += parsed.warnings
    there = _stored_series(parsed, writer, target)
    if target and target not in there.values():
        writer.warnings.append(f"Every row names its series, so none was added to that of series_id, “{target.name}”.")
    names = {(row.id, entry.specimen.name) for name, row in there.items() for entry in parsed.groups[name].entries}
    taken = names_in(writer.session, Specimen.series_id, names)
    if clashes := [one for name, row in there.items() for one in _clashes(parsed.groups[name], row, taken, writer)]:
        raise Conflict(clashes[0]["message"], errors=clashes[: Invalid.MOST])
    additions = []
    for name, group in parsed.groups.items():
        series = there.get(name) or group.series
        assert series is not None
        additions.append(Addition(series, [entry.specimen for entry in group.entries], None))
    stored: dict[int, Specimen] = {}
    filled: dict[int, Filled] = {}
    for (name, group), (row, specimens, warnings) in zip(parsed.groups.items(), writer.add(additions), strict=True):
        writer.warnings += [f"{row.name}: {text}" for text in warnings] if len(parsed.groups) > 1 else warnings
        stored |= {entry.row.number: specimen for entry, specimen in zip(group.entries, specimens, strict=True)}
        before = filled[row.id].n_specimens if row.id in filled else 0
        filled[row.id] = Filled(row, name not in there, before + len(specimens))
    return [stored[number] for number in sorted(stored)], list(filled.values())
