import os
import re
import subprocess
import sys

import pytest
import requests

from tests.support.client import Client
from tests.support.server import COMMAND, Server
from tests.support.synthetic import post_beams


def test_a_key_is_all_that_is_printed_and_it_works_until_revoked(run, databases, backend, start_app):
    url = databases.new(backend)  # without even a schema
    key = run("key", "create", "--lab", "Lab Ü", url=url).stdout.removesuffix("\n")
    assert re.fullmatch(r"ddb_[0-9a-f]{64}", key)
    client = Client(start_app(url), key)
    assert client.post("/series", {"name": "x"})["lab"] == "Lab Ü"
    listing = run("key", "list", url=url).stdout
    assert key[:12] in listing and key not in listing
    run("key", "revoke", "1", url=url)
    client.post("/series", {"name": "y"}, 401)
    assert "no such key" in run("key", "revoke", "7", url=url, expect=1).output


def test_accuracy_prints_the_ranking(run, seeded):
    [beam] = seeded.get("/specimens", name="L-beam")["items"]
    output = run("accuracy", "--inputs", "published", "--levels", "1", "--specimen-id", beam["id"]).stdout
    assert re.search(r"1 +Olanitori +olanitori +1 +1 +1\.0280", output)
    assert re.search(r"branson +1 +1 +0\.2467", output)
    output = run("accuracy").stdout
    assert "too little data to rank the models: 5 beams from 5 series" in output and "deflectdb fetch bmcs" in output
    assert "olanitori was fitted to Olanitori 2019" in output
    assert "gebre skips too many beams to be ranked. It competes with --support simple." in output
    assert "Olanitori 2019 [unchecked]" in run("accuracy", "--group-by", "series", "--model", "branson").stdout
    assert "levels: Must be" in run("accuracy", "--levels", "0", expect=1).output


def test_accuracy_gives_the_verdict_and_the_influential_beams(run, lab):
    assert "deflectdb fetch bmcs" in run("accuracy").stdout
    post_beams(lab, 3, 4, noise=0.02)
    [odd] = post_beams(lab, 1, 1, seed=1, m=2)[0]["specimens"]
    asked = ("accuracy", "--model", "branson", "--model", "olanitori", "--weight", "series")
    output = run(*asked).stdout
    assert output.startswith("On 13 beams from 4 series, Branson is the best") and "fetch" not in output
    assert re.search(r"branson .* 100% +1-1", output)
    assert f"{odd['id']}: B0 of Synthetic 1-0" in output
    assert run(*asked, "--exclude-specimen-id", odd["id"]).stdout.startswith("On 12 beams from 3 series")


def test_a_database_that_cannot_be_used_is_named_without_a_traceback(run, tmp_path):
    assert "DEFLECTDB_DATABASE_URL must be" in run("accuracy", url="nonsense", expect=1).output
    (tmp_path / "notes.txt").write_text("not a database, " * 100)
    assert "Cannot use the database" in run("accuracy", url=f"sqlite:///{tmp_path}/notes.txt", expect=1).output


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_serve_migrates_seeds_and_prints_a_key_once(run, databases, backend):
    url = databases.new(backend)
    with Server(url) as server:
        [key] = re.findall(r"ddb_\w+", server.output)
        assert len(requests.get(f"{server.api}/series").json()["items"]) == 7
        posted = requests.post(f"{server.api}/series", json={"name": "x"}, headers={"Authorization": f"Bearer {key}"})
        assert posted.status_code == 201
        assert "Cannot listen" in run("serve", "--port", server.port, expect=1).output
    with Server(url) as server:
        assert "ddb_" not in server.output
        assert len(requests.get(f"{server.api}/series").json()["items"]) == 7


@pytest.mark.slow
def test_serve_without_the_seed_data(databases):
    with Server(databases.new("sqlite"), "--no-seed") as server:
        assert requests.get(f"{server.api}/series").json()["items"] == []


@pytest.mark.sqlite_only
def test_a_name_that_the_outputs_code_page_lacks_is_escaped(database_url, new_key):
    new_key("Büro 李")
    env = os.environ | {"DEFLECTDB_DATABASE_URL": database_url, "PYTHONIOENCODING": "cp1252"}
    listed = subprocess.run([*COMMAND, "key", "list"], env=env, capture_output=True, check=True).stdout
    assert "Büro \\u674e" in listed.decode("cp1252")


def test_the_help_lists_every_command_without_loading_any():
    script = "import sys, deflectdb.cli as cli; cli.main(['--help'], standalone_mode=False); print(*sys.modules)"
    words = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"accuracy", "export", "fetch", "import", "key", "serve"} <= set(words)
    assert not {"numpy", "sqlalchemy", "flask"} & set(words)
