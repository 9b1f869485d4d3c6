"""I_exp/I_e of every model at every scored point."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...mechanics.arrays import Bools, Floats, Ints
from ...mechanics.catalogue import Model
from ..options import Options
from .frame import Frame
from .loaded_beams import AtLoads, LoadedBeams
from .warnings import RESTRAINED, model_warnings, restrained, window_warnings
from .window import PLACED, SKIPS, Envelopes, Window, find_window, placed

# Points worked on at a time. More take more memory, and fewer spend their time between the calls of NumPy.
CHUNK_POINTS = 100_000
_MANY_RATIOS = 10_000_000  # more are kept in single precision, which halves a large ranking's memory

UNPAIRED = "Not every model asked for can score it, and paired is true."


@dataclass(frozen=True)
class Skip:
    """Tests left out for one reason, by one model or (with no model) by all."""

    model: str | None
    reason: str
    tests: Ints


@dataclass
class Scores:
    """Arrays are (levels, tests), and NaN where nothing is scored."""

    frame: Frame
    load: Floats
    deflection: Floats
    overload: Floats  # M_a/M_cr under the ACI law
    ratios: dict[str, Floats]
    skips: list[Skip] = field(default_factory=list)
    # How many scored records earn each warning, by model; None holds those of all models.
    cautions: dict[str | None, Counter[str]] = field(default_factory=dict)
    limits: Floats = field(default_factory=lambda: np.empty((2, 0)))  # each window's start and end, before it is cut
    gaps: Floats = field(default_factory=lambda: np.empty((2, 0)))  # as `Window.gap`
    slender: Bools = field(default_factory=lambda: np.empty(0, bool))  # the ratio is of whole deflections
    days: Floats | None = None  # under a sustained load

    def reason(self, skip: Skip, test: int) -> str:
        """Why this test is left out, with its own figures where they help."""
        if skip.reason not in PLACED:
            return skip.reason
        readings = self.frame.envelopes.take(slice(test, test + 1))
        return placed(skip.reason, self.limits[:, test], readings, self.gaps[:, test])


def parts(frame: Frame, options: Options) -> list[slice]:
    size = max(CHUNK_POINTS // options.levels, 1)
    return [slice(start, start + size) for start in range(0, len(frame), size)]


def chunks(
    frame: Frame, options: Options, envelopes: Envelopes | None, unknown: Sequence[str] = ()
) -> Iterator[tuple[slice, LoadedBeams, Window]]:
    """The models are not told the `unknown` columns. The window still is."""
    for part in parts(frame, options):
        tests = frame.take(part)
        yield (
            part,
            LoadedBeams(tests.without(unknown) if unknown else tests, options),
            find_window(tests, options, envelopes),
        )


class Measured:
    """Tests with their scored points. The loads and deflections are (levels, tests), and NaN where there is none."""

    def __init__(self, beams: LoadedBeams, load: Floats, deflection: Floats, slender: Bools) -> None:
        self.beams, self.deflection, self.unscored = beams, deflection, np.isnan(load)
        self._slender_tests = np.flatnonzero(slender)
        # Unscored points take a load that is valid and cracks the beam, which keeps models on their fast path.
        self._loaded = AtLoads(beams, np.where(self.unscored, 2 * beams.beam().mcr / beams.lever, load), slender)

    def ratios(self, model: Model) -> tuple[Floats, Bools]:
        """δ_predicted/δ_measured, and the tests that the model fails. If it does at one point, it scores none."""
        with np.errstate(all="ignore"):
            predicted = self._loaded.deflection(model)
            ratios = predicted / self.deflection
            if len(tests := self._slender_tests):
                whole = self.deflection[:, tests] + self.beams.weight_deflection(model, tests)
                ratios[:, tests] = predicted[:, tests] / whole
        usable = (ratios > 1e-37) & (ratios < 1e37)
        if self.beams.options.scope == "own":
            usable &= ~self.beams.out_of_scope(model)
        failed = np.asarray(~(usable | self.unscored).all(axis=0))
        if failed.any():
            ratios[:, failed] = np.nan
        return ratios, failed


def ratio(beams: LoadedBeams, window: Window, model: Model) -> Floats:
    return Measured(beams, window.load, window.deflection, window.limits.counts_weight).ratios(model)[0]


def score(
    frame: Frame,
    models: Sequence[Model],
    options: Options,
    envelopes: Envelopes | None = None,
    unknown: Sequence[str] = (),
) -> Scores:
    shape = (options.levels, len(frame))
    kind = np.float32 if options.levels * len(frame) * len(models) > _MANY_RATIOS else float
    scores = Scores(
        frame, np.empty(shape), np.empty(shape), np.empty(shape), {m.id: np.empty(shape, kind) for m in models}
    )
    scores.cautions = {key: Counter() for key in (None, *scores.ratios)}
    scores.limits, scores.gaps = np.empty((2, 2, len(frame)))
    scores.slender = np.empty(len(frame), bool)
    skips: dict[tuple[str | None, str], list[Ints]] = {}

    def skip(model: str | None, reason: str, tests: Bools, part: slice) -> None:
        skips.setdefault((model, reason), []).append(np.flatnonzero(tests) + part.start)

    for part, beams, window in chunks(frame, options, envelopes, unknown):
        scores.load[:, part], scores.deflection[:, part] = window.load, window.deflection
        scores.overload[:, part] = beams.moment(window.load) / beams.beam().mcr
        scores.limits[:, part] = window.limits.start, window.limits.end
        scores.gaps[:, part], scores.slender[part] = window.gap, window.limits.counts_weight
        usable = window.skip == 0
        for cause in np.unique(window.skip[~usable]):
            skip(None, str(SKIPS[cause]), window.skip == cause, part)
        scored, measured = {}, Measured(beams, window.load, window.deflection, window.limits.counts_weight)
        for model in sorted(models, key=lambda model: model.law):
            scores.ratios[model.id][:, part], failed = measured.ratios(model)
            scored[model.id] = usable & ~failed
            if failed.any():
                reasons = beams.why_not(model)
                for reason in sorted(set(reasons[failed])):
                    skip(model.id, reason, failed & (reasons == reason), part)
        if options.paired and (unpaired := usable & ~np.logical_and.reduce(list(scored.values()))).any():
            skip(None, UNPAIRED, unpaired, part)
            usable &= ~unpaired
            for ratios in scores.ratios.values():
                ratios[:, part][:, unpaired] = np.nan
        scores.cautions[None][RESTRAINED] += int(np.count_nonzero(restrained(beams.frame) & usable))
        for text, tests in window_warnings(window).items():
            scores.cautions[None][text] += int(np.count_nonzero(tests & usable))
        for model in models:
            for text, tests in model_warnings(beams, model).items():
                scores.cautions[model.id][text] += int(np.count_nonzero(tests & usable & scored[model.id]))

    scores.skips = [Skip(model, reason, np.concatenate(tests)) for (model, reason), tests in skips.items()]
    places = {id: place for place, id in enumerate(scores.cautions)}
    scores.skips.sort(key=lambda skip: places[skip.model])
    return scores
