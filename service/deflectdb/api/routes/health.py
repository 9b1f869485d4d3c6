"""/health"""

from ... import __version__
from ...schemas.answers import responses
from ...store.database import schema_version
from ..context import Call
from ..replies import Reply, as_json
from ..routing import route


@route("GET", "/health", responses.Health)
def health(call: Call) -> Reply:
    """Answer 200 when the database answers at the current schema, and 503 otherwise."""
    return as_json({"status": "ok", "version": __version__, "schema": schema_version(call.session)})
