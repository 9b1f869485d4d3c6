"""The shipped rules for Espion's workbook, and the real workbook read by them."""

from collections import Counter

import pytest
from pytest import approx

import deflectdb
from deflectdb.mechanics.models import MODELS
from deflectdb.transfer.collections import catalogue
from tests.support.espion import espion_expected, espion_number, espion_tests
from tests.support.mirror import published_files
from tests.support.shared import SHARED, needs_shared


def test_only_the_rules_are_shipped():
    espion = catalogue.collection("espion")
    assert sorted(path.name for path in espion.folder.iterdir()) == ["programmes.json", "sources.json"]
    assert (espion.n_beams, len({outline.series.citation for outline in espion.outlines.values()})) == (211, 29)
    assert "0.55" in espion.outlines["hajnal-konyi"].series.notes


def test_no_model_is_taken_to_be_fitted_to_beams_that_it_never_saw():
    bmcs, espion = catalogue.collection("bmcs"), catalogue.collection("espion")
    papers = [model.fitted_to for model in MODELS.values() if model.fitted_to]
    unseen = [bmcs.outlines.pop("bielak-2020"), *espion.outlines.values()]
    assert not any(paper.is_cited_by(outline.series.citation) for paper in papers for outline in unseen)
    assert all(MODELS["deflectdb-2026"].fitted_to.is_cited_by(one.series.citation) for one in bmcs.outlines.values())


@needs_shared
def test_each_beam_agrees_with_a_separate_implementation_at_its_held_load():
    models = ["branson", "bischoff", "aci-318-19", "ec2"]
    assert len(espion_expected()) == 211
    for specimen, row in espion_expected():
        first = specimen.records[0]
        found = deflectdb.predict(specimen, first.loading, first.service_load_kn, models, self_weight="ignore")
        ratios = {model: found[model].deflection_mm[0] / first.deflection_mm[0] for model in models}
        assert ratios == approx({model: float(row[model]) for model in models}, rel=0.003), row["number"]


@needs_shared
def test_and_at_its_last_reading():
    for method in ("aci", "ec2"):
        ratios = deflectdb.points(espion_tests(), method, history="sustained")["ratio"]
        assert ratios == approx([float(row[f"long-term:{method}"]) for _, row in espion_expected()], rel=0.003)


@needs_shared
def test_the_six_that_are_left_out_and_the_plain_bars():
    assert set(range(1, 218)) - {espion_number(one) for one, _ in espion_expected()} == {16, 18, 24, 28, 134, 181}
    cracked = Counter(one.bars[0].material.surface for one, row in espion_expected() if float(row["m_over_mcr"]) >= 1.2)
    assert cracked == {"plain": 44, "ribbed": 187 - 44}


@needs_shared
@pytest.mark.sqlite_only
def test_it_is_fetched_whole_and_none_of_it_is_taken_for_a_copy(fetch, mirror, public):
    mirror.files = published_files()
    output = fetch("espion", "--verbose")
    assert "Added 211 beams in 29 series" in output and "Left out 6 of the workbook's 217 beams" in output
    assert "is already stored" not in output
    assert len(public.get("/records", limit=1000)["items"]) == 422


@needs_shared
def test_the_scores_and_their_split_between_and_within_programmes():
    """The figures are those of the separate implementation."""
    first = deflectdb.accuracy(espion_tests(), ["bischoff"])["bischoff"]
    found = first.n_specimens, first.mean, first.rmsle, first.sd_within, first.sd_between
    assert found == approx((187, 1.098, 0.295, 0.209, 0.208), abs=0.001)
    by_surface = {row.group: row.mean for row in deflectdb.accuracy(espion_tests(), ["bischoff"], group_by="surface")}
    assert by_surface == approx({"plain": 1.26, "ribbed": 1.05}, abs=0.005)
    ratios = deflectdb.points(espion_tests(), "ec2", history="sustained", shrinkage_from="loading")["ratio"]
    assert ratios == approx([float(row["long-term:ec2@loading"]) for _, row in espion_expected()], rel=0.003)
    assert deflectdb.accuracy(espion_tests(), history="sustained").items[0].model == "ec2"


@needs_shared
def test_our_own_formula_states_its_score_on_the_series_that_it_never_saw():
    tests = deflectdb.load(espion_tests(), SHARED / "found", SHARED / "classics", deflectdb.load())
    row = deflectdb.accuracy(tests, ["deflectdb-2026"])["deflectdb-2026"]
    assert row.rmsle_unseen == approx(MODELS["deflectdb-2026"].unseen_rmsle, abs=0.0005)
