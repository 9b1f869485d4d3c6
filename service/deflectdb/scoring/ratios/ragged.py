"""Many tables of unequal length in one array."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ...mechanics.arrays import Bools, Floats, Ints


class Segment(NamedTuple):
    """The two rows that lie around a value. At a table's last row, both are that row."""

    x0: Floats
    y0: Floats
    x1: Floats
    y1: Floats

    def at(self, x: Floats) -> Floats:
        """On the straight line between the two."""
        run = np.where(self.x1 > self.x0, self.x1 - self.x0, 1.0)
        return self.y0 + (self.y1 - self.y0) * ((x - self.x0) / run)

    def ends_at(self, x: Floats) -> Bools:
        """Where `x` is one of the two rows' own, but for rounding."""
        return np.minimum(x - self.x0, self.x1 - x) <= 1e-9 * x


@dataclass
class _Buffer:
    """Rows, with room for more. Those that are `used` never change, as computations may be reading them."""

    rows: Floats
    used: int = 0

    def append(self, rows: Floats) -> None:
        self.rows[self.used : self.used + len(rows)] = rows
        self.used += len(rows)


@dataclass(frozen=True)
class Ragged:
    """Table i is `rows[start[i] : start[i] + count[i]]`. Selections share `rows` with their source."""

    rows: Floats
    start: Ints
    count: Ints
    buffer: _Buffer | None = None  # that `rows` is the start of

    @classmethod
    def unpack(cls, tables: Sequence[bytes], width: int) -> Self:
        count = np.fromiter(map(len, tables), int, len(tables)) // (8 * width)
        return cls(np.frombuffer(b"".join(tables), "<f8").reshape(-1, width), count.cumsum() - count, count)

    def take(self, which: Ints | slice) -> Self:
        return type(self)(self.rows, self.start[which], self.count[which], self.buffer)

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
        """The first part's rows are not copied if there is room after them. So an upload does not double the memory."""
        first, *others = parts = [part._compact() for part in parts]
        *offsets, size = np.cumsum([0, *(len(part.rows) for part in parts)])
        buffer = first.buffer
        if buffer is None or buffer.used != len(first.rows) or len(buffer.rows) < size:
            buffer, others = _Buffer(np.empty((size + size // 4, first.rows.shape[1]))), parts
        for part in others:
            buffer.append(part.rows)
        return cls(
            buffer.rows[:size],
            np.concatenate([part.start + offset for part, offset in zip(parts, offsets, strict=True)]),
            np.concatenate([part.count for part in parts]),
            buffer,
        )

    def ends(self) -> tuple[Floats, Floats]:
        """The first and last value of each table's first column; NaN for an empty table."""
        first, last = np.full((2, len(self.count)), np.nan)
        used = self.count > 0
        first[used] = self.rows[self.start[used], 0]
        last[used] = self.rows[(self.start + self.count - 1)[used], 0]
        return first, last

    def interpolate(self, x: Floats) -> Floats:
        """Column 1 at `x` of the rising column 0."""
        return self.around(x).at(x)

    def around(self, x: Floats) -> Segment:
        """The rows on either side of `x` in the rising column 0, by bisection of all tables at once.

        The last axis of `x` runs over the tables. It must lie within each table, or be NaN.
        """
        if not self.count.any():
            return Segment(*np.full((4, *x.shape), np.nan))
        values = self.rows.reshape(-1)
        first = 2 * np.where(self.count > 0, self.start, 0)  # places in `values`
        last = first + 2 * np.maximum(self.count - 1, 0)
        low, left = np.broadcast_to(first, x.shape).copy(), np.maximum(self.count, 1)
        while (half := left // 2).any():
            low += 2 * half * (values.take(low + 2 * half) <= x)
            left = left - half
        high = np.minimum(low + 2, last)
        return Segment(values.take(low), values.take(low + 1), values.take(high), values.take(high + 1))
