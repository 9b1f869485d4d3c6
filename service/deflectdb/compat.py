"""Keeps the calls of release 0.1 working, where a name under `scoring` or `readers` has moved or is now typed."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from importlib import import_module
from typing import Any, TypeVar, cast

from .descriptions.base import Description

F = TypeVar("F", bound=Callable[..., Any])

# By the module that had them: the names, and where each is now.
_MOVED = {
    "readers.units": {name: f"descriptions.units.{name}" for name in ("LOAD_KINDS", "fold", "lookup_multiple")},
    "readers.curve": {"Options": "descriptions.base.Json"},
    "scoring.accuracy": {"Row": "descriptions.base.Json"},
    "scoring.frame": {"Document": "descriptions.base.Json"},
}


def moved(module: str) -> Callable[[str], Any]:
    """For a module's `__getattr__`."""

    def find(name: str) -> Any:
        if not (path := _MOVED[module.removeprefix("deflectdb.")].get(name)):
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        home, _, name = path.rpartition(".")
        return getattr(import_module(f"deflectdb.{home}"), name)

    return find


def also_takes_json(function: F) -> F:
    """Each parameter that takes a description also takes the JSON object that it took before."""
    parameters = list(inspect.signature(function).parameters.values())
    kinds = {
        key: one.annotation
        for position, one in enumerate(parameters)
        for key in (position, one.name)
        if isinstance(one.annotation, type) and issubclass(one.annotation, Description)
    }

    def described(key: int | str, value: Any) -> Any:
        return kinds[key].of(value) if key in kinds and isinstance(value, Mapping) else value

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        return function(
            *map(described, range(len(arguments)), arguments), **{n: described(n, v) for n, v in named.items()}
        )

    return cast(F, call)
