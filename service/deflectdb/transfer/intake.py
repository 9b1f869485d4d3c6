"""Joins uploaded files to the records that name them, for requests and bundles alike."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace

import numpy as np

from .. import limits
from ..descriptions import FileOptions, FileSource, Record, Series, Specimen, Upload
from ..descriptions.previews import PreviewOptions
from ..descriptions.specimens import Named
from ..descriptions.stored import FileAccount
from ..errors import FieldError, Invalid, Problem, TooLarge, join
from ..messages import printable
from ..readers import vocabulary
from ..readers.curves.moments import under_loading
from ..readers.curves.reading import Curve, Reading, read_curve
from ..readers.formats.workbooks import LastWorkbook

# Gives the name and the bytes of the file in a part of the request.
Fetch = Callable[[str], tuple[str, bytes]]

_SPLIT = "Send the records in several requests."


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


class Files:
    """The files of one request. Records that read one in the same way share its bytes and its arrays.

    `attach` collects faults, so that those of all files are reported at once when the `with` block ends.
    """

    def __init__(self, fetch: Fetch, limited: bool = True) -> None:
        """A bundle is not `limited` in how much it reads."""
        self._limited = limited
        self.errors: list[FieldError] = []
        self._fetch = fetch
        self._workbook = LastWorkbook()
        self._files: dict[str, tuple[str, bytes]] = {}
        self._curves: dict[tuple[str, FileOptions, float | None], Curve | Problem] = {}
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
        needed, curve = record.deflection_mm is None, None
        try:
            name, data = self._file(given.part)
            try:
                curve = under_loading(
                    self._curve(_for_record(given, record), span_mm, needed), record.loading, span_mm, support
                )
            except Invalid:
                if needed:
                    raise
            if curve and needed:
                _check_suits(curve, given, record.loading.kind)
                load_kn, source = None if record.sustained else curve.load_kn, record.source or curve.source
                record = replace(
                    record, load_kn=load_kn, days=curve.days, deflection_mm=curve.deflection_mm, source=source
                )
        except Invalid as error:
            raise error.under("file") from None
        load, deflection, _ = record.readings
        first = curve.days if curve and curve.days is not None else curve.load_kn if curve else ()
        edited = not (curve and np.array_equal(first, load) and np.array_equal(curve.deflection_mm, deflection))
        about: FileAccount = {
            "name": printable((given.name or name).replace("\\", "/").rpartition("/")[2], 250) or "upload",
            "size_bytes": len(data),
            "options": given.options.stated(),
            "reading": curve.reading if curve else None,
            "warnings": curve.warnings if curve else [],
        }
        if edited:
            about["readings_edited"] = True
        return replace(record, file=None, upload=Upload(data, about, curve.gauges if curve and not edited else ()))

    def _file(self, part: str) -> tuple[str, bytes]:
        if part not in self._files:
            self._files[part] = self._fetch(part)
        return self._files[part]

    def _curve(self, given: FileSource, span_mm: float, needed: bool) -> Curve:
        """One that is not `needed` is only compared with readings beside it. It is neither held nor counted."""
        part, options = given.part, given.options
        found = self._curves.get((part, options, None)) or self._curves.get((part, options, span_mm))
        if found is None:
            try:
                found = read_curve(self._file(part)[1], options, span_mm, self._workbook)
            except Problem as error:
                found = self._curves[part, options, span_mm] = copy(error)
            else:
                if needed:
                    self._curves[part, options, span_mm if is_line_load(found.reading) else None] = found
                    self._count_read(part, found)
        if isinstance(found, Problem):
            raise copy(found)
        self._readings += needed * len(found.deflection_mm)
        if self._limited and self._readings > limits.READINGS_FROM_FILES:
            raise _Excess(
                f"The records' files give over the limit of {limits.READINGS_FROM_FILES:,} readings. {_SPLIT}"
            )
        return found

    def _count_read(self, part: str, curve: Curve) -> None:
        """A first read is bounded by the size of the request. Nothing else bounds the later ones."""
        if part in self._read:
            self._read_again += len(curve.deflection_mm) * (2 + len(curve.gauges)) // 2
        self._read.add(part)
        if self._limited and self._read_again > limits.READINGS_READ_AGAIN:
            most = f"{limits.READINGS_READ_AGAIN:,} readings"
            raise _Excess(f"Files read again with other options give over the limit of {most}. {_SPLIT}")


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
