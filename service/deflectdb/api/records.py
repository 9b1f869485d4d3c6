"""/records"""

from sqlalchemy.orm import Session

from ..errors import Invalid
from ..schemas import examples, queries, responses
from ..schemas import records as shapes
from ..schemas.base import Document
from ..scoring.cautions import record_warnings
from ..scoring.envelope import thin
from ..store import blobs, documents, scoring_rows
from ..store.tables import Record, Specimen
from . import editing
from .context import Call
from .paging import listed
from .replies import Reply, as_json, as_table
from .routing import json_body, route, write_route

_NEW, _CHANGE = shapes.NewRecord(), shapes.Record()
_ARRAYS = ("load_kn", "deflection_mm")


def readings(session: Session, digest: str | None, most: int | None = None) -> Document:
    values = blobs.get_readings(session, digest)
    return dict(zip(_ARRAYS, values[:, thin(values[0], values[1], most)] if most else values, strict=True))


def check_loading(specimen: Document, loading: Document) -> None:
    if problems := shapes.loading_problems(specimen, loading):
        raise Invalid({"field": field, "message": message} for field, message in problems.items())


@route("GET", "/records", responses.page("RecordPage", responses.StoredRecord), query=queries.RecordQuery)
def list_records(call: Call) -> Reply:
    """List records, without their readings."""
    return listed(call, lambda lister: lister.records(call.query), responses.StoredRecord)


@write_route("POST", "/records", responses.StoredRecord, body=shapes.NewRecord, example=examples.NEW_RECORD)
def create_record(call: Call) -> Reply:
    """Add a record to a specimen."""
    document = json_body(_NEW)
    with call.writing() as writer:
        specimen = editing.parent(writer, Specimen, document["specimen_id"])
        check_loading(documents.specimen(specimen), document["loading"])
        row = writer.create_record(specimen, document)
        return editing.created(call, writer, documents.record(row), f"records/{row.id}", editing.tag(row))


@route("GET", "/records/{id}", responses.StoredRecord, query=queries.Thinned)
def read_record(call: Call, id: int) -> Reply:
    """Read a record with its readings. As CSV, the readings alone."""
    row = call.viewer.get(call.session, Record, id)
    arrays = readings(call.session, row.readings_sha256, call.query.get("max_points"))
    if call.query["format"] == "csv":
        return as_table(_ARRAYS, zip(*(values.tolist() for values in arrays.values()), strict=True))
    [warnings] = record_warnings(scoring_rows.of_record(call.session, id))
    return as_json(documents.record(row) | {"warnings": warnings} | arrays, version=editing.tag(row))


@write_route("PATCH", "/records/{id}", responses.StoredRecord, body=shapes.Record(partial=True), example=examples.PATCH)
def change_record(call: Call, id: int) -> Reply:
    """Change a record, or replace its readings."""
    patch = json_body()
    with call.writing() as writer:
        row = editing.editable(writer, Record, id)
        current = documents.record(row) | readings(writer.session, row.readings_sha256)
        document = editing.patched(_CHANGE, current, patch)
        check_loading(documents.specimen(row.specimen), document["loading"])
        writer.change_record(row, document)
        return editing.changed(call, writer, row, documents.record(row))


@write_route("DELETE", "/records/{id}", responses.DryDelete)
def delete_record(call: Call, id: int) -> Reply:
    """Delete a record."""
    return editing.deleted(call, Record, id)
