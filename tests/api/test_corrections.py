import json

import pytest
from pytest import approx

from tests.support.beams import POINT, record, series, specimen, spoiled
from tests.support.client import Client, fields_of
from tests.support.shared import SHARED, needs_shared, real_tests

ANOMALIES = ["load-spike", "gauge-slip", "load-offset", "gauge-offset", "seating"]
DEAD = "Load (kN),A (mm),B (mm)\n" + "".join(f"{load / 4},{load / 70},0.01\n" for load in range(481))
BOTH = {"deflection_columns": ["A", "B"]}


def stored(lab, name):
    return lab.post("/series", spoiled(name))["specimens"][0]["records"][0]


def mean(client, **query):
    return client.ranking(model="ghali", **query).get("ghali", {}).get("mean")


@pytest.mark.parametrize("anomaly", ANOMALIES)
@pytest.mark.sqlite_only
def test_a_spoiled_curve_is_left_out_until_its_remedy_is_applied(anomaly, lab, public):
    test = stored(lab, anomaly)
    path, [check] = f"/records/{test['id']}", test["checks"]
    assert (check["code"], check["blocks"]) == (anomaly, True)
    assert public.get("/records")["items"][0]["checks"] == public.get(f"{path}/predictions")["checks"] == [check]
    [skip] = public.get("/accuracy", model="ghali")["skipped"]
    assert skip["record_id"] == test["id"] and anomaly in skip["reason"]
    assert abs(mean(public, implausible="include") - 1) > 0.3

    before = public.get(path)
    for remedy in reversed(check["remedies"]):  # each replaces the one tried before
        assert lab.patch(path, {"corrections": remedy["corrections"]})["checks"] == []
    assert mean(public) == approx(1, abs=0.01)
    after = public.get(path)
    assert [after[name] for name in ("load_kn", "deflection_mm")] == [before["load_kn"], before["deflection_mm"]]
    assert lab.patch(path, {"corrections": None})["checks"] == [check]
    assert mean(public) is None
    assert public.get(f"{path}/history")["items"][-1]["version"]["corrections"] == check["remedies"][0]["corrections"]


def test_an_accepted_check_stays_in_view_and_no_longer_blocks(lab, other):
    path = f"/records/{stored(lab, 'seating')['id']}"
    other.patch(path, {"accepted_checks": ["seating"]}, 403)
    assert lab.patch(path, {"accepted_checks": ["gauge-slip"]})["checks"][0]["blocks"]
    [check] = lab.patch(path, {"accepted_checks": ["seating"]})["checks"]
    assert (check["blocks"], check["accepted"]) == (False, True)
    assert mean(lab) == mean(lab, implausible="include") < 0.7


def test_new_readings_do_not_inherit_what_was_said_of_the_old(lab):
    test = stored(lab, "gauge-offset")
    path = f"/records/{test['id']}"
    lab.patch(path, {"corrections": test["checks"][0]["remedies"][0]["corrections"], "accepted_checks": ["seating"]})
    assert lab.patch(path, {"notes": "Mended."})["corrections"]
    changed = lab.patch(path, {"deflection_mm": spoiled("sound")["specimens"][0]["records"][0]["deflection_mm"]})
    assert (changed["corrections"], changed["accepted_checks"]) == (None, None)
    assert any("corrections were removed" in text for text in changed["warnings"])
    assert mean(lab) == approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("corrections", "field"),
    [
        ({"ignore_readings": [{"first": 2, "last": 6}]}, "ignore_readings.0.last"),
        ({"ignore_readings": [{"first": 3, "last": 2}]}, "ignore_readings.0.last"),
        ({"slips": [{"from_reading": 9, "add_mm": 1}]}, "slips.0.from_reading"),
        ({"ignore_gauges": [2]}, "ignore_gauges"),
        ({"add_load": 2}, "add_load"),
    ],
)
@pytest.mark.sqlite_only
def test_corrections_that_do_not_fit_are_refused_by_field(corrections, field, lab):
    whole = series(specimens=[specimen(records=[record(corrections=corrections)])])
    assert fields_of(lab.post("/series", whole, 422)) == {f"specimens.0.records.0.corrections.{field}"}
    lab.post("/series", series())
    assert fields_of(lab.patch("/records/1", {"corrections": corrections}, 422)) == {f"corrections.{field}"}


def test_a_dead_gauge_is_corrected_in_the_ranking_in_a_snapshot_and_in_an_export(
    lab, run, databases, start_app, tmp_path
):
    assert lab.upload("/uploads/preview", DEAD.encode(), 200, options=BOTH)["checks"][0]["code"] == "dead-gauge"
    lab.post("/series", series(specimens=[specimen(records=[])]))
    test = lab.upload("/records", DEAD.encode(), record={"specimen_id": 1, "name": "t", "loading": POINT, "file": BOTH})
    [remedy] = test["checks"][0]["remedies"]
    assert remedy == {"label": "Leave out B", "corrections": {"ignore_gauges": [3]}, "effect": approx(1, abs=0.02)}
    blocked = lab.post("/snapshots", {"name": "blocked"})
    lab.patch("/records/1", {"corrections": {"ignore_gauges": [2, 3]}}, 422)
    assert "averaged gauges range" in str(lab.get("/records/1")["warnings"])
    lab.patch("/records/1", {"corrections": remedy["corrections"]})
    for path in ("/records/1", "/records/1/predictions"):
        assert "averaged gauges" not in str(lab.get(path)["warnings"])
    assert lab.post("/snapshots", {"name": "corrected"})["sha256"] != blocked["sha256"]
    run("export", tmp_path / "out")
    run("import", tmp_path / "out", url=(url := databases.new("sqlite")))
    for client in (lab, Client(start_app(url))):
        assert client.every("/accuracy/points", snapshot="blocked") == []
        for query in ({}, {"levels": 7}, {"snapshot": "corrected"}, {"snapshot": "corrected", "levels": 7}):
            points = client.every("/accuracy/points", model="ghali", **query)
            assert points and all(one["deflection_mm"] == approx(one["load_kn"] * 4 / 70) for one in points)


@needs_shared
@pytest.mark.parametrize(("name", "faulty"), [("T7", "IWA_M_vorne"), ("T8", "IWA_M_hinten")])
@pytest.mark.sqlite_only
def test_the_real_gauge_that_its_lab_left_out_is_the_first_suspect(name, faulty, lab):
    data = (SHARED / "collection" / "bmcs-slabs-2022" / f"{name}.csv").read_bytes()
    beam, test = next(pair for pair in real_tests() if pair[0].name == name)
    lab.post("/series", series(specimens=[beam.stated() | {"records": []}]))
    options = {"load_column": "Kraft", "deflection_columns": ["IWA_M_hinten", "IWA_M_vorne"]}
    described = {"specimen_id": 1, "name": "t", "loading": test.loading.stated(), "file": options}
    [check] = lab.upload("/records", data, record=described | {"cracking_load_kn": test.cracking_load_kn})["checks"]
    assert (check["code"], check["blocks"]) == ("gauges-disagree", True)
    assert check["remedies"][0]["label"] == f"Leave out {faulty}"
    assert lab.patch("/records/1", {"corrections": check["remedies"][0]["corrections"]})["checks"] == []
    assert lab.get("/records/1/predictions", model="ghali")["deflection_mm"] == test.deflection_mm.tolist()


def test_an_import_reports_the_checks(run, tmp_path):
    (tmp_path / "series.json").write_text(json.dumps(spoiled("gauge-slip")))
    assert "Check gauge-slip" in run("import", tmp_path / "series.json", "--lab", "Lab A").output


@pytest.mark.parametrize(("name", "said"), [("past-yield", "yield plateau"), ("slender", "own weight")])
def test_a_window_that_departs_from_the_rule_scores_the_curve_and_says_so(name, said, lab):
    test = stored(lab, name)
    assert mean(lab) == approx(1, abs=0.01)
    for path in ("/accuracy", f"/records/{test['id']}", f"/records/{test['id']}/predictions"):
        assert any(said in text for text in lab.get(path)["warnings"]), path


@pytest.mark.parametrize("load", [15, 110])
def test_a_single_reading_is_told_where_its_window_lies(load, lab):
    single = record(load_kn=[load], deflection_mm=[load / 20], failure_load_kn=120)
    [warning] = lab.post("/series", series(specimens=[specimen(records=[single])]))["warnings"]
    reason = lab.get("/accuracy")["skipped"][0]["reason"]
    assert "single reading" in reason and f"at {load} kN, and the window runs from 25.6 to 80 kN" in reason
    assert reason in warning and reason == lab.get("/records/1/predictions")["window"]["skipped"]


def test_a_beam_that_is_already_stored_from_the_same_source_earns_a_warning(lab, other):
    lab.post("/series", series(doi="10.1000/synthetic"))
    again = series(
        "Again", doi="10.1000/synthetic", specimens=[specimen(records=[record(load_kn=[0, 21, 41, 81, 121])])]
    )
    assert any("counts twice" in text and "specimen 1" in text for text in other.post("/series", again)["warnings"])
