"""A cell as a field's value."""

import re
from collections.abc import Iterable
from math import isfinite

from ...descriptions.files import MARKS
from ...descriptions.units import KN, KNM, Unit
from ..formats.sheets import cell_fault
from ..headers.detection import shown
from ..numbers import Cell, both_ways, two_ways_message
from ..vocabulary import plain
from .fields import FLANGES, Field, field_named, words_of
from .headings import unit_of

Value = str | float | bool

_NOTHING = re.compile(r"[-–—−/]+|n\.?/?[ar]\.?|not (reported|given|available)", re.IGNORECASE)
_FLAGS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
_TO_API = {"force": KN, "line load": KN, "moment": KNM}  # a line load becomes kN for each mm of span
_LARGEST = 1e15
_NO_FRACTION, _NO_PERCENTAGE = 0.1, 0.08  # no beam has 10% of bars, and none as little as 0.08%


def rounded(number: float) -> float:
    return float(f"{number:.12g}")


def zero_is_none(name: str) -> bool:
    """A table of unlike beams has a 0 or a dash for the parts that a beam lacks."""
    parts = name.startswith(("frp", "steel", "yield", "shear span", "compression"))
    return parts or name in FLANGES or name.endswith((" area", " ratio", " count"))


def _word(cell: Cell, field: Field) -> str:
    said = plain(shown(cell))
    bare = re.sub(r" (bending|loading|loads?|test|section|bars?)$", "", said)
    known = words_of(field).items()
    return next((word for word, others in known if bare and bare in (plain(word), *others.split(", "))), said)


def fibre_named(kind: Cell) -> str | None:
    """The fibre that a bar's kind gives away, as GFRP does."""
    field = field_named("bars 1 fibre")
    return fibre if (fibre := _word(kind, field)) in words_of(field) else None


def _number(cell: Cell, mark: str | None) -> float:
    ways = both_ways(cell)
    fits = set(filter(isfinite, [ways[MARKS.index(mark)]] if mark else ways))
    if len(fits) > 1:
        raise ValueError(two_ways_message(*ways))
    if not fits:
        raise ValueError(f"“{shown(cell)}” is not a number{f' with a decimal {mark}' if mark else ''}.")
    if abs(number := fits.pop()) > _LARGEST:
        raise ValueError(f"{number:g} is too large, in any unit.")
    return number


def without_percent(cell: Cell) -> Cell:
    return cell.removesuffix("%").strip() if isinstance(cell, str) else cell


def value_of(cell: Cell, name: str, unit: Unit | None, mark: str | None) -> Value | None:
    """None for a cell that says there is no value. A ValueError says what is wrong with it."""
    field = field_named(name)
    if fault := cell_fault(cell):
        raise ValueError(f"The cell {fault}")
    if isinstance(cell, str) and _NOTHING.fullmatch(cell) and name not in ("name", "notes"):
        return 0.0 if zero_is_none(name) else None
    if field.kind == "text":
        return cell if isinstance(cell, str) else shown(cell)
    if field.kind == "word":
        return _word(cell, field)
    if field.kind == "flag":
        if (said := plain(shown(cell))) not in _FLAGS:
            raise ValueError("Must be yes or no.")
        return _FLAGS[said]
    if field.kind == "ratio" and without_percent(cell) != cell:
        return _number(without_percent(cell), mark)
    if field.kind == "strain" and unit:
        return rounded(_number(cell, mark) * unit.factor / 100)  # the factor gives percent
    return rounded(_number(cell, mark) * (unit.factor / _TO_API.get(unit.kind, 1) if unit else 1))


def ratio_unit(cells: Iterable[Cell], stated: Unit | None) -> Unit | None:
    """Percent or fraction, as stated or as the numbers prove. A ValueError says why it is in doubt."""
    numbers = [least for cell in cells if (least := min(filter(isfinite, both_ways(cell)), default=0)) > 0]
    if stated and stated.symbol == "%" and min(numbers, default=1) <= _NO_PERCENTAGE:
        raise ValueError("says percent, but has numbers that look like fractions, as cells formatted with % are.")
    if stated or min(numbers, default=1) >= _NO_FRACTION:
        return stated or unit_of("%")
    if max(numbers) <= _NO_PERCENTAGE:
        return unit_of("fraction")
    raise ValueError("may be in percent or a fraction.")
