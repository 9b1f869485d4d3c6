"""What a model of I_e may know about a beam."""

from dataclasses import dataclass
from typing import Self

from .arrays import Floats, Ints
from .loads import MomentShape
from .sections import Sections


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
    ) -> Self:
        """With `transformed`, M_cr is that of the transformed section, as Eurocode 2 takes it."""
        uncracked, cracked, bars = sections.uncracked(ec), sections.cracked(ec), sections.reinforcement
        web = sections.web_width * bars.depth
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
            shape=MomentShape.of(support, loading, shear_span_ratio),
        )
