import socket

import pytest

import deflectdb
from tests.support.beams import POINT, series
from tests.support.files import CSV
from tests.support.mock_host import mock_host
from tests.support.server import in_a_thread
from tests.support.shared import ROOT

EMPTY = (200, {}, {"items": [], "next": None})


@pytest.mark.sqlite_only
def test_it_uploads_lists_ranks_and_loads(seeded, lab, tmp_path):
    (tmp_path / "B1.csv").write_text(CSV)
    with in_a_thread(seeded.app) as server:
        client = deflectdb.Client(server.url, lab.key)
        assert client.upload(series(status="draft")).stored == client.upload(series(status="draft")).passed_over
        [beam] = client.specimens(lab="Lab A")
        assert client.upload(tmp_path / "B1.csv", specimen_id=beam.id, loading=POINT).file.name == "B1.csv"
        assert [one.id for one in client.specimens(limit=2)] == [one["id"] for one in lab.every("/specimens")]
        assert client.accuracy(model=["ghali", "ec2"], limit=1)["ec2"] == lab.ranking(model=["ghali", "ec2"])["ec2"]
        assert list(client.points(model="ghali", limit=7)) == lab.every("/accuracy/points", model="ghali")
        assert deflectdb.accuracy(client.load())["ghali"].rmsle == client.accuracy()["ghali"].rmsle
        table, defaults = ROOT / "tests/data/table-cases/ignore_by_position.csv", {"series": "T", "support": "simple"}
        sent = client.upload_table(table, dry_run=True, ignore_unknown=True, defaults=defaults)
        assert [one.name for one in sent["items"]] == ["B1"]
        assert client.upload(deflectdb.read_table(table, ignore_unknown=True, defaults=defaults)).stored == ["T"]
        assert len(deflectdb.Client(server.api).load()) == len(deflectdb.load())
        with pytest.raises(deflectdb.Problem) as raised:
            client.accuracy(levels=0)
        assert (raised.value.field, raised.value.status) == ("levels", 422)


def test_it_waits_as_it_is_asked_to_but_not_for_ever(monkeypatch):
    monkeypatch.setattr("time.sleep", (waits := []).append)
    with mock_host((429, {"Retry-After": "7"}, {}), (503, {"Retry-After": "2"}, {}), EMPTY) as (url, _):
        assert (deflectdb.Client(url).series(), waits) == ([], [7, 2])
    with (
        mock_host((429, {"Retry-After": "9999"}, {"detail": "Busy"})) as (url, _),
        pytest.raises(deflectdb.Problem, match="Busy"),
    ):
        deflectdb.Client(url).series()


def test_the_key_meets_no_netrc_proxy_redirect_or_foreign_page(monkeypatch, tmp_path, run):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login someone password secret\n")
    (tmp_path / "series.json").write_text('{"name": "Empty"}')
    with mock_host(EMPTY) as (elsewhere, asked_elsewhere):
        for name, value in {"NETRC": tmp_path / "netrc", "HTTP_PROXY": elsewhere, "http_proxy": elsewhere}.items():
            monkeypatch.setenv(name, str(value))
        for name in ("NO_PROXY", "no_proxy"):
            monkeypatch.delenv(name, raising=False)
        with mock_host((200, {}, {"items": [], "next": f"{elsewhere}/?cursor=5"}), EMPTY) as (url, asked):
            deflectdb.Client(url, "ddb_key").series()
        assert [key for _, key in asked] == ["Bearer ddb_key"] * 2 and "cursor=5" in asked[1][0]
        with mock_host((307, {"Location": elsewhere}, None)) as (url, asked):
            output = run("import", tmp_path / "series.json", "--url", url, expect=1, DEFLECTDB_KEY="ddb_key").output
        assert [key for _, key in asked] == ["Bearer ddb_key"] and f"points to {elsewhere}" in output
    assert asked_elsewhere == []


def test_no_error_shows_a_password_that_is_in_the_address():
    def message(url):
        client = deflectdb.Client(url.replace("//", "//me:hunter2@"))
        with pytest.raises(deflectdb.Problem) as raised:
            client.series()
        return f"{client!r} {raised.value} {raised.value.errors}"

    moved = 307, {"Location": "http://me:hunter2@127.0.0.1/moved"}, None
    with mock_host((500, {}, {"detail": "Broken"}), (200, {}, None), moved) as (url, asked), socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        messages = [message(url) for _ in range(3)] + [message(f"http://127.0.0.1:{deaf.getsockname()[1]}")]
    assert all("http://127.0.0.1:" in one and "hunter2" not in one for one in messages), messages
    assert asked[0][1] == "Basic bWU6aHVudGVyMg=="
    with pytest.raises(deflectdb.Problem, match=r"^http://\[::1 is not an address"):
        deflectdb.Client("http://me:hunter2@[::1")
