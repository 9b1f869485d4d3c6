"""What all descriptions share: they are made from, and turned into, the JSON of the API."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from datetime import date, datetime
from functools import cache
from types import NoneType, UnionType
from typing import Any, Self, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

# A JSON object, on its way in or out. Nothing between the edges takes one.
Json = dict[str, Any]

# Marks a field that the service fills in, and that no JSON gives or shows.
INTERNAL = {"internal": True}


@dataclass(frozen=True)
class Stamp:
    """The id and times that a restored object had."""

    id: int
    created_at: datetime
    updated_at: datetime


class Description:
    """The base of frozen dataclasses."""

    @classmethod
    def of(cls, given: Mapping[str, object] | None) -> Self:
        """From JSON that is known to be valid. `deflectdb.schemas` is for what is not. Other names are passed over."""
        makers = cls._makers()
        return cls(
            **{
                name: makers[name](value)
                for name, value in (given or {}).items()
                if value is not None and name in makers
            }
        )

    @classmethod
    def names(cls) -> tuple[str, ...]:
        return tuple(cls._makers())

    @classmethod
    @cache
    def _makers(cls: Any) -> dict[str, Callable[[Any], object]]:
        hints = get_type_hints(cls)
        return {one.name: _maker(hints[one.name]) for one in fields(cls) if one.metadata != INTERNAL}

    def stated(self) -> Json:
        """As JSON, without what is None or empty."""
        values = ((name, _plain(getattr(self, name))) for name in self.names())
        return {name: value for name, value in values if value is not None and not _is_empty(value)}


@dataclass(frozen=True)
class MaterialId(Description):
    """A stored material, named in place of a description."""

    id: int


def _is_empty(value: object) -> bool:
    return isinstance(value, list | dict) and not value


def _plain(value: object) -> object:
    if isinstance(value, Description):
        return value.stated()
    return [_plain(one) for one in value] if isinstance(value, tuple) else value


def _maker(hint: Any) -> Callable[[Any], object]:
    """What turns a JSON value, or one that is made already, into this type."""
    origin, arguments = get_origin(hint) or hint, get_args(hint)
    if origin in (Union, UnionType):
        make = _maker(next(one for one in arguments if one is not NoneType))
        if not any(isinstance(one, TypeVar) for one in arguments):
            return make
        return lambda value: MaterialId(**value) if isinstance(value, Mapping) and set(value) == {"id"} else make(value)
    if origin is tuple:
        member = _maker(arguments[0])
        return lambda values: tuple(map(member, values))
    if origin is np.ndarray:
        return lambda values: np.asarray(values, float)
    if origin is date:
        return lambda value: date.fromisoformat(value) if isinstance(value, str) else value
    if isinstance(origin, type) and issubclass(origin, Description):
        return lambda value: value if isinstance(value, Description) else origin.of(value)
    return lambda value: value
