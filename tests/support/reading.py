"""What the tests of files of readings ask of each."""

import pytest
from pytest import approx

from deflectdb.errors import Invalid
from deflectdb.readers.curves.reading import read_curve
from tests.support.files import DEFLECTION, LOAD

UNITS = {"load_unit": "kN", "deflection_unit": "mm"}
X_THEN_Y = UNITS | {"load_column": 2, "deflection_columns": [1]}


def read(data, span=None, **options):
    return read_curve(data.encode() if isinstance(data, str) else data, options, span)


def check(data, span=None, **options):
    curve = read(data, span, **options)
    assert curve.load_kn == approx(LOAD, rel=1e-9)
    assert curve.deflection_mm == approx(DEFLECTION, rel=1e-9, abs=1e-12)
    return curve


def refusal(data, **options):
    with pytest.raises(Invalid) as raised:
        read(data, **options)
    return raised.value.errors[0]


def table(header, *columns, separator=","):
    return header + "\n" + "".join(separator.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))
