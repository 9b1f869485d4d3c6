from dataclasses import replace

import numpy as np
from pytest import approx

from deflectdb.mechanics.creep import CEMENTS, CREEP_MODELS, Ageing, Exposure, ec2, through
from deflectdb.mechanics.materials import Concrete
from tests.support.codes import check_values

CASES = {  # mean strength, humidity, h₀, the ages at loading and at the end, cement, curing
    "dry": (38, 50, 150, 28, 18028, "N", 7),
    "humid": (28, 80, 400, 7, 372, "S", 3),
    "strong": (68, 65, 250, 14, 104, "R", 7),
    "dce-mc1": (43, 80, 500, 28, 36500, "N", 7),
    "dce-en21": (43, 80, 400, 7, None, "N", 3),
}


def exposure(case):
    strength, humidity, size, age, _, cement, curing = CASES[case]
    concrete = Concrete(*map(np.array, ([strength], [False], [1.0], [2400.0])))
    return Exposure(concrete, *(np.array([one]) for one in (size, humidity / 100, CEMENTS.index(cement), curing, age)))


def test_check_values():
    rows = list(check_values("creep"))
    assert len(rows) == 22
    for model, case, quantity, between, wanted in rows:
        ages = np.array(between.split("-") if between else [CASES[case][4]], float)
        found = CREEP_MODELS[model](exposure(case), ages - CASES[case][3])[quantity == "shrinkage_strain"]
        assert (found[1] - found[0] if between else found[0]) == wanted, (model, case, quantity)


def test_a_stated_value_scales_the_model_s_growth():
    days, stated = np.array([0.0, 90, 400]), Ageing(np.array([1.5]), np.array([np.nan]))
    own, found = ec2(exposure("dry"), days), through(ec2, exposure("dry"), days, days[-1:], stated)
    assert found.creep == approx([0, 1.5 * own.creep[1] / own.creep[2], 1.5])
    assert found.shrinkage == approx(own.shrinkage)


def test_lightweight_concrete_by_en_1992_section_11():
    """φ gains (ρ/2200)², and 1.3 up to LC16/18. Drying shrinkage gains 1.5 there and 1.2 above."""
    for strength, on_creep, on_drying in ((24, 1.3, 1.5), (38, 1, 1.2)):
        normal, light = (
            ec2(
                replace(exposure("dry"), concrete=Concrete(*map(np.array, ([strength], [False], *kind)))),
                np.array([1e4]),
            )
            for kind in (([1.0], [2400.0]), ([0.85], [1760.0]))
        )
        autogenous = 2.5e-6 * (strength - 8 - 10)
        assert light.creep / normal.creep == approx(on_creep * 0.8**2)
        assert (light.shrinkage - autogenous) / (normal.shrinkage - autogenous) == approx(on_drying)
