"""The option `units`: one unit for each kind of quantity, for the headings that state none."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ...descriptions.units import Unit
from ...errors import FieldError, join
from ...messages import printable
from .fields import UNITS, field_named
from .headings import unit_of

_MODULUS = "modulus"
_KINDS = UNITS.keys() - {"ratio", "strain"}  # a ratio's numbers say whether it is in percent


@dataclass
class BareUnits:
    by_kind: dict[str, Unit] = field(default_factory=dict)
    errors: list[FieldError] = field(default_factory=list)

    @classmethod
    def read(cls, written: Iterable[str]) -> "BareUnits":
        """GPa is for the moduli, so it may stand beside another unit of stress."""
        units = cls()
        for index, text in enumerate(written):
            unit = unit_of(text)
            if not unit or unit.kind not in _KINDS:
                problem = f"“{printable(text)}” is no unit of {', '.join(sorted(_KINDS))}."
            elif (first := units.by_kind.setdefault(_MODULUS if unit.symbol == "GPa" else unit.kind, unit)) != unit:
                problem = f"{first.symbol} is the unit of {unit.kind} already. Give a column's own in column_map."
            else:
                continue
            units.errors.append({"field": join("units", index), "message": problem})
        return units

    def of_field(self, name: str) -> Unit | None:
        """An area is in the square of the length's unit, unless it has its own."""
        kind = field_named(name).kind
        if name.endswith(_MODULUS) and _MODULUS in self.by_kind:
            return self.by_kind[_MODULUS]
        if kind == "area" and kind not in self.by_kind and "length" in self.by_kind:
            return unit_of(f"{self.by_kind['length'].symbol}²")
        return self.by_kind.get(kind)
