"""What other people's generators make of the API's description."""

import csv
import importlib
import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from deflectdb.api.openapi import document
from deflectdb.api.routing import ROUTES
from deflectdb.schemas import examples
from tests.support.beams import series
from tests.support.client import fields_of
from tests.support.shared import ROOT

NODE_TOOLS = ROOT / "tests/web/node_modules/.bin"
DASHBOARD = """
import type { components, paths } from "./api";
type Ranking = paths["/api/v1/accuracy"]["get"]["responses"][200]["content"];
export const best = (answer: Ranking["application/json"]): number | null | undefined => answer.items[0].rmsle;
export const lines = (answer: Ranking["text/csv"]): string[] => answer.split("\\n");
// @ts-expect-error
export const shape: components["schemas"]["Section"]["shape"] = "circle";
"""


def run(*command, cwd):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(command, cwd=cwd, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "openapi.json").write_text(json.dumps(document()))
    return tmp_path


@pytest.mark.slow
@pytest.mark.skipif(not NODE_TOOLS.exists() and not os.environ.get("CI"), reason="run `make lint-web` first")
def test_typescript_types_compile_under_strict(folder):
    (folder / "dashboard.ts").write_text(DASHBOARD)
    run(NODE_TOOLS / "openapi-typescript", "openapi.json", "--output", "api.ts", cwd=folder)
    run(NODE_TOOLS / "tsc", "--strict", "--noEmit", "--lib", "es2022", "dashboard.ts", cwd=folder)


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_a_generated_python_client_reads_json_csv_and_downloads(folder, app, lab, monkeypatch):
    import httpx  # which only the slow tests have

    options = ["--path", "openapi.json", "--meta", "none", "--output-path", "generated", "--fail-on-warning"]
    run("openapi-python-client", "generate", *options, cwd=folder)
    monkeypatch.syspath_prepend(folder)
    models = importlib.import_module("generated.models")
    client = importlib.import_module("generated").AuthenticatedClient(
        "http://localhost", lab.key, httpx_args={"transport": httpx.WSGITransport(app)}
    )

    def call(operation, *path, **arguments):
        return importlib.import_module(f"generated.api.{operation}").sync(*path, client=client, **arguments)

    stored = call("series.create_series", body=models.Series.from_dict(series()))
    assert call("specimens.list_specimens").items[0].series_id == stored.id
    ranking = call("accuracy.rank_models").items
    assert {row.model: row.rmsle for row in ranking} == {name: row["rmsle"] for name, row in lab.ranking().items()}
    rows = csv.DictReader(io.StringIO(call("accuracy.rank_models_csv")))
    assert [row["model"] for row in rows] == [row.model for row in ranking]
    assert call("records.read_record_csv", 1) == lab.send("GET", "/records/1?format=csv").text
    assert "branson" in call(
        "predictions.predict_beam_csv", body=models.PredictionRequest.from_dict(examples.PREDICTION)
    )
    assert zipfile.ZipFile(call("export.export_bundles").payload).namelist()
    assert call("series.read_series", 99).status == 404

    changed = call("series.change_series", stored.id, body=models.SeriesPatch(notes="Only this."))
    assert (changed.notes, changed.status) == ("Only this.", "published")
    assert models.RecordPatch().to_dict() == {}


def test_a_path_ending_in_csv_is_the_same_table(lab, public):
    lab.post("/series", series())
    paths = [route.path.replace("{id}", "1") for route in ROUTES if route.csv_path and route.method == "GET"]
    assert "/accuracy/points" in paths
    for path in paths:
        ending, asked = (lab.send("GET", path + way) for way in (".csv", "?format=csv"))
        assert (ending.status_code, ending.text) == (asked.status_code, asked.text)
        for header in ("Content-Type", "Content-Disposition", "Access-Control-Allow-Origin"):
            assert ending.headers.get(header) == asked.headers.get(header)
    following = public.send("GET", "/accuracy.csv?limit=1").headers["Link"][1:].partition(">")[0]
    assert public.send("GET", following, expect=200).mimetype == "text/csv"
    assert fields_of(public.get("/accuracy.csv", 422, format="json")) == {"format"}
