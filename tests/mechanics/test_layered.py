"""The layered section against plain bisection over 600 strips, before and after yielding. The beams are synthetic."""

import numpy as np
import pytest
from pytest import approx

from deflectdb.mechanics.models import MODELS
from tests.support.beams import RECTANGLE, TEE, layer, loaded_beam

I_SECTION = TEE | {"shape": "I", "bottom_flange_width_mm": 400, "bottom_flange_thickness_mm": 70}
FRP = {"kind": "frp", "modulus_mpa": 50000, "strength_mpa": 600}
Y = (np.arange(600) + 0.5) * 400 / 600


def curve(section, bars, beam):
    """Moment and curvature, to the end. The concrete has f = 30 and E_c = 25000."""
    width = np.where(section.get("flange_thickness_mm", 0) > Y, section.get("flange_width_mm", 0), 200)
    width = np.where(
        400 - section.get("bottom_flange_thickness_mm", 0) < Y, section.get("bottom_flange_width_mm", 0), width
    )
    k, stiffened = 0.8 + 30 / 17, 400 - min(2.5 * (400 - beam.d[0]), (400 - beam.x_cr[0]) / 3) < Y
    peak, curvature = 30 * k / ((k - 1) * 25000), np.geomspace(1e-7, 3e-4, 900)[:, None]

    def compression(strain):
        share = np.maximum(strain, 0) / peak
        return 30 * k * share / (k - 1 + share**k)

    def forces(x):
        strain = curvature * (x - Y)
        pull = np.maximum(-strain, 0)
        stress = compression(strain) - stiffened * np.minimum(25000 * pull, 0.33 * 30**0.5 / (1 + np.sqrt(500 * pull)))
        parts, arms, broken = [stress * width * 400 / 600], [x - Y], False
        for bar in bars:
            strain, material = curvature * (x - bar["depth_mm"]), bar["material"]
            stress, strength = material["modulus_mpa"] * strain, material["strength_mpa"]
            broken = broken | ((material["kind"] == "frp") & (-stress > strength))
            stress = stress if material["kind"] == "frp" else np.clip(stress, -strength, strength)
            parts, arms = [*parts, bar["area_mm2"] * (stress - compression(strain))], [*arms, x - bar["depth_mm"]]
        return np.hstack(parts), np.hstack(arms), broken

    low, high = 0 * curvature, 0 * curvature + 400
    for _ in range(20):
        parts, arms, broken = forces(x := (low + high) / 2)
        deeper = parts.sum(axis=1, keepdims=True) < 0
        low, high = np.where(deeper, x, low), np.where(deeper, high, x)
    holds = np.logical_and.accumulate(~(broken | (curvature * x > peak)).ravel())
    return np.maximum.accumulate((parts * arms).sum(axis=1)[holds]), curvature.ravel()[holds]


@pytest.mark.parametrize(
    ("section", "bars"),
    [
        (RECTANGLE, [layer(900), layer(600, 290, strength_mpa=300), layer(300, 40)]),
        (RECTANGLE, [layer(4000)]),
        (I_SECTION, [layer(1800, 360)]),
        (TEE, [layer(400), layer(400, 330, **FRP)]),
    ],
)
def test_its_deflection_up_to_the_end_of_the_curve(section, bars):
    one = loaded_beam(section=section, bars=bars)
    moments, curvatures = curve(section, bars, beam := one.beam())
    x = (np.arange(3000) + 0.5) / 2
    for share, tolerance in ((0.45, 0.005), (0.7, 0.005), (0.98, 0.015)):
        moment = share * moments[-1] * x / 1500
        along = np.where(moment <= beam.mcr, moment / (25000 * beam.iunc), np.interp(moment, moments, curvatures))
        found = one.deflection(MODELS["layered"], np.array([share * moments[-1] / 750]))[0]
        assert found == approx((along * x).sum() / 2, rel=tolerance), share
    assert np.isnan(one.deflection(MODELS["layered"], np.array([1.02 * moments[-1] / 750]))[0])
