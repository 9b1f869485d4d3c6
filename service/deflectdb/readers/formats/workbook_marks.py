"""What a worksheet's values do not tell: errors, formulas never calculated, merged cells and hidden rows."""

import io
import posixpath
import re
import struct
import zipfile
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import fromstring
from xml.parsers import expat

UNCALCULATED = "#UNCALCULATED!"  # stands in a cell whose formula has no saved value

Area = tuple[int, int, int, int]  # the first row and column, and the last, counted from 1

_XLS_FORMULA, _XLS_SHEET, _XLS_CALCULATED_BY = 0x06, 0x85, 0x1C1  # the records Formula, BoundSheet8 and RecalcId
_TRUE = ("1", "true")
_REFERENCE = re.compile(r"\$?([A-Z]+)\$?(\d+)")
# A sheet with none of these need not be parsed a second time.
_MARKED = re.compile(
    rb"""t=["']e["']|hidden=["'][1t]|ht=["']0["']|mergeCell |"""
    rb"f(?:>|/>| [^<>]{0,200}/>)\s*(?:</|<(?:\w+:)?v ?(?:/>|></))"
)
_MARKED_ODS = re.compile(rb"""table:(?:formula|visibility|number-\w+-spanned)|value-type=["']error""")


@dataclass
class Marks:
    faults: list[tuple[Area, str]] = field(default_factory=list)  # with the text that stands for each
    merged: list[Area] = field(default_factory=list)
    hidden: list[tuple[int, int]] = field(default_factory=list)  # runs of rows


class _Walk(ABC):
    """Through XML, with the names of elements stripped of their prefixes."""

    def __init__(self) -> None:
        self.row = self.column = 0
        self.text: str | None = None  # of the cell, once it shows a value
        self.reading = False

    def through(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda name, given: self.start(name.rpartition(":")[2], given)
        parser.EndElementHandler = lambda name: self.end(name.rpartition(":")[2])
        parser.CharacterDataHandler = self._characters
        parser.Parse(xml, True)

    def _characters(self, text: str) -> None:
        if self.reading:
            self.text = ((self.text or "") + text)[:40]

    @abstractmethod
    def start(self, name: str, given: dict[str, str]) -> None: ...

    @abstractmethod
    def end(self, name: str) -> None: ...


def _place(reference: str) -> tuple[int, int]:
    [(letters, row)] = _REFERENCE.findall(reference.upper())
    return int(row), sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters)))


class _XlsxSheet(_Walk):
    def __init__(self) -> None:
        super().__init__()
        self.marks = Marks()
        self.kind, self.formula = "n", False
        self.zeros: list[Area] = []  # formulas whose saved value is 0
        self.calculated = False  # some formula has another

    def start(self, name: str, given: dict[str, str]) -> None:
        if name == "c":
            self.row, self.column = _place(given["r"]) if "r" in given else (self.row, self.column + 1)
            self.kind, self.formula, self.text = given.get("t", "n"), False, None
        elif name in ("v", "is"):
            self.text, self.reading = "", True
        elif name == "f":
            self.formula = True
        elif name == "row":
            self.row, self.column = int(given.get("r", self.row + 1)), 0
            if given.get("hidden") in _TRUE or (given.get("ht") == "0" and given.get("customHeight") in _TRUE):
                self.marks.hidden.append((self.row, self.row))
        elif name == "mergeCell":
            corners = given["ref"].split(":")
            self.marks.merged.append((*_place(corners[0]), *_place(corners[-1])))

    def end(self, name: str) -> None:
        self.reading = False
        if name != "c":
            return
        cell = (self.row, self.column, self.row, self.column)
        if self.kind == "e" and self.text:
            self.marks.faults.append((cell, self.text))
        elif self.formula and (self.text is None or (not self.text and self.kind not in ("str", "inlineStr"))):
            self.marks.faults.append((cell, UNCALCULATED))
        elif self.formula and self.text == "0":
            self.zeros.append(cell)
        elif self.formula:
            self.calculated = True


def _xlsx(archive: zipfile.ZipFile) -> Callable[[str], Marks]:
    book = fromstring(archive.read("xl/workbook.xml"))
    targets = {one.get("Id"): one.get("Target", "") for one in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    paths = {
        sheet.get("name"): posixpath.normpath(posixpath.join("/xl", targets[value]))[1:]
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }
    # A script that cannot calculate saves 0 for each formula, and asks the spreadsheet to do it on opening.
    by_script = any(one.get("fullCalcOnLoad") in _TRUE for one in book.iterfind("{*}calcPr"))

    def marks(name: str) -> Marks:
        xml, sheet = archive.read(paths[name]), _XlsxSheet()
        if (by_script and b"f><v>0<" in xml) or _MARKED.search(xml):
            sheet.through(xml)
        if by_script and not sheet.calculated:
            sheet.marks.faults += [(cell, UNCALCULATED) for cell in sheet.zeros]
        return sheet.marks

    return marks


class _OdsBook(_Walk):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: dict[str, Marks] = {}
        self.marks = Marks()
        self.rows = 1  # that the current row stands for
        self.cell: dict[str, str] = {}

    def start(self, name: str, given: dict[str, str]) -> None:
        if name in ("table-cell", "covered-table-cell"):
            self.cell, self.text = given, None
        elif name == "p":
            self.text, self.reading = "", True
        elif name == "table-row":
            self.rows, self.column = int(given.get("table:number-rows-repeated", 1)), 1
            if given.get("table:visibility") in ("collapse", "filter"):
                self.marks.hidden.append((self.row, self.row + self.rows - 1))
        elif name == "table":
            self.marks, self.row = self.sheets.setdefault(given.get("table:name", ""), Marks()), 1

    def end(self, name: str) -> None:
        if name == "p":
            self.reading = False
        elif name == "table-row":
            self.row += self.rows
        elif name in ("table-cell", "covered-table-cell"):
            cell, row, column = self.cell, self.row, self.column
            self.column += int(cell.get("table:number-columns-repeated", 1))
            area, formula = (row, column, row + self.rows - 1, self.column - 1), "table:formula" in cell
            if cell.get("calcext:value-type") == "error" or (formula and re.match(r"#[A-Z]|Err:", self.text or "")):
                self.marks.faults.append((area, self.text if self.text and self.text[0] == "#" else "#VALUE!"))
            elif formula and self.text is None and not any(key.endswith("value") for key in cell):
                self.marks.faults.append((area, UNCALCULATED))
            down, across = (int(cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down * across > 1:
                self.marks.merged.append((row, column, row + down - 1, column + across - 1))


def _xls_records(stream: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Each record's offset, type and content."""
    at = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        yield at, kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _xls_uncalculated(stream: bytes) -> dict[int, list[Area]]:
    """The formulas that were never calculated, by the index of their worksheet.

    A script saves an empty text or 0 as each formula's value, and either may be a true result. So they count only if
    no formula has another value, and no spreadsheet program has left its stamp.
    """
    sheet_at: dict[int, int] = {}
    sheet, found = -1, defaultdict(list)
    for at, kind, content in _xls_records(stream):
        sheet = sheet_at.get(at, sheet)
        if kind == _XLS_SHEET and content[5] == 0:  # and not a chart or a macro
            sheet_at[int.from_bytes(content[:4], "little")] = len(sheet_at)
        elif kind == _XLS_CALCULATED_BY:
            return {}
        elif kind == _XLS_FORMULA:
            row, column, _, value = struct.unpack_from("<HHH8s", content)
            is_empty_text = value[0] == 3 and value.endswith(b"\xff\xff")
            if any(value) and not is_empty_text:
                return {}
            found[sheet].append((row + 1, column + 1, row + 1, column + 1))
    return found


def _xls(data: bytes) -> Callable[[str], Marks]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, on_demand=True, logfile=io.StringIO())
    uncalculated = _xls_uncalculated(book.mem[book.base : book.base + book.stream_len])

    def marks(name: str) -> Marks:
        sheet = book.sheet_by_name(name)
        errors = [
            ((row + 1, column + 1, row + 1, column + 1), xlrd.error_text_from_code[sheet.cell_value(row, column)])
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        ]
        errors += [(cell, UNCALCULATED) for cell in uncalculated.get(sheet.number, ())]
        merged = [(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells]
        return Marks(errors, merged, [(row + 1, row + 1) for row, about in sheet.rowinfo_map.items() if about.hidden])

    return marks


def marks_of(data: bytes) -> Callable[[str], Marks]:
    """A function from a sheet's name to its marks."""
    if not data.startswith(b"PK"):
        return _xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" not in archive.namelist():
        return _xlsx(archive)
    if not _MARKED_ODS.search(xml := archive.read("content.xml")):
        return lambda name: Marks()
    book = _OdsBook()
    book.through(xml)
    return book.sheets.__getitem__
