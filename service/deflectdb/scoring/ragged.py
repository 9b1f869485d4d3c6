"""Many tables of unequal length in one array."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..mechanics.arrays import Floats, Ints


@dataclass(frozen=True)
class Ragged:
    """Table i is `rows[start[i] : start[i] + count[i]]`. Selections share `rows` with their source."""

    rows: Floats
    start: Ints
    count: Ints

    @classmethod
    def unpack(cls, tables: Sequence[bytes], width: int) -> Self:
        count = np.fromiter(map(len, tables), int, len(tables)) // (8 * width)
        return cls(np.frombuffer(b"".join(tables), "<f8").reshape(-1, width), count.cumsum() - count, count)

    def take(self, which: Ints | slice) -> Self:
        return type(self)(self.rows, self.start[which], self.count[which])

    def flat(self) -> tuple[Ints, Floats]:
        """The rows in use, each with the index of its table."""
        owner = np.repeat(np.arange(len(self.count)), self.count)
        shift = self.start - (self.count.cumsum() - self.count)
        return owner, self.rows[np.arange(len(owner)) + shift[owner]]

    def _compact(self) -> Self:
        """Without the rows that nothing points to, once those are the greater part."""
        if len(self.rows) <= 2 * self.count.sum():
            return self
        return type(self)(self.flat()[1], self.count.cumsum() - self.count, self.count)

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        parts = [part._compact() for part in parts]
        offsets = np.cumsum([0, *(len(part.rows) for part in parts[:-1])])
        return cls(
            np.concatenate([part.rows for part in parts]),
            np.concatenate([part.start + offset for part, offset in zip(parts, offsets, strict=True)]),
            np.concatenate([part.count for part in parts]),
        )

    def ends(self) -> tuple[Floats, Floats]:
        """The first and last value of each table's first column; NaN for an empty table."""
        first, last = np.full((2, len(self.count)), np.nan)
        used = self.count > 0
        first[used] = self.rows[self.start[used], 0]
        last[used] = self.rows[(self.start + self.count - 1)[used], 0]
        return first, last

    def interpolate(self, x: Floats) -> Floats:
        """Column 1 at `x` of the rising column 0, by bisection of all tables at once.

        The last axis of `x` runs over the tables. It must lie within each table, or be NaN.
        """
        if not self.count.any():
            return np.full_like(x, np.nan)
        values = self.rows.reshape(-1)
        first = 2 * np.where(self.count > 0, self.start, 0)  # places in `values`
        last = first + 2 * np.maximum(self.count - 1, 0)
        low, left = np.broadcast_to(first, x.shape).copy(), np.maximum(self.count, 1)
        while (half := left // 2).any():
            low += 2 * half * (values.take(low + 2 * half) <= x)
            left = left - half
        high = np.minimum(low + 2, last)
        x0, y0 = values.take(low), values.take(low + 1)
        run = np.where(high > low, values.take(high) - x0, 1.0)
        return y0 + (values.take(high + 1) - y0) * ((x - x0) / run)
