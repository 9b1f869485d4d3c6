import math

import numpy as np
import pytest
from pytest import approx

from deflectdb.mechanics.long_term_methods import METHODS
from deflectdb.mechanics.models import FIRST_MODELS, MODELS, implied_exponent
from tests.support.beams import TEE, layer, loaded_beam
from tests.support.codes import check_values

BEAM = loaded_beam(section=TEE, bars=[layer(700), layer(140, 50)]).beam()
IG, IUNC, ICR, X = BEAM.ig[0], BEAM.iunc[0], BEAM.icr[0], BEAM.x_cr[0]


def inertia(model, r, beam=BEAM):
    return MODELS[model].inertia(beam, np.array([r]))[0]


def power(m, r=0.5):
    return r**m * IG + (1 - r**m) * ICR


def mix(share, uncracked=IG):
    return 1 / (share / uncracked + (1 - share) / ICR)


ICRE = (0.1618 + 0.0418 * 8) * 200 * 350**3 / 12
K = 400 / 3000 + 0.75 - (0.002 + (5.26 - 0.525 * 350 / 200) * 0.01) * 8 * ICR / IG
AT_HALF = {  # ρ is 1%, n is 8 and r is 0.5
    "gross": IG,
    "cracked": ICR,
    "branson": power(3),
    "al-shaikh-al-zaid": power(2.2),
    "shaaban-nsc": power(1.9),
    "shaaban-hsc": power(1.6),
    "olanitori": IG / 8 + 7 / 8 * 0.24 * ICR,
    "bischoff": mix(0.25),
    "ghali": mix(0.125),
    "aci-318-19": mix(1 / 9),
    "aci-440": mix(1.36 / 4),
    "ec2": mix(0.25, IUNC),
    "is-456": max(ICR / (1.2 - 0.5 * (1 - X / 1050) * (1 - X / 350) / 3), ICR),
    "akmaluddin-thomas": ICRE + (IG - ICRE) * math.exp(-(8.474 - 9.0607 + 2.842)),
    "ammash-muhaisin": 0.5**K * IG + (K - 0.5**K) * (400 / 3000 + 0.2) * ICR,
    "bischoff-gross": mix((3 - 2 * 0.5) / 4),
    "ec2-integrated": mix((3 - 2 * 0.5) / 4, IUNC),
    "deflectdb-2026": (4 / 3) ** 0.253 * math.exp(-1.97 * (350 / 1500) ** 2 / 2) * mix(1.41256 * 0.427**2, IUNC),
}
INTEGRATED = ["jsce", "bischoff-gross", "ec2-integrated", "gebre"]


def test_every_entry_of_the_catalogue_has_an_expected_value_from_elsewhere():
    """For a new model, add a closed form to AT_HALF, or rows from a paper or another program to data/codes.csv."""
    in_table = {model for model, _, quantity, *_ in check_values("") if quantity in ("ie_mm4", "deflection_mm")}
    assert set(MODELS) - {*AT_HALF, *INTEGRATED, *in_table} == set()
    worked_example = "is-456"  # in api/test_long_term.py
    assert set(METHODS) - {worked_example, *(method for method, *_ in check_values("long-term"))} == set()


@pytest.mark.parametrize("model", AT_HALF)
def test_each_formula_at_twice_the_cracking_moment(model):
    assert inertia(model, 0.5) == approx(AT_HALF[model])


@pytest.mark.parametrize("model", sorted(set(FIRST_MODELS) - {"cracked", "gebre"}))
def test_an_uncracked_beam_has_its_uncracked_inertia(model):
    assert inertia(model, 1.6) == approx(IUNC if model.startswith("ec2") else IG)
    assert inertia(model, math.inf) == approx(inertia(model, 1.6))


@pytest.mark.parametrize("model", sorted(MODELS.keys() - {"aci-440-06"}))
def test_every_model_has_a_limit_as_the_load_vanishes(model):
    assert inertia(model, math.inf) == approx(inertia(model, 1e9))


def test_aci_318_19_softens_from_two_thirds_of_the_cracking_moment():
    assert inertia("aci-318-19", 1.2) == approx(mix(0.64))


def test_no_model_but_the_reference_exceeds_the_gross_section_when_the_cracked_one_does():
    heavy = loaded_beam(bars=[layer(6000)]).beam()
    assert heavy.icr > heavy.ig
    for model in set(FIRST_MODELS) - {"cracked", "gebre", "ec2", "ec2-integrated"}:
        assert inertia(model, 0.4, heavy) <= heavy.ig[0] * (1 + 1e-12)
    assert inertia("shaaban-hsc", 0.4, heavy) == heavy.ig[0]


def by_strips(model, beam, r, support, kind, alpha):
    """Virtual work over 200,000 strips of the whole span."""
    x = (np.arange(200_000) + 0.5) / 200_000
    near = np.minimum(x, 1 - x)
    if support == "cantilever":
        moment, unit = (x**2 if kind == "uniform" else x), x
    else:
        moment, unit = (4 * x * (1 - x) if kind == "uniform" else np.minimum(near / alpha, 1)), near
    ig, iunc, icr, local = beam.ig[0], beam.iunc[0], beam.icr[0], np.minimum(r / moment, 1)
    under_load = max(icr / r**2 + (1 - 1 / r**2) * iunc, icr)
    along = {
        "jsce": local**4 * ig + (1 - local**4) * icr,
        "bischoff-gross": 1 / (local**2 / ig + (1 - local**2) / icr),
        "ec2-integrated": 1 / (local**2 / iunc + (1 - local**2) / icr),
        "gebre": np.maximum(iunc + (under_load - iunc) * x * (1 - x) / (alpha * (1 - alpha)), under_load),
    }[model]
    return np.sum(moment * unit) / np.sum(moment * unit / along)


@pytest.mark.parametrize("model", INTEGRATED)
@pytest.mark.parametrize(
    ("support", "kind", "alpha"),
    [
        *(("simple", "two_point", alpha) for alpha in (0.05, 0.33)),
        *((support, kind, 0.5) for support in ("simple", "cantilever") for kind in ("point", "uniform")),
    ],
)
def test_integrated_models_converge_to_a_tenth_of_a_percent(model, support, kind, alpha):
    loading = {"kind": kind} | ({"shear_span_mm": 3000 * alpha} if kind == "two_point" else {})
    for area in (5, 60, 1200):  # I_g/I_cr from about 230 down to 1.5
        beam = loaded_beam(loading, support=support, bars=[layer(area), layer(area, 50)]).beam()
        for r in (0.01, 0.03, 0.1, 0.3, 0.6, 0.95, 1.3):
            if support not in MODELS[model].supports:
                assert math.isnan(inertia(model, r, beam))
            else:
                assert inertia(model, r, beam) == approx(by_strips(model, beam, r, support, kind, alpha), rel=1e-3)


def test_the_implied_exponent_inverts_branson_where_it_can():
    found = implied_exponent(BEAM, np.array([0.5, 0.5, 0.5, 1.2]), np.array([power(2.3), ICR / 2, IG * 2, power(2)]))
    assert found == approx([2.3, math.nan, math.nan, math.nan], nan_ok=True)
