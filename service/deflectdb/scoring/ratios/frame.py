"""Many tests as columns. This is the boundary at which kN and kNm become N and Nmm."""

import struct
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from ...descriptions.filters import CATEGORIES
from ...descriptions.from_json import also_takes_json
from ...descriptions.records import Record
from ...descriptions.specimens import Specimen
from ...descriptions.stored import Derived
from ...descriptions.units import KN, KNM
from ...mechanics import creep
from ...mechanics.arrays import Floats, Ints
from ...mechanics.loads import CANTILEVER
from ...mechanics.materials import DEFAULT_DENSITY, HIGH_STRENGTH, cylinder_strength
from ...mechanics.sections import Bars, Sections
from .ragged import Ragged

# The first of these hold an index into their category's values.
COLUMNS = (
    *CATEGORIES,
    *("record_id", "specimen_id", "series_id", "strength_mpa", "rho_percent", "span_depth"),
    *("span", "width", "height", "flange_width", "flange_thickness"),
    *("bottom_flange_width", "bottom_flange_thickness", "load_position", "gauge_position", "sustained"),
    *("characteristic", "lightweight_factor", "density", "modulus", "cracking_stress"),
    *("published_ig", "published_icr", "published_mcr"),
    *("shear_span", "moment_coefficient", "deflection_coefficient", "cracking_load", "failure_load"),
    *("service_load", "includes_self_weight", "reloading", "abridged", "blocked", "yield_load"),
    *("held_load", "age", "humidity", "curing", "cement", "creep_coefficient", "shrinkage_strain"),
)
_POSITION = {name: position for position, name in enumerate(COLUMNS)}


class Row(NamedTuple):
    """One test, packed as little-endian float64."""

    scalars: bytes  # in the order of COLUMNS
    layers: bytes  # the fields of `Bars` for each
    envelope: bytes  # load and deflection of each reading; under a sustained load, day and deflection
    specimen: str
    record: str

    def having(self, envelope: Floats, **columns: float) -> "Row":
        """With this envelope, in N and mm, and with what was found in its curve."""
        scalars = np.frombuffer(self.scalars, "<f8").copy()
        scalars[[_POSITION[name] for name in columns]] = list(columns.values())
        return self._replace(scalars=scalars.tobytes(), envelope=envelope.T.astype("<f8").tobytes())

    def numbered(self, record_id: int, specimen_id: int, series_id: int) -> "Row":
        """With the ids that a test was given after it was packed. Their columns stand together."""
        ids, start = struct.pack("<3d", record_id, specimen_id, series_id), 8 * _POSITION["record_id"]
        return Row(self.scalars[:start] + ids + self.scalars[start + len(ids) :], *self[1:])


class Facets(Derived):
    shape: str
    support: str


def _shared(values: set[str | None]) -> str:
    """What a set of bars has in common. Where one does not say, neither can the set."""
    stated = sorted(filter(None, values))
    if len(stated) > 1:
        return "mixed"
    return "unstated" if None in values else stated[0]


@also_takes_json
def facets(specimen: Specimen) -> Facets:
    """What specimens are filtered and grouped by."""
    section, concrete = specimen.section, specimen.concrete
    height, hogging = section.height_mm, specimen.support == "cantilever"
    layers = [(height - bar.depth_mm if hogging else bar.depth_mm, bar) for bar in specimen.bars]
    tension = [(depth, bar) for depth, bar in layers if depth >= height / 2]
    area = sum(bar.area_mm2 for _, bar in tension)
    effective_depth = sum(bar.area_mm2 * depth for depth, bar in tension) / area
    materials = [bar.material for _, bar in tension]
    fibres = {material.fibre for material in materials if material.kind == "frp"}
    # Rounded so that a cube strength of 35 is exactly 28 to a filter.
    strength = round(cylinder_strength(concrete.strength_mpa, concrete.strength_kind), 10)
    return {
        "shape": section.shape,
        "support": specimen.support,
        "bar_kind": _shared({material.kind for material in materials}),
        "concrete_class": "high" if strength >= HIGH_STRENGTH else "normal",
        "strength_mpa": strength,
        "rho_percent": round(100 * area / (section.width_mm * effective_depth), 10),
        "span_depth": specimen.span_mm / height,
        "surface": _shared({material.surface for material in materials}),
        "fibre": _shared(fibres) if fibres else "none",
    }


def _scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor


@also_takes_json
def pack(specimen: Specimen, record: Record, envelope: Floats | None = None, abridged: bool = False) -> Row:
    """A specimen and one of its records, with its envelope in N and mm."""
    section, concrete, loading = specimen.section, specimen.concrete, record.loading
    published = specimen.published
    values: dict[str, object] = {
        **facets(specimen),
        "loading": loading.kind,
        "record_id": record.id or 0,
        "specimen_id": specimen.id or 0,
        "series_id": specimen.series_id or 0,
        "span": specimen.span_mm,
        "width": section.width_mm,
        "height": section.height_mm,
        "flange_width": section.flange_width_mm,
        "flange_thickness": section.flange_thickness_mm,
        "bottom_flange_width": section.bottom_flange_width_mm,
        "bottom_flange_thickness": section.bottom_flange_thickness_mm,
        "load_position": loading.position_mm,
        "gauge_position": record.gauge_position_mm,
        "source": record.source or "unstated",
        "sustained": record.history == "sustained",
        "characteristic": concrete.strength_basis == "characteristic",
        "lightweight_factor": concrete.lightweight_factor or 1.0,
        "density": concrete.density_kg_m3 or DEFAULT_DENSITY,
        "modulus": concrete.modulus_mpa,
        "cracking_stress": concrete.cracking_stress_mpa,
        "published_ig": published.ig_mm4,
        "published_icr": published.icr_mm4,
        "published_mcr": _scaled(published.mcr_knm, KNM),
        "shear_span": loading.shear_span_mm,
        "moment_coefficient": loading.moment_coefficient,
        "deflection_coefficient": loading.deflection_coefficient,
        "cracking_load": _scaled(record.cracking_load_kn, KN),
        "failure_load": _scaled(record.failure_load_kn, KN),
        "service_load": _scaled(record.service_load_kn, KN),
        "includes_self_weight": record.load_includes_self_weight,
        "reloading": record.history == "reloading",
        "abridged": abridged,
        "blocked": 0,
        "yield_load": None,
    }
    if held := record.sustained:
        values |= {
            "held_load": KN * held.load_kn,
            "age": held.age_at_loading_days,
            "humidity": (held.humidity_percent or creep.HUMIDITY_PERCENT) / 100,
            "curing": held.curing_days or creep.CURING_DAYS,
            "cement": creep.CEMENTS.index(held.cement_class or creep.CEMENT),
            "creep_coefficient": held.creep_coefficient,
            "shrinkage_strain": held.shrinkage_strain,
        }
    for name, members in CATEGORIES.items():
        values[name] = members.index(str(values[name]))
    layers = [
        (bar.area_mm2, bar.depth_mm, bar.material.modulus_mpa, bar.material.strength_mpa, bar.material.kind == "frp")
        for bar in specimen.bars
    ]
    return Row(
        np.array([values.get(name) for name in COLUMNS], "<f8").tobytes(),
        np.array(layers, "<f8").tobytes(),
        b"" if envelope is None else envelope.T.astype("<f8").tobytes(),
        specimen.name,
        record.name,
    )


@dataclass(frozen=True)
class Frame:
    """One entry per record. `frame["span"]` is a column."""

    table: Floats
    layers: Ragged
    envelopes: Ragged
    names: np.ndarray  # of the specimen and of the record

    @classmethod
    def of(cls, rows: Sequence[Sequence[Any]]) -> Self:
        """From rows with the fields of `Row`."""
        scalars, layers, envelopes, *names = list(zip(*rows, strict=True))[:5] or [()] * 5
        values = np.frombuffer(b"".join(scalars), "<f8").reshape(-1, len(COLUMNS))
        return cls(
            np.ascontiguousarray(values.T),
            Ragged.unpack(layers, 5),
            Ragged.unpack(envelopes, 2),
            np.array(names, object).T,
        )

    @classmethod
    @also_takes_json
    def single(cls, specimen: Specimen, record: Record) -> Self:
        """One described beam, without readings."""
        return cls.of([pack(specimen, record)])

    def __len__(self) -> int:
        return self.table.shape[1]

    def __getitem__(self, column: str) -> Floats:
        return self.table[_POSITION[column]]

    def whole(self, column: str) -> Ints:
        """A column of ids or category indices."""
        return self[column].astype(np.intp)

    def labels(self, column: str) -> np.ndarray:
        """A category column, by name."""
        return np.array(CATEGORIES[column]).take(self.whole(column))

    def take(self, which: Ints | slice) -> Self:
        table = self.table[:, which] if isinstance(which, slice) else self.table.take(which, axis=1)
        return type(self)(table, self.layers.take(which), self.envelopes.take(which), self.names[which])

    def without(self, columns: Sequence[str]) -> Self:
        """As if these had not been stated."""
        table = self.table.copy()
        table[[_POSITION[name] for name in columns]] = np.nan
        return replace(self, table=table)

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        return cls(
            np.concatenate([part.table for part in parts], axis=1),
            Ragged.join([part.layers for part in parts]),
            Ragged.join([part.envelopes for part in parts]),
            np.concatenate([part.names for part in parts]),
        )

    @classmethod
    def merge(cls, parts: Sequence[Self]) -> tuple[Self, Ints]:
        """Joined and put in `order`, which is given too. The table is large, so it is copied only once."""
        order = _order(parts)
        table = np.empty((len(COLUMNS), len(order)))
        for position, column in enumerate(table):
            np.concatenate([part.table[position] for part in parts]).take(order, out=column)
        rest = cls.join([replace(part, table=part.table[:0]) for part in parts])
        return cls(table, rest.layers.take(order), rest.envelopes.take(order), rest.names[order]), order

    def order(self) -> Ints:
        """By specimen, then by record: the order that statistics rely on."""
        return _order([self])

    @cached_property
    def sections(self) -> Sections:
        owner, layers = self.layers.flat()
        return Sections.build(
            self["width"],
            self["height"],
            self["flange_width"],
            self["flange_thickness"],
            self["support"] == CANTILEVER,
            Bars(owner, *np.ascontiguousarray(layers.T)),
            (self["bottom_flange_width"], self["bottom_flange_thickness"]),
        )


def _order(parts: Sequence[Frame]) -> Ints:
    """Of these frames' tests, one frame after another."""
    records, specimens = (np.concatenate([part[name] for part in parts]) for name in ("record_id", "specimen_id"))
    return np.lexsort((records, specimens))
