"""Requests to calibrate a model, to freeze a snapshot and to cite a ranking."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, pre_load, validates

from .. import limits
from ..mechanics.formula import FUNCTIONS, VARIABLES, is_free_name
from ..mechanics.long_term_methods import METHODS
from ..mechanics.models import MODELS
from ..mechanics.multipliers import IMMEDIATE_MODEL, Conditions
from ..scoring.options import QUESTIONS
from .base import ByName, Choice, Flag, Many, Name, Number, Part, Partial, Problems, Shape, Text, across_fields
from .queries import Comparison, LongTerm, Page, Query, RankingChoices, Shrinkage, model_list


class RankingRequest(RankingChoices):
    """Also rank it among these catalogue models, as /accuracy would. `{}` is among all."""

    model = Many(Choice({**MODELS, **METHODS}, required=True), 100, "By default, all. Methods, if load is sustained.")
    name = Name("What to call it in its row and in the verdict.")


class CalibrationRequest(Comparison, Shrinkage):
    history = Choice(
        ["first_loading", "sustained"],
        "`sustained` fits a long-term multiplier λ, such that the deflection is the immediate one times 1 + λ.",
        load_default="first_loading",
    )
    question = Choice(QUESTIONS, "Use the beams and the rules of this question of /accuracy/summary.")
    model = Choice(
        MODELS,
        "A catalogue model. Or give a formula. "
        f"Under a sustained load it gives the immediate deflection, and is by default {IMMEDIATE_MODEL}.",
    )
    formula = Text(
        about=f"I_e from {', '.join(VARIABLES)}, in N, mm and MPa, with rho and rho_c in percent. "
        f"It may use + - * /, ^ or ** for a power, comparisons, and {', '.join(FUNCTIONS)}, and begin with `Ie =`. "
        f"Under a sustained load it is λ, and may also use {', '.join(Conditions._fields[1:])}."
    )
    fit = ByName(
        Number(-1e15, 1e15, required=True),
        limits.FITTED_PARAMETERS,
        "The parameters to fit, with their starting values. Without any, it is only scored.",
        too_many="At most {max} parameters can be fitted.",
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
    def _history(self, data: Partial, given: Partial) -> Problems:
        sustained, problems = data.history == "sustained", {}
        rivals = METHODS if sustained else MODELS
        if unfit := [id for id in (data["ranking"] or {}).get("model") or () if id not in rivals]:
            problems["ranking.model"] = f"{unfit[0]} is not for this history, which takes: {', '.join(rivals)}."
        if data.question and (data.question == "long-term") != sustained:
            problems["question"] = "long-term goes with a history of sustained, and the others with first_loading."
        if sustained and data.inputs == "published":
            problems["inputs"] = "Under a sustained load, must be one of: measured, code."
        return problems

    @across_fields(only_if_valid=True)
    def _parameters(self, data: Partial, given: Partial) -> Problems:
        if data.history == "sustained":
            if data.formula is None:
                return {"formula": "Give the long-term multiplier, such as a * phi / (1 + k * rho_c)."}
        elif (data.model is None) == (data.formula is None):
            return {"formula": "Give either a model or a formula."}
        if data.formula is None:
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
