"""The design codes' short-term models, against other programs and textbooks."""

import pytest

from deflectdb import accuracy, load
from tests.support.beams import layer
from tests.support.codes import CASES, check_values
from tests.support.shared import SHARED, needs_shared

pytestmark = pytest.mark.sqlite_only


def predict(client, case, model, *loads, **changes):
    body = CASES[case] | {"load_kn": loads or [1], "models": [model]}
    answer = client.post("/predictions", body | {"specimen": body["specimen"] | changes}, 200)
    return (answer["items"] or answer["skipped"])[0]


def test_check_values(public):
    rows, wrong = list(check_values("")), []
    for model, case, quantity, at, wanted in rows:
        item = predict(public, case, model, float(at or 1))
        found = item[quantity][0] if at else (item | item["steps"])[quantity]
        wrong += [(model, case, quantity, at, found, wanted)] * (found != wanted)
    assert len(rows) > 400 and wrong == []


@needs_shared
def test_scores_on_real_beams():
    tests = load(SHARED / "beams")
    rankings = {"": accuracy(tests), "code": accuracy(tests, inputs="code")}
    rows = list(check_values("accuracy"))
    found = [getattr(rankings[at][model], quantity) for model, _, quantity, at, _ in rows]
    assert len(rows) > 60 and [(*row, one) for row, one in zip(rows, found, strict=True) if one != row[-1]] == []


@pytest.mark.parametrize(
    ("case", "model", "words"),
    [
        ("rect", "csa-s806", "written for FRP"),
        ("gfrp", "as-3600", "written for steel"),
        ("light", "is-456", "does not cover lightweight"),
        ("light", "nbr-6118", "does not cover lightweight"),
        ("slab", "shaaban-hsc", "ρ is 0.4%; its authors tested 1.25 to 2.9%"),
    ],
)
def test_a_model_warns_of_a_beam_that_it_is_not_for(public, case, model, words):
    assert words in " ".join(predict(public, case, model)["warnings"])


def test_a_table_held_at_its_end_warns(public):
    weak = predict(public, "rect", "sp-63", concrete={"strength_mpa": 8, "strength_kind": "cube"})
    assert weak["ec_mpa"] == 19000 and "beyond the table" in weak["warnings"][0]
    assert predict(public, "rect", "sp-63")["warnings"] == []


def test_aci_440_06_needs_frp_of_a_known_strength(public):
    assert "all FRP" in predict(public, "rect", "aci-440-06")["reason"]
    unknown = [layer(603, 260, kind="frp", modulus_mpa=45000, strength_mpa=None)]
    assert "stated strength" in predict(public, "gfrp", "aci-440-06", bars=unknown)["reason"]


def test_gb_50010_takes_only_the_modulus_from_a_source(public):
    concrete = CASES["rect"]["specimen"]["concrete"] | {"cracking_stress_mpa": 1}
    stated, plain = (
        predict(public, "rect", "gb-50010", 200, concrete=concrete),
        predict(public, "rect", "gb-50010", 200),
    )
    assert stated["mcr_knm"] is None and stated["deflection_mm"] == pytest.approx(plain["deflection_mm"])


def test_the_layered_curve_ends_at_the_section_s_strength(public):
    # By the stress block, M_u = A_s f_y (d − a/2) is 305 kNm, which is 407 kN on this span.
    item = predict(public, "rect", "layered", 390, 430)
    assert item["deflection_mm"][0] > 0 and item["deflection_mm"][1] is None and "past the end" in item["warnings"][0]


def test_the_catalogue_says_whose_each_model_is_and_how_sure(public):
    answer = public.get("/models")
    models = {entry["id"]: entry for entry in answer["items"]}
    assert [models["as-3600"][name] for name in ("family", "year", "bar_kinds")] == ["Australia", 2018, ["steel"]]
    assert all(entry["family"] and entry["bar_kinds"] for entry in models.values())
    doubted = {id for id, entry in models.items() if not entry["confirmed"]}
    assert "isis" in doubted and all("Unconfirmed" in models[id]["notes"] for id in doubted)
    assert {one["id"] for one in answer["long_term_methods"] if not one["confirmed"]} == {
        "mc-2010",
        "aci-440-11",
        "csa-s806",
    }
    assert "Yost et al." in answer["not_implemented"]
