"""Who may do what, route by route. A route without a row fails."""

import pytest

from deflectdb.api.routing import PREFIX, ROUTES
from deflectdb.schemas import examples
from deflectdb.store import keys
from tests.support.beams import POINT, TEE, layer, series, specimen
from tests.support.client import Client
from tests.support.files import CSV


def both(*statuses):
    return statuses, statuses


# The status for no key, a revoked key, another lab's key and the owner's: on a draft, and once it is published.
OPEN = both(200, 401, 200, 200)
KEYED = both(401, 401, 200, 200)
CREATE = both(401, 401, 201, 201)
READ = (404, 401, 404, 200), (200, 401, 200, 200)
ADD = (401, 401, 404, 201), (401, 401, 403, 201)
CHANGE = (401, 401, 404, 200), (401, 401, 403, 200)
DELETE = (401, 401, 404, 204), (401, 401, 403, 204)

TABLE = {
    "GET /health": OPEN,
    "GET /openapi.json": OPEN,
    "GET /models": OPEN,
    "GET /me": KEYED,
    "GET /series": OPEN,
    "POST /series": CREATE,
    "GET /series/{id}": READ,
    "PATCH /series/{id}": CHANGE,
    "DELETE /series/{id}": DELETE,
    "POST /series/{id}/batch": ADD,
    "GET /series/{id}/history": READ,
    "GET /materials": OPEN,
    "POST /materials": CREATE,
    "GET /materials/{id}": READ,
    "PATCH /materials/{id}": CHANGE,
    "DELETE /materials/{id}": ((401, 401, 404, 409), (401, 401, 403, 409)),  # it is in use
    "GET /materials/{id}/history": READ,
    "GET /specimens": OPEN,
    "POST /specimens": ADD,
    "GET /specimens/template": OPEN,
    "GET /specimens/{id}": READ,
    "PATCH /specimens/{id}": CHANGE,
    "DELETE /specimens/{id}": DELETE,
    "GET /specimens/{id}/history": READ,
    "GET /records": OPEN,
    "POST /records": ADD,
    "GET /records/{id}": READ,
    "PATCH /records/{id}": CHANGE,
    "DELETE /records/{id}": DELETE,
    "GET /records/{id}/file": READ,
    "GET /records/{id}/predictions": READ,
    "GET /records/{id}/history": READ,
    "GET /history/{id}": READ,
    "GET /history/{id}/file": READ,
    "POST /uploads/preview": KEYED,
    "POST /uploads/bibtex": KEYED,
    "GET /accuracy": OPEN,
    "GET /accuracy/points": OPEN,
    "GET /accuracy/series": OPEN,
    "GET /accuracy/bibtex": OPEN,
    "GET /published-results": OPEN,
    "GET /export": OPEN,
    "POST /calibrations": ((422, 401, 422, 200), (200, 401, 200, 200)),  # to others there is no data
    "POST /predictions": READ,
    "POST /calculations/long-term": READ,
    "POST /calculations/serviceability": READ,
    "POST /calculations/member": OPEN,
    "POST /calculations/member/size": OPEN,
    "POST /calculations/design-aids": READ,
    "GET /accuracy/summary": OPEN,
    "GET /accuracy/coverage": OPEN,
    "GET /accuracy/long-term": OPEN,
    "GET /accuracy/long-term/points": OPEN,
    "GET /accuracy/long-term/series": OPEN,
    "GET /accuracy/long-term/bibtex": OPEN,
    "POST /calculations/neutral-axis": READ,
    "POST /calculations/ribbed-slab": READ,
    "POST /calculations/continuous-span": READ,
    "GET /snapshots": OPEN,
    "POST /snapshots": ((401, 401, 422, 422), (401, 401, 201, 201)),  # drafts are never frozen, not even one's own
    "GET /snapshots/{name}": OPEN,
    "GET /snapshots/{name}/bundle": OPEN,
    "GET /snapshots/{name}/bibtex": OPEN,
}
PAGES = {f"GET {path}" for path in ("/docs", "/docs/<name>")}  # files, the same for all


def test_every_route_has_a_row(app):
    rules = [rule for rule in app.url_map.iter_rules() if rule.rule.startswith(PREFIX)]
    assert {f"{route.method} {route.path}" for route in ROUTES} == TABLE.keys()
    assert len(rules) == len(TABLE) + len(PAGES) + sum(bool(route.csv_path) for route in ROUTES)
    assert all(rule.methods <= {"GET", "HEAD", "OPTIONS"} for rule in app.url_map.iter_rules() if rule not in rules)


def send(client, route, number):
    path = route.path.replace("{id}", "1").replace("{name}", "frozen")
    if path == "/uploads/preview":
        return client.upload(path, CSV.encode(), None).get("status", 200)
    body = route.example
    if path == "/predictions" or (path.startswith("/calculations") and "/member" not in path):
        of_figures = {"/calculations/design-aids": {}, "/calculations/ribbed-slab": {"spacing_mm": 2000}}
        body = of_figures.get(path, body) | {"specimen": {"id": 1}}
    elif body and "name" in body:
        body = body | {"name": f"{body['name']} {number}"}
    response = client.send(route.method, path, body)
    assert response.status_code < 400 or b"Synthetic" not in response.data
    return response.status_code


@pytest.mark.parametrize("status", ["draft", "published"])
@pytest.mark.postgresql_if_there
def test_each_route_for_each_kind_of_caller(app, database, public, lab, other, new_key, status):
    revoked = Client(app, new_key("Lab A"))
    with database.write() as session:
        keys.revoke_key(session, revoked.key)
    lab.post("/series", series(specimens=[specimen(section=TEE, bars=[layer(), layer(depth=50)], records=[])]))
    lab.upload("/records", CSV.encode(), record={"specimen_id": 1, "name": "test", "loading": POINT})
    lab.patch("/records/1", {"notes": "This makes a history entry."})
    lab.post("/snapshots", examples.SNAPSHOT | {"name": "frozen"})
    lab.patch("/series/1", {"status": status})

    deletions = ["/materials/{id}", "/records/{id}", "/specimens/{id}", "/series/{id}"]
    found = {}
    for route in sorted(ROUTES, key=lambda one: deletions.index(one.path) if one.method == "DELETE" else -1):
        callers = enumerate((public, revoked, other, lab))
        found[f"{route.method} {route.path}"] = tuple(send(client, route, number) for number, client in callers)
    assert found == {name: rows[status == "published"] for name, rows in TABLE.items()}
