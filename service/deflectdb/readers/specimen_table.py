"""A spreadsheet with a row for each specimen."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite
from typing import NamedTuple

from .. import limits
from ..compat import also_takes_json
from ..descriptions import Json
from ..descriptions.files import MARKS, TableOptions
from ..descriptions.units import Unit, lookup
from ..errors import FieldError, Invalid
from ..messages import nearest
from .header import shown
from .numbers import Cell, both_ways, marks_shown, two_ways_message
from .sheets import Row, Sheet, one_sheet, open_sheets
from .units import split_heading
from .vocabulary import plain


class Field(NamedTuple):
    path: str  # in a specimen
    kind: str  # a unit's kind, or: text, word, number
    also: tuple[str, ...] = ()  # other headings for it


FIELDS = {
    "name": Field("name", "text", ("specimen", "specimen name", "beam", "id")),
    "span": Field("span_mm", "length", ("span length",)),
    "support": Field("support", "word", ("supports",)),
    "shape": Field("section.shape", "word", ("section", "section shape")),
    "width": Field("section.width_mm", "length", ("web width",)),
    "height": Field("section.height_mm", "length", ("overall depth",)),
    "flange width": Field("section.flange_width_mm", "length"),
    "flange thickness": Field("section.flange_thickness_mm", "length"),
    "concrete strength": Field("concrete.strength_mpa", "stress", ("compressive strength",)),
    "strength kind": Field("concrete.strength_kind", "word", ("concrete strength kind",)),
    "strength basis": Field("concrete.strength_basis", "word"),
    "concrete modulus": Field("concrete.modulus_mpa", "stress", ("ec",)),
    "cracking stress": Field("concrete.cracking_stress_mpa", "stress", ("modulus of rupture",)),
    "density": Field("concrete.density_kg_m3", "density"),
    "lightweight factor": Field("concrete.lightweight_factor", "number"),
    "notes": Field("notes", "text", ("note", "remarks")),
}
LAYER_FIELDS = {
    "area": Field("area_mm2", "area"),
    "count": Field("count", "number"),
    "diameter": Field("diameter_mm", "length"),
    "depth": Field("depth_mm", "length"),
    "kind": Field("material.kind", "word"),
    "modulus": Field("material.modulus_mpa", "stress"),
    "strength": Field("material.strength_mpa", "stress"),
}
_BY_HEADING = {heading: field for name, field in FIELDS.items() for heading in (name, *field.also)}
_LAYER = re.compile(rf"(?:bars?|layer) (\d{{1,2}}) ({'|'.join(LAYER_FIELDS)})")
_WORDS = {"t": "T", "l": "L", "rectangular": "rectangle", "simply supported": "simple"}
_UNITS_OF = {"length": "mm or in", "stress": "MPa or psi", "area": "mm² or in²", "density": "kg/m³ or pcf"}


class _Column(NamedTuple):
    position: int
    heading: str
    field: Field
    unit: Unit | None


@dataclass(frozen=True)
class TableRow:
    number: int
    specimen: Json
    places: dict[str, tuple[int, str]]  # for each field's path, its column's position and heading

    def locate(self, error: FieldError) -> FieldError:
        """A validation error of this specimen, told by row and column."""
        position, heading = self.places.get(error["field"], (None, error["field"]))
        message = f"Row {self.number}, {heading}: {error['message']}"
        located = FieldError(field="", message=message, row=self.number)
        return located | {"column": position} if position else located


def _field(name: str) -> Field | None:
    if layer := _LAYER.fullmatch(plain(name)):
        inner = LAYER_FIELDS[layer[2]]
        return Field(f"bars.{int(layer[1])}.{inner.path}", inner.kind)
    return _BY_HEADING.get(plain(name))


def _name_and_unit(text: str) -> tuple[str, Unit | None]:
    heading = split_heading(text)
    return (text, None) if _field(text) else (heading.name, heading.unit)


def _header(sheet: Sheet) -> int | None:
    """The index of the first row with several known headings."""
    rows = enumerate(sheet.head[:200])
    return next(
        (i for i, (_, cells) in rows if sum(bool(_field(_name_and_unit(shown(c))[0])) for c in cells[:200]) > 3), None
    )


def _columns(header: Row, units: list[Cell], body: list[Row], ignored: Sequence[str]) -> list[_Column]:
    columns: dict[str, _Column] = {}
    problems: list[FieldError] = []
    for index in range(max(len(cells) for _, cells in [header, *body])):
        text = shown(header[1][index]) if index < len(header[1]) else ""
        name, unit = _name_and_unit(text)
        below = shown(units[index]) if index < len(units) else ""
        clash, unit = unit and below and lookup(below) != unit, unit or lookup(below)
        field, problem = _field(name), None
        used = any(index < len(cells) and cells[index] != "" for _, cells in body)
        if not used or (text and plain(text) in map(plain, ignored)):
            continue
        if not text:
            problem = "has values but no heading. In a comma-separated file, are there decimal commas without quotes?"
        elif field is None:
            known = [*FIELDS, *(f"bars 1 {name}" for name in LAYER_FIELDS)]
            problem = f"is unknown. {nearest(plain(name), known)} To leave it out, name it in ignore_columns."
        elif clash:
            problem = f"has another unit in the row below: {below}."
        elif field.path in columns:
            problem = f"repeats column {columns[field.path].position}."
        elif field.kind in _UNITS_OF and (unit is None or unit.kind != field.kind):
            problem = f"needs its unit in the heading, such as {_UNITS_OF[field.kind]}."
        else:
            columns[field.path] = _Column(index + 1, text, field, unit if field.kind in _UNITS_OF else None)
        if problem:
            message = f"Column {index + 1}{f' (“{text}”)' if text else ''} {problem}"
            problems.append({"field": "", "message": message, "row": header[0], "column": index + 1})
    if problems:
        raise Invalid(problems)
    return list(columns.values())


def _value(cell: Cell, column: _Column, mark: str | None) -> str | float:
    if column.field.kind == "text":
        return cell if isinstance(cell, str) else shown(cell)
    if column.field.kind == "word":
        return _WORDS.get(plain(shown(cell)), plain(shown(cell)))
    ways = both_ways(cell)
    fits = {ways[MARKS.index(mark)]} if mark else set(ways)
    if len(fits := set(filter(isfinite, fits))) > 1:
        raise ValueError(two_ways_message(*ways))
    if not fits:
        raise ValueError(f"“{shown(cell)}” is not a number{f' with a decimal {mark}' if mark else ''}.")
    return float(f"{fits.pop() * (column.unit.factor if column.unit else 1):.12g}")


def _nest(
    values: dict[str, str | float], places: dict[str, tuple[int, str]]
) -> tuple[Json, dict[str, tuple[int, str]]]:
    """Dotted paths as a specimen. Layers left empty drop out, so the places are numbered anew."""
    specimen: Json = {"section": {}, "concrete": {}, "bars": {}}
    for path, value in values.items():
        *parents, last = path.split(".")
        target = specimen
        for parent in parents:
            target = target.setdefault(parent, {})
        target[last] = value
    layers = sorted(specimen["bars"], key=int)
    specimen["bars"] = [{"material": {}} | specimen["bars"][layer] for layer in layers]
    moved = {path: place for path, place in places.items() if not path.startswith("bars.")}
    for index, layer in enumerate(layers):
        for name, field in LAYER_FIELDS.items():
            moved[f"bars.{index}.{field.path}"] = places.get(f"bars.{layer}.{field.path}", (0, f"bars {layer} {name}"))
    return specimen, {field.path: (0, name) for name, field in FIELDS.items()} | moved


@also_takes_json
def read_specimens(data: bytes, options: TableOptions) -> tuple[list[TableRow], list[FieldError], list[str]]:
    """The rows that could be read, the errors of those that could not, and warnings."""
    sheets = [sheet for sheet in open_sheets(data, options) if _header(sheet) is not None]
    if not sheets:
        raise Invalid.at("", "No row has the template's headings, such as name, span (mm), support and shape.")
    sheet = one_sheet(sheets, "specimens")
    header = sheet.head[_header(sheet) or 0]
    body: list[Row] = []
    for row in sheet.rows():
        if row[0] > header[0] and any(cell != "" for cell in row[1]) and row[1] != header[1]:
            body.append(row)
        if len(body) > limits.SPECIMENS_PER_REQUEST:
            raise Invalid.at("", f"The table is over the limit of {limits.SPECIMENS_PER_REQUEST:,} specimens.")
    has_units = body and sum(lookup(shown(cell)) is not None for cell in body[0][1]) > 3
    units = body.pop(0)[1] if has_units else []
    if not body:
        raise Invalid.at("", "The table has its headings but no specimens.")
    # Names are stored, so a code page other than the common Western one is not guessed for them.
    foreign = next((row for row in body if not all(shown(cell).isascii() for cell in row[1])), None)
    if foreign and not sheet.encoding_is_certain and sheet.encoding != "cp1252":
        message = f"Row {foreign[0]} has text in an unknown encoding. Save the file as UTF-8 or xlsx, or set encoding."
        raise Invalid.at("encoding", message, row=foreign[0])
    columns = _columns(header, units, body, options.ignore_columns)

    def filled(cells: list[Cell]) -> list[tuple[_Column, Cell]]:
        return [(c, cells[c.position - 1]) for c in columns if c.position <= len(cells) and cells[c.position - 1] != ""]

    figures = [cell for _, cells in body for column, cell in filled(cells) if column.field.kind not in ("text", "word")]
    marks = marks_shown(figures)
    if not marks and sheet.has_bare_numbers_between_commas:
        marks = {"point"}
    mark = options.decimal or (marks.pop() if len(marks) == 1 else None)

    rows = []
    errors: list[FieldError] = []
    places = {column.field.path: (column.position, column.heading) for column in columns}
    for number, cells in body:
        values, before = {}, len(errors)
        for column, cell in filled(cells):
            try:
                values[column.field.path] = _value(cell, column, mark)
            except ValueError as error:
                errors.append(TableRow(number, {}, places).locate({"field": column.field.path, "message": str(error)}))
        if len(errors) == before:
            rows.append(TableRow(number, *_nest(values, places)))
    return rows, errors, sheet.warnings
