"""Tables that could be read two ways: steel or FRP, shear or load, a ratio over d or h. Every beam here is invented."""

import pytest

from tests.support.tables import beam, one, refusal, sheet, specimens_from_table, warned

STEEL = ("steel", 200_000, 500)


def materials(specimen):
    return [(bar.material.kind, bar.material.modulus_mpa, bar.material.strength_mpa) for bar in specimen.bars]


@pytest.mark.parametrize(
    ("cells", "without", "defaults", "material"),
    [
        ({"Af (mm2)": "", "Ef (GPa)": 45}, "", {}, STEEL),
        ({"Af (mm2)": 0, "Ef (GPa)": 210, "ffu (MPa)": 2400}, "", {}, STEEL),
        ({"Af (mm2)": 0, "Ef (GPa)": 45, "ffu (MPa)": 900}, "fy", {}, ("steel", 200_000, None)),
        ({"ρf (%)": 0}, "fy", {"Ef": "45 GPa"}, ("steel", 200_000, None)),
        ({"Af (mm2)": "-", "ffu (MPa)": 900, "FRP type": "GFRP"}, "", {}, STEEL),
        ({"Ef (GPa)": 45, "Bar type": "steel"}, "", {}, STEEL),
        ({"Ef (GPa)": 45}, "", {"bars 1 kind": "steel"}, STEEL),
        ({"Ef (GPa)": 45}, "", {"bars 1 kind": "frp"}, ("frp", 45_000, 500)),
    ],
)
def test_frp_figures_that_are_filled_down_a_column_do_not_make_steel_frp(cells, without, defaults, material):
    hybrids = [beam(cells | {"Beam": "H", "Af (mm2)": 250})] if cells.get("Af (mm2)") == "" else []
    control, *_ = specimens_from_table(sheet(beam(cells, without), *hybrids), defaults=defaults)
    assert materials(control) == [material]


def test_one_area_with_the_figures_of_both_kinds_is_asked_about():
    [error] = refusal(sheet(beam({"Ef (GPa)": 155})))
    assert error["column"] == 12 and "Give the bars 1 kind" in error["message"]
    [error] = refusal(sheet(beam({"Af (mm2)": 0, "Ef (GPa)": 45, "Bar type": "GFRP"})))
    assert "this beam has no FRP" in error["message"]
    assert "taken to be FRP" in warned(sheet(beam({"Ef (GPa)": 45}, "fy")))


def test_tf_is_a_flange_only_in_a_table_without_frp():
    flange = {"bf (mm)": 500, "tf (mm)": 80}
    assert one(flange).section.shape == "T"
    assert [error["column"] for error in refusal(sheet(beam(flange | {"Ef (GPa)": 45}, "fy")))] == [11, 12]
    assert one({"bf (mm)": 500, "hf (mm)": 80, "Ef (GPa)": 45}, "fy").section.shape == "T"


@pytest.mark.parametrize(("heading", "basis"), [("Q (kN)", "shear"), ("Vexp (kN)", "per_point")])
@pytest.mark.parametrize(
    ("cells", "total"),
    [
        ({"a (mm)": 1000}, 80),
        ({"a (mm)": 1500}, 80),
        ({"loading": "uniform"}, 80),
        ({"loading": "point", "support": "fixed"}, 80),
        ({"loading": "point", "support": "cantilever"}, 40),
        ({"loading": "point", "support": "propped"}, None),
        ({"loading": "point", "load position (mm)": 1000}, None),
    ],
)
def test_a_shear_force_becomes_the_total_load(heading, basis, cells, total):
    data = sheet(beam(cells | {heading: 40}, "a P"))
    options = {"column_map": {heading: "load"}, "defaults": {"load basis": basis}}
    if total is None:
        assert "another shear force at each end" in refusal(data, **options)[0]["message"]
    else:
        assert specimens_from_table(data, **options)[0].records[0].load_kn.tolist() == [total]


def test_a_load_that_is_not_doubled_and_may_be_a_shear_force_is_warned_of():
    assert "not doubled" in warned(sheet(beam({"a (mm)": 1500})), defaults={"load basis": "per_point"})
    assert "taken as the total load" in warned(sheet(beam({"V (kN)": 40}, "P")), column_map={"V": "load"})


def test_a_shear_span_ratio_is_over_the_depth_that_it_names():
    assert one({"a/h": 2.5}, "a").records[0].loading.shear_span_mm == 1000
    on_d = one({"a/D": 2, "D (mm)": 350}, "a d", column_map={"D": "effective depth"})
    assert on_d.records[0].loading.shear_span_mm == 700
    assert "may be over the height" in refusal(sheet(beam({"a/D": 2.5}, "a")))[0]["message"]


def test_cover_is_from_the_face_in_tension():
    cover = {"Cover to bar centre (mm)": 45}
    assert one(cover | {"support": "cantilever", "loading": "point"}, "a d").bars[0].depth_mm == 45
    assert one(cover | {"ρ (%)": 1}, "d As").bars[0].area_mm2 == 200 * 355 / 100
    assert "bars' surface" in refusal(sheet(beam({"Cover (mm)": 45}, "d")))[0]["message"]


def test_cracking_and_yield_points_are_readings():
    [record] = one({"Mcr (kNm)": 17, "δcr (mm)": 0.7, "My (kNm)": 90, "δy (mm)": 10}).records
    assert (record.load_kn.tolist(), record.deflection_mm.tolist()) == ([34, 80, 180], [0.7, 3.2, 10])
    assert "“Py (kN)” was not used, as the row has no yield deflection" in warned(sheet(beam({"Py (kN)": 180})))


def test_rows_without_a_name_are_numbered():
    rows = beam(), beam({"Beam": "", "As (mm2)": 900}), beam({"Beam": "", "As (mm2)": 900})
    assert [specimen.name for specimen in specimens_from_table(sheet(*rows))] == ["B1", "Row 3", "Row 4"]
    assert "Rows 3–4: No name is given" in warned(sheet(*rows))
    [error] = refusal(sheet(beam(), beam({"Beam": "", "P (kN)": 90})))
    assert "the beam of row 2 again" in error["message"]
