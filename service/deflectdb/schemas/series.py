"""A series: one test programme, with what its paper prints."""

from marshmallow import fields

from .. import limits
from ..descriptions.series import STATUSES, VETTING
from ..scoring.ratios.frame import CATEGORIES
from .base import Choice, Day, Many, Name, Number, Partial, Problems, Shape, Text, across_fields
from .specimens import Specimen


class PublishedResult(Shape):
    source = Name("Where in the paper it stands.")
    model = Name("A catalogue id, or the paper's own name for the model.")
    specimen = Name()
    reference = Text(500, "Whose test it was, if not the paper's own.")
    concrete_class = Choice(CATEGORIES["concrete_class"], "As the paper classes it.")
    strength_mpa = Number(1, 300, "MPa")
    modulus_mpa = Number(1000, 100_000, "MPa")
    rho_percent = Number(0, 100)
    load_kn = Number(0, 1e6, "kN")
    deflection_mm = Number(0, 1e5, "mm", "What the model predicts at load_kn.")
    ie_mm4 = Number(100, 1e17, "mm⁴")
    ratio = Number(1e-6, 1e6, about="I_exp/I_e of one specimen.")
    mean = Number(0, 1e6, about="Of I_exp/I_e over several specimens.")
    sd = Number(0, 1e6)
    mean_min = Number(0, 1e6, about="The four bounds are for a range printed over several models.")
    mean_max = Number(0, 1e6)
    sd_min = Number(0, 1e6)
    sd_max = Number(0, 1e6)
    notes = Text(2000)


class SeriesFields(Shape):
    name = Name("Unique within the lab.", required=True)
    citation = Text(2000)
    doi = Text(300)
    license = Text(300)
    notes = Text()
    status = Choice(STATUSES, "Only its lab sees a draft.", load_default="draft")
    release_date = Day("A draft becomes public at the start of this day, UTC.")


class SeriesWithResults(SeriesFields):
    published_results = Many(fields.Nested(PublishedResult), limits.PUBLISHED_RESULTS)


class Vetting(Shape):
    vetting = Choice(VETTING, "A curator's key may set it on any published series.", required=True)
    vetting_note = Text(2000, "What was checked, and against what.")

    @across_fields(only_if_valid=True)
    def _noted(self, data: Partial, given: Partial) -> Problems:
        missing = data.vetting == "checked" and not (data.vetting_note or "").strip()
        return {"vetting_note": "Say what was checked, and against what."} if missing else {}


class SeriesWithVetting(SeriesWithResults, Vetting):
    """For the API's description alone: a PATCH changes either the series or its vetting."""


class Series(SeriesWithResults):
    specimens = Many(fields.Nested(Specimen), limits.SPECIMENS_PER_REQUEST)
