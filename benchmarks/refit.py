"""Fits deflectdb-2026 again, and with --search repeats the choice among all the formulas that were tried."""

import argparse
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

import deflectdb
from deflectdb.mechanics.arrays import Bools, Floats
from deflectdb.mechanics.beam import Beam
from deflectdb.mechanics.catalogue import Model, bounded
from deflectdb.mechanics.models import MODELS
from deflectdb.mechanics.models.fitted import cracked_shear, early_cracking
from deflectdb.mechanics.models.flexibility import flexibility_mix
from deflectdb.scoring.options import Options
from deflectdb.scoring.ratios.loaded_beams import LoadedBeams
from deflectdb.scoring.ratios.scores import ratio
from deflectdb.scoring.ratios.window import find_window

SHIPPED = MODELS["deflectdb-2026"]


def _mix(beam: Beam, share: Floats, r: Floats) -> Floats:
    return bounded(flexibility_mix(beam.icr, beam.iunc, share), r, beam.iunc)


def _restrained(beam: Beam, r: Floats, k: float) -> Floats:
    r = r * np.maximum(1 - k * beam.n * beam.rho / (1 + 3 * beam.n * beam.rho), 0.05)
    return _mix(beam, r * r, r)


# A formula is one rule for tension stiffening, with its parameter's start, and up to two terms in ln(flexibility).
STIFFENING: dict[str, tuple[Callable[[Beam, Floats, float], Floats], float]] = {
    "early cracking": (lambda beam, r, k: _mix(beam, (k * r) ** 2, k * r), 0.85),
    "early cracking along the span": (early_cracking, 0.8),
    "less stiffening": (lambda beam, r, k: _mix(beam, k * r * r, r), 0.7),
    "faster decay": (lambda beam, r, k: _mix(beam, np.minimum(r, 1) ** k, r), 3.0),
    "shrinkage restraint": (_restrained, 2.0),
}
TERMS: dict[str, Callable[[Beam, Floats], Floats]] = {
    "scale": lambda beam, r: np.ones_like(r),
    "strength": lambda beam, r: np.log(beam.fc / 40),
    "shear": lambda beam, r: np.square(beam.d / beam.shear_span),
    "cracked shear": cracked_shear,
    "crack growth": lambda beam, r: 1 - np.minimum(r, 1),
    "concrete stress": lambda beam, r: np.minimum(beam.mcr / r * beam.x_cr / beam.icr / beam.fc, 1),
    "size": lambda beam, r: np.log(beam.h / 250),
    "bar stiffness": lambda beam, r: np.log(beam.n * beam.rho / 0.04),
}


class Formula(NamedTuple):
    stiffening: str
    terms: tuple[str, ...]

    def inertia(self, beam: Beam, r: Floats, values: Floats) -> Floats:
        softening = sum(value * TERMS[name](beam, r) for name, value in zip(self.terms, values[1:], strict=True))
        return STIFFENING[self.stiffening][0](beam, r, values[0]) * np.exp(-softening)


FORMULAS = [Formula(rule, terms) for rule in STIFFENING for count in range(3) for terms in combinations(TERMS, count)]
CHOSEN = Formula("early cracking along the span", ("strength", "cracked shear"))


class Tests:
    """The series that the shipped formula was fitted to, scored with the default options. Each beam has one record."""

    def __init__(self, paths: Iterable[str]) -> None:
        found, paper = deflectdb.load(*paths).selection, SHIPPED.fitted_to
        ids = [id for id in found.series if paper and paper.is_cited_by(found.source(id).citation)]
        frame = found.frame.take(np.flatnonzero(np.isin(found.frame["series_id"], ids)))
        self.beams, self.window = LoadedBeams(frame, Options()), find_window(frame, Options())
        self.series = [frame["series_id"] == id for id in ids]

    def residuals(self, formula: Formula, values: Floats) -> Floats:
        model = Model("", "", lambda beam, r: formula.inertia(beam, r, values), "", "", "")
        weight = self.window.scored / self.window.scored.sum(axis=0)
        return np.nan_to_num(np.log(ratio(self.beams, self.window, model)), nan=3) * np.sqrt(weight)

    def fit(self, formula: Formula, left_out: Bools | None = None) -> Floats:
        used, start = slice(None) if left_out is None else ~left_out, [STIFFENING[formula.stiffening][1]]
        start += [0.0] * len(formula.terms)
        return least_squares(lambda x: self.residuals(formula, x)[:, used].ravel(), start, method="lm", xtol=1e-4).x

    def errors(self, formula: Formula, left_out: Bools | None = None) -> Floats:
        """Each beam's mean squared log ratio, under a fit to all but those left out."""
        return np.square(self.residuals(formula, self.fit(formula, left_out))).sum(axis=0)

    def cross_validated(self, formula: Formula) -> float:
        return float(np.sqrt(np.concatenate([self.errors(formula, one)[one] for one in self.series]).mean()))

    def nested(self) -> float:
        """Each series is predicted by the formula that cross-validates best on the others."""
        inner = np.zeros((len(self.series), len(FORMULAS)))
        for number, formula in enumerate(FORMULAS):
            for (i, first), (j, second) in combinations(enumerate(self.series), 2):
                errors = self.errors(formula, first | second)
                inner[[i, j], number] += errors[second].sum(), errors[first].sum()
        chosen = zip(inner.argmin(axis=1), self.series, strict=True)
        return float(np.sqrt(np.concatenate([self.errors(FORMULAS[best], one)[one] for best, one in chosen]).mean()))


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.refit", description=__doc__)
    parser.add_argument("paths", nargs="+", help="an export made after `deflectdb fetch bmcs`, or folders of bundles")
    parser.add_argument("--search", action="store_true", help="takes some minutes")
    arguments = parser.parse_args()
    tests = Tests(arguments.paths)
    if len(tests.series) < 3:
        parser.error("these hold fewer than three of the series that the formula was fitted to")
    print(f"{len(tests.beams.frame)} beams in {len(tests.series)} series")
    print("k, p, s =", ", ".join(f"{value:.3f}" for value in tests.fit(CHOSEN)))
    print(f"rmsle {np.sqrt(tests.errors(CHOSEN).mean()):.3f}, with series left out {tests.cross_validated(CHOSEN):.3f}")
    if arguments.search:
        print(f"The best of {len(FORMULAS)}: {min(FORMULAS, key=tests.cross_validated)}")
        print(f"With that choice cross-validated too: {tests.nested():.3f}")


if __name__ == "__main__":
    main()
