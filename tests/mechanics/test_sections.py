import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from deflectdb.mechanics import materials
from deflectdb.scoring.ratios.frame import Frame, pack
from tests.support.beams import POINT, RECTANGLE, TEE, layer, loaded_beam, specimen
from tests.support.shared import expected, needs_shared


def properties(**changes):
    beam = loaded_beam(**changes).beam()
    return np.concatenate([beam.ig, beam.iunc, beam.icr])


def test_singly_reinforced_rectangle_matches_the_closed_form():
    beam = loaded_beam().beam()
    n_rho = 8 * 600 / (200 * 350)
    x = 350 * (math.sqrt(2 * n_rho + n_rho**2) - n_rho)
    assert beam.ig == approx(200 * 400**3 / 12)
    assert beam.x_cr == approx(x)
    assert beam.icr == approx(200 * x**3 / 3 + 8 * 600 * (350 - x) ** 2)
    assert beam.iunc == approx(200 * 400**3 / 12 + 80000 * 4200 / 84200 * 150**2)
    assert beam.mcr == approx(3 * 200 * 400**2 / 6)


def test_a_cantilever_is_its_simple_beam_upside_down():
    hogging = loaded_beam(support="cantilever", section=TEE, bars=[layer(depth=50)]).beam()
    assert hogging.icr == approx(loaded_beam().beam().icr)  # the flange is cracked, so only the web counts
    centroid_from_top = (80000 * 200 + 32000 * 40) / 112000
    assert hogging.mcr == approx(3 * hogging.ig / centroid_from_top)


@needs_shared
def test_sections_match_concreteproperties():
    rows = expected("sections.csv")
    assert len(rows) == 24
    for row in rows:
        value = {name: float(text) for name, text in list(row.items())[2:] if text}
        beam = loaded_beam(
            support="cantilever" if row["bending"] == "hogging" else "simple",
            section={"shape": row["shape"]} | value,
            concrete={"strength_mpa": 30, "strength_kind": "cylinder", "modulus_mpa": value["ec_mpa"]},
            bars=[layer(value[f"area{i}_mm2"], value[f"depth{i}_mm"], modulus_mpa=value[f"e{i}_mpa"]) for i in "12"],
        ).beam()
        wanted = [value[name] for name in ("iunc_mm4", "x_cr_mm", "icr_mm4")]
        assert [beam.iunc[0], beam.x_cr[0], beam.icr[0]] == approx(wanted, rel=0.005)


bars = st.tuples(st.floats(20, 1500), st.floats(5, 395), st.floats(10_000, 250_000))
layers = st.lists(bars, max_size=6).map(lambda drawn: [layer(), *(layer(a, d, modulus_mpa=e) for a, d, e in drawn)])


@given(layers, st.floats(5, 395))
def test_a_tee_whose_flange_is_as_wide_as_its_web_is_a_rectangle(bars, thickness):
    tee = TEE | {"flange_width_mm": 200, "flange_thickness_mm": thickness}
    assert properties(section=tee, bars=bars) == approx(properties(section=RECTANGLE, bars=bars))


@given(layers, st.floats(0.1, 20))
def test_scaling_all_lengths_scales_inertia_by_the_fourth_power(bars, k):
    section = {name: value if name == "shape" else value * k for name, value in TEE.items()}
    scaled = [bar | {"area_mm2": bar["area_mm2"] * k**2, "depth_mm": bar["depth_mm"] * k} for bar in bars]
    assert properties(section=section, bars=scaled) == approx(properties(section=TEE, bars=bars) * k**4)


@given(layers, st.floats(5, 395), st.floats(200, 3000), st.sampled_from(["simple", "cantilever"]))
def test_the_cracked_section_is_in_equilibrium_when_cut_into_strips(bars, thickness, flange, support):
    bars = [*bars, layer(depth=40)]
    section = TEE | {"flange_width_mm": flange, "flange_thickness_mm": thickness}
    beam = loaded_beam(section=section, bars=bars, support=support).beam()
    x = beam.x_cr[0]
    from_face = (lambda y: 400 - y) if support == "cantilever" else (lambda y: y)
    y = (np.arange(40_000) + 0.5) * x / 40_000
    areas, arms = list(np.where(from_face(y) < thickness, flange, 200) * x / 40_000), list(x - y)
    for bar in bars:
        arms.append(x - from_face(bar["depth_mm"]))
        areas.append(bar["area_mm2"] * (bar["material"]["modulus_mpa"] / 25000 - (arms[-1] > 0)))
    assert abs(np.dot(areas, arms)) < 1e-3 * np.dot(np.abs(areas), np.abs(arms))
    assert beam.icr == approx(np.dot(areas, np.square(arms)), rel=1e-3)


def test_a_batch_of_sections_with_unlike_layers_equals_each_alone():
    beams = [specimen(), specimen(section=TEE, bars=[layer(), layer(200, 40), layer(100, 120)]), specimen()]
    batch = Frame.of([pack(beam, {"loading": POINT}) for beam in beams]).sections.cracked(np.full(3, 25000.0))
    assert batch.inertia == approx([loaded_beam(**beam).beam().icr[0] for beam in beams])


@pytest.mark.parametrize(
    ("law", "strength", "characteristic", "factor", "modulus", "stress"),
    [
        ("aci", 25, False, 1, 23500, 3.1),
        ("aci", 25, False, 0.75, 0.043 * 1600**1.5 * 5, 2.325),
        ("ec2", 30, True, 1, 33000, 2.9),  # EN 1992-1-1 Table 3.1, C30/37
        ("ec2", 78, False, 1, 41000, 4.6),  # C70/85
        ("is-456", 20, False, 1, 25000, 3.5),
    ],
)
def test_material_laws(law, strength, characteristic, factor, modulus, stress):
    concrete = materials.Concrete(*(np.array([value]) for value in (strength, characteristic, factor, 1600.0)))
    assert np.ravel(materials.properties(concrete, law)) == approx(
        [modulus, stress], rel=0.01 if law == "ec2" else 1e-9
    )


# Invented, and computed with concreteproperties 0.7.0: I_unc, I_cr, the cracked axis and the transformed M_cr.
I_SECTIONS = [
    (
        "simple",
        120,
        600,
        (500, 100),
        (300, 140),
        [(1200, 540), (300, 45)],
        (6527800000.0, 1990800000.0, 125.44, 62118000.0),
    ),
    ("simple", 120, 600, (400, 50), (300, 140), [(3000, 530)], (5362000000.0, 3220700000.0, 247.35, 64669000.0)),
    (
        "cantilever",
        120,
        600,
        (500, 100),
        (300, 80),
        [(1800, 50), (400, 560)],
        (6047100000.0, 2532800000.0, 197.98, 75119000.0),
    ),
    ("simple", 200, 450, None, (600, 150), [(900, 400)], (2521400000.0, 669690000.0, 137.48, 47169000.0)),
    ("cantilever", 200, 450, None, (600, 60), [(1500, 50)], (2695800000.0, 1257400000.0, 115.97, 32633000.0)),
    ("simple", 60, 300, None, (900, 220), [(5000, 255)], (1048300000.0, 586870000.0, 162.91, 30396000.0)),
]


@pytest.mark.parametrize(("support", "web", "height", "top", "bottom", "bars", "wanted"), I_SECTIONS)
def test_i_sections_and_inverted_ts_against_concreteproperties(support, web, height, top, bottom, bars, wanted):
    names = ("bottom_flange_width_mm", "bottom_flange_thickness_mm", "flange_width_mm", "flange_thickness_mm")
    section = {
        "shape": "I",
        "width_mm": web,
        "height_mm": height,
        **dict(zip(names, bottom + (top or ()), strict=False)),
    }
    beam = loaded_beam(section=section, support=support, bars=[layer(*bar) for bar in bars]).beam("ec2")
    assert np.concatenate([beam.iunc, beam.icr, beam.x_cr, beam.mcr]) == approx(wanted, rel=0.005)


def test_an_inverted_t_shears_as_the_t_does_and_has_its_perimeter():
    inverted = {"shape": "I", "bottom_flange_width_mm": 600, "bottom_flange_thickness_mm": 80}
    one, other = loaded_beam(section=RECTANGLE | inverted), loaded_beam(section=TEE)
    assert one.shear_compliance == approx(other.shear_compliance)
    assert one.frame.sections.notional_size == other.frame.sections.notional_size == approx(2 * 112_000 / 2000)
