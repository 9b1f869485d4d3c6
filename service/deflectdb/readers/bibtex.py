"""A pasted BibTeX entry as the fields of a series."""

import codecs
import re
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated, TypedDict

from ..errors import Invalid
from ..messages import printable

if TYPE_CHECKING:
    from pybtex.database import Entry, Person

_ENTRY_START = re.compile(r"@\s*([^\s{(@]+)\s*[{(]")
_VENUES = ("journal", "journaltitle", "booktitle", "school", "institution", "publisher", "howpublished")


class Paper(TypedDict):
    authors: str | None
    title: str | None
    year: int | None
    venue: str | None
    doi: str | None
    citation: Annotated[str, "The others, in one line."]


def _plain(latex: str) -> str:
    """Accents become letters, and the braces that protect capitals go. What cannot be decoded stays as it is."""
    import latexcodec  # noqa: F401  It registers the codec.

    with suppress(ValueError):
        escaped = re.sub(r"(?<!\\)%", r"\\%", latex)
        latex = codecs.decode(escaped, "ulatex")  # type: ignore[call-overload]  # this codec reads text
    return " ".join(re.sub(r"[{}]", "", latex).split())


def _name(person: "Person") -> str:
    family = " ".join(person.prelast_names + person.last_names + person.lineage_names)
    given = " ".join(person.first_names + person.middle_names)
    return _plain(f"{family}, {given}" if given else family)


def _parsed(text: str) -> "Entry":
    from pybtex.database import parse_string
    from pybtex.exceptions import PybtexError

    # An @string may be defined by earlier ones, and so grow without bound.
    kinds = [kind.lower() for kind in _ENTRY_START.findall(text)]
    if len(kinds) != 1 or kinds[0] in ("string", "preamble", "comment"):
        raise Invalid.at("bibtex", "Paste one entry, from its @ to its closing brace.")
    try:
        [entry] = parse_string(text, "bibtex").entries.values()
    except (PybtexError, RecursionError, ValueError) as error:
        raise Invalid.at("bibtex", f"It cannot be read: {printable(str(error))[:200]}.") from None
    return entry


def read_bibtex(text: str) -> Paper:
    entry = _parsed(text)

    def field(*names: str) -> str | None:
        return next(filter(None, (_plain(entry.fields.get(name, "")) for name in names)), None)

    names = [_name(person) for person in entry.persons.get("author", [])]
    authors = "; ".join(names).replace("; others", " et al.") or None
    title, year = field("title"), re.match(r"\d{4}", field("year", "date") or "")
    if not authors and not title:
        raise Invalid.at("bibtex", "The entry has neither an author nor a title.")
    volume = (field("volume") or "") + (f"({number})" if (number := field("number")) else "")
    venue = ", ".join(filter(None, [" ".join(filter(None, [field(*_VENUES), volume])), field("pages")])) or None
    who_and_when = " ".join(filter(None, [authors, year and f"({year[0]})"]))
    return {
        "authors": authors,
        "title": title,
        "year": int(year[0]) if year else None,
        "venue": venue,
        "doi": entry.fields.get("doi", "").replace("\\_", "_").strip("{} ") or None,
        "citation": ". ".join(part.rstrip(".") for part in (who_and_when, title, venue) if part) + ".",
    }
