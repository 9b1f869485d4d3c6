"""Readings that were worked out from a file with the help of the description follow a correction of it."""

from dataclasses import replace

from .. import descriptions as given
from ..readers.curves.moments import moment_arm_mm
from ..store import blobs, documents
from ..store.readings import how_read
from ..store.tables import Record
from ..store.writing.writer import Writer
from ..transfer import intake


def read_again(writer: Writer, row: Record, span_changed: bool = False, age_changed: bool = False) -> None:
    if not row.file or not (reading := how_read(row.file)):
        return
    specimen = row.specimen
    record = documents.described_record(documents.record(row))
    if span_changed and intake.is_line_load(reading):
        why = "is of a line load, so its file was read again with the new span"
    elif (arm := reading.get("moment_arm_mm")) and arm != moment_arm_mm(
        record.loading, specimen.span_mm, specimen.support
    ):
        why = "is of a moment, so its file was read again with the new span or loading"
    elif age_changed and record.sustained and intake.is_of_ages(reading):
        why = "is of the concrete's age, so its file was read again with the new age at loading"
    else:
        return
    files = intake.Files(lambda digest: ("", blobs.get(writer.session, digest)), limited=False)
    file = given.FileSource.of({**row.file["options"], "name": row.file["name"], "part": row.file_sha256})
    read = files.read(replace(record, file=file), specimen.span_mm, specimen.support)
    writer.change_record(row, replace(read, source=record.source))
    writer.warnings.append(f"Record {row.id} {why}.")
