"""Joins uploaded files to the documents that name them, for requests and bundles alike."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .errors import Invalid, TooLarge, join
from .readers.curve import Curve, read_curve
from .readers.specimen_table import read_specimens
from .schemas.base import Document, load, printable
from .schemas.files import FileOptions
from .schemas.specimens import Specimen

# Gives the name and the bytes of the file that a record's `file` points to.
Fetch = Callable[[Document], tuple[str, bytes]]

_SPECIMEN = Specimen()


def is_line_load(reading: Document) -> bool:
    return "/" in reading["load"]["unit"]


def _read(data: bytes, options: Document, record: Document, span_mm: float) -> Curve:
    curve, kind = read_curve(data, options, span_mm), record["loading"]["kind"]
    if options.get("load_basis") == "per_point" and kind != "two_point":
        raise Invalid.at("load_basis", f"A per_point load is doubled, which suits two_point and not a {kind} loading.")
    if is_line_load(curve.reading) and kind != "uniform":
        raise Invalid.at("load_unit", f"The load is a line load, which suits a uniform and not a {kind} loading.")
    return curve


def attach(record: Document, span_mm: float, fetch: Fetch) -> None:
    """Read the record's file, if it has one, into its readings, and set `upload` for the store.

    Beside readings, as in an export, the file is kept as their source and they stand as given.
    """
    if not (given := record.pop("file", None)):
        return
    options = {
        name: value for name, value in given.items() if name in FileOptions._declared_fields and value is not None
    }
    try:
        name, data = fetch(given)
        try:
            curve = _read(data, options, record, span_mm)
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
    for path, specimen, record in records:
        try:
            attach(record, specimen["span_mm"], fetch)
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
