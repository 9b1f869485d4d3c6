"""Loads and gauges off mid-span, against virtual work over strips."""

import numpy as np
import pytest
from pytest import approx

from deflectdb.mechanics.models import MODELS
from deflectdb.scoring.options import Options
from deflectdb.scoring.ratios.frame import Frame, pack
from deflectdb.scoring.ratios.loaded_beams import LoadedBeams
from tests.support.beams import layer, loaded_beam, specimen

X = (np.arange(120_000) + 0.5) / 120_000
CASES = [
    ({"kind": "point", "position_mm": 900}, None),
    ({"kind": "point", "position_mm": 900}, 900),
    ({"kind": "point", "position_mm": 900}, 300),
    ({"kind": "point", "position_mm": 2400}, 750),
    ({"kind": "point"}, 2250),
    ({"kind": "two_point", "shear_span_mm": 1000}, 600),
    ({"kind": "two_point", "shear_span_mm": 600}, 1800),
    ({"kind": "uniform"}, 750),
]


def under_point(at):
    return np.minimum(X * (1 - at), at * (1 - X))


def diagram(loading):
    if loading["kind"] == "uniform":
        return X * (1 - X) / 2
    if shear_span := loading.get("shear_span_mm"):
        return (under_point(shear_span / 3000) + under_point(1 - shear_span / 3000)) / 2
    return under_point(loading.get("position_mm", 1500) / 3000)


@pytest.mark.parametrize(("loading", "gauge"), CASES)
def test_every_kind_of_model_predicts_for_the_gauge_s_place(loading, gauge):
    one = loaded_beam(loading, of_record={"gauge_position_mm": gauge}, bars=[layer(300)])
    beam, unit = one.beam(), 3000 * under_point((gauge or 1500) / 3000)
    ig, iunc, icr = beam.ig[0], beam.iunc[0], beam.icr[0]
    for overload in (1.1, 2.5):
        moment = overload * beam.mcr[0] * diagram(loading) / diagram(loading).max()
        load, r = np.array([moment.max() / diagram(loading).max() / 3000]), np.minimum(beam.mcr[0] / moment, 1)
        near = loading.get("shear_span_mm", loading.get("position_mm", 1500)) / 3000
        along = {
            "branson": icr + (ig - icr) / overload**3,
            "jsce": icr + (ig - icr) * r**4,
            "bischoff-gross": 1 / (r**2 / ig + (1 - r**2) / icr),
            "csa-s806": None,
            "gebre": np.maximum(iunc + (icr - iunc) * X * (1 - X) / (near * (1 - near)), icr),
        }
        for model, inertia in along.items():
            wanted = np.mean(moment * unit / (np.where(r < 1, icr, ig) if inertia is None else inertia)) * 3000 / 25000
            assert one.deflection(MODELS[model], load)[0] == approx(wanted, rel=1e-3), model


def test_a_cantilever_is_integrated_alike_beside_a_beam_with_its_gauge_off_centre():
    """Under a uniform load M/M_a = z², so that ∫ z³/I dz has a closed form."""
    bars = [layer(300) | {"depth_mm": 50}]
    cantilever = pack(specimen(support="cantilever", bars=bars), {"loading": {"kind": "uniform"}})
    off_centre = pack(specimen(), {"loading": {"kind": "point"}, "gauge_position_mm": 750})
    beam, r = LoadedBeams(Frame.of([cantilever, off_centre]), Options()).beam(), 0.25
    uncracked = r**2 * (1 - 2 * np.log(r))
    wanted = 1 / (uncracked / beam.ig[0] + (1 - uncracked) / beam.icr[0])
    assert MODELS["bischoff-gross"].inertia(beam, np.full(2, r))[0] == approx(wanted, rel=1e-12)


def test_the_layered_section_obeys_maxwell_when_it_is_elastic_and_is_even_when_it_is_not():
    def deflection(position, gauge, load):
        one = loaded_beam({"kind": "point", "position_mm": position}, of_record={"gauge_position_mm": gauge})
        return one.deflection(MODELS["layered"], np.array([load]))[0]

    assert deflection(600, 2000, 1e4) == approx(deflection(2000, 600, 1e4))
    assert deflection(600, 2000, 1e5) == approx(deflection(2400, 1000, 1e5))
    assert deflection(1500.01, 1499.99, 1e5) == approx(
        loaded_beam().deflection(MODELS["layered"], np.array([1e5]))[0], rel=1e-5
    )


def test_own_weight_and_shear_are_taken_at_the_same_places():
    one = loaded_beam({"kind": "point", "position_mm": 1000}, Options(shear=True), {"gauge_position_mm": 750})
    weight = 0.2 * 0.4 * 3 * 2400 * 9.81
    assert one.weight_moment[0] == approx(weight * 3000 / 9)
    assert one.weight_sag[0] == approx(57 / 6144 * weight * 3000**3)
    assert one.shear_compliance[0] == approx(1.2 * (2 / 3 * 750) / (0.4 * 80_000))
