"""A series: one test programme, with what its paper prints."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Annotated, Generic, NamedTuple

from .base import INTERNAL, Description, Stamp
from .fields import Choice, Day, Name, Number, Text, Whole
from .materials import CONCRETE_CLASSES
from .records import Record
from .specimens import Named, Specimen

STATUSES = ("draft", "published")
PAPER = ("authors", "title", "year", "venue")  # the citation, in parts
VETTING = ("checked", "unchecked")


@dataclass(frozen=True, kw_only=True)
class PublishedResult(Description):
    source: Annotated[str | None, Name("Where in the paper", about="Where in the paper it stands.")] = None
    model: Annotated[str | None, Name("Model", about="A catalogue id, or the paper's own name for the model.")] = None
    specimen: Annotated[str | None, Name("Specimen")] = None
    reference: Annotated[str | None, Text("Whose test", 500, about="Whose test it was, if not the paper's own.")] = None
    concrete_class: Annotated[
        str | None, Choice("Class of concrete", CONCRETE_CLASSES, about="As the paper classes it.")
    ] = None
    strength_mpa: Annotated[float | None, Number("Concrete strength", 1, 300, "MPa")] = None
    modulus_mpa: Annotated[float | None, Number("Concrete modulus", 1000, 100_000, "MPa")] = None
    rho_percent: Annotated[float | None, Number("ρ", 0, 100, "%")] = None
    load_kn: Annotated[float | None, Number("Load", 0, 1e6, "kN")] = None
    deflection_mm: Annotated[
        float | None, Number("Predicted deflection", 0, 1e5, "mm", about="What the model predicts at load_kn.")
    ] = None
    ie_mm4: Annotated[float | None, Number("Effective inertia", 100, 1e17, "mm⁴")] = None
    ratio: Annotated[float | None, Number("Ratio", 1e-6, 1e6, about="I_exp/I_e of one specimen.")] = None
    mean: Annotated[float | None, Number("Mean ratio", 0, 1e6, about="Of I_exp/I_e over several specimens.")] = None
    sd: Annotated[float | None, Number("Standard deviation", 0, 1e6)] = None
    mean_min: Annotated[
        float | None, Number("Least mean", 0, 1e6, about="The four bounds are for a range printed over several models.")
    ] = None
    mean_max: Annotated[float | None, Number("Greatest mean", 0, 1e6)] = None
    sd_min: Annotated[float | None, Number("Least deviation", 0, 1e6)] = None
    sd_max: Annotated[float | None, Number("Greatest deviation", 0, 1e6)] = None
    notes: Annotated[str | None, Text("Notes", 2000)] = None
    id: int | None = field(default=None, compare=False, metadata=INTERNAL)  # that it had, if it is restored


class Vetting(NamedTuple):
    """A curator's mark, as an export's manifest keeps it."""

    lab: str
    note: str
    at: datetime


@dataclass(frozen=True, kw_only=True)
class Series(Description, Generic[Named]):
    name: Annotated[
        str, Name("Series name", about="Unique within the lab.", required=True, headings="series, series name")
    ]
    citation: Annotated[str | None, Text("Citation", 2000)] = None
    doi: Annotated[str | None, Text("DOI", 300, hint="optional")] = None
    license: Annotated[
        str | None,
        Text("Licence", 300, about="Of the data, not of the paper.", hint="as CC-BY-4.0", headings="license, licence"),
    ] = None
    notes: Annotated[str | None, Text("Notes", headings="series notes")] = None
    status: Annotated[str, Choice("Status", STATUSES, about="Only its lab sees a draft.", headings="series status")] = (
        "draft"
    )
    release_date: Annotated[
        date | None, Day("Release date", about="A draft becomes public at the start of this day, UTC.")
    ] = None
    authors: Annotated[
        str | None,
        Text(
            "Authors",
            2000,
            about="Of the paper, between semicolons: `Rüsch, H.; Rehm, G.` They may end in `et al.`",
            headings="paper authors",
        ),
    ] = None
    title: Annotated[str | None, Text("Title of the paper", 1000, headings="paper title")] = None
    year: Annotated[int | None, Whole("Year", 1800, 2200, about="Of the paper.", headings="paper year")] = None
    venue: Annotated[
        str | None, Text("Journal or publisher", 500, about="With its volume and pages.", headings="paper venue")
    ] = None
    published_results: tuple[PublishedResult, ...] = ()
    specimens: tuple[Specimen[Named], ...] = ()
    stamp: Stamp | None = field(default=None, compare=False, metadata=INTERNAL)
    vetted: Vetting | None = field(default=None, compare=False, metadata=INTERNAL)

    def tests(self) -> Iterator[tuple[Specimen[Named], Record]]:
        return ((specimen, record) for specimen in self.specimens for record in specimen.records)
