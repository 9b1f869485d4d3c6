"""A request's JSON, weighed before it is parsed.

Parsed, a value takes up to thirty times its text. So lists of readings stay text until validation asks for them,
one at a time, and the rest is counted first.
"""

import json as standard
import mmap
import re
import secrets
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import limits
from ..errors import Problem, TooLarge
from . import json

LARGE = limits.MB  # no smaller text is dear, whatever it holds
Text = bytes | mmap.mmap
_NAMES = ("load_kn", "days", "deflection_mm")
# In valid JSON the second quote can only end a name, so this never matches within a string.
_READINGS = re.compile(rb'"(?:load_kn|days|deflection_mm)"\s*+:\s*+(\[[^]["{]{40,}+\])')
_NO_MARKS = bytes(set(range(256)) - set(b'",[{'))


def _not_json(data: Text, at: int, error: Problem, field: str) -> Problem:
    """A fault found in a piece of the text, with its place in the whole."""
    cause = error.__cause__
    assert isinstance(cause, standard.JSONDecodeError)
    line, column = data[:at].count(b"\n") + 1, at - data.rfind(b"\n", 0, at)
    return json.not_json(f"{cause.msg}: line {line} column {column}", field)


def _place(error: Problem) -> int | None:
    """In bytes."""
    cause = error.__cause__
    if not isinstance(cause, standard.JSONDecodeError):
        return None
    return len(cause.doc[: cause.pos].encode(errors="surrogatepass"))


@dataclass(frozen=True, eq=False, slots=True)
class Unparsed:
    """A flat list, as its place in the request's text."""

    data: Text
    start: int
    end: int
    field: str

    def __repr__(self) -> str:
        return "[…]"

    def count(self) -> int:
        return self.data[self.start : self.end].count(b",") + 1

    def parse(self) -> list[Any]:
        try:
            values: list[Any] = json.loads(self.data[self.start : self.end], self.field)
        except Problem as error:
            if (at := _place(error)) is None:
                raise
            raise _not_json(self.data, self.start + at, error, self.field) from None
        return values


def _too_many(field: str) -> TooLarge:
    message = (
        f"Apart from its readings, the JSON is over the limit of {limits.JSON_VALUES:,} values, "
        f"or of {limits.JSON_CONTAINERS:,} objects and lists."
    )
    return TooLarge.at(field, message)


def _weigh(text: bytes, field: str) -> None:
    """Count the commas and brackets that stand outside strings."""
    marks = np.frombuffer(text.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NO_MARKS), np.uint8)
    values = containers = 0
    quoted = False
    for start in range(0, len(marks), limits.MB):
        piece = marks[start : start + limits.MB]
        quotes = piece == ord('"')
        inside = np.logical_xor.accumulate(quotes) ^ quoted
        bare, quoted = piece[~(inside | quotes)], bool(inside[-1])
        values += len(bare)
        containers += int(np.count_nonzero(bare != ord(",")))
        if values > limits.JSON_VALUES or containers > limits.JSON_CONTAINERS:
            raise _too_many(field)


def _in_utf8(data: Text, field: str) -> Text:
    if (encoding := standard.detect_encoding(data[:4])) == "utf-8":
        return data
    try:
        return data[:].decode(encoding).encode()
    except UnicodeError as error:
        raise json.not_json(str(error), field) from None


def parse(data: Text, field: str = "body", limited: bool = True) -> Any:
    """As `json.parse`, but a large text's lists of readings are `Unparsed`, which the field `Readings` takes."""
    if len(data) <= LARGE:
        return json.parse(data[:], field)
    data, token = _in_utf8(data, field), secrets.token_hex(6)
    lists: dict[str, Unparsed] = {}
    outline, done = bytearray(), 0
    for match in _READINGS.finditer(data):
        start, end = match.span(1)
        lists[name := f"{token}{len(lists)}"] = Unparsed(data, start, end, field)
        outline += data[done:start] + f'"{name}"'.encode()
        done = end
        if limited and len(lists) > limits.JSON_CONTAINERS // 2:  # each two need a record and its loading
            raise _too_many(field)
    text = b"".join((outline, memoryview(data)[done:])) if lists else data[:]
    del outline
    if limited:
        _weigh(text, field)

    def put_back(found: Any) -> None:
        for name in _NAMES:
            if isinstance(value := found.get(name), str):
                found[name] = lists.get(value, value)

    try:
        return json.parse(text, field, put_back if lists else None)
    except Problem as error:
        if (at := _place(error)) is None:
            raise
        for name, one in lists.items():
            if one.start < at:
                at += one.end - one.start - len(name) - 2
        raise _not_json(data, at, error, field) from None
