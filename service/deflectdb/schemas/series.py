"""A series: one test programme, with what its paper prints."""

from marshmallow import fields

from .. import descriptions, limits
from ..descriptions.series import VETTING
from .base import Choice, Many, Partial, Problems, Shape, Text, across_fields
from .declared import with_fields_of
from .records import NewRecord
from .specimens import Specimen


@with_fields_of(descriptions.PublishedResult)
class PublishedResult(Shape):
    pass


@with_fields_of(descriptions.Series)
class SeriesFields(Shape):
    pass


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


class Batch(Shape):
    specimens = Many(fields.Nested(Specimen), limits.SPECIMENS_PER_REQUEST, "New ones, with their records.")
    records = Many(fields.Nested(NewRecord), limits.RECORDS_PER_BATCH, "Of specimens that the series has already.")

    @across_fields(only_if_valid=True)
    def _not_empty(self, data: Partial, given: Partial) -> Problems:
        return {} if data.specimens or data.records else {"records": "Give at least one record or one specimen."}


class PastedBibtex(Shape):
    bibtex = Text(about="One entry.", required=True)
