"""What every collection offers, whichever way its files are read."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import NamedTuple

from ...descriptions import MaterialId, Series
from .sources import Download, read_sources


class Outline(NamedTuple):
    """What is known of a series without a download."""

    series: Series  # with no records, and with no specimens if even their names are in the download
    n_beams: int


class Collection(ABC):
    # By a key that must never change, since databases remember by it what they have fetched.
    outlines: dict[str, Outline]

    def __init__(self, folder: Path) -> None:
        self.folder, self.name = folder, folder.name
        self.sources = read_sources(folder)

    @abstractmethod
    def read(self, keys: list[str], download: Download) -> dict[str, Series[MaterialId]]:
        """These series, with their readings."""

    def left_out(self) -> list[str]:
        """Lines that say which of the source's beams are never stored, and why."""
        return []

    @property
    def n_beams(self) -> int:
        return sum(outline.n_beams for outline in self.outlines.values())

    @property
    def licences(self) -> list[str]:
        return sorted({outline.series.license or "not stated" for outline in self.outlines.values()})

    @property
    def origins(self) -> list[str]:
        return sorted({f"github.com/{source.repository} at {source.commit[:8]}" for source in self.sources})
