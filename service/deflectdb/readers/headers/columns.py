"""Decides which columns are the load and the deflection, and in what units, or says what would settle it."""

from dataclasses import dataclass, field

from ...descriptions.files import FileOptions, NameOrPosition
from ...descriptions.from_json import also_takes_json
from ...descriptions.units import LOAD_KINDS, Unit, fold, lookup_multiple, lookup_time
from ...errors import FieldError, Invalid
from .. import vocabulary
from .layout import Column, shown

DATES = Unit("dates", "time", 1.0)


@dataclass
class Choice:
    load: Column  # or the moment or the time, where the options say so
    deflections: list[Column]
    supports: list[Column]
    units: dict[Column, Unit]
    warnings: list[str] = field(default_factory=list)

    @property
    def columns(self) -> list[Column]:
        return [self.load, *self.deflections, *self.supports]


def _listed(columns: list[Column]) -> str:
    return ", ".join(map(str, columns[:40]))


def _key(text: str) -> str:
    return " ".join(fold(text).split())


def _matching(columns: list[Column], wanted: NameOrPosition) -> list[Column]:
    if isinstance(wanted, int):  # one of several curves has its columns in the file, and its own first and second
        return [c for c in columns if c.position == wanted] or columns[wanted - 1 : wanted]
    return (
        [c for c in columns if wanted == c.heading]
        or [c for c in columns if _key(wanted) in map(_key, (c.heading, c.name, c.label, *c.others))]
        or [c for c in columns if _key(wanted) == _key(vocabulary.before_brackets(c.name))]
    )


def has_named(columns: list[Column], options: FileOptions) -> bool:
    """Whether the options name columns, and these have them all."""
    given = [getattr(options, f"{options.quantity}_column"), *options.deflection_columns, *options.support_columns]
    return any(given) and all(_matching(columns, one) for one in given if one)


class _Chooser:
    def __init__(self, columns: list[Column], options: FileOptions) -> None:
        self.columns, self.options = columns, options
        self.numeric = [column for column in columns if column.numeric]
        self.problems: list[FieldError] = []
        self.warnings: list[str] = []

    def refuse(self, option: str, message: str) -> list[Column]:
        if option not in (problem["field"] for problem in self.problems):
            self.problems.append({"field": option, "message": message})
        return []

    def named(self, option: str) -> list[Column]:
        given = getattr(self.options, option) or ()
        return [
            column for one in (given if isinstance(given, tuple) else [given]) for column in self._find(option, one)
        ]

    def _find(self, option: str, wanted: str | int) -> list[Column]:
        found = _matching(self.columns, wanted)
        if len(found) > 1:
            return self.refuse(option, f"Several columns have that name: {_listed(found)}. Give a position.")
        return found or self.refuse(
            option, f"There is no column “{shown(wanted)}”. There are: {_listed(self.columns)}."
        )

    def load(self, taken: list[Column]) -> list[Column]:
        found = [column for column in self.numeric if column.could_be_load and column not in taken]
        if not found and (moments := [column for column in self.numeric if column.is_moment]):
            return self.refuse_moment("moment_column", moments[0])
        if not found:
            return self.refuse(
                "load_column", f"No column is named as a load. Set load_column to one of: {_listed(self.numeric)}."
            )
        if len(found) > 1:
            return self.refuse("load_column", f"Several columns could be the load: {_listed(found)}. Set load_column.")
        if not vocabulary.is_load(found[0].label) or found[0].label in vocabulary.NOT_LOAD:
            self.warnings.append(f"{found[0]} was taken as the total load, because it is the only force.")
        return found

    def refuse_moment(self, option: str, column: Column) -> list[Column]:
        advice = "Name it in moment_column, and the record's loading turns it into load."
        return self.refuse(option, f"{column} is a moment, not a load. {advice}")

    def moment(self, taken: list[Column]) -> list[Column]:
        found = [column for column in self.numeric if column.is_moment and column not in taken]
        if len(found) != 1:
            return self.refuse("moment_column", f"Set moment_column to one of: {_listed(found or self.numeric)}.")
        return found

    def time(self, taken: list[Column], dates: int | None) -> list[Column]:
        """A count of days says when the load was applied, which dates do not."""
        free = [column for column in self.numeric if column not in taken]
        found = [column for column in free if column.could_be_time or column.position == dates]
        counts = [column for column in found if column.time_units and column.position != dates]
        found = [column for column in counts if column.label not in vocabulary.AGE] or counts or found
        if len(found) > 1:
            return self.refuse("time_column", f"Several columns could be the time: {_listed(found)}. Set time_column.")
        return found or self.refuse(
            "time_column", f"No column is named as a time. Set time_column to one of: {_listed(free)}."
        )

    def time_unit(self, column: Column, dates: int | None) -> Unit | None:
        if column.position == dates:
            return DATES
        own = column.time_units
        if stated := lookup_time(self.options.time_unit or ""):
            if own - {stated}:
                self.warnings.append(f"{column} has another unit, but time_unit says {stated.symbol}, which was used.")
            return stated
        if len(own) != 1:
            self.refuse("time_unit", f"{column} has no clear unit of time. Set time_unit, as in days or h.")
            return None
        return own.pop()

    def first_unit(self, column: Column, dates: int | None) -> Unit | None:
        options = self.options
        stated = lookup_multiple(options.load_unit or "")
        if options.quantity == "time":
            return self.time_unit(column, dates)
        if options.quantity == "moment":
            if column.unit and column.unit.kind == "force" and not options.moment_unit:
                self.refuse("moment_column", f"{column} is a force, not a moment. Name it in load_column.")
                return None
            option = "load_unit" if stated and stated.kind == "moment" and not options.moment_unit else "moment_unit"
            return self.unit(column, option, ("moment",), "kNm")
        if column.is_moment and not (stated and stated.kind == "line load" and column.label in vocabulary.LOAD):
            self.refuse_moment("load_column", column)
        elif stated and stated.kind == "moment":
            self.refuse_moment("load_unit", column)
        else:
            return self.unit(column, "load_unit", LOAD_KINDS, "kN")
        return None

    def check_options(self) -> None:
        """Those that are for a load have no meaning beside a moment or a time."""
        options = self.options
        if options.quantity == "moment" and options.load_column:
            self.refuse("moment_column", "Give load_column or moment_column, not both.")
        if options.quantity == "moment" and options.load_basis == "per_point":
            self.refuse("load_basis", "A moment is that of all the loads, so it cannot be per_point.")
        if options.quantity == "time":
            for option in ("load_column", "moment_column", "load_basis"):
                if getattr(options, option) not in (None, "total"):
                    self.warnings.append(f"{option} was not used: a sustained test's load is sustained.load_kn.")

    def _stands_out(self, named: Column, lengths: list[Column]) -> bool:
        """Whether the one length that is named as a deflection can be taken for it without asking.

        Several loads may be those of several tests, and then another length may be the chosen test's deflection.
        """
        if vocabulary.is_elsewhere(named.label) or named.label in vocabulary.CROSSHEAD:
            return False
        is_first = {"load": "could_be_load", "moment": "is_moment", "time": "time_units"}[self.options.quantity]
        loads = [column.position for column in self.numeric if getattr(column, is_first)]

        def is_rival(other: Column) -> bool:
            left, right = sorted((other.position, named.position))
            beyond_a_load = any(left < position < right for position in loads)
            return not vocabulary.is_elsewhere(other.label) and (
                beyond_a_load or other.label not in vocabulary.CROSSHEAD
            )

        return len(loads) < 2 or not any(is_rival(other) for other in lengths if other != named)

    def deflection(self, taken: list[Column]) -> list[Column]:
        option, free = "deflection_columns", [column for column in self.numeric if column not in taken]
        found = [column for column in free if column.could_be_length]
        if len(found) > 1:
            named = [c for c in found if c.label in vocabulary.DEFLECTION]
            if len(named) != 1 or not self._stands_out(named[0], found):
                return self.refuse(
                    option,
                    f"Several columns could be the deflection: {_listed(found)}. Set {option} to the gauges at "
                    "mid-span, and support_columns to any at the supports.",
                )
            found = named
        elif not found or vocabulary.is_elsewhere(found[0].label):
            return self.refuse(
                option, f"No column is named as the deflection at mid-span. Set {option} to one of: {_listed(free)}."
            )
        label = found[0].label
        if label not in vocabulary.CROSSHEAD and not (label in vocabulary.DEFLECTION or label in vocabulary.AT_MIDSPAN):
            self.warnings.append(
                f"{found[0]} was taken as the deflection, because it is the only length. If it is crosshead travel, "
                "the beam will seem softer than it is."
            )
        return found

    def unit(self, column: Column, option: str, kinds: tuple[str, ...], example: str) -> Unit | None:
        own = column.unit if column.unit and column.unit.kind in kinds else None
        if stated := (given := getattr(self.options, option)) and lookup_multiple(given):
            if column.unit_text and own != stated:
                self.warnings.append(
                    f"{column} is headed {column.unit_text}, but {option} says {stated.symbol}, which was used."
                )
            return Unit(*stated)
        if own is None:
            why = (
                f"has the unit “{column.unit_text}”, which is no known {kinds[0]}"
                if column.unit_text
                else "has no unit"
            )
            self.refuse(option, f"{column} {why}. Set {option}, as in {example}.")
        return own

    def check_chosen(self, load: list[Column], used: list[Column]) -> None:
        options = self.options
        if options.quantity == "load":
            if not any(column.unit or column.is_moment for column in self.columns):
                for option in ("load_unit", "deflection_unit"):
                    if not getattr(options, option):
                        self.refuse(option, f"The file names no units. Set {option}.")
            if load and not options.load_basis and vocabulary.is_part_of_load(load[0].label):
                advice = "Set load_basis to per_point or total."
                self.refuse("load_basis", f"{load[0]} seems to be one point's load. {advice}")
        if len({column.interval for column in used if column.interval}) > 1:
            rates = ", ".join(f"{column} every {column.interval:g} s" for column in used if column.interval)
            self.refuse("", f"The channels were read at different rates, so their readings do not pair up: {rates}.")

    def warn(self, load: Column, deflections: list[Column]) -> None:
        unnamed = [column for column in self.numeric if not column.label and column.position > load.position]
        if unnamed and not self.options.deflection_columns:
            self.warnings.append(
                f"There are numbers without a heading, in {unnamed[0]}. Is each heading over its own column?"
            )
        if load.label in vocabulary.EXTREME:
            self.warnings.append(f"{load} seems to hold each test's result, not one test's readings.")
        for column in deflections:
            if column.label in vocabulary.CROSSHEAD and column.label not in vocabulary.AT_MIDSPAN:
                self.warnings.append(
                    f"{column} looks like crosshead travel. That includes the give of the frame and the supports, so "
                    "the beam will seem softer than it is."
                )


@also_takes_json
def choose(columns: list[Column], options: FileOptions, is_plot: bool = False, dates: int | None = None) -> Choice:
    """The two columns of a plot are its x and y. `dates` is the position of a column that holds them."""
    chooser, quantity = _Chooser(columns, options), options.quantity
    chooser.check_options()
    load, deflections, supports = map(chooser.named, (f"{quantity}_column", "deflection_columns", "support_columns"))
    if is_plot:  # a deflection is plotted along x against a load, and along y against time
        usual = columns if quantity == "time" else columns[::-1]
        load = load or [column for column in usual if column not in deflections][:1]
        deflections = deflections or [column for column in usual if column not in load][:1]
    if not load and not getattr(options, f"{quantity}_column"):
        taken = deflections + supports
        find = {"load": chooser.load, "moment": chooser.moment, "time": lambda taken: chooser.time(taken, dates)}
        load = find[quantity](taken)
    if not deflections and not options.deflection_columns:
        deflections = chooser.deflection(load + supports)
    used = load + deflections + supports
    if twice := [column for column in used if used.count(column) > 1]:
        chooser.refuse(
            "support_columns" if twice[0] in supports else "deflection_columns", f"{twice[0]} is used twice."
        )

    units = {column: chooser.first_unit(column, dates) for column in load}
    units |= {
        column: chooser.unit(column, "deflection_unit", ("length",), "mm, or 0.01 mm for a dial's divisions")
        for column in deflections + supports
    }
    chooser.check_chosen(load, used)
    if chooser.problems:
        raise Invalid(chooser.problems)
    chooser.warn(load[0], deflections)
    return Choice(load[0], deflections, supports, {c: unit for c, unit in units.items() if unit}, chooser.warnings)
