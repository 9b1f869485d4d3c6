import csv
import io
from contextlib import suppress

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from deflectdb.errors import Invalid
from deflectdb.readers.curves.overrange import out_of_range
from deflectdb.readers.curves.reading import read_curve
from deflectdb.readers.template import template
from deflectdb.schemas import json
from tests.support.files import CSV
from tests.support.tables import specimens_from_table

readings = st.lists(st.tuples(st.integers(1, 10**7), st.integers(1, 10**5)), min_size=1, max_size=12)
styles = st.fixed_dictionaries(
    {
        "separator": st.sampled_from(",;\t|"),
        "mark": st.sampled_from(".,"),
        "group": st.booleans(),
        "places": st.integers(0, 4),
        "end": st.sampled_from(["\n", "\r\n", "\r"]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        "title": st.sampled_from([[], [["Träger 1"]], [["Span", "3000", "mm"], []]]),
        "case": st.sampled_from([str, str.upper, str.lower]),
        "sign": st.sampled_from([1, -1]),
    }
)


def saved(rows, style):
    def cell(value):
        if isinstance(value, str):
            return value
        text = f"{value:{',' * style['group']}.{style['places']}f}"
        return text if style["mark"] == "." else text.translate(str.maketrans(".,", ",."))

    file = io.StringIO()
    writer = csv.writer(file, delimiter=style["separator"], lineterminator=style["end"], quoting=style["quoting"])
    writer.writerows([*style["title"], map(style["case"], rows[0]), *(map(cell, row) for row in rows[1:])])
    return file.getvalue().encode(style["encoding"])


@settings(max_examples=300)
@given(readings, styles)
def test_however_a_curve_is_saved_it_reads_the_same_or_the_decimal_mark_is_asked_for(pairs, style):
    # Between commas, a bare 1.000 is an ordinary file's 1.
    assume([style[name] for name in ("separator", "mark", "places", "quoting")] != [",", ",", 0, csv.QUOTE_MINIMAL])
    pairs = [(5 * load, 5 * mm) for load, mm in pairs]
    rows = [(0, 0), *((load / 10 ** style["places"], mm / 10 ** style["places"]) for load, mm in pairs)]
    assume(not any(len(out_of_range(column)) for column in np.array(rows, float).T))
    data = saved([["Load (kN)", "Deflection (mm)"], *([style["sign"] * value for value in row] for row in rows)], style)
    try:
        curve = read_curve(data, {})
    except Invalid as error:
        assert {one["field"] for one in error.errors} == {"decimal"}
        curve = read_curve(data, {"decimal": "point" if style["mark"] == "." else "comma"})
    assert list(zip(curve.load_kn, curve.deflection_mm, strict=True)) == rows


@given(styles, st.sampled_from(["si", "us"]))
def test_however_the_template_is_saved_it_gives_the_same_specimens(style, units):
    headings, rows = template(units)
    specimens = specimens_from_table(saved([headings, *rows], style | {"places": 3}))
    assert specimens[0].span_mm == approx(3000 if units == "si" else 3048)
    assert specimens[1].bars[1].area_mm2 == approx(157 if units == "si" else 141.9352)
    assert specimens[0].concrete.strength_mpa == approx(35 if units == "si" else 27.579029)


def mutations(text):
    pieces = st.sampled_from(
        [b"", b'"', b"\n", b"\r", b",", b";", b" ", b"\0", b"\xff", b"-", b"e400", b"kN", b"(", b"9" * 70]
    )
    edits = st.lists(
        st.tuples(st.integers(0, len(text)), st.integers(0, 9), pieces | st.binary(max_size=3)), max_size=6
    )

    def apply(chosen):
        data = text.encode()
        for at, length, piece in chosen:
            data = data[:at] + piece + data[at + length :]
        return data

    return edits.map(apply)


TEMPLATE = "\n".join(",".join(map(str, row)) for row in (template("si")[0], *template("si", tests=True)[1]))
BY_POSITION = {
    "load_column": 1,
    "deflection_columns": [2],
    "load_unit": "kN",
    "deflection_unit": "mm",
    "skip_broken": True,
}


@settings(max_examples=600)
@given(st.binary(max_size=200) | mutations(CSV) | mutations(CSV.replace(",", " ")), st.sampled_from([{}, BY_POSITION]))
def test_arbitrary_bytes_give_a_curve_or_a_refusal(data, options):
    try:
        curve = read_curve(data, options)
    except Invalid as error:
        assert json.dump(error.extra)
    else:
        assert len(curve.load_kn) == len(curve.deflection_mm) > 0
        assert b"\\u0000" not in json.dump(curve.reading)


@settings(max_examples=300)
@given(mutations(TEMPLATE))
def test_a_damaged_template_gives_specimens_or_a_refusal(data):
    with suppress(Invalid):
        assert specimens_from_table(data)
