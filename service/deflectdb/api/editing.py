"""What creating, changing and deleting have in common, whatever the resource."""

from collections.abc import Mapping
from typing import Any

from flask import request
from marshmallow import Schema

from ..descriptions import Json
from ..errors import Forbidden, Invalid, NotFound, Stale
from ..schemas import json
from ..schemas.base import load
from ..store import documents
from ..store.access import KINDS, Owned
from ..store.history import Row
from ..store.writing.writer import Writer
from .context import Call
from .replies import Reply, as_json, digest
from .routing import PREFIX


def tag(row: Row) -> str:
    return digest(json.dump(documents.own_version(row)))


def parent(scope: Writer | Call, table: type[Owned], id: int) -> Owned:
    """The series or specimen that a body names. It is found and refused as its own route would."""
    try:
        return scope.viewer.own(scope.session, table, id)
    except (NotFound, Forbidden) as error:
        error.extra["errors"] = [{"field": f"{KINDS[table]}_id", "message": error.detail}]
        raise


def editable(writer: Writer, table: type[Owned], id: int) -> Owned:
    """The lab's own row, if it is still the version that If-Match names."""
    return unchanged(writer.viewer.own(writer.session, table, id))


def unchanged(row: Owned) -> Owned:
    asked = request.if_match
    # A compressing proxy weakens an ETag, but the version in it is as good as before.
    versions = {etag.partition(".")[0] for etag in asked.as_set(include_weak=True) if etag}
    if "If-Match" in request.headers and not asked.star_tag and tag(row) not in versions:
        raise Stale(f"This {KINDS[type(row)]} has changed since it was read. Read it again, and repeat the change.")
    return row


def patched(shape: Schema, current: Mapping[str, object], patch: Any) -> Json:
    """Merge and validate. A field that cannot be changed may be sent back as it was read."""
    if not isinstance(patch, dict):
        raise Invalid.at("body", "Must be a JSON object.")
    fixed = (current.keys() | {"warnings"}) - shape.fields.keys()
    if changed := [name for name in patch if name in fixed - {"warnings"} and patch[name] != current[name]]:
        raise Invalid({"field": name, "message": "Cannot be changed here."} for name in changed)
    unknown = dict.fromkeys(patch.keys() - shape.fields.keys())  # named as such, even when set to null
    merged = json.merge_patch(current, patch) | unknown
    return load(shape, {name: value for name, value in merged.items() if name not in fixed})


def _without_ids(value: Any, names: tuple[str, ...]) -> Any:
    if isinstance(value, list):
        return [_without_ids(one, names) for one in value]
    if not isinstance(value, dict):
        return value
    nested = ("specimens", "records", "bars", "concrete", "material", "items")
    inner = {name: _without_ids(value[name], ("id", "series_id", "specimen_id")) for name in nested if name in value}
    return value | inner | {name: None for name in names if name in value}


def created(
    call: Call, writer: Writer, document: Mapping[str, object], location: str, version: str | None = None
) -> Reply:
    document = {**document, "warnings": writer.warnings}
    if call.dry_run:
        return as_json(_without_ids(document, ("id",)) | {"dry_run": True})
    return as_json(document, 201, version, Location=f"{request.script_root}{PREFIX}/{location}")


def changed(call: Call, writer: Writer, row: Row, document: Mapping[str, object]) -> Reply:
    document = {**document, "warnings": writer.warnings}
    return as_json(document | {"dry_run": True}) if call.dry_run else as_json(document, version=tag(row))


def deleted(call: Call, table: type[Owned], id: int) -> Reply:
    with call.writing() as writer:
        writer.delete(editable(writer, table, id))
    return as_json({"dry_run": True, "warnings": writer.warnings}) if call.dry_run else Reply(b"", status=204)
