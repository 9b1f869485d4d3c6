import re

import numpy as np

from tests.support.beams import record, series, specimen
from tests.support.client import Client
from tests.support.synthetic import post_beams


def figures(client, **more):
    calibration = client.post("/calibrations", {"model": "branson", "fit": {"m": 3}} | more, 200)
    ranking = client.get("/accuracy", group_by="series", levels=7, **more)
    return ranking["items"], ranking["skipped"], calibration["parameters"], calibration["cross_validated"]


def test_a_snapshot_gives_the_same_figures_whatever_happens_later(lab, other, public, start_app, database_url):
    post_beams(lab, 3, 2, noise=0.1)
    load = np.linspace(1, 120, 2000)
    lab.post(
        "/series",
        series(specimens=[specimen(records=[record(load_kn=load.tolist(), deflection_mm=(load**1.3 / 70).tolist())])]),
    )
    other.post("/series", series("Draft", status="draft"))
    then = figures(public)
    response = other.send("POST", "/snapshots", {"name": "paper 2027 ü"}, 201)
    assert public.get(response.headers["Location"])["n_series"] == 4
    lab.post("/snapshots", {"name": "paper 2027 ü"}, 409)

    post_beams(lab, 1, 2, seed=1)
    lab.patch("/series/1", {"name": "Renamed", "status": "draft"})
    lab.patch(f"/materials/{lab.get('/specimens/3')['concrete']['id']}", {"modulus_mpa": 30000})
    for id in (1, 4):
        lab.delete(f"/series/{id}")
    assert figures(public) != then
    for client in (other, Client(start_app(database_url))):
        assert figures(client, snapshot="paper 2027 ü") == then
    public.get("/accuracy", 404, snapshot="none")
    public.get("/snapshots/a%00b", 404)


def test_the_hash_follows_the_content_and_survives_the_download(seeded, lab, run, databases, start_app, tmp_path):
    own = lab.post("/series", series())["id"]
    first = lab.post("/snapshots", {"name": "a"})["sha256"]
    lab.patch(f"/series/{own}", {"notes": "changed"})
    assert lab.post("/snapshots", {"name": "b"})["sha256"] != first
    (tmp_path / "a.zip").write_bytes(seeded.send("GET", "/snapshots/a/bundle", expect=200).data)
    url = databases.new("sqlite")
    run("import", tmp_path / "a.zip", "--lab", "Reader", url=url)
    reader = Client(start_app(url), run("key", "create", "--lab", "Reader", url=url).stdout.strip())
    assert reader.post("/snapshots", {"name": "copy"})["sha256"] == first
    assert reader.ranking() == seeded.ranking(snapshot="a")


def test_citations_stay_text_in_bibtex(lab):
    lab.post("/snapshots", {"name": "empty"}, 422)
    lab.post("/series", series("50% & }\\input{x}\n@misc{y,", citation="Synthetic_1 (2026)", doi="10.1000/a_b}"))
    lab.post("/snapshots", {"name": "../x"}, 422)
    lab.post("/snapshots", {"name": "a"})
    text = lab.send("GET", "/snapshots/a/bibtex", expect=200).text
    assert len(re.findall("@", text)) == 2 and text.count("{") == text.count("}")
    assert "\\input" not in text and r"50\% \&" in text
    assert r"howpublished = {Synthetic\_1 (2026)}" in text and "doi = {10.1000/a_b%7D}" in text
