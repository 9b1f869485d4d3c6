"""How to read an uploaded file."""

from typing import Any

from marshmallow import ValidationError, fields, validate

from .. import limits
from ..descriptions.files import DATE_ORDERS, MARKS, ORDERS, SEPARATORS
from ..descriptions.units import LOAD_KINDS, lookup_multiple, lookup_time
from .base import Choice, Flag, Many, Name, Shape, Text, Whole


class NameOrPosition(fields.Field):
    def __init__(self, about: str, **options: Any) -> None:
        super().__init__(metadata={"description": about, "type": ["string", "integer"]}, **options)

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        return (Name() if isinstance(value, str) else Whole(1, limits.COLUMNS)).deserialize(value)


class UnitName(Name):
    def __init__(self, kinds: tuple[str, ...], known: str) -> None:
        super().__init__(f"Overrides the header. One of {known}.")
        self.kinds, self.known = kinds, known

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, *args, **kwargs)
        if (
            unit := (lookup_time if "time" in self.kinds else lookup_multiple)(text)
        ) is None or unit.kind not in self.kinds:
            raise ValidationError(f"Must be one of {self.known}.")
        return text


class SheetOptions(Shape):
    sheet = NameOrPosition("Of a workbook: a name, or a position counted from 1.", allow_none=True)
    decimal = Choice(MARKS, "Needed only when a number such as 1,250 reads two ways.")
    separator = Choice(SEPARATORS)
    encoding = Name("Of a text file, as in cp1250.")


class FileOptions(SheetOptions):
    load_column = NameOrPosition("A name, or a position counted from 1.", allow_none=True)
    deflection_columns = Many(NameOrPosition("A name or a position."), 16, "Their mean is the deflection.")
    support_columns = Many(NameOrPosition("A name or a position."), 16, "Their mean is subtracted.")
    load_unit = UnitName(
        (*LOAD_KINDS, "moment"), "N, daN, kN, MN, gf, kgf, tf, lbf, kip, or one of them per length, as in kN/m"
    )
    deflection_unit = UnitName(("length",), "µm, mm, cm, m, mil, in, ft, or a multiple, as in 0.01 mm")
    load_basis = Choice(["total", "per_point"], "A per_point load is doubled.")
    zero = Flag("Subtract each gauge's first reading.")
    skip_broken = Flag("Pass over rows with a broken or empty cell, and list them.")
    curve = NameOrPosition("One of the file's several curves: a name, or a position counted from 1.", allow_none=True)
    order = Choice(ORDERS, "Sorts points that were picked from a figure. `file` keeps them as they are.")
    moment_column = NameOrPosition("In place of load_column. The loading turns the moment into load.", allow_none=True)
    moment_unit = UnitName(("moment",), "kNm, Nm, Nmm, kip-ft, kip-in, or another force times a length")
    time_column = NameOrPosition("Of a sustained test: the time since loading, or dates.", allow_none=True)
    time_unit = UnitName(("time",), "ms, s, min, h, days, weeks, months or years")
    date_order = Choice(DATE_ORDERS, "Needed only when dates such as 03/04/2026 read two ways.")


class FileInPart(FileOptions):
    part = Name("The multipart part that holds the file.", load_default="file")
    name = Text(255, "By default, the name that the file was sent with.")
    extract_of = fields.String(
        validate=validate.Regexp(r"[0-9a-f]{64}\Z", error="Must be a SHA-256, as 64 digits of hexadecimal."),
        allow_none=True,
        metadata={"description": "For an extract that was downloaded in place of a private file: that file's SHA-256."},
    )
