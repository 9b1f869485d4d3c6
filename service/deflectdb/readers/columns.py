"""Decides which columns are the load and the deflection, and in what units, or says what would settle it."""

from dataclasses import dataclass, field

from ..compat import also_takes_json
from ..descriptions.files import FileOptions
from ..descriptions.units import LOAD_KINDS, Unit, fold, lookup_multiple
from ..errors import FieldError, Invalid
from . import vocabulary
from .header import Column, shown


@dataclass
class Choice:
    load: Column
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
        if isinstance(wanted, int):
            found = self.columns[wanted - 1 : wanted]
        else:
            found = [c for c in self.columns if wanted == c.heading] or [
                c for c in self.columns if _key(wanted) in map(_key, (c.heading, c.name, c.label, *c.others))
            ]
        if len(found) > 1:
            return self.refuse(option, f"Several columns have that name: {_listed(found)}. Give a position.")
        return found or self.refuse(
            option, f"There is no column “{shown(wanted)}”. There are: {_listed(self.columns)}."
        )

    def load(self, taken: list[Column]) -> list[Column]:
        found = [column for column in self.numeric if column.could_be_load and column not in taken]
        if not found:
            return self.refuse(
                "load_column", f"No column is named as a load. Set load_column to one of: {_listed(self.numeric)}."
            )
        if len(found) > 1:
            return self.refuse("load_column", f"Several columns could be the load: {_listed(found)}. Set load_column.")
        if not vocabulary.is_load(found[0].label) or found[0].label in vocabulary.NOT_LOAD:
            self.warnings.append(f"{found[0]} was taken as the total load, because it is the only force.")
        return found

    def deflection(self, taken: list[Column]) -> list[Column]:
        option, free = "deflection_columns", [column for column in self.numeric if column not in taken]
        found = [column for column in free if column.could_be_length]
        if len(found) > 1:
            named = [c for c in found if c.label in vocabulary.DEFLECTION]
            if len(named) != 1 or vocabulary.is_elsewhere(named[0].label) or named[0].label in vocabulary.CROSSHEAD:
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


@also_takes_json
def choose(columns: list[Column], options: FileOptions) -> Choice:
    chooser = _Chooser(columns, options)
    load, deflections, supports = map(chooser.named, ("load_column", "deflection_columns", "support_columns"))
    if not options.load_column:
        load = chooser.load(deflections + supports)
    if not options.deflection_columns:
        deflections = chooser.deflection(load + supports)
    used = load + deflections + supports
    if twice := [column for column in used if used.count(column) > 1]:
        chooser.refuse(
            "support_columns" if twice[0] in supports else "deflection_columns", f"{twice[0]} is used twice."
        )

    units = {column: chooser.unit(column, "load_unit", LOAD_KINDS, "kN") for column in load}
    units |= {
        column: chooser.unit(column, "deflection_unit", ("length",), "mm, or 0.01 mm for a dial's divisions")
        for column in deflections + supports
    }
    if not any(column.unit for column in columns):
        for option in ("load_unit", "deflection_unit"):
            if not getattr(options, option):
                chooser.refuse(option, f"The file names no units. Set {option}.")
    for column in load:
        if not options.load_basis and vocabulary.is_part_of_load(column.label):
            chooser.refuse(
                "load_basis", f"{column} seems to be one point's load. Set load_basis to per_point or total."
            )
    if chooser.problems:
        raise Invalid(chooser.problems)

    unnamed = [column for column in chooser.numeric if not column.label and column.position > load[0].position]
    if unnamed and not options.deflection_columns:
        chooser.warnings.append(
            f"There are numbers without a heading, in {unnamed[0]}. Is each heading over its own column?"
        )
    if load[0].label in vocabulary.EXTREME:
        chooser.warnings.append(f"{load[0]} seems to hold each test's result, not one test's readings.")
    for column in deflections:
        if column.label in vocabulary.CROSSHEAD and column.label not in vocabulary.AT_MIDSPAN:
            chooser.warnings.append(
                f"{column} looks like crosshead travel. That includes the give of the frame and the supports, so "
                "the beam will seem softer than it is."
            )
    return Choice(load[0], deflections, supports, {c: unit for c, unit in units.items() if unit}, chooser.warnings)
