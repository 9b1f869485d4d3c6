"""An export's manifest as JSON: what a database holds besides its series' contents."""

from collections.abc import Mapping
from typing import NotRequired, TypedDict

from .stored import Stamped, StoredFile, StoredMaterial, StoredSnapshot, VettingMark


class RecordEntry(Stamped):
    file: StoredFile | None


class SpecimenEntry(Stamped):
    materials: list[int]  # the concrete's id, then each layer's
    records: dict[str, RecordEntry]


class SeriesEntry(Stamped, VettingMark):
    """What a series' bundle leaves out. Its parts are found again by name."""

    lab: str
    published_results: list[int]
    specimens: dict[str, SpecimenEntry]


class PastVersion(TypedDict):
    lab: str
    kind: str
    series_id: int | None
    version: Mapping[str, object]


class SnapshotEntry(StoredSnapshot):
    series: list[tuple[int, str]]  # each one's id, and the SHA-256 of its document


class KeyEntry(TypedDict):
    lab: str
    sha256: str
    curator: NotRequired[bool]


class BesideSeries(TypedDict):
    snapshots: list[SnapshotEntry]
    kept: list[str]  # the blobs that the history and the snapshots need
    materials: list[StoredMaterial]
    history: list[PastVersion]
    seeds: list[str]
    last_ids: dict[str, int]
    labs: NotRequired[list[str]]
    keys: NotRequired[list[KeyEntry]]


class WholeManifest(BesideSeries):
    format: int
    series: dict[str, SeriesEntry]  # by the folder of its bundle
