"""What a catalogue entry is. The entries themselves are in `models`."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from .arrays import Bools, Floats
from .beam import Beam
from .loads import LOADINGS, SUPPORTS

STEEL, FRP, EITHER = ("steel",), ("frp",), ("steel", "frp")
Grade = Literal["A", "B", "C"]


class Limit(NamedTuple):
    label: str
    tested: str
    values: np.ndarray  # the beams' own
    unit: str
    beyond: Bools


@dataclass(frozen=True)
class Tested:
    """The beams on which a model's authors tested it, as far as the sources state."""

    shapes: tuple[str, ...] | None = None
    supports: tuple[str, ...] | None = None
    loadings: tuple[str, ...] | None = None
    strength_mpa: tuple[float, float] | None = None  # cylinder
    rho_percent: tuple[float, float] | None = None

    def outside(self, beam: Beam, shape: np.ndarray) -> dict[str, Bools]:
        """For each stated limit, in words, the beams beyond it. `shape` holds the shapes' names."""
        return {f"{limit.label}: {limit.tested}": limit.beyond for limit in self.limits(beam, shape)}

    def limits(self, beam: Beam, shape: np.ndarray) -> Iterator[Limit]:
        if self.shapes:
            beyond = np.logical_and.reduce([shape != one for one in self.shapes])
            yield Limit("section", ", ".join(self.shapes), shape, "", beyond)
        for label, allowed, names, index in (
            ("support", self.supports, SUPPORTS, beam.support),
            ("loading", self.loadings, LOADINGS, beam.loading),
        ):
            if allowed:
                untested = np.array([name not in allowed for name in names])
                yield Limit(label, ", ".join(allowed), np.array(names).take(index), "", untested.take(index))
        # Papers print these limits to one decimal, so compare at that precision.
        for label, unit, limits, values in (
            ("cylinder strength", " MPa", self.strength_mpa, np.round(beam.fc, 1)),
            ("ρ", "%", self.rho_percent, np.round(100 * beam.rho, 1)),
        ):
            if limits:
                low, high = np.round(limits, 1)
                tested = " to ".join(f"{limit:g}" for limit in sorted(set(limits))) + unit
                yield Limit(label, tested, values, unit, (values < low) | (values > high))


@lru_cache(4096)
def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold()).replace("behaviour", "behavior")


@dataclass(frozen=True)
class Paper:
    """A paper that reports tests. Its series is known by the title in its citation, since ids differ by database."""

    name: str
    title: str
    also: tuple[str, ...] = ()  # for tests from several papers, what marks the citation of each other

    def is_cited_by(self, citation: str | None) -> bool:
        return any(_letters(mark) in _letters(citation or "") for mark in (self.title, *self.also))


@dataclass(frozen=True)
class Model:
    """A model of I_e. `function` takes a `Beam`, r = M_cr/M_a and the parameters by name."""

    id: str
    name: str
    function: Callable[..., Floats]
    formula: str
    latex: str
    source: str
    parameters: Mapping[str, float] = field(default_factory=dict)
    law: str = "aci"
    supports: tuple[str, ...] = SUPPORTS
    tested: Tested | None = None
    reference: bool = False  # a bound to compare with, not a prediction
    second_hand: bool = False  # taken from a later paper's account of it
    notes: str | None = None
    # Warnings of the model's own, each with the beams that it concerns.
    cautions: Callable[..., dict[str, Bools]] | None = None
    fitted_to: Paper | None = None  # whose tests gave its parameters
    family: str | None = None  # a code's country, or the form that a formula takes
    year: int | None = None
    bar_kinds: tuple[str, ...] = STEEL
    # How well a code's formula is confirmed: by two sources or a worked value, by one source, or not at all.
    grade: Grade | None = None
    cross_validated_rmsle: float | None = None  # on the tests that it was fitted to
    cracks: bool = True  # whether it has an M_cr
    steps: Callable[[Beam], Mapping[str, Floats]] | None = None  # values of its own, on the way to I_e
    failure: str = "The model gives no positive I_e or deflection for this beam."
    lacks: Callable[[Beam], dict[str, Bools]] | None = None  # reasons of its own to skip, each with its beams
    design_code: bool = False  # it is the rule of a code that designers work to today
    unseen_rmsle: float | None = None  # of a model fitted here, on series that played no part in it

    @property
    def confirmed(self) -> bool:
        return self.grade != "C"

    def inertia(self, beam: Beam, r: Floats) -> Floats:
        """I_e, or NaN where the model does not apply to the support."""
        with np.errstate(all="ignore"):
            inertia = self.function(beam, r, **self.parameters)
        if self.supports == SUPPORTS:
            return inertia
        return np.where(self.applies(beam), inertia, np.nan)

    def applies(self, beam: Beam) -> Bools:
        return np.array([support in self.supports for support in SUPPORTS])[beam.support]


def bounded(inertia: Floats, r: Floats, uncracked: Floats) -> Floats:
    """The rule that most models share: `uncracked` until the beam cracks, and never more."""
    capped, whole = np.minimum(inertia, uncracked), r >= 1
    return np.where(whole, uncracked, capped) if np.any(whole) or np.shape(capped) != np.shape(whole) else capped
