"""What can go wrong between the mirror and the cache."""

import base64
import subprocess
import sys
import threading

import pytest

from deflectdb.transfer import connection
from deflectdb.transfer.collections import downloads
from tests.support.mirror import Mirror

LAST = "/owner/tests/abc123/raw data/Two#B2.csv"
pytestmark = [pytest.mark.usefixtures("trial"), pytest.mark.sqlite_only]


def cut_short(handler):
    handler.begin(60)
    handler.wfile.write(b"Load")


def silent(handler):
    handler.begin(60)
    threading.Event().wait(2)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (None, "answered 404"),
        (b"Load (kN),Deflection (mm)\n0,0\n20,0.45\n", "SHA-256"),
        (b"<html>Sign in to use this network</html>" * 9, "SHA-256"),
        (cut_short, "cut short"),
        (silent, "in time"),
    ],
    ids=["missing", "changed", "longer", "cut short", "silent"],
)
def test_a_bad_file_stores_nothing_and_the_next_run_goes_on(
    fetch, mirror, public, tmp_path, monkeypatch, answer, message
):
    monkeypatch.setattr(downloads, "TIMEOUTS", (10, 0.5 if answer is silent else 30))
    sound, mirror.files[LAST] = mirror.files[LAST], answer
    output = fetch("trial", expect=1)
    assert message in output and "Nothing was stored" in output and "B2.csv" in output
    assert public.get("/series")["items"] == []
    assert len(list((tmp_path / "cache" / "deflectdb").iterdir())) == 3
    mirror.files[LAST] = sound
    assert "Added 4 beams" in fetch("trial")
    assert len(mirror.asked) == 5


def test_no_network(fetch, mirror, public):
    mirror.__exit__()
    output = fetch("trial", expect=1, DEFLECTDB_MIRROR=mirror.url.replace("//", "//me:secret@"))
    assert "cannot be reached" in output and mirror.url in output and "secret" not in output
    assert public.get("/series")["items"] == []


def test_the_cache_serves_another_database_but_for_a_damaged_file(fetch, mirror, databases, tmp_path):
    fetch("trial")
    damaged = next((tmp_path / "cache" / "deflectdb").iterdir())
    sound = damaged.read_bytes()
    damaged.write_bytes(sound.replace(b"4.4", b"9.9"))
    assert "Added 4 beams" in fetch("trial", url=databases.new("sqlite"))
    assert (len(mirror.asked), damaged.read_bytes()) == (5, sound)


def test_a_cache_that_cannot_be_written(fetch, tmp_path):
    (tmp_path / "cache").touch()
    assert f"into the cache {tmp_path / 'cache'}" in fetch("trial", expect=1)


@pytest.mark.parametrize(
    "form",
    [
        "127.0.0.1:{}",
        "ftp://127.0.0.1:{}",
        "http://127.0.0.1:{}x",
        "http://127.0.0.1:{}/?a",
        "http://:{}",
        "http://[::1:{}",
    ],
)
def test_a_malformed_mirror(fetch, mirror, form):
    assert "DEFLECTDB_MIRROR must be" in fetch("trial", expect=1, DEFLECTDB_MIRROR=form.format(mirror.server_port))


def test_a_mirror_with_a_password_a_path_and_a_slash(fetch, mirror):
    mirror.files = {f"/github{path}": data for path, data in mirror.files.items()}
    fetch("trial", DEFLECTDB_MIRROR=mirror.url.replace("//", "//me:secret@") + "/github/")
    assert {sent for _, sent in mirror.asked} == {"Basic " + base64.b64encode(b"me:secret").decode()}


def test_loopback_gets_no_proxy_and_no_password_from_netrc(fetch, mirror, tmp_path):
    (tmp_path / "netrc").write_text("default login me password secret")
    with Mirror({}) as proxy:
        fetch("trial", NETRC=str(tmp_path / "netrc"), http_proxy=proxy.url, no_proxy=None, NO_PROXY=None)
    assert (proxy.asked, {sent for _, sent in mirror.asked}) == ([], {None})


def test_another_host_is_reached_through_the_proxy(fetch, mirror, monkeypatch):
    monkeypatch.setattr(connection, "_is_loopback", lambda _: False)
    with Mirror({mirror.url + path: data for path, data in mirror.files.items()}) as proxy:
        fetch("trial", http_proxy=proxy.url, no_proxy=None, NO_PROXY=None)
    assert (len(proxy.asked), mirror.asked) == (4, [])


def test_other_commands_do_not_import_pooch():
    code = "import sys, deflectdb.cli; print('pooch' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
