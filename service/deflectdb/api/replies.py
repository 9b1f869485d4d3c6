"""Response bodies as JSON, CSV or Parquet, with their ETags."""

import csv
import hashlib
import io
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import quote

from flask import Response, request

from ..schemas import json
from ..schemas.answers.flat import flattened, header_of

PARQUET = "application/vnd.apache.parquet"
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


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


def _as_json(value: object) -> str:
    return json.dump(value).decode().rstrip()


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run this as a formula; the apostrophe makes it text.
        risky = value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r", "\n"))
        return f"'{value}" if risky else value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list | dict):
        return _as_json(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def csv_bytes(header: Iterable[str], rows: Iterable[Iterable[Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode()


def _parquet_bytes(header: list[str], rows: Iterable[Iterable[Any]]) -> bytes:
    import pyarrow
    from pyarrow import parquet

    def column(values: Sequence[Any]) -> pyarrow.Array:
        plain = [_as_json(value) if isinstance(value, list | tuple | dict) else value for value in values]
        if {str} < set(map(type, plain)) - {type(None)}:  # as a column given by its name or by its position
            plain = [value if value is None else str(value) for value in plain]
        return pyarrow.array(plain, from_pandas=True)

    columns = list(zip(*rows, strict=True)) or [()] * len(header)
    parquet.write_table(pyarrow.table(list(map(column, columns)), header), file := io.BytesIO())
    return file.getvalue()


def as_table(header: Iterable[str], rows: Iterable[Iterable[Any]], **headers: str) -> Reply:
    """As CSV, unless the query asks for Parquet."""
    kind = "parquet" if request.args.get("format") == "parquet" else "csv"
    name = quote("-".join(request.path.removesuffix(".csv").split("/")[3:]))
    headers["Content-Disposition"] = f'attachment; filename="{name}.{kind}"'
    if kind == "parquet":
        return Reply(_parquet_bytes(list(header), rows), PARQUET, headers=headers)
    return Reply(csv_bytes(header, rows), "text/csv; charset=utf-8", headers=headers)


def as_flat(items: Sequence[Mapping[str, object]], empty_header: Iterable[str], **headers: str) -> Reply:
    rows = [flattened(item) for item in items]
    header = header_of(rows or [flattened(dict.fromkeys(empty_header))])
    return as_table(header, (map(row.get, header) for row in rows), **headers)


def as_download(data: bytes, content_type: str, name: str) -> Reply:
    """`name` may be a user's text, so it is percent-encoded."""
    encoded = quote(name, "")
    disposition = f"attachment; filename=\"{encoded}\"; filename*=UTF-8''{encoded}"
    return Reply(data, content_type, headers={"Content-Disposition": disposition})
