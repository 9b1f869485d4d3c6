"""The order of /accuracy, and how sure it says it is."""

import csv
import io
import json

import numpy as np
import pytest
from pytest import approx

from deflectdb.mechanics.models import FIRST_MODELS, MODELS
from tests.support.beams import record, series, specimen
from tests.support.client import Client, fields_of
from tests.support.shared import ROOT, SHARED, expected, needs_shared
from tests.support.synthetic import post_beams


@pytest.fixture
def uneven(lab):
    """Synthetic: twelve beams in series of 1, 3 and 8, that follow Branson's formula with different exponents."""
    return [post_beams(lab, 1, size, seed=size, m=m, noise=0.05)[0] for size, m in ((1, 5), (3, 3), (8, 2.8))]


@needs_shared
@pytest.mark.sqlite_only
def test_42_real_beams_against_a_separate_implementation(run, public):
    run("import", SHARED / "collection", SHARED / "classics", "--lab", "Literature")
    answer, rows = public.get("/accuracy", model=FIRST_MODELS), public.ranking(model=FIRST_MODELS)
    by_series = public.ranking(weight="series", model=FIRST_MODELS)
    for wanted in expected("collection.csv"):
        for name in ("n_specimens", "n_points", "mean", "sd", "rmsle"):
            assert rows[wanted["model"]][name] == approx(float(wanted[name]), rel=0.003)
    assert len(expected("collection-by-series.csv")) == 19
    for wanted in expected("collection-by-series.csv"):
        row, weighed = rows[wanted["model"]], by_series[wanted.pop("model")]
        *figures, chance = (float(value) if value else None for value in wanted.values())
        assert [weighed["mean"], weighed["rmsle"], *row["ci95_series"]] == approx(figures, rel=0.003)
        assert row["chance_best"] == approx(chance, abs=0.03)
    assert (next(iter(rows)), next(iter(by_series))) == ("ghali", "bischoff")
    assert answer["verdict"] == {
        "best": None,
        "tied": ["ghali", "bischoff", "is-456"],
        "text": "On 42 beams from 11 series, Ghali, Bischoff and IS 456 cannot be told apart.",
        "too_little": False,
    }


@needs_shared
def test_the_hardest_real_beam_is_named_and_skipping_it_does_not_pay(run, public):
    run("import", SHARED / "beams", ROOT / "seed_data" / "olanitori-2019", "--lab", "Literature")
    answer, rows = public.get("/accuracy", model=FIRST_MODELS), public.ranking(model=FIRST_MODELS)
    assert min(rows, key=lambda id: rows[id]["rmsle"]) == "ec2"
    assert rows["ec2"]["rank"] > 3
    hardest = answer["influential"][0]
    assert (hardest["specimen"], hardest["series"], hardest["vetting"]) == ("L-beam", "Olanitori 2019", "unchecked")
    without = public.ranking(exclude_specimen_id=hardest["specimen_id"], model=FIRST_MODELS)
    assert next(iter(without)) == hardest["leader_without"]
    assert without[hardest["leader"]]["rmsle"] == approx(hardest["rmsle_without"])
    assert (hardest["rmsle"], hardest["rmsle_without"]) == approx((0.33, 0.21), abs=0.005)


@pytest.mark.sqlite_only
def test_rank_gap_chance_and_verdict_agree(uneven, public):
    answer = public.get("/accuracy")
    *ranked, cracked, gross = rows = answer["items"]
    assert [row["rank"] for row in rows] == [*range(1, len(rows) - 1), None, None]
    assert (cracked["name"], gross["chance_best"], gross["rank_range"]) == ("Fully cracked section", None, None)
    assert [row["gap"] for row in ranked] == approx([row["rmsle"] ** 2 - rows[0]["rmsle"] ** 2 for row in ranked])
    assert [row["gap"] for row in ranked] == approx(sorted(row["gap"] for row in ranked))
    assert {row["best_model"] for row in rows} == {row["gap_to"] for row in rows} == {rows[0]["model"]}
    assert sum(row["chance_best"] for row in ranked) == approx(1)
    assert all(row["rank_range"][0] <= row["rank"] <= row["rank_range"][1] for row in ranked)
    assert public.every("/accuracy", limit=4) == rows
    assert public.get("/accuracy", group_by="series", limit=1, cursor=30)["verdict"] == answer["verdict"]
    assert public.get("/accuracy", group_by="lab")["influential"] == answer["influential"]

    clear = public.get("/accuracy", model=["olanitori", "branson"])
    assert clear["verdict"]["text"] == "On 12 beams from 3 series, Branson is the best, and wins 100% of resamples."
    assert [clear["verdict"][name] for name in ("best", "tied")] == ["branson", []]
    assert [row["standing"] for row in clear["items"]] == ["best", None]


def test_one_model_only_references_and_no_data(uneven, public):
    assert "the only model ranked" in public.get("/accuracy", model="ghali")["verdict"]["text"]
    bounds = public.get("/accuracy", model=["gross", "cracked"])
    assert [(row["rank"], row["best_model"]) for row in bounds["items"]] == [(None, "cracked")] * 2
    assert (bounds["verdict"]["best"], bounds["influential"]) == (None, [])
    for more in ({}, {"group_by": "series"}):
        empty = public.get("/accuracy", lab="nobody", **more)
        assert (empty["items"], empty["influential"], empty["verdict"]["too_little"]) == ([], [], True)
    alone = public.get("/accuracy", series_id=uneven[0]["id"])
    assert (alone["items"][0]["chance_best"], alone["items"][0]["ci95_series"], alone["influential"]) == (
        None,
        None,
        [],
    )


def test_another_worker_with_other_ids_gives_the_same_chances(lab, public, start_app, database_url):
    stored, first = post_beams(lab, 4, 3, noise=0.3), public.ranking()
    for one in stored:
        lab.delete(f"/series/{one['id']}")
    post_beams(lab, 4, 3, noise=0.3)
    assert 0 < first["branson"]["chance_best"] < 1
    assert Client(start_app(database_url)).ranking() == first


def test_series_weigh_equally_in_rows_groups_points_and_calibrations(uneven, lab, public):
    fixed = specimen("fixed", support="fixed", span_mm=4000, records=[record(cracking_load_kn=20), record("again")])
    lab.post("/specimens", fixed | {"series_id": uneven[1]["id"]})
    asked = {"model": ["branson", "jsce"], "weight": "series"}
    rows, points = public.ranking(**asked), public.every("/accuracy/points", limit=90, **asked)
    for model, row in rows.items():
        each = public.get("/accuracy", model=model, group_by="series")["items"]
        assert {one["vetting"] for one in each} == {point["vetting"] for point in points} == {"unchecked"}
        assert row["mean"] == approx(np.mean([one["mean"] for one in each]))
        ratio, weight = np.array([(p["ratio"], p["weight"]) for p in points if p["model"] == model]).T
        assert (weight.sum(), weight @ ratio / 3) == approx((3, row["mean"]))
        assert public.ranking(group_by="lab", **asked)[model] | {"group": None} == row
    paired = list(public.ranking(paired=True, **asked).values())
    assert max(row["gap"] for row in rows.values()) == approx(paired[1]["rmsle"] ** 2 - paired[0]["rmsle"] ** 2)

    body = {"model": "branson", "support": "simple"}
    scored = public.post("/calibrations", body | {"weight": "series"}, 200)
    assert scored["in_sample"]["rmsle"] == approx(public.ranking(weight="series", **body)["branson"]["rmsle"])
    plain, weighed = (
        public.post("/calibrations", body | {"fit": {"m": 3}, "weight": weight}, 200)
        for weight in ("specimen", "series")
    )
    assert weighed["parameters"]["m"] > plain["parameters"]["m"] + 0.2  # the lone beam has m = 5
    assert weighed["options"]["weight"] == public.get("/accuracy", **asked)["options"]["weight"] == "series"
    assert fields_of(public.get("/accuracy", 422, weight="lab")) == {"weight"}


def test_a_model_that_skips_too_much_is_told_where_it_competes(uneven, lab, public):
    fixed = [specimen(name, support="fixed", span_mm=4000) for name in "AB"]
    lab.post("/series", series(specimens=fixed))
    rows = public.ranking(model=FIRST_MODELS)
    assert [row["rank"] is None for row in rows.values()] == [False] * 13 + [True] * 6
    assert (rows["jsce"]["competes_under"], rows["branson"]["competes_under"]) == ("support=simple", None)
    assert public.ranking(support="simple")["jsce"]["rank"]


def test_a_model_fitted_to_a_scored_series_says_so_whatever_its_id(lab, public):
    papers = {"olanitori": "olanitori-2019", "shaaban-nsc": "shaaban-2017", "shaaban-hsc": "shaaban-2017"}
    cited = {name: json.loads((ROOT / "seed_data" / name / "series.json").read_bytes()) for name in papers.values()}
    lab.post("/series", series("Other"))
    lab.post("/series", series("Unread", citation=cited["shaaban-2017"]["citation"], specimens=[specimen(records=[])]))
    assert not any(row["fitted_to"] for row in public.ranking().values())
    for name, paper in cited.items():
        lab.post("/series", series(name, citation=paper["citation"].upper()))
    said = {id: [one["series"] for one in row["fitted_to"]] for id, row in public.ranking().items()}
    assert said == {id: [papers[id]] if id in papers else [] for id in MODELS.keys() - {"aci-440-06"}}
    grouped = public.get("/accuracy", model="olanitori", group_by="series")["items"]
    assert [row["group"] for row in grouped if row["fitted_to"]] == ["olanitori-2019"]
    assert {one["id"] for one in public.get("/models")["items"] if one["fitted_to"]} == {*papers, "deflectdb-2026"}


def test_a_curators_mark_shows_wherever_the_ranking_names_a_series(uneven, app, run, public):
    curator = Client(app, run("key", "create", "--lab", "Curators", "--curator").stdout.strip())
    curator.patch(f"/series/{uneven[0]['id']}", {"vetting": "checked", "vetting_note": "Against its formula."})
    for by, unchecked in (("series", 2), ("specimen", 11)):
        answer = public.get("/accuracy", model="branson", group_by=by)
        assert [row["vetting"] for row in answer["items"]] == ["checked"] + ["unchecked"] * unchecked
    assert (answer["influential"][0]["series_id"], answer["influential"][0]["vetting"]) == (uneven[0]["id"], "checked")
    assert public.ranking(vetting="checked")["branson"]["n_specimens"] == 1


def test_the_csv_has_the_same_columns_with_and_without_rows(uneven, public):
    full, empty = (public.send("GET", f"/accuracy?format=csv{more}").text for more in ("", "&lab=nobody"))
    first, row = next(csv.DictReader(io.StringIO(full))), public.get("/accuracy")["items"][0]
    assert set(first) == set(empty.strip().split(","))
    for name in ("rank_range", "ci95_series"):
        assert [float(first[f"{name}_{end}"]) for end in ("low", "high")] == row[name]
