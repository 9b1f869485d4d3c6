"""Cracked section properties, against two libraries that mesh each section."""

import math
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from deflectdb.mechanics.sections import Bars, Sections

from .measuring import Result, medians, ms

BATCH, PEER_SAMPLE = 10_000, 25
EC, ES = 30_000.0, 200_000.0


def _concreteproperties(b: float, h: float, layers: list[tuple[float, float]]) -> float:
    from concreteproperties import Concrete, ConcreteSection, SteelBar, add_bar
    from concreteproperties import stress_strain_profile as profiles
    from sectionproperties.pre.library import rectangular_section

    block = profiles.RectangularStressBlock(compressive_strength=30, alpha=0.85, gamma=0.8, ultimate_strain=0.003)
    concrete = Concrete("concrete", 2.4e-6, profiles.ConcreteLinear(EC), "grey", block, 3.0)
    steel = SteelBar("steel", 7.85e-6, profiles.SteelElasticPlastic(500, ES, 0.05), "black")
    geometry = rectangular_section(d=h, b=b, material=concrete)
    for area, depth in layers:
        geometry = add_bar(geometry, area, steel, b / 2, h - depth)
    cracked = ConcreteSection(geometry).calculate_cracked_properties()
    cracked.calculate_transformed_properties(EC)
    return float(cracked.iuu_cr)


def _structuralcodes(b: float, h: float, layers: list[tuple[float, float]]) -> float:
    from structuralcodes import geometry, sections
    from structuralcodes.materials.basic import ElasticMaterial
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.constitutive_laws import Elastic

    concrete = ConcreteEC2_2004(fck=30, Ecm=EC, constitutive_law=Elastic(EC))
    shape: Any = geometry.RectangularGeometry(b, h, concrete)
    for area, depth in layers:
        # This library lays bars over the concrete, so the concrete that a top bar displaces is taken off here.
        steel = ElasticMaterial(ES - EC * (depth < h / 2), 7850)
        shape = geometry.add_reinforcement(shape, (0, h / 2 - depth), math.sqrt(4 * area / math.pi), steel)
    return float(sections.calculate_elastic_cracked_properties(sections.BeamSection(shape)).e_iyy_c / EC)


def measure() -> Iterator[Result]:
    rng = np.random.default_rng(0)
    width, height = rng.uniform(200, 400, BATCH), rng.uniform(400, 700, BATCH)
    area = (rng.uniform(0.007, 0.015, BATCH) * width * height)[:, None] * [1, 0.25]
    depth, absent = height[:, None] * [0.88, 0.1], np.full(BATCH, np.nan)

    def ours() -> Any:
        bars = Bars(np.repeat(np.arange(BATCH), 2), area.ravel(), depth.ravel(), np.full(2 * BATCH, ES), absent)
        return Sections.build(width, height, absent, absent, np.zeros(BATCH, bool), bars).cracked(np.full(BATCH, EC))

    sample = [(width[i], height[i], list(zip(area[i], depth[i], strict=True))) for i in range(PEER_SAMPLE)]
    for name, peer in (("concreteproperties", _concreteproperties), ("structuralcodes", _structuralcodes)):

        def theirs(peer: Any = peer) -> list[float]:
            with warnings.catch_warnings(action="ignore"):
                return [peer(*section) for section in sample]

        gap = np.abs(theirs() / ours().inertia[:PEER_SAMPLE] - 1).max()
        if gap > 0.005:
            raise AssertionError(f"I_cr differs from {name} by {gap:.2%}")
        batch, few = medians(ours, theirs, rounds=5)
        each, other = batch / BATCH, few / PEER_SAMPLE
        detail = f"{each * 1e6:.2f} µs against {ms(other)}; I_cr within {gap:.2%}"
        yield Result(
            f"Cracked section in a batch of 10,000: speed over {name}", detail, other / each, 5000, at_least=True
        )
