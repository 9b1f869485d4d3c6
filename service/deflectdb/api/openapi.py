"""The OpenAPI document, built from the declared routes, and its page."""

import inspect
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from apispec import APISpec
from apispec.ext.marshmallow import MarshmallowPlugin
from flask import Blueprint, Response, send_from_directory
from marshmallow import Schema, fields
from werkzeug.http import HTTP_STATUS_CODES

from .. import __version__, limits
from ..schemas import examples
from ..schemas.answers import responses
from ..schemas.calculations import SpecimenOrId
from ..schemas.queries import Formatted
from .context import Call
from .replies import PARQUET, Reply, as_json
from .routing import PREFIX, ROUTES, Route, route

_DESCRIPTION = """\
Reinforced-concrete beam tests, and how well each model of the effective moment of inertia predicts them.

Reading and calculating are open. Writing takes `Authorization: Bearer KEY`. A quantity's name ends in its \
unit. Loads are totals, and depths are from the top face. PATCH takes a JSON merge patch."""

_ID = {"type": "integer", "minimum": 1, "maximum": limits.LARGEST_ID}
_BINARY = {"type": "string", "format": "binary"}
_CSV = {"text/csv": {"schema": {"type": "string"}}}
_SCHEMAS = "#/components/schemas/"


def _name(shape: Any) -> str:
    name: str = (shape if isinstance(shape, type) else type(shape)).__name__
    return f"{name.removesuffix('Fields').partition('With')[0]}Patch" if getattr(shape, "partial", None) else name


def _describe_specimen_or_id(self: Any, field: fields.Field, ret: dict[str, object], **_: object) -> dict[str, object]:
    if not isinstance(field, SpecimenOrId):
        return {}
    by_id = {"type": "object", "properties": {"id": _ID}, "required": ["id"], "additionalProperties": False}
    return {"anyOf": [{"$ref": ret.pop("$ref")}, by_id, _ID]}


def _parameters(declared: Route, query: Schema) -> list[dict[str, object]]:
    found: list[dict[str, object]] = [{"in": "query", "schema": query}]
    for name, schema, example in (("id", _ID, 1), ("name", {"type": "string"}, "paper-2027")):
        if f"{{{name}}}" in declared.path:
            found.append({"in": "path", "name": name, "required": True, "schema": schema, "example": example})
    if declared.method in ("PATCH", "DELETE"):
        about = "The ETag that was read. If the object has changed since, the answer is 412."
        found.append({"in": "header", "name": "If-Match", "schema": {"type": "string"}, "description": about})
    return found


def _request_body(declared: Route) -> dict[str, object]:
    content: dict[str, object] = {}
    if declared.body:
        content["application/json"] = {"schema": declared.body, "example": declared.example}
    if declared.parts:
        parts = {name: _BINARY if shape is None else shape for name, shape in declared.parts.items()}
        content["multipart/form-data"] = {
            "schema": {"type": "object", "properties": parts, "required": [next(iter(parts))]},
            "encoding": {name: {"contentType": "application/json"} for name, shape in declared.parts.items() if shape},
        }
    return {"requestBody": {"required": True, "content": content}} if content else {}


def _content(declared: Route) -> Mapping[str, object]:
    if isinstance(declared.response, str):
        kinds = declared.response.split()
        if not any(kind.startswith("text/") for kind in kinds):
            kinds.append("application/octet-stream")  # true of any download, and the one that every generator knows
        return {kind: {"schema": {"type": "string"} if kind.startswith("text/") else _BINARY} for kind in kinds}
    either = {"anyOf": [declared.response, declared.other_response]}
    content = {"application/json": {"schema": either if declared.other_response else declared.response}}
    return {**content, **_CSV, PARQUET: {"schema": _BINARY}} if issubclass(declared.query, Formatted) else content


def _responses(declared: Route, content: Mapping[str, object]) -> dict[str, object]:
    about = "OK" if declared.status == 200 else "A dry run"
    found: dict[str, object] = {"200": {"description": about, "content": content}}
    if declared.status == 201:
        found["201"] = {"description": "Created", "content": content}
    errors = [401, 422, 503, 507]
    if declared.method == "GET":
        found["304"] = {"description": "Not modified since the ETag in If-None-Match"}
    if declared.status == 204:
        found["204"] = {"description": "Deleted"}
    if declared.body or declared.parts:
        errors += [400, 408, 413]
    if declared.needs_key and declared.method != "GET":
        errors += [403, 409]
    if declared.method in ("PATCH", "DELETE"):
        errors.append(412)
    if declared.computes or declared.body or declared.parts or "format" in declared.query_shape.fields:
        errors.append(429)
    if "{" in declared.path or declared.computes or declared.method == "POST":
        errors.append(404)
    return found | {str(status): f"Problem{status}" for status in sorted(errors)}


def _operation(declared: Route, only_csv: bool = False) -> dict[str, object]:
    summary, _, description = (inspect.getdoc(declared.view) or "").partition("\n\n")
    return {
        "operationId": declared.view.__name__ + ("_csv" if only_csv else ""),
        "tags": [declared.path.split("/")[1]],
        "summary": f"{summary.removesuffix('.')}, as CSV." if only_csv else summary,
        "description": f"The same as `{declared.path}?format=csv`." if only_csv else description,
        "security": [{"key": []}] if declared.needs_key else [{}, {"key": []}],
        "parameters": _parameters(declared, declared.query(exclude=["format"] if only_csv else [])),
        "responses": _responses(declared, _CSV if only_csv else _content(declared)),
        **_request_body(declared),
    }


def _keep_defaults_out_of_patches(spec: APISpec) -> None:
    """A generated client sends a field's default unasked, so that changing a series' notes would unpublish it.

    The released description has these defaults, so they stay; generators follow a `$ref` and ignore what is beside it.
    """
    for name, schema in list(spec.components.schemas.items()):
        for field, described in schema["properties"].items() if name.endswith("Patch") else ():
            if "default" in described:
                alone = name + field.title().replace("_", "")
                spec.components.schema(alone, {key: value for key, value in described.items() if key != "default"})
                described["$ref"] = _SCHEMAS + alone


@cache
def document() -> Mapping[str, Any]:
    plugin = MarshmallowPlugin(schema_name_resolver=_name)
    spec = APISpec("deflectdb", __version__, "3.1.0", [plugin], info={"description": _DESCRIPTION})
    assert plugin.converter is not None
    plugin.converter.add_attribute_function(_describe_specimen_or_id)
    spec.components.security_scheme("key", {"type": "http", "scheme": "bearer"})
    for status in (400, 401, 403, 404, 408, 409, 412, 413, 422, 429, 503, 507):
        media = {"schema": responses.ProblemDetails} | ({"example": examples.PROBLEM} if status == 422 else {})
        spec.components.response(
            f"Problem{status}",
            {"description": HTTP_STATUS_CODES[status], "content": {"application/problem+json": media}},
        )
    for declared in ROUTES:
        method = declared.method.lower()
        spec.path(PREFIX + declared.path, operations={method: _operation(declared)})
        if declared.csv_path:
            spec.path(PREFIX + declared.csv_path, operations={method: _operation(declared, only_csv=True)})
    _keep_defaults_out_of_patches(spec)
    return spec.to_dict()


class OpenAPI(Schema):
    class Meta:
        unknown = "include"


@route("GET", "/openapi.json", OpenAPI)
def read_description(call: Call) -> Reply:
    """Read this description."""
    return as_json(document())


docs_page = Blueprint("docs", __name__, url_prefix=f"{PREFIX}/docs")
_PAGE = Path(__file__).with_name("docs_page")


@docs_page.get("")
def _page() -> Response:
    response = send_from_directory(_PAGE, "index.html")
    response.headers["Content-Security-Policy"] = (
        "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'"
    )
    return response


@docs_page.get("/<name>")
def _asset(name: str) -> Response:
    return send_from_directory(_PAGE if name == "start.js" else str(files("flask_swagger_ui") / "dist"), name)
