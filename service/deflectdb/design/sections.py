"""The sections of a member: one where each span sags, and one where each support hogs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..descriptions import Concrete, Loading, Record, Specimen
from ..mechanics.arrays import Bools, Floats, Ints
from ..scoring.ratios.frame import Frame, pack
from .member import Layers, Member
from .statics import Mesh

UNIFORM = Record(loading=Loading(kind="uniform"))


@dataclass(frozen=True)
class Place:
    span: int | None = None
    support: int | None = None

    def __str__(self) -> str:
        return f"span {self.span + 1}" if self.span is not None else f"support {(self.support or 0) + 1}"

    def bars(self, member: Member) -> Layers:
        return member.spans[self.span].bars if self.span is not None else member.supports[self.support or 0].bars


class Sided(NamedTuple):
    """A quantity along the member, for a sagging moment and for a hogging one."""

    sagging: Floats
    hogging: Floats

    def where(self, sags: Bools) -> Floats:
        return np.where(sags, self.sagging, self.hogging)


class MemberSections:
    """Of one member in several sizes. A quantity by section has one entry for each place of each size, in one axis."""

    def __init__(self, sizes: Sequence[Member], mesh: Mesh) -> None:
        self.sizes, member, self._mesh = sizes, sizes[0], mesh
        self._supported = np.flatnonzero(~mesh.overhangs)
        self.places = [Place(span=span) for span in self._supported.tolist()]
        self.places += [Place(support=index) for index, support in enumerate(member.supports) if support.bars]
        number = {place: index for index, place in enumerate(self.places)}

        # A span's own section, and that which hogs in each half of it. Each falls back on the nearest there is.
        own, halves = [], []
        for span in range(len(member.spans)):
            middle = [number[place] for place in [Place(span=span)] if place in number]
            ends = [number[place] for place in (Place(support=span), Place(support=span + 1)) if place in number]
            own.append((middle or ends)[0])
            halves.append([(ends or middle)[0], (ends or middle)[-1]])
        at_stations = np.where(mesh.along <= 0.5, *np.array(halves).T[:, :, None])
        self._hogging_from = np.flatnonzero(np.diff(at_stations.ravel(), prepend=-1))

        first = len(self.places) * np.arange(len(sizes))[:, None]
        self.of_span: Ints = first + np.array(own)
        self.of_ends: Ints = first[..., None] + np.where(mesh.continuous, halves, np.array(own)[:, None])
        self.sagging: Ints = self.of_span[..., None]
        self.hogging: Ints = first[..., None] + at_stations

    def frame(self, concrete: Concrete, record: Record) -> Frame:
        """Each section as a beam of its own. One that hogs is a cantilever, with its flange in tension."""

        def specimen(member: Member, place: Place) -> Specimen:
            return Specimen(
                span_mm=float(self._mesh.lengths[place.span or 0]),
                support="cantilever" if place.span is None else "simple",
                section=member.section,
                concrete=concrete,
                bars=place.bars(member),
            )

        return Frame.of([pack(specimen(member, place), record) for member in self.sizes for place in self.places])

    def sided(self, values: Floats) -> Sided:
        return Sided(values[..., self.sagging], values[..., self.hogging])

    def greatest(self, moment: Floats) -> Floats:
        """The greatest moment that each section carries, in each pattern."""
        found = moment.max(axis=-1)[..., self._supported]
        if len(self.places) > len(self._supported):
            hogging = -np.minimum.reduceat(moment.reshape(*moment.shape[:-2], -1), self._hogging_from, axis=-1)
            found = np.concatenate([found, hogging], axis=-1)
        return np.maximum(found, 0).reshape(len(found), -1)

    def by_size(self, values: Floats | Bools) -> np.ndarray:
        return values.reshape(len(self.sizes), len(self.places))
