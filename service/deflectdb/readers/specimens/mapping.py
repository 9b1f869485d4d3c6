"""Which field each column holds, from its heading and the options `column_map` and `ignore_columns`."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from ...descriptions.files import TableOptions
from ...descriptions.units import Unit
from ...errors import FieldError, join
from ...messages import printable
from ..headers.detection import shown
from ..headers.units import split_heading
from ..numbers import Cell
from ..vocabulary import before_brackets, plain
from .bare_units import BareUnits
from .cells import ratio_unit
from .fields import FIELDS, FRP_FIELDS, READINGS, UNITS, all_names, field_named, unnumbered, words_of
from .headings import SECOND_MEANINGS, Meaning, implied_unit, meaning, suits, symbol, unit_of
from .layout import Layout

_CALCULATED = re.compile(r"\b(predict|calc|theor|analyt|numeric|model|design|aci\b|fe[am]?\b)")
_LONG_TERM = re.compile(r"\b(long term|sustained|creep)")
_SAME_AS = {"effective depth": "bars 1 depth", "compression bars depth": "bars 2 depth"}
_RATIO_OVER = {"height": "shear span over height", "effective depth": "shear span ratio"}
_SETTLE = "Say what it holds in column_map. To leave it out, name it in ignore_columns, or set ignore_unknown."


@dataclass
class Column:
    position: int
    heading: str
    how: str  # its field was found: by `heading` or `column_map`; or it is `ignored`, `empty` or `unknown`
    field: str | None = None
    unit: Unit | None = None
    example: str = ""
    problem: str | None = None

    def __str__(self) -> str:
        return f"Column {self.position}{f' (“{self.heading}”)' if self.heading else ''}"


def field_for(said: Meaning, cells: list[Cell]) -> str | None:
    """A source is a paper, unless it is one of the words for where readings come from."""
    sources = words_of(FIELDS["curve source"])
    if said.symbol == "source" and all(plain(shown(cell)).replace("z", "s") in sources for cell in cells):
        return "curve source"
    return said.field


def unknown_field(said: Meaning, text: str, holds_words: bool = False) -> str:
    """What it may be."""
    names = [name for name in all_names(1, 1) if not (holds_words and field_named(name).kind in UNITS)]
    close = difflib.get_close_matches(plain(split_heading(text).name), names, 1, 0.7)
    return said.doubt or (f"Did you mean {close[0]}?" if close else "")


def needs_unit(name: str) -> str:
    return f"such as {' or '.join(UNITS[field_named(name).kind][:2])}"


@dataclass
class Mapper:
    layout: Layout
    options: TableOptions
    errors: list[FieldError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def columns(self) -> list[Column]:
        ignored = {position for key in self.options.ignore_columns for position in self._positions(key, loosely=True)}
        mapped = self._column_map()
        self.errors += self._bare_units.errors
        columns = []
        for position, heading in enumerate(self.layout.headings, 1):
            cells = self.layout.cells(position)
            column = Column(position, heading, "heading", example=shown(cells[0]) if cells else "")
            if not cells:
                column.how = "empty"
            elif position in ignored or (position in mapped and mapped[position] is None):
                column.how = "ignored"
            elif told := mapped.get(position):
                column.how, column.field = "column_map", told.field
            else:
                column.field = field_for(meaning(heading), cells)
            if cells or heading:
                columns.append(column)
        read = [column for column in columns if column.how in ("heading", "column_map")]
        _settle_by_neighbours(read)
        _settle_shear_span_ratios(read)
        for column in read:
            column.problem = self._doubt(column) or self._find_unit(column, mapped.get(column.position))
        if self.options.ignore_unknown:
            self._ignore_unknown(read)
        self._report_problems(read)
        return columns

    @cached_property
    def _bare_units(self) -> BareUnits:
        return BareUnits.read(self.options.units)

    def _ignore_unknown(self, columns: list[Column]) -> None:
        """In a text file, cells past the last heading are kept as a fault: their row may have slipped sideways."""
        last_heading = max(position for position, heading in enumerate(self.layout.headings, 1) if heading)
        is_text = self.layout.sheet.separator is not None
        unknown = [one for one in columns if one.how == "unknown" and not (is_text and one.position > last_heading)]
        for column in unknown:
            column.how, column.problem = "ignored", None
        if unknown:
            listed = (f"“{printable(one.heading)}”" if one.heading else f"column {one.position}" for one in unknown)
            self.warnings.append(f"Left out, as unknown: {', '.join(listed)}.")

    def _report_problems(self, columns: list[Column]) -> None:
        """Two columns that hold the same field are one more."""
        taken: dict[str, int] = {}
        for column in columns:
            name = _SAME_AS.get(column.field or "", column.field or "")
            if name and (first := taken.setdefault(name, column.position)) != column.position:
                column.problem = (
                    f"repeats column {first}, as {column.field}. Name one of them in ignore_columns, by its heading "
                    "or its position, or say what it holds in column_map."
                )
            if column.problem:
                message, row = f"{column} {column.problem}", self.layout.header_row
                self.errors.append({"field": "", "message": message, "row": row, "column": column.position})

    def _positions(self, key: str | int, loosely: bool = False) -> list[int]:
        """The columns of this heading: as written, or else written alike, or else without its unit."""
        headings = self.layout.headings
        if isinstance(key, int):
            return [key]
        tests: list[Callable[[str], bool]] = [
            lambda text: text == key,
            lambda text: symbol(text) == symbol(key) and meaning(text).symbol == meaning(key).symbol,
            lambda text: meaning(text).symbol == symbol(key),
            lambda text: loosely and plain(text) == plain(key),
        ]
        for test in tests:
            if found := [position for position, text in enumerate(headings, 1) if text and test(text)]:
                return found
        stems = [position for position, text in enumerate(headings, 1) if text and before_brackets(text) == key]
        if len(stems) == 1:
            return stems
        return [int(key)] if re.fullmatch(r"[1-9][0-9]{0,3}", key) and int(key) <= len(headings) else []

    def _column_map(self) -> dict[int, Meaning | None]:
        mapped: dict[int, Meaning | None] = {}
        for key, target in self.options.column_map.items():
            positions, told, problem = self._positions(key), meaning(target) if target else None, None
            if not positions:
                headings = printable(", ".join(filter(None, self.layout.headings)), 1000)
                problem = f"No column has this heading. The table has: {headings}."
            elif told and target and not told.field:
                problem = f"“{printable(target)}” is no field of a table. {unknown_field(told, target)}".strip()
            else:
                mapped |= dict.fromkeys(positions, told)
            if problem:
                self.errors.append({"field": join("column_map", printable(key)), "message": problem})
        return mapped

    @cached_property
    def _may_have_bonded_plates(self) -> bool:
        """Tables of strengthened beams call the plate's thickness tf and its width bf."""
        meanings = [meaning(heading) for heading in self.layout.headings]
        return any(said.symbol == "tf" for said in meanings) and any(said.field in FRP_FIELDS for said in meanings)

    def _doubt(self, column: Column) -> str | None:
        """Why its heading does not settle what it holds."""
        if column.how == "column_map":
            return None
        said = meaning(column.heading)
        if column.field and field_named(column.field).path.endswith(("_kn", "deflection_mm")):
            words = self.layout.groups[column.position - 1]
            if _CALCULATED.search(plain(words)):
                column.how, column.field = "unknown", None
                return f"is marked “{words.strip()}”, so it may not be what was measured. {_SETTLE}"
            if _LONG_TERM.search(plain(words)) and unnumbered(column.field) in READINGS:
                column.how, column.field = "unknown", None
                return f"is marked “{words.strip()}”, so it may be a sustained load or a later deflection. {_SETTLE}"
        if said.symbol in ("tf", "bf") and self._may_have_bonded_plates:
            column.how, column.field, column.unit = "unknown", None, said.unit
            return f"may be a flange's, or a bonded plate's, as the table has FRP. A plate cannot be stored. {_SETTLE}"
        if column.field:
            return None
        column.how, column.unit = "unknown", said.unit or unit_of(self.layout.units[column.position - 1])
        if not column.heading:
            return "has values but no heading. In a comma-separated file, are there decimal commas without quotes?"
        hint = unknown_field(said, column.heading, column.example[:1].isalpha())
        return " ".join(filter(None, ["is unknown.", hint, _SETTLE]))

    def _find_unit(self, column: Column, told: Meaning | None) -> str | None:
        name, below = column.field or "", self.layout.units[column.position - 1]
        if (kind := field_named(name).kind) not in UNITS:
            return None
        own = meaning(column.heading).unit
        if told and own and not suits(name, own) and suits(name, unit_of(below)):
            own = None  # as in w(t) over mm
        column.unit = written = own or unit_of(below)
        if told and told.unit:
            column.unit = told.unit
            if written and written != told.unit:
                self.warnings.append(f"{column} was read in {told.unit.symbol}, as column_map says.")
        elif own and below and unit_of(below) != own:
            return f"has another unit in the row below: {below}."
        if not column.unit and not below:
            column.unit = implied_unit(name, f"{column.heading} {told.symbol if told else ''}")
            if not column.unit and _takes_a_bare_unit(column):
                column.unit = self._bare_units.of_field(name)
        if kind == "ratio":
            return self._find_ratio(column, bool(told and told.unit))
        if suits(name, column.unit):
            return None
        if column.unit:
            return f"is in {column.unit.symbol}, but {name} needs its unit to be one {needs_unit(name)}. {_SETTLE}"
        example = f"{name} ({UNITS[kind][0]})"
        has_tried = self._bare_units.of_field(name) or below or not _takes_a_bare_unit(column)
        or_for_all = "" if has_tried else " For all such headings at once, name the unit in units."
        return f"needs its unit in the heading, {needs_unit(name)}. Or map it to “{example}” in column_map.{or_for_all}"

    def _find_ratio(self, column: Column, told: bool) -> str | None:
        stated, cells = column.unit, self.layout.cells(column.position)
        if stated and stated.kind != "ratio":
            return f"is in {stated.symbol}, which suits no ratio. {_SETTLE}"
        try:
            column.unit = stated if told else ratio_unit(cells, stated)
        except ValueError as error:
            column.unit = None
            return f"{error} Map it to “{column.field} (fraction)” or “{column.field} (%)” in column_map."
        if column.unit and not stated:
            self.warnings.append(f"{column} has no unit. By the size of its numbers, it is: {column.unit.symbol}.")
        return None


def _takes_a_bare_unit(column: Column) -> bool:
    """Only its unit tells a cracking stress fcr from a cracking load Fcr. Brackets may hold an unknown unit."""
    said = meaning(column.heading)
    return not said.remark and (column.how == "column_map" or said.symbol != "fcr")


def _settle_by_neighbours(columns: list[Column]) -> None:
    """Beside bw, b is the flange's width; beside d, D is the height; beside a series, a reference is its citation."""
    guessed = {id(one): meaning(one.heading).symbol for one in columns if one.how == "heading"}
    for column in reversed(columns):
        written, others = guessed.get(id(column)), {one.field for one in columns if one is not column}
        if written == "D" and "effective depth" in others and "height" not in others:
            column.field = "height"
        elif written in SECOND_MEANINGS and (written != "b" or "bw" in guessed.values()):
            is_displaced = column.field in others and SECOND_MEANINGS[written] not in others
            column.field = SECOND_MEANINGS[written] if is_displaced else column.field


def _settle_shear_span_ratios(columns: list[Column]) -> None:
    """The D of a/D is whatever the table's column D holds, and likewise for a/d and a/h."""
    fields = {meaning(column.heading).symbol: column.field for column in columns}
    for column in columns:
        above, _, below = meaning(column.heading).symbol.partition("/")
        if column.how == "heading" and above in ("a", "av") and fields.get(below) in _RATIO_OVER and below:
            column.field = _RATIO_OVER[str(fields[below])]
