"""A researcher's function as a model."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..errors import Invalid
from ..mechanics.arrays import Floats
from ..mechanics.beam import Beam
from ..mechanics.catalogue import EITHER, Model, bounded
from ..mechanics.models import MODELS
from ..messages import nearest

Function = Callable[[Beam, Floats], ArrayLike]
One = str | Function | Model
Models = One | Iterable[One] | Mapping[str, Function]


def _of_function(name: str, function: Function) -> Model:
    def inertia(beam: Beam, r: Floats) -> Floats:
        capped = np.fmin(r, 1.0)  # so that a regressor is never given an infinity
        given = function(beam, capped)
        try:
            values = np.asarray(given, float)
            values = values.reshape(r.shape) if values.size == r.size else np.broadcast_to(values, r.shape)
        except (TypeError, ValueError):
            values = None
        if values is None or given is None:
            raise Invalid.at("models", f"{name} must return I_e in mm⁴ as an array of the shape of r, here {r.shape}.")
        return bounded(values, r, beam.ig)

    return Model(name, name, inertia, "", "", "A Python function", bar_kinds=EITHER)


def _model(given: One, catalogue: Mapping[str, Model]) -> Model:
    if catalogue is not MODELS and not isinstance(given, str):
        raise Invalid.at("models", "Under a sustained load, each must be the id of a long-term method.")
    if isinstance(given, Model):
        return given
    if callable(given):
        return _of_function(getattr(given, "__name__", type(given).__name__), given)
    if not isinstance(given, str):
        raise Invalid.at("models", "Each must be the id of a model, or a function of a beam and r.")
    if given not in catalogue:
        raise Invalid.at("models", f"There is no model {given}. {nearest(given, catalogue)}")
    return catalogue[given]


def models_of(given: Models | None, catalogue: Mapping[str, Model] = MODELS) -> list[Model]:
    """None is the catalogue. In a list, a mapping gives functions their names."""
    if given is None:
        return list(catalogue.values())
    models: list[Model] = []
    for one in given if isinstance(given, Iterable) and not isinstance(given, str | Mapping) else [given]:
        each = [_of_function(*pair) for pair in one.items()] if isinstance(one, Mapping) else [one]
        models += [_model(member, catalogue) for member in each]
    unique = {model.id: model for model in models}
    if twice := [model.id for model in models if unique[model.id] is not model]:
        raise Invalid.at("models", f'Two are named {twice[0]}. Name each, as in {{"mine": function}}.')
    if not unique:
        raise Invalid.at("models", "Must hold at least one.")
    return list(unique.values())
