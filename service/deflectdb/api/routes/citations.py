"""The series behind a ranking, as a list and as BibTeX."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from flask import request

from ...descriptions.stored import StoredSeries
from ...schemas.answers import ranking as ranking_results
from ...schemas.research import CitationQuery, LongTermCitationQuery, LongTermSeriesQuery, ScoredSeriesQuery
from ...scoring.options import Options
from ...scoring.ratios.selection import Selection
from ...store import documents, lists, snapshots
from ...transfer.bundles.bibtex import bibtex
from ..context import Call
from ..paging import page_size, paged
from ..replies import Reply, as_download
from ..routing import route
from .accuracy import selection_of


def _scored(call: Call, selection: Selection) -> Counter[int]:
    """By series, how many specimens any of the models asked for scores."""
    scores = selection.score(selection.models(call.query.get("model")), Options.of(call.query))
    scored = np.logical_or.reduce([~np.isnan(ratios).all(axis=0) for ratios in scores.ratios.values()])
    _, first = np.unique(selection.frame["specimen_id"][scored], return_index=True)
    return Counter(selection.frame.whole("series_id")[scored][first].tolist())


@route("GET", "/accuracy/series", ranking_results.ScoredSeriesPage, query=ScoredSeriesQuery, computes=True)
def list_scored_series(call: Call) -> Reply:
    """List the series that a ranking rests on: those with a specimen that is scored."""
    return _listed(call, selection_of(call, call.query))


@route("GET", "/accuracy/long-term/series", ranking_results.ScoredSeriesPage, query=LongTermSeriesQuery, computes=True)
def list_long_term_series(call: Call) -> Reply:
    """List the series that a long-term ranking rests on."""
    return _listed(call, selection_of(call, call.query, sustained=True))


def _listed(call: Call, selection: Selection) -> Reply:
    rows = (
        (id, {**selection.named(id), "citation": selection.source(id).citation, "n_specimens": count})
        for id, count in sorted(_scored(call, selection).items())
        if id >= call.query["cursor"]
    )
    return paged(call, rows, page_size(call, 100))


@route("GET", "/accuracy/bibtex", "application/x-bibtex", query=CitationQuery, computes=True)
def cite_ranking(call: Call) -> Reply:
    """Download the citations of the series that a ranking rests on, and of its snapshot if it has one."""
    return _cited(call, selection_of(call, call.query))


@route("GET", "/accuracy/long-term/bibtex", "application/x-bibtex", query=LongTermCitationQuery, computes=True)
def cite_long_term_ranking(call: Call) -> Reply:
    """Download the citations of the series that a long-term ranking rests on, and of its snapshot if it has one."""
    return _cited(call, selection_of(call, call.query, sustained=True))


def _cited(call: Call, selection: Selection) -> Reply:
    scored = _scored(call, selection)
    series: Iterable[StoredSeries]
    if (name := call.query.get("snapshot")) is not None:
        row = snapshots.named(call.session, name)
        snapshot, series = documents.snapshot(row), snapshots.series_of(call.session, row)
    else:
        snapshot, series = None, map(documents.series, lists.all_series(call.session, call.viewer))
    text = bibtex(snapshot, (one for one in series if one["id"] in scored), request.url_root)
    return as_download(text, "application/x-bibtex; charset=utf-8", "deflectdb.bib")
