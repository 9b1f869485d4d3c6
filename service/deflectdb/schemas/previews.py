"""What /uploads/preview takes, and what it answers with."""

from .. import limits
from ..descriptions.records import HISTORIES
from ..mechanics.loads import SUPPORTS
from .answers.responses import Check, FieldError, flag, many, mapping, numbers, shape, text, texts, whole
from .base import Choice, Flag, Number, Part, Partial, Problems, Whole, across_fields
from .files import FileOptions
from .records import Loading, loading_problems


class PreviewOptions(FileOptions):
    span_mm = Number(100, 200_000, "mm", "For a line load, or a moment.")
    support = Choice(SUPPORTS, "For a moment. By default, simple.")
    loading = Part(Loading, "Turns a moment into load. Without it, the answer has moment_knm and no loads.")
    history = Choice(HISTORIES, "With `sustained`, the file is of time against deflection.")
    age_at_loading_days = Number(1, 40_000, "days", "For a file whose time is the concrete's age.")
    max_points = Whole(2, limits.READINGS, "Thin the readings in the answer.")
    errors_in_answer = Flag("Answer 200 with `errors` where the file cannot be read yet, as a form that asks on wants.")
    each_gauge = Flag("Add `gauges`: each column that could be a deflection, read by itself.")

    @across_fields(only_if_valid=True)
    def _consistent(self, data: Partial, given: Partial) -> Problems:
        if data.history not in (None, "sustained") and (data.time_column or data.time_unit):
            return {"time_column" if data.time_column else "time_unit": "Needs the history `sustained`."}
        if data.loading and (data.moment_column or data.moment_unit) and not data.span_mm:
            return {"span_mm": "To turn the moment into load, the loading needs its span."}
        return loading_problems(data, Partial(data.loading)) if data.loading else {}


PreviewGauge = shape(
    "PreviewGauge",
    position=whole(),
    name=text(),
    units_known=flag("If not, a quantity that has no unit keeps the file's own numbers."),
    load_kn=numbers(),
    moment_knm=numbers(),
    days=numbers(),
    deflection_mm=numbers(),
)
Preview = shape(
    "Preview",
    load_kn=numbers(),
    moment_knm=numbers(),
    days=numbers(),
    deflection_mm=numbers(),
    gauges=many(PreviewGauge, "With each_gauge, and then also beside `errors`."),
    columns=many(shape("FileColumn", position=whole(), name=text(), unit=text(), numeric=flag())),
    reading=mapping("The format, columns, units and signs, each step taken, and the rows passed over."),
    errors=many(FieldError, "With errors_in_answer, in place of the readings."),
    checks=many(Check, "Without the specimen, so a dry run of the record judges better."),
    sheets=texts("Those to choose from, when that is the error."),
    curves=texts("The names of the file's curves, if it has several."),
    source=text(),
    options=mapping(),
    warnings=texts(),
)
