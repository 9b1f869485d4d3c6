"""Stored objects as JSON: what the API answers with, and what the history, snapshots and exports keep.

Each also holds every field of its description, which `Description.of` reads. Only those read by name are declared here.
"""

from collections.abc import Mapping
from typing import Annotated, NotRequired, TypedDict


class Numbered(TypedDict):
    id: int


class Stamped(Numbered):
    created_at: str
    updated_at: str


class HowRead(TypedDict):
    options: Mapping[str, object]
    reading: Mapping[str, object] | None  # as the readers tell it
    readings_edited: NotRequired[bool]
    warnings: list[str]
    private: NotRequired[bool]  # it holds more than the record, so only its lab may download it
    extract_of: NotRequired[str]  # the SHA-256 of the private file that this one stands in for
    gauges: NotRequired[list[int]]  # of an extract: the columns that they had in that file


class FileAccount(HowRead):
    """Of a record's file: its name, the options given, and how it was read. It is kept, and shown, as it is."""

    name: str
    size_bytes: int


class StoredFile(FileAccount):
    sha256: str


def original_sha256(file: StoredFile) -> str:
    """Of the file that the lab uploaded, even where only its extract is at hand. It is to compare, never to fetch."""
    return file.get("extract_of") or file["sha256"]


class StoredCurve(TypedDict):
    readings_sha256: str | None
    file: StoredFile | None
    corrections: NotRequired[Mapping[str, object] | None]


class StoredRecord(Stamped, StoredCurve):
    name: str
    n_readings: int
    sustained: NotRequired[Mapping[str, object] | None]
    checks: NotRequired[list[object]]  # computed, so not kept


class StoredMaterial(Stamped):
    lab: str
    kind: str
    listed: bool


class Derived(TypedDict):
    """What is worked out from a specimen's description, to filter and group by."""

    bar_kind: str
    concrete_class: str
    strength_mpa: float
    rho_percent: float
    span_depth: float
    surface: str
    fibre: str


class StoredLayer(TypedDict):
    material: Numbered


class StoredSpecimen(Stamped):
    name: str
    span_mm: float
    concrete: Numbered
    bars: list[StoredLayer]


class WholeSpecimen(StoredSpecimen):
    records: list[StoredRecord]


class VettingMark(TypedDict):
    vetting: Annotated[str, "Of the series: `checked` against its source by a curator, or `unchecked`."]
    vetting_note: str | None
    vetted_by: Annotated[str | None, "The curator's lab."]
    vetted_at: str | None


class StoredSeries(Stamped, VettingMark):
    name: str
    lab: str
    status: str
    citation: str | None
    doi: str | None
    license: str | None
    notes: str | None
    # A snapshot of an earlier release lacks these.
    authors: NotRequired[str | None]
    title: NotRequired[str | None]
    year: NotRequired[int | None]
    venue: NotRequired[str | None]


class WholeSeries(StoredSeries):
    specimens: list[WholeSpecimen]


class StoredSnapshot(Numbered):
    name: str
    lab: str
    notes: str | None
    sha256: Annotated[str, "Of the content. It is the same for the same data in any database."]
    n_series: int
    n_specimens: int
    n_records: int
    created_at: str
