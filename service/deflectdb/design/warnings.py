"""What a designer should know of an analysis, short of a failure."""

from collections.abc import Iterator

import numpy as np

from ..descriptions.units import KN, KNM
from ..mechanics import creep
from ..mechanics.arrays import Bools, Floats
from . import stresses
from .analysis import Analysis

NEAR_CRACKING = 0.15
_LEAST_UPLIFT_KN = 0.01
NOT_CONVERGED = stresses.Failure(
    cause="not_converged",
    message="The analysis did not converge, so its deflections cannot be relied on. The member does not pass.",
)


def _places(analysis: Analysis, which: Bools) -> str:
    return ", ".join(str(place) for place, chosen in zip(analysis.sections.places, which, strict=True) if chosen)


def once_cracked(analysis: Analysis, ratios: Floats, uniform: bool) -> Analysis | None:
    """With M_cr 15% lower, or for one ζ just reached, in each section that is not fully cracked.

    None if that would take little stiffness from any. `ratios` are the sections' moments over their M_cr.
    """
    # With one ζ all along, the least crack has its full effect. Otherwise the stiffness falls steeply beyond it.
    fully_cracked = ratios > analysis.onset * (1 if uniform else 1 + NEAR_CRACKING)
    if not ((ratios >= (1 - NEAR_CRACKING) * analysis.onset) & ~fully_cracked).any():
        return None
    lower = (1 - 1e-6) * ratios if uniform else 1 - NEAR_CRACKING
    return analysis.with_cracking_moments(np.where(fully_cracked, 1, lower) * analysis.inputs.beam.mcr)


def near_cracking(analysis: Analysis, ratios: Floats, if_cracked: str) -> Iterator[str]:
    """`if_cracked` says in words what the member would then deflect. It is empty if that is little more."""
    uncracked = (ratios >= (1 - NEAR_CRACKING) * analysis.onset) & (ratios <= analysis.onset)
    if uncracked.any():
        onset = "M_cr" if analysis.onset == 1 else f"the {analysis.onset:.2g} M_cr at which this code has it crack"
        yield (
            f"At {_places(analysis, uncracked)} the moment is within 15% of {onset}, and the section is taken as "
            f"uncracked. If it cracks, {if_cracked}."
        )
    if (barely := (ratios > analysis.onset) & (ratios <= 1 + NEAR_CRACKING)).any():
        then = f" With that 15% lower, {if_cracked}." if if_cracked and not uncracked.any() else ""
        yield (
            f"At {_places(analysis, barely)} the moment is no more than 15% above M_cr, and the section has barely "
            f"cracked. The deflection there turns on the concrete's tensile strength.{then}"
        )


def of_the_member(analysis: Analysis, moment: Floats) -> Iterator[str]:
    """`moment` is the whole load's."""
    inputs, mesh = analysis.inputs, analysis.mesh
    if np.isnan(inputs.beam.fy).any():
        yield (
            "A tension bar's strength is not given, so it is not checked for yielding below "
            f"{stresses.STRONGEST_STEEL:g} MPa, or if it is FRP for breaking below a strain of "
            f"{stresses.GREATEST_FRP_STRAIN:.0%}."
        )
    if inputs.request.self_weight != "include":
        yield "Self-weight is left out. Unless the loads already hold it, set self_weight to include."
    if inputs.early_strength < 1:
        yield (
            f"The strengths given are taken as those at 28 days. At loading, at {inputs.age:g} days, the concrete "
            f"cracks under {inputs.early_cracking:.0%} of M_cr, and its cracks stay."
        )
    if inputs.method.interpolates:
        yield from _non_linear_creep(analysis, moment)
    for span in np.flatnonzero(mesh.overhangs).tolist():
        if mesh.back_span(span) is None:
            yield (
                "A cantilever's root is taken as rigid. Where it is the overhang of a back span, the root turns, and "
                "the tip can deflect twice as much or more. /calculations/member takes an overhang."
            )
            break
    hogs_throughout = (moment[:, 0].max(axis=-1) < -1e-6 * KNM).any(axis=0) & ~mesh.overhangs
    for span in np.flatnonzero(hogs_throughout).tolist():
        yield f"Span {span + 1} can hog throughout, so its supports' top bars are taken to run on and meet."
    yield from _uplift(analysis, moment)
    yield from _wide_flange(analysis)


def _uplift(analysis: Analysis, moment: Floats) -> Iterator[str]:
    least = analysis.mesh.reactions(moment[:, 0]).min(axis=0) / KN
    for support, kind in enumerate(analysis.mesh.kinds):
        if kind == "pinned" and least[support] < -_LEAST_UPLIFT_KN:
            yield (
                f"The member lifts off support {support + 1} unless it is held down there by {-least[support]:.3g} kN, "
                "at service loads. The deflections take it as held down."
            )


def _wide_flange(analysis: Analysis) -> Iterator[str]:
    """By EN 1992-1-1, 5.3.2.1, whichever the code: however far apart the webs, each side counts 0.2 l₀ at most."""
    section, mesh = analysis.member.section, analysis.mesh
    if not section.flange_width_mm:
        return
    sides = 1 if section.shape == "L" else 2
    outstand = (section.flange_width_mm - section.width_mm) / sides
    for span in np.flatnonzero(~mesh.overhangs).tolist():
        between_zeros = mesh.lengths[span] * (1 - 0.15 * mesh.continuous[span].sum())
        effective = 0.2 * between_zeros
        if outstand > effective:
            yield (
                f"The flange counts in full, but in span {span + 1} at most {section.width_mm + sides * effective:.0f} "
                "mm of it is effective, so the deflection is understated. Give your code's effective width, and the "
                "rest of the slab as a dead load."
            )


def _non_linear_creep(analysis: Analysis, moment: Floats) -> Iterator[str]:
    ratios = stresses.sustained_stress_ratio(analysis, moment)
    beyond, kept = ratios > creep.LINEAR_UP_TO, stresses.keeps_stated_creep(analysis)
    for which, then in ((beyond & ~kept, "φ is multiplied by up to"), (beyond & kept, "The stated φ is not raised by")):
        if which.any():
            yield (
                f"At {_places(analysis, which)} the concrete sustains up to {ratios[which].max():.2f} of its strength, "
                f"and above 0.45 creep is non-linear. {then} {creep.non_linear(ratios[which]).max():.2f} there."
            )
