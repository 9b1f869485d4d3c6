"""The HTTP API, with one module per resource."""

from flask import Flask

from . import accuracy, catalogue, health, history, materials, openapi, predictions, records, series, specimens
from .headers import add_headers
from .problems import handle_errors
from .routing import blueprint

# Importing a module declares its routes.
__all__ = ["accuracy", "catalogue", "health", "history", "materials", "predictions", "records", "series", "specimens"]


def register(app: Flask) -> None:
    app.register_blueprint(blueprint)
    app.register_blueprint(openapi.docs_page)
    handle_errors(app)
    app.after_request(add_headers)
