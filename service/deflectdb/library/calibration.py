"""Fitting a researcher's formula or function to tests in memory."""

from ..descriptions import Filters
from ..errors import Invalid
from ..mechanics.multipliers import IMMEDIATE_MODEL
from ..schemas.base import load
from ..schemas.research import CalibrationRequest
from ..scoring.fitting import calibration_report
from ..scoring.fitting.candidates import candidate
from ..scoring.options import Options
from ..scoring.ranking.questions import asked_about
from .functions import plain
from .own_models import Function, multiplier, name_of, own_model
from .results import Answer
from .tests import Tests

_REQUEST = CalibrationRequest(exclude=("ranking", "points", "snapshot"))


def calibrate(tests: Tests, formula: str | Function | None = None, **options: object) -> Answer:
    """Fit the parameters in `fit`, and score the result on series that it never saw, as POST /calibrations does.

    `formula` is typed, or is a function that takes those parameters by name: `function(beam, r, …)` gives I_e.
    With `history="sustained"`, `function(beam, conditions, …)` gives the multiplier on `model`'s immediate deflection.
    """
    if not isinstance(tests, Tests):
        raise Invalid.at("tests", "Must be what deflectdb.load gives.")
    body = load(_REQUEST, plain(options) | {"formula": name_of(formula) if callable(formula) else formula})
    start, sustained, scoring = body.get("fit") or {}, body["history"] == "sustained", Options.of(body)
    if not callable(formula):
        model, size = candidate(body.get("model"), formula, start, sustained)
    elif sustained:
        model, size = multiplier(formula, body.get("model") or IMMEDIATE_MODEL), 0
    else:
        model, size = own_model(formula, name_of(formula)), 0
    selection = asked_about(tests.selection.narrowed(Filters.of(body)), scoring, sustained)
    return Answer({**calibration_report.calibrate(selection, scoring, model, start, size), "options": body})
