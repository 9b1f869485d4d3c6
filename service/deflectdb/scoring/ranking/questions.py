"""The three questions that users ask: which formula for steel bars, which for FRP, and which after years under load.

Each is a ranking of only the models that are written for such beams, all of them on the same beams.
"""

from dataclasses import replace

import numpy as np

from ...mechanics.arrays import Bools
from ...mechanics.catalogue import Model
from ..options import QUESTIONS, Options
from ..ratios.frame import CATEGORIES, Frame
from ..ratios.scores import Skip
from ..ratios.selection import Selection
from ..ratios.sustained import Sustained
from ..results import Answer, Answers, Skipped
from .accuracy import LISTED_SKIPS, Ranking, skip_count, skipped_records, warnings
from .comparison import enough
from .recommendations import code_advice, expected_error

TITLES = {
    "steel": "Steel bars, at first loading",
    "frp": "FRP bars, at first loading",
    "long-term": "Under sustained load",
}


def _has_bars(frame: Frame, kind: str) -> Bools:
    return frame["bar_kind"] == CATEGORIES["bar_kind"].index(kind)


def _n_specimens(frame: Frame, tests: Bools) -> int:
    return len(np.unique(frame["specimen_id"][tests]))


class Question:
    """The tests that a question is about, scored by the models that are written for them."""

    def __init__(self, selection: Selection, options: Options) -> None:
        """`options.question` says which it is."""
        assert options.question
        self.name, self.options = options.question, replace(options, paired=False)
        if self.name == "long-term":
            # No method is written for both kinds of bar, so the question is about the commoner kind.
            self._about: Selection = Sustained.of(selection)
            frame = self._about.frame
            self.bar_kind = max(("steel", "frp"), key=lambda kind: _n_specimens(frame, _has_bars(frame, kind)))
        else:
            self.bar_kind = self.name
            self._about = selection.only(_has_bars(selection.frame, self.name) & (selection.frame["sustained"] == 0))
        self.models = [model for model in self._about.models() if self.bar_kind in model.bar_kinds]
        self._scores = self._about.score(self.models, self.options)
        self._scorable: Bools = np.asarray(~np.isnan(self._scores.load).all(axis=0))
        self._common, self._left_out = self._common_tests()

    def _common_tests(self) -> tuple[Bools, list[Skip]]:
        """The tests that every model with a claim to a rank scores, and why each of the others is left out."""
        frame = self._about.frame
        other_bars = self._scorable & ~_has_bars(frame, self.bar_kind)
        candidates = self._scorable & ~other_bars
        left_out = [
            Skip(None, "It has another kind of bar in tension. Filter by bar_kind.", np.flatnonzero(other_bars))
        ]
        total = _n_specimens(frame, candidates)
        citations = [self._about.source(id).citation for id in np.unique(frame.whole("series_id")[candidates]).tolist()]

        def has_claim(model: Model) -> bool:
            fitted = model.fitted_to and any(map(model.fitted_to.is_cited_by, citations))
            return model.confirmed and not model.reference and not fitted

        common = candidates.copy()
        for model in filter(has_claim, self.models):
            scored = candidates & ~np.isnan(self._scores.ratios[model.id]).all(axis=0)
            if (common & ~scored).any() and enough(np.array(_n_specimens(frame, scored)), total):
                own = (skip for skip in self._scores.skips if skip.model == model.id)
                left_out += [replace(skip, tests=skip.tests[common[skip.tests]]) for skip in own]
                common &= scored
        return common, [skip for skip in left_out if len(skip.tests)]

    @property
    def selection(self) -> Selection:
        """The tests on which the models are ranked, and no others."""
        return self._about.only(self._common)

    def _ranking(self) -> Ranking:
        for ratios in self._scores.ratios.values():
            ratios[:, ~self._common] = np.nan
        return Ranking(self._about, self.models, self.options, scores=self._scores)

    def _left_out_records(self) -> list[Skipped]:
        return [record for skip in self._left_out for record in skipped_records(self._scores, skip)][:LISTED_SKIPS]

    def answer(self) -> Answer:
        frame, ranking = self._about.frame, self._ranking()
        rows, verdict, n_specimens = ranking.rows(), ranking.verdict(), _n_specimens(frame, self._common)
        leader = rows[0] if rows and rows[0]["rank"] and not verdict["too_little"] else None
        return {
            "question": self.name,
            "title": TITLES[self.name],
            "bar_kind": self.bar_kind,
            "n_specimens": n_specimens,
            "n_series": len(np.unique(frame["series_id"][self._common])),
            "verdict": verdict,
            "expected_error": leader and expected_error(leader),
            "rows": rows,
            "codes": [code_advice(row) for row in rows if row["design_code"]],
            "n_left_out": _n_specimens(frame, self._scorable) - n_specimens,
            "left_out": self._left_out_records(),
            "skipped_counts": [skip_count(skip) for skip in self._scores.skips if skip.model is None],
            "warnings": warnings(replace(self._scores, cautions={None: self._scores.cautions[None]})),
        }


def summary(selection: Selection, options: Options) -> Answers:
    frame = selection.frame
    return {
        "items": [Question(selection, replace(options, question=name)).answer() for name in QUESTIONS],
        "n_mixed": _n_specimens(frame, _has_bars(frame, "mixed")),
    }


def asked_about(selection: Selection, options: Options, sustained: bool = False) -> Selection:
    """The tests of `options.question` if there is one. Otherwise all, or all that were under a sustained load."""
    if options.question:
        return Question(selection, options).selection
    return Sustained.of(selection) if sustained else selection
