"""/predictions and /records/{id}/predictions"""

import numpy as np

from ... import descriptions as given
from ...descriptions import Json
from ...errors import Invalid, NotFound
from ...mechanics.long_term_methods import METHODS
from ...mechanics.models import MODELS
from ...schemas import examples, queries
from ...schemas.answers import responses
from ...schemas.calculations import PredictionRequest
from ...schemas.records import check_record
from ...scoring.curves.envelope import thin
from ...scoring.fitting.ranges import add_ranges
from ...scoring.options import Options
from ...scoring.ratios import sustained
from ...scoring.ratios.frame import Frame
from ...scoring.ratios.predictions import predict, window_of
from ...scoring.ratios.warnings import record_warnings
from ...scoring.results import Predictions, SustainedPredictions
from ...store import documents, materials, scoring_rows
from ...store.readings import Origin, file_warnings
from ...store.tables import Record, Specimen
from ..context import Call, worker
from ..replies import Reply, as_json, as_table
from ..routing import json_body, route
from .accuracy import options_used

_REQUEST = PredictionRequest()


def _record(body: Json) -> given.Record:
    return given.Record(loading=given.Loading.of(body["loading"]), gauge_position_mm=body.get("gauge_position_mm"))


def specimen_of(call: Call, body: Json) -> given.Specimen:
    """The specimen that a calculation describes or names, with its materials spelled out."""
    named = body.get("specimen") or {"id": body["specimen_id"]}
    if "id" not in named:
        return materials.described(call.session, call.viewer, given.Specimen.of(named), "specimen")
    try:
        specimen = documents.described_specimen(call.viewer.get(call.session, Specimen, named["id"]))
    except NotFound as error:
        raise NotFound.at("specimen" if "specimen" in body else "specimen_id", error.detail) from None
    if body.get("loading"):
        check_record(specimen, _record(body))
    return specimen


def _reply(call: Call, result: Predictions | SustainedPredictions, **extra: object) -> Reply:
    """As CSV there is a row for each load, and columns for each model."""
    if call.query["format"] == "json":
        return as_json({**result, **extra})
    columns = {name: values for name, values in result.items() if isinstance(values, np.ndarray)}
    for item in result["items"]:
        columns |= {f"{item['model']}.{name}": v for name, v in item.items() if isinstance(v, np.ndarray)}
    return as_table(columns, zip(*(values.tolist() for values in columns.values()), strict=True))


@route(
    "POST",
    "/predictions",
    responses.Predictions,
    query=queries.Formatted,
    body=PredictionRequest,
    example=examples.PREDICTION,
    computes=True,
)
def predict_beam(call: Call) -> Reply:
    """Predict I_e and the deflection of one beam with each model."""
    body = json_body(_REQUEST)
    frame = Frame.single(specimen_of(call, body), _record(body))
    models = queries.models_of(body.get("models"))
    options = Options.of(body)
    result = predict(frame, models, options, body["load_kn"], shrinkage_strain=body.get("shrinkage_strain"))
    if body["range"]:
        add_ranges(result, frame, call.evidence(), models, options)
    used = {name: body[name] for name in ("inputs", "self_weight", "shear", "range")}
    return _reply(call, result, options=used | {"models": [model.id for model in models]})


@route(
    "GET", "/records/{id}/predictions", responses.RecordPredictions, query=queries.RecordPredictionQuery, computes=True
)
def predict_record(call: Call, id: int) -> Reply:
    """Set each model's prediction beside a record's corrected readings, with the window in which it is scored."""
    row = call.viewer.get(call.session, Record, id)
    frame, options = scoring_rows.of_record(call.session, id), Options.of(call.query)
    known = METHODS if frame["sustained"][0] else MODELS
    ids = list(dict.fromkeys(call.query.get("model") or known))
    if unfit := [id for id in ids if id not in known]:
        raise Invalid.at("model", f"{unfit[0]} is not for this record, which takes: {', '.join(known)}.")
    first, deflection, _ = Origin.of(documents.record(row)).corrected(call.session)
    kept = thin(first, deflection, call.query["max_points"])
    used = {name: value for name, value in options_used(call.query).items() if name != "weight"}
    about = {
        "record_id": id,
        "n_readings": row.n_readings,
        "checks": row.checks or [],
        "warnings": file_warnings(row.file, row.corrections) + record_warnings(frame)[0],
        "options": used | {"model": ids, "max_points": call.query["max_points"]},
    }
    if frame["sustained"][0]:
        return _reply(call, sustained.predict(frame, ids, options, first[kept], deflection[kept]), **about)
    result = predict(frame, queries.models_of(ids), options, first[kept], deflection[kept])
    return _reply(call, result, window=window_of(frame, options, worker().frames.envelopes(call.session)), **about)
