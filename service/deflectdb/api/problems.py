"""Every error as application/problem+json (RFC 9457)."""

import errno
from collections.abc import Callable
from typing import Any

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge
from werkzeug.http import HTTP_STATUS_CODES

from .. import limits
from ..errors import Problem
from ..schemas import json


def _problem(status: int, detail: str, **extra: Any) -> Response:
    body = {"type": "about:blank", "title": HTTP_STATUS_CODES[status], "status": status, "detail": detail, **extra}
    response = Response(json.dump(body), status, content_type="application/problem+json")
    if status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    if status in (429, 503):
        response.headers["Retry-After"] = str(extra.get("retry_after", 5))
    return response


def handle_errors(app: Flask, no_page: Callable[[], Response]) -> None:
    """`no_page` answers for an unknown address outside /api."""

    @app.errorhandler(Problem)
    def problem(error: Problem) -> Response:
        if error.status >= 500:
            app.logger.error("%s %s", error.detail, getattr(error.__cause__, "orig", ""))
        return _problem(error.status, error.detail, **error.extra)

    @app.errorhandler(OSError)
    def no_room(error: OSError) -> Response:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise error
        app.logger.error("No room for a temporary file: %s", error)
        return _problem(507, "The disk for temporary files is full. Nothing was stored.")

    @app.errorhandler(RequestEntityTooLarge)
    def too_large(_: RequestEntityTooLarge) -> Response:
        bounds = {
            "JSON": limits.JSON_BYTES,
            "a file": limits.FILE_BYTES,
            "a series with its files": limits.REQUEST_BYTES,
        }
        if request.max_content_length == limits.OPEN_JSON_BYTES:
            return _problem(
                413, f"The request is over the limit of {limits.OPEN_JSON_BYTES // limits.MB} MB for a calculation."
            )
        listed = ", ".join(f"{most // limits.MB} MB for {what}" for what, most in bounds.items())
        return _problem(413, f"The request is over a limit: {listed}, and {limits.FILES_PER_REQUEST:,} files.")

    @app.errorhandler(HTTPException)
    def http_error(error: HTTPException) -> Response:
        if error.code == 404 and request.path.split("/")[1] != "api":
            return no_page()
        response = _problem(error.code or 500, error.description or "")
        response.headers.extend((name, value) for name, value in error.get_headers() if name == "Allow")
        return response
