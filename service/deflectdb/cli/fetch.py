"""deflectdb fetch"""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import click
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress

from ..errors import Problem
from ..settings import mirror
from ..store.database import Database
from ..store.startup import SEED_LAB
from ..transfer.collections import catalogue
from ..transfer.collections.collection import Collection
from ..transfer.collections.downloads import Host
from ..transfer.collections.loading import Outcome, load
from ..transfer.collections.sources import Source
from . import explain
from .common import opened


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _size(sources: list[Source]) -> str:
    return f"{_some(len(sources), 'file')}, {sum(source.bytes for source in sources) / 1e6:.1f} MB"


def _list() -> None:
    for one in map(catalogue.collection, catalogue.names()):
        click.echo(f"{one.name}: {_some(one.n_beams, 'beam')} in {len(one.outlines):,} series")
        click.echo(f"  size     {_size(one.sources)}")
        click.echo(f"  licence  {', '.join(one.licences)}")
        click.echo(f"  source   {', '.join(one.origins)}\n")
    click.echo("`deflectdb fetch NAME` downloads one and stores it, and `deflectdb fetch all` every one.")


def _download(host: Host, sources: list[Source]) -> list[Path]:
    console, step = Console(stderr=True), f"Fetching {_size(sources)}"
    if not console.is_terminal:
        click.echo(step, err=True)
    columns = ("Fetching", BarColumn(), DownloadColumn())
    with Progress(*columns, console=console, disable=not console.is_terminal) as progress:
        task = progress.add_task(step, total=sum(source.bytes for source in sources))
        return host.download(sources, partial(progress.advance, task))


def _report(collection: Collection, outcome: Outcome) -> Iterator[str]:
    if outcome.beams:
        yield f"Added {_some(outcome.beams, 'beam')} in {outcome.series:,} series, for the lab {SEED_LAB}."
    else:
        yield "Nothing was added."
    for lab, count in outcome.held.items():
        yield f"The lab {lab} already has {count:,} of the {_some(collection.n_beams, 'beam')} of {collection.name}."
    if outcome.beams and outcome.held.keys() - {SEED_LAB}:
        yield "Those were left out, so that none counts twice. A series that two labs share counts as two."
    for lab, count in outcome.in_drafts.items():
        yield f"The lab {lab} has {count:,} of them in drafts. They count twice for that lab, and for all if published."
    if outcome.gone:
        yield f"Deleted since an earlier fetch, or stored under other names: {_some(outcome.gone, 'beam')}."
        yield f"`deflectdb fetch {collection.name} --again` brings back the deleted ones."
    yield from collection.left_out()


def _fetch(database: Database, collection: Collection, host: Host, again: bool, verbose: bool) -> Outcome | None:
    """Store one collection, and print what became of it. Gives None if it failed."""
    try:
        outcome = load(database, collection, partial(_download, host), again)
    except Problem as problem:
        if problem.status >= 500:
            raise
        click.echo(f"Error: Nothing was stored of {collection.name}.\n{explain(problem)}", err=True)
        return None
    for warning in outcome.warnings if verbose else ():
        click.echo(warning, err=True)
    click.echo("\n".join(_report(collection, outcome)))
    return outcome


@click.command()
@click.argument("name", required=False)
@click.option("--again", is_flag=True, help="Bring back the beams that were deleted since they were fetched.")
@click.option("--verbose", is_flag=True, help="Print the remarks on each record, as import does.")
def fetch(name: str | None, again: bool, verbose: bool) -> None:
    """Download a collection of real tests, or list the collections.

    The beams of the collection NAME are stored for the lab Literature, all or none, and never twice. Their files come
    from raw.githubusercontent.com, are checked by SHA-256, and are kept in your cache folder.

    The NAME `all` fetches every collection. One that fails does not keep the others out.

    DEFLECTDB_MIRROR is a URL that replaces that host: files are at MIRROR/owner/repository/commit/path.
    """
    if name is None:
        return _list()
    collections, host = catalogue.chosen(name), Host(mirror())
    outcomes = []
    with opened() as database:
        for collection in collections:
            if len(collections) > 1:
                click.secho(f"{collection.name}:", bold=True)
            outcomes.append(_fetch(database, collection, host, again, verbose))
    if any(outcome and outcome.beams for outcome in outcomes):
        click.echo("`deflectdb accuracy` prints the ranking, and a running service shows it already.")
    if None in outcomes:
        sys.exit(1)
