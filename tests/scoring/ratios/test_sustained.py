"""Which ages of a sustained test are scored, and what its gauge is taken to have seen. The beams are synthetic."""

import numpy as np
import pytest
from pytest import approx

import deflectdb
from tests.support.beams import POINT, series, specimen


def held(days, deflection_mm, **sustained):
    sustained = {"load_kn": 10, "age_at_loading_days": 28} | sustained
    readings = {"days": days, "deflection_mm": deflection_mm}
    record = {"name": "held", "history": "sustained", "loading": POINT, "sustained": sustained, **readings}
    return deflectdb.load(series(specimens=[specimen(records=[record])]))


def points(tests, model="ec2", **options):
    return deflectdb.points(tests, model, history="sustained", self_weight="ignore", **options)


@pytest.mark.parametrize(
    ("days", "scored"),
    [
        ([0, 1000], [1000]),
        ([0, 1, 100, 1000], [1, 100, 1000]),  # each is a reading's own
        ([0, 5, 15, 1000], [10, 1000]),
        ([0, 5, 16, 1000], [1000]),  # over a factor of 3
    ],
)
def test_an_age_is_scored_only_at_a_reading_or_between_two_close_ones(days, scored):
    found = points(held(days, [0.2 + 0.1 * np.log(max(day, 1)) for day in days]), levels=4)
    assert found.days == approx(scored)
    assert found.deflection_mm == approx(0.2 + 0.1 * np.log(scored))  # so between them it goes by log time


def test_warping_before_the_gauge_was_zeroed_is_taken_off():
    def shrinkage_deflection(strain, **options):
        """The beam is uncracked, so its curvature is the strain times n S/I."""
        with_it, without = (
            points(held([0, 365], [0.2, 1], creep_coefficient=1.5, shrinkage_strain=one), **options)
            for one in (strain, 0)
        )
        return with_it.predicted_deflection_mm[0] - without.predicted_deflection_mm[0]

    n = 200000 / (25000 / 2.5)
    added = (n - 1) * 600
    axis = (80000 * 200 + added * 350) / (80000 + added)
    inertia = 200 * 400**3 / 12 + 80000 * (axis - 200) ** 2 + added * (350 - axis) ** 2
    per_strain = n * 600 * (350 - axis) / inertia * 3000**2 / 8

    def eurocode_2(age):
        """EN 1992-1-1, 3.1.4 and B.2, in millionths: f_cm 30, class N, 50% humidity, h_0 133.3, drying from day 7."""
        final = 0.85 * 660 * np.exp(-0.36) * 1.55 * (1 - 0.5**3) * 0.95
        return final * (age - 7) / (age - 7 + 0.04 * (400 / 3) ** 1.5) + 30 * (1 - np.exp(-0.2 * np.sqrt(age)))

    since_loading = 0.0005 * (1 - eurocode_2(28) / eurocode_2(393))
    assert shrinkage_deflection(0.0005) == approx(per_strain * since_loading, rel=1e-6)
    assert shrinkage_deflection(0.0005, shrinkage_from="loading") == approx(per_strain * since_loading, rel=1e-6)


def test_once_cracked_a_beam_shows_the_earlier_shrinkage_unless_that_is_left_out():
    cracked = held([0, 365], [3, 6], load_kn=60)
    for model, differs in (("ec2", True), ("is-456", False), ("aci", False)):
        curing, loading = (points(cracked, model, shrinkage_from=one).ratio[0] for one in ("curing", "loading"))
        assert (curing > loading) if differs else (curing == loading)
