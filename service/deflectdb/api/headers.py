"""Headers for caches and for dashboards on other origins."""

from flask import Response, request

from .routing import OPEN_METHODS, PREFIX


def add_headers(response: Response) -> Response:
    headers = response.headers
    headers["X-Content-Type-Options"] = "nosniff"
    if not request.path.startswith(PREFIX):
        return response
    # A reply to a key may hold drafts. Others may be stored anywhere, but are checked before each use.
    headers["Cache-Control"] = "private, no-cache" if "Authorization" in request.headers else "no-cache"
    headers["Vary"] = "Authorization"
    methods = OPEN_METHODS.get(request.url_rule.rule, []) if request.url_rule else []
    preflight = request.method == "OPTIONS" and methods
    if preflight or request.method in ("GET", "HEAD", *methods):
        headers["Access-Control-Allow-Origin"] = "*"
        headers["Access-Control-Expose-Headers"] = "ETag, Link, Retry-After, Content-Disposition, X-Request-Id"
    if preflight:
        headers["Access-Control-Allow-Methods"] = ", ".join(methods)
        headers["Access-Control-Allow-Headers"] = "Authorization, Content-Type, If-None-Match"
        headers["Access-Control-Max-Age"] = "86400"
    return response
