"""/accuracy, the points behind it, and the results that papers print."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from ...descriptions import Filters, Json
from ...descriptions.filters import Search
from ...mechanics.catalogue import Model
from ...schemas import queries, ranking_results, responses
from ...scoring import accuracy, sustained
from ...scoring.options import Options
from ...scoring.points import points
from ...scoring.statistics import describe
from ...store import documents, lists
from ...store.lists import Lister
from ..context import Call, worker
from ..paging import listed, page_size, paged
from ..replies import Reply
from ..routing import route


def selection_of(call: Call, given: Json) -> accuracy.Selection:
    return worker().frames.select(call.session, call.viewer, Filters.of(given), given.get("snapshot"))


def echo(given: Mapping[str, object], *names: str) -> Mapping[str, object]:
    return asdict(Options.of(given)) | {name: given.get(name) for name in names} | Filters.of(given).stated()


@route("GET", "/accuracy", ranking_results.Accuracy, query=queries.AccuracyQuery, computes=True)
def rank_models(call: Call) -> Reply:
    """Rank the models by how near I_exp/I_e comes to 1.

    Below 1 a model is too stiff. Rows are in the order of their paired gap, with the unranked last.
    With a key, the lab's own drafts count too.
    """
    return _ranked(call, selection_of(call, call.query), queries.models_of(call.query.get("model")))


@route("GET", "/accuracy/long-term", ranking_results.Accuracy, query=queries.LongTermAccuracyQuery, computes=True)
def rank_long_term_methods(call: Call) -> Reply:
    """Rank the long-term methods on tests under a sustained load, at ages spaced evenly in log time.

    The ratio is the predicted deflection over the measured, as in /accuracy. `model` is a method's id.
    """
    methods = [sustained.CONTESTANTS[id] for id in dict.fromkeys(call.query.get("model") or sustained.CONTESTANTS)]
    return _ranked(call, sustained.Sustained.of(selection_of(call, call.query)), methods)


def _ranked(call: Call, selection: accuracy.Selection, models: Sequence[Model]) -> Reply:
    query = call.query
    ranking = accuracy.Ranking(selection, models, Options.of(query), query.get("group_by"), query.get("edges"))
    start, size = query["cursor"], page_size(call, 5000)
    return paged(
        call,
        enumerate(ranking.rows(start, start + size + 1), start),
        size,
        ranking_results.AccuracyRow,
        **ranking.overview(query["format"] == "json"),
        options=echo(query, "model", "group_by", "edges", "snapshot"),
    )


@route("GET", "/accuracy/points", ranking_results.Points, query=queries.PointsQuery, computes=True)
def list_points(call: Call) -> Reply:
    """List the rows behind the statistics: one for each record, model and level."""
    query = call.query
    specimen, position = map(int, query["cursor"].split("-"))
    models = queries.models_of(query.get("model"))
    rows = points(selection_of(call, query), models, Options.of(query), (specimen, position))
    cursors = (("{}-{}".format(*cursor), row) for cursor, row in rows)
    return paged(call, cursors, page_size(call, 5000), ranking_results.Point, options=echo(query, "model", "snapshot"))


@route("GET", "/published-results", responses.ResultPage, query=queries.PublishedQuery)
def list_published_results(call: Call) -> Reply:
    """List ratios and statistics as papers print them. They never enter a computed figure."""
    ratios = lists.published_ratios(call.session, call.viewer, Search.of(call.query))
    by_model: dict[str | None, list[float]] = {}
    for model, ratio in ratios:
        by_model.setdefault(model, []).append(ratio)
    each = [{"model": model, **describe(values)} for model, values in by_model.items()]
    summary = {**describe([ratio for _, ratio in ratios]), "by_model": each}
    return listed(call, Lister.published_results, documents.published_result, responses.StoredResult, summary=summary)
