"""The reference of routes and fields, from the OpenAPI document."""

import json
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import groupby
from typing import Any

from ...api.openapi import document
from ...api.routing import PREFIX
from .markdown import code, codes, table

Json = Mapping[str, Any]

_MOST_CHOICES = 12  # more are ids, which have a table of their own


@cache
def _objects() -> dict[str, Json]:
    schemas = document()["components"]["schemas"]
    return {name: schemas[name] for name in sorted(schemas) if schemas[name].get("properties")}


def _type(schema: Json) -> str:
    """In words, with a link to each object that it names."""
    if choices := [one for one in schema.get("enum", ()) if one is not None]:
        return codes(choices) if len(choices) <= _MOST_CHOICES else "text"
    if (name := schema.get("$ref", "").rpartition("/")[2]) in _objects():
        return f"[{name}](/guide/reference/fields#{name.lower()})"
    if alternatives := schema.get("anyOf") or schema.get("allOf"):
        return " or ".join(filter(None, map(_type, alternatives)))
    if "items" in schema:
        return f"list of {_type(schema['items']) or 'values'}"
    kinds = schema.get("type", [])
    kinds = [kinds] if isinstance(kinds, str) else kinds
    return " or ".join(kind for kind in kinds if kind != "null").replace("string", "text")


def _row(name: str, schema: Json, about: str | None, required: bool = False) -> list[str]:
    kind, default = _type(schema), schema.get("default")
    parts = [f"*({kind})*" if kind else "", about or "", "Required." if required else ""]
    if default not in (None, [], {}):
        parts.append(f"Default: {_value(default)}.")
    return [code(name), " ".join(parts)]


def _value(value: object) -> str:
    return code(f"{value:.4g}" if isinstance(value, float) else json.dumps(value).strip('"'))


def fields(name: str) -> Iterator[str]:
    """Those of one object."""
    schema = _objects()[name]
    required = schema.get("required", ()) if name in _sent_objects() else ()
    rows = [_row(field, one, one.get("description"), field in required) for field, one in schema["properties"].items()]
    yield table(["Field", "Type and meaning"], rows)


def _references(value: object) -> Iterator[str]:
    if isinstance(value, dict):
        if "$ref" in value:
            yield value["$ref"].rpartition("/")[2]
        value = list(value.values())
    for inner in value if isinstance(value, list) else ():
        yield from _references(inner)


@cache
def _sent_objects() -> set[str]:
    """Those that a request can hold. Only there is it worth saying that a field is required."""
    waiting = set(_references([operation.get("requestBody") for *_, operation in _operations()]))
    found: set[str] = set()
    while waiting:
        found |= waiting
        waiting = set(_references([_objects().get(name) for name in waiting])) - found
    return found


def objects() -> Iterator[str]:
    for name in _objects():
        yield f"### {name}"
        yield from fields(name)


def _operations() -> list[tuple[str, str, Json]]:
    """By path, without each table's twin for CSV."""
    paths = document()["paths"]
    return [
        (method.upper(), path.removeprefix(PREFIX), operation)
        for path in sorted(paths)
        for method, operation in paths[path].items()
        if not path.endswith(".csv")
    ]


def _query(operation: Json) -> list[Json]:
    return [one for one in operation.get("parameters", ()) if one["in"] == "query"]


def _parameter_table(query: list[Json]) -> str:
    rows = [_row(one["name"], one["schema"], one.get("description")) for one in query]
    return table(["Parameter", "Type and meaning"], rows)


def _statistics_query() -> list[Json]:
    return _query(document()["paths"][f"{PREFIX}/accuracy"]["get"])


def statistics_parameters() -> Iterator[str]:
    yield _parameter_table(_statistics_query())


def _contents(body: Json) -> str:
    described = []
    for media_type, media in body.get("content", {}).items():
        if media_type == "multipart/form-data":
            parts = media["schema"]["properties"].items()
            named = (code(name) + (f" ({_type(part)})" if "$ref" in part else "") for name, part in parts)
            described.append(f"multipart with {' and '.join(named)}")
        else:
            described.append(_type(media["schema"]) if media_type == "application/json" else code(media_type))
    return ", or ".join(filter(None, described))


def _route(method: str, path: str, operation: Json) -> Iterator[str]:
    needs_key = {} not in operation["security"]
    yield f"### {method} {path}"
    yield " ".join([operation["summary"], operation["description"], "It needs a key." * needs_key])
    # Many routes take the parameters of /accuracy, which are described once.
    query, usual = _query(operation), _statistics_query()
    shared = [one["name"] for one in query if one in usual]
    facts = {
        "Body": _contents(operation.get("requestBody", {})),
        "Answer": _contents(operation["responses"]["200"]),
        "[Common parameters](#common-parameters)": codes(shared),
    }
    yield "\n".join(f"- {label}: {fact}" for label, fact in facts.items() if fact)
    if own := [one for one in query if one not in usual]:
        yield _parameter_table(own)


def routes() -> Iterator[str]:
    for resource, operations in groupby(_operations(), key=lambda one: one[2]["tags"][0]):
        yield f"## /{resource}"
        for operation in operations:
            yield from _route(*operation)
