"""The invented beams behind tests/data/codes.csv, whose values come from other programs and from textbooks."""

import csv
from pathlib import Path

from pytest import approx

from .beams import layer

UNIFORM = {"kind": "uniform"}


def _beam(span, width, height, bars, strength, section=None, support="simple", **concrete):
    return {
        "span_mm": span,
        "support": support,
        "section": {"shape": "rectangle", "width_mm": width, "height_mm": height} | (section or {}),
        "concrete": {"strength_mpa": strength, "strength_kind": "cylinder"} | concrete,
        "bars": bars,
    }


def _case(specimen, loading=UNIFORM, **more):
    return {"specimen": specimen, "loading": loading, **more}


_TEE = {"shape": "T", "flange_width_mm": 1200, "flange_thickness_mm": 120}
_CLASS = {"strength_kind": "cube", "strength_basis": "characteristic"}
_RECT = 6000, 300, 500, [layer(1473, 450), layer(402, 50)], 33
_GFRP = layer(603, 260, kind="frp", modulus_mpa=45000, strength_mpa=700)
_MCCORMAC = 6096, 304.8, 508, [layer(1935.5, 431.8, modulus_mpa=193730)], 20.68
CASES = {
    "rect": _case(_beam(*_RECT)),
    "light": _case(_beam(*_RECT, lightweight_factor=0.75, density_kg_m3=1800)),
    "slab": _case(_beam(4000, 1000, 180, [layer(565, 150)], 30, strength_basis="characteristic")),
    "tee": _case(_beam(8000, 300, 600, [layer(2454, 540), layer(452, 50)], 62, _TEE), {"kind": "point"}),
    "hog": _case(_beam(3000, 300, 600, [layer(452, 540), layer(2454, 50)], 62, _TEE, "cantilever")),
    "gfrp": _case(_beam(3000, 200, 300, [_GFRP], 40), {"kind": "two_point", "shear_span_mm": 1000}),
    "toolkit": _case(_beam(8000, 500, 600, [layer(603.19, 550)], 32), shrinkage_strain=0.00009),
    "sp-49": _case(_beam(5600, 1000, 200, [layer(769, 173)], 15, **_CLASS)),
    "mai-62": _case(_beam(8000, 250, 600, [layer(942.5, 570), layer(402.1, 28)], 25, **_CLASS)),
    "csa-wall": _case(_beam(8000, 1000, 300, [layer(1666.7, 232)], 30, modulus_mpa=24647.5)),
    "gb-sheet": _case(_beam(8000, 1000, 200, [layer(461, 160)], 30, **_CLASS, modulus_mpa=30000)),
    "mccormac": _case(_beam(*_MCCORMAC, modulus_mpa=21525, cracking_stress_mpa=2.832)),
}
_TOTALS = {
    "rect": (110, 30, 60),
    "slab": (24, 4, 8),
    "tee": (110, 30, 60),
    "gfrp": (25, 5, 20),
    "mccormac": (88.96, 18.68, 43.59),
}


def design(case, code, **changes):
    """A request for /calculations/serviceability."""
    totals = dict(zip(("dead_kn", "sustained_live_kn", "transient_live_kn"), _TOTALS[case], strict=True))
    return CASES[case] | totals | {"code": code} | changes


def check_values(kind):
    """Each row of this kind as its item, case, quantity, what follows the @, and its value within a tolerance."""
    with open(Path(__file__).parents[1] / "data" / "codes.csv", newline="") as file:
        for row in csv.DictReader(file):
            prefix, _, item = row["item"].rpartition(":")
            if prefix == kind:
                close = row["source"] == "reference" and item != "layered" and kind != "accuracy"
                quantity, _, at = row["quantity"].partition("@")
                yield item, row["case"], quantity, at, approx(float(row["value"]), rel=0.002 if close else 0.005)
