"""Which files hold more than their curve, and the extracts that stand in for those."""

import numpy as np
import pytest

from deflectdb.descriptions import FileOptions
from deflectdb.descriptions.corrections import Gauge, Readings
from deflectdb.readers.curves.reading import read_curve
from deflectdb.readers.curves.surplus import holds_more
from deflectdb.readers.formats.extracts import read_extract, write_extract
from tests.support.files import BODY, CSV

UNITS = {"load_column": 1, "deflection_columns": [2], "load_unit": "kN", "deflection_unit": "mm"}


def beside(heading):
    rows = "".join(f"{line},{number}\n" for number, line in enumerate(BODY.splitlines()))
    return f"Load (kN),Deflection (mm),{heading}\n{rows}"


ALONE = {
    "plain": (CSV, {}),
    "no header": (BODY, UNITS),
    "old line ends": (CSV.replace("\n", "\r") + "\r\r", {}),
    "many blank lines at the end": (CSV + "\n" * 3000, {}),
    "a header of settings": ("Operator,A. N. Other\nSpan,3000\n\n" + CSV, {}),
    "a clock": (beside("Time (s)"), {}),
    "a counter": (beside("Index"), {}),
}
MORE = {
    "a column that was not read": (beside("B2"), {}),
    "an unnamed column": (BODY.replace("\n", ",7\n"), UNITS),
    "a curve below": (f"x,B1\n{BODY}\nx,B2\n{BODY}", {"curve": "B1", "load_unit": "kN", "deflection_unit": "mm"}),
    "a summary above": ("B2,61.5,7.25\n\n" + CSV, {}),
    "a summary below": (CSV + "\nMaximum of B2,61.5\n", {}),
    "a row passed over": (CSV.replace("25,0.75", "25,oops"), {"skip_broken": True}),
}


@pytest.mark.parametrize("case", [*ALONE, *MORE])
def test_a_text_file_holds_more_unless_it_is_a_header_and_the_curve(case):
    text, options = (ALONE | MORE)[case]
    for data in (text.encode(), text.encode("utf-16")):
        assert holds_more(data, read_curve(data, FileOptions.of(options))) == (case in MORE)


@pytest.mark.parametrize("count", [0, 1, 500])
def test_an_extract_reads_back_to_the_last_bit(count):
    values = np.random.default_rng(1).normal(size=(3, count)) * 10.0 ** np.linspace(-20, 9, count)
    values[1, :1] = -0.0
    written = Readings(values[0], values[1], (Gauge(7, 'δ, "left"', values[2]),))
    (first, deflection, [gauge]), sustained = read_extract(write_extract(written, True), count)
    assert np.array([first, deflection, gauge.deflection_mm]).tobytes() == values.tobytes()
    assert (gauge.column, gauge.name, sustained) == (7, 'δ, "left"', True)
