"""/specimens"""

from functools import partial

from ... import descriptions as given
from ...errors import Conflict, FieldError, Invalid
from ...readers.template import as_workbook, template
from ...schemas import examples, queries
from ...schemas import specimens as shapes
from ...schemas.answers import responses
from ...schemas.records import record_problems
from ...schemas.tables import SpecimenTable, TableOptions
from ...store import documents
from ...store.lists import Lister
from ...store.tables import Series, Specimen
from ...transfer import intake
from ...transfer.tables import reports
from ...transfer.tables.parsing import ParsedTable
from ...transfer.tables.repeated_warnings import merge_repeats
from ...transfer.tables.storing import specimens_of, store
from .. import editing, multipart
from ..context import Call
from ..paging import listed
from ..replies import Reply, as_download, as_json, as_table
from ..rereading import read_again
from ..routing import json_body, route, write_route

_NEW, _CHANGE = shapes.NewSpecimen(), shapes.SpecimenFields()
_TABLE = TableOptions()
_shown = partial(documents.specimen_with_records, in_context=True)
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@route("GET", "/specimens", responses.page("SpecimenPage", responses.StoredSpecimen), query=queries.SpecimenQuery)
def list_specimens(call: Call) -> Reply:
    """List specimens."""
    return listed(call, Lister.specimens, _shown)


@write_route(
    "POST",
    "/specimens",
    responses.StoredSpecimen,
    other_response=SpecimenTable,
    body=shapes.NewSpecimen,
    parts={"file": None, "options": TableOptions},
    example=examples.NEW_SPECIMEN,
)
def create_specimen(call: Call) -> Reply:
    """Add a specimen, with any records, to a series.

    As multipart, add the specimens and tests of a table, in one series or many, all or none. The file is a spreadsheet,
    a workbook with a sheet for each curve, or a zip of a table and its files. `/specimens/template` has its columns.
    A dry run says how each column and row was understood.
    """
    if multipart.is_multipart():
        return _create_from_table(call)
    document = json_body(_NEW)
    with intake.Files(multipart.file_part) as files:
        specimen = files.attach_specimen(given.Specimen.of(document))
    with call.writing(call.tests_of([specimen])) as writer:
        [row] = writer.create_specimens(editing.parent(writer, Series, document["series_id"]), [specimen])
    return editing.created(call, writer, _shown(row), f"specimens/{row.id}", editing.tag(row))


def _create_from_table(call: Call) -> Reply:
    sent = multipart.json_part("options", _TABLE, required=False)
    options, asks_on = given.TableOptions.of(sent), sent.get("errors_in_answer")
    if asks_on and not call.dry_run:
        raise Invalid.at("errors_in_answer", "Is only for a dry run.")
    parsed = ParsedTable()
    try:
        parsed.read(*multipart.file_part(), options)
        with call.writing(call.tests_of(specimens_of(parsed))) as writer:
            target = editing.parent(writer, Series, options.series_id) if options.series_id else None
            rows, series = store(parsed, writer, target)
        writer.warnings[:] = merge_repeats(writer.warnings, parsed, target.name if target else None)
        answer: dict[str, object] = {"items": [_shown(row) for row in rows], **reports.of_columns(parsed)}
        answer["series"] = [reports.of_series(one, call.dry_run) for one in series]
        place = f"specimens?series_id={series[0].row.id}" if len(series) == 1 else "series"
        return editing.created(call, writer, answer | (reports.of_rows(parsed) if call.dry_run else {}), place)
    except (Invalid, Conflict) as error:
        problem = error.about("file")
        problem.extra |= reports.of_columns(parsed)
        if asks_on:
            return as_json(problem.extra | reports.of_rows(parsed) | {"warnings": parsed.warnings, "dry_run": True})
        raise problem from None


@route("GET", "/specimens/template", f"text/csv {_XLSX}", query=queries.TemplateQuery)
def download_template(call: Call) -> Reply:
    """Download the specimen table to fill in."""
    headings, rows = template(call.query["units"], call.query["tests"])
    if call.query["format"] == "xlsx":
        return as_download(as_workbook(headings, rows), _XLSX, "specimens.xlsx")
    return as_table(headings, rows)


@route("GET", "/specimens/{id}", responses.StoredSpecimen)
def read_specimen(call: Call, id: int) -> Reply:
    """Read a specimen with its records, without their readings."""
    row = call.viewer.get(call.session, Specimen, id)
    return as_json(_shown(row), version=editing.tag(row))


@write_route("PATCH", "/specimens/{id}", responses.StoredSpecimen, body=shapes.SpecimenFields)
def change_specimen(call: Call, id: int) -> Reply:
    """Change a specimen. A material changed here changes for this specimen alone."""
    patch = json_body()
    with call.writing() as writer:
        row = editing.editable(writer, Specimen, id)
        current = _shown(row)
        concrete = patch.get("concrete") if isinstance(patch, dict) else None
        base = dict(current)
        if isinstance(concrete, dict) and concrete.get("id") not in (None, row.concrete_id):
            base["concrete"] = {}  # it names another concrete, so nothing of this one carries over
        specimen = given.Specimen.of(editing.patched(_CHANGE, base, patch))
        if misfits := [
            FieldError(
                field="support" if specimen.support != row.support else "span_mm",
                message=f"Record {record['id']}, {field}: {why}",
            )
            for record in current["records"]
            for field, why in record_problems(specimen, documents.described_record(record)).items()
        ]:
            raise Invalid(misfits)
        writer.change_specimen(row, specimen)
        for record in row.records:
            read_again(writer, record, span_changed=row.span_mm != current["span_mm"])
        return editing.changed(call, writer, row, _shown(row))


@write_route("DELETE", "/specimens/{id}", responses.DryDelete)
def delete_specimen(call: Call, id: int) -> Reply:
    """Delete a specimen with its records."""
    return editing.deleted(call, Specimen, id)
