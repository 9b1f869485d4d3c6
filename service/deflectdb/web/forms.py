"""The declared fields, as the templates draw them."""

from typing import NamedTuple

from ..descriptions import (
    BarLayer,
    BarMaterial,
    Concrete,
    Loading,
    Published,
    PublishedResult,
    Record,
    Section,
    Series,
    Specimen,
    fields,
)
from ..descriptions.records import Sustained

# By the start of its controls' names. After `[].`, a name is relative to a row of that list.
PARTS: dict[str, type] = {
    "series.": Series,
    "series.published_results[].": PublishedResult,
    "specimen.": Specimen,
    "specimen.section.": Section,
    "specimen.concrete.": Concrete,
    "specimen.bars[].": BarLayer,
    "specimen.bars[].material.": BarMaterial,
    "specimen.published.": Published,
    "record.": Record,
    "record.loading.": Loading,
    "record.sustained.": Sustained,
}
_LONGEST_LINE = 500  # characters. A text that may be longer gets a box of several lines


class Control(NamedTuple):
    field_name: str
    name: str  # the field's path in the API
    kind: str  # the macro of forms.html that draws it
    label: str
    field: fields.Field


def _kind(field: fields.Field) -> str:
    if isinstance(field, fields.Text) and field.most > _LONGEST_LINE:
        return "prose"
    kinds = {
        fields.Number: "number",
        fields.Whole: "number",
        fields.Choice: "select",
        fields.Flag: "check",
        fields.Day: "day",
    }
    return kinds.get(type(field), "text")


def controls(part: str, only: str = "", but: str = "") -> list[Control]:
    """For the fields named in `only`, in that order. Without it, for all of the part's fields except those in `but`."""
    declared, prefix = fields.declared(PARTS[part]), part.rpartition("[].")[2]
    found = []
    for name in only.split() or [name for name in declared if name not in but.split()]:
        field = declared[name]
        label = f"{field.label}, {field.unit}" if isinstance(field, fields.Number) and field.unit else field.label
        found.append(Control(name, prefix + name, _kind(field), label, field))
    return found
