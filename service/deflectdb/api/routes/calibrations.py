"""/calibrations"""

from ...errors import Invalid
from ...mechanics.formula import Formula, FormulaError
from ...mechanics.models import MODELS
from ...schemas import examples, queries, ranking_results
from ...schemas.research import CalibrationRequest
from ...scoring.fitting.calibration_report import calibrate_against
from ...scoring.options import Options
from ..context import Call
from ..replies import Reply, as_json
from ..routing import json_body, route
from .accuracy import echo, selection_of

_REQUEST = CalibrationRequest()
_MOST_ROWS = 5000


def _formula(text: str, parameters: dict[str, float]) -> Formula:
    try:
        formula = Formula(text, parameters)
    except FormulaError as error:
        raise Invalid.at("formula", str(error), position=error.position) from None
    if unused := [name for name in parameters if name not in formula.names]:
        message = "The data cannot determine it, since the formula does not use it."
        raise Invalid({"field": f"fit.{name}", "message": message} for name in unused)
    return formula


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

    Report `cross_validated`, not `in_sample`. Nothing is stored.
    """
    body = json_body(_REQUEST)
    start = body.get("fit") or {}
    if body.get("model"):
        model, size = MODELS[body["model"]], 0
    else:
        formula = _formula(body["formula"], start)
        model, size = formula.model(start), formula.size
    among = body.get("ranking")
    rivals = queries.models_of(among and among.get("model"))
    result, held_out = calibrate_against(rivals, selection_of(call, body), Options.of(body), model, start, size)
    answer = {**result, "options": echo(body, "model", "formula", "fit", "snapshot")}
    if among is not None:
        name = among.get("name") or (f"{model.name}, refitted" if body.get("model") else model.name)
        ranking = held_out.ranking(name, rivals, among.get("group_by"), among.get("edges"))
        answer["ranking"] = {"items": ranking.rows(0, _MOST_ROWS), **ranking.overview()}
    if body["points"]:
        answer["points"] = held_out.points()
    return as_json(answer)
