import numpy as np
import pytest
from pytest import approx
from scipy import stats

from deflectdb import limits
from tests.support.beams import record, series, specimen
from tests.support.client import fields_of
from tests.support.synthetic import branson_beam, post_beams

pytestmark = pytest.mark.sqlite_only

FIT_M = {"model": "branson", "fit": {"m": 3}}


@pytest.fixture
def calibrate(public):
    return lambda body, expect=200: public.post("/calibrations", body, expect)


def test_typed_branson_equals_the_built_in_one(seeded, lab, calibrate):
    post_beams(lab, 2, 2, noise=0.1)
    for options in ({}, {"inputs": "code", "self_weight": "ignore", "levels": 4, "shear": True, "shape": "rectangle"}):
        result = calibrate({"formula": "r**3 * Ig + (1 - r**3) * Icr"} | options)
        built_in = seeded.ranking(**options)["branson"]
        for name, value in result["in_sample"].items():
            assert value == approx(built_in[name]), name
    best = next(row for row in seeded.ranking(**options).values() if not row["fitted_to"])
    assert (result["best_catalogue"]["model"], result["best_catalogue"]["rmsle"]) == (
        best["model"],
        approx(best["rmsle"]),
    )


def test_olanitoris_alpha_and_what_one_beam_cannot_tell(seeded, calibrate):
    papers_way = {"shape": "L", "inputs": "published", "levels": 1}
    result = calibrate({"model": "olanitori", "fit": {"alpha": 1}} | papers_way)
    assert result["parameters"]["alpha"] == approx(0.2467, abs=5e-5)
    assert result["cross_validated"] is result["uncertainty"]["alpha"]["standard_error"] is None
    assert any("too little data" in warning for warning in result["warnings"])
    assert "cannot determine m" in str(calibrate(FIT_M | papers_way)["warnings"])  # r is next to 0 there
    assert "too little" in calibrate({"formula": "a * Icr + c", "fit": {"a": 1, "c": 1}} | papers_way, 422)["detail"]
    assert "too little" in calibrate(FIT_M | {"support": "cantilever"}, 422)["detail"]


def test_a_known_exponent_is_recovered_from_noisy_beams(lab, calibrate):
    post_beams(lab, 12, 8, m=2.2, noise=0.08)
    result = calibrate(FIT_M)
    low, high = result["uncertainty"]["m"]["ci95"]
    assert 2.0 < low < 2.2 < high < 2.4
    validated = result["cross_validated"]
    assert validated["rmsle"] == approx(0.08, abs=0.02)
    assert validated["rmsle"] > result["in_sample"]["rmsle"]
    assert (validated["leave_out"], len(validated["folds"])) == ("series", 10)
    assert sorted(id for fold in validated["folds"] for id in fold["left_out_ids"]) == list(range(1, 13))


def test_a_scale_factor_and_its_interval_match_students_t(lab, calibrate):
    post_beams(lab, 3, 3, noise=0.2)
    logs = np.log([point["ratio"] for point in lab.every("/accuracy/points", model="cracked", levels=1)])
    result = calibrate({"formula": "exp(a) * Icr", "fit": {"a": 0}, "levels": 1})
    assert result["parameters"]["a"] == approx(logs.mean(), abs=1e-6)
    assert result["uncertainty"]["a"]["ci95"] == approx(
        list(stats.ttest_1samp(logs, 0).confidence_interval()), abs=1e-6
    )


@pytest.mark.parametrize(("term", "start", "unit"), [("a", 1e-12, 1), ("a * 1e10", 0, 1e-10), ("a / 1e9", 1, 1e9)])
def test_the_optimum_does_not_depend_on_a_parameters_scale(lab, calibrate, term, start, unit):
    post_beams(lab, 1, 4, noise=0.2)
    logs = np.log([point["ratio"] for point in lab.every("/accuracy/points", model="cracked", levels=1)])
    result = calibrate({"formula": f"(1 + {term}) * Icr", "fit": {"a": start}, "levels": 1})
    assert result["parameters"]["a"] / unit == approx(np.expm1(logs.mean()), abs=1e-6)
    assert result["uncertainty"]["a"]["determined"]


def test_cross_validation_never_sees_the_series_that_it_scores(lab, calibrate):
    post_beams(lab, 3, 2, m=2, noise=0.05)
    before = calibrate(FIT_M)["cross_validated"]["folds"]
    for id in (1, 2):  # the first series' records
        lab.patch(
            f"/records/{id}", {"deflection_mm": [1.4 * one for one in lab.get(f"/records/{id}")["deflection_mm"]]}
        )
    after = calibrate(FIT_M)["cross_validated"]
    assert [a == b for a, b in zip(after["folds"], before, strict=True)] == [True, False, False]
    squares = []
    for fold in after["folds"]:
        others = [id for id in (1, 2, 3) if id not in fold["left_out_ids"]]
        m = calibrate(FIT_M | {"series_id": others})["parameters"]["m"]
        assert fold["parameters"]["m"] == approx(m)
        held_out = {"formula": f"r**{m} * Ig + (1 - r**{m}) * Icr", "series_id": fold["left_out_ids"][0]}
        squares.append(calibrate(held_out)["in_sample"]["rmsle"] ** 2)
    assert after["rmsle"] == approx(np.sqrt(np.mean(squares)))


def test_with_two_series_specimens_are_left_out_and_it_says_so(lab, calibrate):
    post_beams(lab, 2, 2, noise=0.05)
    for body in (FIT_M, {"model": "al-shaikh-al-zaid", "fit": {"c": 0.8}}, {"model": "bischoff", "fit": {"gamma": 1}}):
        result = calibrate(body)
        assert (result["cross_validated"]["leave_out"], len(result["cross_validated"]["folds"])) == ("specimen", 4)
        assert any("one specimen at a time" in warning for warning in result["warnings"])


def test_parameters_that_only_matter_together_are_called_undetermined(lab, calibrate):
    post_beams(lab, 3, 3, noise=0.05)
    result = calibrate({"formula": "p * q * Icr + r**m * (Ig - Icr)", "fit": {"p": 1, "q": 2, "m": 3}})
    assert [result["uncertainty"][name]["determined"] for name in "pqm"] == [False, False, True]
    assert "combination of p and q" in result["warnings"][0]


def test_bad_requests(seeded, calibrate, monkeypatch):
    assert calibrate({"formula": "r * Igg"}, 422)["errors"][0]["position"] == 5
    assert fields_of(calibrate({"model": "branson", "fit": {"alpha": 1}}, 422)) == {"fit.alpha"}
    assert fields_of(calibrate({"formula": "b * Icr", "fit": {"b": 1}}, 422)) == {"fit.b"}
    assert fields_of(calibrate({"formula": "Icr", "fit": {"a": 1}}, 422)) == {"fit.a"}
    assert fields_of(calibrate({}, 422)) == fields_of(calibrate({"model": "branson", "formula": "Icr"}, 422))
    assert calibrate({"formula": "-Icr"}, 422)["skipped"]
    monkeypatch.setattr(limits, "FITTING_EFFORT", 200_000)
    assert "limit on effort" in calibrate(FIT_M, 422)["detail"]


def test_the_gap_to_the_best_is_a_paired_t_test(lab):
    post_beams(lab, 2, 5, noise=0.05)
    lab.post("/series", series("Fixed", specimens=[specimen(support="fixed", records=[record(cracking_load_kn=20)])]))
    models = ["branson", "jsce", "gross"]
    rows = lab.ranking(model=models)
    by_specimen = lab.get("/accuracy", model=models, group_by="specimen", series_id=[1, 2])["items"]
    jsce, branson = ([row["rmsle"] ** 2 for row in by_specimen if row["model"] == id] for id in ("jsce", "branson"))
    test = stats.ttest_rel(jsce, branson)
    assert rows["jsce"]["best_model"] == "branson"
    assert rows["jsce"]["gap_ci95"] == approx(list(test.confidence_interval()))
    assert [rows[id]["gap_beyond_noise"] for id in models] == [False, test.pvalue < 0.05, True]

    paired = lab.get("/accuracy", model=models, paired=True)
    assert paired["items"] == lab.get("/accuracy", model=models, series_id=[1, 2])["items"]
    assert "paired" in paired["skipped"][0]["reason"]


def test_bands_part_the_points_at_their_edges(lab):
    post_beams(lab, 1, 8)
    points = lab.every("/accuracy/points", model="branson")
    for by, edge in (("rho_percent", 0.8), ("ma_over_mcr", 2)):
        rows = lab.get("/accuracy", model="branson", group_by=by, edges=edge)["items"]
        below = sum(point[by] < edge for point in points)
        assert [(row["group"], row["n_points"]) for row in rows] == [
            (f"under {edge}", below),
            (f"from {edge}", 80 - below),
        ]
    assert lab.ranking(group_by="strength_mpa")["branson"]["group"] == "20 to 35"
    assert lab.ranking(group_by="span_depth")["branson"]["group"] == "6 to 10"
    lab.get("/accuracy", 422, edges=1)


def predicted(client, beam, index, **more):
    test = beam["records"][0]
    body = {"specimen": beam, "loading": test["loading"], "load_kn": [test["load_kn"][i] for i in index]}
    return client.post("/predictions", body | {"models": ["branson", "bischoff"], "range": True} | more, 200)


@pytest.mark.parametrize("scatter", [{"noise": 0.15}, {"noise": 0.05, "cracking_noise": 0.2}])
@pytest.mark.slow
def test_the_90_percent_range_covers_unseen_beams(lab, scatter):
    stored = 450
    post_beams(lab, 3, stored // 3, m=2.6, **scatter)
    rng, inside = np.random.default_rng(99), []
    for _ in range(300):
        beam = branson_beam(rng, "unseen", m=2.6, **scatter)
        measured = np.array(beam["records"][0]["deflection_mm"])[[28, 40]]
        result = predicted(lab, beam, [28, 40])
        inside.append([(item["low_mm"] <= measured) & (measured <= item["high_mm"]) for item in result["items"]])
    assert result["comparable"]["n_specimens"] == len(result["comparable"]["specimen_ids"]) > 0.8 * stored
    assert all(0.85 <= share <= 0.95 for share in np.mean(inside, axis=(0, 2))), np.mean(inside, axis=0)


def test_without_enough_comparable_beams_there_is_no_range_but_a_reason(lab, other):
    post_beams(lab, 4, 2, noise=0.1)
    beam = branson_beam(np.random.default_rng(5), "new")
    [item, _] = predicted(other, beam, [2, 28])["items"]
    assert (item["low_mm"][0], item["n_comparable"]) == (None, [0, 8])  # no stored point is at so light a load
    assert item["low_mm"][1] < item["high_mm"][1]
    assert predicted(other, beam, [28], specimen={"id": 1})["comparable"]["n_specimens"] == 7  # never itself
    lab.patch("/series/1", {"status": "draft"})
    [item, _] = predicted(other, beam, [28])["items"]
    assert item["high_mm"] == [None] and "needs 8" in item["no_range_reason"]
    assert "deflectdb fetch all" in item["no_range_reason"]
    assert predicted(lab, beam, [28])["items"][0]["n_comparable"] == [8]  # its own draft counts
    assert predicted(other, beam, [28])["items"][0]["n_comparable"] == [6]  # and is not remembered for others


def test_coverage_with_too_few_tests_says_how_to_get_more(lab):
    post_beams(lab, 5, 3, noise=0.1)
    result = lab.get("/accuracy/coverage")
    assert {(row["quantity"], row["n_specimens"], row["n_series"]) for row in result["items"]} == {
        ("first_loading", 15, 5)
    }
    assert ["sustained" in text and "deflectdb fetch all" in text for text in result["warnings"]] == [True, True]
    assert lab.get("/accuracy/coverage", series_id=[1, 2, 3])["items"] == []
    assert b"coverage_90" in lab.send("GET", "/accuracy/coverage.csv").data
