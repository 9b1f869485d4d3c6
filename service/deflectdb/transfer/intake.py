"""Joins uploaded files to the records that name them, for requests and bundles alike."""

import hashlib
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import limits
from ..descriptions import FileOptions, FileSource, Record, Series, Specimen, Upload
from ..descriptions.corrections import Gauge, Readings
from ..descriptions.previews import PreviewOptions
from ..descriptions.specimens import Named
from ..descriptions.stored import FileAccount, HowRead
from ..errors import FieldError, Invalid, Problem, TooLarge, join
from ..messages import printable
from ..readers import vocabulary
from ..readers.curves.moments import under_loading
from ..readers.curves.reading import Curve, Reading, read_curve
from ..readers.curves.surplus import holds_more
from ..readers.formats.extracts import read_extract
from ..readers.formats.workbooks import LastWorkbook
from ..schemas.records import check_readings, reading_problems

# Gives the name and the bytes of the file in a part of the request.
Fetch = Callable[[str], tuple[str, bytes]]

_SPLIT = "Send the records in several requests."
_BYTES_A_READING = 20  # to count a read that failed


def is_line_load(reading: Reading) -> bool:
    return reading["load"] is not None and "/" in reading["load"]["unit"]


def is_of_ages(reading: Reading) -> bool:
    return "time" in reading and (reading["time"]["name"] or "") in vocabulary.AGE


def read_alone(data: bytes, options: PreviewOptions) -> Curve:
    """A file with no record."""
    curve = read_curve(data, options, options.span_mm)
    if options.loading and options.span_mm:
        return under_loading(curve, options.loading, options.span_mm, options.support)
    if curve.moment_knm is not None:
        curve.warnings.append("These are moments. A record's loading turns them into loads, as do loading and span_mm.")
    return curve


class _Excess(TooLarge):
    """Of the request as a whole, so there is no point in reading on."""


class _File(NamedTuple):
    name: str
    data: bytes
    sha256: Future[str]


class _Found(NamedTuple):
    """What a file gave for one record."""

    readings: Readings | None  # None if it cannot be read
    account: HowRead
    source: str | None = None


class Files:
    """The files of one request. Records that read one in the same way share its bytes and its arrays.

    `attach` collects faults, so that those of all files are reported at once when the `with` block ends.
    """

    def __init__(self, fetch: Fetch, limited: bool = True, exported: bool = False) -> None:
        """A bundle is not `limited` in how much it reads. If it was `exported`, its readings were accepted once."""
        self._limited, self._exported = limited, exported
        self.errors: list[FieldError] = []
        self._fetch = fetch
        self._hashing = ThreadPoolExecutor(1)  # while the file is read
        self._workbook = LastWorkbook()
        self._files: dict[str, _File] = {}
        self._extracts: dict[str, tuple[Readings, bool]] = {}
        self._curves: dict[tuple[str, FileOptions, float | None], tuple[Curve, bool] | Problem] = {}
        self._read: set[str] = set()
        self._readings = self._read_again = 0

    def __enter__(self) -> "Files":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if self.errors and not failure:
            raise Invalid(self.errors)

    def attach_series(self, series: Series[Named]) -> Series[Named]:
        specimens = (self.attach_specimen(one, join("specimens", i)) for i, one in enumerate(series.specimens))
        return replace(series, specimens=tuple(specimens))

    def attach_specimen(self, specimen: Specimen[Named], path: str = "") -> Specimen[Named]:
        if not any(record.file for record in specimen.records):
            return specimen
        records = (
            self.attach(one, specimen.span_mm, join(path, "records", i), specimen.support)
            for i, one in enumerate(specimen.records)
        )
        return replace(specimen, records=tuple(records))

    def attach(self, record: Record, span_mm: float, path: str, support: str = "simple") -> Record:
        if len(self.errors) >= Invalid.MOST:
            return record
        try:
            return self.read(record, span_mm, support)
        except _Excess as error:
            raise TooLarge.at(join(path, "file"), error.detail) from None
        except Invalid as error:
            self.errors += error.under(path).errors
        except TooLarge as error:
            self.errors.append({"field": join(path, "file"), "message": error.detail})
        return record

    def read(self, record: Record, span_mm: float, support: str = "simple") -> Record:
        """The record with the readings of its file, if it has one, and with an `upload` for the store.

        Beside readings, as in an export, the file is kept as their source and they stand as given.
        """
        if not (given := record.file):
            return record
        has_arrays = record.deflection_mm is not None
        try:
            file = self._file(given.part)
            found = (
                self._extract(given, record) if given.extract_of else self._lab_file(given, record, span_mm, support)
            )
        except Invalid as error:
            raise error.under("file") from None
        name = printable((given.name or file.name).replace("\\", "/").rpartition("/")[2], 250) or "upload"
        about: FileAccount = {"name": name, "size_bytes": len(file.data), **found.account}
        if found.readings and not has_arrays:
            record = _with_readings(record, found.readings, found.source)
        gauges: tuple[Gauge, ...] = ()
        # Releases 0.1 and 0.2 did not check a file's readings, and their exports give those beside the file.
        if found.readings and (not has_arrays or all(map(np.array_equal, found.readings[:2], record.readings[:2]))):
            gauges = found.readings.gauges
        else:
            about["readings_edited"] = True
            if not self._exported:
                check_readings(record)
        return replace(record, file=None, upload=Upload(file.data, file.sha256.result(), about, gauges))

    def _file(self, part: str) -> _File:
        if part not in self._files:
            name, data = self._fetch(part)
            self._files[part] = _File(name, data, self._hashing.submit(lambda: hashlib.sha256(data).hexdigest()))
        return self._files[part]

    def _extract(self, given: FileSource, record: Record) -> _Found:
        if given.part not in self._extracts:
            self._extracts[given.part] = read_extract(self._file(given.part).data, limits.READINGS)
        readings, sustained = self._extracts[given.part]
        self._count_use(len(readings.load_kn))
        if sustained != bool(record.sustained) and record.deflection_mm is None:
            raise Invalid.at("extract_of", f"The extract is {'' if sustained else 'not '}of a sustained test.")
        account: HowRead = {"options": {}, "reading": None, "warnings": [], "private": False}
        account["extract_of"], account["gauges"] = str(given.extract_of), [one.column for one in readings.gauges]
        return _Found(readings, account)

    def _lab_file(self, given: FileSource, record: Record, span_mm: float, support: str) -> _Found:
        needed, options = record.deflection_mm is None, given.options.stated()
        try:
            curve, private = self._curve(_for_record(given, record), span_mm, needed)
            curve = under_loading(curve, record.loading, span_mm, support)
        except Invalid:
            if needed:
                raise
            return _Found(None, {"options": options, "reading": None, "warnings": [], "private": True})
        if needed:
            _check_suits(curve, given, record.loading.kind)
        readings = Readings(curve.load_kn if curve.days is None else curve.days, curve.deflection_mm, curve.gauges)
        account: HowRead = {
            "options": options,
            "reading": curve.reading,
            "warnings": curve.warnings,
            "private": private,
        }
        return _Found(readings, account, curve.source)

    def _curve(self, given: FileSource, span_mm: float, needed: bool) -> tuple[Curve, bool]:
        """With whether the file holds more. One that is not `needed` is only compared with the readings beside it."""
        part, options = given.part, given.options
        found = self._curves.get((part, options, None)) or self._curves.get((part, options, span_mm))
        if found is None:
            if not needed and not self._limited:
                self._curves.clear()  # or an export's readings would all be held twice
            data = self._file(part).data
            try:
                curve = read_curve(data, options, span_mm, self._workbook)
            except Problem as error:
                found = self._curves[part, options, span_mm] = copy(error)
                self._count_read(part, 0 if needed else len(data) // _BYTES_A_READING)  # or `Invalid.MOST` ends it
            else:
                found = curve, holds_more(data, curve)
                self._curves[part, options, span_mm if is_line_load(curve.reading) else None] = found
                self._count_read(part, len(curve.deflection_mm) * (2 + len(curve.gauges)) // 2)
        if isinstance(found, Problem):
            raise copy(found)
        self._count_use(len(found[0].deflection_mm))
        return found

    def _count_use(self, n_readings: int) -> None:
        self._readings += n_readings
        if self._limited and self._readings > limits.READINGS_FROM_FILES:
            raise _Excess(
                f"The records' files give over the limit of {limits.READINGS_FROM_FILES:,} readings. {_SPLIT}"
            )

    def _count_read(self, part: str, n_readings: int) -> None:
        """A first read is bounded by the size of the request. Nothing else bounds the later ones."""
        if part in self._read:
            self._read_again += n_readings
        self._read.add(part)
        if self._limited and self._read_again > limits.READINGS_READ_AGAIN:
            most = f"{limits.READINGS_READ_AGAIN:,} readings"
            raise _Excess(f"Files read again with other options give over the limit of {most}. {_SPLIT}")


def _with_readings(record: Record, readings: Readings, source: str | None) -> Record:
    """With those of its file, if they pass the checks that arrays get."""
    load_kn, days = (None, readings.load_kn) if record.sustained else (readings.load_kn, None)
    record = replace(
        record, load_kn=load_kn, days=days, deflection_mm=readings.deflection_mm, source=record.source or source
    )
    for field, why in reading_problems(record).items():
        name, _, index = field.partition(".")
        where = f" at reading {int(index) + 1:,}" if index else ""
        raise Invalid.at("file", f"The file gives a {name}{where} that cannot be stored. {why}")
    return record


def _for_record(given: FileSource, record: Record) -> FileSource:
    if record.sustained:
        return replace(given, history="sustained", age_at_loading_days=record.sustained.age_at_loading_days)
    if given.quantity == "time":
        raise Invalid.at("time_column" if given.time_column else "time_unit", "Needs the history `sustained`.")
    return given


def _check_suits(curve: Curve, options: FileOptions, kind: str) -> None:
    if options.load_basis == "per_point" and curve.days is None and kind != "two_point":
        raise Invalid.at("load_basis", f"A per_point load is doubled, which suits two_point and not a {kind} loading.")
    if is_line_load(curve.reading) and kind != "uniform":
        raise Invalid.at("load_unit", f"The load is a line load, which suits a uniform and not a {kind} loading.")
