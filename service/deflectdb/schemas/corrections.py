"""A record's corrections, and the checks that suggest them."""

from typing import Any

from marshmallow import fields

from .. import limits
from .base import Many, Number, Partial, Problems, Readings, Shape, Whole, across_fields

_MOST = 1000


def _reading(about: str | None = None) -> Whole:
    return Whole(1, limits.READINGS, about, required=True)


def _shift(about: str | None = None, **options: Any) -> Number:
    return Number(-Readings.LARGEST, Readings.LARGEST, about=about, **options)


class ReadingSpan(Shape):
    first = _reading()
    last = _reading()

    @across_fields(only_if_valid=True)
    def _ordered(self, data: Partial, given: Partial) -> Problems:
        return {"last": "Must not be before first."} if data.last < data.first else {}


class Slip(Shape):
    from_reading = _reading()
    add_mm = _shift(required=True)


class Corrections(Shape):
    """Readings are counted from 1, as they are stored."""

    ignore_gauges = Many(Whole(1, limits.COLUMNS, required=True), 16, "Averaged columns of the file, by position.")
    ignore_readings = Many(fields.Nested(ReadingSpan), _MOST)
    slips = Many(fields.Nested(Slip), _MOST, "Each shifts the deflection from a reading on.")
    add_load_kn = _shift("To every reading, but not to the cracking or the failure load.")
    add_deflection_mm = _shift("To every reading.")
