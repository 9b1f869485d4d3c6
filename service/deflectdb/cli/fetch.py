"""deflectdb fetch"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import click
from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress

from ..errors import Problem
from ..fetching import catalogue
from ..fetching.catalogue import Collection, Source
from ..fetching.loading import Outcome, load
from ..settings import mirror
from ..store.startup import SEED_LAB
from . import explain
from .common import opened


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _size(sources: list[Source]) -> str:
    return f"{_some(len(sources), 'file')}, {sum(source.bytes for source in sources) / 1e6:.1f} MB"


def _list() -> None:
    for one in map(catalogue.collection, catalogue.names()):
        click.echo(f"{one.name}: {_some(one.n_beams, 'beam')} in {len(one.series):,} series")
        click.echo(f"  size     {_size(one.sources)}")
        click.echo(f"  licence  {', '.join(one.licences)}")
        click.echo(f"  source   {', '.join(one.origins)}\n")
    click.echo("`deflectdb fetch NAME` downloads one and stores it.")


def _download(host: str, sources: list[Source]) -> list[Path]:
    from ..fetching.downloads import download  # with pooch, which no other command needs

    console, step = Console(stderr=True), f"Fetching {_size(sources)}"
    if not console.is_terminal:
        click.echo(step, err=True)
    columns = ("Fetching", BarColumn(), DownloadColumn())
    with Progress(*columns, console=console, disable=not console.is_terminal) as progress:
        task = progress.add_task(step, total=sum(source.bytes for source in sources))
        return [download(source, host, partial(progress.advance, task)) for source in sources]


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
    if outcome.beams:
        yield "`deflectdb accuracy` prints the ranking, and a running service shows it already."


@click.command()
@click.argument("name", required=False)
@click.option("--again", is_flag=True, help="Bring back the beams that were deleted since they were fetched.")
@click.option("--verbose", is_flag=True, help="Print the remarks on each record, as import does.")
def fetch(name: str | None, again: bool, verbose: bool) -> None:
    """Download a collection of real tests, or list the collections.

    The beams of the collection NAME are stored for the lab Literature, all or none, and never twice. Their files come
    from raw.githubusercontent.com, are checked by SHA-256, and are kept in your cache folder.

    DEFLECTDB_MIRROR is a URL that replaces that host: files are at MIRROR/owner/repository/commit/path.
    """
    if name is None:
        return _list()
    collection, host = catalogue.collection(name), mirror()
    with opened() as database:
        try:
            outcome = load(database, collection, partial(_download, host), again)
        except Problem as problem:
            if problem.status >= 500:
                raise
            raise click.ClickException(f"Nothing was stored.\n{explain(problem)}") from None
    for warning in outcome.warnings if verbose else ():
        click.echo(warning, err=True)
    click.echo("\n".join(_report(collection, outcome)))
