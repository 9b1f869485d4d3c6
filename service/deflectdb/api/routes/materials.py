"""/materials"""

from ...descriptions.materials import material_of
from ...schemas import examples, queries
from ...schemas import materials as shapes
from ...schemas.answers import responses
from ...schemas.base import load
from ...store import documents
from ...store.lists import Lister
from ...store.tables import Material
from .. import editing
from ..context import Call
from ..paging import listed
from ..replies import Reply, as_json
from ..routing import json_body, route, write_route


@route("GET", "/materials", responses.page("MaterialPage", responses.StoredMaterial), query=queries.MaterialQuery)
def list_materials(call: Call) -> Reply:
    """List materials. One that was described inside a draft is as private as the draft."""
    return listed(call, Lister.materials, documents.material)


@write_route("POST", "/materials", responses.StoredMaterial, body=shapes.Material, example=examples.MATERIAL)
def create_material(call: Call) -> Reply:
    """Create a material for specimens to name by id. It is public."""
    given = json_body()
    material = material_of(load(shapes.shape_for_new(given), given))
    with call.writing() as writer:
        row = writer.create_material(material)
        return editing.created(call, writer, documents.material(row), f"materials/{row.id}", editing.tag(row))


@route("GET", "/materials/{id}", responses.StoredMaterial)
def read_material(call: Call, id: int) -> Reply:
    """Read a material."""
    row = call.viewer.get(call.session, Material, id)
    return as_json(documents.material(row), version=editing.tag(row))


@write_route("PATCH", "/materials/{id}", responses.StoredMaterial, body=shapes.Material)
def change_material(call: Call, id: int) -> Reply:
    """Change a material, and with it each of the lab's specimens that uses it."""
    patch = json_body()
    with call.writing() as writer:
        row = editing.editable(writer, Material, id)
        current = documents.material(row)
        writer.change_material(
            row, material_of({"kind": row.kind} | editing.patched(shapes.shape_for_stored(row.kind), current, patch))
        )
        return editing.changed(call, writer, row, documents.material(row))


@write_route("DELETE", "/materials/{id}", responses.DryDelete)
def delete_material(call: Call, id: int) -> Reply:
    """Delete a material that no specimen uses."""
    return editing.deleted(call, Material, id)
