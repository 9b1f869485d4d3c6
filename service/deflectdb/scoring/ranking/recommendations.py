"""A row of a ranking in words that a designer can act on."""

import math

from ..results import AccuracyRow, CodeAdvice
from .verdict import LEAST_SERIES, LEAST_SPECIMENS


def expected_error(leader: AccuracyRow) -> str:
    """The ratio is predicted over measured, so its percentiles turn over."""
    assert leader["p05"] and leader["p95"]
    low, high = 1 / leader["p95"], 1 / leader["p05"]
    return (
        f"{leader['name']} ranks first, with a typical error of {leader['typical_error_percent']:.0f}%. "
        f"Nine in ten measured deflections were {low:.2f} to {high:.2f} times its prediction."
    )


def _safe_factor(row: AccuracyRow) -> float | None:
    """The factor on its predictions that covers 95% of the measured deflections, rounded up to a twentieth."""
    if row["n_specimens"] < LEAST_SPECIMENS or row["n_series"] < LEAST_SERIES or not row["p05"]:
        return None
    return math.ceil(20 / row["p05"] - 1e-9) / 20


def code_advice(row: AccuracyRow) -> CodeAdvice:
    name, factor = row["name"], _safe_factor(row)
    if factor is None:
        text = f"There are too few tests to judge {name}."
    else:
        text = (
            f"{name} predicts {row['mean']:.2f} times the measured deflection on average, "
            f"and too little in {row['share_underestimated']:.0%} of cases. "
        )
        if factor > 1:
            text += (
                f"Where deflection matters, multiply its result by {factor:.2f}, which covers 19 in 20 of these tests."
            )
        else:
            text += "As it stands, it covers 19 in 20 of these tests."
    if not row["confirmed"]:
        text += " We could not confirm its formula."
    return {
        "model": row["model"],
        "name": name,
        "confirmed": row["confirmed"],
        "n_specimens": row["n_specimens"],
        "mean": row["mean"],
        "share_underestimated": row["share_underestimated"],
        "typical_error_percent": row["typical_error_percent"],
        "safe_factor": factor,
        "text": text,
    }
