"""Points picked from figures: several curves in a file, in any order, and of moment or load. All are invented."""

import json
from itertools import permutations

import pytest
from pytest import approx

from tests.support.files import BODY, CSV, DEFLECTION, LOAD, xlsx
from tests.support.reading import UNITS, X_THEN_Y, check, read, refusal, table

POINTS = [f"{mm},{load}\n" for mm, load in zip(DEFLECTION, LOAD, strict=True)]
OWN, OTHER = "".join(POINTS), "0,0\n1,9\n2,14\n4,17\n6,18\n9,19\n"
BESIDE = "".join(f"{one.strip()},{other}" for one, other in zip(OTHER.split(), [*POINTS, ",\n"], strict=True))
LAYOUTS = [
    f"x,Beam 1\n{OTHER}\nx,Beam 2\n{OWN}",
    f"# x,Beam 1\n{OTHER}\n\n# x,Beam 2\n{OWN}",
    f"x,Beam 1\n{OTHER}x,Beam 2\n{OWN}x,Beam 3\n{OTHER}",
    f"Deflection,Beam 1\n{OTHER}\nDeflection,Beam 2\n{OWN}",
    f"Beam 1\nX,Y\n{OTHER}\nBeam 2\nX,Y\n{OWN}",
    f"X,Beam 1\n,\n{OTHER}\nx,Beam 2\n{OWN}",
    f"x,Beam 1,x,Beam 2\n{BESIDE}",
    f"Beam 1,,Beam 2,\nX,Y,X,Y\n{BESIDE}",
]


@pytest.mark.parametrize("text", LAYOUTS)
@pytest.mark.parametrize("separator", [",", "\t", ";"])
def test_one_of_several_curves(text, separator):
    text = text.replace(",", separator).replace(".", "," if separator == ";" else ".")
    assert "Beam 1, Beam 2" in refusal(text, **UNITS)["message"]
    assert check(text, curve="beam 2", **UNITS).reading["curve"] == "Beam 2"
    assert check(text, curve=2, **X_THEN_Y).warnings == []
    assert [refusal(text, curve=curve, **UNITS)["field"] for curve in ("B9", 9)] == ["curve"] * 2


def test_curves_between_spaces_and_in_a_workbook():
    check(LAYOUTS[1].replace(",", " "), curve="Beam 2", **UNITS)
    check(xlsx(Figure=[line.split(",") for line in LAYOUTS[-1].splitlines()]), curve=2, **UNITS)


def test_columns_still_choose_among_curves_side_by_side():
    check(LAYOUTS[-1], load_column=4, deflection_columns=[3], **UNITS)
    check(table("x (mm),F (kN),T (°C)", DEFLECTION, LOAD, [20] * 5))
    check(f"x,y\n{BODY}", load_column=1, **UNITS)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"B1\n{OTHER}B2\n{OWN}", "B2"),
        (f"{OTHER}\n{OWN}", 2),
        (OTHER + OWN, 2),
        (f"# B1\n{OTHER}\n\n# B2\n{OWN}", "B2"),
    ],
)
def test_curves_stacked_without_headers_are_warned_of_and_can_be_chosen(text, name):
    assert "set curve" in read(text, **X_THEN_Y).warnings[0]
    assert check(text, curve=name, **X_THEN_Y).warnings == []


def test_a_longer_table_does_not_hide_an_earlier_one():
    assert "another table" in read(f"d1,F1\n{OWN}\nda,Fa\n{OTHER}", **X_THEN_Y).warnings[0]


def test_every_order_of_clicks_is_sorted_and_none_passes_in_silence():
    for order in permutations(POINTS):
        text = "".join(order)
        check(text, order="deflection", **X_THEN_Y)
        if list(order) != POINTS:
            try:
                said = read(text, **X_THEN_Y).warnings
            except Exception as error:
                said = [str(error)]
            assert "order" in " ".join(said), text


def test_reversed_points():
    backward = "".join(POINTS[::-1])
    assert check(f"x,B1\n{backward}", **UNITS).source == "digitised"
    check(backward.replace(",", ",-"), **X_THEN_Y)
    assert read(backward, order="file", zero=False, **X_THEN_Y).load_kn.tolist() == LOAD[::-1]
    unloading = table("Time (s),Load (kN),Deflection (mm)", range(5), LOAD[::-1], DEFLECTION[::-1])
    assert read(unloading).load_kn.tolist() == LOAD[::-1]


def test_cycles_read_by_hand_are_not_out_of_order():
    text = table("Load (kN),Deflection (mm)", [0, 20, 0, 40, 0, 60, 0], [0, 1, 0.2, 3, 1.1, 6, 3.2])
    assert read(text).warnings == []
    assert "zigzag" in read(text, order="deflection").warnings[0]


def test_a_project_of_version_3_and_one_without_axes():
    points = [{"x": 1, "y": 1, "value": [mm, load]} for mm, load in zip(DEFLECTION, LOAD, strict=True)]
    series = [{"name": "Default Dataset", "data": []}, {"name": "B1", "data": points}]
    check(json.dumps({"wpd": {"axesType": "XYAxes", "dataSeries": series}}, indent=1).encode("utf-16"), **UNITS)
    pixels = {"axesColl": [], "datasetColl": [{"name": "B1", "data": [{"x": 1, "y": 1}]}]}
    assert "calibrated" in refusal(json.dumps(pixels), **UNITS)["message"]


@pytest.mark.parametrize(
    ("heading", "per_knm"),
    [
        ("Moment (kNm)", 1),
        ("M [kN·m]", 1),
        ("M_mid_kN_m", 1),
        ("Biegemoment in Nm", 1e3),
        ("Bending moment (kN-cm)", 100),
        ("Moment (N.mm)", 1e6),
        ("Moment (kip-ft)", 0.7375621493),
        ("Moment (in-lb)", 8850.745791),
        ("Load (kN m)", 1),
    ],
)
def test_a_moment_is_no_load(heading, per_knm):
    text = table(f"{heading},Deflection (mm)", [per_knm * value for value in LOAD], DEFLECTION)
    for options in ({}, {"load_column": 1}, {"load_column": 1, "load_unit": "kN"}):
        assert "is a moment" in refusal(text, span=3000, **options)["message"]
    assert read(text, moment_column=1).moment_knm == approx(LOAD)


def test_a_moments_options():
    assert refusal(f"Moment (kN/m),Deflection (mm)\n{BODY}", moment_column=1)["field"] == "moment_unit"
    assert refusal(CSV, moment_column=1)["field"] == "moment_column"
    assert read(f"x,B1\n{OWN}", moment_unit="kNm", deflection_unit="mm").moment_knm.tolist() == LOAD
    assert (
        read(OWN, moment_column=2, deflection_columns=[1], load_unit="kNm", deflection_unit="mm").moment_knm[1] == 12.5
    )
