"""One curve's place in a file, whatever the format."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ...descriptions.files import NameOrPosition
from ...descriptions.units import fold
from ...errors import Invalid
from ..formats.sheets import Origin
from ..headers.layout import Column, shown
from .parse_report import ParseReport


@dataclass(frozen=True, kw_only=True)
class Source:
    origin: Origin
    columns: list[Column]
    scan: Callable[[list[Column]], ParseReport]
    header_rows: list[int] = field(default_factory=list)
    curves: list[str] = field(default_factory=list)  # all that the file has, if it names them
    curve: str | None = None  # this one
    is_plot: bool = False  # its two columns are a figure's x and y
    made_by: str | None = None  # as a record's `source`, where the format tells
    in_time_order: bool = False
    dates: int | None = None  # the position of a column of dates, which are read as days
    warnings: list[str] = field(default_factory=list)


def pick(names: Sequence[str], wanted: NameOrPosition | None) -> int:
    """The index of the curve that the option `curve` names."""
    if wanted is None:
        found = list(range(len(names)))
    elif isinstance(wanted, int):
        found = [wanted - 1] if wanted <= len(names) else []
    else:
        found = [i for i, name in enumerate(names) if name == wanted] or [
            i for i, name in enumerate(names) if fold(name).split() == fold(wanted).split()
        ]
    if len(found) == 1:
        return found[0]
    listed = ", ".join(names[:100])
    if wanted is None:
        message = f"The file holds several curves: {listed}. Set curve to one of them."
    elif found:
        message = f"Several curves have that name: {listed}. Give a position, counted from 1."
    elif list(names) == ["1"]:
        message = "The file holds one curve, which has no name. Leave curve out."
    else:
        message = f"There is no curve “{shown(wanted)}”. The file has: {listed}."
    raise Invalid([{"field": "curve", "message": message}], curves=list(names))
