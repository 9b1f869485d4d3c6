"""The earlier versions of public data."""

from ...errors import NotFound
from ...schemas import queries
from ...schemas.answers import responses
from ...store import documents, history
from ...store.access import KINDS, Owned
from ...store.lists import Lister
from ...store.tables import Material, Record, Series, Specimen
from ..context import Call
from ..paging import listed
from ..replies import Reply, as_json
from ..routing import route
from .records import readings, uploaded

_PAGE = responses.page("HistoryPage", responses.HistoryEntry)


def _declare(collection: str, table: type[Owned], about: str = "") -> None:
    def view(call: Call, id: int) -> Reply:
        if not Lister(call.session, call.viewer, 0, 1).history(table, id):
            call.viewer.get(call.session, table, id)
        return listed(call, lambda lister, _: lister.history(table, id), documents.history_entry)

    view.__name__ = f"list_{KINDS[table]}_history"
    view.__doc__ = (
        f"List the earlier public versions of a {KINDS[table]}{about}, oldest first, even once it is deleted."
    )
    route("GET", f"/{collection}/{{id}}/history", _PAGE, query=queries.Page)(view)


_declare("series", Series, " and of all that it holds")
_declare("materials", Material)
_declare("specimens", Specimen)
_declare("records", Record)


@route("GET", "/history/{id}", responses.HistoryEntry)
def read_history_entry(call: Call, id: int) -> Reply:
    """Read one earlier version. A record's comes with its readings."""
    row = history.entry(call.session, call.viewer, id)
    entry = documents.history_entry(row)
    if row.kind == "record":
        entry["version"] = {**row.version, **readings(call.session, documents.earlier_record(row.version))}
    return as_json(entry)


@route("GET", "/history/{id}/file", "application/octet-stream")
def download_earlier_file(call: Call, id: int) -> Reply:
    """Download the file of a record's earlier version, or its extract, as /records/{id}/file would have."""
    entry = history.entry(call.session, call.viewer, id)
    if entry.kind != "record":
        raise NotFound(f"History entry {id} is of a {entry.kind}, which has no file.")
    return uploaded(call, documents.earlier_record(entry.version), entry.lab)
