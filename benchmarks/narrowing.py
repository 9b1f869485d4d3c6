"""Which ways of narrowing the comparable tests make better ranges for a series that is left out.

    python -m benchmarks.narrowing

It uses the seed data and both collections, which it downloads unless they are in the cache.
"""

from collections.abc import Iterator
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


def _losses(plain: Errors, narrowed: Errors) -> Iterator[tuple[int, float, float]]:
    """The series of each specimen that has a range either way, and its loss before and after."""
    trials = leave_series_out(plain)
    before, after = _pinball_loss(trials), _pinball_loss(leave_series_out(narrowed))
    both = ~np.isnan(before + after)
    return zip(np.broadcast_to(trials.series, both.shape)[both], before[both], after[both], strict=True)


def _compare(words: str, *pairs: tuple[Errors, Errors]) -> None:
    series, before, after = np.transpose([row for pair in pairs for row in _losses(*pair)])
    own = [series == id for id in np.unique(series)]
    change = np.array([(after - before)[one].mean() for one in own]) / np.mean([before[one].mean() for one in own])
    print(f"| {words} | {change.mean():+.1%} | {change.std(ddof=1) / np.sqrt(len(change)):.1%} |")


def _whether_cracked_or_not(errors: Errors) -> Errors:
    return replace(errors, properties={name: one for name, one in errors.properties.items() if name != "uncracked"})


def main() -> None:
    stored, kind = deflectdb.load(deflectdb.load(), deflectdb.fetch("all")).selection, Kind("steel", "simple")
    models = [model for model in MODELS.values() if model.design_code and "steel" in model.bar_kinds]
    methods = [method for method in METHODS.values() if not method.for_frp]
    print("| narrowed by | change in the loss | its standard error over series |\n|---|---|---|")
    first = first_loading_errors(stored, kind, models, Options())
    _compare("first loading: a point near the load", (replace(first, load_tolerance=None), first))
    for name in ("rho_percent", "height", "strength_mpa", "span_depth"):
        _compare(f"first loading: then {name}", (first, replace(first, narrowing={name: FACTORS[name]})))
    for quantity in ("total", "growth"):
        used = [sustained_errors(stored, kind, method, Options(), quantity) for method in methods]
        plain = [replace(one, narrowing={}) for one in used]
        _compare(f"{quantity}: cracked or not", *((_whether_cracked_or_not(one), one) for one in plain))
        for name, factor in FACTORS.items():
            _compare(f"{quantity}: then {name}", *((one, replace(one, narrowing={name: factor})) for one in plain))
        _compare(f"{quantity}: then {' and '.join(used[0].narrowing)}", *zip(plain, used, strict=True))


if __name__ == "__main__":
    main()
