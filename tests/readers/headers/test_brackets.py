"""A heading's brackets are part of its name, unless they hold a unit or a footnote."""

import pytest

from deflectdb.errors import Invalid
from deflectdb.readers.specimens.headings import meaning
from tests.support.files import BODY
from tests.support.reading import UNITS, check, refusal
from tests.support.tables import as_csv, beam, grid, parsed_table, specimens_from_table


@pytest.mark.parametrize(
    "heading",
    [
        *("a(i)", "a(t)", "a (i)", "a[i]", "a（i）", "a(i) (mm)", "δ(t)", "δ(28)", "d(top)", "h(f)", "L(clear)"),
        *("Concrete strength (cube)", "f'c (28)", "Deflection (∞) (mm)", "Load (+)", "Support (left)", "a/d (min)"),
    ],
)
def test_brackets_that_say_something_leave_a_tables_heading_unknown(heading):
    assert meaning(heading).field is None


@pytest.mark.parametrize("heading", ["L (m) [12]", "L [3] (m)", "L (1) (m)", "L⁽ᵃ⁾ (m)", "L (m) (*)", "L (note 2) [m]"])
def test_a_footnote_is_dropped(heading):
    assert (meaning(heading).field, meaning(heading).unit.symbol) == ("span", "m")


@pytest.mark.parametrize("heading", ["a(i)", "a(t)", "w(t)"])
def test_such_a_heading_over_a_row_of_units_is_asked_about(heading):
    names, row = grid(beam({f"{heading} mm": 3.2, "loading": "point"}, "a δ"))
    symbols, units = zip(*((*name.split(), "")[:2] for name in names), strict=True)
    data = as_csv([symbols, units, row])
    with pytest.raises(Invalid, match=r"Column 10 .* is unknown"):
        parsed_table(data)
    [specimen] = specimens_from_table(data, column_map={heading: "deflection"})
    assert specimen.records[0].deflection_mm.tolist() == [3.2]


def test_a_default_keeps_its_brackets_too():
    with pytest.raises(Invalid, match="“left” is no unit"):
        parsed_table(as_csv(grid(beam())), defaults={"support": None, "support (left)": "fixed"})


@pytest.mark.parametrize(
    ("names", "option"),
    [
        ("Load,Deflection (support)", "deflection_columns"),
        ("Load,Deflection (FEM)", "deflection_columns"),
        ("Load,Deflection [L/4]", "deflection_columns"),
        ("Load (each jack),Deflection", "load_basis"),
        ("Load (half),Deflection", "load_basis"),
    ],
)
def test_a_curves_heading_keeps_them_wherever_its_unit_comes_from(names, option):
    assert refusal(f"{names}\nkN,mm\n{BODY}")["field"] == option
    assert refusal(f"{names}\n{BODY}", **UNITS)["field"] == option


def test_a_curves_column_is_still_found_by_the_name_before_them():
    check(f"P (volts),Deflection (mid-span)\n{BODY}", **UNITS)
    check(f"Cell (A),Pot (B)\n{BODY}", load_column="Cell", deflection_columns=["Pot"], **UNITS)
