"""Schemas made from the fields that descriptions declare."""

from collections.abc import Callable
from typing import TypeVar, cast

from marshmallow import fields

from ..descriptions import fields as declarations
from .base import Choice, Day, Flag, Id, Many, Name, Number, Shape, Text, Whole

S = TypeVar("S", bound=type[Shape])

_MOST_IDS = 500


def _checker(field: declarations.Field, options: dict[str, object]) -> fields.Field:
    match field:
        case declarations.Number():
            return Number(field.low, field.high, field.unit, field.about, **options)
        case declarations.Whole():
            return Whole(field.low, field.high, field.about, **options)
        case declarations.Choice():
            return Choice(field.choices, field.about, **options)
        case declarations.Text():
            return Text(field.most, field.about, **options)
        case declarations.Name():
            return Name(field.about, **options)
        case declarations.Flag():
            return Flag(field.about, **options)
        case declarations.Day():
            return Day(field.about, **options)
        case declarations.Ids():
            return Many(Id(required=True), _MOST_IDS, field.about)
    raise TypeError(f"No schema checks a {type(field).__name__}.")


def with_fields_of(kind: type, all_optional: bool = False) -> Callable[[S], S]:
    """Gives a schema the fields that a description declares. The schema adds its parts and its checks across fields."""
    members = {}
    for name, field in declarations.declared(kind).items():
        options: dict[str, object] = {}
        if field.required and not all_optional:
            options["required"] = True
        elif (default := getattr(kind, name, None)) is not None:
            options["load_default"] = default
        members[name] = _checker(field, options)
    declared = type(f"Declared{kind.__name__}", (Shape,), members)

    def extend(schema: S) -> S:
        return cast(S, type(schema.__name__, (schema, declared), {"__doc__": schema.__doc__}))

    return extend
