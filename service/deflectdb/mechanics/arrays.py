"""Array types and the one convention that all of mechanics shares: NaN means "not stated"."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]


def stated_or(stated: Floats, fallback: Floats | float) -> Floats:
    """The stated value where there is one, and the fallback elsewhere."""
    return np.where(np.isnan(stated), fallback, stated)
