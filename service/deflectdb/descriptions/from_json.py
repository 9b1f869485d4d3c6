"""Lets a function that takes descriptions take their JSON objects too, as callers of release 0.1 expect."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

from .base import Description

F = TypeVar("F", bound=Callable[..., Any])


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
