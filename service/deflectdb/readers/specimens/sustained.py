"""A row's sustained test: the load that was held, and the deflections at loading and later."""

from typing import NamedTuple

from .cells import rounded
from .draft import Draft
from .fields import CONDITIONS, LATER_READINGS, numbered
from .loading import total_load

HELD = ("sustained load", "sustained moment")
_TIMES = ("time under load", "age at reading")
_ROUNDING_DAYS = 1.0


class Sustained(NamedTuple):
    load_kn: float | None  # None if the row lacks it, which validation will say
    deflections: dict[float, float]  # by days under load, in order


def take_api_names(row: Draft) -> None:
    """In the API, a sustained record has `deflection_mm` beside `days`, and may repeat its load in `load_kn`."""
    is_declared = row.peek("history") == "sustained"
    if is_declared and not row.which(*HELD):
        row.rename("load", "sustained load")
        row.rename("moment", "sustained moment")
    for number in row.numbers(_TIMES) if row.which(*HELD) else ():
        load, moment, deflection, later = (
            numbered(name, number) for name in ("load", "moment", "deflection", "later deflection")
        )
        if row.in_cells(deflection) and not row.which(load, moment) and later not in row.columns:
            row.rename(deflection, later)
            if not is_declared:
                row.warnings.append(
                    f"“{row.place(later).heading}” was taken as a later deflection, not that at loading."
                )


def _days_under_load(row: Draft, time: str, age: str) -> float | None:
    """As stated, or from the concrete's age. None if they are not known."""
    days, age_then, age_at_loading = row.figure(time), row.figure(age), row.figure("age at loading")
    if days is not None and days < 0:
        row.fault(time, "Is negative. Days count up from the loading, which is day 0.")
        return None
    if age_then is None or age_at_loading is None:
        return days
    from_age = rounded(age_then - age_at_loading)
    if from_age < 0:
        row.fault(age, f"Is before the loading, at {age_at_loading:g} days. Is it the time under load?")
        return None
    if days is not None and abs(days - from_age) > _ROUNDING_DAYS:
        row.fault(age, f"Gives {from_age:g} days under load, but “{row.place(time).heading}” gives {days:g}.")
    return from_age if days is None else days


def _add_later_reading(row: Draft, number: int, deflections: dict[float, float]) -> None:
    time, age, later = (numbered(name, number) for name in LATER_READINGS)
    days, measured = _days_under_load(row, time, age), row.figure(later)
    if measured is None:
        if row.in_cells(time, age):
            row.fault(later, f"“{row.place(time, age).heading}” has no {later}.")
    elif not row.which(time, age):
        blank = age if age in row.columns else time
        row.fault(blank, f"The {later} needs its {time}, or else the concrete's {age}.")
    elif days is not None:
        row.places["record.days"], row.places["record.deflection_mm"] = row.place(time, age), row.place(later)
        if deflections.setdefault(days, measured) != measured:
            row.fault(later, f"Day {days:g} under load has another deflection already: {deflections[days]:g} mm.")


def _check_growth(row: Draft, deflections: dict[float, float]) -> None:
    """A beam that ends higher than it began shows a slip, or a column that holds the growth alone."""
    at_loading, last = deflections.get(0), deflections[max(deflections)]
    name = row.which("deflection at loading", "later deflection") or "later deflection"
    if min(at_loading or 0, last) < 0:
        row.fault(name, "A deflection is negative. Deflections are positive downward.")
    elif at_loading and last < at_loading:
        row.fault(
            name,
            f"The deflection at loading, {at_loading:g} mm, is above the last one, {last:g} mm. A later deflection is "
            "the whole of it, and not what it grew by.",
        )


def _has_sustained_test(row: Draft) -> bool:
    holds_a_load = row.in_cells(*HELD) and row.take(*HELD) != 0
    has_readings = row.in_cells("deflection at loading") or any(map(_has_later_reading, row.with_later_rows()))
    return holds_a_load or has_readings or row.peek("history") == "sustained"


def _has_later_reading(row: Draft) -> bool:
    return row.in_cells(*(numbered(name, number) for number in row.numbers(LATER_READINGS) for name in LATER_READINGS))


def describe_sustained(row: Draft) -> Sustained | None:
    """None if the row has no such test, or if its faulty loading cannot turn the held moment into load."""
    if not _has_sustained_test(row):
        for name in CONDITIONS:
            row.pass_over(name, "the row has no sustained test")
        return None
    for name, field in CONDITIONS.items():
        row.copy(field.path, name)
    load = total_load(row, *HELD)
    row.put("record.sustained.load_kn", load, *HELD)
    at_loading = row.figure("deflection at loading")
    deflections = {} if at_loading is None else {0.0: at_loading}
    for part in row.with_later_rows():
        for number in part.numbers(LATER_READINGS):
            _add_later_reading(part, number, deflections)
    if deflections:
        _check_growth(row, deflections)
    if load is None and row.which(*HELD):
        return None
    return Sustained(load, dict(sorted(deflections.items())))
