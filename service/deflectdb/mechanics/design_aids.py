"""SP 16's tables of the cracked section, for any input."""

import numpy as np

from .arrays import Floats
from .sections import Bars, Sections


def cracked_ratios(
    rho: Floats, rho_c: Floats, n: Floats, cover_ratio: Floats, width_ratio: Floats, flange_ratio: Floats
) -> tuple[Floats, Floats]:
    """I_r/(b d³/12) and x/d, from ρ and ρ' on the web, n, d'/d, b_w/b and the flange's thickness over d."""
    one, owner = np.ones_like(rho), np.tile(np.arange(len(rho)), 2)
    areas = np.concatenate((rho * width_ratio, rho_c * width_ratio))
    bars = Bars(owner, areas, np.concatenate((one, cover_ratio)), n[owner], np.full(len(owner), np.nan))
    # b and d are 1. Concrete below the bars is cracked, so the height does not matter.
    cracked = Sections.build(width_ratio, 2 * one, one, flange_ratio, one == 0, bars).cracked(one)
    return 12 * cracked.inertia, cracked.depth
