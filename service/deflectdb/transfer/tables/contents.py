"""What an upload holds: a table, and perhaps the sheets of its workbook or the files of its zip."""

import io
import re
import unicodedata
import zipfile
from collections import defaultdict
from contextlib import suppress
from pathlib import PurePosixPath
from typing import NamedTuple

from ... import limits
from ...descriptions.files import SheetOptions, TableOptions
from ...errors import Invalid, Problem, TooLarge
from ...messages import nearest, printable
from ...readers.formats.sheets import open_sheets
from ...readers.specimens.layout import LIKELY, SURE, find_header
from ..bundles import BUNDLE
from ..bundles.archives import read_inside

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")  # of a table

_NO_CURVE = (".pdf", ".png", ".jpg", ".jpeg", ".doc", ".docx", ".md")
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^./]|~\$|thumbs\.db$|desktop\.ini$)", re.IGNORECASE)
_TABLE_NAME = re.compile(r"specimens|table|beams|database|summary|index|tests", re.IGNORECASE)


class Item(NamedTuple):
    """Something that may hold a curve."""

    file: str
    sheet: str | None = None  # of the table's own workbook

    def __str__(self) -> str:
        return printable(self.sheet or self.file, 200)


def _key(name: str) -> str:
    """Names match whatever their case, and whatever stands for the characters that a sheet's name cannot have."""
    return re.sub(r"[\s_/\\:*?\[\]-]+", " ", unicodedata.normalize("NFKC", name).casefold()).strip()


def _archive(data: bytes) -> zipfile.ZipFile | None:
    """None for a workbook, which is a zip too, and for anything else."""
    if not data.startswith(b"PK\x03\x04"):
        return None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise Invalid.at("", "The workbook or zip is damaged or cut short. Save it again.") from None
    members = archive.infolist()
    if any(one.filename.lower().replace("\\", "/").startswith(("xl/", "content.xml")) for one in members):
        return None
    if sum(not one.is_dir() and not _CLUTTER.search(one.filename) for one in members) > limits.FILES_PER_REQUEST:
        raise TooLarge(f"The zip is over the limit of {limits.FILES_PER_REQUEST:,} files.")
    if sum(one.file_size for one in members) > limits.UNPACKED_BYTES:
        raise TooLarge(f"Unpacked, the zip is over the limit of {limits.UNPACKED_BYTES // limits.MB} MB.")
    if any(one.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for one in members):
        raise Invalid.at("", "The zip is packed in an unusual way. Pack it with the ordinary method, deflate.")
    for one in members:  # Windows PowerShell writes backslashes, and macOS writes UTF-8 without saying so
        name = one.filename.replace("\\", "/")
        with suppress(UnicodeError):
            name = name if one.flag_bits & 0x800 else name.encode("cp437").decode()
        if name != one.filename:
            one.filename, archive.NameToInfo[name] = name, one
    return archive


class UploadContents:
    def __init__(self, name: str, data: bytes, options: TableOptions) -> None:
        self._data, self._options = data, options
        self._archive = archive = _archive(data)
        listed = archive.infolist() if archive else []
        self.files = sorted(one.filename for one in listed if not one.is_dir() and not _CLUTTER.search(one.filename))
        if not archive and options.table:
            raise Invalid.at("table", "The upload is no zip, so there is no file to choose.")
        if len(set(self.files)) < len(self.files):
            raise Invalid.at("", "The zip holds two files of one name.")
        self.table = self._find_table() if archive else name
        self.sheets = open_sheets(self.read(self.table), options)

    def read(self, file: str) -> bytes:
        if not self._archive:
            return self._data
        try:
            return read_inside(zipfile.Path(self._archive), file)
        except Invalid as error:
            raise Invalid.at("", error.errors[0]["message"].replace("bundle's folder", "zip")) from None

    def _sureness(self, file: str) -> int:
        data, plain = self.read(file), SheetOptions(encoding=self._options.encoding)
        try:
            return max(find_header(sheet, self._options.column_map)[0] for sheet in open_sheets(data, plain))
        except Problem:
            return 0

    def _find_table(self) -> str:
        candidates = [file for file in self.files if file.lower().endswith(SUFFIXES)]
        if asked := self._options.table:
            found = [file for file in self.files if asked in (file, PurePosixPath(file).name)]
        elif any(PurePosixPath(file).name == BUNDLE for file in self.files):
            raise Invalid.at("", f"This zip has a {BUNDLE}, so it is a bundle. Load it with deflectdb import.")
        else:
            # A workbook is slow to open, so the others are tried only if no file is named like a table.
            named = [file for file in candidates if _TABLE_NAME.search(PurePosixPath(file).stem)]
            found = [file for file in named if self._sureness(file) >= SURE]
            if not found:
                sureness = {file: self._sureness(file) for file in candidates}
                found = [file for file in candidates if sureness[file] >= max(LIKELY, *sureness.values())]
        if len(found) == 1:
            return found[0]
        if found:
            message = f"Several files could be the table: {printable(', '.join(found), 500)}. Set table to one of them."
        else:
            message = "The zip has no such file." if asked else "No file of the zip is known as a table of specimens."
            message += " Set table to the name of the one that is."
        raise Invalid([{"field": "table", "message": message}], tables=found or candidates)

    def items(self, table_sheet: str | None) -> list[Item]:
        """All but the table itself."""
        every_sheet = self.sheets if self._options.sheet is None else open_sheets(self.read(self.table), SheetOptions())
        sheets = [one.name for one in every_sheet if one.cells and one.name != table_sheet] if table_sheet else []
        files = [file for file in self.files if file != self.table and not file.lower().endswith(_NO_CURVE)]
        return [*(Item(self.table, name) for name in sheets), *map(Item, files)]


class CurveFinder:
    """Finds a row's curve among the items of an upload."""

    def __init__(self, items: list[Item], table: str) -> None:
        self.items = items
        self._folder = PurePosixPath(table).parent
        self._by_key: dict[str, list[Item]] = defaultdict(list)
        for item in items:
            parts = [item.sheet] if item.sheet else item.file.split("/")
            tails = ["/".join(parts[start:]) for start in range(len(parts))]
            stems = [] if item.sheet else [tail.removesuffix(PurePosixPath(tail).suffix) for tail in tails]
            for key in {*map(_key, tails + stems)}:
                self._by_key[key].append(item)

    def matching(self, name: str) -> list[Item]:
        name = name.replace("\\", "/").removeprefix("./")
        found = self._by_key.get(_key(name), [])
        exact = [one for one in found if name == one.sheet or str(self._folder / name) == one.file]
        return exact or found

    def named(self, name: str) -> Item:
        """A ValueError says why there is not just one."""
        if not self.items:
            raise ValueError("The upload has no other sheet or file. Send a zip of the table and its files.")
        if not (found := self.matching(name)):
            hint = nearest(name, map(str, self.items[:20]))
            raise ValueError(f"The upload has no sheet or file “{printable(name)}”. {hint}")
        return one_of(found)


def one_of(found: list[Item]) -> Item:
    if len(found) > 1:
        raise ValueError(f"The curve may be {' or '.join(map(str, found[:5]))}. Name it in full in the column “file”.")
    return found[0]
