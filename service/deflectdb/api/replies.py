"""Response bodies as JSON or CSV, with their ETags."""

import csv
import hashlib
import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import quote

from flask import Response, request

from ..schemas import json

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


def version_tag(version: object) -> str:
    return digest(json.dump(version))


@dataclass(frozen=True)
class Reply:
    body: bytes
    content_type: str = "application/json"
    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)
    version: str | None = None  # of the stored object, which is the part of the ETag that If-Match compares

    @cached_property
    def etag(self) -> str:
        return f"{self.version}.{digest(self.body)}" if self.version else digest(self.body)

    def response(self) -> Response:
        reading = request.method in ("GET", "HEAD")
        if reading and request.if_none_match.contains_weak(self.etag):
            response = Response(status=304)
        else:
            response = Response(self.body, self.status, dict(self.headers), content_type=self.content_type)
        if reading or self.version:
            response.set_etag(self.etag)
        return response


def as_json(document: Any, status: int = 200, version: str | None = None, **headers: str) -> Reply:
    return Reply(json.dump(document), status=status, headers=headers, version=version)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run this as a formula; the apostrophe makes it text.
        risky = value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r", "\n"))
        return f"'{value}" if risky else value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list | dict):
        return json.dump(value).decode().rstrip()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _flatten(row: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in row.items():
        # The keys of `inferred` are users' text, which does not belong in a header.
        if isinstance(value, dict) and name not in ("inferred", "version", "file"):
            yield from _flatten(value, f"{prefix}{name}.")
        elif name.endswith(("ci95", "ci95_series", "rank_range")):
            yield from zip(
                (f"{name}_low", f"{name}_high"), value if isinstance(value, Sequence) else (None, None), strict=True
            )
        else:
            yield prefix + name, value


def csv_bytes(header: Iterable[str], rows: Iterable[Iterable[Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode()


def as_table(header: Iterable[str], rows: Iterable[Iterable[Any]], **headers: str) -> Reply:
    name = "-".join(request.path.split("/")[3:])
    headers["Content-Disposition"] = f'attachment; filename="{name}.csv"'
    return Reply(csv_bytes(header, rows), "text/csv; charset=utf-8", headers=headers)


def as_csv(items: Sequence[Mapping[str, object]], empty_header: Iterable[str], **headers: str) -> Reply:
    """Nested objects become dotted columns, and lists become JSON text."""
    rows = [dict(_flatten(item)) for item in items]
    header = list(dict.fromkeys(name for row in rows for name in row)) or list(
        dict(_flatten(dict.fromkeys(empty_header)))
    )
    return as_table(header, (map(row.get, header) for row in rows), **headers)


def as_download(data: bytes, content_type: str, name: str) -> Reply:
    """`name` may be a user's text, so it is percent-encoded."""
    encoded = quote(name, "")
    disposition = f"attachment; filename=\"{encoded}\"; filename*=UTF-8''{encoded}"
    return Reply(data, content_type, headers={"Content-Disposition": disposition})
