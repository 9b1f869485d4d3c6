"""How a field is declared: once, in its description, with its label, range, unit and symbols.

    density_kg_m3: Annotated[float | None, Number("Density", 300, 6000, "kg/m³", symbols="ρ ρc wc")] = None

The request's schema, the answer, the stored document, the site's form and a table's column all come from that.
"""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import get_type_hints


@dataclass(frozen=True)
class Field:
    label: str  # on a form, without the unit
    _: KW_ONLY
    about: str | None = None  # for the API's description
    required: bool = False
    hint: str = ""  # what an empty box shows
    headings: str = ""  # of a table's column, between commas, with its name first. By default, the label
    symbols: str = ""  # that head it in papers, between spaces


@dataclass(frozen=True)
class Number(Field):
    low: float
    high: float
    unit: str = ""


@dataclass(frozen=True)
class Whole(Field):
    low: int
    high: int


@dataclass(frozen=True)
class Choice(Field):
    choices: Iterable[str]  # a mapping also gives the words that a form shows for each


@dataclass(frozen=True)
class Text(Field):
    most: int = 20_000  # characters


class Name(Field):
    """A short text that may not be blank."""


class Flag(Field):
    pass


class Day(Field):
    pass


class Ids(Field):
    pass


@cache
def declared(kind: type) -> dict[str, Field]:
    """The declared fields of a description, in order. Its parts, such as a specimen's section, declare their own."""
    hints = get_type_hints(kind, include_extras=True)
    return {name: hint.__metadata__[0] for name, hint in hints.items() if hasattr(hint, "__metadata__")}
