"""Schemas made from the fields that descriptions declare."""

from marshmallow import fields

from ..descriptions import Description
from ..descriptions import fields as declarations
from .base import Choice, Day, Flag, Id, Many, Name, Number, Shape, Text, Whole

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


def fields_of(kind: type[Description], all_optional: bool = False) -> type[Shape]:
    """A base for a description's schema, which adds its parts and its checks across fields."""
    members = {}
    for name, field in declarations.declared(kind).items():
        options: dict[str, object] = {}
        if field.required and not all_optional:
            options["required"] = True
        elif (default := getattr(kind, name, None)) is not None:
            options["load_default"] = default
        members[name] = _checker(field, options)
    return type(f"{kind.__name__}Fields", (Shape,), members)
