"""A row's records: a first loading, with the loads and readings that the row lists, and a sustained test."""

from itertools import pairwise

from .draft import Document, Draft
from .fields import READINGS, SHEAR_SPANS, numbered
from .loading import describe_loading, total_load
from .sustained import HELD, Sustained, describe_sustained

_NEAR_FAILURE = 0.8
_EVENTS = ("cracking", "service", "failure")  # whose loads a record keeps
_EVENT_FIELDS = [f"{event} {quantity}" for event in _EVENTS for quantity in ("load", "moment")]

Reading = tuple[float, float]  # the total load, and the deflection


def _take_deflection_at_service_load(row: Draft) -> None:
    """A table that has a service load, a deflection and no other load for it."""
    has_load = row.which("load", "moment") or row.columns.keys() & {"load", "moment", "service deflection"}
    if row.in_cells("deflection") and row.which("service load", "service moment") and not has_load:
        row.warnings.append(f"“{row.place('deflection').heading}” was taken to be at the service load.")
        row.rename("deflection", "service deflection")


def _reading(row: Draft, total: float | None, load: str, moment: str, deflection: str) -> Reading | None:
    """None where a part of it is missing or at fault."""
    measured = row.figure(deflection)
    if not row.which(load, moment) and row.in_cells(deflection):
        row.fault(load, f"The {deflection} needs the load at which it was read.")
    if total is None or measured is None:
        return None
    row.places.setdefault("record.load_kn", row.place(load, moment))
    row.places.setdefault("record.deflection_mm", row.place(deflection))
    for name in [name for name, value in ((load, total), (deflection, measured)) if value < 0]:
        row.fault(row.which(name, moment) or name, "Is negative. Loads and deflections are positive downward.")
    return (total, measured) if min(total, measured) >= 0 else None


def _reading_at(row: Draft, event: str, total: float | None) -> Reading | None:
    return _reading(row, total, f"{event} load", f"{event} moment", f"{event} deflection")


def _numbered_readings(row: Draft) -> list[Reading | None]:
    readings = []
    for number in row.numbers(READINGS):
        load, moment, deflection = (numbered(name, number) for name in READINGS)
        readings.append(_reading(row, total_load(row, load, moment), load, moment, deflection))
        if row.in_cells(load, moment) and not row.which(deflection):
            advice = "If it is the load at failure, it is the failure load."
            row.fault(deflection, f"The {load} has no deflection. {advice}")
    return readings


def _in_order(row: Draft, readings: list[Reading]) -> list[Reading]:
    rising = sorted(readings)
    if all(before[1] <= after[1] for before, after in pairwise(rising)):
        return rising
    row.warnings.append("The deflection does not rise with the load, so the readings were kept in the columns' order.")
    return readings


def _readings(row: Draft, loads: dict[str, float | None], held: Sustained | None) -> list[Reading]:
    """Those of the first loading. `loads` are the events'. A held load that ends it is also its service load."""
    _take_deflection_at_service_load(row)
    readings = [reading for part in row.with_later_rows() for reading in _numbered_readings(part) if reading]
    named = [_reading_at(row, event, loads[event]) for event in ("cracking", "service")]
    if row.which("yield deflection"):
        named.append(_reading_at(row, "yield", total_load(row, "yield load", "yield moment")))
    else:
        for name in ("yield load", "yield moment"):
            row.pass_over(name, "the row has no yield deflection")
    if held and held.load_kn and 0 in held.deflections:
        named.append((held.load_kn, held.deflections[0]))
    readings += [reading for reading in dict.fromkeys(named) if reading and reading not in readings]
    if held and 0 in held.deflections and readings and loads["service"] is None and held.load_kn == max(readings)[0]:
        row.put("record.service_load_kn", held.load_kn, *HELD)
    if len(readings) > 1 and loads["failure"] and max(readings)[0] > _NEAR_FAILURE * loads["failure"]:
        row.warnings.append(
            "A reading is near failure. Scoring draws straight lines between readings, so unless another lies at or "
            "just above the service load, the beam will seem too soft."
        )
    return _in_order(row, readings)


def _describes_a_test(row: Draft) -> bool:
    has_own_part = any(
        place.position for path, place in row.places.items() if path.startswith("record.") and path in row.values
    )
    return has_own_part or row.in_cells(*SHEAR_SPANS, "load", "moment", *_EVENT_FIELDS)


def _with_readings(record: Document, against: str, readings: list[Reading]) -> Document:
    if not readings:
        return record
    first, deflections = map(list, zip(*readings, strict=True))
    return {"source": "table"} | record | {against: first, "deflection_mm": deflections}


def _as_sustained(stated: Document, is_second: bool) -> Document:
    """It shares the loading and the gauge with the first loading, which keeps the loads of the events."""
    events = [f"{event}_load_kn" for event in _EVENTS]
    record = {"sustained": {}} | {name: value for name, value in stated.items() if name not in events}
    name = stated.get("name")
    return record | {
        "name": f"{name}, sustained" if name and is_second else name or "sustained",
        "history": "sustained",
    }


def describe_records(row: Draft) -> tuple[Document, list[Document]]:
    """The record that a curve of this row would fill, and the records that the row makes by itself."""
    describe_loading(row)
    loads = {event: total_load(row, f"{event} load", f"{event} moment") for event in _EVENTS}
    for event, load in loads.items():
        row.put(f"record.{event}_load_kn", load, f"{event} load", f"{event} moment")
    held = describe_sustained(row)
    readings = _readings(row, loads, held)

    stated: Document = {"loading": {}} | row.part("record.")
    is_declared_sustained = stated.get("history") == "sustained"
    not_its_own = ("sustained", "history") if is_declared_sustained else ("sustained",)
    rising: Document = {"name": "test"} | {name: value for name, value in stated.items() if name not in not_its_own}
    if not held:
        is_needed = readings or "record.sustained.load_kn" in row.places or _describes_a_test(row)
        return rising, [_with_readings(rising, "load_kn", readings)] if is_needed else []
    records = [_with_readings(rising, "load_kn", readings)] if readings or row.in_cells(*_EVENT_FIELDS) else []
    sustained = _as_sustained(stated, is_second=bool(records))
    records.append(_with_readings(sustained, "days", list(held.deflections.items())))
    if len(records) > 1 and (why := row.inferred.get("records.0.loading.kind")):
        row.inferred["records.1.loading.kind"] = why
    return sustained if is_declared_sustained else rising, records
