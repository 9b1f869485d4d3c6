"""Units, in the spellings that labs use. Labs write kg and t for force, so those are forces here."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

KN = 1e3  # in N
KNM = 1e6  # in Nmm

_G = 9.80665
_LBF = 0.45359237 * _G
_IN = 25.4


class Unit(NamedTuple):
    symbol: str
    kind: str
    factor: float  # to N, N/mm, Nmm, days, mm, mm², MPa or kg/m³


_FORCES = {
    "N": (1.0, "newton newtons н 牛 牛顿"),
    "kN": (1e3, "kilonewton kilonewtons кн 千牛"),
    "daN": (10.0, "дан"),
    "gf": (_G / 1e3, "g гс"),
    "kgf": (_G, "kg kgs kp кг кгс"),
    "tf": (_G * 1e3, "t tonne tonnes тс т"),
    "lbf": (_LBF, "lb lbs"),
    "kip": (_LBF * 1e3, "kips klbf"),
}
_LENGTHS = {
    "µm": (1e-3, "um micron microns micrometre micrometer мкм"),
    "mm": (1.0, "millimetre millimetres millimeter millimeters мм 毫米"),
    "cm": (10.0, "см 厘米"),
    "m": (1e3, "metre metres meter meters м 米"),
    "in": (_IN, "inch inches \" ″ ” ''"),
    "mil": (_IN / 1000, "mils thou"),
    "ft": (12 * _IN, "foot feet"),
}
_OTHERS = {
    "stress": {
        "MPa": (1.0, "n/mm2 мпа"),
        "GPa": (1e3, "kn/mm2 гпа"),
        "psi": (_LBF / _IN**2, "lbf/in2"),
        "ksi": (1e3 * _LBF / _IN**2, "kip/in2"),
        "kgf/cm²": (_G / 100, "kg/cm2"),
    },
    "area": {"mm²": (1.0, "sqmm"), "cm²": (100.0, "sqcm"), "in²": (_IN**2, "sqin")},
    "density": {"kg/m³": (1.0, ""), "pcf": (0.45359237 / 0.3048**3, "lb/ft3")},
    # Known only so that such a column is never taken for a load or a deflection.
    "other": {"s": (1.0, "sec secs seconds ms min h d hz % v mv mv/v °c c° ° deg bar kpa µε µm/m mm/mm mm/min")},
}

_TIMES = {
    "s": (1 / 86400, "sec secs second seconds sek sekunden segundos secondes с сек 秒"),
    "ms": (1 / 86400e3, "msec"),
    "min": (1 / 1440, "mins minute minutes minuten minutos мин 分"),
    "h": (1 / 24, "hr hrs hour hours std stunden horas heures ore ч 小时"),
    "days": (1.0, "d day tag tage días dias jour jours giorni dni gün сут сутки дни 天 日"),
    "weeks": (7.0, "week wk wks wochen semanas semaines settimane 周 週"),
    "months": (365.25 / 12, "month mo mos monate meses mois mesi 月"),
    "years": (365.25, "year yr yrs y a jahre años anos ans années anni 年"),
}


def fold(text: str) -> str:
    """Without the differences of case, width and superscript that do not change a word."""
    return unicodedata.normalize("NFKC", text).casefold()


def _spellings(kind: str, table: dict[str, tuple[float, str]]) -> dict[str, Unit]:
    return {
        fold(spelling): Unit(symbol, kind, factor)
        for symbol, (factor, others) in table.items()
        for spelling in (symbol, *others.split())
    }


def _moments() -> Iterator[tuple[str, Unit]]:
    metric, imperial = ("n kn dan kgf kg kp tf t н кн кгс тс", "mm cm m мм см м"), ("lbf lb lbs kip kips", "in ft")
    for forces, lengths in (metric, imperial):
        for top, arm, join in product(forces.split(), lengths.split(), ("", "-", "*", "×", "⋅", "∙")):
            force, length = _force[top], _length[arm]
            unit = Unit(f"{force.symbol}·{length.symbol}", "moment", force.factor * length.factor)
            yield top + join + arm, unit
            if arm in ("in", "ft"):
                yield arm + join + top, unit
            if top == "kip":
                yield f"k-{arm}", unit


_force, _length = _spellings("force", _FORCES), _spellings("length", _LENGTHS)
_UNITS = {
    f"{top}/{bottom}": Unit(f"{force.symbol}/{length.symbol}", "line load", force.factor / length.factor)
    for top, force in _force.items()
    for bottom, length in _length.items()
}
_UNITS |= _force | _length | {"plf": _UNITS["lbf/ft"], "klf": _UNITS["kip/ft"]}
for _kind, _table in _OTHERS.items():
    _UNITS |= _spellings(_kind, _table)
_UNITS = dict(_moments()) | _UNITS
_BY_CASE = {"mN": Unit("mN", "force", 1e-3), "MN": Unit("MN", "force", 1e6)}
# Apart from the rest, since a column named Days is no row of units.
_TIME_UNITS = _spellings("time", _TIMES)

LOAD_KINDS = ("force", "line load")


def lookup(text: str) -> Unit | None:
    text = re.sub(r"[\s^.·]", "", text.strip().strip("()[]{}<>（）"))
    return _BY_CASE.get(text) or _UNITS.get(fold(text))


def lookup_time(text: str) -> Unit | None:
    return _TIME_UNITS.get(fold(text).strip("()[]{}<>. "))


def lookup_multiple(text: str) -> Unit | None:
    """A unit, or a multiple of one, such as the 0.01 mm of a dial's division."""
    multiple = re.fullmatch(r"\s*([0-9]{0,6}\.?[0-9]{1,6})\s*(\D.*)", text)
    if not multiple:
        return lookup(text)
    unit, times = lookup(multiple[2]), float(multiple[1])
    return Unit(f"{times:g} {unit.symbol}", unit.kind, times * unit.factor) if unit and times else None
