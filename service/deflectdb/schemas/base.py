"""Fields and error messages that all shapes share."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar

import numpy as np
from marshmallow import Schema, ValidationError, fields, missing, validate, validates_schema

from .. import limits
from ..descriptions import Description, Json
from ..errors import FieldError, Invalid, join
from ..mechanics.arrays import Floats
from ..messages import UNSTORABLE, nearest, printable
from .large_json import Unparsed

D = TypeVar("D", bound=Description)


class Partial:
    """What a check across fields is given. A field that is absent, or failed its own check, reads as None."""

    def __init__(self, values: object) -> None:
        if isinstance(values, Mapping):
            self.__dict__.update(values)

    def __getattr__(self, name: str) -> Any:
        return None

    def __getitem__(self, name: str) -> Any:
        return self.__dict__.get(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.__dict__)


Problems = dict[str, str]  # messages, by field


def across_fields(only_if_valid: bool = False) -> Callable[[Callable[[Any, Partial, Partial], Problems]], Any]:
    """Declares a method that is given the valid fields and those that were sent, and returns what is wrong."""

    def declare(check: Callable[[Any, Partial, Partial], Problems]) -> Any:
        def hook(self: Schema, data: object, given: object, **_: object) -> None:
            if isinstance(given, Mapping) and (problems := check(self, Partial(data), Partial(given))):
                raise ValidationError({field: [message] for field, message in problems.items()})

        return validates_schema(pass_original=True, skip_on_field_errors=only_if_valid)(hook)

    return declare


class Shape(Schema):
    """Refuses an unknown field, and suggests the nearest known one. No field may have a `data_key` or `attribute`."""

    error_messages = {"unknown": "Unknown name.", "type": "Must be a JSON object."}  # noqa: RUF012

    def load(self, data: Any, **options: Any) -> Any:
        """What must be refused for its size is first cut to a size that is still refused, and cheaply."""
        if isinstance(data, dict) and len(data) > (most := len(self.load_fields) + Invalid.MOST):
            data = dict(islice(data.items(), most)) | {name: data[name] for name in self.load_fields if name in data}
        return super().load(data, **options)

    @cached_property
    def _never_skipped(self) -> set[str]:
        return {name for name, field in self.load_fields.items() if field.required or field.load_default is not missing}

    def _deserialize(self, data: Any, *, error_store: Any, **options: Any) -> Any:
        """As marshmallow's loop does, but without visiting the optional fields that were left out, which most are."""
        is_plain = type(data) is dict and data.keys() <= self.load_fields.keys()
        if not is_plain or options["many"] or options["partial"] is not None:
            return super()._deserialize(data, error_store=error_store, **options)
        loaded, never_skipped = {}, self._never_skipped
        for name, field in self.load_fields.items():
            if name in data or name in never_skipped:
                try:
                    loaded[name] = field.deserialize(data.get(name, missing), name, data)
                except ValidationError as error:
                    error_store.store_error(error.messages, name)
                    if error.valid_data:
                        loaded[name] = error.valid_data
        return loaded

    def handle_error(self, error: ValidationError, data: Any, **kwargs: Any) -> None:
        if isinstance(data, Mapping) and isinstance(error.messages, dict):
            for name in [name for name in data if name not in self.load_fields][: Invalid.MOST]:
                error.messages[name] = [f"Unknown name. {nearest(str(name), self.load_fields)}"]


def _options(description: str | None, options: Any) -> Any:
    """A field is optional, and then may be null, unless it is required or has a default."""
    optional = not options.get("required") and "load_default" not in options
    return {"allow_none": optional, "metadata": {"description": description} if description else {}} | options


class Number(fields.Float):
    """A finite JSON number in a range. `unit` goes into the message, as the likeliest slip is a unit."""

    default_error_messages = {"special": "Must be a finite number.", "invalid": "Must be a number."}  # noqa: RUF012

    def __init__(self, low: float, high: float, unit: str = "", about: str | None = None, **options: Any) -> None:
        hint = f" {unit}. Is it in another unit?" if unit else "."
        bounds = validate.Range(low, high, error=f"{{input:g}} is outside {low:g} to {high:g}{hint}")
        super().__init__(validate=bounds, **_options(about, options))
        self.low, self.high = low, high

    def deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        if type(value) in (float, int) and self.low <= value <= self.high:
            return float(value)
        return super().deserialize(value, *args, **kwargs)

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> float:
        if isinstance(value, str) and not getattr(self.root, "from_text", False):
            raise ValidationError("Must be a number, without quotes.")
        return super()._deserialize(value, *args, **kwargs)


class Whole(fields.Integer):
    default_error_messages = {"invalid": "Must be a whole number."}  # noqa: RUF012

    def __init__(self, low: int, high: int, about: str | None = None, **options: Any) -> None:
        bounds = validate.Range(low, high, error=f"Must be from {low:,} to {high:,}.")
        super().__init__(validate=bounds, **_options(about, options))

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> int:
        if isinstance(value, float) and not value.is_integer():
            raise self.make_error("invalid")
        return super()._deserialize(value, *args, **kwargs)


def Id(about: str | None = None, **options: Any) -> Whole:
    return Whole(1, limits.LARGEST_ID, about, **options)


class Text(fields.String):
    def __init__(self, most: int = 20_000, about: str | None = None, **options: Any) -> None:
        super().__init__(validate=validate.Length(max=most), **_options(about, options))

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, *args, **kwargs)
        if UNSTORABLE.search(text):
            raise ValidationError("Must not hold control characters.")
        return text


class Name(Text):
    def __init__(self, about: str | None = None, **options: Any) -> None:
        super().__init__(200, about, **options)

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> str:
        if not (text := super()._deserialize(value, *args, **kwargs)).strip():
            raise ValidationError("Must not be blank.")
        return text


class _OneOf(validate.OneOf):
    def _format_error(self, value: Any) -> str:
        hint = nearest(value, self.choices)
        listing = f"Must be one of: {', '.join(self.choices)}."
        return f"{listing} {hint}" if hint.startswith("Did") else listing


def Choice(choices: Iterable[str], about: str | None = None, **options: Any) -> fields.String:
    return fields.String(validate=_OneOf(tuple(choices)), **_options(about, options))


def Flag(about: str | None = None, **options: Any) -> fields.Boolean:
    return fields.Boolean(**_options(about, options))


class Day(fields.Date):
    def __init__(self, about: str | None = None, **options: Any) -> None:
        super().__init__(error_messages={"invalid": "Must be a date, as in 2026-03-14."}, **_options(about, options))

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> date:
        if not isinstance(value, str | date):
            raise self.make_error("invalid")
        return super()._deserialize(value, *args, **kwargs)


def Part(shape: Any, about: str | None = None, **options: Any) -> fields.Nested:
    return fields.Nested(shape, **_options(about, options))


class Many(fields.List):
    """A list whose length is checked before its members are, and they only until an answer is full of faults."""

    def __init__(self, member: fields.Field, most: int, about: str | None = None, least: int = 0, **options: Any):
        self.length = validate.Length(least, most, error=f"Must hold from {least} to {most:,} entries.")
        super().__init__(member, validate=self.length, **_options(about, options))

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> list[Any]:
        if not isinstance(value, list):
            return super()._deserialize(value, *args, **kwargs)
        self.length(value)
        members, errors, faults = [], {}, 0
        for index, given in enumerate(value):
            try:
                members.append(self.inner.deserialize(given, **kwargs))
            except ValidationError as error:
                errors[index] = error.messages
                if error.valid_data is not None:
                    members.append(error.valid_data)
                if (faults := faults + sum(1 for _ in _flatten(error.messages, ""))) >= Invalid.MOST:
                    break
        if errors:
            raise ValidationError(errors, valid_data=members)
        return members


class ByName(fields.Dict):
    """An object whose names are the sender's. One with too many is cut to one over the limit before it is checked."""

    def __init__(self, member: fields.Field, most: int, about: str, too_many: str | None = None) -> None:
        self.most = most
        length = validate.Length(max=most, error=too_many)
        super().__init__(Name(required=True), member, validate=length, **_options(about, {}))

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(value, dict):
            value = dict(islice(value.items(), self.most + 1))
        return super()._deserialize(value, *args, **kwargs)


class Readings(fields.List):
    """A list of finite numbers, loaded as one array."""

    LARGEST = 1e9
    OUT_OF_BOUNDS = f"Must be a finite number within ±{LARGEST:g}."

    def __init__(
        self, most: int = limits.READINGS, about: str | None = None, bounded: bool = True, **options: Any
    ) -> None:
        """Unless it is `bounded`, the caller holds the numbers to `LARGEST`."""
        self.most, self.bounded = most, bounded
        options = _options(about, options)
        options["metadata"]["maxItems"] = most
        super().__init__(fields.Float(), **options)

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        if not isinstance(value, list | np.ndarray | Unparsed):
            raise ValidationError("Must be a list of numbers.")
        if (count := value.count() if isinstance(value, Unparsed) else len(value)) > self.most:
            raise ValidationError(f"Holds {count:,} numbers; the limit is {self.most:,}.")
        if isinstance(value, Unparsed):
            value = value.parse()
        if isinstance(value, list) and not set(map(type, value)) <= {int, float}:
            first = next(index for index, one in enumerate(value) if type(one) not in (int, float))
            raise ValidationError({first: ["Must be a number."]})
        try:
            array: Floats = np.asarray(value, float)
        except OverflowError:
            raise ValidationError("Holds a number that is too large.") from None
        if len(bad := np.flatnonzero(~(np.abs(array) <= self.LARGEST if self.bounded else np.isfinite(array)))):
            raise ValidationError({index: [self.OUT_OF_BOUNDS] for index in bad[:20].tolist()})
        return array


def _flatten(messages: Any, path: str) -> Iterator[FieldError]:
    if isinstance(messages, Mapping):
        for key, inner in messages.items():
            yield from _flatten(inner, path if key == "_schema" else join(path, printable(str(key))))
    elif isinstance(messages, list):
        for inner in messages:
            yield from _flatten(inner, path)
    else:
        yield {"field": path or "body", "message": str(messages)}


def load(shape: Schema, data: Any, path: str = "") -> Json:
    """Validate, and name every field that is wrong."""
    try:
        return shape.load(data)
    except ValidationError as error:
        raise Invalid(_flatten(error.messages, path), error.valid_data) from None


def load_as(kind: type[D], shape: Schema, data: object, path: str = "") -> D:
    return kind.of(load(shape, data, path))
