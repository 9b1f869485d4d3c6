"""The HTTP API: the resources are in `routes`, and the modules here are what they share."""

from collections.abc import Callable

from flask import Flask, Response

from . import openapi, routes  # noqa: F401
from .bodies import BoundedRequest
from .headers import add_headers
from .problems import handle_errors
from .routing import blueprint


def register(app: Flask, no_page: Callable[[], Response]) -> None:
    app.request_class = BoundedRequest
    app.register_blueprint(blueprint)
    app.register_blueprint(openapi.docs_page)
    handle_errors(app, no_page)
    app.after_request(add_headers)
