"""Which loads a test is scored at, and whether its stiffness can be believed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..mechanics.arrays import Bools, Floats, Ints
from .frame import Document, Frame, Row, pack
from .options import BASELINE, Options
from .rig import Rig

# A longer envelope is abridged to the readings that the default levels need.
WHOLE_ENVELOPE = 128

SOFT, STIFF = 0.5, 1.5  # I_exp/I_cr and I_exp/I_unc that earn a warning
TOO_SOFT, TOO_STIFF = 0.1, 5.0  # and those that point to a wrong unit or support

# Yields the whole envelope, in N and mm, of each record asked for by id.
Envelopes = Callable[[list[int]], Iterator[Floats]]

SKIPS = (
    None,
    "The record is a reloading; only first loadings are scored.",
    "The record has no readings with a positive load.",
    f"Implausible: I_exp is below {TOO_SOFT:g} I_cr, which points to a wrong unit or support.",
    f"Implausible: I_exp is above {TOO_STIFF:g} I_unc, which points to a wrong unit or support.",
    "The window is empty: the service load is below the start of the window, just past cracking.",
    "The window is empty: the readings do not reach between cracking and the service load.",
    "No deflection in the window is positive.",
)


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

    @property
    def scored(self) -> Bools:
        return ~np.isnan(self.load)


def _limits(rig: Rig, options: Options) -> tuple[Floats, Floats, Floats, Floats]:
    """The cracking load, P_el, and the window before it is clipped to the readings."""
    beam, failure = rig.beam(), rig.frame["failure_load"]
    cracking = beam.mcr / rig.lever
    elastic = rig.elastic_moment() / rig.lever
    end = np.where(np.isnan(failure), options.window_to * elastic, np.minimum(options.window_to * failure, elastic))
    return cracking, elastic, options.window_from * cracking, end


def _levels(start: Floats, end: Floats, count: int) -> Floats:
    """Evenly spaced loads. The last is exactly `end`, and one level is the upper end."""
    return end - np.linspace(1 if count > 1 else 0, 0, count)[:, None] * (end - start)


def find_window(frame: Frame, options: Options, envelopes: Envelopes | None = None) -> Window:
    """`envelopes` is needed for abridged records, when the levels are not the default ones."""
    rig = Rig(frame, BASELINE)
    first, last = frame.envelopes.ends()
    cracking, elastic, wanted_start, wanted_end = _limits(rig, options)
    start, end = np.maximum(wanted_start, first), np.minimum(wanted_end, last)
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
    strict = options.implausible == "skip"
    causes = [
        frame["reloading"] > 0,
        np.isnan(first),
        strict & (over_cracked < TOO_SOFT),
        strict & (over_uncracked > TOO_STIFF),
        (wanted_start > wanted_end) & ~no_width,
        (start > end) & ~no_width,
        ~scored.any(axis=0),
    ]
    skip = np.select(causes, range(1, len(SKIPS)), 0)
    scored &= skip == 0
    load, deflection = np.where(scored, load, np.nan), np.where(scored, deflection, np.nan)
    return Window(cracking, elastic, start, end, load, deflection, over_cracked, over_uncracked, skip)


def pack_test(specimen: Document, record: Document, envelope: Floats) -> Row:
    """Pack a test, keeping what scoring needs of its envelope (in N and mm)."""
    if envelope.shape[1] <= WHOLE_ENVELOPE:
        return pack(specimen, record, envelope)
    return pack(specimen, record, _abridge(Frame.single(specimen, record), envelope), abridged=True)


def _abridge(frame: Frame, envelope: Floats) -> Floats:
    """The envelope's ends, and the readings around each default level."""
    loads = envelope[0]
    *_, start, end = _limits(Rig(frame, BASELINE), BASELINE)
    levels = _levels(np.maximum(start, loads[0]), np.minimum(end, loads[-1]), BASELINE.levels)
    around = np.searchsorted(loads, levels) + np.array([-1, 0, 1])
    return envelope[:, np.unique(np.clip([0, *around.ravel(), len(loads)], 0, len(loads) - 1))]
