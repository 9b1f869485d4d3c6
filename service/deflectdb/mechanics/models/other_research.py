"""Published formulas of their own kind."""

import numpy as np

from ..arrays import Floats
from ..beam import Beam
from ..catalogue import Model, Tested, bounded
from ..integration import over_parabola
from ..neutral_axis import under_load
from .common import OLANITORI, register

_FAMILY = "Other research"


def akmaluddin_thomas(beam: Beam, r: Floats) -> Floats:
    """Olanitori's model 1, with ρ in percent."""
    rho = 100 * beam.rho
    floor = (0.1618 + 0.0418 * beam.n * rho) * beam.bw * beam.d**3 / 12
    cracked_share = 1 - beam.shape.crack_front(np.minimum(r, 1))
    phi = -(8.474 - 9.0607 * rho + 2.842 * rho * rho) * cracked_share / r
    return bounded(floor + (beam.ig - floor) * np.exp(phi), r, beam.ig)


register(
    Model(
        "akmaluddin-thomas",
        "Akmaluddin and Thomas",
        akmaluddin_thomas,
        "I_cre + (I_g − I_cre) e^φ, I_cre = (0.1618 + 0.0418 nρ) b_w d³/12, "
        "φ = −(L_cr/L)(8.474 − 9.0607ρ + 2.842ρ²)/r, ρ in percent",
        r"I_e = I_{cre} + (I_g - I_{cre}) e^{\phi},\quad I_{cre} = (0.1618 + 0.0418\, n\rho) \frac{b_w d^3}{12},"
        r"\quad \phi = -\frac{L_{cr}}{r L} (8.474 - 9.0607 \rho + 2.842 \rho^2)",
        f"Akmaluddin and Thomas (2006), as {OLANITORI} model 1",
        second_hand=True,
        notes="The original was not available. ρ in percent is inferred: only then does I_cre come near I_cr.",
        family=_FAMILY,
        year=2006,
    )
)


def ammash_muhaisin(beam: Beam, r: Floats) -> Floats:
    """Olanitori's model 2, with ρ as a fraction."""
    epsilon = beam.h / beam.span
    steel = beam.rho_c + (5.26 - 0.525 * beam.d / beam.bw) * beam.rho
    k = epsilon + np.array([0.75, 1.0, 1.25])[beam.loading] - steel * beam.n * beam.icr / beam.ig
    share = r**k
    return bounded(share * beam.ig + (k - share) * ((epsilon + beam.rho_c / beam.rho) * beam.icr), r, beam.ig)


register(
    Model(
        "ammash-muhaisin",
        "Ammash and Muhaisin",
        ammash_muhaisin,
        "r^k I_g + (k − r^k)(h/L + ρ'/ρ) I_cr, k = h/L + f_l − (ρ' + (5.26 − 0.525 d/b_w) ρ) n I_cr/I_g, "
        "f_l = 0.75 point, 1 two points, 1.25 uniform",
        r"I_e = r^k I_g + (k - r^k)(h/L + \rho'/\rho) I_{cr},"
        r"\quad k = h/L + f_l - (\rho' + (5.26 - 0.525\, d/b_w) \rho)\, n I_{cr}/I_g",
        f"Ammash and Muhaisin (2009), as {OLANITORI} model 2",
        second_hand=True,
        notes="The original was not available. As printed, it is erratic for beams without top bars.",
        family=_FAMILY,
        year=2009,
    )
)


def gebre(beam: Beam, r: Floats) -> Floats:
    """Gebre eq. 11 and 13, integrated."""
    if np.all(r <= 1):  # the profile no longer changes with the load, so integrate once per beam
        return over_parabola(beam.shape, beam.iunc, beam.icr) + np.zeros_like(r)
    return over_parabola(beam.shape, beam.iunc, under_load(beam.iunc, beam.icr, r))


register(
    Model(
        "gebre",
        "Gebre",
        gebre,
        "I(x) = I_unc + (Ī_cr − I_unc) x(L − x)/(x₁(L − x₁)) ≥ Ī_cr, Ī_cr = β² I_cr + (1 − β²) I_unc ≥ I_cr, "
        "β = 1/r, integrated along the span",
        r"I(x) = I_{unc} + (\bar{I}_{cr} - I_{unc}) \frac{x (L - x)}{x_1 (L - x_1)} \ge \bar{I}_{cr},"
        r"\quad \bar{I}_{cr} = \beta^2 I_{cr} + (1 - \beta^2) I_{unc} \ge I_{cr},\quad \beta = 1/r",
        "Gebre, Neutral axis depth profile of reinforced concrete beams, eq. 11 and 13",
        supports=("simple",),
        tested=Tested(("rectangle",), ("simple",), ("two_point",), (31.82, 31.82)),
        notes="It has no uncracked branch and no cap at I_g. x₁ is the shear span, or else L/2.",
        family=_FAMILY,
    )
)
