"""Reading and writing JSON."""

import json
from typing import Any

import numpy as np
import orjson

from .. import limits
from ..errors import Invalid, Problem


def parse(data: bytes | str, field: str = "body") -> Any:
    too_deep = Invalid.at(field, f"The JSON is nested deeper than the limit of {limits.JSON_DEPTH} levels.")
    try:
        value = orjson.loads(data)
    except orjson.JSONDecodeError:
        # This parser takes a byte-order mark, UTF-16 and NaN, so that validation can name the field.
        try:
            value = json.loads(data)
        except RecursionError:
            raise too_deep from None
        except ValueError as error:
            message = f"Not valid JSON: {error}."
            raise Problem(message, errors=[{"field": field, "message": message}]) from None
    level = [value]
    for _ in range(limits.JSON_DEPTH + 1):
        level = [one.values() if isinstance(one, dict) else one for one in level if isinstance(one, dict | list)]
        if not level:
            return value
        level = [member for one in level if not {dict, list}.isdisjoint(map(type, one)) for member in one]
    raise too_deep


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
