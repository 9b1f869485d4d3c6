"""Which loads a test is scored at, and whether its stiffness can be believed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..compat import also_takes_json
from ..descriptions.records import Record
from ..descriptions.specimens import Specimen
from ..mechanics.arrays import Bools, Floats, Ints
from .checks import CODES
from .frame import KN, Frame, Row, pack
from .options import BASELINE, Options
from .rig import Rig

# A longer envelope is abridged to the readings that the default levels need.
WHOLE_ENVELOPE = 128

SOFT, STIFF = 0.5, 1.5  # I_exp/I_cr and I_exp/I_unc that earn a warning
TOO_SOFT, TOO_STIFF = 0.1, 5.0  # and those that point to a wrong unit or support

NEAR_YIELD = 0.9  # of the load at a yield plateau: a window that reaches this is cut back
HEAVY = 0.25  # of M_cr: from this moment of its own weight, a beam with an empty window gets another
LEAST_START = 0.1  # of that window's end, so that it keeps clear of the noise around zero

# Yields the whole envelope, in N and mm, of each record asked for by id.
Envelopes = Callable[[list[int]], Iterator[Floats]]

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
    "No deflection in the window is positive.",
)
PLACED = SKIPS[-4:-1]  # the reasons for which it helps to know where the window lies


class Limits(NamedTuple):
    """Per test, in N: the window before it is cut to the readings, and what it was taken from."""

    cracking_load: Floats
    elastic_load: Floats
    start: Floats
    end: Floats
    short_of_yield: Bools  # a plateau in the curve set the end
    counts_weight: Bools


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

    @property
    def scored(self) -> Bools:
        return ~np.isnan(self.load)


def placed(reason: str, start: float, end: float, first: float, last: float) -> str:
    """A reason, with where one test's window and readings lie, in N, if that is what it is about."""
    if reason not in PLACED:
        return reason
    lie = f"It is at {last / KN:.4g}" if first == last else f"They run from {first / KN:.4g} to {last / KN:.4g}"
    return f"{reason} {lie} kN, and the window runs from {start / KN:.4g} to {end / KN:.4g} kN."


def reason(frame: Frame, window: Window, test: int) -> str | None:
    """Why this test is not scored."""
    first, last = frame.envelopes.take(slice(test, test + 1)).ends()
    cause = SKIPS[window.skip[test]]
    return cause and placed(cause, window.limits.start[test], window.limits.end[test], first[0], last[0])


def weight_load(rig: Rig) -> Floats:
    """The applied load that bends a beam as much as its own weight does."""
    return Rig(rig.frame, Options()).weight_moment / rig.lever


def find_limits(rig: Rig, options: Options, last: Floats) -> Limits:
    """`rig` is under `BASELINE`. `last` is the envelope's highest load."""
    frame, failure = rig.frame, rig.frame["failure_load"]

    def service(elastic: Floats) -> Floats:
        return np.where(
            np.isnan(failure), options.window_to * elastic, np.minimum(options.window_to * failure, elastic)
        )

    cracking, elastic = rig.beam().mcr / rig.lever, rig.elastic_moment() / rig.lever
    yields = (service(elastic) > NEAR_YIELD * frame["yield_load"]) & (frame["yield_load"] < elastic)
    elastic = np.where(yields, frame["yield_load"], elastic)
    start, end = options.window_from * cracking, service(elastic)
    heavy = (start > np.minimum(end, last) * (1 + 1e-12)) & np.isnan(frame["cracking_load"])
    if heavy.any():
        weight = weight_load(rig)
        net_end = service(np.where(yields, elastic, elastic - weight))
        net_start = np.maximum(options.window_from * (cracking - weight), LEAST_START * np.minimum(net_end, last))
        heavy &= (weight >= HEAVY * cracking) & (net_start < net_end)
        start, end = np.where(heavy, net_start, start), np.where(heavy, net_end, end)
    return Limits(cracking, elastic, start, end, yields, heavy)


def _levels(start: Floats, end: Floats, count: int) -> Floats:
    """Evenly spaced loads. The last is exactly `end`, and one level is the upper end."""
    return end - np.linspace(1 if count > 1 else 0, 0, count)[:, None] * (end - start)


def find_window(frame: Frame, options: Options, envelopes: Envelopes | None = None) -> Window:
    """`envelopes` is needed for abridged records, when the levels are not the default ones."""
    rig = Rig(frame, BASELINE)
    first, last = np.where(frame["sustained"] > 0, np.nan, frame.envelopes.ends())
    limits = find_limits(rig, options, last)
    start, end = np.maximum(limits.start, first), np.minimum(limits.end, last)
    # The last level is the service load, or the nearest reading to it when the window is empty.
    load = np.clip(_levels(start, end, options.levels), first, last)
    deflection = frame.envelopes.interpolate(load)
    if not options.on_default_levels and len(abridged := np.flatnonzero(frame["abridged"])):
        assert envelopes is not None
        for test, whole in zip(abridged, envelopes(frame.whole("record_id")[abridged].tolist()), strict=True):
            deflection[:, test] = np.interp(load[:, test], whole[0], whole[1])

    iexp = rig.inertia(load[-1], deflection[-1])
    over_cracked, over_uncracked = iexp / rig.beam().icr, iexp / rig.beam().iunc
    scored = deflection > 0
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
        ~scored.any(axis=0),
    ]
    skip = np.select(causes, range(1, len(SKIPS)), 0)
    scored &= skip == 0
    load, deflection = np.where(scored, load, np.nan), np.where(scored, deflection, np.nan)
    return Window(*limits[:2], start, end, load, deflection, over_cracked, over_uncracked, skip, limits)


@also_takes_json
def pack_test(specimen: Specimen, record: Record, envelope: Floats) -> Row:
    """Pack a test as it stands, keeping what scoring needs of its envelope (in N and mm)."""
    return with_envelope(pack(specimen, record), envelope)


def with_envelope(row: Row, envelope: Floats, **found: float) -> Row:
    """A long envelope keeps its ends, and the readings around each default level."""
    if envelope.shape[1] <= WHOLE_ENVELOPE:
        return row.having(envelope, **found)
    loads = envelope[0]
    limits = find_limits(Rig(Frame.of([row.having(envelope[:, :0], **found)]), BASELINE), BASELINE, loads[-1:])
    levels = _levels(np.maximum(limits.start, loads[0]), np.minimum(limits.end, loads[-1]), BASELINE.levels)
    around = np.searchsorted(loads, levels) + np.array([-1, 0, 1])
    kept = np.unique(np.clip([0, *around.ravel(), len(loads)], 0, len(loads) - 1))
    return row.having(envelope[:, kept], abridged=True, **found)
