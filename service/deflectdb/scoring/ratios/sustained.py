"""Tests under a sustained load: what each long-term method predicts for them, and how well."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...mechanics.arrays import Bools, Floats
from ...mechanics.catalogue import EITHER, Model
from ...mechanics.creep import Ageing, Exposure
from ...mechanics.long_term import shrinkage_curvature
from ...mechanics.long_term_methods import METHODS, Held, Method
from ...mechanics.multipliers import Multiplier
from ..options import Options
from ..results import SustainedPredictions
from .frame import KN, Frame
from .loaded_beams import LoadedBeams
from .scores import UNPAIRED, Scores, Skip
from .selection import Selection
from .warnings import RESTRAINED, restrained
from .window import TOO_SOFT, TOO_STIFF

FIRST_DAY = 1.0  # scoring starts here, or at the first reading if that is later
LONGEST_GAP = 3.0  # an age between two readings is scored if their days are within this factor
_KEPT_AGES = 100  # of a long record. The default ten levels are among them

# The ranking takes models, so each long-term method is wrapped as one.
METHODS_AS_MODELS = {
    id: replace(method.model, id=id, name=method.name, grade=method.grade if method.confirmed else "C")
    for id, method in METHODS.items()
}


def _method(model: Model) -> Method:
    return model.method if isinstance(model, Multiplier) else METHODS[model.id]


def _ages(first: Floats, last: Floats, count: int) -> Floats:
    """Evenly spaced in log time. One level is the last reading."""
    start = np.minimum(np.maximum(first, FIRST_DAY), last)
    return np.clip(last * (start / last) ** np.linspace(1 if count > 1 else 0, 0, count)[:, None], first, last)


def history(days: Floats, deflection: Floats) -> Floats:
    """What scoring needs of a record: the last reading of each moment, and of very many, those at a hundred ages."""
    kept = np.flatnonzero(np.diff(days, append=np.inf) > 0)
    if len(kept) > 2 * _KEPT_AGES:
        around = np.searchsorted(days[kept], _ages(days[:1], days[-1:], _KEPT_AGES)) + np.array([-1, 0])
        kept = kept[np.unique(np.clip([0, *around.ravel()], 0, len(kept) - 1))]
    return np.array([days[kept], deflection[kept]])


@dataclass
class _Tests:
    beams: LoadedBeams

    @cached_property
    def has_frp(self) -> Bools:
        return self.beams.frame.sections.frp_share > 0

    def _by(self, method: Method, days: Floats) -> Floats:
        beams, frame = self.beams, self.beams.frame
        beam, load, last = beams.beam(method.model.law), frame["held_load"], frame.envelopes.ends()[1]
        size, cement = frame.sections.notional_size, frame.whole("cement")
        exposure = Exposure(beams.concrete, size, frame["humidity"], cement, frame["curing"], frame["age"])
        stated = np.array([frame["creep_coefficient"], frame["shrinkage_strain"]])
        known = Ageing(*(stated if beams.options.inputs != "code" else np.nan * stated))
        r = beam.mcr / beams.moment(load)
        at_zero = beams.weight_sag / (beam.ec * method.model.inertia(beam, beam.mcr / beams.weight_moment))
        shrunk: Floats = np.zeros(len(frame))  # the strain reached at loading
        if method.shrinks_with_time:
            shrunk = method.ageing(exposure, np.zeros(len(frame)), last, known).shrinkage

        def after(day: Floats) -> Floats:
            ageing = method.ageing(exposure, day, last, known)
            if beams.options.shrinkage_from == "loading":
                ageing = ageing._replace(shrinkage=ageing.shrinkage - shrunk)
            found = method.stiffness(Held(beam, r, r, exposure, day, ageing))
            curvature = found.curvature
            if method.shrinks_with_time and beams.options.shrinkage_from == "curing" and curvature.any():
                # The gauge was zeroed on a beam that had already warped, while it was still uncracked.
                modulus = found.steps["ec_long_mpa"]
                uncracked = beam.sections.uncracked(modulus)
                curvature = curvature - shrinkage_curvature(beam.sections, shrunk, modulus, uncracked)
            return beams.sag(load) / found.long + beams.k3 * curvature * beam.span**2 - at_zero

        shear = beams.options.shear * beams.shear_compliance * load / beam.ec
        return np.where(np.isnan(beam.mcr), np.nan, np.array([after(day) for day in days]).reshape(days.shape) + shear)

    def deflection(self, method: Method, days: Floats) -> Floats:
        """What a gauge zeroed under the beam's own weight would read. `days` is (ages, tests)."""
        with np.errstate(all="ignore"):
            found = self._by(method, days)
            if method.id == "aci" and self.has_frp.any():
                found = np.where(self.has_frp, self._by(METHODS["aci-440-11"], days), found)
        applies = (self.has_frp | (not method.for_frp)) & ~self.beams.out_of_scope(method.model)
        return np.where((found > 0) & applies, found, np.nan)

    def why_not(self, method: Method) -> np.ndarray:
        return np.where(method.for_frp & ~self.has_frp, "The method is for FRP bars.", self.beams.why_not(method.model))

    def warnings(self, method: Method) -> dict[str, Bools]:
        every = np.ones(len(self.has_frp), bool)
        found = {"It gives final values only, so it is scored at the last reading alone.": every & method.final_only}
        if method.model.bar_kinds == EITHER:
            return found
        if method.id == "aci":
            return found | {"The beam has FRP in tension, so aci-440-11 is used.": self.has_frp}
        return found | {
            "It is written for steel bars, and the beam has FRP in tension.": self.has_frp & (not method.for_frp)
        }


def _deflection_at(frame: Frame, days: Floats) -> Floats:
    """A reading's own, or between two close readings in log time. NaN where the readings are too far apart."""
    around = frame.envelopes.around(days)
    in_log_time = around._replace(x0=np.log(around.x0), x1=np.log(around.x1)).at(np.log(days))
    nearest = np.where(days - around.x0 <= around.x1 - days, around.y0, around.y1)
    between = np.where(around.x1 <= LONGEST_GAP * around.x0, in_log_time, np.nan)
    return np.where(around.ends_at(days), nearest, between)


def _window(beams: LoadedBeams) -> tuple[Floats, Floats, dict[str, Bools]]:
    """The ages and the deflections that are scored, and each reason for which a test is not."""
    frame, beam = beams.frame, beams.beam()
    first, last = frame.envelopes.ends()
    with np.errstate(all="ignore"):
        days = _ages(first, last, beams.options.levels)
        deflection = _deflection_at(frame, days)
        inertia = beams.sag(frame["held_load"]) / (beam.ec * deflection[-1])
    deflection[:-1][days[:-1] == days[-1]] = np.nan
    # Creep and shrinkage can make a beam look several times softer than a first loading may.
    implausible = (inertia < TOO_SOFT / 3 * np.minimum(beam.icr, beam.iunc)) | (inertia > TOO_STIFF * beam.iunc)
    causes = {
        "The record has no reading after a day or more under load.": ~(last >= FIRST_DAY),
        "No deflection is positive.": ~(deflection > 0).any(axis=0),
        "Implausible: the last deflection points to a wrong unit or support.": implausible
        & (beams.options.implausible == "skip"),
    }
    out = np.zeros(len(frame), bool)
    for reason, tests in causes.items():
        causes[reason], out = tests & ~out, out | tests
    scored = (deflection > 0) & ~out
    return np.where(scored, days, np.nan), np.where(scored, deflection, np.nan), causes


def last_ratios(beams: LoadedBeams, method: Method, growth: bool) -> tuple[Floats, Floats]:
    """The day of each test's last reading, and the method's predicted over measured deflection then.

    With `growth`, both are counted from loading, so a test needs a reading from before its first day.
    """
    tests, frame = _Tests(beams), beams.frame
    days, measured, _ = _window(beams)
    days, measured = days[-1:], measured[-1]
    predicted = tests.deflection(method, days)[0]
    if growth:
        first_day = frame.envelopes.ends()[0]
        measured = measured - np.where(first_day < FIRST_DAY, frame.envelopes.interpolate(first_day), np.nan)
        predicted -= beams.deflection(method.model, frame["held_load"][None])[0]
    with np.errstate(all="ignore"):
        return days[0], np.where((predicted > 0) & (measured > 0), predicted / measured, np.nan)


@dataclass
class MeasuredAges:
    """Tests with their scored ages. The days and deflections are (levels, tests), and NaN where there is none."""

    beams: LoadedBeams
    days: Floats
    deflection: Floats

    def ratios(self, model: Model) -> tuple[Floats, Bools]:
        """Predicted over measured, and the tests that the method fails. If it does at one age, it scores none."""
        method, ratios = _method(model), np.full(self.days.shape, np.nan)
        ages = slice(-1, None) if method.final_only else ~np.isnan(self.days).all(axis=1)
        ratios[ages] = _Tests(self.beams).deflection(method, self.days[ages]) / self.deflection[ages]
        failed = np.asarray((~np.isfinite(ratios[ages]) & ~np.isnan(self.days[ages])).any(axis=0))
        ratios[:, failed] = np.nan
        return ratios, failed


class Sustained(Selection):
    """The sustained tests of a selection. Its models are `METHODS_AS_MODELS`, and its levels are ages."""

    catalogue = METHODS_AS_MODELS

    @classmethod
    def of(cls, selection: Selection) -> "Sustained":
        frame = selection.frame.take(np.flatnonzero(selection.frame["sustained"]))
        return cls(frame, selection.series, None, selection.sources)

    def score(self, models: Sequence[Model], options: Options, unknown: Sequence[str] = ()) -> Scores:
        self.check_size(options)
        frame, tests = self.frame, _Tests(LoadedBeams(self.frame, options))
        days, measured, causes = _window(tests.beams)
        load = np.where(np.isnan(days), np.nan, frame["held_load"])
        scores = Scores(frame, load, measured, tests.beams.moment(load) / tests.beams.beam().mcr, {})
        scores.days, usable = days, ~np.logical_or.reduce(list(causes.values()))
        skips: list[tuple[str | None, str, Bools]] = [(None, reason, which) for reason, which in causes.items()]
        by_all = usable.copy()
        for model in models:
            scores.ratios[model.id], failed = MeasuredAges(tests.beams, days, measured).ratios(model)
            reasons, by_all[failed] = tests.why_not(_method(model)), False
            skips += [(model.id, reason, failed & (reasons == reason)) for reason in sorted(set(reasons[failed]))]
        if options.paired:
            skips.insert(0, (None, UNPAIRED, usable & ~by_all))
            scores.ratios = {id: np.where(by_all, each, np.nan) for id, each in scores.ratios.items()}
        scores.skips = [Skip(id, reason, np.flatnonzero(which)) for id, reason, which in skips if which.any()]
        scores.cautions[None] = Counter({RESTRAINED: int(np.count_nonzero(restrained(frame) & usable))})
        for model in models:
            scored, warnings = ~np.isnan(scores.ratios[model.id]).all(axis=0), tests.warnings(_method(model))
            scores.cautions[model.id] = Counter({text: int((which & scored).sum()) for text, which in warnings.items()})
        return scores


def predict(frame: Frame, ids: Sequence[str], options: Options, days: Floats, measured: Floats) -> SustainedPredictions:
    """Each method beside one record's readings."""
    tests = _Tests(LoadedBeams(frame, options))
    ages, at_ages, causes = _window(tests.beams)
    scored, at_each = ~np.isnan(ages), _Tests(LoadedBeams(frame.take(np.zeros(len(days), int)), options))
    result: SustainedPredictions = {
        "days": days,
        "deflection_mm": measured,
        "load_kn": np.full(len(days), frame["held_load"][0] / KN),
        "items": [],
        "skipped": [],
        "window": {
            "days": ages[scored],
            "deflection_mm": at_ages[scored],
            "skipped": next((reason for reason, which in causes.items() if which[0]), None),
        },
    }
    for method in (METHODS[id] for id in ids) if len(days) else ():
        [found] = at_each.deflection(method, days[None])
        if np.isnan(found).all():
            result["skipped"].append({"model": method.id, "reason": str(tests.why_not(method)[0])})
            continue
        warnings = [text for text, which in tests.warnings(method).items() if which[0]]
        ratio = found / np.where(measured > 1e-100, measured, np.nan)
        result["items"].append(
            {"model": method.id, "name": method.name, "deflection_mm": found, "ratio": ratio, "warnings": warnings}
        )
    return result
