"""Continuous members, against a separate implementation, PyCBA 1.0.2, a textbook and closed forms."""

import json
import math
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from deflectdb import Problem, check
from deflectdb.design import loads, statics
from deflectdb.design.span_depth import ec2_basic_ratio
from tests.support.beams import STEEL, layer
from tests.support.members import C30, bars, beam, by_name, member, one_span, rectangle, under_one_load, uniform

pytestmark = pytest.mark.sqlite_only

TEE = {"shape": "T", "width_mm": 350, "height_mm": 400, "flange_width_mm": 1500, "flange_thickness_mm": 130}
AGED = {"creep_coefficient": 2.5, "shrinkage_strain": 0.0005}
SLAB = [5000], "fixed fixed", rectangle(1000, 130), (269, 100), (548, 30), (4.75, 0.75, 1.75)
PROPPED = TEE, (1350, 350), (1768, 50), (17.75, 2.25, 5.25)
# It never cracks, and with 300 × 500 has E I = 50,000 kNm².
ELASTIC = {"code": "aci", "concrete": C30 | {"modulus_mpa": 16000, "cracking_stress_mpa": 29}}
SIZES = {"kNm": 1e6, "kN": 1e3}
EXAMPLES = json.loads((Path(__file__).parents[1] / "data" / "worked-examples.json").read_text())


@pytest.mark.parametrize(
    ("given", "wanted"),
    [  # hogging and sagging under the whole load; D at once, the whole load at once, and the final deflection
        (member([6000]), (0, 135, 7.22, 12.29, 20.44)),
        (member([2500], "fixed free", rectangle(300, 450), top=(943, 50)), (93.75, 0, 2.62, 5.26, 10.16)),
        (member([2500], "free fixed", rectangle(300, 450), top=(943, 50)), (93.75, 0, 2.62, 5.26, 10.16)),
        (member(*SLAB), (13.66, 9.00, 1.43, 4.66, 14.25)),
        (member([8000], "fixed fixed", span=(942, 450), loads=(25, 3, 7)), (192.6, 87.4, 6.17, 9.93, 17.22)),
        (member([8000], "fixed pinned", *PROPPED), (209.8, 110.7, 9.75, 17.31, 28.49)),
        (member([8000, 8000], "pinned pinned", *PROPPED, pattern=False), (209.8, 110.7, 9.75, 17.31, 28.49)),
    ],
)
def test_eurocode_2_integrates_the_curvature(given, wanted):
    result = check(given, **AGED)
    span, hogging = result.spans[0], max(support.hogging_knm for support in result.supports)
    found = hogging, span.sagging_knm, span.immediate_dead_mm, span.immediate_whole_mm, by_name(span)["total"]
    assert found == approx(wanted, rel=0.003, abs=0.005)
    assert span.immediate_mm + span.creep_mm + span.shrinkage_mm == approx(by_name(span)["total"])
    assert result.along.deflection_mm.max() == approx(wanted[-1], rel=0.003)
    assert -result.along.moment_knm.min() == approx(hogging)


@pytest.mark.parametrize(
    ("lengths", "ends", "live", "hogging", "sagging", "deflections"),
    [
        ([6000, 6000], "pinned pinned", 0, 135, [75.94] * 2, [4.212] * 2),
        ([6000, 6000], "pinned pinned", 10, 135, [84.61] * 2, [5.161] * 2),
        ([5000, 7000, 5000], "pinned pinned", 0, 113.23, [45.68, 70.52], [1.481, 4.888]),
        ([5000, 7000, 5000], "pinned pinned", 10, 113.23, [None, 80.60], [None, 6.123]),
        ([3000, 2000], "pinned free", 0, 60, [10.42], [None, 2.25]),
        ([2000, 3000], "free pinned", 0, 60, [0, 10.42], [2.25]),
        ([2000], "fixed free", 0, 60, [0], [1.2]),
    ],
)
def test_elastic_members_agree_with_pycba(lengths, ends, live, hogging, sagging, deflections):
    result = check(member(lengths, ends, loads=(30 - live, 0, live), **ELASTIC))
    assert max(support.hogging_knm for support in result.supports) == approx(hogging, rel=1e-3)
    for name, values in (("greatest_sagging_knm", sagging), ("immediate_whole_mm", deflections)):
        assert all(span[name] == approx(one, rel=1e-3) for span, one in zip(result.spans, values, strict=False) if one)
    assert all(one.integrated_mm == approx(one.deflection_mm, abs=1e-6) for s in result.spans for one in s.checks)


def test_a_fixed_inner_support_parts_the_spans():
    given = member([6000, 3000], loads=(30,), **ELASTIC)
    given["supports"][1]["kind"] = "fixed"
    result = check(given)
    assert result.supports[1].hogging_knm == approx(30 * 6**2 / 8)
    assert [span.immediate_whole_mm for span in result.spans] == approx([4.212, 4.212 / 16], rel=1e-3)


@pytest.mark.parametrize("code", ["ec2", "aci", "is-456"])
def test_no_arrangement_of_the_live_load_is_worse_than_the_patterns(code):
    given = member([5000, 7000, 6000, 1800], "pinned free", code=code, loads=(14, 4, 12))
    result, arranged = check(given), {}
    for number in range(1, 16):
        live = [span for span in range(4) if number >> span & 1]
        spans = [one | {"loads": one["loads"][: 3 if i in live else 1]} for i, one in enumerate(given["spans"])]
        arranged[tuple(live)] = check(given, spans=spans, pattern=False)
    for index, span in enumerate(result.spans):
        for order, one in enumerate(span.checks):
            found = {live: other.spans[index].checks[order].deflection_mm for live, other in arranged.items()}
            assert one.deflection_mm == approx(max(found.values()), rel=2e-3) == found[tuple(one.live_spans)]
    for index, support in enumerate(result.supports):
        greatest = max(other.supports[index].hogging_knm for other in arranged.values())
        assert support.greatest_hogging_knm == approx(greatest, rel=2e-3)
    assert len(loads.patterns(10)) == 12


def test_aci_averages_the_sections_as_mccormac_and_brown_do():
    """Their example 6.2 has 34,412 in⁴ at mid-span and, with the flange counted, 33,400 in⁴ over the supports."""
    body = EXAMPLES[1]["body"]
    given = {"code": "aci", "model": "branson", "self_weight": "ignore"}
    given |= {name: body["specimen"][name] for name in ("concrete", "section")}
    span = {"length_mm": 9144, "bars": body["specimen"]["bars"], "loads": uniform(533.79 / 9.144)}
    result = check(given, spans=[span], supports=[{"kind": "fixed", **body["left"]}] * 2)
    steps = {step.name: step.value for step in result.working if step.span == 0}
    assert steps["ie_middle_whole_mm4"] == approx(34412 * 25.4**4, rel=0.005)
    assert steps["ie_whole_mm4"] == approx((34412 + 33400) / 2 * 25.4**4, rel=0.02)
    assert steps["ie_whole_mm4"] == approx((steps["ie_middle_whole_mm4"] + steps["ie_left_whole_mm4"]) / 2)
    assert result.spans[0].immediate_mm == approx(533790 * 9144**3 / (384 * 21525 * steps["ie_whole_mm4"]))


@pytest.mark.parametrize(("support", "k3"), [("fixed", 0.063), ("propped", 0.086)])
def test_is_456_weights_the_sections_as_the_continuous_span_route_does(public, support, k3):
    specimen, top = beam(support, 8000, TEE, bars((1350, 350))), {"bars": bars((1768, 50))}
    body = {"specimen": specimen, "loading": {"kind": "uniform"}, "load_kn": 240, "left": top, "right": top}
    wanted = public.post("/calculations/continuous-span", body, 200)["items"][1]
    ends = "fixed fixed" if support == "fixed" else "fixed pinned"
    result = check(member([8000], ends, *PROPPED[:3], loads=(30,), code="is-456"))
    steps = {step.name: step.value for step in result.working if step.span == 0}
    assert steps["k1"] == approx(wanted["support_share"])
    # That route takes a propped beam's moment at mid-span, and this one at its greatest.
    assert steps["ie_whole_mm4"] == approx(wanted["ie_mm4"], rel=1e-6 if support == "fixed" else 0.03)
    k4 = 0.65 * math.sqrt(100 * 1350 / 350**2)
    assert result.spans[0].shrinkage_mm == approx(k3 * k4 * 0.0003 * 8000**2 / 400, rel=1e-3)


def test_a_cracked_back_span_lets_the_tip_drop_further():
    """Only the tip is loaded, so the back span hogs throughout, and is as cracked at the root as the overhang is."""
    given = member([3000, 2000], "pinned free", code="aci", loads=())
    given["spans"][1]["loads"] = [{"kind": "dead", "point_kn": 60}]
    result = check(given)
    [inertia] = [step.value for step in result.working if (step.span, step.name) == (1, "ie_dead_mm4")]
    assert inertia < 0.5 * 300 * 500**3 / 12
    assert result.spans[1].immediate_mm == approx(60e3 * 2000**2 * 5000 / (3 * 4700 * 30**0.5 * inertia), rel=1e-3)


def test_the_older_routes_give_a_fixed_beam_the_same():
    specimen, new = beam("fixed", 5000, SLAB[2], bars(*SLAB[3:5])), check(member(*SLAB), **AGED).spans[0]
    assert by_name(one_span(specimen, code="ec2", loads=uniform(*SLAB[5]), **AGED)) == approx(by_name(new))
    old = under_one_load(specimen, method="ec2", load_kn=36.25, sustained_fraction=5.5 / 7.25, **AGED)
    assert (old.immediate_mm, old.creep_mm, old.shrinkage_mm) == approx(
        (4.66, new.creep_mm, new.shrinkage_mm), rel=0.02
    )
    assert old.steps.hogging_knm == approx(13.66, rel=0.003)
    for code in ("aci", "is-456"):
        old = under_one_load(specimen, method=code, model="aci-318-19", load_kn=36.25, sustained_fraction=1)
        assert old.total_mm == approx(check(member(*SLAB[:5], loads=(7.25,), code=code)).spans[0].total_mm)


def test_loads_by_area_and_bars_by_spacing_and_cover():
    mesh = {"diameter_mm": 10, "spacing_mm": 200, "cover_mm": 25, "material": STEEL}
    imposed = {"kind": "imposed", "area_kn_m2": 2, "tributary_width_mm": 1250, "sustained_share": 0.3}
    span = {"length_mm": 5000, "bars": [mesh, mesh | {"face": "top"}], "loads": [imposed]}
    supports = [{"kind": "fixed", "bars": [mesh]}, {"kind": "pinned"}]
    result = check(code="ec2", concrete=C30, section=rectangle(1000, 200), spans=[span], supports=supports)
    layers = result.spans[0].bars + result.supports[0].bars
    assert [one.depth_mm for one in layers] == [170, 30, 30]
    assert [one.area_mm2 for one in layers] == approx([392.7] * 3, abs=0.01)
    found = {one.kind: one.line_kn_m for one in result.spans[0].loads}
    assert found == approx({"sustained": 0.75, "transient": 1.75, "dead": 0.2 * 2400 * 9.81 / 1000})
    assert result.not_checked == ["strength", "shear", "crack width"] and "shear" in result.warnings[-1]


def test_a_support_without_bars_takes_those_of_the_weaker_span():
    given = member([6000, 6000])
    given["supports"][1]["bars"] = []
    for span, area in zip(given["spans"], (1473, 226), strict=True):
        span["bars"].append(layer(area, 50))
    result = check(given)
    assert result.supports[1].bars[1].area_mm2 == 226 and "those of span 2" in result.warnings[0]
    assert [(one.cause, one.support) for one in result.failures] == [("bars", 1)] and not result.passes


def with_span(**changes):
    return {"spans": [member([6000])["spans"][0] | changes]}


def supports(*kinds):
    return {"supports": [{"kind": kind} for kind in kinds]}


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        (supports("pinned", "free"), "supports"),
        (supports("free", "free"), "supports"),
        (supports("pinned", "pinned", "pinned"), "supports"),
        (supports("pinned", "fixed"), "supports.1.bars"),
        (member([6000] * 2) | supports("pinned", "pinned", "pinned"), "supports.1.bars"),
        (member([6000] * 2) | supports("free", "pinned", "free"), "supports"),
        (member([6000] * 2) | supports("fixed", "free", "fixed"), "supports.1.kind"),
        (member([6000] * 2, top=(1473, 450)), "supports.1.bars"),
        (member([6000] * 11), "spans"),
        (with_span(length_mm=400), "spans.0.length_mm"),
        (with_span(bars=[]), "spans.0.bars"),
        (with_span(bars=bars((1473, 50))), "spans.0.bars"),
        (with_span(bars=bars((1473, 510))), "spans.0.bars.0.depth_mm"),
        (with_span(bars=[layer() | {"cover_mm": 30}]), "spans.0.bars.0.depth_mm"),
        (with_span(bars=[layer() | {"spacing_mm": 150}]), "spans.0.bars.0.spacing_mm"),
        (with_span(bars=[layer(depth=None) | {"cover_mm": 30}]), "spans.0.bars.0.diameter_mm"),
        (with_span(bars=[layer(depth=None) | {"cover_mm": 490, "diameter_mm": 20}]), "spans.0.bars.0.cover_mm"),
        (with_span(bars=[layer() | {"material": {"id": 1}}]), "spans.0.bars.0.material"),
        (with_span(loads=[{"kind": "imposed", "line_kn_m": 5}]), "spans.0.loads.0.sustained_share"),
        (with_span(loads=[{"kind": "dead", "line_kn_m": 5, "sustained_share": 1}]), "spans.0.loads.0.sustained_share"),
        (with_span(loads=[{"kind": "dead", "area_kn_m2": 5}]), "spans.0.loads.0.tributary_width_mm"),
        (with_span(loads=[{"kind": "dead", "point_kn": 5, "position_mm": 6001}]), "spans.0.loads.0.position_mm"),
        ({"concrete": {"strength_mpa": 7, "strength_kind": "cube"}}, "concrete.cracking_stress_mpa"),
        ({"age_at_attachment_days": 20}, "age_at_attachment_days"),
    ],
)
def test_bad_input_names_its_field(changes, field):
    with pytest.raises(Problem) as raised:
        check(member([6000]) | changes)
    assert (raised.value.status, raised.value.field) == (422, field)


def test_an_analysis_that_does_not_converge_never_passes(monkeypatch):
    given = member([6000, 6000])
    assert check(given).passes
    monkeypatch.setattr(statics, "MOST_ITERATIONS", 0)
    result = check(given)
    assert not result.passes and [one.cause for one in result.failures] == ["not_converged"]
    assert not under_one_load(beam("fixed", 5000, SLAB[2], bars(*SLAB[3:5])), method="ec2", load_kn=25).passes


def test_aci_s_psi_formulas():
    given = member([6000], code="aci", concrete={"strength_mpa": 27.579, "strength_kind": "cylinder"})  # 4000 psi
    for formulas, words, modulus, rupture in (("psi", "in psi", 24856, 3.2705), ("si", "SI edition", 24682, 3.256)):
        result = check(given, aci_formulas=formulas)
        assert [step.value for step in result.working[:2]] == approx([modulus, rupture], rel=1e-4)
        assert words in result.working[0].clause and result.options.aci_formulas == formulas


def test_span_over_depth():
    cases = (30, 0.003, 0), (30, 0.005, 0), (30, 0.015, 0), (40, 0.015, 0.005)
    assert [ec2_basic_ratio(*case) for case in cases] == approx([39.15, 20.52, 14.00, 17.47], abs=0.01)
    given = member([6000, 8000, 6000, 1500], "pinned free", span=(2025, 450), top=(2025, 50))  # 1.5%
    for_500 = 0.4 + 500 * 145.04 / 100_000
    for code, depth, limits in (
        ("ec2", 450, [1.3 * 14, 1.5 * 14 * 7 / 8, 1.3 * 14, 0.4 * 14]),
        ("aci", 500, np.array([18.5, 21, 18.5, 8]) / for_500),
        ("is-456", 450, [26, 26, 26, 7]),
    ):
        rules = [span.span_depth for span in check(given, code=code).spans]
        assert [rule.limit for rule in rules] == approx(limits, rel=1e-3) and rules[0].ratio == 6000 / depth


IN_WORDS = "0, as", "∫", "φ(", "ε_cs(", "θ(", "ξ("


def evaluated(step):
    """A step's formula on its terms, in N and mm."""
    values = {term.symbol: term.value * SIZES.get(term.unit, 1) for term in step.terms} | {"psi": 0.006894757}
    text = step.formula.replace(") psi", ") * psi").replace(" mm", "")
    for sign, python in zip("×−²³√⅔^", ("*", "-", "**2", "**3", "sqrt", "(2/3)", "**"), strict=True):
        text = text.replace(sign, python)
    functions = {"sqrt": math.sqrt, "exp": math.exp, "ln": math.log}
    return eval(text, functions, values) / SIZES.get(step.unit, 1)


@pytest.mark.parametrize(
    "options",
    [
        {"code": "ec2", "age_at_loading_days": 7, "age_at_attachment_days": 60},
        {"code": "ec2", "concrete": C30 | {"strength_mpa": 60, "density_kg_m3": 1800, "lightweight_factor": 0.85}},
        {"code": "aci", "age_at_loading_days": 7, "age_at_attachment_days": 120},
        {"code": "aci", "model": "branson", "aci_formulas": "psi", "preloaded": True},
        {"code": "is-456"},
    ],
)
def test_each_step_s_numbers_give_its_value(options):
    given = member([7000, 5000, 1500], "fixed free", *PROPPED, self_weight="include") | options
    given["spans"][0]["bars"].append(layer(400, 30))
    steps = [step for step in check(given).working if step.terms and not step.formula.startswith(IN_WORDS)]
    assert len(steps) > 40 and all(step.clause and "{" not in step.numbers for step in steps)
    assert [evaluated(step) for step in steps] == approx([step.value for step in steps], rel=1e-5, abs=1e-9)


@pytest.mark.parametrize("example", [one for one in EXAMPLES if one["tolerance"]], ids=lambda one: one["name"])
def test_published_worked_examples(public, example):
    found = public.post(example["route"], example["body"], 200)
    value = reduce(lambda part, key: part[int(key) if key.isdigit() else key], example["path"].split("."), found)
    assert value == approx(example["expected"], rel=example["tolerance"])
