"""deflectdb accuracy"""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any

import click
from marshmallow import fields
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..descriptions import Filters
from ..schemas import queries
from ..schemas.base import load
from ..scoring.accuracy import Ranking, skipped
from ..scoring.options import Options
from ..scoring.results import AccuracyRow
from ..store.access import Viewer
from ..store.frames import Frames
from .common import opened

_QUERY = queries.AccuracyQuery(exclude=("format", "limit", "cursor"))
_MORE_DATA = "`deflectdb fetch bmcs` downloads 38 published beam tests."
_SHOWN_INFLUENTIAL = 5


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


def _figure(value: float | None, style: str) -> str:
    return "-" if value is None else format(value, style)


def _range(ends: Sequence[float] | None, style: str) -> str:
    return "-" if ends is None else "-".join(format(end, style) for end in ends)


def _table(rows: list[AccuracyRow], grouped: bool, narrow: bool) -> Table:
    """A narrow terminal gets fewer columns, in place of figures cut short."""
    columns: dict[str, Callable[[AccuracyRow], str]] = {
        "rank": lambda row: _figure(row["rank"], "d"),
        "name": lambda row: row["name"],
        "model": lambda row: row["model"],
        "beams": lambda row: f"{row['n_specimens']}{'*' * row['partial']}",
        "points": lambda row: str(row["n_points"]),
        "mean": lambda row: _figure(row["mean"], ".4f"),
        "sd": lambda row: _figure(row["sd"], ".4f"),
        "rmsle": lambda row: _figure(row["rmsle"], ".4f"),
        "95% of\nmean": lambda row: _range(row["ci95_series"], ".2f"),
        "gap": lambda row: _figure(row["gap"], ".4f"),
        "chance\nbest": lambda row: _figure(row["chance_best"], ".0%"),
        "rank\nrange": lambda row: _range(row["rank_range"], "d"),
    }
    for heading in ("name", "points", "sd", "gap") if narrow else ():
        del columns[heading]
    table = Table(box=box.SIMPLE_HEAD, title="I_exp/I_e, best first", show_edge=False, collapse_padding=narrow)
    for heading in columns:
        table.add_column(heading, justify="left" if heading in ("name", "model") else "right", overflow="fold")
    if grouped:
        table.title = rows[0]["group"] and Text(rows[0]["group"] + _vetting(rows[0]["vetting"]))
    for row in rows:
        table.add_row(*(Text(cell(row)) for cell in columns.values()))
    return table


def _vetting(vetting: str | None) -> str:
    return f" [{vetting}]" if vetting else ""


def _notes(rows: list[AccuracyRow]) -> Iterator[str]:
    if any(row["partial"] for row in rows):
        yield "* covers fewer specimens than other models"
    for row in rows:
        if row["competes_under"]:
            option = row["competes_under"].removesuffix("=true").replace("_", "-").replace("=", " ")
            yield f"{row['model']} skips too many beams to be ranked. It competes with --{option}."
        if len(row["fitted_to"]) > 2:
            yield f"{row['model']} was fitted to {len(row['fitted_to'])} of the series that are scored here."
            continue
        for one in row["fitted_to"]:
            yield f"{row['model']} was fitted to {one['series']}{_vetting(one['vetting'])}, which is scored here."


def _influential(ranking: Ranking) -> Iterator[str]:
    listed, count = ranking.influential()
    if listed:
        yield "\nBeams that sway the ranking. Leave one out with --exclude-specimen-id:"
    for one in listed[:_SHOWN_INFLUENTIAL]:
        effect = f"{one['leader']}'s rmsle goes from {one['rmsle']:.3f} to {_figure(one['rmsle_without'], '.3f')}"
        if one["leader_without"] != one["leader"]:
            effect += f", and {one['leader_without'] or 'no model'} leads"
        beam = f"{one['specimen']} of {one['series']}{_vetting(one['vetting'])}"
        yield f"  {one['specimen_id']}: {beam}. Without it {effect}."
    if count > _SHOWN_INFLUENTIAL:
        yield f"  and {count - _SHOWN_INFLUENTIAL} more"


@click.command(params=[_option(name, field) for name, field in _QUERY.fields.items()])
def accuracy(**given: Any) -> None:
    """Rank the models on the published data, as GET /accuracy does."""
    query = load(_QUERY, {name: value for name, value in given.items() if value})
    with opened() as database, database.read() as session:
        selection = Frames().select(session, Viewer(), Filters.of(query), query.get("snapshot"))
        models = queries.models_of(query.get("model"))
        ranking = Ranking(selection, models, Options.of(query), query.get("group_by"), query.get("edges"))

    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = 200

    def say(*lines: str) -> None:
        for line in lines:
            console.print(Text(line), soft_wrap=True)

    rows, verdict = ranking.rows(), ranking.verdict()
    say(verdict.text if rows else "No published record can be scored. `deflectdb serve` loads the seed data.")
    if verdict.too_little:
        say(_MORE_DATA)
    for _, members in groupby(rows, lambda row: (row["group"], row["group_id"])):
        console.print("", _table(list(members), bool(ranking.by), console.width < 145), "")
    say(*dict.fromkeys(_notes(rows)))
    for skip in skipped(ranking.scores)["skipped_counts"]:
        say(f"{skip['n_records']} skipped by {skip['model'] or 'all models'}: {skip['reason']}")
    if not verdict.too_little:
        say(*_influential(ranking))
