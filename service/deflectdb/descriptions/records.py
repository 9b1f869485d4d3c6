"""A load–deflection record and its loading."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np

from ..mechanics.arrays import Floats
from .base import INTERNAL, Description, Json, Stamp
from .corrections import Corrections, Gauge, Readings
from .files import FileSource

HISTORIES = ("first_loading", "reloading")


@dataclass(frozen=True, kw_only=True)
class Loading(Description):
    kind: str
    shear_span_mm: float | None = None
    moment_coefficient: float | None = None
    deflection_coefficient: float | None = None


class Upload(NamedTuple):
    """A record's file, once it is read."""

    data: bytes
    about: Json  # its name, the options given and how it was read: kept, and shown, as it is
    gauges: tuple[Gauge, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Record(Description):
    id: int | None = None
    specimen_id: int | None = None
    name: str = ""
    history: str = "first_loading"
    tested_on: date | None = None
    loading: Loading
    cracking_load_kn: float | None = None
    failure_load_kn: float | None = None
    load_includes_self_weight: bool = False
    notes: str | None = None
    corrections: Corrections | None = None
    accepted_checks: tuple[str, ...] = ()
    load_kn: Floats | None = None
    deflection_mm: Floats | None = None
    file: FileSource | None = None  # until it is read
    upload: Upload | None = field(default=None, compare=False, metadata=INTERNAL)
    stamp: Stamp | None = field(default=None, compare=False, metadata=INTERNAL)

    @property
    def readings(self) -> Readings:
        if self.load_kn is None or self.deflection_mm is None:
            return Readings(np.empty(0), np.empty(0))
        return Readings(self.load_kn, self.deflection_mm, self.upload.gauges if self.upload else ())
