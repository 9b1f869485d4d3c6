"""Errors, formulas, merged cells and hidden rows are seen alike in each kind of workbook."""

import io
import struct

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from deflectdb.readers.formats import isolation, workbooks
from deflectdb.readers.formats.sheets import cell_fault, open_sheets
from deflectdb.readers.formats.workbook_marks import UNCALCULATED
from deflectdb.readers.specimens import read_specimens
from tests.support.files import ROWS, ods, ods_repeating, repacked, xls, xlsx
from tests.support.reading import refusal


def marked_xlsx():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.add_worksheet("Empty")
        sheet = book.add_worksheet("Test")
        sheet.merge_range("A1:B2", "", book.add_format())
        sheet.write("A1", 7)
        sheet.write("A3", 1)
        sheet.set_row(2, options={"hidden": True})
        sheet.write_formula("C4", "=1/0", None, "#DIV/0!")
    return file.getvalue()


def marked_xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Test")
    sheet.write_merge(0, 1, 0, 1, 7)
    sheet.write(2, 0, 1)
    sheet.row(2).hidden = True
    sheet.row(3).set_cell_error(2, "#DIV/0!")
    book.save(file)
    return file.getvalue()


def saved_ods(*rows):
    book, file = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    book.spreadsheet.addElement(sheet := table.Table(name="Test"))
    for attributes, cells in rows:
        sheet.addElement(row := table.TableRow(**attributes))
        for cell in cells:
            row.addElement(cell)
    book.write(file)
    return file.getvalue()


def marked_ods():
    error = table.TableCell(formula="of:=1/0", valuetype="string", stringvalue="")
    error.addElement(text.P(text="#DIV/0!"))
    merged = table.TableCell(valuetype="float", value=7, numberrowsspanned=2, numbercolumnsspanned=2)
    return saved_ods(
        ({}, [merged, table.CoveredTableCell()]),
        ({}, [table.CoveredTableCell(numbercolumnsrepeated=2)]),
        ({"visibility": "collapse"}, [table.TableCell(valuetype="float", value=1)]),
        ({}, [table.TableCell(numbercolumnsrepeated=2), error]),
    )


@pytest.mark.parametrize("save", [marked_xlsx, marked_xls, marked_ods])
def test_errors_merged_cells_and_hidden_rows(save):
    [sheet] = open_sheets(save(), {"sheet": "Test"})
    assert sheet.cells == [[7, "", ""], ["", "", ""], [1, "", ""], ["", "", "#DIV/0!"]]
    assert (sheet.hidden_rows, sheet.warnings) == ({3}, [])
    assert sheet.unmerged(1).cells[:2] == [[7, 7, ""], [7, 7, ""]]
    assert sheet.unmerged(1, across=False).cells[:2] == [[7, "", ""], [7, "", ""]]
    assert sheet.unmerged(2).cells == sheet.cells
    assert cell_fault(sheet.cells[3][2]) == "holds the error #DIV/0!."


def with_row(xml):
    return repacked(xlsx(Test=[[1]]), b"</sheetData>", f"<row>{xml}</row></sheetData>".encode())


@pytest.mark.parametrize(
    ("xml", "cells"),
    [
        ("<c><f>A1</f></c>", [UNCALCULATED]),
        ("<c><f>A1</f><v/></c>", [UNCALCULATED]),
        ('<c><f t="shared" si="0"/><v></v></c>', [UNCALCULATED]),
        ("<c><f>A1</f><v>0</v></c>", [UNCALCULATED]),
        ("<c><f>A1-1</f><v>0</v></c><c><f>A1</f><v>1</v></c>", [0, 1]),
        ('<c t="str"><f>""</f><v></v></c><c><v>2</v></c>', ["", 2]),
    ],
)
def test_a_formula_that_was_never_calculated(xml, cells):
    assert open_sheets(with_row(xml), {})[0].cells[1] == cells


def test_an_uncalculated_formula_in_ods():
    [sheet] = open_sheets(saved_ods(({}, [table.TableCell(formula="of:=1+1")])), {})
    assert "formula" in cell_fault(sheet.cells[0][0])


XLS_EMPTY_TEXT = b"\3\0\0\0\0\0\xff\xff"  # what xlwt saves as each formula's value


def test_an_uncalculated_formula_in_xls():
    data = xls(Notes=[["a"]], Test=[*ROWS[:2], [xlwt.Formula("A2+1"), xlwt.Formula("B2+1")], *ROWS[2:]])
    for saved in (data, data.replace(XLS_EMPTY_TEXT, bytes(8))):
        error = refusal(saved)
        assert (error["row"], error["column"]) == (3, 1) and "formula with no saved value" in error["message"]
    calculated = data.replace(XLS_EMPTY_TEXT, struct.pack("<d", 1), 1)
    assert open_sheets(calculated, {"sheet": "Test"})[0].cells[2] == [1, ""]


@pytest.mark.parametrize("save", [xlsx, xls])
def test_cells_keep_their_places_in_a_sheet_that_does_not_begin_at_a1(save):
    assert open_sheets(save(Test=[[], [], [None, None, 1, True]]), {})[0].cells == [[""] * 4] * 2 + [
        ["", "", 1, "True"]
    ]


def test_a_text_that_cells_repeat_is_held_once():
    [_, filler] = open_sheets(ods_repeating("x" * 1000, 20, 10), {})
    assert len(filler.cells) == 20 and len({id(cell) for row in filler.cells for cell in row}) == 1


def test_a_workbook_is_not_parsed_again_for_each_of_its_sheets(monkeypatch):
    runs, run = [], isolation.run
    monkeypatch.setattr(isolation, "run", lambda *given: runs.append(1) or run(*given))
    data, last = ods(**{f"B{number}": [[number]] for number in range(1, 6)}), workbooks.LastWorkbook()
    found = [last.worksheets(data, sheet)[0].cells for sheet in ("B1", "b2 ", 3, "B4", 5)]
    assert (found, len(runs)) == ([[[number]] for number in range(1, 6)], 2)
    assert last.worksheets(xlsx(B1=[[9]]), "B1")[0].cells == [[9]]


def test_a_table_does_not_assume_a_modulus_in_place_of_an_uncalculated_one():
    headings = ["name", "span (mm)", "b (mm)", "h (mm)", "d (mm)", "As (mm2)", "Es (MPa)", "f'c (MPa)", "Ec (MPa)"]
    row = ["B1", 3000, 200, 400, 350, 600, 200_000, 30, xlwt.Formula("5000*SQRT(H2)")]
    rows, [error], _ = read_specimens(xls(Specimens=[headings, row]), {"defaults": {"support": "simple"}})
    assert (rows, error["row"], error["column"]) == ([], 2, 9) and "formula with no saved value" in error["message"]
