"""/series"""

from collections.abc import Mapping

from ... import descriptions as given
from ...errors import Forbidden, Invalid
from ...messages import printable
from ...schemas import examples, queries
from ...schemas import series as shapes
from ...schemas.answers import responses
from ...schemas.base import load
from ...store import documents, lists
from ...store.lists import Lister
from ...store.tables import Series
from ...store.writing.writer import Writer
from ...transfer import intake
from .. import editing, multipart
from ..context import Call
from ..paging import listed
from ..replies import Reply, as_json
from ..routing import json_body, route, write_route

_NEW, _CHANGE = shapes.Series(), shapes.SeriesWithResults()
_VETTING = shapes.Vetting()


@route("GET", "/series", responses.page("SeriesPage", responses.StoredSeries), query=queries.SeriesQuery)
def list_series(call: Call) -> Reply:
    """List series."""
    return listed(call, Lister.series, lambda row: documents.series(row) | {"n_specimens": row.n_specimens})


@write_route(
    "POST",
    "/series",
    responses.StoredSeries,
    body=shapes.Series,
    parts={"series": shapes.Series, "file": None},
    example=examples.SERIES,
)
def create_series(call: Call) -> Reply:
    """Create a series, with any specimens and records. It is stored whole or not at all.

    As multipart, each record's `file` names the `part` that holds its readings.
    """
    document = multipart.json_part("series", _NEW, many_files=True) if multipart.is_multipart() else json_body(_NEW)
    with intake.Files(multipart.file_part) as files:
        series = files.attach_series(given.Series.of(document))
    with call.writing(call.tests_of(series.specimens)) as writer:
        row = writer.create_series(series)
    whole = documents.series_with_results(row) | {
        "specimens": list(map(documents.specimen_with_records, row.specimens))
    }
    return editing.created(call, writer, whole, f"series/{row.id}", editing.tag(row))


@route("GET", "/series/{id}", responses.StoredSeries)
def read_series(call: Call, id: int) -> Reply:
    """Read a series with its specimens and records, without their readings."""
    row = call.viewer.get(call.session, Series, id)
    return as_json(lists.whole_series(call.session, row), version=editing.tag(row))


@write_route("PATCH", "/series/{id}", responses.StoredSeries, body=shapes.SeriesWithVetting)
def change_series(call: Call, id: int) -> Reply:
    """Change a series, or publish it with `status`.

    A curator's key may instead set `vetting`, with a `vetting_note`, on any lab's published series.
    """
    patch = json_body()
    with call.writing() as writer:
        if isinstance(patch, dict) and patch.keys() & _VETTING.fields.keys():
            row = writer.viewer.get(writer.session, Series, id)
            shown = dict(documents.vetting(row))
            if patch.keys() <= _VETTING.fields.keys() or any(
                patch.get(n, shown[n]) != shown[n] for n in _VETTING.fields
            ):
                return _vet(call, writer, row, patch)
        row = editing.editable(writer, Series, id)
        current = lists.whole_series(writer.session, row)
        writer.change_series(row, given.Series.of(editing.patched(_CHANGE, current, patch)), "status" in patch)
        return editing.changed(call, writer, row, lists.whole_series(writer.session, row))


def _vet(call: Call, writer: Writer, row: Series, patch: Mapping[str, object]) -> Reply:
    if not call.viewer.curator:
        raise Forbidden("Only a curator's key may change a series' vetting.")
    current = lists.whole_series(writer.session, editing.unchanged(row))
    if others := [name for name in patch.keys() - _VETTING.fields.keys() if patch[name] != current.get(name)]:
        writer.viewer.own(writer.session, Series, row.id)
        raise Invalid({"field": printable(name), "message": "Change it apart from the vetting."} for name in others)
    mark = load(_VETTING, {name: patch[name] for name in _VETTING.fields if name in patch})
    if mark["vetting"] == "checked" and current["status"] != "published":
        raise Invalid.at("vetting", "Only a published series can be marked as checked.")
    writer.vet(row, mark["vetting_note"] if mark["vetting"] == "checked" else None)
    return editing.changed(call, writer, row, lists.whole_series(writer.session, row))


@write_route("DELETE", "/series/{id}", responses.DryDelete)
def delete_series(call: Call, id: int) -> Reply:
    """Delete a series with its specimens and records."""
    return editing.deleted(call, Series, id)
