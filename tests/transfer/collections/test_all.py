"""Every collection at once: by the command, in the library, and beside the service."""

import shutil

import pytest
import requests

import deflectdb
from deflectdb.cli.fetch_beside import fetch_missing
from tests.support.mirror import no_network
from tests.support.synthetic_workbook import WORKBOOK

pytestmark = [pytest.mark.usefixtures("trial", "tabulated", "own_cache"), pytest.mark.sqlite_only]


@pytest.fixture
def beside(database_url, monkeypatch):
    """What `serve --fetch` does in its other process. Gives the lines that it prints."""
    monkeypatch.setenv("DEFLECTDB_DATABASE_URL", database_url)
    return lambda url: list(fetch_missing(url))


def n_beams(client):
    return len(client.get("/specimens")["items"])


def test_one_collection_that_fails_does_not_keep_the_other_out(fetch, mirror, public):
    sound = mirror.files.pop(WORKBOOK)
    output = fetch("all", expect=1)
    assert "Nothing was stored of sheet" in output and "answered 404" in output and n_beams(public) == 4
    mirror.files[WORKBOOK] = sound
    assert "Added 5 beams" in fetch("all") and n_beams(public) == 9


def test_the_library_gives_the_beams_and_the_scores_of_a_database(fetch, seeded, mirror):
    fetched = deflectdb.fetch("all")
    assert repr(fetched) == "<14 tests of 9 specimens in 4 series>"
    assert len(deflectdb.fetch("trial")) == 4
    fetch("all")
    assert len(mirror.asked) == 5  # they share a cache
    tests = deflectdb.load(deflectdb.load(), fetched)
    names = [specimen.name for series in tests.series for specimen in series.specimens]
    assert sorted(names) == sorted(one["name"] for one in seeded.get("/specimens")["items"])
    ours, served = deflectdb.accuracy(tests, "bischoff")["bischoff"], seeded.ranking()["bischoff"]
    assert (ours.n_specimens, ours.rmsle) == (served["n_specimens"], pytest.approx(served["rmsle"]))


def test_the_library_says_why_it_cannot_fetch(monkeypatch):
    with pytest.raises(deflectdb.Problem, match="Choose from: sheet, trial, all"):
        deflectdb.fetch("other")
    monkeypatch.setenv("DEFLECTDB_MIRROR", no_network())
    with pytest.raises(deflectdb.Problem, match="cannot be reached"):
        deflectdb.fetch("all")


def test_beside_the_service_no_network_is_one_line_and_the_next_start_tries_again(beside, mirror, public, tmp_path):
    [line] = beside(no_network().replace("//", "//me:secret@"))
    assert "sheet and trial" in line and "cannot be reached" in line and "secret" not in line and "\n" not in line
    assert n_beams(public) == 0
    assert "Fetched sheet: 5 beams in 2 series" in beside(mirror.url)[0] and n_beams(public) == 9
    shutil.rmtree(tmp_path / "cache")
    assert (beside(mirror.url), len(mirror.asked)) == ([], 5)


def test_beside_the_service_a_bad_file_keeps_only_its_own_collection_out(beside, mirror, public):
    mirror.files[WORKBOOK] = b"Something else"
    added, failed = beside(mirror.url)
    assert "Fetched trial" in added and "Could not fetch sheet" in failed and "hash does not match" in failed
    assert "\n" not in failed and n_beams(public) == 4


def test_a_host_that_drops_packets_is_waited_for_once_and_the_cache_still_serves(beside, mirror, monkeypatch):
    tried = []

    def time_out(_, url, **__):
        tried.append(url)
        raise requests.ConnectTimeout

    with monkeypatch.context() as patch:
        patch.setattr(requests.Session, "get", time_out)
        [line] = beside(mirror.url)
    assert "sheet and trial" in line and "in time" in line and len(tried) == 1
    deflectdb.fetch("trial")
    monkeypatch.setattr(requests.Session, "get", time_out)
    assert "Fetched trial" in beside(mirror.url)[0]
