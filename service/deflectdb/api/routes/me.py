"""/me"""

from ...schemas.answers import responses
from ...store import keys
from ..context import Call
from ..replies import Reply, as_json
from ..routing import route


@route("GET", "/me", responses.Me, needs_key=True)
def read_own_lab(call: Call) -> Reply:
    """Name the lab that the key belongs to."""
    return as_json({"lab": keys.lab_name(call.session, call.viewer.lab_id), "curator": call.viewer.curator})
