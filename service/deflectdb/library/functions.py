"""Scoring, predicting and reading files. Options are those of the routes, and are checked by the same schemas."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import ArrayLike

from ..descriptions import Description, Filters, Json, Loading, Record, Specimen, previews
from ..descriptions.specimens import is_described
from ..errors import Invalid, Problem
from ..readers.curves import reading as curve
from ..schemas import queries
from ..schemas.base import load
from ..schemas.calculations import PredictionRequest
from ..schemas.previews import PreviewOptions
from ..scoring.options import Options
from ..scoring.ranking import questions
from ..scoring.ranking.accuracy import Ranking as Ranked
from ..scoring.ratios import predictions
from ..scoring.ratios.frame import Frame
from ..scoring.ratios.points import measured_points, point_batches
from ..scoring.ratios.selection import Selection
from ..transfer import intake
from .own_models import Models, models_of
from .results import Predictions, Ranking, Summary, Table
from .tests import Location, Tests

_ROUTES_ONLY = ("format", "limit", "cursor", "snapshot", "model")
_ACCURACY, _POINTS = queries.AccuracyQuery(exclude=_ROUTES_ONLY), queries.PointsQuery(exclude=_ROUTES_ONLY)
_OF_LONG_TERM: dict[queries.Query, queries.Query] = {
    _ACCURACY: queries.LongTermAccuracyQuery(exclude=_ROUTES_ONLY),
    _POINTS: queries.LongTermPointsQuery(exclude=_ROUTES_ONLY),
}
_SUMMARY = queries.SummaryQuery(exclude=("format", "snapshot"))
_PREDICTION = PredictionRequest(exclude=("models", "range", "specimen_id"))
_FILE = PreviewOptions(exclude=("max_points", "errors_in_answer"))


def plain(value: object) -> Any:
    """As JSON would have it."""
    if isinstance(value, Description):
        value = value.stated()
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return {name: plain(inner) for name, inner in value.items()}
    return [plain(one) for one in value] if isinstance(value, list | tuple | set | range) else value


def is_sustained(history: object) -> bool:
    if history not in ("first_loading", "sustained"):
        raise Invalid.at("history", "Must be one of: first_loading, sustained.")
    return history == "sustained"


def _asked(
    tests: Tests, shape: queries.Query, options: Mapping[str, object], history: str = "first_loading"
) -> tuple[Selection, Options, Json]:
    if not isinstance(tests, Tests):
        raise Invalid.at("tests", "Must be what deflectdb.load gives.")
    sustained, given = is_sustained(history), plain(options)
    given |= {name: [id] for name, id in given.items() if name.endswith("_id") and type(id) is int}
    query = load(_OF_LONG_TERM[shape] if sustained else shape, given)
    selection, scoring = tests.selection.narrowed(Filters.of(query)), Options.of(query)
    return questions.asked_about(selection, scoring, sustained), scoring, query


def summary(tests: Tests, **options: object) -> Summary:
    """Which formula to use for steel bars, for FRP bars and under sustained load, as GET /accuracy/summary says."""
    selection, scoring, query = _asked(tests, _SUMMARY, options)
    return Summary({**questions.summary(selection, scoring), "options": query})


def accuracy(
    tests: Tests, models: Models | None = None, *, history: str = "first_loading", **options: object
) -> Ranking:
    """Rank the models, as GET /accuracy does. A model is an id, or a function of a `Beam` and r that gives I_e.

    With `history="sustained"`, rank the long-term methods, as GET /accuracy/long-term does.
    """
    given = options.pop("model", models)
    selection, scoring, query = _asked(tests, _ACCURACY, options, history)
    chosen = models_of(given, selection.catalogue)  # type: ignore[arg-type]
    ranking = Ranked(selection, chosen, scoring, query.get("group_by"), query.get("edges"))
    return Ranking({"items": ranking.rows(), **ranking.overview(), "options": query})


def points(tests: Tests, models: Models | None = None, *, history: str = "first_loading", **options: object) -> Table:
    """The scored points with each beam's properties. With `models`, those of GET /accuracy/points: one for each.

    With `history="sustained"`, they are the scored ages of the tests under a sustained load.
    """
    given = options.pop("model", models)
    selection, scoring, _ = _asked(tests, _POINTS, options, history)
    if given is None:
        return Table(measured_points(selection, scoring))
    batches = list(point_batches(selection, models_of(given, selection.catalogue), scoring))  # type: ignore[arg-type]
    return Table({name: np.concatenate([one[name] for one in batches]) for name in (batches[0] if batches else ())})


def predict(
    specimen: Specimen | Mapping[str, object],
    loading: Loading | Mapping[str, object],
    load_kn: ArrayLike,
    models: Models | None = None,
    **options: object,
) -> Predictions:
    """Each model's I_e and deflection for one beam, as POST /predictions gives them."""
    if isinstance(specimen, Specimen):
        specimen = replace(specimen, id=None, series_id=None, records=())
    loads = plain(load_kn)
    given = {"specimen": specimen, "loading": loading, "load_kn": loads if isinstance(loads, list) else [loads]}
    body = load(_PREDICTION, plain(given | options))
    if "id" in body["specimen"] or not is_described(beam := Specimen.of(body["specimen"])):
        raise Invalid.at("specimen", "An id is known only to a database. Describe the specimen and its materials.")
    frame = Frame.single(
        beam, Record(loading=Loading.of(body["loading"]), gauge_position_mm=body.get("gauge_position_mm"))
    )
    asked = models_of(models), Options.of(body), body["load_kn"]
    return Predictions(predictions.predict(frame, *asked, shrinkage_strain=body.get("shrinkage_strain")))


def read_curve(file: Location | bytes | IO[bytes], **options: object) -> curve.Curve:
    """A lab's file as `load_kn` and `deflection_mm`, with its `warnings`, as POST /uploads/preview reads it."""
    given = load(_FILE, plain(options))
    try:
        data = Path(file).expanduser().read_bytes() if isinstance(file, str | os.PathLike) else file
        data = data if isinstance(data, bytes) else data.read()
    except (OSError, AttributeError) as error:
        raise Invalid.at("file", f"Cannot be read: {error}.") from None
    try:
        return intake.read_alone(data, previews.PreviewOptions.of(given))
    except Problem as error:
        raise error.about("file") from None
