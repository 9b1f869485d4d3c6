"""The codes' checks, against another program, a textbook and closed forms."""

import numpy as np
import pytest
from pytest import approx

from tests.support.beams import layer, specimen
from tests.support.client import fields_of
from tests.support.codes import CASES, check_values, design
from tests.support.synthetic import post_beams

pytestmark = pytest.mark.sqlite_only

CODES = ("aci", "ec2", "is-456")


@pytest.fixture
def check(public):
    return lambda body, expect=200: public.post("/calculations/serviceability", body, expect)


def by_name(result, field="deflection_mm"):
    return {one["name"]: one[field] for one in result["checks"]}


def test_check_values(check):
    changes = {"": {}, "attached": {"age_at_attachment_days": 118}, "preloaded": {"preloaded": True}}
    rows, wrong = list(check_values("check")), []
    for code, case, quantity, at, wanted in rows:
        model = {"model": "branson"} if case == "mccormac" else {}
        found = by_name(check(design(case, code, **changes[at], **model)))[quantity.removesuffix("_mm")]
        wrong += [(code, case, quantity, at, found, wanted)] * (found != wanted)
    assert len(rows) == 39 and wrong == []


@pytest.mark.parametrize(
    ("code", "options", "limits"),
    [
        ("aci", {}, {"live": 8000 / 360, "after_attachment": 8000 / 480}),
        ("aci", {"member": "roof", "attached": "robust"}, {"live": 8000 / 180, "after_attachment": 8000 / 240}),
        ("aci", {"attached": "none"}, {"live": 8000 / 360}),
        ("ec2", {}, {"total": 32, "after_attachment": 16}),
        ("ec2", {"attached": "robust"}, {"total": 32}),
        ("is-456", {}, {"total": 32, "after_attachment": 20}),
    ],
)
def test_limits(check, code, options, limits):
    result = check(design("tee", code, **options))
    assert by_name(result, "limit_mm") == approx(limits)
    assert result["passes"] == all(by_name(result)[name] <= limit for name, limit in limits.items())
    assert all(step["clause"] and step["value"] == result["steps"][step["name"]] for step in result["working"])


@pytest.mark.parametrize("code", CODES)
def test_line_loads_are_the_totals_spread_over_the_span(check, code):
    lines = [{"kind": kind, "line_kn_m": total / 6} for kind, total in (("sustained", 30), ("transient", 60))]
    halves = [{"kind": "dead", "line_kn_m": 110 / 6} | end for end in ({"to_mm": 1700}, {"from_mm": 1700})]
    body = {"specimen": CASES["rect"]["specimen"], "code": code, "loads": lines + halves, "self_weight": "include"}
    weight = 0.3 * 0.5 * 6 * 2400 * 9.81 / 1000
    assert by_name(check(body)) == approx(by_name(check(design("rect", code, dead_kn=110 + weight))))


@pytest.mark.parametrize(
    ("support", "at", "lowest", "moment", "sag"),
    [  # closed forms for a unit load on a unit span, with the fixed end on the left
        ("simple", 0.75, 0.3125**0.5, 3 / 16, 0.25 * 0.9375**1.5 / (9 * 3**0.5)),
        ("fixed", 0.75, 0.6, 2 * 0.75**2 * 0.25**2, 2 * 0.75**3 * 0.25**2 / (3 * 2.5**2)),
        ("propped", 0.5, 1 - 0.2**0.5, 5 / 32, 1 / (48 * 5**0.5)),
        ("cantilever", 0.5, 1, 0.5, 0.25 * 2.5 / 6),
    ],
)
def test_the_greatest_deflection_under_a_point_load_anywhere(check, support, at, lowest, moment, sag):
    beam = specimen(support=support, bars=[layer(), layer(depth=50)])
    result = check(
        {"specimen": beam, "code": "aci", "loads": [{"kind": "transient", "point_kn": 2, "position_mm": 3000 * at}]}
    )
    assert by_name(result)["live"] == approx(sag * 2000 * 3000**3 / (25000 * 200 * 400**3 / 12), rel=1e-5)
    assert (by_name(result, "at_mm")["live"], result["steps"]["ma_knm"]) == approx(
        (3000 * lowest, 6 * moment), rel=1e-3
    )


@pytest.mark.parametrize("code", CODES)
def test_a_beam_whose_bars_yield_passes_on_no_route(check, public, code):
    # The bars yield near 95 kNm. On so short a span, 110 kNm keeps the elastic deflection within every limit.
    body = {"specimen": specimen(span_mm=800), "loading": {"kind": "point"}}
    for load, passes in ((400, True), (550, False)):
        result = check(body | {"code": code, "dead_kn": load})
        assert all(one["deflection_mm"] < one["limit_mm"] for one in result["checks"])
        assert (result["passes"], result["bars_yield"], *set(by_name(result, "passes").values())) == (
            passes,
            not passes,
            passes,
        )
        other = public.post("/calculations/long-term", body | {"method": code, "load_kn": load}, 200)
        assert other["total_mm"] < other["limit_mm"] and other["passes"] == passes
    assert "bars yield" in " ".join(result["warnings"]) and "bars yield" in " ".join(other["warnings"])


def test_frp_beams_get_aci_440_11(check):
    result = check(design("gfrp", "aci"))
    assert result["options"]["method"] == "aci-440-11" and "aci-440-11" in result["warnings"][0]
    assert "csa-s806" in check(design("gfrp", "ec2"))["warnings"][0]


def test_the_air_and_a_stated_creep_coefficient_count(check):
    dry, damp = (check(design("rect", "ec2", humidity_percent=value)) for value in (30, 90))
    assert by_name(dry)["total"] > by_name(damp)["total"] and "40 to 100" in dry["warnings"][0]
    same = {name: damp["options"][name] for name in ("creep_coefficient", "shrinkage_strain")}
    assert by_name(check(design("rect", "ec2", **same)))["total"] == approx(by_name(damp)["total"])


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({"loads": None}, {"loading", "dead_kn"}),
        ({"dead_kn": 5}, {"dead_kn"}),
        ({"loads": [{"kind": "dead"}]}, {"loads.0.line_kn_m"}),
        ({"loads": [{"kind": "dead", "point_kn": 1, "to_mm": 5}]}, {"loads.0.to_mm"}),
        ({"loads": [{"kind": "dead", "point_kn": 1, "position_mm": 3001}]}, {"loads.0.position_mm"}),
        ({"loads": [{"kind": "dead", "line_kn_m": 1, "from_mm": 3000}]}, {"loads.0.from_mm"}),
        ({"age_at_attachment_days": 20}, {"age_at_attachment_days"}),
    ],
)
def test_bad_input_names_its_field(check, changes, fields):
    body = {"specimen": specimen(), "code": "ec2", "loads": [{"kind": "dead", "line_kn_m": 5}]}
    assert fields_of(check(body | changes, 422)) == fields


def test_comparable_tests_give_the_code_s_record_and_a_range(check, lab):
    body = {"specimen": specimen(), "loading": {"kind": "point"}, "code": "aci", "model": "branson", "dead_kn": 50}
    assert "there are 0" in check(body)["no_evidence_reason"]
    post_beams(lab, 3, 10, seed=1, m=3, noise=0.1)
    result = check(body)
    found = result["evidence"]
    assert found["n_series"] == 3 and found["immediate_mm"] == approx(result["steps"]["immediate_whole_mm"])
    assert (found["mean"], found["sd"]) == approx((1, 0.1), abs=0.06)
    assert np.log(found["high_mm"] / found["low_mm"]) == approx(2 * 1.7 * found["sd"], rel=0.15)
