"""A stored file may hold more than its record. Others get that record's readings, and nothing else, by every way."""

import io
import json
import tarfile
import zipfile
from pathlib import Path

import pytest
from sqlalchemy import select

from deflectdb.store.tables import Record
from tests.support.beams import POINT, series, specimen
from tests.support.client import Client
from tests.support.files import BODY, CSV, DEFLECTION, LOAD, ROWS, xlsx

SECRET = "987.654"
BOOK = xlsx(Test=ROWS, Other=[["Unpublished", float(SECRET)]])
SIDE_BY_SIDE = "Load (kN),B1 (mm),B2 (mm)\n" + BODY.replace("\n", f",{SECRET}\n")
GAUGES = "Load (kN),Other beam (mm),Left (mm),Right (mm),Support (mm)\n" + "".join(
    f"{load},{SECRET},{mm * 1.1},{mm * 0.01},{mm * 0.1}\n" for load, mm in zip(LOAD, DEFLECTION, strict=True)
)


def project_with_its_paper():
    project = (Path(__file__).parents[1] / "data" / "cases" / "wpd_project_single.json").read_bytes()
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w") as archive:
        for name, data in {"p/wpd.json": project, "p/paper.pdf": f"%PDF {SECRET}".encode()}.items():
            (member := tarfile.TarInfo(name)).size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return file.getvalue()


def add(lab, data, name="test", **options):
    return lab.upload("/records", data, record={"specimen_id": 1, "name": name, "loading": POINT, "file": options})


def download(client, path):
    return client.send("GET", path, expect=200).data


def files_in(client, path):
    archive = zipfile.ZipFile(io.BytesIO(download(client, path)))
    return [archive.read(name) for name in archive.namelist()]


@pytest.fixture
def beam(lab):
    lab.post("/series", series(specimens=[specimen(records=[])]))


@pytest.mark.usefixtures("beam")
def test_only_its_lab_gets_a_file_that_holds_more_by_any_route_export_snapshot_or_history(lab, other, public):
    uploads = {
        BOOK: {"sheet": "Test"},
        SIDE_BY_SIDE.encode(): {"deflection_columns": ["B1"]},
        project_with_its_paper(): {"load_unit": "kN", "deflection_unit": "mm"},
        CSV.replace("4.125", SECRET).encode(): {},
    }
    for id, (data, options) in enumerate(uploads.items(), 1):
        add(lab, data, f"r{id}", **options)
    lab.patch("/series/1", {"status": "draft"})
    lab.delete("/records/4")
    add(lab, replaced := CSV.replace("2.5\n", f"{SECRET}\n").encode(), "replaced in the draft")
    lab.patch("/records/5", {"deflection_mm": DEFLECTION})
    lab.patch("/series/1", {"status": "published"})
    lab.patch("/records/5", {"notes": "This makes a history entry."})
    other.post("/snapshots", {"name": "frozen"})

    private = dict(zip((1, 2, 3, 5), (*list(uploads)[:3], replaced), strict=True))
    for id, data in private.items():
        [entry] = public.get(f"/records/{id}/history")["items"]
        for path in (f"/records/{id}/file", f"/history/{entry['id']}/file"):
            assert download(lab, path) == data
            assert download(other, path) == download(public, path) and SECRET.encode() not in download(public, path)
    assert download(public, "/records/1/file").decode().splitlines() == [
        "Load (kN),Deflection (mm)",
        *(f"{float(load)},{float(mm)}" for load, mm in ROWS[1:]),
    ]
    for path in ("/export", "/export?series_id=1", "/snapshots/frozen/bundle"):
        for client in (public, other):
            assert not set(files_in(client, path)) & set(private.values()), path
    assert set(files_in(lab, "/export")) >= set(private.values())


@pytest.mark.usefixtures("beam")
def test_a_file_that_a_release_stored_is_judged_when_it_is_asked_for(lab, public, database):
    add(lab, CSV.encode())
    add(lab, SIDE_BY_SIDE.encode(), "one of two", deflection_columns=["B1"])
    with database.write() as session:
        for row in session.scalars(select(Record)):
            row.file = {name: value for name, value in row.file.items() if name != "private"}
    assert download(public, "/records/1/file") == CSV.encode()
    assert SECRET.encode() not in download(public, "/records/2/file")


@pytest.mark.usefixtures("beam")
@pytest.mark.sqlite_only
def test_what_others_download_restores_with_its_gauges_and_its_hash(
    lab, public, run, databases, migrated, start_app, tmp_path
):
    add(lab, GAUGES.encode(), deflection_columns=["Left", "Right"], support_columns=["Support"])
    lab.patch("/records/1", {"corrections": {"ignore_gauges": [4]}})
    frozen = lab.post("/snapshots", {"name": "frozen"})

    def restored(path):
        (tmp_path / "in.zip").write_bytes(download(public, path))
        assert not any(SECRET.encode() in data for data in files_in(public, path))
        run("import", tmp_path / "in.zip", url=(url := databases.new("sqlite", migrated["sqlite"])))
        return Client(start_app(url), run("key", "create", "--lab", "Lab A", url=url).stdout.strip())

    copy, referee = restored("/export"), restored("/snapshots/frozen/bundle")
    for client in (copy, referee):
        # The left gauge, less the support's: 1.1 − 0.1 times the curve.
        assert client.get("/records/1/predictions", model="ghali")["deflection_mm"] == pytest.approx(DEFLECTION)
        assert client.post("/snapshots", {"name": "again"})["sha256"] == frozen["sha256"]
    query = {"snapshot": "frozen", "model": "ghali"}
    assert copy.every("/accuracy/points", **query) == public.every("/accuracy/points", **query) != []
    assert download(copy, "/history/1/file") == download(public, "/history/1/file")
    assert "Passed over 1" in run("import", tmp_path / "in.zip").stdout


@pytest.mark.usefixtures("beam")
def test_an_extract_gives_no_way_to_the_file_that_it_names(lab, other):
    digest = add(lab, SIDE_BY_SIDE.encode(), deflection_columns=["B1"])["file"]["sha256"]
    extract = download(other, "/records/1/file")
    other.post("/series", series(specimens=[specimen(records=[])]))
    copy = {"specimen_id": 2, "name": "copy", "loading": POINT, "file": {"extract_of": digest}}
    assert other.upload("/records", extract, record=copy)["peak_load_kn"] == LOAD[-1]
    assert download(other, "/records/2/file") == extract
    for spoiled in (b"", extract + b"1,nan\n", extract + b"1\n", SIDE_BY_SIDE.encode(), BOOK):
        assert other.upload("/records", spoiled, 422, record=copy)["errors"][0]["field"] == "file.extract_of"


@pytest.mark.usefixtures("beam")
def test_a_file_can_be_taken_off_its_record(lab):
    lab.patch("/series/1", {"status": "draft"})
    stored = add(lab, CSV.encode())
    assert lab.patch("/records/1", {"file": stored["file"]})["file"] == stored["file"]
    assert lab.patch("/records/1", {"file": None})["file"] is None
    assert lab.get("/records/1")["deflection_mm"] == DEFLECTION
    lab.get("/records/1/file", 404)
    assert CSV.encode() not in files_in(lab, "/export")
    lab.patch("/records/1", {"file": {"name": "another"}}, 422)


@pytest.mark.usefixtures("beam")
def test_deleting_a_draft_does_not_show_the_history_that_unpublishing_hid(lab, other, public):
    add(lab, CSV.encode())
    lab.patch("/materials/1", {"notes": "Changed."})
    lab.patch("/series/1", {"status": "draft"})
    lab.delete("/series/1")
    ids = [entry["id"] for kind in ("series", "materials") for entry in lab.get(f"/{kind}/1/history")["items"]]
    assert download(lab, f"/history/{lab.get('/records/1/history')['items'][0]['id']}/file") == CSV.encode()
    for client in (other, public):
        for path in ("/series/1/history", "/records/1/history", *(f"/history/{id}" for id in ids)):
            client.get(path, 404)
        [ledger] = files_in(client, "/export")
        assert json.loads(ledger)["history"] == []
