"""CORS, ETags, pages, CSV and the API's description."""

import csv
import io
import re

import pytest
from openapi_spec_validator import validate

from deflectdb.api.routing import ROUTES
from deflectdb.schemas import examples
from tests.support.beams import series, specimen


def table(client, path):
    return list(csv.DictReader(io.StringIO(client.send("GET", path, expect=200).text, newline="")))


def test_reads_and_calculations_are_open_to_other_origins_and_writes_are_not(lab, public):
    origin = {"Origin": "https://dashboard.example"}
    for response in (public.send("GET", "/accuracy", headers=origin), public.send("GET", "/series/9", headers=origin)):
        assert response.headers["Access-Control-Allow-Origin"] == "*"
        assert "ETag" in response.headers["Access-Control-Expose-Headers"]
    assert public.send("OPTIONS", "/predictions").headers["Access-Control-Allow-Methods"] == "POST"
    assert public.send("OPTIONS", "/series").headers["Access-Control-Allow-Methods"] == "GET"
    assert "Access-Control-Allow-Origin" not in lab.send("POST", "/series", series()).headers


def test_an_etag_gives_304_until_the_answer_changes(lab, public):
    lab.post("/series", series())
    paths = ("/accuracy", "/accuracy?format=csv", "/specimens", "/specimens/1", "/series/1")
    tags = {path: {"If-None-Match": public.send("GET", path).headers["ETag"]} for path in paths}
    lab.post("/series", series("Hidden", status="draft"))
    for path in paths:
        assert public.send("GET", path, headers=tags[path], expect=304).data == b""
    lab.patch("/records/1", {"cracking_load_kn": 15})
    for path in paths:
        public.send("GET", path, headers=tags[path], expect=200)


def test_a_reply_to_a_key_is_kept_out_of_shared_caches(lab, public):
    assert "private" in lab.send("GET", "/accuracy").headers["Cache-Control"]
    assert public.send("GET", "/accuracy").headers["Vary"] == "Authorization"


def test_pages_neither_skip_nor_repeat_while_rows_come_and_go(lab):
    whole = lab.post("/series", series(specimens=[specimen(f"B{i}") for i in range(5)]))
    first = lab.get("/specimens", limit=2, shape="rectangle")
    lab.delete(f"/specimens/{first['items'][0]['id']}")
    lab.post("/specimens", specimen("B5", series_id=whole["id"]))
    assert [item["name"] for item in first["items"] + lab.every(first["next"])] == [f"B{i}" for i in range(6)]
    for path in ("/models", "/accuracy"):
        assert lab.every(path, limit=4) == lab.get(path)["items"]


@pytest.mark.sqlite_only
def test_csv_holds_every_row_and_the_same_figures(lab):
    lab.post("/series", series(specimens=[specimen(f"B{i}") for i in range(105)]))
    assert [row["section.width_mm"] for row in table(lab, "/specimens?format=csv")] == ["200.0"] * 105
    assert 'rel="next"' in lab.send("GET", "/specimens?format=csv&limit=5").headers["Link"]
    assert {row["model"]: float(row["mean"]) for row in table(lab, "/accuracy?format=csv")} == {
        model: row["mean"] for model, row in lab.ranking().items()
    }
    assert table(lab, "/records/1?format=csv")[1] == {"load_kn": "20.0", "deflection_mm": "0.45"}
    for path in ("/series", "/materials", "/records", "/models", "/accuracy/points", "/records/1/predictions"):
        assert table(lab, f"{path}?format=csv")
    empty = lab.send("GET", "/accuracy?format=csv&lab=nobody").text
    assert set(empty.strip().split(",")) == table(lab, "/accuracy?format=csv")[0].keys()
    assert "ratio" in lab.send("GET", "/published-results?format=csv").text


def test_text_that_a_spreadsheet_would_run_stays_text(lab):
    names = ["=1+1", "+A1", "-2", "@SUM(A1)", " =A1", "\t=A1"]
    lab.post("/series", series(specimens=[specimen(name, inferred={"=A1": "x"}) for name in names]))
    rows = table(lab, "/specimens?format=csv")
    assert [row["name"] for row in rows] == [f"'{name}" for name in names]
    assert not any("=" in header for header in rows[0])
    assert all(row["group"].startswith("'") for row in table(lab, "/accuracy?format=csv&group_by=specimen"))
    assert [item["name"] for item in lab.get("/specimens")["items"]] == names


def test_search_text_is_not_a_pattern(lab):
    lab.post("/series", series(specimens=[specimen("100%"), specimen("1000"), specimen("Über")]))
    assert len(lab.get("/specimens", q="üB")["items"]) == 1
    assert [item["name"] for item in lab.get("/specimens", q="0%")["items"]] == ["100%"]


@pytest.mark.sqlite_only
def test_the_description_is_valid_and_its_examples_work(lab):
    validate(lab.get("/openapi.json"))
    lab.post("/series", examples.SERIES | {"name": "First", "status": "published"})
    with_bodies = [route for route in ROUTES if route.body]
    assert with_bodies
    for route in with_bodies:
        lab.send(route.method, route.path.replace("{id}", "1"), route.example, route.status)


def test_the_docs_page_loads_nothing_from_elsewhere(public):
    page = public.send("GET", "/docs", expect=200).text
    assets = [link for link in re.findall(r'(?:src|href)="([^"]+)"', page) if not link.startswith("data:")]
    assert len(assets) == 3
    for link in assets:
        public.send("GET", f"/{link}", expect=200)


def test_the_catalogue_says_what_is_second_hand_and_what_was_tested(public):
    models = {model["id"]: model for model in public.get("/models")["items"]}
    assert models["akmaluddin-thomas"]["second_hand"] and models["ammash-muhaisin"]["second_hand"]
    assert models["olanitori"]["parameters"] == {"alpha": 0.24}
    assert (models["shaaban-nsc"]["tested_range"]["shapes"], models["ghali"]["tested_range"]) == (["T"], None)
