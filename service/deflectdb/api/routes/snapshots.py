"""/snapshots"""

from urllib.parse import quote

from flask import Response, request

from ...schemas import examples, queries
from ...schemas.answers import responses
from ...schemas.research import NewSnapshot
from ...store import documents, snapshots
from ...store.lists import Lister
from ...transfer.bundles.bibtex import bibtex
from ...transfer.bundles.writing import snapshot_files
from .. import editing
from ..context import Call
from ..paging import listed
from ..replies import Reply, as_download, as_json
from ..routing import json_body, route, write_route
from .exports import as_zip


@route("GET", "/snapshots", responses.page("SnapshotPage", responses.Snapshot), query=queries.Page)
def list_snapshots(call: Call) -> Reply:
    """List snapshots."""
    return listed(call, Lister.snapshots, documents.snapshot)


@write_route("POST", "/snapshots", responses.Snapshot, body=NewSnapshot, example=examples.SNAPSHOT)
def create_snapshot(call: Call) -> Reply:
    """Freeze all labs' published data under a name. A snapshot is never changed or deleted."""
    document = json_body(NewSnapshot())
    snapshots.check_name(call.session, document["name"])
    frozen = snapshots.freeze(call.session)
    with call.writing() as writer:
        row = snapshots.create(writer.session, writer.lab_id, document["name"], document.get("notes"), frozen)
        return editing.created(call, writer, documents.snapshot(row), f"snapshots/{quote(row.name, '')}")


@route("GET", "/snapshots/{name}", responses.Snapshot)
def read_snapshot(call: Call, name: str) -> Reply:
    """Read a snapshot's hash and size."""
    return as_json(documents.snapshot(snapshots.named(call.session, name)))


@route("GET", "/snapshots/{name}/bundle", "application/zip", computes=True)
def download_snapshot(call: Call, name: str) -> Response:
    """Download a snapshot as bundles that `deflectdb import` reads, with its citations."""
    row = snapshots.named(call.session, name)
    return as_zip(snapshot_files(call.session, row, request.url_root), f"snapshot-{row.sha256[:12]}")


@route("GET", "/snapshots/{name}/bibtex", "application/x-bibtex", computes=True)
def cite_snapshot(call: Call, name: str) -> Reply:
    """Download the citations of a snapshot and its series."""
    row = snapshots.named(call.session, name)
    text = bibtex(documents.snapshot(row), snapshots.series_of(call.session, row), request.url_root)
    return as_download(text, "application/x-bibtex; charset=utf-8", f"{row.name}.bib")
