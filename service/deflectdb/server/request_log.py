"""One line of JSON for each request, under an id that the response carries too."""

import json
import logging
import re
import secrets
import time
from datetime import UTC, datetime

from flask import Flask, Response, g, request

logger = logging.getLogger("deflectdb.requests")

_KEY = re.compile(r"ddb_\w+")


def install(app: Flask) -> None:
    @app.before_request
    def begin() -> None:
        given = request.headers.get("X-Request-Id", "")
        usable = re.fullmatch(r"[A-Za-z0-9.-]{8,64}", given)
        g.request_id, g.started = given if usable else secrets.token_hex(8), time.perf_counter()

    @app.after_request
    def end(response: Response) -> Response:
        response.headers["X-Request-Id"] = g.request_id
        if logger.isEnabledFor(logging.INFO):
            # No header and no query is logged, and a key pasted into a path is cut out.
            line = {
                "time": datetime.now(UTC).isoformat(timespec="milliseconds"),
                "id": g.request_id,
                "address": request.remote_addr,
                "lab_id": g.get("lab_id"),
                "method": request.method,
                "path": _KEY.sub("[key]", request.path[:300]),
                "status": response.status_code,
                "ms": round(1000 * (time.perf_counter() - g.started), 1),
            }
            logger.info(json.dumps(line))
        return response
