"""The option `defaults`: values for the cells that are empty, and for the columns that a table lacks."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice

from ...descriptions.files import TableOptions
from ...descriptions.units import Unit
from ...errors import FieldError, Invalid, join
from ...messages import printable
from ..numbers import Cell
from .cells import ratio_unit, value_of
from .draft import Given, Place
from .fields import UNITS, field_named
from .headings import implied_unit, meaning, suits, unit_of
from .mapping import Column, field_for, needs_unit, unknown_field

_WITH_UNIT = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*)")


def _flat(key: str, value: object) -> Iterator[tuple[str, object]]:
    """Defaults may be nested as in the API, as {"concrete": {"strength_kind": "cube"}} is."""
    if isinstance(value, Mapping | list):
        for inner, one in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _flat(join(key, inner), one)
    elif value is not None:
        yield key, value


def _unit_of_bare_number(kind: str, columns: list[Column]) -> Unit | None:
    """The API's, unless the table's own units put that in doubt. A modulus meant in GPa is outside its range."""
    units = [column.unit for column in columns if column.unit]
    own = unit_of(UNITS[kind][0])
    is_imperial = kind != "time" and any(one.symbol in ("in", "ft") for one in units)
    has_another = any(one.kind == kind and one not in (own, unit_of("GPa")) for one in units)
    return None if is_imperial or has_another else own


def _given(key: str, value: object, columns: list[Column], decimal: str | None) -> tuple[str, Given | None]:
    said = meaning(key[:200])
    cell: Cell = value if isinstance(value, float) else str(value).strip()
    if not (name := field_for(said, [cell])):
        raise ValueError(f"This is no field of a table. {unknown_field(said, key)}".strip())
    kind, unit = field_named(name).kind, said.unit if field_named(name).kind in UNITS else None
    if kind in UNITS and isinstance(cell, str) and (parts := _WITH_UNIT.fullmatch(cell)) and unit_of(parts[2]):
        if unit not in (None, unit_of(parts[2])):
            raise ValueError("The name and the value give different units.")
        cell, unit = parts[1], unit_of(parts[2])
    unit = unit or implied_unit(name, key)
    if kind == "ratio" and not unit:
        try:
            unit = ratio_unit([cell], None)
        except ValueError:
            raise ValueError("Add (%) or (fraction) to its name.") from None
    if kind in UNITS and not unit:
        unit = _unit_of_bare_number(kind, columns)
    if not suits(name, unit):
        raise ValueError(f"Give its unit after the number, {needs_unit(name)}.")
    found = value_of(cell, name, unit, decimal if "," in str(cell) else "point") if cell != "" else None
    return name, None if found is None else Given(found, Place(0, f"{printable(key)} in defaults"), unit, cell)


def read_defaults(options: TableOptions, columns: list[Column]) -> tuple[dict[str, Given], list[FieldError]]:
    """By field."""
    found: dict[str, Given] = {}
    errors: list[FieldError] = []
    for key, value in islice(_flat("", options.defaults), Invalid.MOST):
        try:
            name, given = _given(key, value, columns, options.decimal)
            if name in found:
                raise ValueError(f"Another of the defaults also gives the {name}.")
        except ValueError as error:
            errors.append({"field": join("defaults", printable(key)), "message": str(error)})
        else:
            found |= {name: given} if given else {}
    return found, errors
