"""The public address of the WSGI application, for a server of your own."""

from .server.app import create_app

__all__ = ["create_app"]
