"""Writing Markdown."""

from collections.abc import Iterable, Sequence


def code(text: object) -> str:
    return f"`{text}`"


def codes(names: Iterable[object]) -> str:
    return ", ".join(map(code, names))


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return "|" + "|".join(" ".join(cell.split()).replace("|", r"\|") for cell in cells) + "|"

    return "\n".join(map(line, [header, ["---"] * len(header), *rows]))
