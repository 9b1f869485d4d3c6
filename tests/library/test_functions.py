import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import deflectdb
from tests.support.beams import POINT, record, series, specimen, spoiled
from tests.support.everything import fill
from tests.support.files import CSV, LOAD, ROWS, xlsx
from tests.support.shared import SHARED, expected, needs_shared

pytestmark = pytest.mark.sqlite_only


def mine(beam, r):
    return beam.icr / (1 - 0.5 * r**2 * (1 - beam.icr / beam.ig))


def test_it_loads_neither_flask_nor_sqlalchemy():
    script = (
        "import deflectdb, sys; deflectdb.accuracy(deflectdb.load()); deflectdb.Client()\n"
        "assert not {'flask', 'sqlalchemy', 'pandas'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@needs_shared
def test_the_real_beams_score_as_a_separate_implementation_has_them_and_ghalis_formula_as_ghali():
    tests = deflectdb.load(SHARED / "collection", str(SHARED / "classics"))
    wanted = {row["model"]: float(row["rmsle"]) for row in expected("collection.csv")}
    ranking = deflectdb.accuracy(tests, models=[*wanted, mine])
    assert {row.model: row.rmsle for row in ranking} == approx(wanted | {"mine": wanted["ghali"]}, rel=0.003)
    assert (len(tests), len(deflectdb.points(tests))) == (42, 420)


def test_an_export_scores_as_its_service_does_under_the_same_ids(seeded, lab, other, tmp_path):
    fill(lab, other)
    lab.post("/series", series("Long", specimens=[specimen(records=[record(**long_curve())])]))
    (tmp_path / "all.zip").write_bytes(seeded.send("GET", "/export").data)
    tests = deflectdb.load(tmp_path / "all.zip")
    for query in ({}, {"weight": "series", "levels": 7}, {"exclude_series_id": 1, "group_by": "lab"}):
        served = seeded.get("/accuracy", **query)
        ranking = deflectdb.accuracy(tests, **query)
        assert [(row.model, row.rmsle, row.rank) for row in ranking] == [
            (row["model"], approx(row["rmsle"]), row["rank"]) for row in served["items"]
        ]
        assert (ranking.verdict.text, ranking.skipped) == (served["verdict"]["text"], served["skipped"])
    assert list(deflectdb.points(tests, models="ghali")) == seeded.every("/accuracy/points", model="ghali")


def long_curve():
    load = np.linspace(0, 120, 500)
    return {"load_kn": load.tolist(), "deflection_mm": (load**1.3 / 70).tolist()}


def test_a_model_that_returns_the_target_of_training_is_exact():
    tests = deflectdb.load(series())
    points = deflectdb.points(tests)

    def by_heart(beam, r):
        return np.interp(r, points.r[::-1], points["iexp_total_mm4"][::-1])

    assert deflectdb.accuracy(tests, by_heart)["by_heart"].rmsle == approx(0, abs=1e-9)
    assert points.weight.sum() == approx(1) and points[0].bar_kind == "steel"


def test_answers_print_and_keep_a_labs_text_as_text():
    tests = deflectdb.load(series("<b>x</b>"), spoiled("seating"))
    ranking = deflectdb.accuracy(tests, {"own": lambda beam, r: beam.icr}, group_by="series")
    assert "<b>x</b>" in repr(ranking) and "&lt;b&gt;x" in ranking._repr_html_()
    assert "&lt;b&gt;x" in deflectdb.points(tests)._repr_html_()
    assert [check.code for check in tests.checks[2]] == ["seating"]


@pytest.mark.slow
def test_answers_become_data_frames():
    ranking = deflectdb.accuracy(deflectdb.load(series()), "ghali", group_by="series")
    assert ranking.to_pandas().loc[0, "rmsle"] == ranking["Synthetic", "ghali"].rmsle
    assert len(deflectdb.predict(specimen(), POINT, [40, 80], ["ghali", "gross"]).to_pandas()) == 4


def test_a_prediction_is_the_closed_form_and_takes_a_loaded_specimen():
    [(beam, test)] = deflectdb.load(series())
    for found in (
        deflectdb.predict(specimen(), POINT, [40, 80]),
        deflectdb.predict(beam, test.loading, np.array([40, 80])),
    ):
        assert found["gross"].deflection_mm == approx(
            [p * 3000**3 / (48 * 25000 * 200 * 400**3 / 12) for p in (40e3, 80e3)]
        )
    assert "40 kN" in repr(found)


def test_a_file_is_read_from_a_path_or_from_bytes(tmp_path):
    (tmp_path / "B1.xlsx").write_bytes(xlsx(Test=ROWS))
    assert deflectdb.read_curve(tmp_path / "B1.xlsx").load_kn.tolist() == LOAD
    assert deflectdb.read_curve(CSV.encode(), load_unit="N").load_kn * 1000 == approx(LOAD)


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda tests: deflectdb.load("no/such/folder"), "path"),
        (lambda tests: deflectdb.load(series(specimens=[specimen(span_mm=3)])), "specimens.0.span_mm"),
        (lambda tests: deflectdb.accuracy("folder"), "tests"),
        (lambda tests: deflectdb.accuracy(tests, ["gali"]), "models"),
        (lambda tests: deflectdb.accuracy(tests, [lambda beam, r: [1, 2]]), "models"),
        (lambda tests: deflectdb.accuracy(tests, [lambda beam, r: None]), "models"),
        (lambda tests: deflectdb.accuracy(tests, [lambda beam, r: beam.ig, lambda beam, r: beam.icr]), "models"),
        (lambda tests: deflectdb.points(tests, level=3), "level"),
        (lambda tests: deflectdb.predict(specimen(concrete={"id": 1}), POINT, 40), "specimen"),
        (lambda tests: deflectdb.predict(specimen(), {"kind": "two_point"}, 40), "loading.shear_span_mm"),
        (lambda tests: deflectdb.read_curve("no.csv"), "file"),
        (lambda tests: deflectdb.read_curve(b"nothing here"), "file"),
        (lambda tests: deflectdb.read_curve(CSV.encode(), load_unit="mm"), "load_unit"),
    ],
)
def test_bad_input_names_its_field(call, field):
    with pytest.raises(deflectdb.Problem) as raised:
        call(deflectdb.load(series()))
    assert raised.value.field == field and str(raised.value).startswith(field)
