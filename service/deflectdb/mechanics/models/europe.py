"""Eurocode 2 and the fib Model Code."""

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import Model, bounded
from .common import DETERMINATE, register
from .flexibility import flexibility_mix, integrated_mix

_FAMILY = "Europe"
_FORMULA = "I_cr / (1 − r² (1 − I_cr/I_unc))", r"I_e = \frac{I_{cr}}{1 - r^2 (1 - I_{cr}/I_{unc})}"
_CAP = "I_unc is the uncracked value and the cap."


def ec2(beam: Beam, r: Floats) -> Floats:
    """Gebre eq. 2, with ζ = 1 − r²."""
    return bounded(flexibility_mix(beam.icr, beam.iunc, r * r), r, beam.iunc)


register(
    Model(
        "ec2",
        "Eurocode 2",
        ec2,
        *_FORMULA,
        "Eurocode 2, as Gebre eq. 2 with ζ = 1 − r²",
        law="ec2",
        notes=_CAP,
        family=_FAMILY,
        year=2004,
        grade="A",
        design_code=True,
    )
)
register(
    Model(
        "ec2-2023",
        "Eurocode 2:2023",
        ec2,
        *_FORMULA,
        "EN 1992-1-1:2023, 9.3.4",
        law="ec2-2023",
        second_hand=True,
        notes=_CAP,
        family=_FAMILY,
        year=2023,
        grade="B",
        design_code=True,
    )
)
register(
    Model(
        "mc-2010",
        "fib Model Code 2010",
        ec2,
        *_FORMULA,
        "fib Model Code 2010, 7.6.5.2",
        law="mc-2010",
        second_hand=True,
        notes=f"Unconfirmed: its material law is, but no public source was found for its ζ, which is taken as Eurocode "
        f"2's. {_CAP}",
        family=_FAMILY,
        year=2010,
        grade="C",
    )
)


def ec2_integrated(beam: Beam, r: Floats) -> Floats:
    return integrated_mix(beam, r, beam.iunc)


register(
    Model(
        "ec2-integrated",
        "Eurocode 2, integrated",
        ec2_integrated,
        "I(x) = I_cr / (1 − r² (1 − I_cr/I_unc)) with r = M_cr/M(x), integrated along the span",
        r"I(x) = \frac{I_{cr}}{1 - r^2 (1 - I_{cr}/I_{unc})},\quad r = M_{cr}/M(x)",
        "Eurocode 2's curvature taken section by section",
        law="ec2",
        supports=DETERMINATE,
        family=_FAMILY,
        year=2004,
        grade="A",
    )
)
