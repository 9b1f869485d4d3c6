"""Which loads a test is scored at, and whether its stiffness can be believed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...descriptions.from_json import also_takes_json
from ...descriptions.records import Record
from ...descriptions.specimens import Specimen
from ...mechanics.arrays import Bools, Floats, Ints, stated_or
from ..curves.checks import CODES
from ..options import BASELINE, Options
from .frame import KN, Frame, Row, pack
from .loaded_beams import LoadedBeams
from .ragged import Ragged, Segment

# A longer envelope is abridged to the readings that the default levels need.
WHOLE_ENVELOPE = 128

SOFT, STIFF = 0.5, 1.5  # I_exp/I_cr and I_exp/I_unc that earn a warning
TOO_SOFT, TOO_STIFF = 0.1, 5.0  # and those that point to a wrong unit or support

NEAR_YIELD = 0.9  # of the load at a yield plateau: a window that reaches this is cut back
HEAVY = 0.25  # of M_cr: from this moment of its own weight, a beam with an empty window gets another
LEAST_START = 0.1  # of that window's end, so that it keeps clear of the noise around zero

# A curve bends where the beam cracks and where it yields, so a straight line across either says little about it.
# Such a line is used only if the loads at its ends are within these factors of each other.
GAP_AT_CRACKING, GAP_AT_YIELD = 2.5, 1.25

# Yields the whole envelope, in N and mm, of each record asked for by id.
Envelopes = Callable[[list[int]], Iterator[Floats]]

GAP = "Readings are missing: every level lies on a long straight line across cracking or yield."
SKIPS = (
    None,
    "The record is a reloading; only first loadings are scored.",
    "The record is of a sustained load, which /accuracy/long-term scores.",
    "The record has no readings with a positive load.",
    *(
        f"Blocked by the check {code}: {words}. It is scored once it is corrected or the check is accepted."
        for code, words in CODES.items()
    ),
    f"Implausible: I_exp is below {TOO_SOFT:g} I_cr, which points to a wrong unit or support.",
    f"Implausible: I_exp is above {TOO_STIFF:g} I_unc, which points to a wrong unit or support.",
    "The window is empty: the service load is below the start of the window, just past cracking.",
    "The record has a single reading with a load, which is scored only if it lies in the window.",
    "The window is empty: the readings begin above the service load.",
    "The window is empty: the readings do not reach between cracking and the service load.",
    GAP,
    "No deflection in the window is positive.",
)
PLACED = SKIPS[-5:-1]  # the reasons for which it helps to know where the window lies


class Limits(NamedTuple):
    """Per test, in N: the window before it is cut to the readings, and what it was taken from."""

    cracking_load: Floats
    elastic_load: Floats
    start: Floats
    end: Floats
    short_of_yield: Bools  # a plateau in the curve set the end
    counts_weight: Bools  # a slender beam, whose window and ratio both count its own weight
    stated_end: Bools  # the record gives its service load


@dataclass(frozen=True)
class Window:
    """Per test, in N. `load` and `deflection` are (levels, tests), NaN where no point is scored."""

    cracking_load: Floats
    elastic_load: Floats
    start: Floats
    end: Floats
    load: Floats
    deflection: Floats
    over_cracked: Floats  # I_exp/I_cr at the service load
    over_uncracked: Floats
    skip: Ints  # index into SKIPS; 0 for a test that is scored
    limits: Limits
    gap: Floats  # (2, tests): the readings between which levels were dropped for lack of others; else NaN

    @property
    def scored(self) -> Bools:
        return ~np.isnan(self.load)


def missing_readings(gap: Floats) -> str:
    """`gap` is one test's, in N."""
    return f"Add readings between {gap[0] / KN:.4g} and {gap[1] / KN:.4g} kN."


def placed(reason: str, limits: Floats, readings: Ragged, gap: Floats) -> str:
    """A reason, with where one test's window and readings lie, if that is what it is about. Loads are in N."""
    if reason not in PLACED:
        return reason
    if reason == GAP:
        return f"{reason} {missing_readings(gap)}"
    (start, end), ([first], [last]) = limits, readings.ends()
    lie = f"It is at {last / KN:.4g}" if first == last else f"They run from {first / KN:.4g} to {last / KN:.4g}"
    return f"{reason} {lie} kN, and the window runs from {start / KN:.4g} to {end / KN:.4g} kN."


def reason(frame: Frame, window: Window, test: int) -> str | None:
    """Why this test is not scored."""
    cause, limits = SKIPS[window.skip[test]], np.array([window.limits.start[test], window.limits.end[test]])
    return cause and placed(cause, limits, frame.envelopes.take(slice(test, test + 1)), window.gap[:, test])


def find_limits(beams: LoadedBeams, options: Options, last: Floats) -> Limits:
    """`beams` is under `BASELINE`. `last` is the envelope's highest load."""
    frame = beams.frame
    failure, stated_service = frame["failure_load"], frame["service_load"]

    def service(elastic: Floats) -> Floats:
        from_failure = np.minimum(options.window_to * failure, elastic)
        return stated_or(stated_service, stated_or(from_failure, options.window_to * elastic))

    cracking, elastic = beams.beam().mcr / beams.lever, beams.elastic_moment() / beams.lever
    yields = (service(elastic) > NEAR_YIELD * frame["yield_load"]) & (frame["yield_load"] < elastic)
    elastic = np.where(yields, frame["yield_load"], elastic)
    start, end = options.window_from * cracking, service(elastic)
    slender = (start > np.minimum(end, last) * (1 + 1e-12)) & np.isnan(frame["cracking_load"])
    if slender.any():
        weight = beams.weight_load
        net_end = service(np.where(yields, elastic, elastic - weight))
        net_start = np.maximum(start - weight, LEAST_START * np.minimum(net_end, last))
        slender &= (weight >= HEAVY * cracking) & (net_start < net_end)
        start, end = np.where(slender, net_start, start), np.where(slender, net_end, end)
    stated_end = ~np.isnan(stated_service)
    return Limits(cracking, elastic, start, end, yields & ~stated_end, slender, stated_end)


def _in_a_gap(beams: LoadedBeams, limits: Limits, load: Floats, around: Segment) -> Bools:
    """The levels that would be read off a long straight line across cracking or yield."""
    cracking, elastic = limits.cracking_load, limits.elastic_load
    if limits.counts_weight.any():
        weight = np.where(limits.counts_weight, beams.weight_load, 0)
        cracking, elastic = cracking - weight, elastic - weight * ~limits.short_of_yield

    def crosses(bend: Floats, longest: float) -> Bools:
        return (around.x0 < bend) & (around.x1 > np.maximum(bend, longest * around.x0))

    found = crosses(cracking, GAP_AT_CRACKING) | crosses(elastic, GAP_AT_YIELD)
    return found & ~around.ends_at(load) if found.any() else found


def _readings_around(frame: Frame, load: Floats, options: Options, envelopes: Envelopes | None) -> Segment:
    around = frame.envelopes.around(load)
    if not options.on_default_levels and len(abridged := np.flatnonzero(frame["abridged"])):
        assert envelopes is not None
        for test, whole in zip(abridged, envelopes(frame.whole("record_id")[abridged].tolist()), strict=True):
            below = np.searchsorted(whole[0], load[:, test], "right") - 1
            above = np.minimum(below + 1, whole.shape[1] - 1)
            around.x0[:, test], around.y0[:, test] = whole[:, below]
            around.x1[:, test], around.y1[:, test] = whole[:, above]
    return around


def _levels(start: Floats, end: Floats, count: int) -> Floats:
    """Evenly spaced loads. The last is exactly `end`, and one level is the upper end."""
    return end - np.linspace(1 if count > 1 else 0, 0, count)[:, None] * (end - start)


def find_window(frame: Frame, options: Options, envelopes: Envelopes | None = None) -> Window:
    """`envelopes` is needed for abridged records, when the levels are not the default ones."""
    beams = LoadedBeams(frame, BASELINE)
    first, last = np.where(frame["sustained"] > 0, np.nan, frame.envelopes.ends())
    limits = find_limits(beams, options, last)
    start, end = np.maximum(limits.start, first), np.minimum(limits.end, last)
    # The last level is the service load, or the nearest reading to it when the window is empty.
    load = np.clip(_levels(start, end, options.levels), first, last)
    around = _readings_around(frame, load, options, envelopes)
    deflection, in_a_gap = around.at(load), _in_a_gap(beams, limits, load, around)
    gap = np.full((2, len(frame)), np.nan)
    if in_a_gap.any():
        gap[0] = np.fmin.reduce(np.where(in_a_gap, around.x0, np.nan))
        gap[1] = np.fmax.reduce(np.where(in_a_gap, around.x1, np.nan))

    # Where the last level lies in a gap, the reading below the gap says whether the stiffness can be believed.
    iexp = beams.inertia(*np.where(in_a_gap[-1], (around.x0[-1], around.y0[-1]), (load[-1], deflection[-1])))
    over_cracked, over_uncracked = iexp / beams.beam().icr, iexp / beams.beam().iunc
    scored = (deflection > 0) & ~in_a_gap
    no_width = np.isclose(start, end, rtol=1e-12, atol=0)
    scored[:-1] &= ~no_width
    outside = (start > end) & ~no_width
    strict = options.implausible == "skip"
    causes = [
        frame["reloading"] > 0,
        frame["sustained"] > 0,
        np.isnan(first),
        *(strict & (frame["blocked"] == number) for number in range(1, len(CODES) + 1)),
        strict & (over_cracked < TOO_SOFT),
        strict & (over_uncracked > TOO_STIFF),
        (limits.start > limits.end) & ~no_width,
        outside & (first == last),
        outside & (first > limits.end),
        outside,
        in_a_gap.any(axis=0) & ~scored.any(axis=0),
        ~scored.any(axis=0),
    ]
    skip = np.select(causes, range(1, len(SKIPS)), 0)
    scored &= skip == 0
    load, deflection = np.where(scored, load, np.nan), np.where(scored, deflection, np.nan)
    return Window(*limits[:2], start, end, load, deflection, over_cracked, over_uncracked, skip, limits, gap)


@also_takes_json
def pack_test(specimen: Specimen, record: Record, envelope: Floats) -> Row:
    """Pack a test as it stands, keeping what scoring needs of its envelope (in N and mm)."""
    return with_envelope(pack(specimen, record), envelope)


def with_envelope(row: Row, envelope: Floats, **found: float) -> Row:
    """A long envelope keeps its ends, and the readings around each default level."""
    if envelope.shape[1] <= WHOLE_ENVELOPE:
        return row.having(envelope, **found)
    loads = envelope[0]
    limits = find_limits(LoadedBeams(Frame.of([row.having(envelope[:, :0], **found)]), BASELINE), BASELINE, loads[-1:])
    levels = _levels(np.maximum(limits.start, loads[0]), np.minimum(limits.end, loads[-1]), BASELINE.levels)
    around = np.searchsorted(loads, levels) + np.array([-1, 0, 1])
    kept = np.unique(np.clip([0, *around.ravel(), len(loads)], 0, len(loads) - 1))
    return row.having(envelope[:, kept], abridged=True, **found)
