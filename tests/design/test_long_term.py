"""SP 16's Example 12, and the other codes by hand."""

import math

import pytest
from pytest import approx

from tests.support.beams import TEE, layer, specimen
from tests.support.client import fields_of
from tests.support.codes import CASES, check_values

pytestmark = pytest.mark.sqlite_only


def example_12(compression_depth=562.5, **changes):
    beam = {
        "span_mm": 4000,
        "support": "cantilever",
        "section": {"shape": "rectangle", "width_mm": 300, "height_mm": 600},
        "concrete": {"strength_mpa": 15, "strength_kind": "cube"},
        "bars": [layer(1885, 37.5, strength_mpa=None), layer(705, compression_depth, strength_mpa=None)],
    }
    given = {"method": "is-456", "edition": 1978, "sustained_fraction": 0.6, "creep_coefficient": 1.6}
    return {"specimen": beam, "loading": {"kind": "uniform"}, "load_kn": 105, **given} | changes


PARTS = ("immediate_mm", "shrinkage_mm", "creep_mm", "total_mm")


@pytest.fixture
def calculate(public):
    return lambda body, expect=200: public.post("/calculations/long-term", body, expect)


def test_sp16_example_12(calculate):
    result = calculate(example_12())
    assert [result[name] for name in PARTS] == approx([11.94, 1.90, 3.83, 17.67], abs=0.006)
    assert (result["limit_mm"], result["passes"]) == (16, False)


def test_sp16_example_12_with_the_books_rounded_cover(calculate):
    result = calculate(example_12(600 - 0.05 * 562.5))
    assert result["total_mm"] == approx(17.62, rel=0.003)
    book = {"ma_knm": 210, "r": 0.232, "ie_mm4": 3.204e9, "k4": 0.476, "ec_long_mpa": 8500, "icr_long_mm4": 6.66e9}
    book |= {"ie_long_mm4": 5.4e9, "sustained_final_mm": 10.98, "sustained_immediate_mm": 7.12}
    assert {name: result["steps"][name] for name in book} == approx(book, rel=0.005)


def test_sp16_design_aids(public):
    def aids(**body):
        return public.post("/calculations/design-aids", body, 200)

    book = {"rho_percent": 1.117, "rho_c_percent": 0.418, "cover_ratio": 0.05}
    short = aids(**book, n=9.05, moment_ratio=0.232)
    assert [short[name] for name in ("ir_over_bd3_12", "x_over_d", "ieff_over_ir")] == approx(
        [0.720, 0.338, 1], rel=0.004
    )
    assert aids(**book, n=23.53)["ir_over_bd3_12"] == approx(1.497, rel=0.004)
    k = math.sqrt(0.21) - 0.1
    assert aids(rho_percent=1, n=10, moment_ratio=0.9)["ieff_over_ir"] == approx(
        1 / (1.2 - 0.9 * (1 - k / 3) * (1 - k))
    )
    assert "0 to 1" in aids(rho_percent=1, n=10, moment_ratio=2)["warnings"][0]
    tee = aids(specimen=specimen(section=TEE, bars=[layer(2100)]), moment_knm=30)
    ratios = aids(
        rho_percent=3, n=8, width_ratio=1 / 3, flange_ratio=80 / 350, moment_ratio=tee["steps"]["moment_ratio"]
    )
    assert all(tee[name] == approx(ratios[name]) for name in ("ir_over_bd3_12", "x_over_d", "ieff_over_ir"))


def test_editions_ages_and_limits(calculate):
    assert calculate(example_12(edition=2000))["section"]["ec_mpa"] == approx(5000 * math.sqrt(15))
    stated = example_12()
    stated["specimen"]["concrete"]["modulus_mpa"] = 25000
    assert calculate(stated)["section"]["ec_mpa"] == 25000
    for age, theta in ((7, 2.2), (14, 1.9), (28, 1.6), (365, 1.1), (3, 2.2)):
        result = calculate(example_12(creep_coefficient=None, age_at_loading_days=age))
        assert result["options"]["creep_coefficient"] == approx(theta)
    assert "7 to 365" in result["warnings"][0]
    assert calculate(example_12(limit_ratio=480))["limit_mm"] == approx(4000 / 480)
    assert calculate(example_12(limit_mm=20))["passes"]
    assert fields_of(calculate(example_12(sustained_fraction=60, shrinkage_strain=300), 422)) == {
        "sustained_fraction",
        "shrinkage_strain",
    }


def test_aci_multiplies_the_sustained_deflection(calculate, public):
    body = {"specimen": specimen(section=TEE, bars=[layer(), layer(420, 40)]), "loading": {"kind": "point"}}
    [branson] = public.post("/predictions", body | {"load_kn": [60], "models": ["branson"]}, 200)["items"]
    for months, xi in ((3, 1.0), (6, 1.2), (12, 1.4), (60, 2.0), (120, 2.0)):
        result = calculate(body | {"load_kn": 60, "method": "aci", "months": months, "sustained_fraction": 0.5})
        factor = 0.5 * xi / (1 + 50 * 420 / (600 * 350))
        assert [result[name] / branson["deflection_mm"][0] for name in PARTS] == approx([1, 0, factor, 1 + factor])


def test_eurocode_2_by_hand(calculate):
    body = {"specimen": specimen(), "loading": {"kind": "uniform"}, "load_kn": 120, "method": "ec2"}
    result = calculate(body | {"creep_coefficient": 2, "shrinkage_strain": 0.0004})

    def uncracked(n):
        x = (80000 * 200 + (n - 1) * 600 * 350) / (80000 + (n - 1) * 600)
        return x, 200 * 400**3 / 12 + 80000 * (x - 200) ** 2 + (n - 1) * 600 * (350 - x) ** 2

    zeta = 1 - 0.5 * (3 * uncracked(8)[1] / (400 - uncracked(8)[0]) / 45e6) ** 2
    x1, i1 = uncracked(24)
    x2 = (math.sqrt(14400**2 + 2 * 200 * 14400 * 350) - 14400) / 200
    i2 = 200 * x2**3 / 3 + 14400 * (350 - x2) ** 2
    flexure = 5 / 48 * 3000**2 * 45e6 / (25000 / 3) * (zeta / i2 + (1 - zeta) / i1)
    shrinkage = 3000**2 / 8 * 0.0004 * 14400 * (zeta * (350 - x2) / i2 + (1 - zeta) * (350 - x1) / i1)
    assert (result["shrinkage_mm"], result["total_mm"]) == approx((shrinkage, flexure + shrinkage))


@pytest.mark.parametrize("method", ["is-456", "ec2"])
def test_an_uncracked_beam_with_nothing_sustained_and_no_shrinkage_is_elastic(calculate, method):
    body = {"specimen": specimen(), "loading": {"kind": "point"}, "load_kn": 10, "method": method}
    result = calculate(body | {"sustained_fraction": 0, "shrinkage_strain": 0})
    inertia = result["section"]["iunc_mm4" if method == "ec2" else "ig_mm4"]
    assert result["total_mm"] == approx(10e3 * 3000**3 / (48 * 25000 * inertia))


def test_ranges_are_named(calculate):
    body = {"specimen": specimen(bars=[layer(), layer(depth=50)]), "loading": {"kind": "point"}, "load_kn": 300}
    warnings = " ".join(calculate(body)["warnings"])
    assert "from 0.25" in warnings and "elastic range" in warnings
    assert "3 to 60" in calculate(body | {"method": "aci", "months": 1})["warnings"][0]
    weak = specimen(concrete={"strength_mpa": 7, "strength_kind": "cube"})
    assert "8 MPa" in calculate(body | {"specimen": weak, "method": "ec2"}, 422)["detail"]


def test_a_published_section_is_not_mixed_with_a_recomputed_one(calculate):
    assert fields_of(calculate(example_12(inputs="published"), 422)) == {"inputs"}


def test_every_method_s_check_values(calculate):
    rows, wrong = list(check_values("long-term")), []
    for method, case, quantity, load, wanted in rows:
        given = {"method": method, "load_kn": float(load), "model": "aci-318-19"}
        found = calculate(CASES[case] | given | {"sustained_fraction": 1 if case == "sp-49" else 0.6})[quantity]
        wrong += [(method, case, quantity, found, wanted)] * (found != wanted)
    assert len(rows) > 100 and wrong == []


def test_a_method_says_what_it_is_not(calculate):
    def warnings(case, **options):
        return " ".join(calculate(CASES[case] | {"load_kn": 40} | options)["warnings"])

    assert warnings("rect", self_weight="include", load_kn=10) == "" and "Self-weight is left out" in warnings("rect")
    assert "/calculations/serviceability" in warnings("rect", method="ec2")
    assert "left ACI 318 in 2019" in warnings("rect", method="aci")
    assert "final values only" in warnings("rect", method="as-3600", months=12)
    assert "not used: humidity_percent" in warnings("rect", method="aci", humidity_percent=80)
    assert "could not all be confirmed" in warnings("gfrp", method="csa-s806")
    assert fields_of(calculate(CASES["rect"] | {"load_kn": 40, "method": "aci-440"}, 422)) == {"method"}


def test_a_load_off_mid_span_is_checked_where_it_sags_most(calculate):
    result = calculate({"specimen": specimen(), "loading": {"kind": "point", "position_mm": 750}, "load_kn": 10})
    assert result["steps"]["at_mm"] == approx(3000 * (1 - 0.3125**0.5))
    greatest = 10e3 * 750 * (3000**2 - 750**2) ** 1.5 / (9 * 3**0.5 * 3000)
    assert result["immediate_mm"] == approx(greatest / (25000 * 200 * 400**3 / 12))
