"""Files that hold groups of named arrays in place of rows: NI TDMS, MATLAB, and WebPlotDigitizer's projects."""

from dataclasses import dataclass, field

import numpy as np
import orjson

from ... import limits
from ...errors import Invalid
from ...mechanics.arrays import Floats
from . import isolation
from .isolation import Refused

CALLED = {"tdms": "TDMS file", "mat": "MATLAB file", "wpd": "WebPlotDigitizer project"}
DATES = "date"  # the unit of a channel of times, which are then days since 1970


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

    def packed(self) -> bytes:
        """A line of JSON that has each array's length in its place, and then the arrays."""
        arrays = (one.values.astype("<f8").tobytes() for group in self.groups for one in group.channels)
        return b"".join([orjson.dumps(self, default=len), b"\n", *arrays])

    @classmethod
    def unpacked(cls, data: bytes) -> "Contents":
        at = data.index(b"\n") + 1
        described = orjson.loads(data[:at])
        contents = cls([], described["warnings"])
        for group in described["groups"]:
            contents.groups.append(Group(group["name"], []))
            for channel in group["channels"]:
                values = np.frombuffer(data, "<f8", channel.pop("values"), at)
                contents.groups[-1].channels.append(Channel(values=values, **channel))
                at += values.nbytes
        return contents


def check_size(count: int, most: int, what: str = "values") -> None:
    if count > most:
        raise Refused(f"The file is over the limit of {most:,} {what}. Save the load and the deflection alone.")


def format_of(data: bytes) -> str | None:
    if data.startswith((b"TDSm", b"TDSh")) and b"\0" in data[:28]:
        return "tdms"
    if data[126:128] in (b"IM", b"MI") and data[124:126] in (b"\0\1", b"\1\0", b"\0\2", b"\2\0"):
        return "mat"
    if data[257:262] == b"ustar" and b"\0" in data[:257]:
        return "wpd"
    if data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{"):
        text = data.replace(b"\0", b"")  # of UTF-16
        return "wpd" if b'"datasetColl"' in text or b'"dataSeries"' in text else None
    return None


def open_channels(data: bytes, format: str) -> Contents:
    called = CALLED[format]
    answer = isolation.run("channel_process", data, [format, limits.WORKBOOK_CELLS, limits.COLUMNS], called)
    if answer is None:
        raise Invalid.at("", f"The {called} is damaged, cut short or too large to open. Save it again, or as CSV.")
    return Contents.unpacked(answer)
