"""A bar's surface and fibre are stored, and can be filtered and grouped by."""

import pytest

from tests.support.beams import STEEL, layer, series, specimen

GLASS = {"kind": "frp", "modulus_mpa": 50000, "strength_mpa": 900, "fibre": "glass"}
BARS = {
    "plain": [layer(surface="plain"), layer(100, 40, surface="ribbed")],  # only the tension bars count
    "ribbed": [layer(surface="ribbed")],
    "both": [layer(300, surface="plain"), layer(300, 320, surface="ribbed")],
    "half said": [layer(300, surface="plain"), layer(300, 320)],
    "glass": [layer(2400, **GLASS)],
    "some fibre": [layer(2400, **GLASS | {"fibre": None})],
}


@pytest.fixture
def stored(lab):
    return lab.post("/series", series(specimens=[specimen(name, bars=bars) for name, bars in BARS.items()]))


def test_they_are_stored_and_can_be_changed(lab, stored):
    material = stored["specimens"][0]["bars"][0]["material"]
    assert lab.get(f"/materials/{material['id']}")["surface"] == "plain"
    lab.patch(f"/materials/{material['id']}", {"surface": "ribbed"})
    assert lab.get("/specimens/1")["derived"]["surface"] == "ribbed"
    assert lab.post("/materials", GLASS | {"name": "Glass"})["fibre"] == "glass"


def test_lists_and_rankings_filter_alike(lab, stored):
    for name, value, expected in [
        ("surface", "plain", ["plain"]),
        ("surface", "mixed", ["both"]),
        ("surface", "unstated", ["half said", "glass", "some fibre"]),
        ("fibre", "glass", ["glass"]),
        ("fibre", "unstated", ["some fibre"]),
        ("fibre", "none", ["plain", "ribbed", "both", "half said"]),
    ]:
        assert [one["name"] for one in lab.every("/specimens", **{name: value})] == expected
        points = lab.every("/accuracy/points", model="bischoff", levels=1, **{name: value})
        assert [one["specimen"] for one in points] == expected


def test_rankings_group_by_them(lab, stored):
    rows = lab.get("/accuracy", model="bischoff", group_by="surface")["items"]
    assert {row["group"]: row["n_specimens"] for row in rows} == {"ribbed": 1, "plain": 1, "mixed": 1, "unstated": 3}


def test_steel_has_no_fibre(lab):
    assert lab.post("/materials", STEEL | {"name": "B500", "fibre": "glass"}, 422)["errors"][0]["field"] == "fibre"
