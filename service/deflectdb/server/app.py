"""The WSGI application."""

from flask import Flask
from werkzeug.middleware.proxy_fix import ProxyFix

from .. import api, settings, web
from ..api.context import Worker
from ..api.throttle import Throttle
from ..store.database import Database
from . import request_log


def create_app(database_url: str | None = None) -> Flask:
    """The service on a database that is already migrated, as `deflectdb serve` leaves it."""
    app = Flask(__name__, static_folder=None)
    database = Database(database_url or settings.database_url())
    seconds = settings.compute_seconds()
    app.extensions["deflectdb"] = Worker(database, Throttle(seconds), Throttle(seconds))
    if count := settings.proxies():
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=count, x_proto=1, x_host=0)  # type: ignore[method-assign]
    request_log.install(app)
    api.register(app, web.not_found)
    app.register_blueprint(web.blueprint)
    return app
