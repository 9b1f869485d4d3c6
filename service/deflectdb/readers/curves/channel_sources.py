"""Which group of a file of named arrays holds the curve, and its channels as rows of readings."""

from dataclasses import replace

import numpy as np

from ...descriptions.files import FileOptions
from ...errors import Invalid
from ...mechanics.arrays import Floats
from ..formats.channel_files import CALLED, DATES, Channel, Group, open_channels
from ..headers.columns import has_named
from ..headers.detection import column_of
from ..headers.layout import Column, is_named, shown
from .parse_report import MOST_ERRORS, ParseReport
from .source import Source, pick

_MADE_BY = {"tdms": "logger", "wpd": "digitised"}


class _Arrays(ParseReport):
    """A row is a place in the arrays, counted from 1."""

    def __init__(self, channels: list[Channel], columns: list[Column], options: FileOptions, cut_short: bool) -> None:
        super().__init__(columns, options)
        self.in_step = cut_short or all(column.interval for column in columns)  # though some may end early
        self.channels = [channels[column.position - 1] for column in columns]

    def _from_common_start(self) -> list[Floats]:
        """Each channel from the time at which the last of them begins, to the nearest reading."""
        starts = np.array([one.offset for one in self.channels])
        if all(dates := [one.started or 0.0 for one in self.channels]):
            starts = starts + np.subtract(dates, min(dates))
        if not (lead := starts.max() - starts).any():
            return [one.values for one in self.channels]
        early, late = self.columns[lead.argmax()], self.columns[lead.argmin()]
        apart = f"{late} begins {lead.max():g} s after {early}"
        intervals = np.array([one.interval or np.nan for one in self.channels])
        skipped = np.rint(lead / intervals)
        if not (skipped >= 0).all() or (skipped >= [len(one.values) for one in self.channels]).any():
            raise Invalid.at("", f"The channels' readings do not pair up: {apart}.")
        if skipped.any():
            self.n_passed_over += int(skipped.max())
            self.warnings.append(f"{apart}. Readings were paired by time, and the rows count from there.")
        return [one.values[int(count) :] for one, count in zip(self.channels, skipped, strict=True)]

    def read(self) -> list[Floats]:
        arrays = self._from_common_start()
        # NaN at the end is how a matrix pads its shorter columns.
        ends = [len(one) - int(np.isnan(one[::-1]).argmin()) for one in arrays]
        lengths, count = [len(one) for one in arrays], min(ends)
        if min(lengths) < 0.9 * max(lengths) and not self.in_step:
            sizes = ", ".join(f"{column} has {size:,}" for column, size in zip(self.columns, lengths, strict=True))
            raise Invalid.at("", f"The channels' readings do not pair up: {sizes}.")
        self.check_count(count)
        sound = np.ones(count, bool)
        for column, values in zip(self.columns, arrays, strict=True):
            broken = np.flatnonzero(sound & ~np.isfinite(values[:count]))
            for at in broken[: None if self.options.skip_broken else MOST_ERRORS].tolist():
                self.fault(at + 1, column, f"holds {values[at]}, which is not a number.")
            sound[broken] = False
        if count < max(ends):
            self.list_row(count + 1, "a column has ended", max(ends) - count)
            self.ended(self.columns[ends.index(count)], count + 1, max(ends) - count)
        return self.close([one[:count][sound] for one in arrays], np.flatnonzero(sound) + 1)


def _columns(group: Group) -> list[Column]:
    return [
        replace(column_of(index, shown(one.name), shown(one.unit)), interval=one.interval)
        for index, one in enumerate(group.channels)
    ]


def _with_clock(group: Group) -> Group:
    """A waveform has no channel of times, only the time between its readings."""
    timed = [channel for channel in group.channels if channel.interval]
    if not timed or any(column.could_be_time for column in _columns(group)):
        return group
    longest = max(timed, key=lambda channel: len(channel.values))
    times = longest.offset + np.arange(len(longest.values)) * (longest.interval or 0.0)
    clock = replace(longest, name="Time", values=times, unit="s")
    return Group(group.name, [*group.channels, clock])


def _curves(groups: list[Group], options: FileOptions) -> list[Group]:
    """Where the load is in one group and the gauges are in another, they are one curve."""
    whole = Group("all", [replace(c, name=f"{g.name} {c.name}".strip()) for g in groups for c in g.channels])
    able = [group for group in groups if len(group.channels) > 1]
    if len(groups) > 1 and not any(is_named(_columns(group)) for group in able):
        plain = Group("all", [channel for group in groups for channel in group.channels])
        distinct = len({channel.name for channel in plain.channels}) == len(plain.channels)
        if not able or (distinct and is_named(_columns(plain))):
            return [plain if distinct else whole]
    return able


def channel_source(data: bytes, format: str, options: FileOptions) -> Source:
    called = CALLED[format]
    if options.sheet is not None:
        raise Invalid.at("sheet", f"A {called} has no sheets. Set curve to choose among its curves.")
    contents = open_channels(data, format)
    groups = [_with_clock(group) if options.quantity == "time" else group for group in contents.groups]
    if not (groups := _curves([group for group in groups if group.channels], options)):
        raise Invalid.at("", f"The {called} does not hold two series of numbers, so there are no readings.")
    names, wanted = [shown(group.name) for group in groups], options.curve
    fitting = [number for number, group in enumerate(groups, 1) if has_named(_columns(group), options)]
    index = pick(names, fitting[0] if wanted is None and len(fitting) == 1 else wanted)
    channels, columns = groups[index].channels, _columns(groups[index])
    return Source(
        origin={"format": format, "sheet": None, "encoding": None, "separator": None},
        columns=columns,
        scan=lambda chosen: _Arrays(channels, chosen, options, format == "tdms" and bool(contents.warnings)),
        curves=names,
        curve=names[index],
        is_plot=format == "wpd",
        made_by=_MADE_BY.get(format),
        in_time_order=format == "tdms",
        dates=next((number for number, one in enumerate(channels, 1) if one.unit == DATES), None),
        warnings=[shown(warning) for warning in contents.warnings],
    )
