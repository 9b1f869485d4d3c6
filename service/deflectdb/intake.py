"""Joins uploaded files to the documents that name them, for requests and bundles alike."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from . import limits
from .errors import Invalid, Problem, TooLarge, join
from .readers.curve import Curve, read_curve
from .readers.specimen_table import read_specimens
from .schemas import json
from .schemas.base import Document, load, printable
from .schemas.files import FileOptions
from .schemas.specimens import Specimen

# Gives the name and the bytes of the file that a record's `file` points to.
Fetch = Callable[[Document], tuple[str, bytes]]

_SPECIMEN = Specimen()
_SPLIT = "Send the records in several requests."


def is_line_load(reading: Document) -> bool:
    return "/" in reading["load"]["unit"]


class _Excess(TooLarge):
    """Of the request as a whole, so there is no point in reading on."""


class _Files:
    """The files of one request. Records that read one in the same way share its bytes and its arrays."""

    def __init__(self, fetch: Fetch) -> None:
        self._fetch = fetch
        self._files: dict[str | None, tuple[str, bytes]] = {}
        self._curves: dict[tuple[str | None, bytes, float | None], Curve | Problem] = {}
        self._read: set[str | None] = set()
        self._readings = self._read_again = 0

    def fetch(self, given: Document) -> tuple[str, bytes]:
        if (part := given.get("part")) not in self._files:
            self._files[part] = self._fetch(given)
        return self._files[part]

    def curve(self, given: Document, options: Document, span_mm: float, needed: bool) -> Curve:
        """One that is not `needed` is only compared with readings beside it. It is neither held nor counted."""
        part, way = given.get("part"), json.dump(sorted(options.items()))
        found = self._curves.get((part, way, None)) or self._curves.get((part, way, span_mm))
        if found is None:
            try:
                found = read_curve(self.fetch(given)[1], options, span_mm)
            except Problem as error:
                found = self._curves[part, way, span_mm] = type(error)(**_arguments(error))
            else:
                if needed:
                    self._curves[part, way, span_mm if is_line_load(found.reading) else None] = found
                    self._count_read(part, found)
        if isinstance(found, Problem):
            raise type(found)(**_arguments(found))
        self._readings += needed * len(found.load_kn)
        if self._readings > limits.READINGS_FROM_FILES:
            raise _Excess(
                f"The records' files give over the limit of {limits.READINGS_FROM_FILES:,} readings. {_SPLIT}"
            )
        return found

    def _count_read(self, part: str | None, curve: Curve) -> None:
        """A first read is bounded by the size of the request. Nothing else bounds the later ones."""
        if part in self._read:
            self._read_again += len(curve.load_kn) * (2 + len(curve.gauges)) // 2
        self._read.add(part)
        if self._read_again > limits.READINGS_READ_AGAIN:
            most = f"{limits.READINGS_READ_AGAIN:,} readings"
            raise _Excess(f"Files read again with other options give over the limit of {most}. {_SPLIT}")


def _arguments(error: Problem) -> Document:
    """For a copy without the traceback, which holds all that the reader held."""
    return error.extra if isinstance(error, Invalid) else error.extra | {"detail": error.detail}


def _suited(curve: Curve, options: Document, record: Document) -> Curve:
    kind = record["loading"]["kind"]
    if options.get("load_basis") == "per_point" and kind != "two_point":
        raise Invalid.at("load_basis", f"A per_point load is doubled, which suits two_point and not a {kind} loading.")
    if is_line_load(curve.reading) and kind != "uniform":
        raise Invalid.at("load_unit", f"The load is a line load, which suits a uniform and not a {kind} loading.")
    return curve


def attach(record: Document, span_mm: float, fetch: Fetch) -> None:
    """Read the record's file, if it has one, into its readings, and set `upload` for the store.

    Beside readings, as in an export, the file is kept as their source and they stand as given.
    """
    _attach(record, span_mm, _Files(fetch))


def _attach(record: Document, span_mm: float, files: _Files) -> None:
    if not (given := record.pop("file", None)):
        return
    options = {
        name: value for name, value in given.items() if name in FileOptions._declared_fields and value is not None
    }
    try:
        name, data = files.fetch(given)
        try:
            curve = _suited(files.curve(given, options, span_mm, record.get("load_kn") is None), options, record)
        except Invalid:
            if record.get("load_kn") is None:
                raise
            curve = None
    except Invalid as error:
        raise error.under("file") from None
    name = printable((given.get("name") or name).replace("\\", "/").rpartition("/")[2], 250) or "upload"
    about: Document = {"name": name, "size_bytes": len(data), "options": options, "reading": curve and curve.reading}
    if curve and record.get("load_kn") is None:
        record |= {"load_kn": curve.load_kn, "deflection_mm": curve.deflection_mm}
    elif not (
        curve and np.array_equal([curve.load_kn, curve.deflection_mm], [record["load_kn"], record["deflection_mm"]])
    ):
        about["readings_edited"] = True
    record["upload"] = {
        "data": data,
        "about": about | {"warnings": curve.warnings if curve else []},
        "gauges": curve.gauges if curve and not about.get("readings_edited") else (),
    }


def records_of(series: Document) -> Iterator[tuple[str, Document, Document]]:
    """Each record's path in a series, with its specimen."""
    for i, specimen in enumerate(series.get("specimens") or []):
        for j, record in enumerate(specimen.get("records") or []):
            yield join("specimens", i, "records", j), specimen, record


def attach_all(records: Iterator[tuple[str, Document, Document]], fetch: Fetch) -> None:
    """`attach` for each, with the faults of all files reported at once."""
    errors: list[dict[str, Any]] = []
    files = _Files(fetch)
    for path, specimen, record in records:
        if len(errors) >= Invalid.MOST:
            break
        try:
            _attach(record, specimen["span_mm"], files)
        except _Excess as error:
            raise TooLarge(error.detail, errors=[{"field": join(path, "file"), "message": error.detail}]) from None
        except Invalid as error:
            errors += error.under(path).errors
        except TooLarge as error:
            errors.append({"field": join(path, "file"), "message": error.detail})
    if errors:
        raise Invalid(errors)


def specimens_from_table(data: bytes, options: Document) -> tuple[list[Document], list[str]]:
    """Validated specimens and warnings, or every fault by row and column."""
    rows, errors, warnings = read_specimens(data, options)
    specimens = []
    seen: dict[str, int] = {}
    for row in rows:
        try:
            specimens.append(load(_SPECIMEN, row.specimen))
        except Invalid as error:
            errors += map(row.locate, error.errors)
        if (name := row.specimen.get("name")) and (first := seen.setdefault(name, row.number)) != row.number:
            errors.append(row.locate({"field": "name", "message": f"Row {first} has the same name."}))
    if errors:
        raise Invalid(sorted(errors, key=lambda error: error["row"]))
    return specimens, warnings
