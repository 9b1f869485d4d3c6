"""deflectdb import, given a table of tests."""

from pathlib import Path
from typing import NamedTuple

import click

from ..descriptions import TableOptions
from ..errors import Problem
from ..schemas import json, tables
from ..schemas.base import load_as
from ..store import keys
from ..store.tables import Series
from ..store.writing.preparing import Preparation
from ..store.writing.writer import Writer, described_tests
from ..transfer.bundles import BUNDLE, MANIFEST
from ..transfer.bundles.archives import folders_with, open_place
from ..transfer.connection import REFUSALS, Service
from ..transfer.tables.contents import SUFFIXES
from ..transfer.tables.parsing import ParsedTable
from ..transfer.tables.repeated_warnings import merge_repeats
from ..transfer.tables.storing import specimens_of, store
from . import explain
from .common import lab_name, opened


class Imported(NamedTuple):
    columns: list[tuple[str | None, str | None, str | None]]  # heading, field and unit
    warnings: list[str]
    n_series: int
    n_records: list[int]  # of each specimen


def is_table(path: Path) -> bool:
    if not path.is_file():
        return False
    if path.suffix.lower() == ".zip":
        return not any(folders_with(open_place(path), name) for name in (BUNDLE, MANIFEST))
    with path.open("rb") as file:  # a bundle's JSON may have any name
        return path.suffix.lower() in SUFFIXES and not file.read(100).lstrip().startswith(b"{")


def _store(path: Path, options: bytes, lab: str, dry_run: bool) -> Imported:
    parsed = ParsedTable()
    parsed.read(
        path.name, path.read_bytes(), load_as(TableOptions, tables.TableOptions(), json.parse(options, "options"))
    )
    with opened() as database:
        preparation = Preparation(described_tests(database, None, specimens_of(parsed)))
        with database.write(dry_run) as session:
            writer = Writer(session, keys.ensure_lab(session, lab_name(lab)).id, preparation)
            id = parsed.options.series_id
            target = writer.viewer.own(session, Series, id) if id else None
            rows, series = store(parsed, writer, target)
    warnings = merge_repeats(writer.warnings, parsed, target.name if target else None)
    columns = parsed.table.columns if parsed.table else []
    read = [(one.heading, one.field, one.unit.symbol if one.unit else None) for one in columns]
    return Imported(list(read), warnings, len(series), [len(row.records) for row in rows])


def _send(path: Path, options: bytes, service: Service, dry_run: bool) -> Imported:
    parts = {"options": ("options.json", options), "file": (path.name, path.read_bytes())}
    answer = service.ask("POST", "specimens", {"dry_run": dry_run}, files=parts)
    columns = [(one["heading"], one["field"], one["unit"]) for one in answer["columns"]]
    return Imported(
        columns, answer["warnings"], len(answer["series"]), [len(one["records"]) for one in answer["items"]]
    )


def import_table(path: Path, options: str, target: Service | str, dry_run: bool) -> Imported:
    """`options` is JSON, or the path of a file of it. `target` is a service, or a lab of the local database."""
    if not options.lstrip().startswith("{") and not Path(options).is_file():
        raise click.UsageError("--options takes a JSON object, or the path of a file that holds one.")
    text = options.encode() if options.lstrip().startswith("{") else Path(options).read_bytes()
    try:
        done = _store(path, text, target, dry_run) if isinstance(target, str) else _send(path, text, target, dry_run)
    except Problem as error:
        if error.status not in REFUSALS:
            raise
        lines = ["Nothing was stored.", explain(error.about(path.name)), error.extra.get("advice")]
        raise click.ClickException("\n".join(filter(None, lines))) from None
    for heading, field, unit in done.columns if dry_run else ():
        click.echo(f"{heading}: {field or 'left out'}{f', in {unit}' if field and unit else ''}")
    return done
