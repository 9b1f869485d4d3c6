"""Stores a plan, within its caller's one transaction."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import select

from ...errors import Conflict, FieldError, Invalid
from ...store.access import is_public
from ...store.tables import Series, Specimen
from ...store.writer import Writer
from .plans import Group, Plan


class Filled(NamedTuple):
    row: Series
    created: bool
    n_specimens: int


def _doi(text: object) -> str:
    return re.sub(r"^(https?://(dx\.)?doi\.org/|doi:\s*)", "", str(text).casefold())


def _clashes(group: Group, series: Series, writer: Writer) -> Iterator[FieldError]:
    """With a series that is there already. A table adds to it, and never changes it."""
    names = select(Specimen.name, Specimen.id).where(Specimen.series_id == series.id)
    taken = dict(writer.session.execute(names).all())
    for row, specimen in group.entries:
        if id := taken.get(specimen.name):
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


def store(plan: Plan, writer: Writer, target: Series | None) -> tuple[list[Specimen], list[Filled]]:
    """The specimens in the order of their rows, and their series. `target` is that of series_id."""
    writer.warnings += plan.warnings
    own = select(Series).where(Series.lab_id == writer.lab_id)
    there = {
        name: target if name is None else writer.session.scalar(own.where(Series.name == name)) for name in plan.groups
    }
    if target and target not in there.values():
        writer.warnings.append(f"Every row names its series, so none was added to that of series_id, “{target.name}”.")
    if clashes := [one for name, row in there.items() if row for one in _clashes(plan.groups[name], row, writer)]:
        raise Conflict(clashes[0]["message"], errors=clashes[: Invalid.MOST])
    stored: dict[int, Specimen] = {}
    filled: dict[int, Filled] = {}
    for name, group in plan.groups.items():
        if not (series := there[name]):
            assert group.series is not None
            series = writer.create_series(group.series)
        start = len(writer.warnings)
        rows = writer.create_specimens(series, [entry.specimen for entry in group.entries])
        if len(plan.groups) > 1:
            writer.warnings[start:] = [f"{series.name}: {text}" for text in writer.warnings[start:]]
        stored |= {entry.row.number: row for entry, row in zip(group.entries, rows, strict=True)}
        before = filled[series.id].n_specimens if series.id in filled else 0
        filled[series.id] = Filled(series, not there[name], before + len(rows))
    return [stored[number] for number in sorted(stored)], list(filled.values())
