"""deflectdb serve"""

import atexit
import ctypes
import gc
import logging
import os
import platform
import socket
import sys
from contextlib import nullcontext, suppress
from importlib import import_module

import click
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from .. import settings
from ..limits import MB
from ..server import request_log
from ..server.app import create_app
from ..server.gateway import Gateway
from ..store import keys
from ..transfer.seeds import seed
from .common import opened
from .fetch_beside import fetching_beside
from .processes import end_with_parent

FIRST_LAB = "My lab"
CONNECTIONS = 4096  # of a worker
GRACE_SECONDS = 30  # for requests under way, at shutdown


def _tune_heap() -> None:
    """Have glibc keep one heap, and reuse it.

    By default each thread has its own, and each would grow to the size of a computation. And large
    arrays would go back to the system when freed, to be faulted in again by the next request.
    """
    if platform.libc_ver()[0] == "glibc":
        arena_max, mmap_threshold, trim_threshold = -8, -3, -1
        for parameter, value in ((arena_max, 1), (mmap_threshold, 32 * MB), (trim_threshold, 256 * MB)):
            ctypes.CDLL(None).mallopt(parameter, value)
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # or pyarrow would keep a heap of its own


def _allow_open_files() -> None:
    """A transfer holds a socket and a file, and the usual limit is 1,024 of both."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 2 * CONNECTIONS + 1024
        if 0 <= soft < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted if hard < 0 else min(wanted, hard), hard))


def worker_app() -> Gateway:
    """The application as a worker runs it: with its log, and no longer than the process that started it."""
    _tune_heap()
    _allow_open_files()
    request_log.logger.addHandler(logging.StreamHandler())
    request_log.logger.setLevel(logging.INFO)
    request_log.logger.propagate = False
    end_with_parent()
    app = create_app()
    atexit.register(app.extensions["deflectdb"].database.close)
    # A short request gives up the interpreter at each query, and by default waits 5 ms for it behind a computation.
    sys.setswitchinterval(0.001)
    import_module("scipy.special")  # which the first ranking would otherwise wait for
    gc.freeze()
    return Gateway(app, settings.stall_seconds(), settings.proxies())


def _address(host: str, port: int) -> str:
    """The host's address, if the port is free. The server would share it with another instance unasked."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        socket.create_server(address, family=family).close()
    except OSError as error:
        raise click.ClickException(f"Cannot listen on {host} port {port}: {error.strerror}. Try --port.") from None
    return str(address[0])


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8000, type=click.IntRange(1, 65535), show_default=True)
@click.option("--workers", default=1, type=click.IntRange(1), show_default=True, help="Processes; up to one a core.")
@click.option("--no-seed", is_flag=True, help="Do not load the seed data.")
@click.option(
    "--fetch/--no-fetch",
    default=False,
    help="While serving, download and store the collections of real tests that are missing, as `fetch all` does.",
)
def serve(host: str, port: int, workers: int, no_seed: bool, fetch: bool) -> None:
    """Migrate the database, load the seed data once, and serve."""
    address = _address("127.0.0.1" if host == "localhost" else host, port)
    create_app()  # a bad setting is reported here, and not by workers that fail without end
    settings.stall_seconds()
    beside = fetching_beside(settings.mirror()) if fetch else nullcontext()
    with opened() as database:
        click.echo(f"Database: {database}")
        if not no_seed and (count := seed(database)):
            click.echo(f"Loaded {count} series from the seed data.")
        if secret := keys.first_key(database, FIRST_LAB):
            click.echo(f"Key for '{FIRST_LAB}', shown only this once: {secret}")
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    click.echo(f"Serving {url}, with the API described at {url}/api/v1/docs")
    server = Granian(
        f"{__name__}:worker_app",
        factory=True,
        interface=Interfaces.ASGINL,
        address=address,
        port=port,
        workers=workers,
        backpressure=CONNECTIONS,
        websockets=False,
        respawn_failed_workers=True,
        workers_kill_timeout=GRACE_SECONDS,
        log_level=LogLevels.error,
    )
    with beside:
        server.serve()
