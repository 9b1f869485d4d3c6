"""Synthetic beams for tests. None of them was ever cast."""

import json
from copy import deepcopy
from pathlib import Path

from deflectdb.scoring.options import Options
from deflectdb.scoring.ratios.frame import Frame
from deflectdb.scoring.ratios.loaded_beams import LoadedBeams

STEEL = {"kind": "steel", "modulus_mpa": 200000, "strength_mpa": 500}
RECTANGLE = {"shape": "rectangle", "width_mm": 200, "height_mm": 400}
TEE = {"shape": "T", "width_mm": 200, "height_mm": 400, "flange_width_mm": 600, "flange_thickness_mm": 80}
POINT = {"kind": "point"}


def layer(area=600, depth=350, **material):
    return {"area_mm2": area, "depth_mm": depth, "material": STEEL | material}


def record(name="test", **changes):
    """Under a point load, the default beam cracks at 21.3 kN and yields at 126 kN."""
    readings = {"load_kn": [0, 20, 40, 80, 120], "deflection_mm": [0, 0.45, 1.7, 4.4, 7.0]}
    return deepcopy({"name": name, "loading": POINT, **readings} | changes)


def specimen(name="B1", **changes):
    concrete = {"strength_mpa": 30, "strength_kind": "cylinder", "modulus_mpa": 25000, "cracking_stress_mpa": 3}
    beam = {"name": name, "span_mm": 3000, "support": "simple", "section": RECTANGLE, "concrete": concrete}
    return deepcopy(beam | {"bars": [layer()], "records": [record()]} | changes)


def series(name="Synthetic", **changes):
    return deepcopy({"name": name, "status": "published", "specimens": [specimen()]} | changes)


def loaded_beam(loading=POINT, options=None, of_record=None, **changes):
    frame = Frame.single(specimen(**changes), {"loading": loading} | (of_record or {}))
    return LoadedBeams(frame, options or Options(self_weight="ignore"))


def spoiled(*names):
    """Invented curves that follow `ghali` within 1%, but for the anomaly that names each."""
    whole = json.loads((Path(__file__).parents[1] / "data" / "spoiled.json").read_text())
    return whole | {"specimens": [one for one in whole["specimens"] if not names or one["name"] in names]}
