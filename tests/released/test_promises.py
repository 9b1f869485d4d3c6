"""What each release stored still opens, and what it described still holds."""

import json
import lzma
from copy import deepcopy
from pathlib import Path

import pytest
from sqlalchemy import MetaData, select, text

from deflectdb.api.openapi import document
from deflectdb.store import startup
from deflectdb.store.database import Database
from tests.support.beams import series
from tests.support.client import Client
from tests.support.everything import told

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/openapi.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
EXTRACT = "Load (kN),Deflection (mm)\n0.0,0.0\n12.5,0.3\n25.0,0.8\n50.0,2.6\n75.25,4.2\n"


def unpacked(release, name):
    return lzma.decompress((release / f"{name}.xz").read_bytes())


def assert_holds(old, new, path=""):
    """All that was told before is still told. New fields are welcome."""
    if isinstance(old, dict):
        for name, value in old.items():
            assert name in new, f"{path}/{name}"
            if name != "warnings":  # advice, which may be reworded
                assert_holds(value, new[name], f"{path}/{name}")
    elif isinstance(old, list | tuple):
        assert len(old) == len(new), path
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_holds(*pair, f"{path}/{index}")
    else:
        assert new == (pytest.approx(old, rel=1e-9) if isinstance(old, float) else old), path


def corrected(told):
    """Without the levels of record 2 that lay on one line from 0.3 to 40 kN, across cracking, and were wrong."""

    def kept(points):
        return [point for point in points if point["record_id"] != 2 or point["load_kn"] >= 40]

    snapshots = [[snapshot, kept(points)] for snapshot, points in told["snapshots"]]
    return told | {"/accuracy/points": kept(told["/accuracy/points"]), "snapshots": snapshots}


def assert_still_told(old, client):
    old = corrected(old)
    new = told(client, list(dict.fromkeys(point["model"] for point in old["/accuracy/points"])))
    for points in (old["/accuracy/points"], *(points for _, points in old["snapshots"])):
        for point in points:
            point["weight"] *= 10 / 7 if point["record_id"] == 2 else 1  # the seven that are left share its weight
    if client.get("/me")["lab"] != "Lab A":  # whose workbook no longer has its record's readings, and so is private
        old["files"] = [old["files"][0], EXTRACT.encode().hex()]
    assert_holds(old, new)


def copy_rows(source, target):
    """An SQLite database's rows, into PostgreSQL at the same old schema."""
    with source.engine.connect() as old:
        target.migrate(old.scalar(text("SELECT version_num FROM alembic_version")))
        (tables := MetaData()).reflect(old)
        with target.engine.begin() as new:
            for table in tables.sorted_tables:
                for column in table.columns:
                    column.type.none_as_null = True  # or a JSON column's NULL would become JSON's null
                new.execute(table.delete())
                new.execute(table.insert(), [row._asdict() for row in old.execute(select(table))])
            last_ids = "SELECT name, seq FROM sqlite_sequence UNION SELECT 'bar_layers', max(id) FROM bar_layers"
            for name, last in old.execute(text(last_ids)):
                new.execute(text(f"SELECT setval(pg_get_serial_sequence('{name}', 'id'), {last})"))
    source.close()


@each_release
def test_its_database_opens_whole(release, backend, databases, tmp_path, start_app):
    (tmp_path / "old").write_bytes(unpacked(release, "database.sqlite3"))
    url = f"sqlite:///{tmp_path / 'old'}"
    app = start_app(url if backend == "sqlite" else databases.new(backend))
    database = app.extensions["deflectdb"].database
    if backend != "sqlite":
        copy_rows(Database(url), database)
    startup.prepare(database)
    for answer in json.loads(unpacked(release, "answers.json")):
        client = Client(app, answer["key"])
        assert_still_told(answer["told"], client)
    assert client.post("/series", series("New"))["id"] == 5


@each_release
def test_its_export_imports_whole(release, run, app, new_key):
    run("import", release / "export.zip")
    old = json.loads(unpacked(release, "answers.json"))[1]["told"]
    assert_still_told(old, Client(app, new_key("Lab B")))


PROSE = {"description", "summary", "example", "tags", "info"}
NOW_OPTIONAL = {  # of requests, so no program misses them
    "/components/schemas/TableOptions/required",
    # It served ACI alone, for which it is still 60. The methods that now take it too have their own default.
    *(f"/components/schemas/LongTermRequest/properties/months/{part}" for part in ("default", "type")),
    "/components/schemas/TableOptions/properties/ignore_columns/items/type",  # takes a whole number too
}
# A reference that now leads to a shape with more fields: the former one, and the present one.
WIDENED = {"/components/schemas/Calibration/properties/points/items/$ref": ("Point", "CalibrationPoint")}
LOWER, UPPER = {"minimum", "minLength", "minItems"}, {"maximum", "maxLength", "maxItems"}


def removals(old, new, path=""):
    """What a program written against `old` could miss in `new`."""
    if isinstance(old, dict) and isinstance(new, dict):
        names_are_fields = path.endswith("/properties")
        for name, value in old.items():
            if names_are_fields or name not in PROSE | LOWER | UPPER:
                yield from removals(value, new[name], f"{path}/{name}") if name in new else [f"{path}/{name}"]
        if not names_are_fields:
            yield from (f"{path}/{name}" for name in LOWER & new.keys() if name not in old or new[name] > old[name])
            yield from (f"{path}/{name}" for name in UPPER & new.keys() if name not in old or new[name] < old[name])
            if isinstance(new.get("required"), list):
                yield from (
                    f"{path}/required/{name}" for name in new["required"] if name not in old.get("required", [])
                )
    elif path.endswith("/parameters"):
        yield from removals(*({one["name"]: one for one in each} for each in (old, new)), f"{path}/by-name")
    elif isinstance(old, list) and isinstance(new, list):
        yield from (f"{path}/{one}" for one in old if all(any(removals(one, other, f"{path}/-")) for other in new))
    elif old != new:
        yield path or "/"


@each_release
def test_nothing_is_removed_from_its_description(release):
    old, new = json.loads((release / "openapi.json").read_bytes()), json.loads(json.dumps(document()))
    assert set(removals(old, new)) - NOW_OPTIONAL - WIDENED.keys() == set()
    for former, present in WIDENED.values():
        assert not any(removals(old["components"]["schemas"][former], new["components"]["schemas"][present]))


def test_a_removal_would_be_noticed():
    assert RELEASES
    old = json.loads(json.dumps(document()))
    new = deepcopy(old)
    schemas = new["components"]["schemas"]
    del new["paths"]["/api/v1/series/{id}"]["delete"], schemas["AccuracyRow"]["properties"]["sd"]
    new["paths"]["/api/v1/accuracy"]["get"]["parameters"].pop()
    schemas["Section"]["properties"]["shape"]["enum"].remove("L")
    schemas["Section"]["properties"]["width_mm"]["minimum"] = 20
    schemas["Series"]["required"].append("doi")
    schemas["Series"]["properties"]["added"] = {"type": "string"}
    assert len(list(removals(old, new))) == 6
