"""Every model's prediction for one beam, at given loads or beside its readings."""

from collections.abc import Sequence

import numpy as np

from ...mechanics.arrays import Floats
from ...mechanics.beam import Beam
from ...mechanics.catalogue import Model
from ...mechanics.models import implied_exponent
from ..options import BASELINE, Options
from ..results import Prediction, Predictions, ScoredWindow
from .frame import KN, KNM, Frame
from .loaded_beams import AtLoads, LoadedBeams
from .warnings import RESTRAINED, beam_warnings, restrained
from .window import Envelopes, find_limits, find_window, reason


def section(beam: Beam, index: int = 0) -> dict[str, float]:
    """One beam's properties."""
    values = {
        "ec_mpa": beam.ec,
        "ig_mm4": beam.ig,
        "iunc_mm4": beam.iunc,
        "icr_mm4": beam.icr,
        "x_unc_mm": beam.x_unc,
        "x_cr_mm": beam.x_cr,
        "mcr_knm": beam.mcr / KNM,
        "d_mm": beam.d,
        "n": beam.n,
        "rho_percent": 100 * beam.rho,
        "rho_c_percent": 100 * beam.rho_c,
    }
    return {name: float(value[index]) for name, value in values.items()}


def _item(beams: LoadedBeams, model: Model, load: Floats, measured: Floats | None, slender: bool) -> Prediction | None:
    beam = beams.beam(model.law)
    deflection = beams.deflection(model, load)
    deflection = np.where((load > 0) & (deflection > 0) & np.isfinite(deflection), deflection, np.nan)
    inertia = beams.inertia(load, deflection, model.law)
    usable = model.applies(beam)[0] and not np.isnan(beam.mcr[0])
    if not usable or ((load > 0).any() and np.isnan(deflection).all()):
        return None
    warnings = beam_warnings(beams, model)
    if np.isnan(deflection[load > 0]).any():
        warnings.append(f"Some loads are null. {model.failure}")
    steps = {"cracking_stress_mpa": beam.cracking_stress} if model.cracks else {}
    steps |= {"iunc_mm4": beam.iunc, "icr_mm4": beam.icr, **(model.steps(beam) if model.steps else {})}
    # At no load nothing has moved, and I_e is its limit as the load vanishes.
    vanishing = 1e-9 * (beam.mcr + beams.weight_moment)[None] / beams.lever
    at_rest = beams.inertia(vanishing, beams.deflection(model, vanishing), model.law)
    item: Prediction = {
        "model": model.id,
        "ec_mpa": float(beam.ec[0]),
        "mcr_knm": float(beam.mcr[0] / KNM) if model.cracks else None,
        "steps": {name: float(value[0]) for name, value in steps.items()},
        "ie_mm4": np.where(load == 0, at_rest, inertia).ravel(),
        "deflection_mm": np.where(load == 0, 0.0, deflection).ravel(),
        "warnings": warnings,
    }
    if measured is not None:
        measured = np.where(measured > 1e-100, measured, np.nan)
        if slender:
            deflection = np.where(load > 0, AtLoads(beams, load, np.ones(1, bool)).deflection(model), np.nan)
            measured = measured + beams.weight_deflection(model)
        item["ratio"] = (deflection / measured).ravel()
    return item


def _is_slender(frame: Frame, options: Options) -> bool:
    """Whether the one record's ratios are of whole deflections, as they then are in the ranking."""
    return bool(find_limits(LoadedBeams(frame, BASELINE), options, frame.envelopes.ends()[1]).counts_weight[0])


def predict(
    frame: Frame,
    models: Sequence[Model],
    options: Options,
    load_kn: Floats,
    measured: Floats | None = None,
    shrinkage_strain: float | None = None,
) -> Predictions:
    """`frame` holds one beam. With `measured` deflections, I_exp and the ratios come too."""
    beams, load = LoadedBeams(frame, options, shrinkage_strain=shrinkage_strain), KN * load_kn[:, None]
    measured = None if measured is None else measured[:, None]
    slender = measured is not None and _is_slender(frame, options)
    items = {model.id: _item(beams, model, load, measured, slender) for model in models}
    result: Predictions = {
        "section": section(beams.beam()),
        "moment_coefficient": float(beams.moment_coefficient[0]),
        "deflection_coefficient": float(beams.deflection_coefficient[0]),
        "self_weight_kn": float(beams.weight[0] / KN),
        "load_kn": load_kn,
        "ma_knm": beams.moment(load).ravel() / KNM,
        "items": [item for item in items.values() if item],
        "skipped": [{"model": m.id, "reason": beams.why_not(m)[0]} for m in models if not items[m.id]],
        "warnings": [RESTRAINED] if restrained(frame)[0] else [],
    }
    if measured is not None:
        # Shaaban's eq. 3 knows no self-weight.
        bare = LoadedBeams(frame, Options(inputs=options.inputs, self_weight=BASELINE.self_weight))
        iexp = beams.inertia(load, measured)
        with np.errstate(all="ignore"):
            exponent = implied_exponent(bare.beam(), bare.beam().mcr / bare.moment(load), iexp)
        result.update({"deflection_mm": measured.ravel(), "iexp_mm4": iexp.ravel(), "implied_m": exponent.ravel()})
    return result


def window_of(frame: Frame, options: Options, envelopes: Envelopes) -> ScoredWindow:
    """Where one record is scored, or why it is not."""
    window = find_window(frame, options, envelopes)
    scored = window.scored[:, 0]
    return {
        "cracking_load_kn": float(window.cracking_load[0] / KN),
        "elastic_limit_kn": float(window.elastic_load[0] / KN),
        "from_kn": float(window.start[0] / KN) if scored.any() else None,
        "to_kn": float(window.end[0] / KN) if scored.any() else None,
        "load_kn": window.load[scored, 0] / KN,
        "deflection_mm": window.deflection[scored, 0],
        "skipped": reason(frame, window, 0),
    }
