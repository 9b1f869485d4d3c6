"""A researcher's function as a model, or as a long-term multiplier."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..errors import Invalid
from ..mechanics.arrays import Floats
from ..mechanics.beam import Beam
from ..mechanics.catalogue import EITHER, Model, bounded
from ..mechanics.models import MODELS
from ..mechanics.multipliers import IMMEDIATE_MODEL, Conditions, Multiplier
from ..messages import nearest

Function = Callable[..., ArrayLike]  # of a `Beam`, r or `Conditions`, and any parameters by name
One = str | Function | Model
Models = One | Iterable[One] | Mapping[str, Function]


def _shaped(given: ArrayLike | None, shape: tuple[int, ...], otherwise: str) -> Floats:
    try:
        values = np.asarray(given, float)
        if given is not None:
            return values.reshape(shape) if values.size == np.prod(shape) else np.broadcast_to(values, shape)
    except (TypeError, ValueError):
        pass
    raise Invalid.at("models", f"{otherwise}, here {shape}.")


def name_of(function: Function) -> str:
    return getattr(function, "__name__", type(function).__name__)


def own_model(function: Function, name: str) -> Model:
    def inertia(beam: Beam, r: Floats, /, **parameters: float) -> Floats:
        capped = np.fmin(r, 1.0)  # so that a regressor is never given an infinity
        wanted = f"{name} must return I_e in mm⁴ as an array of the shape of r"
        return bounded(_shaped(function(beam, capped, **parameters), r.shape, wanted), r, beam.ig)

    return Model(name, name, inertia, "", "", "A Python function", bar_kinds=EITHER)


def multiplier(function: Function, model: str | Function = IMMEDIATE_MODEL, name: str | None = None) -> Multiplier:
    """A long-term method: the immediate deflection of `model`, times 1 + λ. `function(beam, conditions)` gives λ."""
    if not callable(function):
        raise Invalid.at("function", "Must be a function of a beam and its conditions.")
    called = name or name_of(function)

    def value(beam: Beam, conditions: Conditions, /, **parameters: float) -> Floats:
        wanted = f"{called} must return the multiplier as an array with a value for each beam"
        return _shaped(function(beam, conditions, **parameters), beam.ig.shape, wanted)

    return Multiplier(called, called, value, "", immediate=_model(model, MODELS))


def _of_function(name: str, function: Function, catalogue: Mapping[str, Model]) -> Model:
    return own_model(function, name) if catalogue is MODELS else multiplier(function, name=name)


def _model(given: One, catalogue: Mapping[str, Model]) -> Model:
    if isinstance(given, Model):
        if isinstance(given, Multiplier) == (catalogue is MODELS):
            raise Invalid.at("models", f'{given.id} does not suit this history: "sustained" takes multipliers alone.')
        return given
    if callable(given):
        return _of_function(name_of(given), given, catalogue)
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
        each = [_of_function(name, f, catalogue) for name, f in one.items()] if isinstance(one, Mapping) else [one]
        models += [_model(member, catalogue) for member in each]
    unique = {model.id: model for model in models}
    if twice := [model.id for model in models if unique[model.id] is not model]:
        raise Invalid.at("models", f'Two are named {twice[0]}. Name each, as in {{"mine": function}}.')
    if not unique:
        raise Invalid.at("models", "Must hold at least one.")
    return list(unique.values())
