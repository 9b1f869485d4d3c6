"""A record's file is read again: with other options, or when the description that it was read with is corrected."""

from collections.abc import Mapping
from dataclasses import replace

from .. import descriptions as given
from ..errors import Invalid
from ..readers.curves.moments import moment_arm_mm
from ..schemas.base import load
from ..schemas.files import FileOptions
from ..schemas.json import merge_patch
from ..store import blobs, documents
from ..store.readings import how_read
from ..store.tables import Record
from ..store.writing.writer import Writer
from ..transfer import intake


def _from_its_file(writer: Writer, row: Record, record: given.Record, options: Mapping[str, object]) -> given.Record:
    files = intake.Files(lambda digest: ("", blobs.get(writer.session, digest)), limited=False)
    name = row.file["name"] if row.file else None
    file = given.FileSource.of({**options, "name": name, "part": row.file_sha256})
    read = files.read(replace(record.without_readings(), file=file), row.specimen.span_mm, row.specimen.support)
    return replace(read, source=record.source)


def with_other_options(writer: Writer, row: Record, record: given.Record, changes: object) -> given.Record:
    """The record with the readings that its file gives once these changes are merged into its options."""
    if not row.file or "extract_of" in row.file:
        raise Invalid.at("file.options", "The record does not have the lab's own file, so it cannot be read again.")
    if not isinstance(changes, dict):
        raise Invalid.at("file.options", "Must be a JSON object.")
    try:
        options = load(FileOptions(), merge_patch(dict(row.file["options"]), changes))
    except Invalid as error:
        raise error.under("file") from None
    return _from_its_file(writer, row, record, options)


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
    writer.change_record(row, _from_its_file(writer, row, record, row.file["options"]))
    writer.warnings.append(f"Record {row.id} {why}.")
