"""Who may do what to which thing, as one table. tests/api/test_every_route.py shows that each route asks."""

from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import select

from deflectdb.errors import Forbidden, NotFound
from deflectdb.store import access, keys
from deflectdb.store.tables import HistoryEntry, Material, PublishedResult, Record, Series, Snapshot, Specimen
from tests.support.beams import STEEL, series, specimen
from tests.support.client import Client

# What the public, another lab, a curator of another lab, and the owner may do. Whoever may change a thing may read it.
PUBLIC = "read", "read", "read", "change"
PRIVATE = "nothing", "nothing", "nothing", "change"
PUBLIC_PAST = "read", "read", "read", "read"  # history, snapshots and published results have no changes of their own
PRIVATE_PAST = "nothing", "nothing", "nothing", "read"

PARTS = {"series": Series, "specimen": Specimen, "record": Record, "concrete": Material}
OF_SERIES = {
    "published": PUBLIC,
    "draft": PRIVATE,
    "released yesterday": PUBLIC,
    "released today": PUBLIC,
    "to be released tomorrow": PRIVATE,
    "published before its date": PUBLIC,
}
OF_HISTORY = {
    "still published": PUBLIC_PAST,
    "withdrawn": PRIVATE_PAST,
    "republished": PUBLIC_PAST,
    "deleted in public": PUBLIC_PAST,
    "withdrawn and deleted": PRIVATE_PAST,
}
TABLE = {
    **{f"{state}: {part}": rights for state, rights in OF_SERIES.items() for part in PARTS},
    **{f"{state}: result": PUBLIC_PAST if rights == PUBLIC else PRIVATE_PAST for state, rights in OF_SERIES.items()},
    **{f"{state}: history of its {part}": rights for state, rights in OF_HISTORY.items() for part in PARTS},
    **{f"{state}: history of its vetting": rights for state, rights in OF_HISTORY.items()},
    "listed material": PUBLIC,
    "listed material: history": PUBLIC_PAST,
    "deleted listed material: history": PUBLIC_PAST,
    "material left to a draft": PRIVATE,
    "material left to a draft: history": PRIVATE_PAST,
    "material that outlived a deleted draft: history": PUBLIC_PAST,
    "material that was changed in a series now withdrawn: history": PRIVATE_PAST,
    "snapshot": PUBLIC_PAST,
}


def fill(lab, curator):
    """Each thing of the table, as its database table and its id."""
    today, things = datetime.now(UTC).date(), {}

    def made(name, **changes):
        whole = lab.post("/series", series(name, **changes))
        [beam] = whole["specimens"]
        return dict(zip(PARTS, (one["id"] for one in (whole, beam, beam["records"][0], beam["concrete"])), strict=True))

    def changed(part, id, client=lab, change=None):
        path = f"/{ {'series': 'series', 'concrete': 'materials'}.get(part, part + 's') }/{id}"
        client.patch(path, change or {"notes": "Changed."})
        return HistoryEntry, lab.get(f"{path}/history")["items"][-1]["id"]

    days = {"released yesterday": -1, "released today": 0, "to be released tomorrow": 1, "published before its date": 1}
    for number, state in enumerate(OF_SERIES, 1):
        date = str(today + timedelta(days[state])) if state in days else None
        status = "published" if state.startswith("published") else "draft"
        ids = made(state, status=status, release_date=date, published_results=[{"ratio": 1.1}])
        things |= {f"{state}: {part}": (table, ids[part]) for part, table in PARTS.items()}
        things[f"{state}: result"] = PublishedResult, number

    for state in OF_HISTORY:
        ids = made(state)
        path, mark = f"/series/{ids['series']}", {"vetting": "checked", "vetting_note": "Synthetic."}
        things |= {f"{state}: history of its {part}": changed(part, id) for part, id in ids.items()}
        things[f"{state}: history of its vetting"] = changed("series", ids["series"], curator, mark)
        if state == "withdrawn and deleted":  # what was deleted in public before must not show the rest
            lab.delete(f"/records/{ids['record']}")
        if "withdrawn" in state or state == "republished":
            lab.patch(path, {"status": "draft"})
        if state == "republished":
            lab.patch(path, {"status": "published"})
        if "deleted" in state:
            lab.delete(path)

    listed, gone = (lab.post("/materials", STEEL)["id"] for _ in range(2))
    things |= {"listed material": (Material, listed), "listed material: history": changed("concrete", listed)}
    things["deleted listed material: history"] = changed("concrete", gone)
    lab.delete(f"/materials/{gone}")

    # Its entry names a series that is still public, so only the material's own state can hide it.
    ids = made("gives its concrete up")
    things["material left to a draft"] = Material, ids["concrete"]
    things["material left to a draft: history"] = changed("concrete", ids["concrete"])
    made("keeps that concrete", status="draft", specimens=[specimen(concrete={"id": ids["concrete"]})])
    lab.delete(f"/specimens/{ids['specimen']}")

    for name in ("material that was changed in a series now withdrawn", "material that outlived a deleted draft"):
        ids = made(name)
        things[f"{name}: history"] = changed("concrete", ids["concrete"])
        made(f"keeps public the {name}", specimens=[specimen(concrete={"id": ids["concrete"]})])
        lab.patch(f"/series/{ids['series']}", {"status": "draft"})
    lab.delete(f"/series/{ids['series']}")
    return things | {"snapshot": (Snapshot, lab.post("/snapshots", {"name": "frozen"})["id"])}


def right(session, viewer, table, id):
    """A list and a single read must agree, and what may not be read is absent rather than forbidden."""
    listed = id in session.scalars(select(table.id).where(viewer.sees(table))).all()
    if table not in access.KINDS:
        return "read" if listed else "nothing"
    assert (viewer.find(session, table, id) is not None) == listed
    try:
        assert viewer.own(session, table, id).id == id
    except NotFound:
        return "listed, and not found" if listed else "nothing"
    except Forbidden:
        return "read" if listed else "known to exist"
    return "change"


def check(session, things):
    labs = {name: keys.lab_id(session, name) for name in ("Lab A", "Lab B", "Curators")}
    curator = access.Viewer(labs["Curators"], curator=True)
    who = access.Viewer(), access.Viewer(labs["Lab B"]), curator, access.Viewer(labs["Lab A"])
    assert {name: tuple(right(session, one, *thing) for one in who) for name, thing in things.items()} == TABLE
    for state, rights in OF_SERIES.items():
        assert access.is_public(session.get(*things[f"{state}: series"])) == (rights == PUBLIC), state
    # A viewer keys the caches, so two that see different things must differ. Nobody is a curator unasked.
    assert len({*who, access.Viewer(day=access.today() + timedelta(1))}) == 5
    assert [one.curator for one in who] == [False, False, True, False]


@pytest.mark.usefixtures("other")
def test_who_may_do_what(app, database, lab, monkeypatch):
    monkeypatch.setattr("tests.support.client.check_described", lambda *_: None)  # most of the time, and done elsewhere
    with database.write() as session:
        curator = Client(app, keys.create_key(session, "Curators", curator=True))
    things = fill(lab, curator)
    with database.read() as session:
        check(session, things)
    for path in ("/series/1", "/specimens/1", "/records/1", "/materials/1"):
        curator.patch(path, {"notes": "A curator only vets."}, 403)
        curator.delete(path, 403)
    curator.post("/series/1/batch", {"specimens": [specimen("B2")]}, 403)
