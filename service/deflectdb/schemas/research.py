"""Requests to calibrate a model, to freeze a snapshot and to cite a ranking."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields, pre_load, validate, validates

from .. import limits
from ..mechanics.formula import FUNCTIONS, VARIABLES, is_free_name
from ..mechanics.models import MODELS
from .base import Choice, Flag, Name, Number, Part, Partial, Problems, Shape, Text, across_fields
from .queries import Comparison, Contest, LongTerm, Page, Query, model_list


class RankingRequest(Contest):
    """Also rank it among these catalogue models, as /accuracy would. `{}` is among all."""

    name = Name("What to call it in its row and in the verdict.")


class CalibrationRequest(Comparison):
    model = Choice(MODELS, "A catalogue model. Or give a formula.")
    formula = Text(
        about=f"I_e from {', '.join(VARIABLES)}, in N, mm and MPa, with rho and rho_c in percent. "
        f"It may use + - * /, ^ or ** for a power, comparisons, and {', '.join(FUNCTIONS)}."
    )
    fit = fields.Dict(
        Name(required=True),
        Number(-1e15, 1e15, required=True),
        allow_none=True,
        validate=validate.Length(max=limits.FITTED_PARAMETERS, error="At most {max} parameters can be fitted."),
        metadata={"description": "The parameters to fit, with their starting values. Without any, it is only scored."},
    )
    ranking = Part(RankingRequest)
    points = Flag("Also list its points, as /accuracy/points would.", load_default=False)

    @pre_load
    def _single_ids(self, given: Any, **_: Any) -> Any:
        """One id may stand without a list, as it does in a query."""
        if not isinstance(given, Mapping):
            return given
        return {name: [one] if name.endswith("_id") and type(one) is int else one for name, one in given.items()}

    @across_fields(only_if_valid=True)
    def _parameters(self, data: Partial, given: Partial) -> Problems:
        if (data.model is None) == (data.formula is None):
            return {"formula": "Give either a model or a formula."}
        if data.model:
            own = MODELS[data.model].parameters
            message = f"{data.model} has {'only ' + ', '.join(own) if own else 'no parameters'} to fit."
            return {f"fit.{name}": message for name in data.fit or {} if name not in own}
        message = "Must be letters, digits and _, and not the name of a variable, a function or a Python keyword."
        return {f"fit.{name}": message for name in data.fit or {} if not is_free_name(name)}


class CitationQuery(Query, Comparison):
    model = model_list()


class ScoredSeriesQuery(Page, CitationQuery):
    pass


class LongTermCitationQuery(LongTerm, CitationQuery):
    pass


class LongTermSeriesQuery(LongTerm, ScoredSeriesQuery):
    pass


class NewSnapshot(Shape):
    name = Name("Unique among all labs, and permanent.", required=True)
    notes = Text()

    @validates("name")
    def _fits_a_url(self, name: str, **_: Any) -> None:
        if not name[0].isalnum() or not name.isprintable() or set(name) & set("/\\"):
            raise ValidationError("Must start with a letter or a digit, and hold no slash or line break.")
