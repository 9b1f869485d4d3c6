"""One invented curve, and ways to save it."""

import io
import zipfile

import xlsxwriter
import xlwt
from nptdms import ChannelObject, TdmsWriter
from odf import opendocument, table, text

LOAD = [0, 12.5, 25, 50, 75.25]
DEFLECTION = [0, 0.3, 0.75, 2.5, 4.125]
ROWS = [["Load (kN)", "Deflection (mm)"], *map(list, zip(LOAD, DEFLECTION, strict=True))]
BODY = "".join(f"{load},{deflection}\n" for load, deflection in ROWS[1:])
CSV = "Load (kN),Deflection (mm)\n" + BODY


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for position, cell in enumerate(row):
                    if cell == "#DIV/0!":
                        sheet.write_formula(number, position, "=1/0", None, cell)
                    else:
                        sheet.write(number, position, cell)
    return file.getvalue()


def xls(**sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for position, cell in enumerate(row):
                sheet.write(number, position, cell)
    book.save(file)
    return file.getvalue()


def ods(**sheets):
    book, file = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row or [""]:
                kind = {"valuetype": "string"} if isinstance(cell, str) else {"valuetype": "float", "value": cell}
                line.addElement(element := table.TableCell(**kind))
                element.addElement(text.P(text=str(cell)))
    book.write(file)
    return file.getvalue()


def tdms(*channels):
    file = io.BytesIO()
    with TdmsWriter(file) as writer:
        writer.write_segment([ChannelObject(*channel) for channel in channels])
    return file.getvalue()


def repacked(data, old, new):
    """A zipped workbook with some of its XML replaced, for what the libraries above will not write."""
    source, file = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


def ods_repeating(cell, rows, columns):
    """The curve, and a sheet that is one cell, saved once with how often it repeats."""
    book = ods(Test=ROWS, Filler=[[cell]])
    content = zipfile.ZipFile(io.BytesIO(book)).read("content.xml")
    start = b'table:name="Filler"><table:table-row><table:table-cell'
    assert start in content
    counts = b'-row table:number-rows-repeated="%d"><table:table-cell table:number-columns-repeated="%d"'
    return repacked(book, start, b'table:name="Filler"><table:table' + counts % (rows, columns))
