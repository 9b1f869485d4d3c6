"""The options of a table of tests, and what its upload answers with."""

from marshmallow import fields

from .. import limits
from .answers.responses import FieldError, StoredSpecimen, flag, many, mapping, shape, text, texts, whole
from .base import ByName, Flag, Id, Many, Name, Part, Text
from .files import FileOptions, NameOrPosition, SheetOptions


class TableOptions(SheetOptions):
    series_id = Id("For the rows that name no series.", allow_none=False)
    ignore_columns = Many(NameOrPosition("A heading, or a position counted from 1."), 200, "Columns to leave out.")
    ignore_unknown = Flag("Leave out every column that is not known. A warning lists them.")
    skip_broken = Flag("Leave out every row that has a fault. `skipped_rows` lists them.")
    units = Many(Name(required=True), 10, 'Those of the headings that state none, as in ["mm", "MPa", "kN"].')
    column_map = ByName(
        Name(),
        limits.COLUMNS,
        'By heading or position: the field that a column holds, as in {"Ps": "load (kN)"}. Null leaves it out.',
    )
    defaults = ByName(
        fields.Raw(allow_none=True),
        limits.COLUMNS,
        'By field: its value wherever no cell gives one, as in {"support": "simple", "Es": "200 GPa"}.',
    )
    table = Text(1000, "Which file of a zip is the table, if several could be.")
    file_options = Part(FileOptions, "How to read the rows' curves.")
    errors_in_answer = Flag("In a dry run, answer 200 with `errors` and the `rows`, as a form that asks on wants.")


TableColumn = shape(
    "TableColumn",
    position=whole(),
    heading=text(),
    field=text("What it was taken to hold."),
    unit=text(),
    how=text("Its field is from its `heading` or from `column_map`; or it is `unknown`, `ignored` or `empty`."),
    example=text("Its first value."),
    problem=text(),
)
TableRow = shape(
    "TableRow",
    row=whole(),
    later_rows=fields.List(fields.Integer(), metadata={"description": "Those with more readings of the same beam."}),
    series=text("Null for that of series_id."),
    specimen=mapping("As it was understood, in the API's units. It may have faults."),
    file=text("The sheet or file that holds its curve."),
)
SpecimenTable = shape(
    "SpecimenTable",
    items=many(StoredSpecimen, "In the order of the rows."),
    series=many(shape("TableSeries", id=whole(), name=text(), status=text(), created=flag(), n_specimens=whole())),
    table=text("Of a zip: the file that was read as the table."),
    sheet=text(),
    columns=many(TableColumn),
    missing=texts("The fields that are needed, and that no column and no default gives."),
    skipped_rows=many(shape("SkippedRow", row=whole(), reasons=texts()), "Those that skip_broken left out."),
    rows=many(TableRow, "In a dry run."),
    known_fields=many(shape("TableField", name=text(), units=texts(), words=texts()), "In a dry run."),
    errors=many(FieldError, "With errors_in_answer, in place of the items."),
    advice=text("Beside `errors`, if skip_broken would leave some rows to store."),
    sheets=texts("Those to choose from, when that is the error."),
    tables=texts("Likewise, of a zip."),
    warnings=texts(),
    dry_run=flag(),
)
