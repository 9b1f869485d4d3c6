"""Exports that release 0.1 could not import."""

import json
import lzma
import zipfile
from pathlib import Path

import pytest
from alembic import command

from deflectdb import limits
from deflectdb.store import startup
from deflectdb.store.database import alembic_config
from deflectdb.transfer.bundles import archives, sending
from deflectdb.transfer.seeds import seed
from tests.support.beams import POINT, record, series, specimen
from tests.support.client import Client
from tests.support.everything import fill
from tests.support.files import CSV
from tests.support.server import Server

RELEASED = Path(__file__).parents[2] / "released" / "0.1"


@pytest.fixture
def elsewhere(databases, migrated, backend, start_app):
    """Another installation's address, and its public."""
    url = databases.new(backend, migrated[backend])
    return url, Client(start_app(url))


def download(client, path, target):
    target.write_bytes(client.send("GET", path, expect=200).data)
    return target


def curves(client):
    return [
        (one["name"], one["readings_sha256"], one["file"] and one["file"]["sha256"]) for one in client.every("/records")
    ]


@pytest.mark.postgresql_if_there
def test_a_series_too_large_for_one_request_restores_and_is_sent_in_several(
    lab, run, elsewhere, databases, start_app, tmp_path
):
    many = [record(f"r{i}", load_kn=[], deflection_mm=[]) for i in range(limits.RECORDS_PER_SPECIMEN)]
    lab.post("/series", series(specimens=[specimen("first"), specimen(records=many)]))
    edited = lab.upload("/records", CSV.encode(), record={"specimen_id": 2, "name": "file", "loading": POINT})
    lab.patch(f"/records/{edited['id']}", {"deflection_mm": [0, 0.3, 0.8, 2.6, 4.2]})
    export = download(lab, "/export", tmp_path / "all.zip")
    run("import", export, url=(local := databases.new("sqlite")))
    url, public = elsewhere
    key = run("key", "create", "--lab", "Lab C", url=url).stdout.strip()
    with Server(url, "--no-seed") as server:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(sending, "_send_record", lambda service, _: service.ask("POST", "records", body={}))
            assert (
                "Nothing was stored" in run("import", export, "--url", server.url, expect=1, DEFLECTDB_KEY=key).output
            )
        assert Client(public.app, key).every("/series") == []
        run("import", export, "--url", server.url, DEFLECTDB_KEY=key)
        assert "Passed over 1" in run("import", export, "--url", server.url, DEFLECTDB_KEY=key).stdout
    assert curves(public) == curves(Client(start_app(local))) == curves(lab)


def test_a_large_json_is_read_from_disk_whatever_the_limits_but_a_bomb_is_not(
    lab, run, elsewhere, monkeypatch, tmp_path
):
    load = [i / 1000 for i in range(120_000)]
    lab.post(
        "/series", series(specimens=[specimen(records=[record(load_kn=load, deflection_mm=[p / 17 for p in load])])])
    )
    export = download(lab, "/export", tmp_path / "all.zip")
    monkeypatch.setattr(archives, "_IN_MEMORY", 1000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    monkeypatch.setattr(limits, "JSON_VALUES", 10)
    url, public = elsewhere
    run("import", export, url=url)
    assert curves(public) == curves(lab)
    with zipfile.ZipFile(tmp_path / "bomb.zip", "w", zipfile.ZIP_DEFLATED) as bomb:
        bomb.writestr("series.json", b" " * 5_000_000)
    assert "as no real data does" in run("import", tmp_path / "bomb.zip", "--lab", "A", expect=1).output


@pytest.mark.sqlite_only
def test_one_default_installation_takes_anothers_export_and_counts_no_seed_twice(
    seeded, lab, other, run, elsewhere, tmp_path
):
    fill(lab, other)
    export, (url, public) = download(seeded, "/export", tmp_path / "all.zip"), elsewhere
    count = seed(public.app.extensions["deflectdb"].database)
    assert f"Passed over {count} series" in run("import", export, url=url).stdout
    assert "Imported 0 series" in run("import", export, url=url).stdout
    key = run("key", "create", "--lab", "Lab C", url=url).stdout.strip()
    with Server(url) as server:
        assert "Imported 0 series" in run("import", export, "--url", server.url, DEFLECTDB_KEY=key).stdout
    assert public.ranking()["ghali"] == seeded.ranking()["ghali"]
    assert len(public.every("/materials", listed=True, lab="Lab A")) == 2
    lab.patch(f"/specimens/{lab.every('/specimens', lab='Lab A')[0]['id']}", {"span_mm": 3001})
    assert "already taken" in run("import", download(seeded, "/export", export), url=url, expect=1).output


@pytest.mark.parametrize("lab_option", [(), ("--lab", "Referee")])
def test_a_snapshot_with_one_name_in_two_labs_verifies(lab_option, lab, other, run, elsewhere, tmp_path):
    for client in (lab, other):
        client.post("/series", series("Series 1"))
    frozen = lab.post("/snapshots", {"name": "paper"})
    url, public = elsewhere
    run("import", download(lab, "/snapshots/paper/bundle", tmp_path / "paper.zip"), *lab_option, url=url)
    referee = Client(public.app, run("key", "create", "--lab", "Referee", url=url).stdout.strip())
    assert referee.post("/snapshots", {"name": "again"})["sha256"] == frozen["sha256"]


def test_a_snapshot_of_the_release_keeps_its_hash(run, elsewhere, start_app, tmp_path):
    (tmp_path / "old").write_bytes(lzma.decompress((RELEASED / "database.sqlite3.xz").read_bytes()))
    old = Client(start_app(f"sqlite:///{tmp_path / 'old'}"))
    startup.prepare(old.app.extensions["deflectdb"].database)
    [(frozen, _)] = json.loads(lzma.decompress((RELEASED / "answers.json.xz").read_bytes()))[0]["told"]["snapshots"]
    url, public = elsewhere
    run("import", download(old, f"/snapshots/{frozen['name']}/bundle", tmp_path / "old.zip"), url=url)
    referee = Client(public.app, run("key", "create", "--lab", "Referee", url=url).stdout.strip())
    assert referee.post("/snapshots", {"name": "again"})["sha256"] == frozen["sha256"]


def test_a_draft_that_its_date_released_is_hidden_again_by_moving_the_date(lab, run, elsewhere, tmp_path):
    lab.post("/series", series(status="draft", release_date="2020-01-01"))
    run("export", tmp_path / "out")
    url, public = elsewhere
    run("import", tmp_path / "out", url=url)
    assert public.get("/series/1")["status"] == "published"
    Client(public.app, lab.key).patch("/series/1", {"release_date": "2999-01-01"})
    public.get("/series/1", 404)


def test_a_materials_history_stays_hidden_with_its_series_also_in_data_of_the_release(
    lab, public, database, run, elsewhere, tmp_path
):
    id = lab.post("/series", series())["specimens"][0]["concrete"]["id"]
    lab.patch(f"/materials/{id}", {"strength_mpa": 31})
    lab.patch("/series/1", {"status": "draft"})
    lab.patch("/specimens/1", {"concrete": {"strength_mpa": 32}})
    public.get(f"/materials/{id}/history", 404)

    run("export", tmp_path / "out")
    ledger = json.loads((tmp_path / "out" / "ledger.json").read_text())
    ledger["format"], ledger["history"][0]["series_id"] = 1, None
    (tmp_path / "out" / "ledger.json").write_text(json.dumps(ledger))
    run("import", tmp_path / "out", url=elsewhere[0])
    config = alembic_config()
    with database.changing_schema() as config.attributes["connection"]:
        command.downgrade(config, "0002")
    startup.prepare(database)
    for client in (public, elsewhere[1]):
        client.get(f"/materials/{id}/history", 404)
        assert client.every("/materials") == []
        Client(client.app, lab.key).patch("/series/1", {"status": "published"})
        assert client.get(f"/materials/{id}/history")["items"][0]["version"]["strength_mpa"] == 30
