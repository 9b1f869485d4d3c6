"""A 90% range for a predicted deflection, from the model's record on comparable stored beams."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...mechanics.arrays import Bools, Floats, Ints
from ...mechanics.catalogue import Model
from ..options import Options
from ..ratios.frame import KN, Frame
from ..ratios.loaded_beams import Rig
from ..ratios.scores import Scores
from ..ratios.selection import Selection
from ..results import Predictions

LEAST = 8  # specimens, for any range
PERCENTILES_FROM = 40  # with fewer specimens, the tails come from a log-normal fit
NARROW_DOWN_TO = 60
MOST = 2000
LOAD_TOLERANCE = 1.25  # how far a stored point's M_a/M_cr may be from that asked for
_MEASURED = ("cracking_load", "cracking_stress", "modulus", "published_ig", "published_icr", "published_mcr")
_STEP = 0.02  # loads this near each other, in ln(M_a/M_cr), share one range


def _comparable(stored: Frame, beam: Frame) -> tuple[Bools, list[str]]:
    """The support and the bars always match. Each further likeness is asked for only while enough beams have it."""

    def same(column: str) -> tuple[Bools, str]:
        return stored[column] == beam[column], f"{column} is {beam.labels(column)[0]}"

    rho = beam["rho_percent"][0]
    near_rho = (
        np.abs(np.log(stored["rho_percent"] / rho)) <= np.log(2),
        f"rho_percent is {rho / 2:.3g} to {2 * rho:.3g}",
    )
    chosen = (stored["specimen_id"] != beam["specimen_id"]) & (stored.envelopes.count > 0)
    chosen &= (stored["reloading"] == 0) & (stored["sustained"] == 0)
    criteria = []
    for order, (alike, words) in enumerate(
        (same("support"), same("bar_kind"), near_rho, *map(same, ("shape", "concrete_class", "loading")))
    ):
        if order < 2 or len(np.unique(stored["specimen_id"][chosen & alike])) >= NARROW_DOWN_TO:
            chosen &= alike
            criteria.append(words)
    if chosen.sum() > MOST:
        chosen[np.flatnonzero(chosen)[:-MOST]] = False
        criteria.append(f"the latest {MOST:,} records")
    return chosen, criteria


def central_bounds(log_ratios: Floats) -> tuple[float, float]:
    """Between which ln(predicted/measured) of one more beam falls, nine times in ten."""
    from scipy.special import stdtrit

    count = len(log_ratios)
    if count < LEAST:
        return np.nan, np.nan
    if count >= PERCENTILES_FROM:
        low, high = np.quantile(log_ratios, [0.05, 0.95], method="weibull")
        return low, high
    margin = stdtrit(count - 1, 0.95) * log_ratios.std(ddof=1) * np.sqrt(1 + 1 / count)
    return log_ratios.mean() - margin, log_ratios.mean() + margin


class _Comparison(NamedTuple):
    scores: Scores
    criteria: list[str]

    def nearest(self, log_overload: float) -> tuple[Ints, Ints]:
        """The levels and the tests. Each specimen speaks once: with its point nearest to this ln(M_a/M_cr)."""
        distance = np.abs(np.nan_to_num(np.log(self.scores.overload), nan=np.inf) - log_overload)
        tests = np.flatnonzero(distance.min(axis=0) <= np.log(LOAD_TOLERANCE))
        tests = tests[np.unique(self.scores.frame["specimen_id"][tests], return_index=True)[1]]
        return distance.argmin(axis=0)[tests], tests


def _compare(beam: Frame, stored: Selection, models: Sequence[Model], options: Options) -> _Comparison:
    chosen, criteria = _comparable(stored.frame, beam)
    # The stored beams are predicted from no more than is known of this one, or the range would leave out
    # the error in M_cr. And from below cracking, or only those that cracked early would count near it.
    unknown = [name for name in _MEASURED if np.isnan(beam[name][0])]
    comparable = replace(stored, frame=stored.frame.take(np.flatnonzero(chosen)))
    return _Comparison(comparable.score(models, replace(options, window_from=0.5, levels=30), unknown), criteria)


def add_ranges(result: Predictions, beam: Frame, stored: Selection, models: Sequence[Model], options: Options) -> None:
    """Give each item of a prediction `low_mm` and `high_mm`, and the result its `comparable` beams."""
    scores, criteria = comparison = _compare(beam, stored, models, options)
    specimens, rig = scores.frame.whole("specimen_id"), Rig(beam, options)
    overload = rig.moment(KN * result["load_kn"]) / rig.beam().mcr
    steps, step_of_load = np.unique(np.round(np.log(np.clip(overload, 1e-2, 1e6)) / _STEP), return_inverse=True)
    points = [comparison.nearest(step * _STEP) for step in steps]

    for item in result["items"]:
        samples = [np.log(ratios[~np.isnan(ratios)]) for ratios in (scores.ratios[item["model"]][at] for at in points)]
        low, high = np.array([central_bounds(sample) for sample in samples])[step_of_load].T
        counts = np.array([len(sample) for sample in samples])[step_of_load]
        reason = (
            f"A range needs {LEAST} comparable specimens scored near the load's M_a/M_cr; n_comparable counts them."
        )
        item.update(
            {
                "low_mm": item["deflection_mm"] / np.exp(high),
                "high_mm": item["deflection_mm"] / np.exp(low),
                "n_comparable": counts,
                "no_range_reason": reason if (counts < LEAST).any() else None,
            }
        )
    used = ~np.isnan(scores.load).all(axis=0)
    result["comparable"] = {
        "criteria": criteria,
        "n_series": len(np.unique(scores.frame["series_id"][used])),
        "n_specimens": len(np.unique(specimens[used])),
        "specimen_ids": np.unique(specimens[used]).tolist(),
    }


@dataclass(frozen=True, kw_only=True)
class TrackRecord:
    """How a model did on comparable tests near one load, and so where a real beam's immediate deflection would lie."""

    model: str
    name: str
    criteria: list[str]
    n_series: int
    n_specimens: int
    specimen_ids: list[int]
    mean: float
    sd: float
    immediate_mm: float
    low_mm: float
    high_mm: float


def track_record(
    stored: Selection, beam: Frame, model: Model, options: Options, overload: float, immediate: float
) -> TrackRecord | str:
    """Or why there is none."""
    scores, criteria = comparison = _compare(beam, stored, [model], options)
    levels, tests = comparison.nearest(np.log(max(overload, 1e-2)))
    ratios = scores.ratios[model.id][levels, tests]
    tests, ratios = tests[~np.isnan(ratios)], ratios[~np.isnan(ratios)]
    if len(tests) < LEAST:
        return f"It takes {LEAST} comparable tests near this M_a/M_cr of {overload:.2g}, and there are {len(tests)}."
    low, high = central_bounds(np.log(ratios))
    return TrackRecord(
        model=model.id,
        name=model.name,
        criteria=[*criteria, f"M_a/M_cr is {overload / LOAD_TOLERANCE:.2g} to {overload * LOAD_TOLERANCE:.2g}"],
        n_series=len(np.unique(scores.frame["series_id"][tests])),
        n_specimens=len(tests),
        specimen_ids=scores.frame.whole("specimen_id")[tests].tolist(),
        mean=float(ratios.mean()),
        sd=float(ratios.std(ddof=1)),
        immediate_mm=immediate,
        low_mm=float(immediate / np.exp(high)),
        high_mm=float(immediate / np.exp(low)),
    )
