"""Whatever a file holds, pyarrow's way through it and the row scanner's give the same answer."""

from unittest.mock import patch

import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from deflectdb.errors import Invalid
from deflectdb.readers.curves import bulk, scanner
from deflectdb.readers.curves.reading import read_curve

COUNT = 40
# Each column's heading, and its cell in row i.
COLUMNS = {
    "Load(kN)": lambda i: f"{1.5 * i:.2f}",
    "Deflection(mm)": lambda i: f"{0.125 * i:.4f}",
    "Time(s)": str,
    "Clock": lambda i: f"10:00:{i:02}",
    "Remarks": lambda i: "",
    "Stage": lambda i: f"Step{i // 9}",
    "Beam": lambda i: "B1",
}
CELLS = (
    *("", " ", "Range", "Max", "Total", "Average", "crack", "Step7", "B2", "kN", "Load(kN)", "#", "#4", "%4", "#N/A"),
    *("7", "+7", "-7.", ".5", "1,5", "1.5", "1.250", "1,250", "1e3", "1e100", "1e400", "1e-1000", "0x10", "1_0", "nan"),
    *("inf", " 3 ", "3\t", "−3", "３", "\ufeff3", "9" * 70, "-99999", "9.9E+37", '"', '"3"', ' "3"', '"3"4', '"a\nb"'),
    *('"a,b;c"', '""', '5"', "\0", "\r", "\n", "\x0c", "\x85", ",", ";", "\t"),
)
anomalies = st.tuples(
    st.integers(0, COUNT - 1),
    st.integers(0, 6),
    st.sampled_from(["cell", "cell", "cell", "add", "drop", "prefix", "blank", "header", "alone"]),
    st.sampled_from(CELLS),
)


@st.composite
def files(draw):
    extra = draw(st.lists(st.sampled_from(list(COLUMNS)[2:]), unique=True, max_size=3))
    names = draw(st.permutations([*list(COLUMNS)[:2], *extra]))
    separator, mark, quote = (
        draw(st.sampled_from(",,;\t| ")),
        draw(st.sampled_from("..,")),
        draw(st.sampled_from(["", "", '"'])),
    )
    rows = [[quote + COLUMNS[name](i).replace(".", mark) + quote for name in names] for i in range(COUNT)]
    for at, index, kind, text in draw(st.lists(anomalies, max_size=4)):
        row, index = rows[at], index % max(len(rows[at]), 1)
        before, after = row[:index], row[index + 1 :]
        rows[at] = {
            "cell": [*before, text, *after],
            "add": [*before, text, *row[index:]],
            "drop": before + after,
            "prefix": [*before, text + "".join(row[index : index + 1]), *after],
            "blank": [],
            "header": names,
            "alone": [text],
        }[kind]
    end, tail = draw(st.sampled_from(["\n", "\r\n"])), draw(st.sampled_from(["", "", separator]))
    return "".join(separator.join(row) + tail + end for row in [names, *rows]).encode()


def outcome(data, options):
    try:
        curve = read_curve(data, options)
    except Invalid as error:
        return error.errors
    return curve.load_kn.tolist(), curve.deflection_mm.tolist(), curve.reading, curve.warnings


def both_ways(data, options):
    """The two outcomes, and how many rows pyarrow read."""
    found = []

    def watched(*given):
        found.append(bulk.read_middle(*given))
        return found[0]

    with patch.multiple(bulk, _SHORT=0, _RUN=3, _BLOCK=4), patch.object(scanner, "read_middle", watched):
        fast = outcome(data, options)
    with patch.object(scanner, "read_middle", lambda *given: None):
        return fast, outcome(data, options), len(found[0].rows) if any(found) else 0


@pytest.mark.slow
@settings(max_examples=200)
@given(files(), st.sampled_from([{}, {"skip_broken": True}, {"skip_broken": True, "decimal": "point"}]))
def test_the_two_ways_agree(data, options):
    fast, slow, taken = both_ways(data, options)
    event("by pyarrow" if taken else "by the scanner alone")
    assert fast == slow


def test_a_few_odd_rows_leave_the_rest_to_pyarrow():
    lines = [f"Step {i // 9},{i},{i / 8}," + ("Total" if i == 20 else "") for i in range(COUNT)]
    fast, slow, taken = both_ways("\n".join(["Stage,Load (kN),Deflection (mm),Remarks", *lines, ""]).encode(), {})
    assert (fast, fast[0], taken) == (slow, list(range(COUNT)), COUNT - 5)
