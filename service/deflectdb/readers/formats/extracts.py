"""An extract: a record's readings as CSV, which stands in for a file that only the record's lab may download.

It has the loads or the days, the deflections, and then each gauge that those are the mean of. As this program's own
format, it is read back to the last digit, with no guessing.
"""

import csv
import io
import re

import numpy as np
import orjson

from ...descriptions.corrections import Gauge, Readings
from ...errors import Invalid
from ...messages import UNSTORABLE

_GAUGE = re.compile(r"Gauge ([0-9]{1,4}): (.{1,1000}) \(mm\)")  # by its column in the original
_LARGEST = 1e15  # beyond what any release has stored


def _headings(sustained: bool) -> list[str]:
    return ["Time (days)" if sustained else "Load (kN)", "Deflection (mm)"]


def write_extract(readings: Readings, sustained: bool) -> bytes:
    gauges = [f"Gauge {gauge.column}: {' '.join(gauge.name.split())} (mm)" for gauge in readings.gauges]
    csv.writer(header := io.StringIO(), lineterminator="\n").writerow(_headings(sustained) + gauges)
    if not len(readings.load_kn):
        return header.getvalue().encode()
    table = np.column_stack([*readings[:2], *(gauge.deflection_mm for gauge in readings.gauges)])
    rows = orjson.dumps(table, option=orjson.OPT_SERIALIZE_NUMPY)  # many times faster than formatting each number
    return header.getvalue().encode() + rows[2:-2].replace(b"],[", b"\n") + b"\n"


def read_extract(data: bytes, most_readings: int) -> tuple[Readings, bool]:
    """The readings, and whether they are against time."""
    refusal = Invalid.at("extract_of", "The file is not an extract as deflectdb writes one. Leave extract_of out.")
    header, _, body = data.partition(b"\n")
    try:
        headings = next(csv.reader([header[:20_000].decode()]))
        gauges = [match for heading in headings[2:] if (match := _GAUGE.fullmatch(heading))]
        known = headings[:2] in (_headings(False), _headings(True)) and len(gauges) == len(headings[2:]) <= 16
        if not known or UNSTORABLE.search("".join(headings)) or body.count(b"\n") > most_readings:
            raise refusal
        rows = np.empty((0, len(headings)))
        if body.strip():
            rows = np.loadtxt(io.BytesIO(body), delimiter=",", comments=None, ndmin=2)
    except (ValueError, csv.Error):
        raise refusal from None
    if rows.shape[1] != len(headings) or not (np.abs(rows) <= _LARGEST).all():
        raise refusal
    first, deflection, *others = np.ascontiguousarray(rows.T)
    named = tuple(Gauge(int(match[1]), match[2], values) for match, values in zip(gauges, others, strict=True))
    return Readings(first, deflection, named), headings[:2] == _headings(True)
