"""NI TDMS: groups of channels, each with its unit and its scaling among its properties."""

import io
import logging
from logging.handlers import BufferingHandler

import numpy as np
from nptdms import TdmsChannel, TdmsFile

from .channel_files import DATES, Channel, Contents, Group, check_size
from .isolation import Refused

_UNITS = ("unit_string", "ni_unitdescription", "unit", "units")


def _seconds(value: object) -> float | None:
    """A date counts from 1970. One before that is LabVIEW's zero, which stands for no date."""
    if isinstance(value, np.datetime64):
        since = float((value - np.datetime64(0, "s")) / np.timedelta64(1, "s"))
        return since if since > 0 else None
    return float(value) if isinstance(value, float | int) and np.isfinite(value) else None


def _channel(channel: TdmsChannel, log: BufferingHandler) -> Channel | None:
    log.flush()
    values = channel[:]
    if values.dtype.kind == "M":
        return Channel(channel.name, (values - np.datetime64(0, "s")) / np.timedelta64(1, "D"), DATES)
    if values.dtype.kind not in "iuf":
        return None
    properties = {name.lower(): value for name, value in channel.properties.items()}
    unit = next((str(properties[name]) for name in _UNITS if properties.get(name)), "")
    if any("scal" in record.getMessage().lower() for record in log.buffer):
        unit = "counts, with a scaling that cannot be applied"
    interval, offset = (_seconds(properties.get(name)) for name in ("wf_increment", "wf_start_offset"))
    return Channel(channel.name, values, unit, interval, offset or 0.0, _seconds(properties.get("wf_start_time")))


def read(data: bytes, most_values: int) -> Contents:
    if data.startswith(b"TDSh"):
        raise Refused("This is the index of a TDMS file, which holds no readings. Send the .tdms file.")
    log = BufferingHandler(10_000)
    logging.getLogger("nptdms").addHandler(log)
    described = TdmsFile.read_metadata(io.BytesIO(data))
    check_size(sum(len(channel) for group in described.groups() for channel in group.channels()), most_values)
    file, contents = TdmsFile.read(io.BytesIO(data)), Contents()
    if log.buffer or file.file_status.incomplete_final_segment:
        contents.warnings.append("The TDMS file was cut short or not closed, so its last readings may be missing.")
    for group in file.groups():
        channels = (_channel(channel, log) for channel in group.channels() if len(channel))
        contents.groups.append(Group(group.name, [channel for channel in channels if channel]))
    return contents
