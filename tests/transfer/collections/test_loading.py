"""Each beam of a collection is stored once, whatever the database has been through."""

import json
import shutil
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from deflectdb.store.database import Database
from deflectdb.store.writing import fetched
from deflectdb.transfer.collections import catalogue, loading
from deflectdb.transfer.collections.downloads import Host
from tests.support.beams import record, series, specimen
from tests.support.client import Client

pytestmark = pytest.mark.usefixtures("trial")


@pytest.fixture
def literature(app, new_key):
    return Client(app, new_key("Literature"))


def stored(client):
    return [(one["lab"], one["name"], one["n_specimens"]) for one in client.get("/series")["items"]]


WHOLE = [("Literature", "One", 2), ("Literature", "Two", 2)]


def test_a_folder_of_data_is_a_collection(fetch, public):
    assert all(text in fetch() for text in ("trial: 4 beams in 2 series", "CC0-1.0", "github.com/owner/tests"))
    assert "Choose from: trial" in fetch("../trial", expect=1)
    assert stored(public) == []
    fetch("trial")
    assert stored(public) == WHOLE
    assert public.get("/records/4")["deflection_mm"] == [0, 0.45, 1.7, 4.4, 7.11]


def test_a_second_run_needs_no_network_and_no_cache(fetch, public, mirror, tmp_path):
    fetch("trial")
    shutil.rmtree(tmp_path / "cache")
    assert "Nothing was added" in fetch("trial")
    assert (stored(public), len(mirror.asked)) == (WHOLE, 4)


def test_changes_stay_and_what_was_deleted_returns_only_on_request(fetch, literature):
    fetch("trial")
    literature.patch("/series/1", {"name": "Ours", "citation": "Corrected"})
    literature.patch("/records/1", {"deflection_mm": [0, 0.5, 1.8, 4.5, 7.2]})
    literature.delete("/specimens/2")
    literature.delete("/series/2")
    assert "--again" in fetch("trial")
    assert stored(literature) == [("Literature", "Ours", 1)]
    assert "Added 3 beams" in fetch("trial", "--again")
    assert stored(literature) == [("Literature", "Ours", 2), ("Literature", "Two", 2)]
    assert literature.get("/records/1")["deflection_mm"][1] == 0.5


def test_a_restored_export_remembers_what_was_deleted(fetch, run, literature, databases, tmp_path):
    fetch("trial")
    literature.delete("/series/2")
    run("export", tmp_path / "export")
    run("import", tmp_path / "export", url=(url := databases.new("sqlite")))
    assert "Nothing was added" in fetch("trial", url=url)


def test_a_beam_that_another_lab_has_published_is_left_out_while_it_does(fetch, lab):
    redrawn = specimen("B1", records=[record(deflection_mm=[0, 0.5, 1.7, 4.4, 7.1])])
    lab.post("/series", series("Theirs", citation="Report Two", specimens=[redrawn]))
    assert "Lab A already has 1 of the 4" in fetch("trial")
    assert stored(lab) == [("Lab A", "Theirs", 1), ("Literature", "One", 2), ("Literature", "Two", 1)]
    lab.delete("/series/1")
    fetch("trial")
    assert stored(lab) == WHOLE


def test_a_copy_under_other_names_is_known_by_its_readings(fetch, lab, mirror, tmp_path):
    lab.post("/series", series("Theirs", specimens=[specimen("X")]))  # the curve of One's B1
    assert "Lab A already has 1 of the 4" in fetch("trial")
    assert stored(lab)[1:] == [("Literature", "One", 1), ("Literature", "Two", 2)]
    shutil.rmtree(tmp_path / "cache")
    assert "Nothing was added" in fetch("trial")
    assert len(mirror.asked) == 4


def test_another_labs_draft_is_reported_and_keeps_nothing_from_the_public(fetch, lab, public):
    lab.post("/series", series("One", status="draft"))
    assert "Lab A has 1 of them in drafts" in fetch("trial")
    assert stored(public) == WHOLE


def test_a_series_that_cannot_be_stored_leaves_none_behind(fetch, literature):
    literature.post("/series", {"name": "Two", "citation": "Another report"})
    assert "“Two” is already taken" in fetch("trial", expect=1)
    assert stored(literature) == [("Literature", "Two", 0)]
    literature.delete("/series/1")
    fetch("trial")
    assert stored(literature) == WHOLE


@pytest.mark.parametrize(
    ("field", "value"), [("sha256", None), ("sha256", "abc"), ("bytes", "60"), ("file", "One/../..")]
)
def test_a_faulty_list_of_sources_names_the_field(fetch, trial, field, value):
    first, *rest = json.loads((trial / "sources.json").read_text())
    (trial / "sources.json").write_text(json.dumps([first | {field: value}, *rest]))
    assert field in fetch("trial", expect=1).partition("sources.json: ")[2]


def test_a_fetch_that_is_interrupted_while_it_stores_leaves_nothing(fetch, public, monkeypatch):
    store = fetched.store

    def store_until_the_second(session, series, inventory):
        if series.name == "Two":
            sys.exit(1)  # as a signal ends `serve --fetch`
        return store(session, series, inventory)

    with monkeypatch.context() as patch:
        patch.setattr(fetched, "store", store_until_the_second)
        fetch("trial", expect=1)
    assert stored(public) == []
    fetch("trial")
    assert stored(public) == WHOLE


def test_a_release_that_adds_a_series_and_describes_the_others_further_adds_just_that(fetch, trial, mirror, public):
    later = trial.parent / "later"
    (trial / "Two").rename(later)
    fetch("trial")
    later.rename(trial / "Two")
    bundle = trial / "One" / "series.json"
    bundle.write_text(bundle.read_text().replace('"kind": "steel"', '"kind": "steel", "surface": "ribbed"'))
    assert "Added 2 beams in 1 series" in fetch("trial")
    assert (stored(public), len(mirror.asked)) == (WHOLE, 4)


def test_two_fetches_at_once_store_one_copy(database_url, public, mirror, monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    both_found_nothing = threading.Barrier(2, timeout=60)

    def files(sources):
        both_found_nothing.wait()
        return Host(mirror.url).download(sources)

    def added(_):
        database = Database(database_url)
        try:
            return loading.load(database, catalogue.collection("trial"), files).beams
        finally:
            database.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(added, range(2))) == [0, 4]
    assert stored(public) == WHOLE
