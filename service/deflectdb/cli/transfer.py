"""deflectdb import and deflectdb export"""

import gc
import os
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click
from rich.console import Console
from rich.progress import track

from ..errors import Invalid
from ..transfer.bundles import BUNDLE
from ..transfer.bundles.exports import Contents
from ..transfer.bundles.importing import store
from ..transfer.bundles.sending import send
from ..transfer.bundles.writing import export_files
from ..transfer.connection import Service
from . import explain
from .common import lab_name, opened
from .tables import import_table, is_table


def _progress(items: list[Any], step: str) -> Iterable[Any]:
    console = Console(stderr=True)
    if not console.is_terminal:
        click.echo(f"{step} {len(items):,} series", err=True)
    return track(items, step, console=console, transient=True, disable=not console.is_terminal)


def _report(warnings: list[str], series: int, records: list[int], dry_run: bool) -> None:
    """`records` has the count of each specimen."""
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
    verb = "Would import" if dry_run else "Imported"
    click.echo(f"{verb} {series:,} series, with {len(records):,} specimens and {sum(records):,} records.")


@click.command("import")
@click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--lab", help="Whose data it becomes. An export keeps its own labs without this.")
@click.option("--url", help="Send it to this running service, as the lab whose key is in DEFLECTDB_KEY.")
@click.option("--dry-run", is_flag=True, help="Check everything, and store nothing.")
@click.option(
    "--options",
    metavar="JSON",
    help="For a table: column_map, defaults, units, ignore_unknown, skip_broken and the rest. Or a file of them.",
)
def import_bundles(
    paths: tuple[Path, ...], lab: str | None, url: str | None, dry_run: bool, options: str | None
) -> None:
    """Load bundles: series.json files, or folders or zip files that hold them.

    Or load one table of tests: a spreadsheet, a workbook with its curves, or a zip of a table and its files.
    """
    key = os.environ.get("DEFLECTDB_KEY", "")
    if url and not key:
        raise click.UsageError("--url needs the lab's key in DEFLECTDB_KEY.")
    if options or any(map(is_table, paths)):
        if len(paths) > 1 or not is_table(paths[0]):
            raise click.UsageError("Import a table by itself. Only a table takes --options.")
        if not (target := Service(url, key) if url else lab):
            raise click.UsageError("Give --lab NAME, or --url.")
        done = import_table(paths[0], options or "{}", target, dry_run)
        return _report(done.warnings, done.n_series, done.n_records, dry_run)
    gc.set_threshold(200_000)  # nearly all that is made lives to the end, so frequent collections find nothing
    job = Contents(_progress)
    try:
        job.read(paths)
        if url:
            outcome = send(job, Service(url, key), dry_run)
        else:
            with opened() as database:
                outcome = store(job, database, None if lab is None else lab_name(lab), dry_run)
    except Invalid as error:
        stored = f"{error.extra['stored']} series were" if error.extra.get("stored") else "Nothing was"
        raise click.ClickException(f"{stored} stored.\n{explain(error)}") from None
    records = [len(specimen.records) for series in outcome.stored for specimen in series.specimens]
    _report(job.warnings, len(outcome.stored), records, dry_run)
    if outcome.passed_over:
        names = "; ".join(series.name for series in outcome.passed_over)
        click.echo(f"Passed over {len(outcome.passed_over):,} series, already there and unchanged: {names}.")


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
def export(folder: Path) -> None:
    """Write the whole database, drafts and key hashes included, as bundles that import reads back."""
    if folder.exists() and any(folder.iterdir()):
        raise click.ClickException(f"{folder} is not empty. Name a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    count = 0
    # Written aside first, so that an export cut short is never taken for a whole one.
    with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=folder) as aside:
        with opened() as database, database.read() as session:
            for name, pieces in export_files(session, None):
                path = Path(aside, name)
                path.parent.mkdir(parents=True, exist_ok=True)
                with path.open("wb") as file:
                    file.writelines(pieces)
                count += path.name == BUNDLE
        for path in list(Path(aside).iterdir()):
            shutil.move(path, folder)
    click.echo(f"Exported {count:,} series to {folder}.")
