"""A 90% range for a predicted deflection, from the model's record on comparable stored beams."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..mechanics.arrays import Bools, Floats
from ..mechanics.catalogue import Model
from .frame import KN, Frame
from .options import Options
from .results import Predictions
from .rig import Rig
from .selection import Selection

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
    chosen = (stored["specimen_id"] != beam["specimen_id"]) & (stored.envelopes.count > 0) & (stored["reloading"] == 0)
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


def add_ranges(result: Predictions, beam: Frame, stored: Selection, models: Sequence[Model], options: Options) -> None:
    """Give each item of a prediction `low_mm` and `high_mm`, and the result its `comparable` beams."""
    chosen, criteria = _comparable(stored.frame, beam)
    # The stored beams are predicted from no more than is known of this one, or the range would leave out
    # the error in M_cr. And from below cracking, or only those that cracked early would count near it.
    unknown = [name for name in _MEASURED if np.isnan(beam[name][0])]
    comparable = replace(stored, frame=stored.frame.take(np.flatnonzero(chosen)))
    scores = comparable.score(models, replace(options, window_from=0.5, levels=30), unknown)
    specimens, rig = scores.frame.whole("specimen_id"), Rig(beam, options)
    overload = rig.moment(KN * result["load_kn"]) / rig.beam().mcr
    steps, step_of_load = np.unique(np.round(np.log(np.clip(overload, 1e-2, 1e6)) / _STEP), return_inverse=True)

    # Each specimen speaks once: with its point nearest to the load asked for.
    stored_levels, points = np.nan_to_num(np.log(scores.overload), nan=np.inf), []
    for step in steps:
        distance = np.abs(stored_levels - step * _STEP)
        tests = np.flatnonzero(distance.min(axis=0) <= np.log(LOAD_TOLERANCE))
        tests = tests[np.unique(specimens[tests], return_index=True)[1]]
        points.append((distance.argmin(axis=0)[tests], tests))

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
