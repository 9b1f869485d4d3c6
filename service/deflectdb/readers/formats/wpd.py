"""A WebPlotDigitizer project, as JSON or in a tar. A point's x and y are pixels; its value is the reading."""

import io
import tarfile

import numpy as np
import orjson

from ... import limits
from .channel_files import Channel, Contents, Group
from .encodings import to_utf8
from .isolation import Refused


def _from_tar(data: bytes) -> bytes:
    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        named = [one for one in archive if one.isfile() and one.name.rpartition("/")[2] == "wpd.json"]
        if len(named) != 1 or not (file := archive.extractfile(named[0])):
            raise Refused("This is a tar archive, but not of one WebPlotDigitizer project. Send the file inside it.")
        if named[0].size > limits.FILE_BYTES:  # as a sparse member can be
            raise Refused(f"Unpacked, the project is over the limit of {limits.FILE_BYTES // limits.MB} MB.")
        return file.read()


def read(data: bytes, most_values: int) -> Contents:
    project = orjson.loads(to_utf8(_from_tar(data) if data[257:262] == b"ustar" else data)[0])
    if "wpd" in project:  # version 3, with one pair of axes
        datasets, kinds = project["wpd"]["dataSeries"], {None: project["wpd"].get("axesType", "XYAxes")}
    else:
        datasets, kinds = project["datasetColl"], {axes["name"]: axes["type"] for axes in project.get("axesColl", ())}
    contents = Contents()
    for number, dataset in enumerate(datasets, 1):
        points = [point.get("value") for point in dataset["data"]]
        name = str(dataset.get("name") or number)
        if not points:
            continue
        if kinds.get(dataset.get("axesName"), "XYAxes") != "XYAxes" or None in points:
            contents.warnings.append(f"The dataset “{name[:80]}” has no calibrated X and Y axes, and was passed over.")
            continue
        x, y = np.array([point[:2] for point in points], float).T
        contents.groups.append(Group(name, [Channel("X", x), Channel("Y", y)]))
    if not contents.groups:
        raise Refused("The project has no points on calibrated X and Y axes. Calibrate a 2D plot, and export it again.")
    return contents
