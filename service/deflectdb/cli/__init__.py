"""The `deflectdb` command."""

import gc
import io
import os
import sys
from importlib import import_module
from types import ModuleType
from typing import Any

import click

from .. import __version__
from ..errors import Problem

# Each command's module, its name there, and its summary. A module is imported only when its command runs.
COMMANDS = {
    "accuracy": ("accuracy", "accuracy", "Rank the models on the published data."),
    "export": ("transfer", "export", "Write series as bundles."),
    "fetch": ("fetch", "fetch", "Load a collection of real tests, or list them."),
    "import": ("transfer", "import_bundles", "Store bundles, exports or tables of tests."),
    "key": ("keys", "key", "Create, list and revoke labs' keys."),
    "serve": ("serve", "serve", "Migrate the database, load the seed data once, and serve."),
}


def explain(problem: Problem) -> str:
    if not problem.errors:
        return problem.detail
    return "\n".join(f"{error['field']}: {error['message']}" for error in problem.errors)


def _imported(name: str) -> ModuleType:
    """What an import makes lives to the end. Searching it for garbage would add a third to the time of starting."""
    if name not in sys.modules:
        gc.disable()
        try:
            import_module(name)
            gc.freeze()
        finally:
            gc.enable()
    return sys.modules[name]


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        if name not in COMMANDS:
            return None
        # Before NumPy loads. A BLAS thread spins after each small product, and takes a core from other requests.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        module, attribute, _ = COMMANDS[name]
        command: click.Command = getattr(_imported(f"{__name__}.{module}"), attribute)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (*_, summary) in COMMANDS.items()])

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


@click.group(cls=_Commands)
@click.version_option(__version__)
def main() -> None:
    """Beam tests, and how well each model of I_e predicts them.

    The database is DEFLECTDB_DATABASE_URL, by default an SQLite file in your data folder.

    Only fetch and serve --fetch download anything. DEFLECTDB_MIRROR is a URL that they use in place of
    raw.githubusercontent.com.
    """
