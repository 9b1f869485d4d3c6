"""Each gauge of a file as a curve of its own, to show to someone who must choose among them."""

from dataclasses import replace
from typing import NamedTuple

from ... import limits
from ...descriptions.files import FileOptions
from ...descriptions.units import lookup_multiple
from ...errors import Invalid
from ..formats.workbooks import LastWorkbook
from ..headers.layout import ColumnFound
from .reading import Curve, read_curve

_MOST_GAUGES = 16
_STAND_INS = {"load_unit": "kN", "moment_unit": "kNm", "time_unit": "days", "deflection_unit": "mm"}


class GaugeCurve(NamedTuple):
    column: ColumnFound
    curve: Curve
    units_known: bool  # if not, a quantity that has no unit keeps the file's own numbers


def _candidates(columns: list[ColumnFound]) -> list[ColumnFound]:
    """The lengths or, in a file that has none, the columns without a unit."""
    numeric = [column for column in columns if column["numeric"]]
    lengths = [one for one in numeric if (unit := lookup_multiple(one["unit"] or "")) and unit.kind == "length"]
    return lengths or [column for column in numeric if not column["unit"]]


def _read(data: bytes, options: FileOptions, span_mm: float | None, last: LastWorkbook) -> tuple[Curve, bool]:
    """With whether the units are known."""
    try:
        return read_curve(data, options, span_mm, last), True
    except Invalid as error:
        lacking = {fault["field"] for fault in error.errors}
        if not lacking <= _STAND_INS.keys():
            raise
        stand_ins = {name: _STAND_INS[name] for name in lacking}
        return read_curve(data, FileOptions.of(vars(options) | stand_ins), span_mm, last), False


def read_each_gauge(
    data: bytes, options: FileOptions, columns: list[ColumnFound], span_mm: float | None = None
) -> list[GaugeCurve]:
    """In one pass or, where a column spoils that, one by one. A column that gives no curve is left out."""
    candidates, last = _candidates(columns)[:_MOST_GAUGES], LastWorkbook()

    def read(chosen: list[ColumnFound], skip_broken: bool) -> list[GaugeCurve]:
        positions = tuple(column["position"] for column in chosen)
        asked = replace(options, deflection_columns=positions, support_columns=(), skip_broken=skip_broken)
        try:
            curve, units_known = _read(data, asked, span_mm, last)
        except Invalid:
            return []
        curves = [replace(curve, deflection_mm=gauge.deflection_mm) for gauge in curve.gauges] or [curve]
        return [GaugeCurve(column, one, units_known) for column, one in zip(chosen, curves, strict=True)]

    if len(candidates) > 1 and options.quantity != "time" and (together := read(candidates, skip_broken=False)):
        return together
    affordable = limits.FILE_BYTES // max(len(data), 1)  # no more work than one read of the largest file
    return [gauge for column in candidates[:affordable] for gauge in read([column], skip_broken=True)]
