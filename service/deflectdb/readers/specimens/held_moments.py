"""A held load as databases of sustained tests give it: a dead and an applied moment, each with its K.

K is the factor in δ = K M L²/(E I), at the middle of a simple span.
"""

from math import sqrt

from .cells import rounded
from .draft import Draft, Given
from .fields import READINGS, SHEAR_SPANS, field_named, unnumbered

_APPLIED, _DEAD = "sustained moment", "dead moment"
_K, _DEAD_K = "deflection factor", "dead deflection factor"
_K_UNIFORM, _K_POINT, _K_PURE_BENDING = 5 / 48, 1 / 12, 1 / 8
_ROUNDING = 0.0005  # K is printed with three decimals


def _take_loading_from_k(row: Draft, k: float) -> None:
    """For two point loads, K = (3 − 4 (a/L)²)/24."""
    place, span = row.place(_K, _DEAD), row.figure("span")
    if abs(k - _K_UNIFORM) <= _ROUNDING:
        row.given["loading"] = Given("uniform", place)
    elif abs(k - _K_POINT) <= _ROUNDING:
        row.given["loading"] = Given("point", place)
    elif _K_POINT < k < _K_PURE_BENDING and span:
        row.given["loading"] = Given("two_point", place)
        row.given["shear span"] = Given(rounded(span * sqrt(3 - 24 * k) / 2), place)
    else:
        return
    why = "No loading is given, so it was taken to be the one that has this deflection factor."
    row.infer("record.loading.kind", row.given["loading"].value, why)


def _problem_with_dead_moment(row: Draft, applied: float, k: float | None) -> str | None:
    has_other_load = any(
        row.in_cells(name) and (unnumbered(name) in READINGS or field_named(name).path.endswith("_load_kn"))
        for name in row.given
    )
    if has_other_load or row.which("sustained load", "yield load", "yield moment"):
        return "Is added to the sustained moment alone, but the row has other loads. Add it to each, and leave it out."
    if min(applied, row.figure(_DEAD) or 0) < 0:
        return "A moment is negative."
    if applied and not k and row.peek("loading") != "uniform":
        return f"Needs the {_K} of the sustained moment, to which it is added."
    if row.peek("load includes self weight") is False:
        return "Counts the beam's weight, but load includes self weight is no."
    return None


def _add_dead_moment(row: Draft, dead: float, k: float | None) -> float | None:
    """Make one held moment of the two. Gives its K, the mean of theirs weighted by the moments."""
    applied, dead_k = row.figure(_APPLIED) or 0, row.figure(_DEAD_K) or _K_UNIFORM
    if problem := _problem_with_dead_moment(row, applied, k):
        row.fault(_DEAD, problem)
        return None
    place = row.place(_APPLIED if applied else _DEAD)
    row.given[_APPLIED] = Given(rounded(dead + applied), place)
    row.given["load includes self weight"] = Given(True, place)
    return (dead * dead_k + applied * (k or _K_UNIFORM)) / (dead + applied)


def combine_held_moments(row: Draft) -> None:
    """Leave the row with one sustained moment and one K, and with the loading that K shows if it had none."""
    dead, k = row.figure(_DEAD), row.figure(_K)
    row.used.add(_DEAD_K)
    if not dead and _DEAD in row.columns and row.which(_APPLIED) and not row.which("load includes self weight"):
        row.warnings.append(
            "There is no dead moment, so the beam's weight is counted on top of the sustained moment. If that has it "
            "already, give load includes self weight."
        )
    if not dead and not k:
        return
    if row.peek("support") not in (None, "simple") or row.which("gauge position", "load position"):
        row.fault(
            _DEAD if dead else _K, "Suits only a simple span that is loaded symmetrically, and read at its middle."
        )
        return
    if not row.which("loading", *SHEAR_SPANS):
        is_dead_load_alone = dead and not row.figure(_APPLIED)
        _take_loading_from_k(row, _K_UNIFORM if is_dead_load_alone else k or 0)
    if dead and (combined := _add_dead_moment(row, dead, k)):
        row.given[_K] = Given(combined, row.place(_K, _DEAD))
