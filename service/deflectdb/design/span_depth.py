"""Each code's rule of span over depth, for information beside the calculated deflection."""

import math

from .analysis import Analysis
from .answers import SpanDepth

# By the number of continuous ends, and last for a cantilever.
_EC2_K = (1.0, 1.3, 1.5, 0.4)
_ACI_SLAB, _ACI_BEAM = (20, 24, 28, 10), (16, 18.5, 21, 8)
_IS_456 = (20, 26, 26, 7)
_KINDS = ("a simple span", "an end span", "an inner span", "a cantilever")


def ec2_basic_ratio(fck: float, rho: float, rho_c: float) -> float:
    """EN 1992-1-1, eq. 7.16, with K = 1."""
    root = math.sqrt(fck)
    reference = root / 1000
    if rho <= reference:
        return 11 + 1.5 * root * reference / rho + 3.2 * root * (reference / rho - 1) ** 1.5
    # The equation has no answer as ρ′ nears ρ. No more than half is counted, which is on the safe side.
    rho_c = min(rho_c, rho / 2)
    return 11 + 1.5 * root * reference / (rho - rho_c) + root * math.sqrt(rho_c / reference) / 12


def span_depth(analysis: Analysis, code: str, span: int, fragile: bool) -> SpanDepth | None:
    mesh, beam, index = analysis.mesh, analysis.inputs.beam, analysis.sections.of_span[0, span]
    if beam.sections.frp_share[index] > 0:
        return None
    case = 3 if mesh.overhangs[span] else int(mesh.continuous[span].sum())
    length, strength, kind = float(mesh.lengths[span]), float(beam.fy[index]), _KINDS[case]
    if code == "aci":
        section = analysis.member.section
        slab = section.shape == "rectangle" and section.width_mm >= 3 * section.height_mm
        for_bars = 1 if math.isnan(strength) else 0.4 + strength / 689.476
        limit, depth = (_ACI_SLAB if slab else _ACI_BEAM)[case] / for_bars, "h"
        rule = f"For {kind} of {'a solid slab' if slab else 'a beam'}, only where deflection can damage nothing."
        clause = f"ACI 318, Table {'7.3.1.1' if slab else '9.3.1.1'}"
    elif code == "ec2":
        limit = _EC2_K[case] * ec2_basic_ratio(*(float(one[index]) for one in (beam.fc, beam.rho, beam.rho_c)))
        limit *= 1 if math.isnan(strength) else min(500 / strength, 1.5)
        limit *= 0.8 if beam.bf[index] > 3 * beam.bw[index] else 1
        limit *= min(7000 / length, 1) if fragile else 1
        depth, clause = "d", "EN 1992-1-1, 7.4.2"
        rule = f"For {kind}, taking the bars provided as those that strength requires."
    else:
        limit, depth, clause = _IS_456[case], "d", "IS 456, 23.2.1"
        rule = f"The basic ratio for {kind}, without the code's factors for the bars, a flange or a long span."
    ratio = length / float((beam.d if depth == "d" else beam.h)[index])
    return SpanDepth(ratio=ratio, limit=float(limit), within=ratio <= limit, depth=depth, rule=rule, clause=clause)
