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
from ..scoring.options import Options
from ..scoring.ranking import questions
from ..scoring.ranking.accuracy import Ranking, skipped
from ..scoring.results import AccuracyRow, Answer
from ..store.access import Viewer
from ..store.frames import Frames
from .common import opened

_QUERY = queries.AccuracyQuery(exclude=("format", "limit", "cursor"))
_LONG_TERM = queries.LongTermAccuracyQuery(exclude=("format", "limit", "cursor"))
_SUMMARY = queries.SummaryQuery(exclude=("format",))
_MORE_DATA = (
    "`deflectdb fetch all` downloads about 250 published tests, and `deflectdb fetch bmcs` the 40 with whole curves."
)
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
        if row["rmsle_unseen"] is not None:
            yield f"{row['model']} has an rmsle of {row['rmsle_unseen']:.3f} on the series that it was not fitted to."
        if len(row["fitted_to"]) > 2:
            yield f"{row['model']} was fitted to {len(row['fitted_to'])} of the series that are scored here."
            continue
        for one in row["fitted_to"]:
            yield f"{row['model']} was fitted to {one['series']}{_vetting(one['vetting'])}, which is scored here."


def _influential(ranking: Ranking) -> Iterator[str]:
    listed, count = ranking.influential()
    if listed:
        yield "\nInfluential beams, which change the ranking. Leave one out with --exclude-specimen-id:"
    for one in listed[:_SHOWN_INFLUENTIAL]:
        effect = f"{one['leader']}'s rmsle goes from {one['rmsle']:.3f} to {_figure(one['rmsle_without'], '.3f')}"
        if one["leader_without"] != one["leader"]:
            effect += f", and {one['leader_without'] or 'no model'} leads"
        beam = f"{one['specimen']} of {one['series']}{_vetting(one['vetting'])}"
        yield f"  {one['specimen_id']}: {beam}. Without it {effect}."
    if count > _SHOWN_INFLUENTIAL:
        yield f"  and {count - _SHOWN_INFLUENTIAL} more"


def _answer_table(answer: Answer) -> Table:
    """The leaders and the design codes."""
    table = Table(
        "rank",
        "name",
        "typical\nerror",
        "mean",
        "too\nlittle",
        "factor to\ncover 95%",
        box=box.SIMPLE_HEAD,
        show_edge=False,
    )
    for column in table.columns:
        column.justify = "left" if column.header == "name" else "right"
    factors = {code["model"]: code["safe_factor"] for code in answer["codes"]}
    for row in answer["rows"]:
        if row["design_code"] or row["standing"] or row["rank"] == 1:
            table.add_row(
                _figure(row["rank"], "d"),
                Text(row["name"] + " (unconfirmed)" * (not row["confirmed"])),
                f"{row['typical_error_percent']:.0f}%",
                _figure(row["mean"], ".2f"),
                _figure(row["share_underestimated"], ".0%"),
                _figure(factors.get(row["model"]), ".2f"),
            )
    return table


def _say(console: Console, *lines: str | None) -> None:
    for line in filter(None, lines):
        console.print(Text(line), soft_wrap=True)


def _print_summary(console: Console, answers: Sequence[Answer]) -> None:
    for answer in answers:
        console.rule(answer["title"], align="left")
        _say(console, answer["verdict"]["text"], answer["expected_error"])
        if count := answer["n_left_out"]:
            _say(
                console,
                f"{count} more beam{'s are' if count > 1 else ' is'} left out, so that all models meet the same ones.",
            )
        if not answer["verdict"]["too_little"]:
            console.print("", _answer_table(answer))
        console.print()
    if any(answer["verdict"]["too_little"] for answer in answers):
        _say(console, _MORE_DATA)
    if not all(answer["verdict"]["too_little"] for answer in answers):
        _say(console, "The mean is of predicted over measured deflection. “Too little” is how often that is under 1.")


def _print_ranking(console: Console, ranking: Ranking) -> None:
    rows, verdict = ranking.rows(), ranking.verdict()
    _say(
        console,
        verdict["text"] if rows else "No published record can be scored. `deflectdb serve` loads the seed data.",
    )
    if verdict["too_little"]:
        _say(console, _MORE_DATA)
    for _, members in groupby(rows, lambda row: (row["group"], row["group_id"])):
        console.print("", _table(list(members), bool(ranking.by), console.width < 145), "")
    _say(console, *dict.fromkeys(_notes(rows)))
    for skip in skipped(ranking.scores)["skipped_counts"]:
        _say(console, f"{skip['n_records']} skipped by {skip['model'] or 'all models'}: {skip['reason']}")
    if not verdict["too_little"]:
        _say(console, *_influential(ranking))


@click.command(params=[_option(name, field) for name, field in ({**_LONG_TERM.fields, **_QUERY.fields}).items()])
@click.option("--summary", is_flag=True, help="Say which formula to use, for steel, for FRP and under sustained load.")
@click.option("--long-term", is_flag=True, help="Rank the long-term methods, on the tests under a sustained load.")
def accuracy(summary: bool, long_term: bool, **given: Any) -> None:
    """Rank the models on the published data, as GET /accuracy does."""
    if summary and long_term:
        raise click.UsageError("Give --summary or --long-term, not both.")
    long_term = long_term or given["question"] == "long-term"
    shape = _SUMMARY if summary else _LONG_TERM if long_term else _QUERY
    query = load(shape, {name: value for name, value in given.items() if value})
    options, console = Options.of(query), Console(highlight=False)
    if not console.is_terminal:
        console.width = 100 if summary else 200
    with opened() as database, database.read() as session:
        selection = Frames().select(session, Viewer(), Filters.of(query), query.get("snapshot"))
        if summary:
            _print_summary(console, questions.summary(selection, options)["items"])
            return
        selection = questions.asked_about(selection, options, long_term)
        ranking = Ranking(
            selection, selection.models(query.get("model")), options, query.get("group_by"), query.get("edges")
        )
    _print_ranking(console, ranking)
