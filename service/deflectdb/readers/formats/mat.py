"""MATLAB's .mat, up to version 7: vectors, matrices with a column for each quantity, and structs and cells of them."""

import io
import re
from collections.abc import Iterator, Mapping

import numpy as np
from scipy.io import loadmat
from scipy.io.matlab import MatlabOpaque, mat_struct

from .channel_files import Channel, Contents, Group, check_size
from .isolation import Refused

_DEEPEST = 6
_MOST_GROUPS = 2_000

Variables = Mapping[str, object]


def _fields(value: object) -> Variables | None:
    if isinstance(value, mat_struct):
        return {name: getattr(value, name) for name in value._fieldnames}
    return None


def _numbers(value: object) -> np.ndarray | None:
    """A vector, or a matrix with its longer side downward."""
    if not isinstance(value, np.ndarray) or value.dtype.kind not in "iuf" or value.ndim not in (1, 2) or value.size < 2:
        return None
    return value.T if value.ndim == 2 and value.shape[1] > max(value.shape[0], 3) else value


def _text(fields: Variables, *names: str) -> str:
    return next(
        (value.strip() for name, value in fields.items() if name.lower() in names and isinstance(value, str)), ""
    )


def _texts(fields: Variables, count: int, *names: str) -> list[str]:
    """One for each column of a matrix, as importdata gives its colheaders."""
    for name, value in fields.items():
        if name.lower() in names and isinstance(value, np.ndarray) and value.dtype.kind in "OU" and value.size == count:
            return [one.strip() if isinstance(one, str) else "" for one in value.ravel()]
    return [""] * count


def _columns(matrix: np.ndarray, beside: Variables, prefix: str) -> list[Channel]:
    count = matrix.shape[1]
    check_size(count, _MOST_GROUPS, "channels")
    names = _texts(beside, count, "colheaders", "header", "headers", "names", "labels", "columns")
    units = _texts(beside, count, "unit", "units")
    return [Channel(names[i] or (prefix and f"{prefix} {i + 1}"), matrix[:, i], units[i]) for i in range(count)]


def _vector(name: str, value: object, beside: Variables) -> Channel | None:
    """A bare one; one in a struct with its unit; or catman's Channel_1_Data, which Channel_1_Header describes."""
    about = _fields(beside.get(re.sub(r"_Data$", "_Header", name))) or {}
    if (fields := _fields(value)) is not None:
        arrays = [one for own, one in fields.items() if _numbers(one) is not None and own.lower() not in ("time", "t")]
        if len(arrays) != 1 or any(_fields(one) for one in fields.values()):
            return None
        value, about = arrays[0], fields
    if (values := _numbers(value)) is None or values.ndim != 1:
        return None
    return Channel(_text(about, "signalname", "name") or name, values, _text(about, "unit", "units"))


def _members(variables: Variables) -> Iterator[tuple[str, object]]:
    """With arrays of structs and cells taken apart."""
    for name, value in variables.items():
        if isinstance(value, np.ndarray) and value.dtype.kind == "O":
            for number, member in enumerate(value.ravel(order="F"), 1):
                yield _text(_fields(member) or {}, "name", "id", "label") or f"{name}({number})", member
        else:
            yield name, value


def _groups(path: str, variables: Variables, depth: int = 0) -> Iterator[Group]:
    vectors, rest = [], []
    for name, value in _members(variables):
        if channel := _vector(name, value, variables):
            vectors.append(channel)
        else:
            rest.append((name, value))
    lengths = {len(channel.values) for channel in vectors}
    matrices = [(name, matrix) for name, value in rest if (matrix := _numbers(value)) is not None]
    for name, matrix in matrices:
        if len(matrix) in lengths:  # several gauges beside their load
            vectors += _columns(matrix, variables, name)
        else:
            own = path if path and len(matrices) == 1 and not vectors else f"{path}.{name}".lstrip(".")
            yield Group(own, _columns(matrix, variables, ""))
    if vectors:
        yield Group(path or "vectors", vectors)
    for name, value in rest:
        if (fields := _fields(value)) and depth < _DEEPEST:
            yield from _groups(f"{path}.{name}".lstrip("."), fields, depth + 1)


def read(data: bytes, most_values: int) -> Contents:
    if data.startswith(b"MATLAB 7.3"):
        raise Refused("This MATLAB file is of version 7.3, which is HDF5 and is not read. Save it with -v7, or as CSV.")
    loaded = loadmat(io.BytesIO(data), squeeze_me=True, struct_as_record=False)
    variables = {name: value for name, value in loaded.items() if not name.startswith("__")}
    contents = Contents(list(_groups("", variables)))
    check_size(len(contents.groups), _MOST_GROUPS, "curves")
    if any(isinstance(value, MatlabOpaque) for value in variables.values()):
        message = "The file holds a MATLAB table or another object, which only MATLAB can read."
        if not contents.groups:
            raise Refused(f"{message} Save it with writetable, or save its columns as vectors.")
        contents.warnings.append(f"{message} It was passed over.")
    return contents
