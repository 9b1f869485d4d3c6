"""/accuracy, the points behind it, and the results that papers print."""

from collections.abc import Mapping
from dataclasses import asdict

from ...descriptions import Filters, Json
from ...descriptions.filters import Search
from ...schemas import queries
from ...schemas.answers import ranking as ranking_results
from ...schemas.answers import responses
from ...scoring.fitting.coverage import coverage
from ...scoring.options import Options
from ...scoring.ranking import accuracy, questions
from ...scoring.ranking.statistics import describe
from ...scoring.ratios.points import points
from ...scoring.ratios.selection import Selection
from ...store import documents, lists
from ...store.lists import Lister
from ..context import Call, worker
from ..paging import listed, page_size, paged
from ..replies import Reply, as_flat, as_json
from ..routing import route

# Echoed only where they are taken, so that a caller can send the echo back.
_OF_SOME_ROUTES = ("scope", "shrinkage_from", "question")


def selection_of(call: Call, given: Json, sustained: bool = False) -> Selection:
    selection = worker().frames.select(call.session, call.viewer, Filters.of(given), given.get("snapshot"))
    return questions.asked_about(selection, Options.of(given), sustained)


def options_used(given: Mapping[str, object]) -> dict[str, object]:
    return {
        name: value for name, value in asdict(Options.of(given)).items() if name in given or name not in _OF_SOME_ROUTES
    }


def echo(given: Mapping[str, object], *names: str) -> Mapping[str, object]:
    return options_used(given) | {name: given.get(name) for name in names} | Filters.of(given).stated()


@route("GET", "/accuracy/summary", ranking_results.Summary, query=queries.SummaryQuery, computes=True)
def answer_questions(call: Call) -> Reply:
    """Say which formula to use, and how wrong it will be: for steel bars, for FRP bars, and under sustained load.

    Each answer ranks the models that are written for its beams, all on the same beams. A formula that is unconfirmed,
    or was fitted to any of them, has a row but no rank. As CSV it gives the rows of all three.
    """
    found = questions.summary(selection_of(call, call.query), Options.of(call.query))
    if call.query["format"] == "json":
        used = {name: value for name, value in echo(call.query, "snapshot").items() if name != "paired"}
        return as_json({**found, "options": used})
    rows = [{"question": answer["question"], **row} for answer in found["items"] for row in answer["rows"]]
    return as_flat(rows, ranking_results.SummaryRow._declared_fields)


@route("GET", "/accuracy/coverage", ranking_results.Coverage, query=queries.CoverageQuery, computes=True)
def measure_coverage(call: Call) -> Reply:
    """Measure how often the 50% and 90% ranges hold a real beam, leaving out each series in turn.

    There is a row for each model's first loading, and for each long-term method's total and its growth after loading.
    """
    found = coverage(selection_of(call, call.query), Options.of(call.query))
    if call.query["format"] != "json":
        return as_flat(found["items"], call.columns)
    used = {name: call.query.get(name) for name in ("scope", "snapshot")} | Filters.of(call.query).stated()
    return as_json({**found, "options": used})


@route("GET", "/accuracy", ranking_results.Accuracy, query=queries.AccuracyQuery, computes=True)
def rank_models(call: Call) -> Reply:
    """Rank the models by how near I_exp/I_e comes to 1.

    Below 1 a model is too stiff. Rows are in the order of their paired gap, with the unranked last.
    With a key, the lab's own drafts count too.
    """
    return _ranked(call, selection_of(call, call.query))


@route("GET", "/accuracy/long-term", ranking_results.Accuracy, query=queries.LongTermAccuracyQuery, computes=True)
def rank_long_term_methods(call: Call) -> Reply:
    """Rank the long-term methods on tests under a sustained load.

    The last reading is always scored, and earlier ages where there are readings near them.
    The ratio is the predicted deflection over the measured, as in /accuracy. `model` is a method's id.
    """
    return _ranked(call, selection_of(call, call.query, sustained=True))


def _ranked(call: Call, selection: Selection) -> Reply:
    query = call.query
    models = selection.models(query.get("model"))
    ranking = accuracy.Ranking(selection, models, Options.of(query), query.get("group_by"), query.get("edges"))
    start, size = query["cursor"], page_size(call, 5000)
    rows = enumerate(ranking.rows(start, start + size + 1), start)
    used = echo(query, "model", "group_by", "edges", "snapshot")
    return paged(call, rows, size, **ranking.overview(query["format"] == "json"), options=used)


@route("GET", "/accuracy/points", ranking_results.Points, query=queries.PointsQuery, computes=True)
def list_points(call: Call) -> Reply:
    """List the rows behind the statistics: one for each record, model and level."""
    return _points(call, selection_of(call, call.query))


@route(
    "GET",
    "/accuracy/long-term/points",
    ranking_results.LongTermPoints,
    query=queries.LongTermPointsQuery,
    computes=True,
)
def list_long_term_points(call: Call) -> Reply:
    """List the rows behind the long-term statistics: one for each record, method and age."""
    return _points(call, selection_of(call, call.query, sustained=True))


def _points(call: Call, selection: Selection) -> Reply:
    query = call.query
    specimen, position = map(int, query["cursor"].split("-"))
    rows = points(selection, selection.models(query.get("model")), Options.of(query), (specimen, position))
    cursors = (("{}-{}".format(*cursor), row) for cursor, row in rows)
    return paged(call, cursors, page_size(call, 5000), options=echo(query, "model", "snapshot"))


@route("GET", "/published-results", responses.ResultPage, query=queries.PublishedQuery)
def list_published_results(call: Call) -> Reply:
    """List ratios and statistics as papers print them. They never enter a computed figure."""
    ratios = lists.published_ratios(call.session, call.viewer, Search.of(call.query))
    by_model: dict[str | None, list[float]] = {}
    for model, ratio in ratios:
        by_model.setdefault(model, []).append(ratio)
    each = [{"model": model, **describe(values)} for model, values in by_model.items()]
    summary = {**describe([ratio for _, ratio in ratios]), "by_model": each}
    return listed(call, Lister.published_results, documents.published_result, summary=summary)
