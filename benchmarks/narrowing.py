"""Which ways of narrowing the comparable tests make better ranges for a series that is left out.

    python -m benchmarks.narrowing

It uses the seed data and both collections, which it downloads unless they are in the cache.
"""

from dataclasses import replace

import numpy as np

import deflectdb
from deflectdb.mechanics.arrays import Floats
from deflectdb.mechanics.long_term_methods import METHODS
from deflectdb.mechanics.models import MODELS
from deflectdb.scoring.fitting.coverage import Trials, leave_series_out
from deflectdb.scoring.fitting.evidence import Errors, Kind, first_loading_errors, sustained_errors
from deflectdb.scoring.options import Options

ENDS = (0.05, 0.25, 0.75, 0.95)  # of the 90% and 50% ranges
FACTORS = {"overload": 2, "rho_percent": 2, "height": 1.5, "strength_mpa": 1.5, "span_depth": 1.5, "days": 2, "age": 2}


def _pinball_loss(trials: Trials) -> Floats:
    """For each model and specimen. It is least for ranges that are narrow and still hold their share."""
    misses = [-trials.log_ratios - np.log(trials.distribution.factor(end)) for end in ENDS]
    return np.sum([np.maximum(end * miss, (end - 1) * miss) for end, miss in zip(ENDS, misses, strict=True)], axis=0)


def _compare(words: str, plain: Errors, narrowed: Errors) -> None:
    trials = leave_series_out(plain)
    before, after = _pinball_loss(trials), _pinball_loss(leave_series_out(narrowed))
    both = ~np.isnan(before + after)
    own = [both & (trials.series == id) for id in np.unique(trials.series[both.any(axis=0)])]
    change = np.array([(after - before)[one].mean() for one in own]) / np.mean([before[one].mean() for one in own])
    print(f"| {words} | {change.mean():+.1%} | {change.std(ddof=1) / np.sqrt(len(change)):.1%} |")


def main() -> None:
    stored, kind = deflectdb.load(deflectdb.load(), deflectdb.fetch("all")).selection, Kind("steel", "simple")
    models = [model for model in MODELS.values() if model.design_code and "steel" in model.bar_kinds]
    methods = [method for method in METHODS.values() if not method.for_frp]
    print("| narrowed by | change in the loss | its standard error over series |\n|---|---|---|")
    first = first_loading_errors(stored, kind, models, Options())
    _compare("first loading: a point near the load", replace(first, load_tolerance=None), first)
    for name in ("rho_percent", "height", "strength_mpa", "span_depth"):
        _compare(f"first loading: then {name}", first, replace(first, narrowing={name: FACTORS[name]}))
    for quantity in ("total", "growth"):
        used = sustained_errors(stored, kind, methods, Options(), quantity)
        plain = replace(used, narrowing={})
        for name, factor in FACTORS.items():
            _compare(f"{quantity}: {name}", plain, replace(used, narrowing={name: factor}))
        _compare(f"{quantity}: {' and '.join(used.narrowing)}", plain, used)


if __name__ == "__main__":
    main()
