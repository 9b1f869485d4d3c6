"""The citations of series, and of the snapshot that holds them."""

from collections.abc import Iterable

from ...descriptions.stored import StoredSeries, StoredSnapshot

# Braces become commands because BibTeX counts even escaped ones, and @ because it may start an entry.
_ESCAPES = {"\\": r"\textbackslash{}", "{": r"\textbraceleft{}", "}": r"\textbraceright{}", "@": r"\symbol{64}"}
_ESCAPES |= {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}"} | {mark: "\\" + mark for mark in "&%$#_"}
_TEXT = str.maketrans(_ESCAPES)
_DOI = str.maketrans({mark: f"%{ord(mark):02X}" for mark in "\\{}@^ \t\r\n"})


def _entry(key: str, doi: str | None = None, **texts: str | None) -> str:
    values = {name: " ".join(text.split()).translate(_TEXT) for name, text in texts.items() if text}
    values["title"] = f"{{{values['title']}}}"  # keeps its capitals
    if doi:
        values["doi"] = doi.strip().translate(_DOI)
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in values.items())
    return f"@misc{{{key},\n{lines}}}\n"


def bibtex(snapshot: StoredSnapshot | None, series: Iterable[StoredSeries]) -> bytes:
    """A citation is free text, so it stands whole in `howpublished`, and is not cut into fields."""
    entries = [
        _entry(
            f"deflectdb-series-{one['id']}",
            one["doi"],
            title=one["name"],
            howpublished=one["citation"] or f"Test data of {one['lab']}",
            note=one["license"] and f"Licence: {one['license']}",
        )
        for one in series
    ]
    if snapshot:
        entries.append(
            _entry(
                f"deflectdb-{snapshot['sha256'][:12]}",
                title=f"deflectdb snapshot {snapshot['name']}",
                year=snapshot["created_at"][:4],
                note=f"Frozen by {snapshot['lab']} on {snapshot['created_at'][:10]}. SHA-256 {snapshot['sha256']}",
            )
        )
    return "\n".join(entries).encode()
