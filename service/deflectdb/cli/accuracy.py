"""deflectdb accuracy"""

from typing import Any

import click
from marshmallow import fields
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..schemas import queries
from ..schemas.base import load
from ..scoring.accuracy import Ranking, skipped
from ..store.access import Viewer
from ..store.frames import Frames
from .common import opened

_QUERY = queries.AccuracyQuery(exclude=("format", "limit", "cursor"))


def _option(name: str, field: fields.Field) -> click.Option:
    """The route's parameters are the command's options, so the two cannot drift apart."""
    choices = [choice for rule in field.validators for choice in getattr(rule, "choices", ())]
    return click.Option(
        [f"--{name.replace('_', '-')}"],
        multiple=isinstance(field, fields.List),
        is_flag=isinstance(field, fields.Boolean) or None,
        metavar="|".join(choices) or None,
        help=field.metadata.get("description"),
    )


@click.command(params=[_option(name, field) for name, field in _QUERY.fields.items()])
def accuracy(**given: Any) -> None:
    """Rank the models on the published data, as GET /accuracy does."""
    query = load(_QUERY, {name: value for name, value in given.items() if value})
    with opened() as database, database.read() as session:
        selection = Frames().select(session, Viewer(), queries.filters_of(query), query.get("snapshot"))
        models = queries.models_of(query.get("model"))
        ranking = Ranking(selection, models, queries.options_of(query), query.get("group_by"), query.get("edges"))

    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = 200
    names = ["group"] * bool(ranking.by) + ["model"]
    table = Table(*names, box=box.SIMPLE_HEAD, title="I_exp/I_e, best first")
    for heading in ("specimens", "points", "mean", "sd", "rmsle"):
        table.add_column(heading, justify="right")
    for row in (rows := ranking.rows()):
        figures = ["-" if row[name] is None else f"{row[name]:.4f}" for name in ("mean", "sd", "rmsle")]
        counts = f"{row['n_specimens']}{'*' * row['partial']}", str(row["n_points"])
        table.add_row(*(Text(row[name]) for name in names), *counts, *figures)
    console.print(table if rows else "No published record can be scored. `deflectdb serve` loads the seed data.")
    if any(row["partial"] for row in rows):
        console.print("* covers fewer specimens than other models")
    for skip in skipped(ranking.scores)["skipped_counts"]:
        console.print(Text(f"{skip['n_records']} skipped by {skip['model'] or 'all models'}: {skip['reason']}"))
