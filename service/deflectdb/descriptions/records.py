"""A load–deflection record and its loading."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Annotated, NamedTuple, Self

import numpy as np

from ..mechanics.arrays import Floats
from ..mechanics.creep import CEMENTS
from ..mechanics.loads import LOADINGS
from .base import INTERNAL, Description, Stamp
from .corrections import Corrections, Gauge, Readings
from .fields import Choice, Day, Flag, Name, Number, Text
from .files import FileSource
from .stored import FileAccount

HISTORIES = ("first_loading", "reloading", "sustained")
SOURCES = ("logger", "digitised", "table")


def _in_words(choices: tuple[str, ...], *words: str) -> dict[str, str]:
    return dict(zip(choices, words, strict=True))


@dataclass(frozen=True, kw_only=True)
class Loading(Description):
    kind: Annotated[
        str,
        Choice(
            "Loading",
            _in_words(LOADINGS, "one point", "two points", "uniform"),
            about="A point load is at mid-span, or at a cantilever's tip, unless it has a position.",
            required=True,
        ),
    ]
    shear_span_mm: Annotated[
        float | None, Number("Shear span", 10, 50_000, "mm", about="From a support to the nearer of two point loads.")
    ] = None
    position_mm: Annotated[
        float | None,
        Number(
            "Load from left",
            1,
            200_000,
            "mm",
            about="Of a point load, from the left support of a simple span.",
            hint="mid-span, or the tip",
            headings="load position",
        ),
    ] = None
    moment_coefficient: Annotated[
        float | None,
        Number(
            "c in M = c P L",
            1e-4,
            10,
            about="c_M in M = c_M P L, for a test that no load case describes.",
            headings="moment coefficient",
        ),
    ] = None
    deflection_coefficient: Annotated[
        float | None,
        Number(
            "c in δ = c P L³ / E I",
            1e-6,
            10,
            about="c_δ in δ = c_δ P L³/(E I), likewise.",
            headings="deflection coefficient",
        ),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Sustained(Description):
    """A load that was held, and what the concrete did meanwhile."""

    load_kn: Annotated[
        float, Number("Sustained load", 0, 1e6, "kN", about="The total applied load that was held.", required=True)
    ]
    age_at_loading_days: Annotated[
        float,
        Number(
            "Age at loading",
            1,
            40_000,
            "days",
            required=True,
            headings="age at loading, loading age, concrete age at loading",
            symbols="t0 ti",
        ),
    ]
    humidity_percent: Annotated[
        float | None,
        Number(
            "Humidity",
            20,
            100,
            "%",
            about="The mean of the air. By default, 50.",
            hint="50",
            headings="humidity, relative humidity",
            symbols="rh",
        ),
    ] = None
    curing_days: Annotated[
        float | None,
        Number(
            "Cured for",
            1,
            40_000,
            "days",
            about="The age at which drying began. By default, 7.",
            hint="7",
            headings="curing, curing time, curing period",
        ),
    ] = None
    cement_class: Annotated[str | None, Choice("Cement class", CEMENTS, about="By default, N.")] = None
    creep_coefficient: Annotated[
        float | None,
        Number(
            "Final creep coefficient",
            0,
            10,
            about="As measured at the last reading.",
            hint="if measured",
            headings="creep coefficient",
        ),
    ] = None
    shrinkage_strain: Annotated[
        float | None,
        Number(
            "Final shrinkage strain",
            0,
            0.005,
            about="As measured at the last reading. Shortening is positive.",
            hint="as 0.0005",
        ),
    ] = None


class Upload(NamedTuple):
    """A record's file, once it is read."""

    data: bytes
    sha256: str
    about: FileAccount
    gauges: tuple[Gauge, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Record(Description):
    id: int | None = None
    specimen_id: int | None = None
    name: Annotated[
        str, Name("Test name", about="Unique within the specimen.", required=True, headings="record name")
    ] = ""
    history: Annotated[
        str,
        Choice(
            "History",
            _in_words(HISTORIES, "first loading", "reloading", "sustained load"),
            about="/accuracy scores first loadings, and /accuracy/long-term sustained loads.",
        ),
    ] = "first_loading"
    tested_on: Annotated[date | None, Day("Tested on")] = None
    loading: Loading
    gauge_position_mm: Annotated[
        float | None,
        Number(
            "Gauge from left",
            1,
            200_000,
            "mm",
            about="From the left support of a simple span. By default, mid-span.",
            hint="mid-span, or the tip",
            headings="gauge position",
        ),
    ] = None
    sustained: Sustained | None = None
    source: Annotated[
        str | None,
        Choice(
            "Readings are",
            _in_words(SOURCES, "from a logger", "digitised", "from a table"),
            about="Where the readings come from.",
            headings="curve source",
        ),
    ] = None
    source_figure: Annotated[
        str | None,
        Text(
            "Figure or table",
            500,
            about="The figure or table of the source that they were taken from.",
            hint="of the source",
            headings="figure, source figure",
        ),
    ] = None
    cracking_load_kn: Annotated[
        float | None,
        Number("Cracking load", 1e-4, 1e6, "kN", about="The total load at the first crack.", hint="optional"),
    ] = None
    failure_load_kn: Annotated[
        float | None,
        Number(
            "Failure load",
            1e-4,
            1e6,
            "kN",
            about="The total load at failure. It is never taken from the curve.",
            hint="optional",
        ),
    ] = None
    service_load_kn: Annotated[
        float | None,
        Number(
            "Service load",
            1e-4,
            1e6,
            "kN",
            about="The source's service load, or a load that was held for months. Scoring ends there.",
            hint="optional",
        ),
    ] = None
    load_includes_self_weight: Annotated[
        bool,
        Flag(
            "The loads include the beam's weight",
            about="The loads count the beam's own weight.",
            headings="load includes self weight",
        ),
    ] = False
    notes: Annotated[str | None, Text("Notes", headings="record notes")] = None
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
