"""Declares a route once, for Flask and for the API's description alike."""

import re
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal

from flask import Blueprint, Response, g, request
from marshmallow import Schema, fields
from sqlalchemy.orm import Session

from .. import limits
from ..errors import Invalid, NotFound, Unauthorized
from ..messages import printable
from ..schemas import examples, large_json
from ..schemas.base import load
from ..schemas.queries import Formatted, Query, Write
from ..store import keys
from ..store.access import Viewer
from ..store.database import data_revision
from .context import Call, worker
from .replies import Reply

PREFIX = "/api/v1"
blueprint = Blueprint("api", __name__, url_prefix=PREFIX)

Wait = Literal["writers", "throttle"]
View = Callable[..., Reply | Response]


@dataclass(frozen=True)
class Route:
    """`body` and `parts` describe the request; the view validates it, with `json_body`."""

    method: str
    path: str
    view: View
    response: type[Schema] | str  # a shape, or the media type of a download
    other_response: type[Schema] | None = None
    query: type[Schema] = Query
    body: Schema | type[Schema] | None = None
    parts: Mapping[str, type[Schema] | None] | None = None  # of a multipart request
    example: Any = None
    status: int = 200
    needs_key: bool = False
    computes: bool = False  # it is throttled, and its GET replies are cached until the data changes

    @cached_property
    def query_shape(self) -> Schema:
        return self.query()

    @cached_property
    def columns(self) -> list[str]:
        """The fields of each of its answer's `items`, if it gives them as a table."""
        items = getattr(self.response, "_declared_fields", {}).get("items")
        return list(items.inner.nested._declared_fields) if items and self.csv_path else []

    @property
    def csv_path(self) -> str | None:
        """Where it answers as CSV alone: a generated client reads only one media type from a path."""
        return f"{self.path}.csv" if issubclass(self.query, Formatted) and not self.path.endswith("{name}") else None


ROUTES: list[Route] = []
OPEN_METHODS: dict[str, list[str]] = {}  # by rule: those that any web page may call


def route(method: str, path: str, response: type[Schema] | str, **options: Any) -> Callable[[View], View]:
    """The view's docstring is the route's summary and description."""

    def declare(view: View) -> View:
        declared = Route(method, path, view, response, **options)
        ROUTES.append(declared)
        for one in filter(None, (path, declared.csv_path)):
            rule = one.replace("{id}", "<int:id>").replace("{name}", "<name>")
            dispatch = _dispatcher(declared, only_csv=one != path)
            blueprint.add_url_rule(rule, f"{method} {one}".replace(".", "_"), dispatch, methods=[method])
            if method == "GET" or not declared.needs_key:
                OPEN_METHODS.setdefault(PREFIX + rule, []).append(method)
        return view

    return declare


def write_route(method: str, path: str, response: type[Schema], **options: Any) -> Callable[[View], View]:
    status = {"POST": 201, "PATCH": 200, "DELETE": 204}[method]
    if method == "PATCH":
        options |= {"body": options["body"](partial=True), "example": examples.PATCH}
    return route(method, path, response, needs_key=True, query=Write, status=status, **options)


@cache
def _waiting_routes() -> list[tuple[re.Pattern[str], Wait]]:
    def pattern(one: Route) -> re.Pattern[str]:
        return re.compile(rf"{one.method} {PREFIX}{re.sub(r'{[a-z]+}', '[^/]+', one.path)}(\.csv)?")

    writes = [one for one in ROUTES if "dry_run" in one.query_shape.fields]
    return [
        (pattern(one), "writers" if one in writes else "throttle") for one in ROUTES if one in writes or one.computes
    ]


def waits_for(method: str, path: str) -> Wait | None:
    """The turn that a request may wait for, in its thread."""
    line = f"{method} {path}"
    return next((wait for pattern, wait in _waiting_routes() if pattern.fullmatch(line)), None)


def json_body(shape: Schema | None = None) -> Any:
    """The request's JSON, validated if a shape is given."""
    data = large_json.parse(request.get_data(cache=False))
    return data if shape is None else load(shape, data)


def _viewer(session: Session, needs_key: bool) -> Viewer:
    scheme, _, key = request.headers.get("Authorization", "").partition(" ")
    # Another scheme may be meant for a proxy in front; such a request is simply anonymous.
    if scheme.lower() != "bearer":
        if needs_key:
            raise Unauthorized("This needs a lab's key, as `Authorization: Bearer KEY`.")
        return Viewer()
    if (viewer := keys.viewer_of_key(session, key.strip())) is None:
        raise Unauthorized("This key is unknown or revoked.")
    return viewer


def _query(shape: Schema, only_csv: bool) -> dict[str, object]:
    given: dict[str, str | list[str]] = {}
    for name, values in request.args.lists():
        if isinstance(shape.fields.get(name), fields.List):
            given[name] = values
        elif len(values) > 1 and name in shape.fields:
            raise Invalid.at(printable(name), "May be given only once.")
        else:
            given[name] = values[0]
    if only_csv and given.setdefault("format", "csv") != "csv":
        raise Invalid.at("format", "A path that ends in .csv gives only CSV.")
    return load(shape, given)


def _computed(declared: Route, call: Call, path: Mapping[str, int | str]) -> Reply | Response:
    """From the cache, or else in the caller's turn."""

    def cache_key() -> Hashable:
        return request.url, call.viewer, data_revision(call.session)

    reading, replies = declared.method == "GET", worker().replies
    if reading and (cached := replies.get(cache_key())):
        return cached
    call.session.rollback()  # no connection is held while waiting
    if not reading:
        request.get_data()  # and no turn while a body arrives
    download = isinstance(declared.response, str) or not declared.computes
    with (worker().downloads if download else worker().throttle).turn(call.caller):
        if not reading:
            return declared.view(call, **path)
        reply = replies.get(key := cache_key()) or declared.view(call, **path)
        if isinstance(reply, Reply) and len(reply.body) < 16 * limits.MB:
            replies.put(key, reply)
        return reply


def _dispatcher(declared: Route, only_csv: bool) -> Callable[..., Response]:
    def dispatch(**path: Any) -> Response:
        request.max_content_length = limits.JSON_BYTES if declared.needs_key else limits.OPEN_JSON_BYTES
        with worker().database.read() as session:
            viewer = _viewer(session, declared.needs_key)
            g.lab_id = viewer.lab_id
            if path.get("id", 0) > limits.LARGEST_ID:  # as a bound in the URL rule, this would be a 405
                raise NotFound("No id is that large.")
            call = Call(session, viewer, _query(declared.query_shape, only_csv), declared.columns)
            if declared.computes or call.query.get("format") in ("csv", "parquet"):  # a list as CSV may hold every row
                reply = _computed(declared, call, path)
            else:
                if declared.method != "GET":
                    session.rollback()  # no connection is held while a body arrives
                reply = declared.view(call, **path)
        return reply if isinstance(reply, Response) else reply.response()

    return dispatch
