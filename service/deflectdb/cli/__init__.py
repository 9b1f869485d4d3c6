"""The `deflectdb` command."""

import io
import sys
from typing import Any

import click

from .. import __version__
from ..errors import Problem
from .accuracy import accuracy
from .common import explain
from .fetch import fetch
from .keys import key
from .serve import serve
from .transfer import export, import_bundles


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")  # redirected on Windows, it has a legacy code page
        try:
            return super().invoke(ctx)
        except Problem as problem:
            raise click.ClickException(explain(problem)) from None
        except OSError as error:
            if isinstance(error, BrokenPipeError):
                raise
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands, commands=[serve, fetch, key, import_bundles, export, accuracy])
@click.version_option(__version__)
def main() -> None:
    """Beam tests, and how well each model of I_e predicts them.

    The database is DEFLECTDB_DATABASE_URL, by default an SQLite file in your data folder.

    Only fetch downloads anything. DEFLECTDB_MIRROR is a URL that it uses in place of raw.githubusercontent.com.
    """
