"""From described tests and their stored readings to packed rows: corrected, checked, and searched for yielding."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...descriptions import Record, Specimen
from ...descriptions.corrections import Corrections, Readings
from ..curves.checks import CODES, Check, check_curve
from ..curves.checks.findings import Expected
from ..curves.checks.landmarks import SearchedCurve
from ..curves.envelope import envelope
from ..curves.yielding import yield_load
from ..options import BASELINE
from .frame import KN, Frame, Row, pack
from .loaded_beams import LoadedBeams
from .sustained import history
from .window import find_limits, with_envelope


class Test(NamedTuple):
    specimen: Specimen
    record: Record
    readings: Callable[[], Readings]  # fetched in its turn, so that one record's are in memory at a time


class CheckedRecord(NamedTuple):
    row: Row
    checks: list[Check]


def _expectations(frame: Frame) -> Iterator[tuple[Expected, bool]]:
    """For each test, also whether it has steel in tension whose yield strength is not given."""
    beams, sections = LoadedBeams(frame, BASELINE), frame.sections
    beam, limits = beams.beam(), find_limits(beams, BASELINE, np.full(len(frame), np.inf))
    per_inertia = KN * beams.compliance / beam.ec
    cracking = limits.cracking_load - np.where(np.isnan(frame["cracking_load"]), beams.weight_load, 0)
    columns = per_inertia / beam.iunc, per_inertia / beam.icr, cracking / KN, limits.start / KN, limits.end / KN
    unknown = (sections.total(np.where(sections.in_tension, np.isnan(sections.bars.strength), 0.0)) > 0) & (
        frame.labels("bar_kind") != "frp"
    )
    return zip(map(Expected._make, np.transpose(columns).tolist()), unknown.tolist(), strict=True)


def prepare_records(tests: Sequence[Test]) -> Iterator[CheckedRecord]:
    """Corrects and checks each record's curve, and packs its envelope with its specimen into a row for scoring."""
    if not tests:
        return
    rows = [pack(test.specimen, test.record) for test in tests]
    for test, row, (expected, may_yield) in zip(tests, rows, _expectations(Frame.of(rows)), strict=True):
        readings, corrections = test.readings(), test.record.corrections or Corrections()
        if test.record.sustained:
            yield CheckedRecord(row.having(history(*readings[:2])), [])
            continue
        curve = SearchedCurve(*corrections.apply(readings))
        yields_at = yield_load(curve, expected) if may_yield else None
        if yields_at:
            expected = expected._replace(to_kn=min(expected.to_kn, yields_at))
        # A reloading starts from what the first loading left, and is not scored.
        reloading = test.record.history == "reloading"
        checks = [] if reloading else check_curve(readings, expected, corrections, test.record.accepted_checks, curve)
        blocked = next((list(CODES).index(check.code) + 1 for check in checks if check.blocks), 0)
        rising = envelope(curve.at_highs.load_kn, curve.at_highs.deflection_mm)
        yield CheckedRecord(with_envelope(row, rising, blocked=blocked, yield_load=KN * (yields_at or np.nan)), checks)
