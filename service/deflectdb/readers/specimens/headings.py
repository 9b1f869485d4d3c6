"""What a heading stands for: a field's name, its path in the API, or its usual symbol."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ...descriptions.units import Unit, lookup, lookup_time
from ...messages import printable
from ..headers.units import split_heading
from ..vocabulary import before_brackets, plain
from .fields import FIELDS, LAYER_FIELDS, UNITS, field_named, name_of, numbered

# As `symbol` writes them. Where one stands for two fields, the unit decides.
SYMBOLS = {
    "concrete strength": "fc",
    "cylinder strength": "fc' fcm fcyl fccyl fcmcyl fccyl'",
    "cube strength": "fcu fcu' fcum fcube fccube fcmcube",
    "effective depth": "d deff h0",
    "bars 1 area": "as ast as1",
    "bars 1 ratio": "ρ ρs ρl ρw",
    "bars 1 diameter": "db φ ø",
    "compression bars depth": "d'",
    "bars 2 area": "as' asc as2",
    "bars 2 ratio": "ρ' ρs'",
    "bars 2 strength": "fy'",
    "bars 2 modulus": "es'",
    "yield strength": "fy fsy",
    "steel modulus": "es",
    "frp area": "af afrp",
    "frp ratio": "ρf ρfrp",
    "frp modulus": "ef efrp",
    "frp strength": "ffu ffrpu",
    "shear span": "a av",
    "shear span ratio": "a/d av/d a/h0",
    "shear span over height": "a/h av/h",
    "load": "P F",
    "moment": "M ma",
    "deflection": "δ δmid",
    "cracking load": "pcr fcr",
    "cracking moment": "mcr",
    "cracking deflection": "δcr",
    "yield load": "py",
    "yield moment": "my",
    "yield deflection": "δy",
    "failure load": "pu pult pmax fmax",
    "failure moment": "mu mult mmax",
    "service load": "pser pserv",
    "service moment": "mser mserv",
    "sustained load": "psus psust",
    "sustained moment": "msus msust",
    "time under load": "tt0 tti",  # t − t0
    "deflection at loading": "δi δinst",
} | {name: field.symbols for name, field in FIELDS.items() if field.symbols}
_SHEAR = "A shear force is not the total load. Map it to a load, and give the load basis shear."
_SHEAR_SYMBOL = re.compile(r"v(u|n|c|cr|y|max|ult|ser)?(exp|test)?|.*shear(force|load|capacity|strength).*|shear")
_WHICH_COVER = "It may be measured to the bars' surface, or be the cover to bar centre."
_WHICH_TIME = "It may be the time under load, or the concrete's age: age at reading, or age at loading."
_WHICH_PART = "It may be the whole deflection, which is the later deflection, or only what it grew by under load."
_DOUBTS = {
    "D": "D may be the height, the effective depth or the bars' diameter.",
    "depth": "It may be the height or the effective depth.",
    "length": "A beam is often longer than its span.",
    "fck": "It is a cylinder strength in Eurocode 2, and a cube strength in IS 456.",
    "fu": "It may be steel's tensile strength, which is not kept, or the frp strength.",
    "e": "It may be the concrete modulus, the steel modulus or the frp modulus.",
    "ps": "It may be the load at which the deflection was read, the service load or the sustained load.",
    "δs": "It may be the deflection at the load, or only the part due to shear.",
    "δu": "The deflection at failure is not scored, and must not be paired with another load.",
    "p/2": "For one of two point loads, map it to load, with the load basis per_point.",
    **dict.fromkeys(("a/D", "av/D"), "It may be over the height, or the shear span ratio, over the effective depth."),
    **dict.fromkeys(("cover", "concretecover", "effectivecover"), _WHICH_COVER),
    **dict.fromkeys(("t", "time", "age", "concreteage"), _WHICH_TIME),
    **dict.fromkeys(("δt", "δlt", "δ∞", "longtermdeflection", "sustaineddeflection", "creepdeflection"), _WHICH_PART),
}
# What these mean when another column has their first meaning. A T's b is its flange, beside bw.
SECOND_MEANINGS = {"b": "flange width"} | dict.fromkeys(
    ("reference", "references", "ref", "source", "author", "authors", "study", "paper", "researcher"), "citation"
)

_PRIMES = str.maketrans(dict.fromkeys("′’‘´`ʹʼ", "'") | {"ƒ": "f", "∆": "δ", "Δ": "δ", "∅": "ø", "⌀": "ø"})
_CASE_MATTERS = set("aAdDpPfFmM")
_MEASURED = re.compile(r"[\s,_(-]*(?:exp|experimental|test|measured)\.?\)?$|^(?:experimental|measured) ", re.IGNORECASE)
_API_UNITS = {"mm": "mm", "mm2": "mm²", "mpa": "MPa", "kn": "kN", "m3": "kg/m³", "days": "days", "percent": "%"}
_PATHS = {field.path.removeprefix("record."): name for name, field in reversed(FIELDS.items())}
_RATIOS = {"%": Unit("%", "ratio", 1), "fraction": Unit("fraction", "ratio", 100), "‰": Unit("‰", "ratio", 0.1)}
_RATIOS |= dict.fromkeys(("µε".casefold(), "microstrain"), Unit("µε", "ratio", 1e-4))
_LAST_WORD = re.compile(r"(.+?)(?:\s+in\s+|[\s_,/:]+)([^\W_]{2,})")
NO_UNIT = "-–—/ ()[]"
# As in [12], (*), ⁽ᵃ⁾ and " (1)". In δ(1), f'c (28) and a(i), the brackets say which quantity it is.
_FOOTNOTE = re.compile(r"\[\d{1,3}\]|(?<=[\s)\]])\([1-9]\)|⁽[^⁽⁾]{1,2}⁾|[(\[](?:[*†‡]+|[Nn]ote \w{1,2})[)\]]")
# Words are compared without their signs, so these would go unseen: deflection (∞), load (+).
_SIGN_IN_BRACKETS = re.compile(r"[(\[{<][^()\[\]{}<>]*[^\w\s()\[\]{}<>.,/*†‡–—-]")


class Meaning(NamedTuple):
    field: str | None
    unit: Unit | None
    symbol: str  # the heading without its unit
    remark: str | None = None  # what stood in brackets, and is no unit. Such a heading has no field

    @property
    def doubt(self) -> str | None:
        if self.remark:
            return f"“{printable(self.remark)}” is no unit that suits it, and may change what it means."
        return _SHEAR if self.is_shear_force else _DOUBTS.get(self.symbol)

    @property
    def is_shear_force(self) -> bool:
        return bool(_SHEAR_SYMBOL.fullmatch(self.symbol))


def unit_of(text: str) -> Unit | None:
    """A unit that a column of a table can have."""
    text = unicodedata.normalize("NFKC", text).strip("()[] ")
    if ratio := _RATIOS.get(text.casefold().replace("percent", "%")):
        return ratio
    unit = lookup(text)
    return unit if unit and unit.kind != "other" else lookup_time(text)


def implied_unit(name: str, heading: str) -> Unit | None:
    """The unit of a column that states none, if there is no doubt of it."""
    kind = field_named(name).kind
    if kind == "time" and "days" in heading.casefold():
        return unit_of("days")
    return unit_of("fraction") if kind == "strain" else unit_of("%") if name == "humidity" else None


@lru_cache(8192)
def symbol(text: str) -> str:
    """f′c, f_c' and $f'_{c}$ are all fc'. Case is kept only where it tells two quantities apart, as in d and D."""
    text = re.sub(r"[\s_,.${}\\^-]", "", unicodedata.normalize("NFKC", text.translate(_PRIMES)))
    letters = text.replace("'", "")
    if letters.endswith("/D"):
        letters = letters[:-1].casefold() + "D"
    elif letters not in _CASE_MATTERS:
        letters = letters.casefold().replace("rho", "ρ").replace("delta", "δ")
    return letters + "'" * text.count("'")


def _by_symbol(text: str, unit: Unit | None) -> str | None:
    written = symbol(text)
    if reading := re.fullmatch(r"([pmδ])([1-9]\d?)", written):
        return numbered({"p": "load", "m": "moment", "δ": "deflection"}[reading[1]], int(reading[2]))
    names = [name for name, symbols in SYMBOLS.items() if written in symbols.split()]
    if written in SECOND_MEANINGS and not names:
        return "series"
    return next((name for name in names if unit and field_named(name).kind == unit.kind), names[0] if names else None)


def _by_words(text: str, unit: Unit | None) -> str | None:
    for words in (text, _MEASURED.sub("", text)):
        is_plain = "'" not in symbol(words) and not _SIGN_IN_BRACKETS.search(words)
        if name := (name_of(words) if is_plain else None) or _by_symbol(words, unit):
            return name
    # Words with their symbol, as in "Effective depth, d", if the two agree.
    words, _, last = text.rpartition(" ")
    if words and (name := _by_symbol(last.strip("()"), unit)):
        said = ["height", "effective depth"] if plain(words) == "depth" else [name_of(words)]
        if any(one and field_named(one).path == field_named(name).path for one in said):
            return name if said[0] in ("concrete strength", "height") else said[0]
    return None


def _by_path(path: str) -> str | None:
    if layer := re.fullmatch(r"bars\.(\d)\.(.*)", path):
        return next((f"bars {int(layer[1]) + 1} {n}" for n, one in LAYER_FIELDS.items() if one.path == layer[2]), None)
    if "." not in path:
        return None
    return _PATHS.get(re.sub(r"^record(s\.\d+)?\.", "", path))


def _name_and_unit(text: str) -> tuple[str, str]:
    """As for a file of readings, but a table has more units: those of time, and of ratios."""
    heading = split_heading(re.sub(r"(?<=[^\s(\[,_/])%$", " %", text.translate(_PRIMES)))
    written = heading.unit_text or ""
    if not written and (parts := _LAST_WORD.fullmatch(heading.name)) and _is_time_or_ratio(parts[2]):
        return parts[1], parts[2]
    is_still_there = written and not heading.unit and heading.name[:-1].endswith(written)
    return before_brackets(heading.name) if is_still_there else heading.name, written


def _is_time_or_ratio(text: str) -> bool:
    return bool((unit := unit_of(text)) and unit.kind in ("time", "ratio"))


def _with_unit(text: str) -> Meaning:
    """The meaning of a heading that is not a field's name or symbol as it stands."""
    words, written = _name_and_unit(text)
    in_brackets = bool(re.search(r"[)\]}>）]\s*$", text))
    if unit := unit_of(written):
        name = _by_words(words, unit)
        # One letter may be part of a symbol: the t of a(t) is no tonne, and the d of c/d no day.
        is_doubtful = not _measures(unit, name) if name else unit.kind == "time" and not in_brackets
        is_no_time = name and unit.kind == "time" and field_named(name).kind not in ("time", "text")  # a/d (min)
        if not (is_no_time or (is_doubtful and len(written) == 1 and written.isalpha())):
            return Meaning(name, unit, symbol(words))
    if not in_brackets:
        return Meaning(None, None, symbol(text))
    if remark := written.strip(NO_UNIT):
        return Meaning(None, None, symbol(text), remark)
    return Meaning(_by_words(words, None), None, symbol(words))


def _as_written(text: str) -> Meaning:
    if name := _by_path(text):
        return Meaning(name, unit_of(_API_UNITS.get(text.rpartition("_")[2], "")), text)
    if not re.search("[%‰]", text) and (name := _by_words(text, None)):
        return Meaning(name, None, symbol(text))
    return _with_unit(text)


@lru_cache(8192)
def meaning(text: str) -> Meaning:
    """Brackets count as part of the name, unless they hold a unit or a footnote."""
    said = _as_written(text)
    return said if said.field else _as_written(_FOOTNOTE.sub("", text).strip())


def _measures(unit: Unit, name: str) -> bool:
    kind = field_named(name).kind
    return unit.kind == kind or (kind, unit.kind) in (("force", "line load"), ("strain", "ratio"))


def suits(name: str, unit: Unit | None) -> bool:
    return field_named(name).kind not in UNITS or bool(unit and _measures(unit, name))
