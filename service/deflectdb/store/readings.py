"""A stored record's readings, with the gauges that they are the mean of."""

import numpy as np
from sqlalchemy.orm import Session

from ..errors import Problem
from ..readers.curve import read_curve
from ..scoring.corrections import Corrections, Curve, Gauge, Readings
from . import blobs
from .documents import Document


def averaged_columns(file: Document | None) -> list[int]:
    """The positions of the gauges in a record's file, if its deflections are the mean of several."""
    if not file or file.get("readings_edited") or len(columns := (file["reading"] or {}).get("deflection", ())) < 2:
        return []
    return [column["column"] for column in columns]


def _gauges(session: Session, file: Document, span_mm: float, stored: Readings) -> tuple[Gauge, ...]:
    """Only the mean is stored, so the file is read again. A later reader must make the same of it."""
    try:
        curve = read_curve(blobs.get(session, file["sha256"]), file["options"], span_mm)
    except Problem:
        return ()
    return curve.gauges if np.array_equal(curve.deflection_mm, stored.deflection_mm) else ()


def of_record(session: Session, record: Document, span_mm: float) -> Readings:
    stored = Readings(*blobs.get_readings(session, record["readings_sha256"]))
    if not averaged_columns(record["file"]):
        return stored
    return stored._replace(gauges=_gauges(session, record["file"], span_mm, stored))


def corrected(session: Session, record: Document, span_mm: float) -> Curve:
    corrections = Corrections.of(record.get("corrections"))
    return corrections.apply(
        of_record(session, record if corrections.ignore_gauges else record | {"file": None}, span_mm)
    )
