"""Answers as flat rows, for CSV, Parquet and DataFrames."""

from collections.abc import Iterator, Mapping, Sequence

# Released as JSON in one cell, and kept so. The keys of `inferred` are users' text, which does not belong in a header.
_WHOLE = ("inferred", "version", "file")
_INTERVALS = ("ci95", "ci95_series", "rank_range")
_MOST_MEMBERS = 10  # of a list that get columns of their own
_NOT_SPREAD = ("inferred", "reading", "warnings", "remedies", "specimens", "published_results")


def _released(row: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in row.items():
        if isinstance(value, Mapping) and name not in _WHOLE:
            yield from _released(value, f"{prefix}{name}.")
        elif name == "fitted_to" and isinstance(value, list):
            yield name, "; ".join(one["series"] for one in value)
        elif name.endswith(_INTERVALS):
            yield from zip(
                (f"{name}_low", f"{name}_high"), value if isinstance(value, Sequence) else (None, None), strict=True
            )
        else:
            yield prefix + name, value


def _spread(path: str, value: object) -> Iterator[tuple[str, object]]:
    """The plain values in an object or a list, by their paths. A list's length comes with it."""
    if path.rpartition(".")[2] in _NOT_SPREAD:
        return
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _spread(f"{path}.{name}", inner)
    elif isinstance(value, list | tuple):
        yield f"{path}.length", len(value)
        for index, inner in enumerate(value[:_MOST_MEMBERS]):
            yield from _spread(f"{path}.{index}", inner)
    else:
        yield path, value


def flattened(row: Mapping[str, object]) -> dict[str, object]:
    """Objects become dotted columns. A list keeps its cell, and its members follow as in `bars.0.area_mm2`."""
    flat = dict(_released(row))
    nested = [(name, value) for name, value in flat.items() if isinstance(value, Mapping | list | tuple)]
    return flat | {path: plain for name, value in nested for path, plain in _spread(name, value)}


def header_of(rows: Sequence[Mapping[str, object]]) -> list[str]:
    """The columns that were released come first, whichever row has them."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    whole = {name for row in rows for name, value in row.items() if isinstance(value, Mapping | list | tuple)}
    return sorted(names, key=lambda name: any(name.startswith(f"{outer}.") for outer in whole))
