"""A file that is read with no record."""

from dataclasses import dataclass

from .files import FileOptions
from .records import Loading


@dataclass(frozen=True, kw_only=True)
class PreviewOptions(FileOptions):
    """With what a record and its specimen would tell."""

    span_mm: float | None = None
    support: str = "simple"
    loading: Loading | None = None
