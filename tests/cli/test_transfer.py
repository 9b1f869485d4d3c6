import json
import shutil

import pytest

from tests.support.beams import POINT, series, specimen
from tests.support.client import Client
from tests.support.databases import BACKENDS
from tests.support.everything import by_original, fill, told
from tests.support.files import CSV
from tests.support.server import Server


def bundle(folder, name="Synthetic", path="a.csv", text=CSV, **changes):
    folder.mkdir(parents=True)
    (folder / "a.csv").write_text(text)
    test = {"name": "test", "loading": POINT, "file": {"path": path}}
    (folder / "series.json").write_text(json.dumps(series(name, specimens=[specimen(records=[test], **changes)])))
    return folder


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_export_then_import_loses_nothing(run, seeded, lab, other, backend, databases, start_app, tmp_path):
    fill(lab, other)
    url = databases.new(BACKENDS[BACKENDS.index(backend) - 1])  # of the other kind, where there are two
    run("export", tmp_path / "first")
    run("import", tmp_path / "first", url=url)
    app = start_app(url)
    for client in (seeded, lab, other):
        assert told(Client(app, client.key)) == told(client)
    run("export", tmp_path / "second", url=url)
    assert contents(tmp_path / "second") == contents(tmp_path / "first")
    assert Client(app, lab.key).post("/series", {"name": "New"})["id"] == lab.post("/series", {"name": "New"})["id"]
    assert "not empty" in run("export", tmp_path / "first", expect=1).output


@pytest.mark.postgresql_if_there
def test_the_zip_holds_what_its_caller_sees_and_no_keys(run, lab, other, public, databases, start_app, tmp_path):
    fill(lab, other)
    (tmp_path / "public.zip").write_bytes(public.send("GET", "/export", expect=200).data)
    url = databases.new("sqlite")
    run("import", tmp_path / "public.zip", url=url)
    app = start_app(url)
    assert by_original(told(Client(app))) == by_original(told(public))
    Client(app, lab.key).get("/series", 401)
    as_other = Client(app, run("key", "create", "--lab", "Lab B", url=url).stdout.strip())
    assert by_original(told(as_other)) == by_original(told(public))
    public.get("/export", 404, series_id=2)
    (tmp_path / "draft.zip").write_bytes(other.send("GET", "/export?series_id=2", expect=200).data)
    assert "1 series" in run("import", tmp_path / "draft.zip", "--lab", "Lab B", url=url).stdout


def test_an_export_joins_a_database_in_use_under_one_lab(run, lab, other, databases, start_app, tmp_path):
    fill(lab, other)
    url = databases.new("sqlite")
    run("export", tmp_path / "out")
    run("import", bundle(tmp_path / "own", "Own"), "--lab", "Lab C", url=url)
    assert "empty database" in run("import", tmp_path / "out", "--lab", "Lab C", url=url).stderr
    joined = Client(start_app(url))
    assert [(one["name"], one["lab"]) for one in joined.every("/series")] == [("Own", "Lab C"), ("Synthetic", "Lab C")]
    assert joined.ranking(series_id=2) == lab.ranking()


def test_all_problems_are_listed_and_nothing_is_stored(run, lab, tmp_path):
    lab.post("/series", series("Taken"))
    bundle(tmp_path / "in/1", "Fine")
    bundle(tmp_path / "in/2", "Faulty", text=CSV.replace("2.5\n", "2.S\n"), support="hinged")
    bundle(tmp_path / "in/3", "Missing", path="b.csv")
    bundle(tmp_path / "in/4", "Taken")
    (bundle(tmp_path / "in/5") / "series.json").write_text("{")
    output = run("import", tmp_path / "in", "--lab", "Lab A", expect=1).output
    for cause in (
        "Nothing was stored",
        "specimens.0.support",
        "Row 5 of",
        "no file “b.csv”",
        "already taken",
        "Not valid JSON",
    ):
        assert cause in output
    assert "Would import 1" in run("import", tmp_path / "in/1/series.json", "--lab", "Lab A", "--dry-run").stdout
    assert len(lab.every("/series")) == 1


def test_paths_stay_inside_the_bundle(run, tmp_path):
    (tmp_path / "secret.csv").write_text(CSV)
    for index, path in enumerate(
        ["../secret.csv", "..\\secret.csv", str(tmp_path / "secret.csv"), "C:secret.csv", "link.csv"]
    ):
        folder = bundle(tmp_path / str(index), path=path)
        (folder / "link.csv").symlink_to(tmp_path / "secret.csv")
        assert "outside the bundle" in run("import", folder, "--lab", "Lab A", expect=1).output


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_import_into_a_running_service(run, database_url, lab, tmp_path):
    lab.post("/series", series("Taken"))
    fine, taken = bundle(tmp_path / "1", "Fine"), bundle(tmp_path / "2", "Taken")
    with Server(database_url, "--no-seed") as server:
        send = ("import", "--url", server.url, fine)
        assert "401" in run(*send, expect=1, url="unused", DEFLECTDB_KEY="wrong").output
        assert "already taken" in run(*send, taken, expect=1, url="unused", DEFLECTDB_KEY=lab.key).output
        run(*send, "--dry-run", url="unused", DEFLECTDB_KEY=lab.key)
        assert len(lab.every("/series")) == 1
        run(*send, url="unused", DEFLECTDB_KEY=lab.key)
    assert lab.send("GET", f"/records/{lab.every('/records')[-1]['id']}/file").text == CSV
    assert "Cannot reach" in run(*send, expect=1, url="unused", DEFLECTDB_KEY=lab.key).output


@pytest.mark.sqlite_only
def test_an_export_is_known_inside_a_zip_and_its_damage_is_named(run, lab, other, databases, start_app, tmp_path):
    fill(lab, other)
    run("export", tmp_path / "out")
    url = databases.new("sqlite")
    run("import", shutil.make_archive(tmp_path / "packed", "zip", tmp_path, "out"), url=url)
    assert told(Client(start_app(url), lab.key)) == told(lab)
    shutil.rmtree(tmp_path / "out" / "0003-empty")
    assert "0003-empty" in run("import", tmp_path / "out", url=databases.new("sqlite")).stderr
    (tmp_path / "out" / "ledger.json").write_text('{"format": 1}')
    assert "damaged" in run("import", tmp_path / "out", expect=1).output
