"""/calibrations"""

from contextlib import nullcontext

from ... import limits
from ...schemas import examples
from ...schemas.answers import ranking as ranking_results
from ...schemas.research import CalibrationRequest
from ...scoring.fitting.calibration_report import calibrate_against
from ...scoring.fitting.candidates import candidate
from ...scoring.options import Options
from ..context import Call, worker
from ..replies import Reply, as_json
from ..routing import json_body, route
from .accuracy import echo, selection_of

_REQUEST = CalibrationRequest()
_MOST_ROWS = 5000


@route(
    "POST",
    "/calibrations",
    ranking_results.Calibration,
    body=CalibrationRequest,
    example=examples.CALIBRATION,
    computes=True,
)
def calibrate_model(call: Call) -> Reply:
    """Fit a catalogue model or a typed formula, and score it on beams that the fit never saw.

    With `history` of `sustained`, the formula is a long-term multiplier.
    Report `cross_validated`, not `in_sample`. Nothing is stored.
    """
    body = json_body(_REQUEST)
    start, sustained = body.get("fit") or {}, body["history"] == "sustained"
    model, size = candidate(body.get("model"), body.get("formula"), start, sustained)
    among, selection = body.get("ranking"), selection_of(call, body, sustained)
    rivals, options = selection.models(among and among.get("model")), Options.of(body)
    is_large = len(selection.frame) * options.levels >= limits.POINTS_CALIBRATED_ALONE
    with worker().throttle.taking_much_memory(call.caller) if is_large else nullcontext():
        result, held_out = calibrate_against(rivals, selection, options, model, start, size)
    answer = {**result, "latex": model.latex, "options": echo(body, "model", "formula", "fit", "snapshot", "history")}
    if among is not None:
        name = among.get("name") or (model.name if body.get("formula") else f"{model.name}, refitted")
        ranking = held_out.ranking(name, rivals, among.get("group_by"), among.get("edges"))
        answer["ranking"] = {"items": ranking.rows(0, _MOST_ROWS), **ranking.overview()}
    if body["points"]:
        answer["points"] = held_out.points()
    return as_json(answer)
