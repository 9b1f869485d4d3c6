"""/export"""

import tempfile

from flask import Response, send_file

from ...schemas import queries
from ...store.tables import Series
from ...transfer.bundles.writing import Files, export_files, write_zip
from ..context import Call
from ..routing import route


def as_zip(files: Files, name: str) -> Response:
    """Built on disk, so that neither its size nor a slow reader holds memory or the database."""
    archive = tempfile.TemporaryFile()  # noqa: SIM115 - closed once it is sent
    write_zip(files, archive)
    size = archive.tell()
    archive.seek(0)
    response = send_file(archive, "application/zip", as_attachment=True, download_name=f"{name}.zip")
    response.content_length = size
    return response


@route("GET", "/export", "application/zip", query=queries.ExportQuery, computes=True)
def export_bundles(call: Call) -> Response:
    """Download all that the caller can see, as bundles that `deflectdb import` reads."""
    only = call.query.get("series_id")
    for id in only or ():
        call.viewer.get(call.session, Series, id)
    return as_zip(export_files(call.session, call.viewer, only), "deflectdb")
