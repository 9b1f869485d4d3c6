"""/series/{id}/batch"""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from ... import descriptions as given
from ...errors import Conflict, FieldError, Invalid, join
from ...schemas import examples
from ...schemas.answers import responses
from ...schemas.records import record_problems
from ...schemas.series import Batch
from ...store import documents
from ...store.tables import Series, Specimen
from ...transfer import intake
from .. import editing, multipart
from ..context import Call
from ..replies import Reply
from ..routing import json_body, write_route

_BATCH = Batch()


class _Beam(NamedTuple):
    row: Specimen
    described: given.Specimen


def _beams_of(session: Session, series: Series, records: Sequence[given.Record]) -> list[_Beam]:
    """The stored specimen of each record, which must be in this series and suit the record's loading."""
    wanted = select(Specimen).where(Specimen.series_id == series.id, Specimen.id.in_({r.specimen_id for r in records}))
    beams = {row.id: _Beam(row, documents.described_specimen(row)) for row in session.scalars(wanted)}
    found, faults = [], dict[str, str]()
    for index, record in enumerate(records):
        path = join("records", index)
        if beam := beams.get(record.specimen_id or 0):
            found.append(beam)
            faults |= record_problems(beam.described, record, path)
        else:
            faults[join(path, "specimen_id")] = f"Series {series.id} has no specimen {record.specimen_id}."
    if faults:
        raise Invalid(FieldError(field=field, message=message) for field, message in faults.items())
    return found


def _supports(beams: list[_Beam]) -> list[tuple[float, str]]:
    """What the reading of a file may depend on."""
    return [(beam.described.span_mm, beam.described.support) for beam in beams]


@write_route(
    "POST",
    "/series/{id}/batch",
    responses.StoredBatch,
    body=Batch,
    parts={"batch": Batch, "file": None},
    example=examples.BATCH,
)
def add_batch(call: Call, id: int) -> Reply:
    """Add new specimens, and records of its stored specimens, to a series. All are stored, or none.

    As multipart, each record's `file` names the `part` that holds its readings.
    """
    document = multipart.json_part("batch", _BATCH, many_files=True) if multipart.is_multipart() else json_body(_BATCH)
    specimens = [given.Specimen.of(one) for one in document.get("specimens") or ()]
    records = [given.Record.of(one) for one in document.get("records") or ()]
    before = _beams_of(call.session, call.viewer.own(call.session, Series, id), records)
    call.session.close()
    with intake.Files(multipart.file_part) as files:
        specimens = [files.attach_specimen(one, join("specimens", i)) for i, one in enumerate(specimens)]
        records = [
            files.attach(record, span_mm, join("records", i), support)
            for i, (record, (span_mm, support)) in enumerate(zip(records, _supports(before), strict=True))
        ]
    tests = [(beam.described, record) for beam, record in zip(before, records, strict=True)]
    with call.writing(call.tests_of(specimens) + tests) as writer:
        series = writer.viewer.own(writer.session, Series, id)
        beams = _beams_of(writer.session, series, records)
        if _supports(beams) != _supports(before):
            raise Conflict("A specimen's span or support changed while the files were read. Send them again.")
        new_specimens = writer.create_specimens(series, specimens, "specimens") if specimens else []
        pairs = [(beam.row, record) for beam, record in zip(beams, records, strict=True)]
        new_records = writer.create_records(pairs, "records") if pairs else []
    answer = {
        "specimens": list(map(documents.specimen_with_records, new_specimens)),
        "records": list(map(documents.record, new_records)),
    }
    return editing.created(call, writer, answer, f"series/{id}")
