"""What a ranking allows one to say, in a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

from ...mechanics.catalogue import Model
from ..results import Verdict
from .bootstrap import TAIL
from .comparison import LEAST_PERCENT

LEAST_SPECIMENS = 10
LEAST_SERIES = 3
SURE = 0.9  # the share of resamples that a model must win to be called the best
MOST_NAMED = 3


class Entrant(NamedTuple):
    model: Model
    chance: float
    fitted_series: int = 0  # of those scored


def _said(text: str, best: str | None = None, tied: tuple[str, ...] = (), too_little: bool = False) -> Verdict:
    return {"text": text, "best": best, "tied": tied, "too_little": too_little}


def spoken(model: Model) -> str:
    """Its name without a comma or a full stop, which would blur a list."""
    name, _, variant = model.name.replace(" et al.", "").partition(", ")
    return f"{name} ({variant})" if variant else name


def verdict(ranked: Sequence[Entrant], n_specimens: int, n_series: int) -> Verdict:
    """`ranked` is in the order of rank."""
    basis = f"{n_specimens:,} beam{'s' * (n_specimens != 1)} from {n_series:,} series"
    if not n_specimens:
        return _said("No record can be scored, so there is nothing to rank.", too_little=True)
    if n_specimens < LEAST_SPECIMENS or n_series < LEAST_SERIES:
        needed = f"{LEAST_SPECIMENS} beams from {LEAST_SERIES} series"
        return _said(f"There is too little data to rank the models: {basis}, where it takes {needed}.", too_little=True)
    if not ranked:
        return _said(f"On {basis}, no model is ranked: each is a reference or scores under {LEAST_PERCENT}% of them.")
    leader = ranked[0]
    if leader.fitted_series and leader.chance >= SURE:
        fitted = f"it was fitted to {leader.fitted_series} of these series"
        return _said(f"On {basis}, {spoken(leader.model)} leads, but {fitted}, so none is called the best.")
    if len(ranked) == 1:
        return _said(f"On {basis}, {spoken(leader.model)} is the only model ranked.", leader.model.id)
    if leader.chance >= SURE:
        share = f"{int(100 * leader.chance + 1e-9)}% of resamples"
        return _said(f"On {basis}, {spoken(leader.model)} is the best, and wins {share}.", leader.model.id)
    runner_up = max(ranked[1:], key=lambda one: one.chance)
    close = (one for one in ranked if one is leader or one is runner_up or one.chance >= TAIL)
    tied = sorted(close, key=lambda one: -one.chance)
    return _said(f"On {basis}, {_tie_in_words(tied, leader)}.", tied=tuple(one.model.id for one in tied))


def _tie_in_words(tied: Sequence[Entrant], leader: Entrant) -> str:
    """Names the leader and the likeliest others, and counts the rest."""
    others = [one for one in tied if one is not leader][: MOST_NAMED - 1]
    named = [one for one in tied if one is leader or one in others]
    names = [spoken(one.model) for one in named]
    if rest := len(tied) - len(named):
        names.append(f"{rest} other{'s' * (rest > 1)}")
    fitted = "".join(
        f"; {spoken(one.model)} was fitted to {one.fitted_series} of these series" for one in named if one.fitted_series
    )
    return f"{', '.join(names[:-1])} and {names[-1]} cannot be told apart{fitted}"
