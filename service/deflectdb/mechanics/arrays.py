"""Array types and the one convention that all of mechanics shares: NaN means "not stated"."""

from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Columns = TypeVar("Columns")


def stated_or(stated: Floats, fallback: Floats | float) -> Floats:
    """The stated value where there is one, and the fallback elsewhere."""
    return np.where(np.isnan(stated), fallback, stated)


def taken(columns: Columns, which: Ints) -> Columns:
    """Of a dataclass whose arrays have the beams along their last axis, these beams."""
    whole: Any = columns
    values = {field.name: getattr(whole, field.name) for field in fields(whole)}
    return replace(whole, **{name: one[..., which] for name, one in values.items() if isinstance(one, np.ndarray)})
