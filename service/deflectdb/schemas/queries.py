"""Query strings, and the options and filters that request bodies share with them."""

from collections.abc import Sequence

from marshmallow import fields, validate

from .. import descriptions, limits
from ..descriptions.filters import CATEGORIES, RANGES
from ..descriptions.materials import BAR_KINDS
from ..descriptions.records import HISTORIES
from ..descriptions.series import STATUSES, VETTING
from ..mechanics.catalogue import Model
from ..mechanics.long_term_methods import METHODS
from ..mechanics.models import MODELS
from ..scoring.options import IMPLAUSIBLE, INPUTS, QUESTIONS, SCOPES, SELF_WEIGHT, SHRINKAGE_FROM, WEIGHTS, Options
from ..scoring.ranking.grouping import BANDS, GROUPS
from .base import Choice, Flag, Id, Many, Name, Number, Partial, Problems, Shape, Text, Whole, across_fields
from .declared import with_fields_of


class Query(Shape):
    from_text = True


class Formatted(Query):
    format = Choice(["json", "csv", "parquet"], load_default="json")


class Page(Formatted):
    limit = Whole(1, 1000, "By default 100 as JSON, and every row as CSV.")
    cursor = Whole(0, limits.LARGEST_ID, "From `next`.", load_default=0)


class Write(Query):
    dry_run = Flag("Check everything and report, but store nothing.", load_default=False)


@with_fields_of(descriptions.Filters)
class Filters(Shape):
    @across_fields(only_if_valid=True)
    def _ordered(self, data: Partial, given: Partial) -> Problems:
        bounds = {name: data[f"{name}_max"] for name in RANGES if data[f"{name}_max"] is not None}
        return {f"{n}_min": f"Is above {n}_max." for n, most in bounds.items() if (data[f"{n}_min"] or 0) > most}


class Inputs(Shape):
    inputs = Choice(INPUTS, "What overrides the material laws.", load_default=Options.inputs)


def shear_flag() -> fields.Boolean:
    return Flag("Add shear deformation to every prediction.", load_default=Options.shear)


class Scoring(Inputs):
    self_weight = Choice(SELF_WEIGHT, load_default=Options.self_weight)
    levels = Whole(1, limits.LEVELS, "Loads scored per record. 1 is the service load.", load_default=Options.levels)
    window_from = Number(0, 100, about="Times the cracking load.", load_default=Options.window_from)
    window_to = Number(0.01, 10, about="Times the failure load, or else P_el.", load_default=Options.window_to)
    implausible = Choice(IMPLAUSIBLE, load_default=Options.implausible)
    shear = shear_flag()


def model_list() -> Many:
    return Many(Choice(MODELS, required=True), 100, "By default, all.")


def models_of(ids: Sequence[str] | None) -> list[Model]:
    return [MODELS[id] for id in dict.fromkeys(ids or MODELS)]


class SeriesQuery(Page):
    name = Name()
    lab = Name()
    status = Choice(STATUSES)
    vetting = Choice(VETTING)
    q = Text(200, "Part of the name or citation.")


class MaterialQuery(Page):
    name = Name()
    lab = Name()
    kind = Choice(["concrete", *BAR_KINDS])
    listed = Flag("Made in its own right, not inside a specimen.")


class SpecimenQuery(Page, Filters):
    name = Name()
    q = Text(200, "Part of the specimen's or its series' name.")


class RecordQuery(Page, Filters):
    name = Name()
    history = Choice(HISTORIES)


class Thinned(Formatted):
    max_points = Whole(2, limits.READINGS, "Thin the readings for a plot, keeping the ends and the peak.")


class Shrinkage(Shape):
    shrinkage_from = Choice(
        SHRINKAGE_FROM,
        "Under a sustained load. `loading` counts only the shrinkage that follows it.",
        load_default=Options.shrinkage_from,
    )


class RecordPredictionQuery(Formatted, Scoring, Shrinkage):
    model = Many(
        Choice({**MODELS, **METHODS}, required=True),
        100,
        "By default, all. Long-term methods, if the load was sustained.",
    )
    max_points = Whole(2, 20_000, "A longer record is thinned to this.", load_default=10_000)


class Comparison(Scoring, Filters):
    paired = Flag("Score only the records that every model asked for can score.", load_default=Options.paired)
    weight = Choice(WEIGHTS, "What weighs equally. Specimens share their series' weight.", load_default=Options.weight)
    snapshot = Name("Use this snapshot in place of the live data.")
    scope = Choice(SCOPES, "`own` scores a model only on the kinds of bar that it is written for.", load_default="all")
    question = Choice(QUESTIONS[:2], "Use the beams and the rules of this question of /accuracy/summary.")


class LongTerm(Shrinkage):
    """What the long-term routes take in place of the short-term ones' parameters. It comes first among the bases."""

    class Meta(Shape.Meta):
        exclude = ("window_from", "window_to")

    model = Many(Choice(METHODS, required=True), 100, "The long-term methods. By default, all.")
    inputs = Choice(
        ["measured", "code"], "`code` leaves out measured creep and shrinkage too.", load_default=Options.inputs
    )
    levels = Whole(1, limits.LEVELS, "Ages tried per record. 1 is the last reading.", load_default=Options.levels)
    question = Choice(QUESTIONS[2:], "Use the beams and the rules of this question of /accuracy/summary.")


class RankingChoices(Shape):
    model = model_list()
    group_by = Choice(GROUPS, "The last four are in bands, each of which includes its lower edge.")
    edges = Many(Number(0, 1e6, required=True), 50, "Of the bands, in place of the usual ones.")

    @across_fields(only_if_valid=True)
    def _bands(self, data: Partial, given: Partial) -> Problems:
        unfit = data.edges and data.group_by not in BANDS
        return {"edges": f"Needs group_by to be one of: {', '.join(BANDS)}."} if unfit else {}


class AccuracyQuery(Formatted, Comparison, RankingChoices):
    limit = Whole(1, 20_000, "By default 5,000 as JSON, and every row as CSV.")
    cursor = Whole(0, limits.LARGEST_ID, "From `next`.", load_default=0)


class LongTermAccuracyQuery(LongTerm, AccuracyQuery):
    pass


class SummaryQuery(Formatted, Comparison, Shrinkage):
    class Meta(Shape.Meta):
        exclude = ("paired", "scope", "question")


class CoverageQuery(Formatted, Filters):
    snapshot = Name("Use this snapshot in place of the live data.")
    scope = Choice(SCOPES, "`own` checks a model only on the kinds of bar that it is written for.", load_default="all")


class PointsQuery(Formatted, Comparison):
    model = model_list()
    limit = Whole(1, 20_000, "By default 5,000 as JSON, and every row as CSV.")
    cursor = fields.String(
        load_default="0-0",
        validate=validate.Regexp(r"^[0-9]{1,10}-[0-9]{1,10}$", error="Take it from `next`."),
        metadata={"description": "From `next`."},
    )


class LongTermPointsQuery(LongTerm, PointsQuery):
    pass


class PublishedQuery(Page):
    series_id = Many(Id(required=True), 500)
    model = Name()
    concrete_class = Choice(CATEGORIES["concrete_class"])


class ExportQuery(Query):
    series_id = Many(Id(required=True), 500, "Only these series, without history.")


class TemplateQuery(Query):
    format = Choice(["csv", "xlsx"], load_default="csv")
    units = Choice(["si", "us"], load_default="si")
    tests = Flag("Fill in the examples' series and tests too.", load_default=False)
