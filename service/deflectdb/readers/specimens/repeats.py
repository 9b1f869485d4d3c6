"""Which rows are one beam: it may have several, with a reading in each, or have no name."""

from collections.abc import Iterator

from .cells import Value
from .draft import Draft, Given, Place
from .fields import field_named, is_reading, unnumbered

_DEFLECTIONS = ("deflection", "later deflection")


def _identity(row: Draft) -> tuple[str, Value | None]:
    return " ".join(str(row.peek("series", "citation", "doi")).split()), row.peek("name")


def _readings(row: Draft) -> dict[str, Given]:
    return {name: given for name, given in row.given.items() if is_reading(name)}


def _loads_and_times(row: Draft) -> set[tuple[str, Value]]:
    pairs = ((unnumbered(name), given.value) for name, given in _readings(row).items())
    return {(name, value) for name, value in pairs if name not in _DEFLECTIONS}


def _own_cells(row: Draft) -> dict[str, Given]:
    """Those that hold neither a reading nor a note."""
    return {name: one for name, one in row.given.items() if one.in_cell and not is_reading(name) and name != "notes"}


def _of_the_beam(row: Draft) -> set[str]:
    """The fields that describe the specimen itself, and that this row has in its cells."""
    return {
        name for name in _own_cells(row) if not field_named(name).path.startswith(("record", "series", "file", "name"))
    }


def _differences(first: Draft, later: Draft) -> Iterator[str]:
    """The headings under which they disagree. A later row repeats the whole description of the beam, or none of it."""
    for name, given in _own_cells(later).items():
        if name in first.given and first.given[name].value != given.value:
            yield given.place.heading
    if described := _of_the_beam(later):
        yield from (first.columns[name].heading for name in sorted(described ^ _of_the_beam(first)))


def _add(first: Draft, later: Draft) -> None:
    if not first.later_rows:
        first.warnings.append("Later rows have the same name, and were taken as more readings of the same beam.")
    first.later_rows[later.number] = _readings(later)
    first.given |= _own_cells(later)
    if later.in_cells("notes") and (note := str(later.peek("notes"))) not in (notes := str(first.peek("notes") or "")):
        first.given["notes"] = later.given["notes"]._replace(value=f"{notes}\n{note}".strip())


def _repeats_description(above: Draft, row: Draft) -> bool:
    names = _of_the_beam(row)
    return names == _of_the_beam(above) and all(row.given[name].value == above.given[name].value for name in names)


def name_unnamed(rows: list[Draft]) -> None:
    """Call an unnamed beam by its row. One that repeats the named beam above it may be that beam, and is a fault."""
    named_above = None
    for row in rows:
        if row.which("name"):
            named_above = row
        elif named_above and _identity(named_above)[0] == _identity(row)[0] and _repeats_description(named_above, row):
            row.fault("name", f"Missing. Is this the beam of row {named_above.number} again, or its twin? Name it.")
        else:
            row.given["name"] = Given(f"Row {row.number}", Place(0, "name"))
            row.warnings.append("No name is given, so the beam is called by the number of its row.")


def join_repeats(rows: list[Draft]) -> list[Draft]:
    """One row for each beam. A later row of its name is added to it, or else gets a fault."""
    beams = []
    firsts: dict[tuple[str, Value | None], tuple[Draft, set[tuple[str, Value]]]] = {}
    for row in rows:
        first, seen = firsts.setdefault(_identity(row), (row, set()))
        has_reading = any(unnumbered(name) in _DEFLECTIONS and row.in_cells(name) for name in row.given)
        if first is row or not has_reading or not row.in_cells("name"):
            beams.append(row)
        elif heading := next(_differences(first, row), None):
            row.fault("name", f"Row {first.number} has the same name, but differs in “{heading}”.")
            continue
        elif seen & _loads_and_times(row):
            row.fault("name", f"Row {first.number} has the same name, and the beam has a reading at this load or time.")
            continue
        else:
            _add(first, row)
        seen |= _loads_and_times(row)
    return beams
