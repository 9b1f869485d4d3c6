"""TDMS, MATLAB and tar files of the one invented curve, written by npTDMS, SciPy and tarfile."""

import io
import tarfile

import numpy as np
import pytest
from scipy.io import savemat

from deflectdb import limits
from tests.support.files import DEFLECTION, LOAD, tdms
from tests.support.reading import UNITS, check, read, refusal

P, D = np.array(LOAD), np.array(DEFLECTION)


def pair(load=P, group="Test", **properties):
    return ("Test", "Load", load, {"unit_string": "kN"} | properties), (group, "Deflection", D, {"unit_string": "mm"})


def mat(**variables):
    savemat(file := io.BytesIO(), variables, do_compression=True)
    return file.getvalue()


def test_tdms_with_a_group_for_each_kind_of_channel():
    assert check(tdms(*pair(group="Gauges"), ("Notes", "Text", ["a", "b"]))).source == "logger"


def test_tdms_whose_channels_do_not_pair_up():
    fast = ("Test", "Deflection", np.repeat(D, 2), {"unit_string": "mm", "wf_increment": 0.5})
    assert "different rates" in refusal(tdms(pair(wf_increment=1.0)[0], fast))["message"]
    assert "do not pair up" in refusal(tdms(pair()[0], fast))["message"]


def timed(name, unit, values, **properties):
    return "Test", name, values, {"unit_string": unit, "wf_increment": 0.5} | properties


NOON = np.datetime64("2026-03-04T12:00:00")


@pytest.mark.parametrize(
    ("of_load", "of_gauge"),
    [({}, {"wf_start_offset": 1.001}), ({"wf_start_time": NOON, "wf_start_offset": -2.0}, {"wf_start_time": NOON - 1})],
)
def test_tdms_channels_that_begin_at_different_times_are_paired_by_time(of_load, of_gauge):
    curve = check(tdms(timed("Load", "kN", np.r_[0, 0, P], **of_load), timed("Deflection", "mm", D, **of_gauge)))
    assert "paired by time" in curve.warnings[0]


def test_tdms_start_offsets_count_in_the_time_and_must_leave_readings_in_common():
    late = timed("Deflection", "mm", D, wf_start_offset=86400.0)
    assert "begins 86400 s after" in refusal(tdms(timed("Load", "kN", P), late))["message"]
    assert read(tdms(late), history="sustained").days[0] == 1


def test_tdms_with_broken_readings():
    data = tdms(*pair(np.array([0, 12.5, np.nan, -1e6, 75.25], np.float32)))
    assert refusal(data)["row"] == 3
    assert read(data, skip_broken=True).load_kn.tolist() == [0, 12.5, 75.25]
    assert "cut short" in read(tdms(*pair()) + tdms(*pair(P + 80))[:-12], order="file").warnings[0]


def test_tdms_counts_with_an_unknown_scaling_are_not_taken_for_kilonewtons():
    scaling = {"NI_Scaling_Status": "unscaled", "NI_Number_Of_Scales": 1, "NI_Scale[0]_Scale_Type": "Strange"}
    assert refusal(tdms(*pair(**scaling)))["field"] == "load_unit"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("variables", "options"),
    [
        ({"data": np.array([P, D])}, UNITS | {"load_column": 1, "deflection_columns": [2]}),
        ({"test": {"raw": {"load_kN": P[:, None], "deflection_mm": D}, "span": 3000}}, {}),
        ({"load_kN": P, "lvdt": np.c_[0.9 * D, 1.1 * D]}, {"deflection_columns": [2, 3], "deflection_unit": "mm"}),
        ({"A": {"data": np.c_[D, P], "colheaders": np.array(["Deflection (mm)", "Load (kN)"], object)}}, {}),
        ({"Load": {"values": P, "unit": "kN"}, "Deflection": {"values": D, "unit": "mm"}}, {}),
        (
            {"Channel_1_Data": P, "Channel_1_Header": {"SignalName": "Kraft", "Unit": "kN"}}
            | {"Channel_2_Data": D, "Channel_2_Header": {"SignalName": "Durchbiegung", "Unit": "mm"}},
            {},
        ),
        (
            {"beams": np.array([("B1", D, P), ("B2", P, D)], [(n, object) for n in ("name", "load_kN", "defl_mm")])},
            {"curve": "B2"},
        ),
        ({"load_kN": np.r_[P, np.nan], "deflection_mm": np.r_[D, np.nan]}, {}),
    ],
)
def test_matlab_layouts(variables, options):
    check(mat(**variables), **options)


def test_what_cannot_be_read_names_its_cause(monkeypatch):
    assert "7.3" in refusal(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(400))["message"]
    assert "damaged" in refusal(mat(load=P, deflection=D)[:170])["message"]
    assert "index" in refusal(b"TDSh" + bytes(40))["message"]
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w") as archive:
        archive.addfile(tarfile.TarInfo("readings.csv"))
    assert "tar archive" in refusal(file.getvalue())["message"]
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", 9)
    assert "limit of 9 values" in refusal(tdms(*pair()))["message"]
    monkeypatch.setattr(limits, "WORKBOOK_SECONDS", 0)
    assert "to open" in refusal(tdms(*pair()))["message"]
