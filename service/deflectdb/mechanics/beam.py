"""What a model of I_e may know about a beam."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self, TypeVar, cast

import numpy as np

from .arrays import Floats, Ints
from .loads import CANTILEVER, TWO_POINT, UNIFORM, MomentShape
from .materials import DEFAULT_DENSITY, Concrete
from .sections import Sections

T = TypeVar("T")


class Making(NamedTuple):
    sections: Sections
    concrete: Concrete
    cracking_stress: Floats
    shear_span_ratio: Floats


@dataclass(frozen=True)
class Beam:
    """One value per beam, under one material law. Depths are from the compression face."""

    ec: Floats
    fc: Floats  # cylinder strength
    ig: Floats
    iunc: Floats
    icr: Floats
    mcr: Floats
    x_unc: Floats
    x_cr: Floats
    d: Floats
    n: Floats
    rho: Floats  # A_s/(b_w d), as a fraction
    rho_c: Floats
    bw: Floats
    bf: Floats
    face_width: Floats
    h: Floats
    span: Floats
    support: Ints
    loading: Ints
    shape: MomentShape
    making: Making | None = field(default=None, repr=False)

    @classmethod
    def of(
        cls,
        sections: Sections,
        *,
        ec: Floats,
        fc: Floats,
        cracking_stress: Floats,
        transformed: bool,
        span: Floats,
        support: Ints,
        loading: Ints,
        shear_span_ratio: Floats,
        concrete: Concrete | None = None,
        shape: MomentShape | None = None,
    ) -> Self:
        """With `transformed`, M_cr is that of the transformed section, as Eurocode 2 takes it."""
        uncracked, cracked, bars = sections.uncracked(ec), sections.cracked(ec), sections.reinforcement
        web = sections.web_width * bars.depth
        concrete = concrete or Concrete(
            fc, np.zeros(len(fc), bool), np.ones(len(fc)), np.full(len(fc), DEFAULT_DENSITY)
        )
        return cls(
            ec=ec,
            fc=fc,
            ig=sections.gross.inertia,
            iunc=uncracked.inertia,
            icr=cracked.inertia,
            mcr=sections.cracking_moment(cracking_stress, uncracked if transformed else sections.gross),
            x_unc=uncracked.depth,
            x_cr=cracked.depth,
            d=bars.depth,
            n=bars.modulus / ec,
            rho=bars.area / web,
            rho_c=bars.other_area / web,
            bw=sections.web_width,
            bf=sections.flange_width,
            face_width=sections.face_width,
            h=sections.height,
            span=span,
            support=support,
            loading=loading,
            shape=shape or MomentShape.of(support, loading, shear_span_ratio),
            making=Making(sections, concrete, cracking_stress, shear_span_ratio),
        )

    @property
    def _made(self) -> Making:
        if self.making is None:
            raise ValueError("This needs the beam's section and concrete: make the beam with Beam.of.")
        return self.making

    @property
    def sections(self) -> Sections:
        return self._made.sections

    @property
    def concrete(self) -> Concrete:
        return self._made.concrete

    @property
    def cracking_stress(self) -> Floats:
        """By the law, or as stated. A stated cracking load moves `mcr` and not this."""
        return self._made.cracking_stress

    @property
    def es(self) -> Floats:
        """The tension bars' modulus."""
        return self.n * self.ec

    @property
    def fy(self) -> Floats:
        """The tension bars' strength, weighted by area. NaN unless each has one."""
        return self.sections.tension_strength

    @property
    def face_rho(self) -> Floats:
        """A_s/(b d), on the width of the compression face."""
        return self.rho * self.bw / self.face_width

    @property
    def shear_span(self) -> Floats:
        """The greatest moment over the greatest shear: from a support to the nearest point load, if it has one."""
        share = np.where(self.support == CANTILEVER, 1.0, np.minimum(self.shape.apex, 1 - self.shape.apex))
        share = np.where(self.loading == TWO_POINT, self._made.shear_span_ratio, share)
        return self.span * np.where(self.loading == UNIFORM, share / 2, share)

    @cached_property
    def _kept(self) -> dict[object, object]:
        return {}

    def once(self, work: Callable[[Self], T]) -> T:
        """For what does not depend on the load, and is dear."""
        if work not in self._kept:
            self._kept[work] = work(self)
        return cast(T, self._kept[work])
