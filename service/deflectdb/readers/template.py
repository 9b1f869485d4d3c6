"""The specimen table to fill in, with two invented rows."""

import io

from .numbers import Cell

_NOTE = "An invented example: replace this row."
_SERIES = "Invented examples"
# A heading; then for SI and for US units: the unit and the two rows.
_Column = tuple[str, tuple[str, Cell, Cell], tuple[str, Cell, Cell]]
_COLUMNS: list[_Column] = [
    ("name", ("", "Example 1", "Example 2"), ("", "Example 1", "Example 2")),
    ("span", ("mm", 3000, 2400), ("in", 120, 96)),
    ("support", ("", "simple", "simple"), ("", "simple", "simple")),
    ("shape", ("", "T", "rectangle"), ("", "T", "rectangle")),
    ("width", ("mm", 125, 200), ("in", 5, 8)),
    ("height", ("mm", 375, 300), ("in", 15, 12)),
    ("flange width", ("mm", 400, ""), ("in", 16, "")),
    ("flange thickness", ("mm", 100, ""), ("in", 4, "")),
    ("concrete strength", ("MPa", 35, 31.5), ("psi", 4000, 4500)),
    ("strength kind", ("", "cube", "cylinder"), ("", "cylinder", "cylinder")),
    ("concrete modulus", ("MPa", 27000, ""), ("ksi", 3900, "")),
    ("cracking stress", ("MPa", 3.1, ""), ("psi", 450, "")),
    ("density", ("kg/m3", 2400, ""), ("pcf", 150, "")),
    ("bars 1 count", ("", 2, ""), ("", 2, "")),
    ("bars 1 diameter", ("mm", 16, ""), ("in", 0.625, "")),
    ("bars 1 area", ("mm2", "", 603), ("in2", "", 0.93)),
    ("bars 1 depth", ("mm", 335, 260), ("in", 13.5, 10.5)),
    ("bars 1 kind", ("", "steel", "frp"), ("", "steel", "frp")),
    ("bars 1 modulus", ("MPa", 200000, 48000), ("ksi", 29000, 7000)),
    ("bars 1 strength", ("MPa", 500, 900), ("ksi", 60, 130)),
    ("bars 1 surface", ("", "ribbed", ""), ("", "ribbed", "")),
    ("bars 1 fibre", ("", "", "glass"), ("", "", "glass")),
    ("bars 2 count", ("", "", ""), ("", "", "")),
    ("bars 2 diameter", ("mm", "", ""), ("in", "", "")),
    ("bars 2 area", ("mm2", "", 157), ("in2", "", 0.22)),
    ("bars 2 depth", ("mm", "", 40), ("in", "", 1.5)),
    ("bars 2 kind", ("", "", "steel"), ("", "", "steel")),
    ("bars 2 modulus", ("MPa", "", 200000), ("ksi", "", 29000)),
    ("bars 2 strength", ("MPa", "", 500), ("ksi", "", 60)),
    *((f"bottom flange {name}", ("mm", "", ""), ("in", "", "")) for name in ("width", "thickness")),
]
_OF_THE_TEST: list[_Column] = [
    ("series", ("", _SERIES, _SERIES), ("", _SERIES, _SERIES)),
    ("citation", ("", "", ""), ("", "", "")),
    ("doi", ("", "", ""), ("", "", "")),
    ("loading", ("", "two_point", "point"), ("", "two_point", "point")),
    ("shear span", ("mm", 1000, ""), ("in", 40, "")),
    ("load position", ("mm", "", ""), ("in", "", "")),
    ("gauge position", ("mm", "", ""), ("in", "", "")),
    ("load", ("kN", 50, ""), ("kip", 11, "")),
    ("deflection", ("mm", 2.6, ""), ("in", 0.1, "")),
    ("load 2", ("kN", 75, ""), ("kip", 16, "")),
    ("deflection 2", ("mm", 4.7, ""), ("in", 0.17, "")),
    ("cracking load", ("kN", 23, 17), ("kip", 5.2, 3.9)),
    ("failure load", ("kN", 130, 120), ("kip", 25, 27)),
    ("service load", ("kN", "", ""), ("kip", "", "")),
    ("sustained load", ("kN", "", 45), ("kip", "", 10)),
    ("age at loading", ("days", "", 28), ("days", "", 28)),
    ("humidity", ("%", "", 60), ("%", "", 60)),
    ("deflection at loading", ("mm", "", 5.1), ("in", "", 0.19)),
    ("time under load", ("days", "", 365), ("days", "", 365)),
    ("later deflection", ("mm", "", 8.4), ("in", "", 0.31)),
    ("file", ("", "", ""), ("", "", "")),
]
_NOTES: _Column = ("notes", ("", _NOTE, _NOTE), ("", _NOTE, _NOTE))


def template(units: str, tests: bool = False) -> tuple[list[str], list[list[Cell]]]:
    """The headings and the rows, in `si` or `us` units. Without `tests`, the columns of the test are empty."""
    blank: list[_Column] = [(name, (si[0], "", ""), (us[0], "", "")) for name, si, us in _OF_THE_TEST]
    chosen = [*_COLUMNS, *(_OF_THE_TEST if tests else blank), _NOTES]
    columns = [(name, *(us if units == "us" else si)) for name, si, us in chosen]
    headings = [f"{name} ({unit})" if unit else name for name, unit, _, _ in columns]
    return headings, [[first for *_, first, _ in columns], [second for *_, second in columns]]


def as_workbook(headings: list[str], rows: list[list[Cell]]) -> bytes:
    from xlsxwriter import Workbook

    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Specimens")
        sheet.write_row(0, 0, headings, book.add_format({"bold": True}))
        for number, row in enumerate(rows, 1):
            sheet.write_row(number, 0, row)
        sheet.freeze_panes(1, 1)
        sheet.autofit()
    return file.getvalue()
