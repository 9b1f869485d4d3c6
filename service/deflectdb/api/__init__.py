"""The HTTP API, with one module per resource."""

from flask import Flask

from . import (  # noqa: F401 - importing a module declares its routes
    accuracy,
    calculations,
    calibrations,
    catalogue,
    exports,
    health,
    history,
    materials,
    me,
    openapi,
    predictions,
    records,
    series,
    snapshots,
    specimens,
    uploads,
)
from .bodies import BoundedRequest
from .headers import add_headers
from .problems import handle_errors
from .routing import blueprint


def register(app: Flask) -> None:
    app.request_class = BoundedRequest
    app.register_blueprint(blueprint)
    app.register_blueprint(openapi.docs_page)
    handle_errors(app)
    app.after_request(add_headers)
