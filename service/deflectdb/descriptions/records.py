"""A load–deflection record and its loading."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple, Self

import numpy as np

from ..mechanics.arrays import Floats
from .base import INTERNAL, Description, Stamp
from .corrections import Corrections, Gauge, Readings
from .files import FileSource
from .stored import FileAccount

HISTORIES = ("first_loading", "reloading", "sustained")
SOURCES = ("logger", "digitised", "table")


@dataclass(frozen=True, kw_only=True)
class Loading(Description):
    kind: str
    shear_span_mm: float | None = None
    position_mm: float | None = None
    moment_coefficient: float | None = None
    deflection_coefficient: float | None = None


@dataclass(frozen=True, kw_only=True)
class Sustained(Description):
    """A load that was held, and what the concrete did meanwhile."""

    load_kn: float
    age_at_loading_days: float
    humidity_percent: float | None = None
    curing_days: float | None = None
    cement_class: str | None = None
    creep_coefficient: float | None = None  # these two as measured at the last reading
    shrinkage_strain: float | None = None


class Upload(NamedTuple):
    """A record's file, once it is read."""

    data: bytes
    about: FileAccount
    gauges: tuple[Gauge, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Record(Description):
    id: int | None = None
    specimen_id: int | None = None
    name: str = ""
    history: str = "first_loading"
    tested_on: date | None = None
    loading: Loading
    gauge_position_mm: float | None = None
    sustained: Sustained | None = None
    source: str | None = None
    source_figure: str | None = None
    cracking_load_kn: float | None = None
    failure_load_kn: float | None = None
    service_load_kn: float | None = None
    load_includes_self_weight: bool = False
    notes: str | None = None
    corrections: Corrections | None = None
    accepted_checks: tuple[str, ...] = ()
    load_kn: Floats | None = None
    days: Floats | None = None  # in place of loads, under a sustained load
    deflection_mm: Floats | None = None
    file: FileSource | None = None  # until it is read
    upload: Upload | None = field(default=None, compare=False, metadata=INTERNAL)
    stamp: Stamp | None = field(default=None, compare=False, metadata=INTERNAL)

    @property
    def readings(self) -> Readings:
        """As they are stored: under a sustained load, with the days where the loads would be."""
        first = self.days if self.sustained else self.load_kn
        if first is None or self.deflection_mm is None:
            return Readings(np.empty(0), np.empty(0))
        return Readings(first, self.deflection_mm, self.upload.gauges if self.upload else ())

    def without_readings(self) -> Self:
        return replace(self, load_kn=None, days=None, deflection_mm=None)
