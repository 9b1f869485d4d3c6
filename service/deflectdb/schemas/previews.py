"""What /uploads/preview answers with."""

from .responses import Check, FieldError, flag, many, mapping, numbers, shape, text, texts, whole

Preview = shape(
    "Preview",
    load_kn=numbers(),
    deflection_mm=numbers(),
    columns=many(shape("FileColumn", position=whole(), name=text(), unit=text(), numeric=flag())),
    reading=mapping("The format, columns, units and signs, each step taken, and the rows passed over."),
    errors=many(FieldError, "With errors_in_answer, in place of the readings."),
    checks=many(Check, "Without the specimen, so a dry run of the record judges better."),
    sheets=texts("Those to choose from, when that is the error."),
    options=mapping(),
    warnings=texts(),
)
