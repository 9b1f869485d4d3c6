"""What is worked out for new records before the write lock is taken: hashes, checks, packed rows and warnings."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from ... import descriptions as given
from ...descriptions import Corrections
from ...scoring.ratios.frame import Frame, Row
from ...scoring.ratios.preparation import Test, prepare_records
from ...scoring.ratios.warnings import record_warnings
from .. import blobs, bulk, documents, readings
from ..tables import Record
from .warnings import on_record

DescribedTest = tuple[given.Specimen, given.Record]

_BATCH = 1000
_LONG = 50_000  # readings


class PreparedRecord(NamedTuple):
    specimen: given.Specimen  # that it was checked against
    row: Record  # a plain row, which lacks its ids and times
    packed: Row  # likewise
    contents: list[blobs.Content]  # its readings and its file
    warnings: list[str]


def record_columns(record: given.Record, hasher: blobs.Hasher) -> tuple[dict[str, object], list[blobs.Content]]:
    """The columns that a description settles, and the blobs that they name. Without an upload, none about a file."""
    first, deflection, _ = record.readings
    columns = documents.columns(record, documents.RECORD) | documents.columns(record.loading, documents.LOADING)
    columns |= {
        "loading": record.loading.kind,
        "corrections": (record.corrections and record.corrections.stated()) or None,
        "sustained": record.sustained.stated() if record.sustained else None,
        "accepted_checks": sorted(set(record.accepted_checks)) or None,
        "n_readings": len(first),
        "peak_load_kn": record.sustained.load_kn if record.sustained else float(first.max()) if len(first) else None,
        "readings_sha256": None,
        "fingerprint": None,
    }
    contents = []
    if len(first):
        content, columns["fingerprint"] = hasher.of_readings(first, deflection)
        columns["readings_sha256"] = content.sha256
        contents.append(content)
    if record.upload:
        content = blobs.Content(record.upload.sha256, (record.upload.data,))
        columns |= {"file_sha256": content.sha256, "file": record.upload.about}
        contents.append(content)
    return columns, contents


def correction_faults(record: given.Record) -> Mapping[str, str]:
    """By field, what keeps a new record's corrections from being applied to its readings."""
    if not record.corrections:
        return {}
    averaged = readings.averaged_columns(record.upload.about if record.upload else None)
    return Corrections.faults(record.corrections, len(record.readings[0]), averaged)


class Preparation:
    """Holds the work that was done ahead of a write.

    The writer asks it for each new record. One that was not prepared, or whose specimen or materials have been changed
    by another write since, is prepared then. So what is stored never depends on what was done ahead.
    """

    def __init__(self, tests: Iterable[DescribedTest] = ()) -> None:
        self._ready: dict[given.Record, PreparedRecord] = {}
        self._hasher = blobs.Hasher()
        self.add(tests)

    def add(self, tests: Iterable[DescribedTest]) -> None:
        """A record with faulty corrections is left for the writer to refuse."""
        for batch in bulk.batches((test for test in tests if not correction_faults(test[1])), _BATCH):
            self._ready.update(zip((record for _, record in batch), self._prepare(batch), strict=True))

    def take(self, tests: Sequence[DescribedTest]) -> list[PreparedRecord]:
        found: dict[int, PreparedRecord] = {}
        for index, (specimen, record) in enumerate(tests):
            ready = self._ready.pop(record, None)
            if ready and (ready.specimen is specimen or ready.specimen == specimen):
                found[index] = ready
        for late in bulk.batches((index for index in range(len(tests)) if index not in found), _BATCH):
            found.update(zip(late, self._prepare([tests[index] for index in late]), strict=True))
        return [found[index] for index in range(len(tests))]

    def _prepare(self, tests: Sequence[DescribedTest]) -> list[PreparedRecord]:
        with ThreadPoolExecutor(1) as meanwhile:  # hashing lets go of the GIL, and the hasher keeps its results
            for first, deflection, _ in (record.readings for _, record in tests):
                if len(first) > _LONG:
                    meanwhile.submit(self._hasher.of_readings, first, deflection)
            checked = list(prepare_records([_with_readings(*test) for test in tests]))
        on_scoring = record_warnings(Frame.of([one.row for one in checked]))
        prepared = []
        for (specimen, record), (packed, checks), scoring in zip(tests, checked, on_scoring, strict=True):
            columns, contents = record_columns(record, self._hasher)
            columns["checks"] = [check.described() for check in checks] or None
            row = bulk.plain_row(Record, {"file_sha256": None, "file": None} | columns)
            warnings = on_record(row, scoring, record.readings if row.n_readings else None)
            prepared.append(PreparedRecord(specimen, row, packed, contents, warnings))
        return prepared


def _with_readings(specimen: given.Specimen, record: given.Record) -> Test:
    return Test(specimen, record, lambda: record.readings)
