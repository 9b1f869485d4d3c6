"""What the parsers of TDMS, MATLAB and WebPlotDigitizer files give: groups of named arrays."""

from dataclasses import dataclass, field

import numpy as np
import orjson

from ..mechanics.arrays import Floats

DATES = "date"  # the unit of a channel of times, which are then days since 1970


class Refused(Exception):
    """With a message for the file's sender."""


@dataclass
class Channel:
    name: str
    values: Floats
    unit: str = ""
    interval: float | None = None  # in s
    offset: float = 0.0  # of its first reading, in s after `started`
    started: float | None = None  # in s since 1970


@dataclass
class Group:
    name: str
    channels: list[Channel]


@dataclass
class Contents:
    groups: list[Group] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    refusal: str | None = None

    def packed(self) -> bytes:
        """A line of JSON, and then the arrays."""
        groups = [
            (
                group.name,
                [
                    (one.name, len(one.values), one.unit, one.interval, one.offset, one.started)
                    for one in group.channels
                ],
            )
            for group in self.groups
        ]
        arrays = (one.values.astype("<f8").tobytes() for group in self.groups for one in group.channels)
        return b"".join([orjson.dumps([groups, self.warnings, self.refusal]), b"\n", *arrays])

    @classmethod
    def unpacked(cls, data: bytes) -> "Contents":
        at = data.index(b"\n") + 1
        groups, warnings, refusal = orjson.loads(data[:at])
        contents = cls([], warnings, refusal)
        for name, channels in groups:
            contents.groups.append(Group(name, []))
            for own, count, *about in channels:
                contents.groups[-1].channels.append(Channel(own, np.frombuffer(data, "<f8", count, at), *about))
                at += 8 * count
        return contents


def check_size(count: int, most: int, what: str = "values") -> None:
    if count > most:
        raise Refused(f"The file is over the limit of {most:,} {what}. Save the load and the deflection alone.")
