"""/records"""

from contextlib import ExitStack

import numpy as np
from sqlalchemy.orm import Session

from ... import descriptions as given
from ...descriptions.stored import StoredRecord
from ...errors import Conflict, Invalid, NotFound
from ...mechanics.arrays import Floats
from ...schemas import examples, queries
from ...schemas import records as shapes
from ...schemas.answers import responses
from ...scoring.curves.envelope import thin
from ...scoring.ratios.warnings import check_warnings, record_warnings
from ...store import blobs, documents, scoring_rows
from ...store.downloads import Downloads, is_known_public
from ...store.lists import Lister
from ...store.readings import file_warnings
from ...store.tables import Lab, Record, Specimen
from ...transfer import intake
from .. import editing, multipart
from ..context import Call, worker
from ..paging import listed
from ..replies import Reply, as_download, as_json, as_table
from ..rereading import read_again, with_other_options
from ..routing import json_body, route, write_route

_NEW, _CHANGE = shapes.NewRecord(), shapes.RecordWithReadings()


def readings(session: Session, record: StoredRecord, most: int | None = None) -> dict[str, Floats]:
    """Under a sustained load there are days too, and every load is the one that was held."""
    values = blobs.get_readings(session, record["readings_sha256"])
    first, deflection = values[:, thin(values[0], values[1], most)] if most else values
    if held := record.get("sustained"):
        return {"days": first, "load_kn": np.full_like(first, held["load_kn"]), "deflection_mm": deflection}
    return {"load_kn": first, "deflection_mm": deflection}


@route("GET", "/records", responses.page("RecordPage", responses.StoredRecord), query=queries.RecordQuery)
def list_records(call: Call) -> Reply:
    """List records, without their readings."""
    return listed(call, Lister.records, documents.record)


@write_route(
    "POST",
    "/records",
    responses.StoredRecord,
    body=shapes.NewRecord,
    parts={"file": None, "record": shapes.NewRecord},
    example=examples.NEW_RECORD,
)
def create_record(call: Call) -> Reply:
    """Add a record to a specimen, with its readings as JSON or, as multipart, in the lab's own file."""
    document = multipart.json_part("record", _NEW) if multipart.is_multipart() else json_body(_NEW)
    record, specimen_id = given.Record.of(document), document["specimen_id"]
    if record.file and record.deflection_mm is not None:
        raise Invalid.at("load_kn", "Give the readings in the file or as arrays, not both.")
    # The file is read, and the curve checked, before the write begins, so that it keeps no other writer waiting.
    beam = documents.described_specimen(editing.parent(call, Specimen, specimen_id))
    shapes.check_record(beam, record)
    call.session.close()
    record = intake.Files(multipart.file_part).read(record, beam.span_mm, beam.support)
    with call.writing([(beam, record)]) as writer:
        specimen = editing.parent(writer, Specimen, specimen_id)
        if record.upload and (beam.span_mm, beam.support) != (specimen.span_mm, specimen.support):
            raise Conflict("The specimen's span or support changed while the file was read. Send it again.")
        shapes.check_record(documents.described_specimen(specimen), record)
        row = writer.create_record(specimen, record)
    return editing.created(call, writer, documents.record(row), f"records/{row.id}", editing.tag(row))


def uploaded(call: Call, record: StoredRecord, owner: Lab) -> Reply:
    """The file of a record that the caller can see. An extract takes work, so it waits for its turn as exports do."""
    if not (file := record["file"]):
        raise NotFound(f"Record {record['id']} has no file.")
    lab = owner.name
    with ExitStack() as held:
        if owner.id != call.viewer.lab_id and not is_known_public(file):
            call.session.rollback()  # no connection is held while waiting
            held.enter_context(worker().downloads.turn(call.caller))
        downloads = held.enter_context(Downloads(call.session, call.viewer))
        file = downloads.record(record, lab)["file"] or file
        return as_download(downloads.read(file["sha256"]), "application/octet-stream", file["name"])


@route("GET", "/records/{id}/file", "application/octet-stream")
def download_file(call: Call, id: int) -> Reply:
    """Download the bytes that were uploaded.

    If the file holds more than this record, only its lab gets them. Others get an extract: the readings as CSV.
    """
    row = call.viewer.get(call.session, Record, id)
    return uploaded(call, documents.record(row), row.specimen.series.lab)


@route("GET", "/records/{id}", responses.StoredRecord, query=queries.Thinned)
def read_record(call: Call, id: int) -> Reply:
    """Read a record with its readings as stored, so without its corrections. As CSV, the readings alone."""
    row = call.viewer.get(call.session, Record, id)
    arrays = readings(call.session, documents.record(row), call.query.get("max_points"))
    if call.query["format"] != "json":
        return as_table(arrays, zip(*(values.tolist() for values in arrays.values()), strict=True))
    [warnings] = record_warnings(scoring_rows.of_record(call.session, id))
    warnings = file_warnings(row.file, row.corrections) + check_warnings(row.checks or []) + warnings
    return as_json({**documents.record(row), "warnings": warnings, **arrays}, version=editing.tag(row))


def _changes_options(patch: object) -> bool:
    """A whole `file`, as it was read, may be sent back too. That changes nothing."""
    if not (isinstance(patch, dict) and isinstance(file := patch.get("file"), dict) and file.keys() == {"options"}):
        return False
    if patch.keys() & {"load_kn", "days", "deflection_mm"}:
        raise Invalid.at("file.options", "Give other options for the file or other readings, not both.")
    return True


@write_route("PATCH", "/records/{id}", responses.StoredRecord, body=shapes.RecordWithReadings)
def change_record(call: Call, id: int) -> Reply:
    """Change a record, replace its readings, or apply a remedy by sending its `corrections`.

    `"file": null` takes its file off, and keeps the readings. `"file": {"options": {…}}` reads the file again with
    those options changed, such as other `deflection_columns`.
    """
    patch = json_body()
    rereading = patch.pop("file") if _changes_options(patch) else None
    keeps_file = not (isinstance(patch, dict) and patch.get("file", True) is None)
    with call.writing() as writer:
        row = editing.editable(writer, Record, id)
        arrays = readings(writer.session, documents.record(row))
        current = documents.record(row) | arrays
        stored = arrays["days" if row.sustained else "load_kn"], arrays["deflection_mm"]
        if row.sustained:
            del current["load_kn"]
        if isinstance(patch, dict) and "corrections" in patch:
            del current["corrections"]  # merged, one remedy tried after another would apply both
        if not keeps_file:
            current["file"] = None
        record = given.Record.of(editing.patched(_CHANGE, current, patch))
        # Releases 0.1 and 0.2 took readings from files that arrays could not have given. Those stand beside their file.
        if not (row.file and keeps_file and all(map(np.array_equal, record.readings[:2], stored))):
            shapes.check_readings(record)
        shapes.check_record(documents.described_specimen(row.specimen), record)
        if rereading:
            record = with_other_options(writer, row, record, rereading["options"])
        age = (row.sustained or {}).get("age_at_loading_days")
        writer.change_record(row, record, keeps_file)
        read_again(writer, row, age_changed=age != (row.sustained or {}).get("age_at_loading_days"))
        return editing.changed(call, writer, row, documents.record(row))


@write_route("DELETE", "/records/{id}", responses.DryDelete)
def delete_record(call: Call, id: int) -> Reply:
    """Delete a record."""
    return editing.deleted(call, Record, id)
