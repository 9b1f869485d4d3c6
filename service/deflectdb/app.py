"""The WSGI application."""

from flask import Flask

from . import api, settings, web
from .api.context import Worker
from .store.database import Database


def create_app(database_url: str | None = None) -> Flask:
    """The service on a database that is already migrated, as `deflectdb serve` leaves it."""
    app = Flask(__name__, static_folder=None)
    app.extensions["deflectdb"] = Worker(Database(database_url or settings.database_url()))
    api.register(app)
    app.register_blueprint(web.blueprint)
    return app
