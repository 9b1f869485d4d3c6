"""A researcher's headings and cells, as specimens and records. Every beam here is invented."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from deflectdb.errors import Invalid
from deflectdb.readers.specimens import read_specimens
from deflectdb.readers.specimens.fields import UNITS, all_names, field_named
from deflectdb.readers.specimens.headings import meaning
from deflectdb.readers.template import template
from tests.support.files import xlsx
from tests.support.tables import (
    BEAM,
    as_csv,
    beam,
    grid,
    one,
    parsed_table,
    refusal,
    sheet,
    specimens_from_table,
    warned,
)

KIP, INCH = 4.4482216152605, 25.4
EVERY_HEADING = [
    *BEAM,
    *(f"{n} ({UNITS[kind][0]})" if (kind := field_named(n).kind) in UNITS else n for n in all_names(2, 2)),
]
CELLS = ["", "-", 0, -1, 2, 40, 3000, 1e99, "x", "point", "uniform", "cantilever", "frp", "cube", "I", "per point"]
CELLS += ["sustained", "GFRP"]


@pytest.mark.parametrize(
    ("field", "unit", "headings"),
    [
        (
            "cylinder strength",
            "MPa",
            ["f'c (MPa)", "f′c [N/mm²]", "fc’, MPa", "$f'_{c}$ (MPa)", "ƒ´c/MPa", "F'C (MPA)"],
        ),
        ("cube strength", "MPa", ["fcu (MPa)", "f_cu (MPa)", "Concrete strength, fcu (MPa)", "fc,cube (MPa)"]),
        ("effective depth", "mm", ["d (mm)", "d_mm", "Depth d (mm)", "Effective depth, d [mm]", "h0 (mm)"]),
        ("compression bars depth", "mm", ["d' (mm)", "d′ (mm)"]),
        ("bars 1 area", "mm²", ["As (mm2)", "A_s (mm²)", "Aₛ (mm^2)"]),
        ("bars 2 area", "mm²", ["As' (mm2)", "A's (mm2)"]),
        ("bars 1 ratio", "%", ["ρ (%)", "ρ%", "ϱ [%]", "rho (%)", "ρ, %", "Reinforcement ratio (%)"]),
        ("frp modulus", "GPa", ["Ef (GPa)", "E_f (kN/mm2)"]),
        (
            "cracking moment",
            "kN·m",
            ["Mcr (kNm)", "Mcr (kN·m)", "M_cr (kN-m)", "Mcr,exp (kN m)", "Mcr [kN.m]", "mcr_knm"],
        ),
        ("cracking moment", "kip·ft", ["Mcr (kip-ft)", "Mcr (ft-kips)", "Mcr (k-ft)"]),
        ("cracking load", "kN", ["Pcr (kN)", "Fcr (kN)", "cracking_load_kn"]),
        ("cracking stress", "MPa", ["fcr (MPa)"]),
        ("deflection 2", "mm", ["deflection 2 (mm)", "Δ2 (mm)", "∆₂ (mm)", "deflection_2_mm"]),
        ("shear span ratio", None, ["a/d", "a/d (-)"]),
        ("span", "m", ["L (m)", "l/m", "Span L (m)"]),
        (None, None, ["L/d", "b/h", "n", "No."]),
        (None, "mm", ["D (mm)", "A (mm)", "δu (mm)", "Length (mm)", "Depth (mm)"]),
        (None, "kN", ["Ps (kN)", "P/2 (kN)", "Vu (kN)", "Pu,calc (kN)", "Pu (ACI) (kN)"]),
    ],
)
def test_headings(field, unit, headings):
    found = {text: (meaning(text).field, meaning(text).unit and meaning(text).unit.symbol) for text in headings}
    assert found == dict.fromkeys(headings, (field, unit))


def test_a_row_makes_a_specimen_and_its_record_and_says_what_it_assumed():
    specimen = one({"Pcr (kN)": 35, "Pu (kN)": 190, "load 2 (kN)": 60, "deflection 2 (mm)": 2.1})
    [bars], [record] = specimen.bars, specimen.records
    assert (specimen.span_mm, specimen.section.shape, specimen.concrete.strength_kind) == (
        3000,
        "rectangle",
        "cylinder",
    )
    assert (bars.area_mm2, bars.depth_mm, bars.material.kind, bars.material.strength_mpa) == (600, 350, "steel", 500)
    assert (record.loading.kind, record.loading.shear_span_mm, record.source) == ("two_point", 1000, "table")
    assert (record.load_kn.tolist(), record.deflection_mm.tolist()) == ([60, 80], [2.1, 3.2])
    assert (record.cracking_load_kn, record.failure_load_kn) == (35, 190)
    assert specimen.inferred.keys() == {"bars.0.material.modulus_mpa", "records.0.loading.kind"}


def test_us_units():
    row = {"Beam": "U", "b (in)": 8, "h (in.)": 16, "d (in)": 14, "L (ft)": 10, "a (in)": 40, "As (in2)": 1}
    row |= {"f'c (psi)": 4000, "fy (ksi)": 60, "P (kips)": 20, "Δ (in)": 0.125, "Mcr (kip-ft)": 15}
    [specimen] = specimens_from_table(sheet(row))
    [record] = specimen.records
    assert (specimen.span_mm, specimen.bars[0].area_mm2) == approx((120 * INCH, INCH**2))
    assert (specimen.concrete.strength_mpa, specimen.bars[0].material.strength_mpa) == approx((27.579029, 413.68544))
    assert (record.load_kn[0], record.deflection_mm[0]) == approx((20 * KIP, 3.175))
    assert record.cracking_load_kn == approx(2 * 15 * 12 / 40 * KIP)
    [error] = refusal(sheet(row), defaults={"gauge position": 400})  # mm, or inches as in the table?
    assert error["field"] == "defaults.gauge position"


@pytest.mark.parametrize(
    ("cells", "load"),
    [
        ({"a (mm)": 1000}, 2 * 18 / 1),
        ({"a (mm)": 1500}, 4 * 18 / 3),
        ({"loading": "3-point bending"}, 4 * 18 / 3),
        ({"loading": "UDL"}, 8 * 18 / 3),
        ({"loading": "point", "load position (m)": 1}, 18 * 3 / (1 * 2)),
        ({"loading": "point", "support": "cantilever"}, 18 / 3),
        ({"a/d": 2}, 2 * 18 / 0.7),
    ],
)
def test_a_moment_becomes_the_total_load_of_its_loading(cells, load):
    [record] = one(cells | {"Mcr (kNm)": 18, "Ma (kNm)": 36}, "a P").records
    assert (record.cracking_load_kn, record.load_kn[0]) == approx((load, 2 * load))


def test_loads_of_one_point_and_line_loads():
    assert one({"Pu (kN)": 95}, defaults={"load basis": "per_point"}).records[0].failure_load_kn == 190
    assert one({"load (kN/m)": 20, "loading": "uniform"}, "a P").records[0].load_kn[0] == 60
    assert "Is the load the total" in warned(sheet(beam({"Pcr (kN)": 18, "Mcr (kNm)": 18})))


def test_cube_and_cylinder_strengths_row_by_row():
    rows = beam({"fcu (MPa)": 38}), beam({"Beam": "B2", "f'c (MPa)": "–", "fcu (MPa)": 38})
    found = specimens_from_table(sheet(*rows))
    assert [(s.concrete.strength_mpa, s.concrete.strength_kind) for s in found] == [(30, "cylinder"), (38, "cube")]
    assert one({"fcu (MPa)": 38}, "f'c", defaults={"strength kind": "cylinder"}).concrete.strength_kind == "cube"
    assert "strength kind" in refusal(sheet(beam({"fc (MPa)": 38}, "f'c")))[0]["message"]


@pytest.mark.parametrize(
    ("heading", "cell"), [("ρ (%)", 1.2), ("ρ", 1.2), ("ρ", 0.012), ("ρ", "1.2%"), ("ρ (-)", 0.012)]
)
def test_a_ratio_gives_the_area(heading, cell):
    assert one({heading: cell}, "As").bars[0].area_mm2 == approx(0.012 * 200 * 350)


def test_a_ratio_that_reads_two_ways_is_asked_about():
    formatted = sheet(beam({"ρ (%)": 0.012}, "As"))
    assert "look like fractions" in refusal(formatted)[0]["message"]
    [specimen] = specimens_from_table(formatted, column_map={"ρ": "ρ (fraction)"})
    assert specimen.bars[0].area_mm2 == approx(840)
    for heading in ("ρ", "ρ (%)"):
        assert refusal(sheet(beam({heading: 0.012}, "As"), beam({"Beam": "B2", heading: 1.2}, "As")))
    assert "over 10%" in warned(sheet(beam({"ρ (%)": 1.2})))


def test_steel_frp_and_hybrid_beams_in_one_table():
    frp = {"Af (mm2)": 400, "Ef (GPa)": 45, "ffu (MPa)": 800}
    rows = (
        beam({"Af (mm2)": 0, "Ef (GPa)": "-"}),
        beam({"Beam": "F"} | frp, "As fy"),
        beam({"Beam": "H"} | frp),
        beam({"Beam": "FRP under As", "Ef (GPa)": 45}, "fy"),
        beam({"Beam": "steel under Ef", "Ef (GPa)": 205}),
    )
    found = [
        [(bar.material.kind, bar.area_mm2, bar.material.modulus_mpa, bar.material.strength_mpa) for bar in s.bars]
        for s in specimens_from_table(sheet(*rows))
    ]
    steel, glass = ("steel", 600, 200_000, 500), ("frp", 400, 45_000, 800)
    assert found == [[steel], [glass], [steel, glass], [("frp", 600, 45_000, None)], [("steel", 600, 205_000, 500)]]
    assert "bars 1 kind" in refusal(sheet(beam({"Es (GPa)": 45})))[0]["message"]


@pytest.mark.parametrize(
    ("cells", "details"),
    [
        ({"surface": "Deformed"}, [("steel", "ribbed", None)]),
        ({"Bar surface": "round bars"}, [("steel", "plain", None)]),
        ({"bars.0.material.surface": "smooth"}, [("steel", "plain", None)]),
        ({"Bar type": "GFRP", "Ef (GPa)": 45}, [("frp", None, "glass")]),
        ({"Bar type": "BFRP bars", "Ef (GPa)": 45, "surface": "ribbed"}, [("frp", "ribbed", "basalt")]),
        ({"Bar type": "FRP", "Ef (GPa)": 45}, [("frp", None, None)]),
        ({"Fiber": "CFRP", "bars 1 modulus (GPa)": 140}, [("frp", None, "carbon")]),
        (
            {"Af (mm2)": 200, "Ef (GPa)": 60, "Bar type": "AFRP", "surface": "plain"},
            [("steel", "plain", None), ("frp", None, "aramid")],
        ),
    ],
)
def test_a_bars_surface_and_fibre(cells, details):
    assert [(bar.material.kind, bar.material.surface, bar.material.fibre) for bar in one(cells).bars] == details


def test_a_fibre_for_every_row_is_only_that_of_frp():
    rows = beam(), beam({"Beam": "F", "Af (mm2)": 400, "Ef (GPa)": 45}, "As fy")
    found = specimens_from_table(sheet(*rows), defaults={"fibre": "glass"})
    assert [specimen.bars[0].material.fibre for specimen in found] == [None, "glass"]


def test_effective_depths_are_from_the_compression_face():
    top = {"As' (mm2)": 150, "d' (mm)": 40}
    assert [(bar.area_mm2, bar.depth_mm) for bar in one(top).bars] == [(600, 350), (150, 40)]
    hogging = one(top | {"support": "cantilever", "loading": "point"}, "a")
    assert [(bar.area_mm2, bar.depth_mm) for bar in hogging.bars] == [(600, 50), (150, 360)]
    assert len(one(top | {"As' (mm2)": 0}).bars) == 1


def test_top_bars_that_are_measured_from_the_soffit():
    top = {"As' (mm2)": 150, "d' (mm)": 360}
    assert "bars 2 from soffit" in warned(sheet(beam(top)))
    assert one(top, column_map={"d'": "bars 2 from soffit"}).bars[1].depth_mm == 40


def test_symbols_that_depend_on_their_neighbours():
    assert one({"D (mm)": 420}, "h").section.height_mm == 420
    assert "D may be" in refusal(sheet(beam({"D (mm)": 16})))[0]["message"]
    tee = one({"b (mm)": 600, "bw (mm)": 200, "hf (mm)": 80}).section
    assert (tee.shape, tee.width_mm, tee.flange_width_mm) == ("T", 200, 600)
    assert one({"bw (mm)": 200, "hf (mm)": 0}).section.shape == "rectangle"
    _, plain = specimens_from_table(sheet(beam({"bw (mm)": 100, "hf (mm)": 80}), beam({"Beam": "B2"})))
    assert (plain.section.shape, plain.section.width_mm) == ("rectangle", 200)
    [repeat] = refusal(sheet(beam({"Span (mm)": 2800})))
    assert "repeats column 5" in repeat["message"] and "ignore_columns" in repeat["message"]
    assert one({"d' (mm)": 40}, ignore_columns=["d' (mm)"]).bars[0].depth_mm == 350


def test_an_i_section_with_its_load_and_gauge_off_centre():
    cells = {"bf (mm)": 400, "hf (mm)": 60, "bottom_flange_width_mm": 300, "bottom flange thickness (cm)": 9}
    specimen = one(cells | {"load position (mm)": 1000, "gauge position (m)": 1.2})
    section, [record] = specimen.section, specimen.records
    assert (section.shape, section.bottom_flange_width_mm, section.bottom_flange_thickness_mm) == ("I", 300, 90)
    assert (record.loading.kind, record.loading.position_mm, record.gauge_position_mm) == ("point", 1000, 1200)


@pytest.mark.parametrize(
    ("changes", "column", "words"),
    [
        ({"δ (mm)": ""}, 11, "has no deflection"),
        ({"P (kN)": "n/a"}, 10, "needs the load"),
        ({"δ (mm)": -3.2}, 11, "negative"),
        ({"a (mm)": 3000}, 6, "past mid-span"),
        ({"loading": "point"}, 6, "Does not reach"),
        ({"L (mm)": 3}, 5, "another unit"),
        ({"P (kN)": "80*"}, 10, "not a number"),
        ({"fy (MPa)": "#N/A"}, 9, "error #N/A"),
        ({"As (mm2)": ""}, 7, "area"),
        ({"Pcr (kN)": 90, "Pu (kN)": 85}, 12, "above the failure load"),
        ({"Mcr (kNm)": 18, "support": "fixed"}, 12, "Give the load"),
        ({"surface": "sand coated"}, 12, "ribbed, plain"),
        ({"fibre": "glass"}, 12, "Only FRP has a fibre"),
        ({"fibre": "carbon", "Bar type": "GFRP", "Ef (GPa)": 45}, 12, "which says glass"),
    ],
)
def test_a_fault_names_its_row_and_column(changes, column, words):
    [error] = refusal(sheet(beam({"Beam": "Sound"}), beam(changes)))
    assert (error["row"], error["column"]) == (3, column) and words in error["message"]


def test_column_map_and_defaults():
    cells = {"Ps (kN)": 70, "Breite": 25, "Operator": "x"}
    mapping = {"Ps (kN)": "load", "breite": "width (cm)", "12": None}
    defaults = {"Es": "29000 ksi", "concrete": {"density_kg_m3": 2300}, "fy (MPa)": 400, "cracking_load_kn": 30}
    specimen = one(cells, "P b", column_map=mapping, defaults=defaults)
    assert (specimen.records[0].load_kn[0], specimen.section.width_mm, specimen.concrete.density_kg_m3) == (
        70,
        250,
        2300,
    )
    assert (specimen.bars[0].material.modulus_mpa, specimen.bars[0].material.strength_mpa) == approx((199_947.96, 500))
    assert specimen.records[0].cracking_load_kn == 30
    errors = refusal(sheet(beam()), column_map={"Q": "load", "P": "lode"}, defaults={"suport": "fixed", "Es": "2 mm"})
    assert [error["field"] for error in errors] == ["column_map.Q", "column_map.P", "defaults.suport", "defaults.Es"]


def test_headers_of_several_rows_and_a_footnote():
    names, row = grid(beam())
    symbols, units = zip(*((*name.split(), "-")[:2] for name in names), strict=True)
    groups = ["Beam", "Geometry", "", "", "", "", "Materials", "", "", "Test", ""]
    rows = [["Invented beams"], groups, ["", *symbols[1:]], units, row, [], ["* As the paper gives them."]]
    [specimen] = specimens_from_table(xlsx(Beams=rows))
    assert (specimen.name, specimen.span_mm, specimen.records[0].load_kn[0]) == ("B1", 3000, 80)
    assert "Row 7" in warned(xlsx(Beams=rows))
    groups[-2] = "Predicted"
    assert [error["column"] for error in refusal(as_csv(rows))] == [10, 11]


def test_the_released_function_still_gives_rows_of_json():
    [row], errors, _ = read_specimens(sheet(beam({"support": "simply supported"})), {})
    assert (row.number, row.specimen["span_mm"], row.places["span_mm"], errors) == (2, 3000, (5, "L (mm)"), [])


def test_a_source_that_is_written_once_holds_for_the_rows_below():
    sources = [("First", 2019), ("", ""), ('"', ""), ("", 2021), ("Second 2020", 2020), ("x" * 250, "")]
    rows = [beam({"Beam": f"B{n}", "Author": author, "Year": year}) for n, (author, year) in enumerate(sources)]
    groups = parsed_table(sheet(*rows), defaults={"series": None}).groups
    found = [(group.series.name, len(group.entries)) for group in groups.values()]
    assert found == [("First 2019", 3), ("First 2021", 1), ("Second 2020", 1), ("x" * 200, 1)]
    assert groups["x" * 200].series.citation == "x" * 250
    assert list(parsed_table(sheet(*rows[:2])).groups) == ["First 2019", "Mine"]


def test_a_row_of_means_is_no_beam():
    rows = [beam({"Beam": name}) for name in ("B1", "Max", "Mean", "SD")]
    assert [specimen.name for specimen in specimens_from_table(sheet(*rows[:2]))] == ["B1", "Max"]
    assert [specimen.name for specimen in specimens_from_table(sheet(rows[0], *rows[2:]))] == ["B1"]
    assert "Rows 3–4: Taken for notes or statistics" in warned(sheet(rows[0], *rows[2:]))


def test_the_template_is_read_though_a_summary_stands_beside_it():
    headings, rows = template("si")
    found = specimens_from_table(xlsx(Summary=grid(beam()), Specimens=[headings, *rows]))
    assert [specimen.name for specimen in found] == ["Example 1", "Example 2"]


@settings(max_examples=150)
@given(st.dictionaries(st.sampled_from(EVERY_HEADING), st.sampled_from(CELLS), max_size=6))
def test_any_cells_give_a_specimen_or_faults_by_row(changes):
    try:
        assert len(specimens_from_table(sheet(beam(changes)))) == 1
    except Invalid as error:
        assert all(one["row"] in (1, 2) for one in error.errors)
