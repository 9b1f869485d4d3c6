"""/models"""

from collections.abc import Mapping
from dataclasses import asdict
from functools import cache

from latex2mathml.converter import convert

from ...mechanics.long_term_methods import METHODS
from ...mechanics.models import MODELS, NOT_IMPLEMENTED
from ...schemas import queries
from ...schemas.answers.catalogue import Catalogue
from ..context import Call
from ..paging import page_size, paged
from ..replies import Reply
from ..routing import route

_PLAIN: tuple[str, ...] = ("id", "name", "formula", "latex", "source", "law", "reference", "second_hand", "notes")
_PLAIN += ("family", "year", "grade", "confirmed", "cross_validated_rmsle")
_ADDED = ("design_code", "unseen_rmsle")
_OF_A_METHOD = ("id", "name", "clause", "grade", "caveat", "confirmed", "final_only")


@cache
def _entry(id: str) -> Mapping[str, object]:
    model = MODELS[id]
    mathml = [convert(equation, display="block") for equation in model.latex.split(r",\quad ")]
    tested = model.tested and {name: list(limit) for name, limit in asdict(model.tested).items() if limit}
    rest = {"parameters": dict(model.parameters), "supports": list(model.supports), "tested_range": tested}
    fitted_to = model.fitted_to and model.fitted_to.name
    return (
        {name: getattr(model, name) for name in _PLAIN}
        | rest
        | {"mathml": mathml, "fitted_to": fitted_to, "bar_kinds": list(model.bar_kinds)}
        | {name: getattr(model, name) for name in _ADDED}
    )


@route("GET", "/models", Catalogue, query=queries.Page)
def list_models(call: Call) -> Reply:
    """List the models of I_e.

    r is M_cr/M_a. Unless its notes say otherwise, a model gives I_g for r ≥ 1 and never more than I_g.
    """
    rows = list(enumerate(map(_entry, MODELS)))[call.query["cursor"] :]
    methods = [{name: getattr(method, name) for name in _OF_A_METHOD} for method in METHODS.values()]
    return paged(call, rows, page_size(call, 100), not_implemented=NOT_IMPLEMENTED, long_term_methods=methods)
