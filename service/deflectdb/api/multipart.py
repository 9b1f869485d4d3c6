"""Requests that carry files."""

import io
from typing import Any

from flask import request
from marshmallow import Schema

from .. import limits
from ..descriptions import Json
from ..errors import FieldError, Invalid, TooLarge
from ..messages import nearest, printable
from ..schemas import large_json
from ..schemas.base import load


def is_multipart() -> bool:
    return request.mimetype == "multipart/form-data"


def _allow(most: int) -> None:
    request.max_content_length = most + limits.MB  # room for the other parts
    request.max_form_memory_size = limits.JSON_BYTES + limits.MB  # `_text` holds a part to the limit itself
    request.max_form_parts = limits.FILES_PER_REQUEST + 1


def _text(name: str) -> bytes:
    """A JSON part, sent as a file or as a field."""
    text = (
        request.files[name].read(limits.JSON_BYTES + 1)
        if name in request.files
        else request.form.get(name, "").encode()
    )
    if len(text) > limits.JSON_BYTES:
        raise TooLarge.at(name, f"The part “{name}” is over the limit of {limits.JSON_BYTES // limits.MB} MB for JSON.")
    return text


def json_part(name: str, shape: Schema, *, many_files: bool = False, required: bool = True) -> Json:
    """The part that describes the upload. With one file, no other part is taken."""
    _allow(limits.REQUEST_BYTES if many_files else limits.FILE_BYTES)
    if not is_multipart():
        raise Invalid.at("file", f"Send multipart/form-data, with the parts file and {name}.")
    names = [*request.form, *request.files]
    errors: list[FieldError] = [
        {"field": printable(one), "message": f"Unknown part. {nearest(one, ('file', name))}"}
        for one in (request.form if many_files else names)
        if one not in ("file", name)
    ]
    for one in names:
        if len(request.form.getlist(one)) + len(request.files.getlist(one)) > 1:
            errors.append({"field": printable(one), "message": "May be given only once."})
    if required and name not in names:
        errors.append({"field": name, "message": "This part is missing. It holds JSON."})
    if errors:
        raise Invalid(errors)
    data: Any = large_json.parse(text, name) if (text := _text(name)) else {}
    if not isinstance(data, dict):
        raise Invalid.at(name, "Must be a JSON object.")
    if "file" in shape.fields and data.get("file") is None:
        data["file"] = {}
    return load(shape, data)


def file_part(part: str = "file") -> tuple[str, bytes]:
    """The name and bytes of a file. Faults name no field: the caller knows where the file belongs."""
    if not is_multipart() or part not in request.files:
        raise Invalid.at(
            "", f"The request needs a multipart part “{part}” that holds the file, as curl -F {part}=@NAME sends."
        )
    upload = request.files[part]
    upload.seek(0)
    data = upload.stream.getvalue() if isinstance(upload.stream, io.BytesIO) else upload.read(limits.FILE_BYTES + 1)
    if len(data) > limits.FILE_BYTES:
        raise TooLarge(f"The file is over the limit of {limits.FILE_BYTES // limits.MB} MB.")
    return upload.filename or "", data
