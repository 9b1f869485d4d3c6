"""What a calibration is asked to fit: a catalogue model, a typed I_e, or a typed long-term multiplier."""

from collections.abc import Mapping

from ...errors import Invalid
from ...mechanics.catalogue import Model
from ...mechanics.formula import Formula, FormulaError
from ...mechanics.models import MODELS
from ...mechanics.multipliers import IMMEDIATE_MODEL, Conditions


def candidate(model: str | None, formula: str | None, start: Mapping[str, float], sustained: bool) -> tuple[Model, int]:
    """The model, and its number of terms. Under a sustained load, `model` gives the immediate deflection."""
    if formula is None:
        assert model is not None
        return MODELS[model], 0
    try:
        parsed = Formula(formula, start, Conditions._fields if sustained else ())
    except FormulaError as error:
        raise Invalid.at("formula", str(error), position=error.position) from None
    if unused := [name for name in start if name not in parsed.names]:
        message = "The data cannot determine it, since the formula does not use it."
        raise Invalid({"field": f"fit.{name}", "message": message} for name in unused)
    return parsed.multiplier(start, MODELS[model or IMMEDIATE_MODEL]) if sustained else parsed.model(start), parsed.size
