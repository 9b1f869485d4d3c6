"""What a column of a table can hold. Values are in the API's units: mm, MPa, kN, kNm, days and percent."""

import re
from typing import NamedTuple

from ...descriptions import BarLayer, BarMaterial, Concrete, Loading, Record, Section, Series, Specimen, fields
from ...descriptions.records import Sustained
from ..vocabulary import plain


class Field(NamedTuple):
    path: str  # in a specimen; or under `record`, `series` or `file`
    kind: str  # a unit's kind, or: text, word, flag, number
    also: tuple[str, ...] = ()  # other headings for it
    symbols: str = ""
    choices: tuple[str, ...] = ()


def _field(path: str, kind: str, also: str = "") -> Field:
    return Field(path, kind, tuple(also.split(", ")) if also else ())


_KIND_OF_UNIT = {
    "": "number",
    "mm": "length",
    "mm²": "area",
    "MPa": "stress",
    "kg/m³": "density",
    "kN": "force",
    "kNm": "moment",
    "%": "ratio",
    "days": "time",
}
_KIND_OF_FIELD = {fields.Whole: "number", fields.Choice: "word", fields.Flag: "flag"}


def _declared(description: type, prefix: str, but: str = "") -> dict[str, Field]:
    """A column for each field that the description declares. Those in `but` depend on other cells, and are below."""
    found = {}
    for name, field in fields.declared(description).items():
        heading, *also = (field.headings or field.label.lower()).split(", ")
        kind = (
            _KIND_OF_UNIT[field.unit] if isinstance(field, fields.Number) else _KIND_OF_FIELD.get(type(field), "text")
        )
        choices = tuple(field.choices) if isinstance(field, fields.Choice) else ()
        if name not in but.split():
            found[heading] = Field(prefix + name, kind, tuple(also), field.symbols, choices)
    return found


_SECTION = _declared(Section, "section.", but="shape")
FLANGES = {name: field for name, field in _SECTION.items() if "flange" in field.path}
# These are stored as they stand.
DIRECT = {
    **_declared(Specimen, ""),
    **{name: field for name, field in _SECTION.items() if name not in FLANGES},
    **_declared(Concrete, "concrete.", but="strength_mpa strength_kind"),
    **_declared(Series, "series."),
    **_declared(Record, "record.", but="cracking_load_kn service_load_kn failure_load_kn"),
    **_declared(Loading, "record.loading.", but="kind shear_span_mm"),
    "file": _field("file.name", "text", "file name, filename, curve, curve file, data file"),
    "sheet": _field("file.sheet", "text", "sheet name, curve sheet"),
    "load column": _field("file.load_column", "text"),
    "deflection column": _field("file.deflection_columns", "text", "deflection columns"),
    "curve name": _field("file.curve", "text"),
    "load unit": _field("file.load_unit", "text"),
    "deflection unit": _field("file.deflection_unit", "text"),
}
# These are read together with others of their row.
_DEPENDENT = {
    "year": _field("series.name", "text"),
    "shape": _field("section.shape", "word", "section, section shape, section type, cross section"),
    "concrete strength": _field("concrete.strength_mpa", "stress", "compressive strength"),
    "strength kind": _field("concrete.strength_kind", "word", "concrete strength kind"),
    "cylinder strength": _field("concrete.strength_mpa", "stress"),
    "cube strength": _field("concrete.strength_mpa", "stress"),
    "effective depth": _field("bars.1.depth_mm", "length"),
    "cover to bar centre": _field(
        "bars.1.depth_mm", "length", "cover to bar center, cover to centre, cover to center, cover to centroid"
    ),
    "compression bars depth": _field("bars.2.depth_mm", "length"),
    "yield strength": _field("bars.1.material.strength_mpa", "stress", "yield stress, steel yield strength"),
    "steel modulus": _field("bars.1.material.modulus_mpa", "stress"),
    "frp area": _field("bars.1.area_mm2", "area"),
    "frp ratio": _field("bars.1.ratio", "ratio"),
    "frp modulus": _field("bars.1.material.modulus_mpa", "stress"),
    "frp strength": _field("bars.1.material.strength_mpa", "stress"),
    "loading": _field("record.loading.kind", "word", "loading kind, loading type, load type, type of loading"),
    "shear span": _field("record.loading.shear_span_mm", "length"),
    "shear span ratio": _field("record.loading.shear_span_mm", "number"),
    "shear span over height": _field("record.loading.shear_span_mm", "number"),
    "load basis": _field("record.load_basis", "word"),
    "load": _field("record.load_kn", "force", "applied load, total load"),
    "moment": _field("record.load_kn", "moment", "applied moment"),
    "deflection": _field("record.deflection_mm", "length", "midspan deflection, mid span deflection"),
    "cracking load": _field("record.cracking_load_kn", "force", "first crack load, first cracking load"),
    "cracking moment": _field("record.cracking_load_kn", "moment"),
    "cracking deflection": _field("record.deflection_mm", "length", "deflection at cracking"),
    "yield load": _field("record.load_kn", "force", "yielding load, load at yield"),
    "yield moment": _field("record.load_kn", "moment", "yielding moment"),
    "yield deflection": _field("record.deflection_mm", "length", "deflection at yield"),
    "service load": _field("record.service_load_kn", "force"),
    "service moment": _field("record.service_load_kn", "moment"),
    "service deflection": _field("record.deflection_mm", "length", "deflection at service load"),
    "failure load": _field("record.failure_load_kn", "force", "ultimate load, maximum load, max load, peak load"),
    "failure moment": _field("record.failure_load_kn", "moment", "ultimate moment"),
}
# These are stored as they stand, if the row has a sustained test.
CONDITIONS = {
    **_declared(Sustained, "record.sustained.", but="load_kn shrinkage_strain"),
    "shrinkage strain": _field("record.sustained.shrinkage_strain", "strain"),
}
_SUSTAINED = {
    "sustained load": _field("record.sustained.load_kn", "force", "held load"),
    "sustained moment": _field("record.sustained.load_kn", "moment", "held moment"),
    "dead moment": _field("record.sustained.load_kn", "moment", "dead load moment"),
    "deflection factor": _field("record.loading.deflection_coefficient", "number"),
    "dead deflection factor": _field("record.loading.deflection_coefficient", "number"),
    "deflection at loading": _field(
        "record.deflection_mm", "length", "immediate deflection, instantaneous deflection, initial deflection"
    ),
    "time under load": _field(
        "record.days", "time", "days, days under load, days since loading, duration, load duration, loading duration"
    ),
    "age at reading": _field("record.days", "time", "final age, age at last reading, age at end"),
    "later deflection": _field("record.deflection_mm", "length", "final deflection"),
}
FIELDS = DIRECT | FLANGES | _DEPENDENT | _SUSTAINED | CONDITIONS
LAYER_FIELDS = {
    **_declared(BarLayer, ""),
    **_declared(BarMaterial, "material."),
    "from soffit": Field("depth_mm", "length"),
    "ratio": Field("ratio", "ratio"),
}
FRP_AMOUNTS = ("frp area", "frp ratio")
FRP_FIELDS = (*FRP_AMOUNTS, "frp modulus", "frp strength")
SHEAR_SPANS = ("shear span", "shear span ratio", "shear span over height")
# The parts of a reading, as the load rises and while it is held. They may be numbered, as in `load 2`.
READINGS = ("load", "moment", "deflection")
LATER_READINGS = ("time under load", "age at reading", "later deflection")

# For each kind of quantity: the API's unit first, then others to offer.
UNITS = {
    "length": ("mm", "cm", "m", "in", "ft"),
    "stress": ("MPa", "GPa", "psi", "ksi", "kgf/cm²"),
    "area": ("mm²", "cm²", "in²"),
    "density": ("kg/m³", "pcf"),
    "force": ("kN", "N", "kip", "lbf", "tf", "kgf", "kN/m", "kip/ft"),
    "moment": ("kN·m", "N·mm", "kip·ft", "kip·in"),
    "ratio": ("%", "fraction"),
    "time": ("days", "h", "weeks", "months", "years"),
    "strain": ("fraction", "µε", "‰", "%"),
}
_FIBRES = {
    "glass": "gfrp, glass frp, glass fibre, glass fiber",
    "carbon": "cfrp, carbon frp, carbon fibre, carbon fiber",
    "basalt": "bfrp, basalt frp, basalt fibre, basalt fiber",
    "aramid": "afrp, aramid frp, aramid fibre, aramid fiber",
}
# A field's words, and what else tables call them.
WORDS = {
    "support": {"simple": "simply supported, simple support, simple span, ss", "propped": "propped cantilever"},
    "section.shape": {
        "rectangle": "rectangular, rect, r, square",
        "T": "tee, t beam",
        "L": "l beam",
        "I": "box, inverted t",
    },
    "concrete.strength_kind": {"cylinder": "cyl", "cube": ""},
    "material.kind": {"steel": "", "frp": ", ".join([*_FIBRES, *_FIBRES.values()])},
    "material.surface": {"ribbed": "deformed, deform", "plain": "round, smooth, plain round"},
    "material.fibre": _FIBRES,
    "record.loading.kind": {
        "two_point": "2 point, two points, 4 point, four point, 4 pb, 4 pt, third point",
        "point": "1 point, one point, single point, central point, central, 3 point, three point, 3 pb, 3 pt",
        "uniform": "udl, distributed, uniformly distributed",
    },
    "record.load_basis": {"total": "", "per_point": "", "shear": "shear force"},
    "record.source": {"digitised": "digitized"},
}

_BY_HEADING = {heading: name for name, field in FIELDS.items() for heading in (name, *field.also)} | {
    "reinforcement ratio": "bars 1 ratio",
    "steel ratio": "bars 1 ratio",
    "steel area": "bars 1 area",
    "number of bars": "bars 1 count",
    "bar type": "bars 1 kind",
    "reinforcement type": "bars 1 kind",
    "surface": "bars 1 surface",
    **dict.fromkeys(("fibre", "fiber", "fibre type", "fiber type", "frp type"), "bars 1 fibre"),
}
_LAYER = re.compile(rf"(?:bars?|layer) (?:(\d{{1,2}}) )?({'|'.join(LAYER_FIELDS)})")
_NUMBERED = re.compile(r"(.+) (\d{1,3})")


def numbered(name: str, number: int) -> str:
    return name if number == 1 else f"{name} {number}"


def unnumbered(name: str) -> str:
    return name.rstrip(" 0123456789")


def is_reading(name: str) -> bool:
    return unnumbered(name) in READINGS + LATER_READINGS


def name_of(words: str) -> str | None:
    """The field that these words stand for."""
    words = plain(words)
    if layer := _LAYER.fullmatch(words):
        return f"bars {int(layer[1] or 1)} {layer[2]}"
    if (parts := _NUMBERED.fullmatch(words)) and is_reading(name := _BY_HEADING.get(parts[1], "")):
        return numbered(name, int(parts[2]))
    return _BY_HEADING.get(words)


def field_named(name: str) -> Field:
    if layer := _LAYER.fullmatch(name):
        inner = LAYER_FIELDS[layer[2]]
        return inner._replace(path=f"bars.{layer[1]}.{inner.path}")
    return FIELDS[unnumbered(name)]


def words_of(field: Field) -> dict[str, str]:
    return dict.fromkeys(field.choices, "") | WORDS.get(re.sub(r"^bars\.\d+\.", "", field.path), {})


def all_names(layers: int = 3, readings: int = 4) -> list[str]:
    """In the order of a row's description."""
    names = [
        *FIELDS,
        *(f"bars {layer} {name}" for layer in range(1, layers + 1) for name in LAYER_FIELDS),
        *(numbered(name, number) for number in range(2, readings + 1) for name in READINGS + LATER_READINGS),
    ]
    parts = ("series", "name", "span_mm", "support", "section", "concrete", "bars", "notes", "record", "file")
    return sorted(names, key=lambda name: parts.index(field_named(name).path.partition(".")[0]))
