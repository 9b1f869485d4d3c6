"""A series: one test programme, with what its paper prints."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Generic, NamedTuple

from .base import INTERNAL, Description, Stamp
from .records import Record
from .specimens import Named, Specimen

STATUSES = ("draft", "published")
VETTING = ("checked", "unchecked")


@dataclass(frozen=True, kw_only=True)
class PublishedResult(Description):
    source: str | None = None
    model: str | None = None
    specimen: str | None = None
    reference: str | None = None
    concrete_class: str | None = None
    strength_mpa: float | None = None
    modulus_mpa: float | None = None
    rho_percent: float | None = None
    load_kn: float | None = None
    deflection_mm: float | None = None
    ie_mm4: float | None = None
    ratio: float | None = None
    mean: float | None = None
    sd: float | None = None
    mean_min: float | None = None
    mean_max: float | None = None
    sd_min: float | None = None
    sd_max: float | None = None
    notes: str | None = None
    id: int | None = field(default=None, compare=False, metadata=INTERNAL)  # that it had, if it is restored


class Vetting(NamedTuple):
    """A curator's mark, as an export's ledger keeps it."""

    lab: str
    note: str
    at: datetime


@dataclass(frozen=True, kw_only=True)
class Series(Description, Generic[Named]):
    name: str
    citation: str | None = None
    doi: str | None = None
    license: str | None = None
    notes: str | None = None
    status: str = "draft"
    release_date: date | None = None
    published_results: tuple[PublishedResult, ...] = ()
    specimens: tuple[Specimen[Named], ...] = ()
    stamp: Stamp | None = field(default=None, compare=False, metadata=INTERNAL)
    vetted: Vetting | None = field(default=None, compare=False, metadata=INTERNAL)

    def tests(self) -> Iterator[tuple[Specimen[Named], Record]]:
        return ((specimen, record) for specimen in self.specimens for record in specimen.records)
