"""Warnings in plain words: about a test's plausibility, and about a model's range."""

from collections.abc import Iterable

import numpy as np

from ...mechanics.arrays import Bools, Floats
from ...mechanics.catalogue import FRP, STEEL, Limit, Model
from ...mechanics.laws import LAWS
from ...mechanics.loads import FIXED, PROPPED
from ..curves.checks import Described
from ..options import Options
from .frame import KN, Frame
from .loaded_beams import LoadedBeams
from .window import SOFT, STIFF, TOO_SOFT, TOO_STIFF, Window, find_window, missing_readings, reason

RESTRAINED = "Fixed and propped beams are computed from the mid-span section alone, though their supports crack first."

SOME_MISSING = "Some levels are not scored, as they lie on a long straight line across cracking or yield."

NARROW = 0.15  # of a window's upper load
TOO_NARROW = "The window is very narrow, so the score rests on one short stretch of the curve."


def restrained(frame: Frame) -> Bools:
    return (frame["support"] == FIXED) | (frame["support"] == PROPPED)


def window_warnings(window: Window) -> dict[str, Bools]:
    """Each way in which a window can depart from the usual rule, with the scored tests for which it does."""
    scored = window.skip == 0
    width = window.end - window.start
    is_narrow = (width > 1e-9 * window.end) & (width < NARROW * window.end)  # a single reading has no width
    return {
        "No yield strength is given and the curve has a yield plateau, so the window stops short of that.": (
            window.limits.short_of_yield & scored
        ),
        "The beam's own weight brings it near cracking, so the window and the ratio count that weight.": (
            window.limits.counts_weight & scored
        ),
        "The stated service load is above P_el, the load at which the cracked section stops being elastic.": (
            (window.limits.end > window.elastic_load) & window.limits.stated_end & scored
        ),
        TOO_NARROW: is_narrow & scored,
        SOME_MISSING: ~np.isnan(window.gap[0]) & scored,
    }


def check_warnings(checks: Iterable[Described]) -> list[str]:
    blocked = " The record is left out of statistics until it is corrected, or the check is accepted."
    return [
        f"Check {check['code']}: {check['message']}{blocked * check['blocks']}"
        for check in checks
        if not check["accepted"]
    ]


def _limits(beams: LoadedBeams, model: Model) -> Iterable[Limit]:
    return model.tested.limits(beams.beam(model.law), beams.frame.labels("shape")) if model.tested else ()


def _own_warnings(beams: LoadedBeams, model: Model) -> dict[str, Bools]:
    beam = beams.beam(model.law)
    found = LAWS[model.law].cautions(beams.concrete) | (
        model.cautions(beam, **model.parameters) if model.cautions else {}
    )
    if model.bar_kinds == STEEL:
        found["It is written for steel bars, and the beam has FRP in tension"] = beam.sections.frp_share > 0
    elif model.bar_kinds == FRP:
        found["It is written for FRP bars, and the beam has steel in tension"] = beam.sections.frp_share < 1
    return {f"{text}.": tests for text, tests in found.items()}


def model_warnings(beams: LoadedBeams, model: Model) -> dict[str, Bools]:
    """Each warning that the model can earn, with the tests that earn it."""
    found = {
        f"Outside the range that its authors tested, in which {one.label} is {one.tested}.": one.beyond
        for one in _limits(beams, model)
    }
    return found | _own_warnings(beams, model)


def beam_warnings(beams: LoadedBeams, model: Model) -> list[str]:
    """The same for one beam, with its own values."""
    return [
        f"Outside the range: {one.label} is {one.values[0]}{one.unit}; its authors tested {one.tested}."
        for one in _limits(beams, model)
        if one.beyond[0]
    ] + [text for text, earned in _own_warnings(beams, model).items() if earned[0]]


def _times(factor: float) -> str:
    return f"{factor:,.0f}" if factor >= 10 else f"{factor:.1f}"


def _stiffness_warning(window: Window, test: int) -> str | None:
    soft, stiff = window.over_cracked[test], window.over_uncracked[test]
    left_out = "It is left out of statistics unless implausible=include."
    if soft < SOFT:
        start = f"The beam reads {_times(1 / soft)} times softer than the fully cracked section"
        if soft < TOO_SOFT:
            return f"{start}: are the units of load and deflection right, and the support? {left_out}"
        return f"{start}: is the load the total, and the deflection free of support settlement and jack travel?"
    if stiff > STIFF:
        start = f"The beam reads {_times(stiff)} times stiffer than the uncracked section"
        if stiff > TOO_STIFF:
            return f"{start}: is the load in N, or the deflection in cm, inches or m? {left_out}"
        return f"{start}: check the span, the support and the position of the gauge."
    return None


def record_warnings(frame: Frame) -> list[list[str]]:
    """For each test, what its author should know of how it will be scored by default."""
    window = find_window(frame, Options(implausible="include"))
    held = frame["sustained"] > 0
    peak, failure = np.where(held, frame["held_load"], frame.envelopes.ends()[1]), frame["failure_load"]
    warnings: list[list[str | None]] = [[] for _ in range(len(frame))]
    for test in np.flatnonzero((window.over_cracked < SOFT) | (window.over_uncracked > STIFF)).tolist():
        warnings[test].append(_stiffness_warning(window, test))
    for test in np.flatnonzero((window.skip > 0) & ~held).tolist():
        warnings[test].append(f"Not scored. {reason(frame, window, test)}")
    for text, tests in window_warnings(window).items():
        for test in np.flatnonzero(tests).tolist():
            extent = f"The window runs from {window.start[test] / KN:.4g} to {window.end[test] / KN:.4g} kN."
            warnings[test].append(f"{text} {missing_readings(window.gap[:, test]) if text == SOME_MISSING else extent}")
    for test in np.flatnonzero(peak > 1.05 * failure).tolist():
        warnings[test].append(
            f"The readings reach {peak[test] / KN:.4g} kN, above the failure load of {failure[test] / KN:.4g} kN."
        )
    for test in np.flatnonzero((frame["cracking_load"] > peak) & ~held).tolist():
        warnings[test].append("The cracking load is above every reading: are both in kN?")
    for test in np.flatnonzero(restrained(frame)).tolist():
        warnings[test].append(RESTRAINED)
    return [[text for text in texts if text] for texts in warnings]


def failure_hint(load_kn: Floats, deflection_mm: Floats) -> str | None:
    """For a curve that flattens out, or goes on deflecting as its load falls. Unloading does neither."""
    if len(load_kn) < 4:
        return None
    peak = int(load_kn.argmax())
    top, at_top = load_kn[peak], deflection_mm[peak]
    if top <= 0 or at_top <= 0:
        return None
    falls = ((load_kn[peak:] < 0.95 * top) & (deflection_mm[peak:] > 1.02 * at_top)).any()
    flattens = deflection_mm[np.argmax(load_kn >= 0.9 * top)] < 0.6 * deflection_mm.max()
    if not (falls or flattens):
        return None
    return (
        f"The curve seems to run to failure, at {top:.4g} kN. If it did, give failure_load_kn, so that the "
        "service load is taken from the test and not from calculation."
    )
