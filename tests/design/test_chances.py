"""Ranges and chances on the design routes. The stored beams are synthetic, with errors that the tests put in."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import deflectdb
from deflectdb.design.chances import chance_in_words
from deflectdb.mechanics.long_term_methods import METHODS, integrated
from deflectdb.scoring.fitting.intervals import ErrorDistribution, chance_above, sum_at
from deflectdb.scoring.options import Options
from deflectdb.scoring.ratios.loaded_beams import LoadedBeams
from deflectdb.scoring.ratios.sustained import last_ratios
from tests.support.beams import POINT, series, specimen
from tests.support.members import bars, beam, member, rectangle
from tests.support.synthetic import held_beam, held_series

LOG_ERRORS = np.linspace(-0.1, 0.4, 8)  # ln(measured/predicted), of one beam in each series
SPREAD = stats.t(7, LOG_ERRORS.mean(), LOG_ERRORS.std(ddof=1) * np.sqrt(1 + 1 / 8))
CONCRETE = specimen()["concrete"]


def stored_series():
    rng = np.random.default_rng(0)
    return [series(f"S{i}", specimens=[held_beam(rng, "B", error=e)]) for i, e in enumerate(np.exp(LOG_ERRORS))]


@pytest.fixture(scope="module")
def tests():
    return deflectdb.load(*stored_series())


def like_them(lengths=(3600,), height=400, loads=(16, 0, 6), **changes):
    shape = {"section": rectangle(200, height), "span": (600, height - 50), "top": (600, 50), "loads": loads}
    return member(lengths, **shape, concrete=CONCRETE, code="aci", model="branson", months=63) | changes


def test_each_check_has_the_range_and_the_chance_of_the_errors_put_in(tests):
    with_tests, without = deflectdb.check(like_them(), tests=tests), deflectdb.check(like_them())
    for check, plain in zip(with_tests.spans[0].checks, without.spans[0].checks, strict=True):
        assert [check.low_mm, check.high_mm] == approx(check.deflection_mm * np.exp(SPREAD.interval(0.9)), rel=2e-3)
        assert check.chance_exceeded == approx(SPREAD.sf(np.log(check.limit_mm / check.deflection_mm)), abs=3e-3)
        assert (check.comparable.n_specimens, check.comparable.n_series, check.comparable.unlike) == (8, 8, [])
        assert (check.passes, check.deflection_mm) == (plain.passes, plain.deflection_mm)
        assert plain.chance_exceeded is None and "deflectdb fetch all" in plain.no_range_reason
    assert with_tests.warnings == without.warnings


def test_the_part_of_a_growth_that_comes_at_once_takes_a_first_loading_s_errors():
    """These beams deflect as predicted at loading, and then creep twice as much."""
    rng = np.random.default_rng(0)
    tests = deflectdb.load(*(series(f"S{i}", specimens=[held_beam(rng, "B", multiplier=4)]) for i in range(8)))
    [span] = deflectdb.check(like_them(), tests=tests).spans
    live, later = span.checks
    assert later.high_mm == approx(live.deflection_mm + 2 * span.creep_mm, rel=5e-3)


def test_parts_err_together():
    narrow, wide = (ErrorDistribution(*np.array([[0.0], [scale], [1e9]])) for scale in (0.1, 0.3))
    at_one_deviation = 2 * np.exp(0.1) + 3 * np.exp(0.3)
    assert sum_at([(2, narrow), (3, wide)], stats.norm.cdf(1)) == approx(at_one_deviation)
    assert chance_above([(2, narrow), (3, wide)], at_one_deviation) == approx(stats.norm.sf(1), abs=1e-5)
    assert [chance_above([(2, narrow)], limit) for limit in (0.01, 100)] == [1, 0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"months": 600}, "its time under load is 18,000 days, and theirs 1,900 to 1,900 days"),
        ({"lengths": (3600, 3600), "loads": (24, 0, 9)}, "it is not simply supported"),
        ({"height": 600, "loads": (36, 0, 13)}, "its height is 600 mm"),
    ],
)
def test_a_member_unlike_the_tests_has_a_range_and_a_warning(tests, changes, words):
    result = deflectdb.check(like_them(**changes), tests=tests)
    assert result.spans[0].checks[1].high_mm > 0
    assert sum(words in text for text in result.warnings) == 1


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"months": 1}, "far outside the sustained tests: its time under load"),
        ({"loads": (4, 0, 1)}, "far outside the sustained tests: its M_a/M_cr"),
        ({"age_at_attachment_days": 90}, "not from a later attachment"),
        ({"loads": (80, 0, 6)}, "fails whatever it deflects"),
    ],
)
def test_no_figure_is_given_for_what_the_tests_do_not_measure(tests, changes, words):
    check = deflectdb.check(like_them(**changes), tests=tests).spans[0].checks[1]
    assert (check.low_mm, check.high_mm, check.chance_exceeded, check.chance_text) == (None,) * 4
    assert words in check.no_range_reason


def test_cracked_tests_say_nothing_of_a_member_that_the_code_takes_as_uncracked():
    strong = like_them(code="ec2", concrete=CONCRETE | {"cracking_stress_mpa": 6.5}, loads=(19, 0, 0))
    barely = deflectdb.load(*(series(f"S{i}", specimens=[_barely_cracked(i)]) for i in range(8)))
    assert "takes as uncracked" in deflectdb.check(strong, tests=barely).spans[0].checks[0].no_range_reason


def _barely_cracked(seed):
    one = held_beam(np.random.default_rng(seed), "B")
    section, [_, held] = one["section"], one["records"]
    cracking_kn = 4 * 3 * section["width_mm"] * section["height_mm"] ** 2 / 6 / one["span_mm"] / 1e3
    return one | {"records": [held | {"sustained": held["sustained"] | {"load_kn": 1.3 * cracking_kn}}]}


@pytest.mark.parametrize("loading", [{"kind": "uniform"}, POINT])
def test_the_tests_are_predicted_by_integration_as_a_member_is(loading):
    """The member's own analysis, which goes by elements, stands as the other program."""
    load = 108 if loading["kind"] == "uniform" else 54
    air = {"age_at_loading_days": 28, "creep_coefficient": 2.5, "shrinkage_strain": 0.0005}
    request = member([6000], **air, curing_days=28, months=60)
    on_span = {"line_kn_m": load / 6} if loading["kind"] == "uniform" else {"point_kn": load}
    request["spans"][0]["loads"] = [{"kind": "dead", **on_span}]
    total = deflectdb.check(request).spans[0].total_mm
    record = {
        "name": "held",
        "history": "sustained",
        "loading": loading,
        "days": [0, 1800],
        "deflection_mm": [1, total],
    }
    record["sustained"] = air | {"load_kn": load, "curing_days": 28}
    tested = beam("simple", 6000, rectangle(300, 500), bars((1473, 450))) | {"name": "B", "records": [record]}
    loaded_beam = LoadedBeams(
        deflectdb.load(series(specimens=[tested])).selection.frame, Options(self_weight="ignore", levels=1)
    )
    # The gauge does not see the little that the beam had warped before loading.
    assert last_ratios(loaded_beam, integrated(METHODS["ec2"]), growth=False)[1] == approx([0.985], abs=0.015)


def test_sizing_for_a_chance_finds_the_least_height_that_meets_it():
    tests = deflectdb.load(*held_series(12, 3, between=0.15, within=0.15, bias=1.1))
    request = like_them(loads=(24, 0, 9))

    def greatest_chance(height):
        checks = deflectdb.check(like_them(height=height, loads=(24, 0, 9)), tests=tests).spans[0].checks
        return max(check.chance_exceeded for check in checks)

    by_code, found = deflectdb.size(request), deflectdb.size(request, max_chance=0.1, tests=tests)
    assert (by_code.meets_max_chance, found.meets_max_chance) == (None, True) and found.height_mm > by_code.height_mm
    assert greatest_chance(found.height_mm) <= 0.1 < greatest_chance(found.height_mm - 10)
    blind = deflectdb.size(request, max_chance=0.1)
    assert (blind.height_mm, blind.meets_max_chance) == (by_code.height_mm, False)
    assert "deflectdb fetch all" in blind.warnings[0]


def test_sizing_for_a_chance_does_not_stop_at_a_size_that_is_just_uncracked():
    """The tests all cracked, so they give no chance for it. It would fail if it did crack."""
    tests = deflectdb.load(*(series(f"S{i}", specimens=[_barely_cracked(i)]) for i in range(8)))
    light = like_them((6000,), 300, (0.5, 0.3, 1), code="ec2", self_weight="include")
    light["spans"][0]["bars"] = bars((180, 250))
    by_code, found = deflectdb.size(light), deflectdb.size(light, max_chance=0.1, tests=tests)
    assert found.height_mm > by_code.height_mm and not found.just_uncracked and found.meets_max_chance is False


@pytest.mark.parametrize(
    ("chance", "words"),
    [
        (0.001, "Fewer than 1 in 50"),
        (0.043, "About 1 in 25"),
        (0.21, "About 1 in 5"),
        (0.52, "About 1 in 2"),
        (0.68, "About 7 in 10"),
        (0.97, "Nearly all"),
    ],
)
def test_a_chance_in_words(chance, words):
    assert chance_in_words(chance) == f"{words} tested beams like this would exceed the limit."


@pytest.mark.sqlite_only
def test_the_routes_use_the_tests_that_the_caller_sees(lab, other):
    body = {"specimen": specimen(), "loading": POINT, "load_kn": 48, "method": "aci", "range": True}
    for one in stored_series():
        lab.post("/series", one)
    result = other.post("/calculations/long-term", body, 200)
    assert [result["low_mm"], result["high_mm"]] == approx(result["total_mm"] * np.exp(SPREAD.interval(0.9)), rel=2e-3)
    listed = other.send("GET", result["comparable"]["url"].removeprefix("/api/v1")).json["items"]
    assert [one["id"] for one in listed] == result["comparable"]["specimen_ids"] == list(range(1, 9))
    assert "low_mm" not in other.post("/calculations/long-term", body | {"range": False}, 200)
    itself = other.post("/calculations/long-term", body | {"specimen": {"id": 1}}, 200)
    assert "there are 7" in itself["no_range_reason"]

    lab.patch("/series/1", {"status": "draft"})
    assert lab.post("/calculations/member", like_them(), 200)["spans"][0]["checks"][1]["comparable"]["n_series"] == 8
    assert other.post("/calculations/member", like_them(), 200)["spans"][0]["checks"][1]["low_mm"] is None
    assert "deflectdb fetch all" in other.post("/calculations/long-term", body, 200)["no_range_reason"]
