"""Our own formula, fitted to real tests. benchmarks/refit.py chose it, and fits it again."""

import numpy as np

from ..arrays import Bools, Floats
from ..beam import Beam
from ..catalogue import EITHER, Model, Paper, Tested, bounded
from .common import register
from .flexibility import flexibility_mix

LEAST_SHEAR_SPAN = 1.7  # over d, among the tests

_TESTS = Paper(
    "42 tests of the collection bmcs and the seed data",
    "S0950061819326376",
    also=(
        "10.1177/002199839703100701",
        "BMCS group (2022)",
        "10.1617/s11527-020-01496-7",
        "CADD4B225208",
        "10.1016/j.conbuildmat.2012.09.088",
        "Qu et al. (2009)",
        "Structural Performance of Biochar-Amended Concrete Beams",
        "Structural Concrete 26:6274-6293",
        "Schubversuche an einfeldrigen Stahlbetonbalken",
        "Versuche mit Betonformstählen, Teil I.",
    ),
)


def early_cracking(beam: Beam, r: Floats, k: float) -> Floats:
    """Bischoff's form on the transformed section, which cracks at k M_cr, and only along part of the span."""
    r = k * r
    return bounded(flexibility_mix(beam.icr, beam.iunc, (1.72 - 0.72 * np.minimum(r, 1)) * r * r), r, beam.iunc)


def cracked_shear(beam: Beam, r: Floats) -> Floats:
    """Shear deformation grows as the square of the depth over the shear span, and as cracks spread."""
    return np.square(beam.d / beam.shear_span) * (1 - np.minimum(r, 1))


def with_shear(beam: Beam, r: Floats, k: float, p: float, s: float) -> Floats:
    return early_cracking(beam, r, k) * (40 / beam.fc) ** p * np.exp(-s * cracked_shear(beam, r))


def _warnings(beam: Beam, **_: float) -> dict[str, Bools]:
    text = f"The shear span is under {LEAST_SHEAR_SPAN:g} d, where its shear term was not fitted and grows fast"
    return {text: beam.shear_span < LEAST_SHEAR_SPAN * beam.d}


register(
    Model(
        "deflectdb-2026",
        "deflectdb 2026",
        with_shear,
        "(40/f)^p exp(−s (d/a)² (1 − r)) I_cr / (1 − γ (k r)² (1 − I_cr/I_unc)), γ = 1.72 − 0.72 k r",
        r"I_e = \frac{(40/f)^p\, e^{-s (d/a)^2 (1 - r)}\, I_{cr}}{1 - \gamma (k r)^2 (1 - I_{cr}/I_{unc})},"
        r"\quad \gamma = 1.72 - 0.72\, k r",
        "This project",
        {"k": 0.854, "p": 0.253, "s": 1.97},
        tested=Tested(("rectangle", "T"), ("simple",), ("point", "two_point"), (16.1, 98.6), (0.1, 3.6)),
        notes="On 190 beams from 31 series that it never saw, its rmsle is 0.314, and Bischoff's is 0.305. Quote that, "
        "and not its score on the 42 tests that it was fitted to. a is the shear span. The factor on strength is "
        "empirical, and also applies before cracking. It is not a design rule.",
        cautions=_warnings,
        fitted_to=_TESTS,
        family="Fitted here",
        year=2026,
        bar_kinds=EITHER,
        cross_validated_rmsle=0.188,
        unseen_rmsle=0.314,
    )
)
