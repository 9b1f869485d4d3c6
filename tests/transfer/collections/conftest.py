import hashlib
import json

import pytest

from deflectdb.transfer.collections import catalogue
from tests.support.beams import POINT, series, specimen
from tests.support.mirror import Mirror
from tests.support.synthetic_workbook import RULES, WORKBOOK, workbook


@pytest.fixture
def mirror():
    with Mirror({}) as started:
        yield started


@pytest.fixture
def fetch(run, mirror, tmp_path):
    """Runs the command, always against the mirror and with a cache of its own."""

    def invoke(*arguments, **options):
        env = {"DEFLECTDB_MIRROR": mirror.url, "XDG_CACHE_HOME": str(tmp_path / "cache")}
        return run("fetch", *arguments, **env | options).output

    return invoke


@pytest.fixture
def trial(mirror, tmp_path, monkeypatch):
    """The only collection is `trial`: the synthetic series One and Two, each with the beams B1 and B2."""
    folder, sources = tmp_path / "collections" / "trial", []
    for i, name in enumerate(("One", "Two")):
        beams = []
        for j, beam in enumerate(("B1", "B2")):
            data = f"Load (kN),Deflection (mm)\n0,0\n20,0.45\n40,1.7\n80,4.4\n120,7.{i}{j}\n".encode()
            mirror.files[f"/owner/tests/abc123/raw data/{name}#{beam}.csv"] = data
            place = {"repository": "owner/tests", "commit": "abc123", "path": f"raw data/{name}#{beam}.csv"}
            sha256 = hashlib.sha256(data).hexdigest()
            sources.append(place | {"file": f"{name}/{beam}.csv", "sha256": sha256, "bytes": len(data)})
            beams.append(specimen(beam, records=[{"name": "test", "loading": POINT, "file": {"path": f"{beam}.csv"}}]))
        (folder / name).mkdir(parents=True)
        described = series(name, citation=f"Report {name}", license="CC0-1.0", specimens=beams)
        (folder / name / "series.json").write_text(json.dumps(described))
    (folder / "sources.json").write_text(json.dumps(sources))
    monkeypatch.setattr(catalogue, "FOLDER", folder.parent)
    return folder


@pytest.fixture
def tabulated(mirror, tmp_path, monkeypatch):
    """Adds the collection `sheet`, read as `espion` is. Gives a function that replaces its workbook."""
    folder = tmp_path / "collections" / "sheet"
    folder.mkdir(parents=True)
    (folder / "programmes.json").write_text(json.dumps(RULES))
    monkeypatch.setattr(catalogue, "FOLDER", folder.parent)

    def publish(data):
        mirror.files[WORKBOOK] = data
        place = {"repository": "owner/sheet", "commit": "abc123", "path": "all beams.xlsx"}
        source = place | {"file": "beams.xlsx", "sha256": hashlib.sha256(data).hexdigest(), "bytes": len(data)}
        (folder / "sources.json").write_text(json.dumps([source]))

    publish(workbook())
    return publish


@pytest.fixture
def own_cache(mirror, tmp_path, monkeypatch):
    """For what fetches without the command: the same mirror and cache as `fetch` has."""
    monkeypatch.setenv("DEFLECTDB_MIRROR", mirror.url)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
