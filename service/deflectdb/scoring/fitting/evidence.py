"""What a range rests on: the errors that models and long-term methods have made on comparable stored tests."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ...mechanics.arrays import Bools, Floats, Ints
from ...mechanics.beam import Beam
from ...mechanics.catalogue import Model
from ...mechanics.long_term_methods import Method
from ..options import Options
from ..ratios import sustained
from ..ratios.frame import CATEGORIES, Frame
from ..ratios.loaded_beams import LoadedBeams
from ..ratios.selection import Selection
from .intervals import LEAST_SERIES, LEAST_SPECIMENS, ErrorDistribution, error_distribution

Quantity = Literal["first_loading", "total", "growth"]

MOST_RECORDS = 2000
# Tests are narrowed only in the ways that made better ranges for series left out: see benchmarks/narrowing.py.
LOAD_TOLERANCE = 1.5  # a first loading counts if it has a point within this factor of the M_a/M_cr asked for
SUSTAINED_NARROWING = {"overload": 2.0, "rho_percent": 2.0}  # within these factors, in this order
NARROW_DOWN_TO = 8  # series

# What a laboratory may have measured, and a designer may not know.
MEASURED = (
    *("cracking_load", "cracking_stress", "modulus", "published_ig", "published_icr", "published_mcr"),
    *("creep_coefficient", "shrinkage_strain"),
)
_PROPERTIES = ("span", "height", "span_depth", "rho_percent", "strength_mpa", "lightweight_factor")
_LABELS = {"overload": "M_a/M_cr"}

FETCH = "`deflectdb fetch all` adds the published collections of tests, if they are not stored yet."


class Kind(NamedTuple):
    """The stored tests that can speak for a beam, and what they must be predicted without."""

    bar_kind: str
    support: str
    unknown: tuple[str, ...] = MEASURED

    @classmethod
    def of(cls, beam: Frame) -> "Kind":
        """The tests are predicted from no more than is known of this beam, or its range would be too narrow."""
        unknown = tuple(name for name in MEASURED if np.isnan(beam[name][0]))
        return cls(str(beam.labels("bar_kind")[0]), str(beam.labels("support")[0]), unknown)

    def stated(self) -> dict[str, str]:
        return {"support": self.support, "bar_kind": self.bar_kind}


def properties_of(frame: Frame) -> dict[str, Floats]:
    """What beams are compared by, apart from their load."""
    return {name: frame[name].copy() for name in _PROPERTIES}


def uncracked(model: Model, beam: Beam, r: Floats) -> Bools:
    """Whether each beam is below M_cr, and has lost no stiffness. Some models have it fall before M_cr."""
    unloaded = model.inertia(beam, np.full_like(r, 100))
    return np.asarray((r >= 1) & (model.inertia(beam, r) >= (1 - 1e-9) * unloaded))


def _shortage(specimens: Ints, series: Ints, tests: str) -> str | None:
    """Why these are too few for a range, if they are. `tests` says in words which were looked for."""
    n_specimens, n_series = len(np.unique(specimens)), len(np.unique(series))
    if n_specimens >= LEAST_SPECIMENS and n_series >= LEAST_SERIES:
        return None
    return (
        f"A range needs {LEAST_SPECIMENS} {tests} from {LEAST_SERIES} series, "
        f"and there are {n_specimens} from {n_series}. {FETCH}"
    )


@dataclass(frozen=True)
class Sample:
    """The errors behind one range, with one for each specimen."""

    log_ratios: Floats  # (models, specimens)
    specimens: Ints
    series: Ints
    criteria: list[str]

    @cached_property
    def distribution(self) -> ErrorDistribution:
        return error_distribution(self.log_ratios, self.series)

    def of_model(self, index: int) -> "Sample":
        scored = ~np.isnan(self.log_ratios[index])
        return Sample(self.log_ratios[index, scored][None], self.specimens[scored], self.series[scored], self.criteria)

    @property
    def n_series(self) -> int:
        return len(np.unique(self.series))

    def shortage(self, tests: str) -> str | None:
        return _shortage(self.specimens, self.series, tests)


@dataclass(frozen=True)
class Errors:
    """Some models' ln(predicted/measured) on the scored tests of one kind, which are in the order of their series."""

    log_ratios: Floats  # (models, levels, tests)
    log_overload: Floats  # (levels, tests): ln(M_a/M_cr), infinite where there is no point
    specimens: Ints
    series: Ints
    properties: Mapping[str, Floats]  # `overload` among them is that at the service load
    criteria: list[str]
    load_tolerance: float | None = None
    narrowing: Mapping[str, float] = field(default_factory=dict)

    @property
    def nbytes(self) -> int:
        return self.log_ratios.nbytes + self.log_overload.nbytes + 8 * len(self.series) * (2 + len(self.properties))

    def shortage(self, among: Bools, tests: str) -> str | None:
        return _shortage(self.specimens[among], self.series[among], tests)

    def comparable(self, beam: Mapping[str, float], among: Bools) -> Sample:
        """The tests like a beam with these properties. Each gives its point nearest to the beam's `overload`."""
        distance = np.abs(self.log_overload - np.log(beam["overload"]))
        chosen, criteria = among.copy(), list(self.criteria)

        def note(name: str, factor: float) -> None:
            criteria.append(f"{_LABELS.get(name, name)} is {beam[name] / factor:.3g} to {beam[name] * factor:.3g}")

        if self.load_tolerance:
            chosen &= distance.min(axis=0) <= np.log(self.load_tolerance)
            note("overload", self.load_tolerance)
        if "uncracked" in self.properties:
            # A beam that a method takes as uncracked often cracks in time, so its errors there are of another kind.
            chosen &= self.properties["uncracked"] == beam["uncracked"]
            criteria.append(f"the method takes it as {'uncracked' if beam['uncracked'] else 'cracked'}")
        for name, factor in self.narrowing.items():
            alike = chosen & (np.abs(np.log(self.properties[name] / beam[name])) <= np.log(factor))
            if len(np.unique(self.series[alike])) >= NARROW_DOWN_TO:
                chosen = alike
                note(name, factor)
        tests = np.flatnonzero(chosen)
        tests = tests[np.diff(self.specimens[tests], prepend=-1) != 0]  # a specimen's first record speaks for it
        log_ratios = self.log_ratios[:, distance.argmin(axis=0)[tests], tests]
        return Sample(log_ratios, self.specimens[tests], self.series[tests], criteria)


def evenly_from_series(series: Ints, most: int) -> Ints:
    """The places of at most so many tests: each series' first, then each one's second, and so on. Later ones lead."""
    by_series = np.argsort(series, kind="stable")
    turn = np.arange(len(series)) - np.searchsorted(series[by_series], series[by_series])
    return np.sort(by_series[np.lexsort((-by_series, turn))[:most]])


def _of_kind(stored: Selection, kind: Kind, held: bool) -> tuple[Selection, list[str]]:
    frame, criteria = stored.frame, [f"{name} is {value}" for name, value in kind.stated().items()]
    chosen = (frame.envelopes.count > 0) & (frame["reloading"] == 0) & (frame["sustained"] == held)
    for name, value in kind.stated().items():
        chosen &= frame[name] == CATEGORIES[name].index(value)
    tests = np.flatnonzero(chosen)
    if len(tests) > MOST_RECORDS:
        tests = tests[evenly_from_series(frame.whole("series_id")[tests], MOST_RECORDS)]
        criteria.append(f"{MOST_RECORDS:,} records, taken evenly from the series")
    tests = tests[np.argsort(frame["series_id"][tests], kind="stable")]
    return replace(stored, frame=frame.take(tests)), criteria


def _errors(frame: Frame, ratios: Floats, overload: Floats, criteria: list[str], **more: Floats) -> Errors:
    scored = np.flatnonzero(~np.isnan(ratios).all(axis=(0, 1)))
    properties = properties_of(frame) | more | {"overload": np.fmax.reduce(overload)}
    return Errors(
        np.log(ratios[:, :, scored]),
        np.nan_to_num(np.log(overload[:, scored]), nan=np.inf),
        frame.whole("specimen_id")[scored],
        frame.whole("series_id")[scored],
        properties={name: values[scored] for name, values in properties.items()},
        criteria=criteria,
    )


def first_loading_errors(stored: Selection, kind: Kind, models: Sequence[Model], options: Options) -> Errors:
    tests, criteria = _of_kind(stored, kind, held=False)
    # From below cracking, or only the beams that cracked early would count near it.
    scores = tests.score(models, replace(options, window_from=0.5, levels=30), kind.unknown)
    ratios = np.array([scores.ratios[model.id] for model in models])
    series = tests.frame.whole("series_id")
    for model, own in zip(models, ratios, strict=True):
        if model.fitted_to:  # its errors on the series that gave its parameters would flatter it
            seen = [id for id in set(series.tolist()) if model.fitted_to.is_cited_by(tests.source(id).citation)]
            own[:, np.isin(series, seen)] = np.nan
    return replace(_errors(tests.frame, ratios, scores.overload, criteria), load_tolerance=LOAD_TOLERANCE)


def sustained_errors(
    stored: Selection, kind: Kind, method: Method, options: Options, quantity: Quantity, edition: int = 2000
) -> Errors:
    """At each test's last reading: of the `total`, or of its `growth` since loading."""
    tests, criteria = _of_kind(stored, kind, held=True)
    frame = tests.frame.without(kind.unknown)
    beams = LoadedBeams(frame, replace(options, levels=1), edition)
    days, ratios = sustained.last_ratios(beams, method, growth=quantity == "growth")
    moment, beam = beams.moment(frame["held_load"]), beams.beam(method.model.law)
    overload = moment / beams.beam().mcr
    conditions = {"days": days, "age": frame["age"], "humidity_percent": 100 * frame["humidity"]}
    conditions["uncracked"] = uncracked(method.model, beam, beam.mcr / moment).astype(float)
    errors = _errors(frame, ratios[None, None], overload[None], criteria, **conditions)
    return replace(errors, narrowing=SUSTAINED_NARROWING)


@dataclass
class Evidence:
    """The stored tests that one caller sees. They are fetched and scored only for errors that are not remembered."""

    select: Callable[[], Selection]
    remember: Callable[[Hashable, Callable[[], Errors]], Errors] = lambda key, compute: compute()

    @classmethod
    def of(cls, stored: "Evidence | Selection | None") -> "Evidence":
        """Tests in memory, or none at all, with their errors remembered for as long as this lives."""
        if isinstance(stored, Evidence):
            return stored
        known: dict[Hashable, Errors] = {}
        return cls(
            lambda: stored or Selection(Frame.of([]), {}),
            lambda key, compute: known.get(key) or known.setdefault(key, compute()),
        )

    @cached_property
    def stored(self) -> Selection:
        return self.select()

    def first_loading(self, kind: Kind, models: Sequence[Model], options: Options) -> Errors:
        key = "first_loading", kind, tuple(model.id for model in models), options
        return self.remember(key, lambda: first_loading_errors(self.stored, kind, models, options))

    def sustained(self, kind: Kind, method: Method, options: Options, quantity: Quantity, edition: int) -> Errors:
        key = quantity, kind, (method.id, method.model.id, method.creep_model), options, edition
        return self.remember(key, lambda: sustained_errors(self.stored, kind, method, options, quantity, edition))
