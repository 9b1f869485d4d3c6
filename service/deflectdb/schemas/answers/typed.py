"""An answer's schema from its type, so that the two cannot differ. A field's note is the text in its `Annotated`."""

from collections.abc import Mapping, Sequence
from dataclasses import is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Literal, NotRequired, Union, get_args, get_origin, get_type_hints, is_typeddict

import numpy as np
from marshmallow import Schema, fields

_PLAIN: dict[object, type[fields.Field]] = {
    float: fields.Float,
    int: fields.Integer,
    str: fields.String,
    bool: fields.Boolean,
}


def _unwrapped(hint: object) -> tuple[object, str | None]:
    """The type without its wrappers, and its note. A schema in its `Annotated` stands for the type."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        schemas = [one for one in arguments[1:] if isinstance(one, type)]
        note = next((one for one in arguments[1:] if isinstance(one, str)), None)
        return schemas[0] if schemas else _unwrapped(arguments[0])[0], note
    if origin is Literal:
        return str, None
    if origin in (NotRequired, Union, UnionType):
        return _unwrapped(next(one for one in arguments if one is not NoneType))
    return hint, None


def _has_fields(hint: object) -> bool:
    return is_typeddict(hint) or is_dataclass(hint)


def _field(hint: object) -> fields.Field:
    hint, note = _unwrapped(hint)
    origin, metadata = get_origin(hint) or hint, {"description": note} if note else {}
    if isinstance(hint, type) and issubclass(hint, Schema):
        return fields.Nested(hint, allow_none=True, metadata=metadata)
    if _has_fields(hint):
        return fields.Nested(shape_of(hint), allow_none=True, metadata=metadata)
    if origin in (dict, Mapping):
        return fields.Dict(allow_none=True, metadata=metadata)
    if origin not in (list, tuple, Sequence, np.ndarray):
        return _PLAIN[hint](allow_none=True, metadata=metadata)
    member = float if origin is np.ndarray else get_args(hint)[0]
    if _has_fields(member):
        return fields.List(fields.Nested(shape_of(member)), metadata=metadata)
    members = fields.String() if member is str else _field(float if member is int else member)
    return fields.List(members, allow_none=True, metadata=metadata)


@cache
def shape_of(kind: type) -> type[Schema]:
    """The schema of a TypedDict or a dataclass, under the same name. Any value may be null."""
    hints = get_type_hints(kind, include_extras=True)
    return type(kind.__name__, (Schema,), {name: _field(hint) for name, hint in hints.items()})
