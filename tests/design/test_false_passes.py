"""Members that must not pass, and what must be said of those that barely do. Values are from a separate program."""

import math

import numpy as np
import pytest
from pytest import approx

from deflectdb import check, size
from tests.support.beams import layer
from tests.support.members import bars, beam, by_name, member, one_span, rectangle, under_one_load, uniform

BEAM, SLAB = rectangle(300, 500), beam("simple", 5000, rectangle(1000, 200), bars((524, 170)))
CODES = ("ec2", "aci", "is-456")
GLASS = {"kind": "frp", "modulus_mpa": 50000, "strength_mpa": 1000}


def causes(result):
    assert not (result.passes and result.failures)
    assert all(one.message in result.warnings for one in result.failures)
    return [one.cause for one in result.failures]


def said(result):
    return " ".join(result.warnings)


@pytest.mark.parametrize("code", CODES)
def test_a_fixed_beam_needs_top_bars_that_do_not_yield(code):
    def results(*top):
        specimen = beam("fixed", 8000, BEAM, bars((1473, 450), *top))
        yield one_span(specimen, code=code, loads=uniform(25, 3, 7))
        yield under_one_load(specimen, method=code, load_kn=280, limit_mm=999)

    for result in results():
        assert causes(result)[0] == "no_top_bars" and "186.7 kNm" in said(result)
    for result in results((226, 50)):
        assert "bars" in causes(result) and [one.support for one in result.failures if one.cause == "bars"] == [0, 1]
        assert "yield at 48." in said(result) and result.get("bars_yield", True)
    assert [causes(result) for result in results((1473, 50))] == [[], []]


def test_bars_of_no_stated_strength_are_not_infinitely_strong():
    """With n = 200000/25743, 524 mm² at 170 have a lever arm of 158.9 mm, and so reach 600 MPa at 49.96 kNm."""

    def result(load, **material):
        specimen = beam("simple", 2000, SLAB["section"], [layer(524, 170, strength_mpa=None, **material)])
        return one_span(specimen, code="aci", loads=uniform(load), attached="none")

    assert [causes(result(load)) for load in (99, 101)] == [[], ["bars"]] and "below 600 MPa" in said(result(99))
    # At 0.30 of 3% of its modulus, with a lever arm of 164.1 mm, this FRP sustains 38.7 kNm.
    assert [causes(result(load, kind="frp", modulus_mpa=50000)) for load in (76, 79)] == [[], ["frp_sustained"]]
    tiny = member([6000], "fixed fixed", loads=(25, 3, 7))
    for support in tiny["supports"]:
        support["bars"] = [layer(100, 50, strength_mpa=None)]
    assert causes(check(tiny)) == ["bars", "bars"]


def test_shrinkage_can_yield_a_support_s_bars():
    """It bends each span down, which the support resists. That is worst with both spans loaded."""
    given = member([6000, 6000], top=(550, 50), loads=(10, 20))
    assert [causes(check(given, shrinkage_strain=strain)) for strain in (0, 0.001)] == [[], ["bars"]]


def test_a_fixed_slab_softens_over_its_supports():
    slab, loads = beam("fixed", 5000, rectangle(1000, 130), bars((269, 100), (548, 30))), uniform(4.75, 0.75, 1.75)
    result = one_span(slab, code="ec2", loads=loads)
    assert by_name(result)["after_attachment"] == approx(12.9, rel=0.01) and not result.passes
    assert len(result.steps) == len(result.working)


def test_an_average_that_passes_where_integration_does_not_says_so():
    """By IS 456's weights the slab is uncracked, though its supports carry twice their cracking moment."""
    given = member([6000], "fixed fixed", rectangle(1000, 150), (350, 120), (650, 30), (5, 1, 4.5), code="is-456")
    result = check(given)
    late = result.spans[0].checks[1]
    assert result.passes and late.integrated_mm > late.limit_mm and "With the curvature integrated" in said(result)


def test_young_concrete_cracks_and_stays_cracked():
    options = {"attached": "none", "age_at_loading_days": 3}
    result = check(member([5000], section=SLAB["section"], span=(524, 170), loads=(5, 0, 1.3), **options))
    assert by_name(result.spans[0])["total"] == approx(22.1, rel=0.01) and not result.passes
    old = one_span(SLAB, code="ec2", loads=uniform(5, 0, 1.3), **options)
    assert not old.passes and old.steps.early_strength * old.steps.mcr_knm == approx(11.9, rel=0.005)
    assert old.steps.zeta == approx(1 - 0.5 * (11.9 / 15.625) ** 2, rel=0.005)
    assert one_span(SLAB, code="ec2", loads=uniform(5, 0, 1.3), attached="none").passes
    for cement, s in zip("SNR", (0.38, 0.25, 0.2), strict=True):
        found = one_span(SLAB, code="aci", loads=uniform(4.6), age_at_loading_days=7, cement_class=cement).steps
        assert found.early_strength == approx(math.exp(-s / 2)) and found.ie_dead_mm4 < found.ig_mm4
    assert one_span(SLAB, code="aci", loads=uniform(4.6)).steps.ie_dead_mm4 == approx(1000 * 200**3 / 12)


@pytest.mark.parametrize(("method", "load", "limit"), [("ec2", 25, 15), ("aci", 36, 14), ("is-456", 42, 12)])
def test_young_concrete_counts_under_one_load_too(method, load, limit):
    mature, young = (
        under_one_load(SLAB, method=method, load_kn=load, limit_mm=limit, age_at_loading_days=age) for age in (28, 5)
    )
    assert mature.passes and not young.passes
    within = under_one_load(SLAB, method=method, load_kn=load, limit_mm=999, age_at_loading_days=5)
    assert within.passes and ("With the strength at loading" in said(within)) == (method != "ec2")


def test_loading_earlier_does_not_pass_a_member_that_fails():
    """Early cracks would add to the dead load's deflection, and so take from the live load's. ACI counts on none."""
    slab = member([5000], section=SLAB["section"], span=(524, 170), loads=(4.5, 0.6, 2.4), code="aci", attached="none")
    mature, young = check(slab), check(slab, age_at_loading_days=3)
    assert not mature.passes and causes(young) == ["early_cracking"]
    assert f"{by_name(mature.spans[0])['live']:.3g} mm against 13.9 mm" in said(young)
    assert "under live load in span 1" in said(check(slab, age_at_loading_days=3, attached="robust", months=0.5))
    assert check(slab, age_at_loading_days=3, member="roof").passes
    assert size(slab, vary="bars", age_at_loading_days=3).factor == size(slab, vary="bars").factor


def test_side_bars_below_the_neutral_axis_restrain_no_creep():
    sides = beam("simple", 7000, rectangle(300, 600), bars((1473, 550), (402, 200), (402, 290), (402, 400)))
    result = one_span(sides, code="aci", loads=uniform(12.3, 2, 5))
    assert (result.steps.multiplier, by_name(result)["after_attachment"]) == approx((2, 17.1), rel=0.005)
    assert not result.passes


def test_aci_takes_the_compression_bars_at_mid_span_and_at_an_overhang_s_root():
    """ACI 318, 24.2.4.1.2. Bottom bars that run on over a support take nothing off the span's creep."""
    given = member([7000, 7000, 1500], "pinned free", code="aci", loads=(12, 2, 4))
    given["spans"][1]["bars"] += bars((400, 50))
    for support in given["supports"][1:3]:
        support["bars"] += bars((1350, 450))
    found = [step.value for step in check(given).working if step.name == "multiplier"]
    assert found == approx([2 / (1 + 50 * area / (300 * 450)) for area in (0, 400, 1350)])


def test_a_low_density_makes_concrete_lightweight():
    def result(**concrete):
        specimen = beam("simple", 6000, BEAM, bars((1473, 450)), **concrete)
        return one_span(specimen, code="aci", loads=uniform(9, 1.5, 3.5))

    light = result(density_kg_m3=1750)
    assert (light.steps.ec_mpa, by_name(light)["after_attachment"]) == approx((17242, 13.2), rel=0.005)
    assert not light.passes and "λ = 0.75" in said(light)
    assert "lightweight" in said(result(density_kg_m3=1750, lightweight_factor=1))
    assert "lightweight" not in said(result(density_kg_m3=2300))


def test_overstressed_concrete_fails():
    specimen = beam("simple", 3000, rectangle(250, 500), bars((4000, 430)), strength_mpa=20)
    result = one_span(specimen, code="ec2", loads=uniform(280), attached="none")
    assert causes(result) == ["concrete"] and not result.bars_yield and "stress of 32.8 MPa" in said(result)
    assert causes(under_one_load(specimen, method="aci", load_kn=840, limit_mm=999)) == ["concrete"]
    assert [causes(one_span(specimen, code="ec2", loads=uniform(load))) for load in (168, 173)] == [[], ["concrete"]]
    [young] = one_span(specimen, code="ec2", loads=uniform(150), age_at_loading_days=3).failures
    assert "strength at loading of 12 MPa" in young.message


def test_frp_may_sustain_only_a_share_of_its_strength():
    def result(dead, transient, **fibre):
        frp = layer(400, 550, kind="frp", modulus_mpa=50000, strength_mpa=600, **fibre)
        specimen = beam("simple", 2000, rectangle(300, 600), [frp])
        return one_span(specimen, code="aci", loads=uniform(dead, 0, transient), attached="robust")

    assert causes(result(200, 5)) == ["frp_sustained"] and "0.78 of its strength" in said(result(200, 5))
    assert [result(dead, 100).passes for dead in (75, 79)] == [True, False]  # 0.30 is reached at 77
    assert [result(dead, 0, fibre="carbon").passes for dead in (138, 144)] == [True, False]


def test_frp_sustains_the_worst_pattern():
    """One of two spans loaded sags by 49/512 w L². At 300 MPa and a lever arm of 164.1 mm, that is w = 67.4 kN/m."""

    def result(sustained):
        given = member([2000, 2000], section=SLAB["section"], loads=(0, sustained), code="aci")
        for span in given["spans"]:
            span["bars"] = [layer(524, 170, **GLASS)]
        given["supports"][1]["bars"] = [layer(2000, 30, **GLASS)]
        return check(given)

    assert [causes(result(load)) for load in (66, 69)] == [[], ["frp_sustained"] * 2]


def test_a_little_frp_does_not_take_away_a_steel_beam_s_creep():
    """ACI 440.11's multiplier of 0.6 ξ is for FRP alone, and FRP in compression is no part of ρ′."""
    in_tension, in_compression = member([6000], loads=(14, 2, 4)), member([6000], loads=(14, 2, 4))
    in_tension["spans"][0]["bars"].append(layer(1, 450, **GLASS))
    in_compression["spans"][0]["bars"].append(layer(2000, 50, **GLASS))
    over_a_support = member([8000, 8000], loads=(10, 2, 4))
    over_a_support["supports"][1]["bars"] = [layer(3000, 50, **GLASS)]
    for given in (in_tension, in_compression, over_a_support):
        result = check(given, code="aci")
        assert {step.value for step in result.working if step.name == "multiplier"} == {2} and not result.passes
    hybrid = beam("simple", 6000, BEAM, in_tension["spans"][0]["bars"])
    assert under_one_load(hybrid, method="aci", load_kn=90).options.model == "aci-318-19"
    assert "FRP bars alone" in said(under_one_load(hybrid, method="aci-440", load_kn=90))


def test_creep_is_non_linear_above_045_of_the_strength():
    specimen = beam("simple", 6000, BEAM, bars((1473, 450)))
    result = one_span(specimen, code="ec2", loads=uniform(35, 0, 5), creep_coefficient=2)
    stress = 35 * 6000**2 / 8 * result.section.x_cr_mm / result.section.icr_mm4
    modulus = 32837 / (1 + 2 * math.exp(1.5 * (stress / 30 - 0.45)))
    assert result.steps.ec_long_mpa == approx(modulus, rel=1e-4) and "non-linear" in said(result)
    other = under_one_load(specimen, method="ec2", load_kn=240, sustained_fraction=35 / 40, creep_coefficient=2)
    assert other.steps.ec_long_mpa == approx(modulus, rel=1e-4)
    assert "non-linear" not in said(one_span(specimen, code="ec2", loads=uniform(20, 3, 17)))
    fixed = member([8000], "fixed fixed", span=(942, 450), loads=(25, 3, 7))
    for options, raised in (({}, [0, 1]), ({"creep_coefficient": 2.5}, [])):
        result = check(fixed, **options)
        assert [step.support for step in result.working if step.name == "creep_factor"] == raised
        assert ("stated φ is not raised" in said(result)) == (not raised)


def test_near_cracking_the_cracked_deflection_is_given():
    def result(transient, dead=5):
        return one_span(SLAB, code="ec2", loads=uniform(dead, 0.3, transient), attached="none")

    [uncracked], [cracked] = result(1.05).checks, result(1.1).checks
    assert (uncracked.deflection_mm, cracked.deflection_mm) == approx((7.8, 20.3), abs=0.06)
    assert uncracked.if_cracked_mm == approx(20.3, rel=0.01) and "and the member fails" in said(result(1.05))
    assert cracked.if_cracked_mm is None and "barely cracked" in said(result(1.1))
    whole = np.array([0.84, 0.86, 1.14, 1.16]) * 6.37  # M_cr is reached at 6.37 kN/m
    assert ["15%" in said(result(load - 4.3, 4)) for load in whole] == [False, True, True, False]
    assert "If it cracks, the total is 2" in said(under_one_load(SLAB, method="ec2", load_kn=31))


@pytest.mark.parametrize(("code", "load"), [("ec2", 6.2), ("aci", 4.7), ("is-456", 8.8)])
def test_every_code_warns_just_before_its_own_cracking(code, load):
    result = check(member([5000], section=SLAB["section"], span=(524, 170), loads=(2, 1, load - 3), code=code))
    first = result.spans[0].checks[0]
    assert first.if_cracked_mm > 1.3 * first.deflection_mm and "If it cracks" in said(result)


@pytest.mark.parametrize(
    ("words", "with_it", "without"),
    [
        ("Self-weight is left out", {}, {"self_weight": "include"}),
        ("None of the live load is sustained", {"loads": uniform(5, 0, 2)}, {"loads": uniform(5, 0.6, 1.4)}),
        ("None of the live load is sustained", {"loads": uniform(5, 0, 2)}, {"loads": uniform(5, 0, 2), "code": "aci"}),
        ("under ACI's curve", {"code": "aci", "months": 36}, {"code": "aci", "months": 60}),
        ("root is taken as rigid", {"specimen": beam("cantilever", 2000, BEAM, bars((943, 50)))}, {}),
    ],
)
def test_warnings(words, with_it, without):
    usual = {"specimen": SLAB, "code": "ec2", "loads": uniform(5)}
    assert words in said(one_span(**usual | with_it)) and words not in said(one_span(**usual | without))


def test_a_span_that_rises_or_hogs_throughout_is_named():
    result = check(member([8000, 2000, 8000, 400], "pinned free"))
    assert "Span 2 can hog throughout" in said(result) and "Span 4 can rise" in said(result)
    assert "Span 1" not in said(result) and "rigid" not in said(result)


@pytest.mark.parametrize(
    ("lengths", "ends", "lifts"), [([3000, 2000], "pinned free", 1), ([2000, 3000], "free pinned", 3)]
)
def test_a_support_that_must_hold_the_member_down_is_named(lengths, ends, lifts):
    """With live load on the overhang alone, the far reaction is 10 × 3/2 − 30 × 2²/(2 × 3) = −5 kN."""
    assert f"support {lifts} unless it is held down there by 5 kN" in said(
        check(member(lengths, ends, loads=(10, 0, 20)))
    )
    assert "lifts" not in said(check(member(lengths, ends, loads=(10, 0, 20), pattern=False)))


def test_a_flange_wider_than_is_effective_is_named():
    """An end span of 6 m has l₀ = 5.1 m. Each side counts up to 0.2 l₀."""

    def result(width, shape="T"):
        section = BEAM | {"shape": shape, "flange_width_mm": width, "flange_thickness_mm": 100}
        return said(check(member([6000, 6000], section=section)))

    assert "effective" not in result(2300) and "at most 2340 mm" in result(2400)
    assert "at most 1320 mm" in result(1550, "L")


def test_each_check_says_what_a_test_would_measure():
    def quantities(**options):
        return [one.quantity for one in check(member([6000]), **options).spans[0].checks]

    assert quantities() == ["final_total", "growth_after_loading"]
    assert quantities(code="aci", age_at_attachment_days=90) == ["first_loading", "other"]
