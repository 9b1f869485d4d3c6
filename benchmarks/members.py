"""The design check of a continuous member: its speed over that of one span, and its numbers against PyCBA.

PyCBA is under the AGPL. It is a peer here and nowhere else, and is no dependency of the package.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

import deflectdb
from deflectdb.library.results import Answer
from deflectdb.schemas.json import dump
from tests.support.members import C30, bars, beam, member, rectangle, uniform

from .measuring import Result, medians, ms, ratio
from .serving import NewDatabase, serving

THREE_SPANS = member([5000, 7000, 5000], self_weight="include")
ELEMENTS = 100  # in each span of PyCBA's cracked member
EI = 50_000.0  # kNm², of the elastic members
ELASTIC = {"code": "aci", "concrete": C30 | {"modulus_mpa": 16000, "cracking_stress_mpa": 29}}
RESTRAINTS = {"pinned": [-1, 0], "fixed": [-1, -1], "free": [0, 0]}


def _pycba(lengths: np.ndarray, stiffness: np.ndarray, kinds: list[str], loads: np.ndarray, points: int) -> np.ndarray:
    """The moment and the downward deflection in mm, at so many points in each piece. It takes kN and m."""
    import pycba

    restraints = [one for kind in kinds for one in RESTRAINTS[kind]]
    analysis = pycba.BeamAnalysis(lengths, stiffness, restraints, [[i + 1, 1, w] for i, w in enumerate(loads)])
    analysis.analyze(points - 1)
    return np.array([[one.M[1:-1], -1000 * one.D[1:-1]] for one in analysis.beam_results.vRes]).swapaxes(0, 1)


def _elastic_gap() -> float:
    """Over seeded members of one to six spans, with the live load in every arrangement."""
    rng, gaps = np.random.default_rng(0), []
    for count in np.tile(np.arange(1, 7), 2):
        lengths, ends = rng.uniform(4, 8, count), [rng.choice(["pinned", "fixed"]), rng.choice(["pinned", "fixed"])]
        if count > 1 and rng.random() < 0.4:
            lengths[-1], ends[1] = 2.0, "free"
        ours = deflectdb.check(member((1000 * lengths).tolist(), " ".join(ends), loads=(15, 0, 10), **ELASTIC))
        kinds = [support.kind for support in ours.supports]
        arranged = (15 + 10 * (number >> np.arange(count) & 1) for number in range(2**count))
        moment, sag = np.stack([_pycba(lengths, np.full(count, EI), kinds, one, 401) for one in arranged], axis=1)
        deflections = np.array([span.immediate_whole_mm for span in ours.spans])
        gaps.append(np.abs(deflections - sag.max(axis=(0, 2))).max() / deflections.max())
        gaps.append(abs(ours.along.least_moment_knm.min() - moment.min()) / np.abs(moment).max())
    return max(gaps)


def _cracked_by_pycba(ours: Answer) -> tuple[float, float]:
    """The hogging and the deflection under the whole load, by iterating on each piece's E I."""
    lengths = np.repeat([span.length_mm / 1000 / ELEMENTS for span in ours.spans], ELEMENTS)
    kinds = ["pinned", *(["free"] * (ELEMENTS - 1) + ["pinned"]) * len(ours.spans)]
    section = ours.spans[0].section  # the supports' is its mirror image
    uncracked, cracked = (section.ec_mpa * section[name] / 1e9 for name in ("iunc_mm4", "icr_mm4"))
    stiffness, load = np.full(len(lengths), uncracked), sum(one.line_kn_m for one in ours.spans[0].loads)
    for _ in range(12):
        moment, sag = _pycba(lengths, stiffness, kinds, np.full(len(lengths), load), 5)
        zeta = 1 - np.minimum(section.mcr_knm / np.abs(moment[:, 2]), 1) ** 2
        stiffness = 1 / ((1 - zeta) / uncracked + zeta / cracked)
    return -moment.min(), sag.max()


def against_pycba() -> Iterator[Result]:
    yield Result("Elastic members with patterns: the greatest gap from PyCBA", "", 100 * _elastic_gap(), 0.1, "%")
    check = partial(deflectdb.check, THREE_SPANS, pattern=False)
    ours = check()
    found = np.array([ours.supports[1].hogging_knm, ours.spans[1].immediate_whole_mm])
    gap = np.abs(found / _cracked_by_pycba(ours) - 1).max()
    whole, peer = medians(check, partial(_cracked_by_pycba, ours), rounds=1)
    yield Result("Three cracked spans: the gap from PyCBA", f"{ms(whole)} against {ms(peer)}", 100 * gap, 0.5, "%")


def measure(new_database: NewDatabase) -> Iterator[Result]:
    specimen = beam("simple", 6000, rectangle(300, 500), bars((1473, 450)))
    one_span = {"specimen": specimen, "loads": uniform(20, 3, 7), "self_weight": "include"}
    with serving(new_database, 0) as service:
        for code in ("ec2", "aci", "is-456"):
            bodies = {"serviceability": one_span, "member": THREE_SPANS, "member/size": THREE_SPANS}
            requests = [
                partial(service.send, f"/calculations/{k}", dump(v | {"code": code})) for k, v in bodies.items()
            ]
            single, checked, sized = medians(*requests, rounds=15)
            yield ratio(f"Three spans with patterns by {code}, over /serviceability", checked, single, 3)
            yield ratio(f"Their least height by {code}, over /serviceability", sized, single, 20)
    yield from against_pycba()
