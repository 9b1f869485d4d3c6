"""The citations of series, and of the snapshot that holds them."""

import re
from collections.abc import Iterable
from urllib.parse import quote

from ...descriptions.stored import StoredSeries, StoredSnapshot

# Braces become commands because BibTeX counts even escaped ones, and @ because it may start an entry.
_ESCAPES = {"\\": r"\textbackslash{}", "{": r"\textbraceleft{}", "}": r"\textbraceright{}", "@": r"\symbol{64}"}
_ESCAPES |= {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}"} | {mark: "\\" + mark for mark in "&%$#_"}
_TEXT = str.maketrans(_ESCAPES)
_DOI = str.maketrans({mark: f"%{ord(mark):02X}" for mark in "\\{}@^ \t\r\n"})
_DOI_IN_TEXT = re.compile(r"\bdoi:\s*(10\.\S+[^\s.,;])")
_ET_AL = re.compile(r"[\s;,]*\bet al\.?$")


def _escaped(text: object) -> str | None:
    return " ".join(str(text).split()).translate(_TEXT) if text else None


def author_names(authors: str | None) -> list[str]:
    """Without a closing “et al.”"""
    return [name.strip() for name in _ET_AL.sub("", (authors or "").strip()).split(";") if name.strip()]


def _authors(authors: str | None) -> str:
    """A name that is not “Family, Given” is kept whole, so that BibTeX does not take “El” for a given name."""

    def one(name: str) -> str:
        is_split = name.count(",") == 1 and not name.endswith(",") and "and" not in name.lower().split()
        return f"{_escaped(name)}" if is_split else f"{{{_escaped(name)}}}"

    names = [one(name) for name in author_names(authors)]
    if names and _ET_AL.search((authors or "").strip()):
        names.append("others")
    return " and ".join(names)


def _link(address: str | None) -> str | None:
    return address and address.strip().translate(_DOI)


def _entry(key: str, **values: str | None) -> str:
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in values.items() if value)
    return f"@misc{{{key},\n{lines}}}\n"


def _series_entry(series: StoredSeries) -> str:
    """Its paper, as far as that is known. No style prints `datalicense`, since it is not the paper's licence."""
    title, citation = series.get("title"), series["citation"]
    in_citation = _DOI_IN_TEXT.search(citation or "")
    where = series.get("venue") or (None if title else citation or f"Test data of {series['lab']}")
    return _entry(
        f"deflectdb-series-{series['id']}",
        author=_authors(series.get("authors")),
        title=f"{{{_escaped(title or series['name'])}}}",  # the braces keep its capitals
        year=_escaped(series.get("year")),
        howpublished=_escaped(where),
        doi=_link(series["doi"] or (in_citation[1] if in_citation else None)),
        note=title and _escaped(f"Test series: {series['name']}"),
        datalicense=_escaped(series["license"]),
    )


def _snapshot_entry(snapshot: StoredSnapshot, site: str) -> str:
    made = snapshot["created_at"]
    return _entry(
        f"deflectdb-{snapshot['sha256'][:12]}",
        author=f"{{{_escaped(snapshot['lab'])}}}",
        title=f"{{deflectdb snapshot {_escaped(snapshot['name'])}}}",
        year=made[:4],
        url=_link(f"{site}snapshots/{quote(snapshot['name'], '')}"),
        note=_escaped(f"Frozen by {snapshot['lab']} on {made[:10]}. SHA-256 {snapshot['sha256']}"),
    )


def bibtex(snapshot: StoredSnapshot | None, series: Iterable[StoredSeries], site: str) -> bytes:
    """`site` is the address of the front page."""
    entries = [_series_entry(one) for one in series]
    if snapshot:
        entries.append(_snapshot_entry(snapshot, site))
    return "\n".join(entries).encode()
