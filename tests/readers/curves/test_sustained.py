"""An invented test under sustained load, with its time written in many ways."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from tests.support.files import tdms, xlsx
from tests.support.reading import read, refusal, table

DAYS, SAG = [0, 0.5, 7, 28, 91], [4.9, 5.25, 6.5, 8.0, 9.75]
TIMES = [datetime(2026, 1, 20, 9) + timedelta(days) for days in DAYS]


def check(data, days=DAYS, **options):
    curve = read(data, history="sustained", **options)
    assert (curve.days, curve.deflection_mm) == (approx(days), approx(SAG))
    return curve


@pytest.mark.parametrize(
    ("heading", "per_day"),
    [
        ("Time (s)", 86400),
        ("Zeit [min]", 1440),
        ("time_h", 24),
        ("Elapsed hours", 24),
        ("Days", 1),
        ("t (d)", 1),
        ("Days after loading", 1),
        ("Time (weeks)", 1 / 7),
        ("Months", 12 / 365.25),
        ("Duration in years", 1 / 365.25),
    ],
)
def test_units_of_time(heading, per_day):
    assert check(table(f"{heading},Deflection (mm)", [per_day * day for day in DAYS], SAG)).warnings == []


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M",
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%d.%m.%Y %H:%M",
        "%d/%m/%y %H:%M",
        "%m/%d/%Y %I:%M:%S %p",
        "%d-%b-%y %H:%M",
        "%a %B %d, %Y %H:%M",
        "%Y/%m/%d;%H:%M",
    ],
)
def test_dates(form):
    header = "Date;Time" if ";" in form else "Date"
    text = table(
        f"Cast on;{TIMES[0]:%Y-%m-06}\n{header};Deflection (mm)", [f"{t:{form}}" for t in TIMES], SAG, separator=";"
    )
    assert check(text).reading["time"]["unit"] == "dates"


def test_other_clocks():
    check(table("Date Deflection(mm)", [t.isoformat() for t in TIMES], SAG, separator=" "))
    check(table("Time,Deflection (mm)", [f"{round(24 * day)}:00:00" for day in DAYS], SAG))
    check(table("Date,Deflection (mm)", [46042.375 + day for day in DAYS], SAG), time_unit="days")
    check(table("Timestamp (s),Deflection (mm)", [1.77e9 + 86400 * day for day in DAYS], SAG))
    check(table("Date,Deflection (mm)", [20260130, 20260131, 20260201, 20260202, 20260301], SAG), [0, 1, 2, 3, 30])
    check(xlsx(Notes=[[1, 2], [3, 4]], Creep=[["Date", "Sag (mm)"], *zip(map(str, TIMES), SAG, strict=True)]))
    check(tdms(("A", "When", np.array(TIMES, "M8[us]")), ("A", "Deflection", np.array(SAG), {"unit_string": "mm"})))
    check(tdms(("A", "Sag", np.array(SAG), {"unit_string": "mm", "wf_increment": 86400.0})), range(5))


def test_a_count_of_days_is_preferred_to_dates_and_ages():
    ages, dates = [14 + day for day in DAYS], [f"0{month}/01/2026" for month in range(1, 6)]
    check(table("Date,Age (days),Days,Load (kN),Deflection (mm)", dates, ages, DAYS, [20] * 5, SAG))
    check(table("Age (days),Deflection (mm)", ages, SAG), [day + 1 for day in DAYS], age_at_loading_days=13)
    zeroed = table("Age (days),Dial (mm)", [13, *ages], [20, *(20 - mm for mm in SAG)])
    assert "before the load" in " ".join(check(zeroed, age_at_loading_days=14, zero=True).warnings)


def test_dates_that_read_two_ways():
    text = table("Date,Deflection (mm)", [f"0{first}/01/2026" for first in range(1, 6)], SAG)
    assert refusal(text, history="sustained")["field"] == "date_order"
    check(text, range(5), date_order="dmy")
    check(text, [0, 31, 59, 90, 120], date_order="mdy")


def test_digitised_and_reversed():
    check(table("x,B1", DAYS[::-1], SAG[::-1]), time_unit="days", deflection_unit="mm")
    text = table("Days,Deflection (mm)", DAYS[1:] + DAYS[:1], SAG[1:] + SAG[:1])
    assert refusal(text, history="sustained")["row"] == 6
    check(text, order="time")


@pytest.mark.parametrize(
    ("header", "option"), [("Time", "time_unit"), ("Time (m)", "time_column"), ("Load (kN)", "time_column")]
)
def test_the_option_that_settles_it_is_named(header, option):
    assert refusal(table(f"{header},Deflection (mm)", DAYS, SAG), history="sustained")["field"] == option
