"""The unit in a column's heading."""

import re
import unicodedata
from typing import NamedTuple

from ...descriptions.units import Unit, lookup, lookup_multiple, lookup_time
from .. import vocabulary

_BRACKETED = re.compile(r"[(\[{<]([^()\[\]{}<>]*)[)\]}>]")
_SUFFIX = re.compile(r"(?:\s+(?:in|en|em)\s+|[\s_,/:]+)", re.IGNORECASE)
# As in "x 0.01", "×10^-2" or "/100": the column is not in the unit that it names.
SCALED = re.compile(
    r"(?<![a-z])[x×*]\s*(?:10|0?[.,]0*[1-9])|10\s*[\^−⁻²³]|/\s*10+\b|÷|\b(?:10|e)-[1-6]\b(?![-/.])|hundred|thousand",
    re.IGNORECASE,
)
# Before a unit, such a number is a scale, a position or a gauge's range. A gauge's own number is not.
_MEASURE = re.compile(r"(?:[.,]\d+|\b10+|=.*|[(\[][^)\]]*)$")


class Heading(NamedTuple):
    name: str
    unit: Unit | None
    unit_text: str | None  # as written, even when it is not understood
    bare: bool = False  # the unit stood without brackets, as in Force_N, where a letter may mean something else


def split_heading(text: str) -> Heading:
    """`Load (kN)`, `Load [kN]`, `Load/kN`, `Load in kN` and `load_kn` all give `Load` and kN.

    Brackets that hold no known unit stay in the name, as they may change what it means: `Deflection (support)`.
    """
    scaled = SCALED.search(text)
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    brackets = list(_BRACKETED.finditer(text))
    if scaled:
        return Heading(text, None, text)
    for match in reversed(brackets):
        if unit := lookup(match[1].removeprefix("in ")):
            return Heading(
                f"{text[: match.start()].strip()} {text[match.end() :].strip()}".strip(" ,:_"), unit, match[1]
            )
    for gap in _SUFFIX.finditer(text):
        name, rest = text[: gap.start()], text[gap.end() :]
        over_a_unit = "/" in gap[0] and lookup(re.split(r"[\s_]", name)[-1]) and " " in name
        spelled = rest.replace("_per_", "/").replace("_", "" if vocabulary.is_moment(name, by_symbol=True) else "/")
        if name and not over_a_unit and (unit := lookup(rest) or lookup(spelled)):
            if _MEASURE.search(name):
                break
            return Heading(name, unit, rest, bare=not gap[0].strip(" _"))
    if brackets and brackets[-1].end() == len(text):
        inside = brackets[-1][1]
        is_unit = lookup_time(inside) or lookup_multiple(inside) or not inside.strip("-–— ")
        return Heading(vocabulary.before_brackets(text) if is_unit else text, None, inside)
    return Heading(text, None, None)
