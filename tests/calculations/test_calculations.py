"""Gebre's profile, Kelpša's slabs, continuous spans and shear."""

import numpy as np
import pytest
from pytest import approx

from tests.support.beams import POINT, TEE, layer, loaded_beam, series, specimen
from tests.support.client import fields_of

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def gebre(seeded):
    [beam] = seeded.get("/specimens", q="gebre")["items"]

    def calculate(load, loading=POINT, expect=200, **more):
        body = {"specimen": {"id": beam["id"]}, "loading": loading, "load_kn": load, "points": 29}
        return seeded.post("/calculations/neutral-axis", body | more, expect)

    return calculate


def test_gebres_depths_and_a_profile_that_stops_at_the_load(gebre):
    result = gebre(300, {"kind": "two_point", "shear_span_mm": 800})
    depth = dict(zip(result["x_mm"], result["depth_mm"], strict=True))
    assert [depth[x] for x in (0, 800, 1400, 2000, 2800)] == approx([246.7, 156.1, 156.1, 156.1, 246.7], abs=0.05)
    assert depth[400] == approx(246.7 - (246.7 - 156.1) * 400 * 2400 / (800 * 2000), abs=0.05)
    assert (result["inertia_mm4"][0], min(result["inertia_mm4"])) == approx(
        [result["section"][n] for n in ("iunc_mm4", "icr_mm4")]
    )


def test_below_cracking_a_new_beam_is_part_way_and_a_cracked_one_is_not(gebre):
    beta = 70 * 2.8 / 4 / (0.62 * 31.82**0.5 * 500 * 485**2 / 6e6)
    assert min(gebre(70)["depth_mm"]) == approx(beta**2 * 156.1 + (1 - beta**2) * 246.7, abs=0.05)
    old = gebre(70, {"kind": "two_point", "shear_span_mm": 400}, state="cracked")["depth_mm"]
    assert old == gebre(300, state="cracked")["depth_mm"]
    assert (old[7], old[14]) == approx((0.75 * 156.1 + 0.25 * 246.7, 156.1), abs=0.05)


def test_a_point_load_may_stand_anywhere(gebre):
    result = gebre(300, position_mm=700)
    assert result["steps"]["ma_knm"] == approx(300 * 0.7 * 2.1 / 2.8)
    assert result["depth_mm"][7] == approx(156.1, abs=0.05)
    light = gebre(0.01, position_mm=700)
    wanted = 10 * 700 * (3 * 2800**2 - 4 * 700**2) / (48 * light["section"]["ec_mpa"] * light["section"]["iunc_mm4"])
    assert light["deflection_mm"] == approx(wanted, rel=1e-5)
    assert fields_of(gebre(300, position_mm=2800, expect=422)) == {"position_mm"}
    assert fields_of(gebre(300, specimen=specimen(support="fixed"), expect=422)) == {"specimen.support"}


SLABS = [
    (6000, 6000, 600, 400, 200),
    (10000, 6000, 1000, 400, 200),
    (6000, 4000, 500, 300, 150),
    (4000, 4000, 400, 200, 150),
]
DIMENSIONS = ("span_mm", "spacing_mm", "height_mm", "width_mm", "flange_thickness_mm")


def ribs(client, slab, shape="T", support="simple", expect=200, **more):
    body = dict(zip(DIMENSIONS, slab, strict=True)) | {"shape": shape, "support": support} | more
    return client.post("/calculations/ribbed-slab", body, expect)


@pytest.mark.parametrize(
    ("shape", "k_m", "k_mv", "papers_k_mv", "tributary"),
    [
        ("T", (1.601, 2.192), (1.157, 1.971), (1.172, 1.973), 2.41),
        ("L", (1.355, 1.865), (0.980, 1.663), (0.994, 1.655), 2.11),
    ],
)
def test_kelpsas_four_slabs(public, shape, k_m, k_mv, papers_k_mv, tributary):
    results = [ribs(public, slab, shape, support) for slab in SLABS for support in ("simple", "fixed")]
    assert not any(result["warnings"] for result in results)
    items = [item for result in results for item in result["items"]]
    by_code = np.array([(item["k_m"], item["k_mv"]) for item in items if item["method"] != "tributary"])
    assert (by_code[:, 0].min(), by_code[:, 0].max()) == approx(k_m, abs=6e-4)
    assert (by_code[:, 1].min(), by_code[:, 1].max()) == approx(k_mv, abs=6e-4)
    assert (by_code[:, 1].min(), by_code[:, 1].max()) == approx(papers_k_mv, rel=0.015)
    assert max(item["k_m"] for item in items) == approx(tributary, abs=0.005)


def test_flange_widths_by_each_rule(public):
    def widths(*given):
        return [item["flange_width_mm"] for item in ribs(public, *given)["items"]]

    assert widths(SLABS[0]) == approx([6000, 2400, 2720, 1500])
    assert widths(SLABS[0], "L", "propped") == approx([3200, 1400, 1420, 900])
    assert widths((6000, 6000, 600, 400, 50))[1] == 1000


def test_ribs_side_by_side_are_a_rectangle(public):
    result = ribs(public, (6000, 400, 600, 400, 200))
    assert [item["mu_without_flange_term"] for item in result["items"]] == approx([1.2] * 4)
    assert "0.6 to 1" in result["warnings"][0]
    assert fields_of(ribs(public, (6000, 300, 600, 400, 600), expect=422)) == {"spacing_mm", "flange_thickness_mm"}


@pytest.mark.parametrize(("support", "k"), [("simple", 5 / 384), ("fixed", 1 / 384), ("propped", 1 / 192)])
def test_a_ribs_deflection_in_its_two_parts(public, support, k):
    item = ribs(public, SLABS[0], "T", support, load_kn=180, modulus_mpa=30000)["items"][3]
    assert item["bending_mm"] == approx(k * 30 * 6000**4 / (30000 * item["inertia_mm4"]))
    assert item["shear_mm"] == approx(item["mu"] * 30 * 6000**2 / (8 * 12000 * item["area_mm2"]))
    equivalent = item["bending_mm"] * item["inertia_mm4"] / item["inertia_with_shear_mm4"]
    assert item["deflection_mm"] == approx(equivalent, rel=0.01 if support == "propped" else 1e-9)


def test_a_rib_from_a_stored_specimen(lab):
    lab.post("/series", series(specimens=[specimen(section=TEE)]))
    stored = lab.post("/calculations/ribbed-slab", {"specimen_id": 1, "spacing_mm": 2000, "load_kn": 50}, 200)
    assert stored == ribs(lab, (3000, 2000, 400, 200, 80), load_kn=50, modulus_mpa=25000)


BOTH_FACES = [layer(), layer(800, 50)]


def span(client, support="fixed", expect=200, **more):
    beam = specimen(support=support, section=TEE, bars=BOTH_FACES)
    body = {"specimen": beam, "loading": {"kind": "uniform"}, "load_kn": 320} | more
    return client.post("/calculations/continuous-span", body, expect)


def test_a_fixed_span_averages_mid_span_with_supports_whose_flange_is_in_tension(public):
    middle, end = (loaded_beam(section=TEE, bars=BOTH_FACES, support=one).beam() for one in ("simple", "cantilever"))
    aci, is456 = span(public)["items"]
    branson = [
        (one.icr + (one.mcr / moment) ** 3 * (one.ig - one.icr))[0] for one, moment in ((middle, 40e6), (end, 80e6))
    ]
    assert aci["ie_mm4"] == approx(sum(branson) / 2)
    assert aci["deflection_mm"] == approx(320e3 * 3000**3 / (384 * 25000 * aci["ie_mm4"]))
    icr, mcr, k = (middle.icr + end.icr)[0] / 2, (middle.mcr + end.mcr)[0] / 2, middle.x_cr[0] / 350
    assert is456["support_share"] == approx(0.5)
    assert is456["ie_mm4"] == approx(icr * max(1, 1 / (1.2 - mcr / 40e6 * (1 - k / 3) * (1 - k) / 3)))


def test_stated_support_moments_and_a_pinned_end(public):
    propped = span(public, "propped")
    assert propped["items"] == span(public, "simple", left={"moment_knm": 120})["items"]
    aci, is456 = propped["items"]
    assert aci["deflection_mm"] == approx(320e3 * 3000**3 / (192 * 25000 * aci["ie_mm4"]))
    assert (propped["steps"]["k2"], is456["support_share"]) == approx((0.75, 0.12))
    assert any("0.5 to 1.4" in text for text in span(public, "simple", left={"moment_knm": 20})["warnings"])
    assert fields_of(span(public, "simple", 422)) == fields_of(span(public, expect=422, left={"moment_knm": 200}))
    assert fields_of(span(public, expect=422, right={"bars": [layer()]})) == {"right.bars"}


@pytest.mark.parametrize(
    ("support", "loading", "c_v"),
    [
        ("simple", POINT, 1 / 4),
        ("simple", {"kind": "two_point", "shear_span_mm": 900}, 0.15),
        ("fixed", {"kind": "uniform"}, 1 / 8),
        ("cantilever", POINT, 1),
    ],
)
def test_shear_adds_its_closed_form_to_every_model(public, support, loading, c_v):
    body = {"specimen": specimen(support=support, bars=BOTH_FACES), "loading": loading, "load_kn": [40]}
    bending, both = (public.post("/predictions", body | more, 200)["items"] for more in ({}, {"shear": True}))
    added = [b["deflection_mm"][0] - a["deflection_mm"][0] for a, b in zip(bending, both, strict=True)]
    assert added == approx([1.2 * c_v * 40e3 * 3000 / (0.4 * 25000 * 80000)] * len(added))


def test_shear_shows_in_the_statistics_only_on_request(lab):
    lab.post("/series", series(specimens=[specimen(section=TEE)]))
    mu = ribs(lab, (3000, 600, 400, 200, 80))["items"][0]["mu"]
    [plain], [sheared] = (
        lab.get("/accuracy/points", model="branson", levels=1, **q)["items"] for q in ({}, {"shear": True})
    )
    added = mu * plain["load_kn"] * 1e3 * 3000 / 4 / (0.4 * 25000 * 112000)
    assert sheared["ratio"] - plain["ratio"] == approx(added / plain["deflection_mm"])
    assert lab.ranking(levels=1, shear=True)["branson"]["mean"] == approx(sheared["ratio"])
