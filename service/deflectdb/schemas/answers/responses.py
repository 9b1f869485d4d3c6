"""What the API answers with. These shapes describe; tests hold every response to them."""

from typing import Any

from marshmallow import Schema, fields

from ... import errors
from ...descriptions import stored
from ...scoring import results
from .. import corrections, materials, records, series, specimens
from .typed import shape_of


def _about(about: str | None) -> Any:
    return {"metadata": {"description": about}} if about else {}


def number(about: str | None = None) -> fields.Float:
    """Null where it is undefined."""
    return fields.Float(allow_none=True, **_about(about))


def numbers(about: str | None = None) -> fields.List:
    return fields.List(number(), allow_none=True, **_about(about))


def whole(about: str | None = None) -> fields.Integer:
    return fields.Integer(allow_none=True, **_about(about))


def text(about: str | None = None) -> fields.String:
    return fields.String(allow_none=True, **_about(about))


def texts(about: str | None = None) -> fields.List:
    return fields.List(fields.String(), allow_none=True, **_about(about))


def flag(about: str | None = None) -> fields.Boolean:
    return fields.Boolean(allow_none=True, **_about(about))


def mapping(about: str | None = None) -> fields.Dict:
    return fields.Dict(allow_none=True, **_about(about))


def one(shape: type[Schema], about: str | None = None) -> fields.Nested:
    return fields.Nested(shape, allow_none=True, **_about(about))


def many(shape: type[Schema], about: str | None = None) -> fields.List:
    return fields.List(fields.Nested(shape), **_about(about))


def shape(title: str, /, *bases: type[Schema], **members: fields.Field) -> type[Schema]:
    return type(title, bases or (Schema,), members)


def figures(title: str, names: str, *bases: type[Schema], **members: fields.Field) -> type[Schema]:
    """A shape of numbers whose names, which end in their units, say enough."""
    return shape(title, *bases, **{name: number() for name in names.split()}, **members)


def page(title: str, item: type[Schema], *bases: type[Schema], **members: fields.Field) -> type[Schema]:
    items = fields.List(fields.Nested(item), required=True)
    return shape(title, *bases, items=items, next=text("The next page's URL."), **members)


FieldError = shape_of(errors.FieldError)


class ProblemDetails(Schema):
    """RFC 9457."""

    class Meta:
        unknown = "include"

    type = fields.String(required=True)
    title = fields.String(required=True)
    status = fields.Integer(required=True)
    detail = fields.String(required=True)
    errors = many(FieldError)


Stored: Any = shape(
    "Stored", id=whole("Null in a dry run."), created_at=text(), updated_at=text(), warnings=texts(), dry_run=flag()
)


Check = shape(
    "Check",
    code=text(),
    message=text(),
    blocks=flag("The record is left out of statistics."),
    accepted=flag("The record lists it in accepted_checks."),
    effect=number("By what share the score would change, under the remedy that changes it most."),
    reading=whole("Where it shows, counted from 1."),
    load_kn=number("Of that reading, as corrected."),
    deflection_mm=number(),
    remedies=many(
        shape(
            "Remedy",
            label=text(),
            effect=number("By what share this one would change the score."),
            corrections=one(corrections.Corrections, "With those in force, to PATCH as is."),
        )
    ),
)


def vetting() -> fields.String:
    return text("Of the series: `checked` against its source by a curator, or `unchecked`.")


class StoredRecord(records.RecordFields, Stored):
    checks = many(Check, "What seems wrong with the corrected curve.")
    specimen_id = whole()
    n_readings = whole()
    peak_load_kn = number()
    readings_sha256 = text()
    file = mapping(
        "The uploaded file's name, size and SHA-256, the options given, and how it was read. "
        "If it is `private` or has `readings_edited`, others download an extract in its place."
    )
    load_kn = numbers("On the record's own route.")
    days = numbers("Under a sustained load.")
    deflection_mm = numbers()


class StoredSpecimen(specimens.SpecimenFields, Stored):
    series_id = whole()
    series = text()
    vetting = vetting()
    lab = text()
    derived = one(shape_of(stored.Derived))
    records = many(StoredRecord)


StoredSeries = shape(
    "StoredSeries",
    series.SeriesWithResults,
    Stored,
    shape_of(stored.StoredSeries),
    n_specimens=whole(),
    specimens=many(StoredSpecimen, "Not in lists."),
)


class StoredMaterial(materials.Material, Stored):
    class Meta:
        exclude = ()

    lab = text()
    listed = flag()


StoredBatch = shape(
    "StoredBatch", specimens=many(StoredSpecimen), records=many(StoredRecord), warnings=texts(), dry_run=flag()
)
DryDelete = shape("DryDelete", dry_run=flag(), warnings=texts())
Me = shape("Me", lab=text(), curator=flag())
Health = shape("Health", status=text(), version=text(), schema=text())
HistoryEntry = shape(
    "HistoryEntry",
    id=whole(),
    kind=text(),
    object_id=whole(),
    action=text("`changed`, `deleted`, or `withdrawn` when its series became a draft again."),
    lab=text("Who did it."),
    at=text(),
    version=mapping("The object as it was before."),
)
StoredResult = shape(
    "StoredResult", series.PublishedResult, id=whole(), series_id=whole(), series=text(), vetting=vetting()
)
RatioSummary = shape("RatioSummary", shape_of(results.Spread), model=text())
ResultPage = page(
    "ResultPage",
    StoredResult,
    summary=one(shape("ResultSummary", RatioSummary, by_model=many(RatioSummary)), "Of the ratios on all pages."),
)

Computed = shape("Computed", options=mapping("Those used, defaults included."), warnings=texts())
SectionProperties = figures(
    "SectionProperties", "ec_mpa ig_mm4 iunc_mm4 icr_mm4 x_unc_mm x_cr_mm mcr_knm d_mm n rho_percent rho_c_percent"
)
Predictions = shape(
    "Predictions", Computed, shape_of(results.Predictions), section=one(SectionProperties, "Under the ACI law.")
)
RecordPredictions = shape(
    "RecordPredictions",
    Predictions,
    record_id=whole(),
    n_readings=whole("Before thinning."),
    days=numbers("Under a sustained load. The items are then the long-term methods."),
    window=one(shape_of(results.ScoredWindow)),
    checks=many(Check),
)
Snapshot = shape("Snapshot", Stored, shape_of(stored.StoredSnapshot))
