import numpy as np
import pytest
from pytest import approx

from tests.support.beams import layer, loaded_beam


def stiffness_method(support, kind, n=40):
    """Moment and deflection of a unit beam under a unit load, from cubic beam elements."""
    h = 1 / n
    element = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / h**3
    stiffness, force = np.zeros((2 * n + 2, 2 * n + 2)), np.zeros(2 * n + 2)
    spread = np.array([1 / 2, 1 / 12, 1 / 2, -1 / 12]) * h * (kind == "uniform")
    for i in range(0, 2 * n, 2):
        stiffness[i : i + 4, i : i + 4] += element
        force[i : i + 4] += spread
    gauge = 2 * n if support == "cantilever" else n
    if kind == "point":
        force[gauge] = 1
    if kind == "two_point":
        force[[24, 56]] = 0.5  # at 0.3 and 0.7
    held = {"simple": [0, 2 * n], "fixed": [0, 1, 2 * n, 2 * n + 1], "propped": [0, 1, 2 * n], "cantilever": [0, 1]}
    free = np.setdiff1d(np.arange(2 * n + 2), held[support])
    moved = np.zeros(2 * n + 2)
    moved[free] = np.linalg.solve(stiffness[np.ix_(free, free)], force[free])
    cut = 0 if support == "cantilever" else n
    return abs((element @ moved[cut : cut + 4] - spread)[1] * h), moved[gauge]


CASES = [(s, k) for s in ("simple", "fixed", "propped", "cantilever") for k in ("point", "two_point", "uniform")]
CASES.remove(("cantilever", "two_point"))


@pytest.mark.parametrize(("support", "kind"), CASES)
def test_coefficients_match_the_stiffness_method(support, kind):
    loading = {"kind": kind} | ({"shear_span_mm": 900} if kind == "two_point" else {})
    case = loaded_beam(loading, support=support, bars=[layer(), layer(depth=50)])
    found = (case.moment_coefficient[0], case.deflection_coefficient[0])
    assert found == approx(stiffness_method(support, kind), rel=1e-6)


@pytest.mark.parametrize(
    ("support", "loading", "share"),
    [
        ("simple", {"kind": "point"}, 1 - 0.36),
        ("simple", {"kind": "two_point", "shear_span_mm": 900}, 1 - 2 * 0.3 * 0.36),
        ("simple", {"kind": "uniform"}, 0.8),
        ("cantilever", {"kind": "uniform"}, 0.4),
        ("fixed", {"kind": "uniform"}, 1 - 0.36),
    ],
)
def test_cracked_share_of_the_span(support, loading, share):
    beam = loaded_beam(loading, support=support, bars=[layer(), layer(depth=50)]).beam()
    assert 1 - beam.shape.crack_front(np.array([0.36])) == approx(share)
