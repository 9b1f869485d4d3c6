"""Invented tables of tests, and ways to send them."""

import csv
import io
import zipfile

import pytest

from deflectdb.descriptions import TableOptions
from deflectdb.errors import Invalid
from deflectdb.transfer.tables.parsing import ParsedTable

# One beam as a researcher would head it. With E_c = 4700 √30 it cracks at about 36 kN.
BEAM = {
    "Beam": "B1",
    "b (mm)": 200,
    "h (mm)": 400,
    "d (mm)": 350,
    "L (mm)": 3000,
    "a (mm)": 1000,
    "As (mm2)": 600,
    "f'c (MPa)": 30,
    "fy (MPa)": 500,
    "P (kN)": 80,
    "δ (mm)": 3.2,
}
DEFAULTS = {"series": "Mine", "support": "simple"}


def beam(changes=None, without=""):
    """`without` lists headings to drop, by their first word."""
    return {name: cell for name, cell in BEAM.items() if name.split()[0] not in without.split()} | (changes or {})


def without_units(row):
    return {heading.partition(" (")[0]: cell for heading, cell in row.items()}


def grid(*rows):
    headings = list(dict.fromkeys(name for row in rows for name in row))
    return [headings, *([row.get(name, "") for name in headings] for row in rows)]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def sheet(*rows):
    return as_csv(grid(*rows))


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


def parsed_table(data, **options):
    parsed = ParsedTable()
    parsed.read("table", data, TableOptions.of(options | {"defaults": DEFAULTS | options.get("defaults", {})}))
    return parsed


def specimens_from_table(data, **options):
    return [entry.specimen for group in parsed_table(data, **options).groups.values() for entry in group.entries]


def one(changes=None, without="", **options):
    [specimen] = specimens_from_table(sheet(beam(changes, without)), **options)
    return specimen


def refusal(data, **options):
    with pytest.raises(Invalid) as caught:
        parsed_table(data, **options)
    return caught.value.errors


def warned(data, **options):
    return " ".join(parsed_table(data, **options).warnings)
