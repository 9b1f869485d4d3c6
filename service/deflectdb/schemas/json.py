"""Reading and writing JSON."""

import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import orjson

from .. import limits
from ..errors import Invalid, Problem

_CONTAINERS = {dict, list}


def not_json(why: str, field: str) -> Problem:
    return Problem.at(field, f"Not valid JSON: {why}.")


def _too_deep(field: str) -> Invalid:
    return Invalid.at(field, f"The JSON is nested deeper than the limit of {limits.JSON_DEPTH} levels.")


def loads(data: bytes | str, field: str) -> Any:
    with suppress(orjson.JSONDecodeError):
        return orjson.loads(data)
    # This parser takes a byte-order mark, UTF-16 and NaN, so that validation can name the field.
    try:
        return json.loads(data)
    except RecursionError:
        raise _too_deep(field) from None
    except ValueError as error:
        raise not_json(str(error), field) from error


def parse(data: bytes | str, field: str = "body", visit: Callable[[Any], None] | None = None) -> Any:
    """`visit` is called with each object."""
    level = [value := loads(data, field)]
    for _ in range(limits.JSON_DEPTH + 1):
        level = [one for one in level if type(one) in _CONTAINERS]
        if not level:
            return value
        if visit:
            for one in level:
                if type(one) is dict:
                    visit(one)
        members = (one.values() if type(one) is dict else one for one in level if one)
        level = [member for one in members if not _CONTAINERS.isdisjoint(map(type, one)) for member in one]
    raise _too_deep(field)


def _fallback(value: Any) -> Any:
    if isinstance(value, np.ndarray):  # not contiguous
        return value.tolist()
    raise TypeError(f"{type(value)} is not JSON")


def dump(value: Any, indent: bool = False) -> bytes:
    """NaN and infinities are written as null."""
    flags = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_APPEND_NEWLINE | (orjson.OPT_INDENT_2 if indent else 0)
    return orjson.dumps(value, _fallback, flags)


def merge_patch(target: Any, patch: Any) -> Any:
    """RFC 7396: objects merge, null removes, and everything else replaces."""
    if not isinstance(patch, dict):
        return patch
    merged = dict(target) if isinstance(target, dict) else {}
    for name, value in patch.items():
        if value is None:
            merged.pop(name, None)
        else:
            merged[name] = merge_patch(merged.get(name), value)
    return merged
