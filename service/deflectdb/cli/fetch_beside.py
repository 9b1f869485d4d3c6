"""deflectdb serve --fetch: stores the collections that the database lacks, while the service runs.

The fetch has a process of its own. In a worker it would run once for each, and a thread of the main process could
hold a lock at the moment when the workers are forked from it.
"""

import multiprocessing
import signal
import sys
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import click

from ..errors import Problem
from ..transfer.collections import catalogue
from ..transfer.collections.loading import load
from .common import opened
from .processes import end_with_parent

STOP_SECONDS = 3  # for a fetch to tidy up, before it is killed
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@contextmanager
def fetching_beside(mirror: str) -> Iterator[None]:
    """Start the fetch, and stop it if it has not finished when the block ends."""
    process = multiprocessing.Process(target=_run, args=[mirror], name="deflectdb-fetch")
    process.start()
    waiting = threading.Thread(target=process.join, daemon=True)  # or it would linger as a zombie once it is done
    waiting.start()
    try:
        yield
    finally:
        process.terminate()
        waiting.join(STOP_SECONDS)
        process.kill()
        waiting.join()


def _run(mirror: str) -> None:
    for number in _STOP_SIGNALS:
        signal.signal(number, _stop)
    end_with_parent()
    for line in fetch_missing(mirror):
        click.echo(line)


def _stop(*_: object) -> None:
    """Exit by an exception, which rolls back the transaction and removes temporary files."""
    for number in _STOP_SIGNALS:  # after Ctrl-C, the server's own signal follows
        signal.signal(number, signal.SIG_IGN)
    sys.exit()


def fetch_missing(mirror: str) -> Iterator[str]:
    """Fetch each collection. Gives a line for each that added beams, and one line for all that failed."""
    from ..transfer.collections.downloads import DownloadFailed, Host

    host = Host(mirror)
    failed: dict[str, list[str]] = defaultdict(list)  # the collections' names, by the reason
    for name in catalogue.names():
        try:
            collection = catalogue.collection(name)
            with opened() as database:
                outcome = load(database, collection, host.download)
        except DownloadFailed as failure:
            failed[f" from {host}: {failure.cause}."].append(name)
        except (Problem, OSError) as failure:
            failed[f": {' '.join(str(failure).split()).rstrip('.')}."].append(name)
        else:
            if outcome.beams:
                yield f"Fetched {name}: {outcome.beams:,} beams in {outcome.series:,} series. The ranking has them now."
                yield from collection.left_out()
    if failed:
        reasons = " ".join(f"Could not fetch {' and '.join(names)}{reason}" for reason, names in failed.items())
        yield f"{reasons} Serving what is stored. The next start tries again, unless it has --no-fetch."
