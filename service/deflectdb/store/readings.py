"""A stored record's readings, with the gauges that they are the mean of."""

from collections.abc import Mapping
from typing import NamedTuple, Self, cast

import numpy as np
from sqlalchemy.orm import Session

from ..descriptions import Corrections, FileOptions
from ..descriptions.corrections import Curve, Gauge, Readings
from ..descriptions.stored import FileAccount, StoredCurve
from ..errors import Problem
from ..readers.curves.conversion import GAUGES_APART
from ..readers.curves.reading import Reading, read_curve
from ..readers.formats.extracts import read_extract
from . import blobs


def how_read(file: FileAccount | None) -> Reading | None:
    """None unless the record's readings are those of its file."""
    return cast(Reading | None, file["reading"]) if file and not file.get("readings_edited") else None


def averaged_columns(file: FileAccount | None) -> list[int]:
    """The positions of the gauges in a record's file, if its deflections are the mean of several."""
    if file and "gauges" in file and not file.get("readings_edited"):
        return file["gauges"]
    if not (reading := how_read(file)) or len(columns := reading.get("deflection", [])) < 2:
        return []
    return [column["column"] for column in columns]


def file_warnings(file: FileAccount | None, corrections: Mapping[str, object] | None) -> list[str]:
    """What was said when the file was read, less what is about gauges that the corrections leave out."""
    warnings = file.get("warnings", []) if file else []
    if not warnings or not (left_out := Corrections.of(corrections).ignore_gauges):
        return warnings
    outdated = [GAUGES_APART, *(f"column {position})" for position in left_out)]
    return [text for text in warnings if not any(words in text for words in outdated)]


class Origin(NamedTuple):
    """All that a record's curve is made from, so that it can key a cache."""

    readings_sha256: str | None
    corrections: Corrections
    averaged: tuple[str, FileOptions | None] | None  # the file of several gauges and, unless an extract, its options

    @classmethod
    def of(cls, record: StoredCurve) -> Self:
        """From the record as the API, the history or a snapshot has it."""
        file, averaged = record["file"], None
        if file and averaged_columns(file):
            averaged = file["sha256"], None if "extract_of" in file else FileOptions.of(file["options"])
        return cls(record["readings_sha256"], Corrections.of(record.get("corrections")), averaged)

    def readings(self, session: Session) -> Readings:
        stored = Readings(*blobs.get_readings(session, self.readings_sha256))
        return stored._replace(gauges=_gauges(session, *self.averaged, stored)) if self.averaged else stored

    def corrected(self, session: Session) -> Curve:
        enough = self if self.corrections.ignore_gauges else self._replace(averaged=None)
        return self.corrections.apply(enough.readings(session))


def _gauges(session: Session, digest: str, options: FileOptions | None, stored: Readings) -> tuple[Gauge, ...]:
    """Only the mean is stored, so the file is read again. A later reader must make the same of it."""
    if options is None:
        return read_extract(blobs.get(session, digest), len(stored.load_kn))[0].gauges
    try:
        curve = read_curve(blobs.get(session, digest), options, 1.0)  # the span scales the load alone
    except Problem:
        return ()
    return curve.gauges if np.array_equal(curve.deflection_mm, stored.deflection_mm) else ()
