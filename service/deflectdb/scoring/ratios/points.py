"""The rows behind the statistics: one for each record, model and level."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...descriptions.units import KN, KNM
from ...mechanics.arrays import Bools, Floats, Ints
from ...mechanics.catalogue import Model
from ..options import Options
from .loaded_beams import LoadedBeams
from .scores import Scores
from .selection import Selection

Cursor = tuple[int, int]  # a specimen's id, and how many of its rows came before
Columns = dict[str, np.ndarray]  # of equal length

_BATCH_POINTS = 20_000


def _batches(selection: Selection, first_specimen: int, size: int) -> Iterator[Selection]:
    """About `size` tests at a time, never parting a specimen's records."""
    specimens = selection.frame["specimen_id"]
    start = int(np.searchsorted(specimens, first_specimen))
    while start < len(specimens):
        stop = int(np.searchsorted(specimens, specimens[min(start + size, len(specimens)) - 1], "right"))
        yield replace(selection, frame=selection.frame.take(slice(start, stop)))
        start = stop


def _scored_specimens(
    selection: Selection, models: Sequence[Model], options: Options, series: set[int]
) -> Counter[tuple[str, int]]:
    """How many specimens each model scores in each of these series."""
    tests = np.flatnonzero(np.isin(selection.frame.whole("series_id"), list(series)))
    counts: Counter[tuple[str, int]] = Counter()
    for batch in _batches(replace(selection, frame=selection.frame.take(tests)), 0, 200_000 // options.levels):
        for model, ratios in batch.score(models, options).ratios.items():
            scored = np.flatnonzero(~np.isnan(ratios).all(axis=0))
            _, first = np.unique(batch.frame["specimen_id"][scored], return_index=True)
            counts.update((model, id) for id in batch.frame.whole("series_id")[scored[first]].tolist())
    return counts


def _share(scores: Scores, scored: Bools) -> Floats:
    """Per test, the share of its specimen that each of its points has."""
    _, specimen = np.unique(scores.frame["specimen_id"], return_inverse=True)
    return 1 / np.maximum(np.bincount(specimen, scored.sum(axis=0)), 1)[specimen]


def _places(selection: Selection, test: Ints, level: Ints) -> Columns:
    frame = selection.frame
    names = np.array([selection.series[id][0] for id in frame.whole("series_id").tolist()], object)
    ids = {name: frame.whole(name)[test] for name in ("series_id", "specimen_id", "record_id")}
    return ids | {"series": names[test], "specimen": frame.names[test, 0], "level": level + 1}


def _properties(selection: Selection, test: Ints) -> Columns:
    frame = selection.frame
    vetting = np.array([selection.source(id).vetting for id in frame.whole("series_id").tolist()], object)
    per_test = {name: frame[name] for name in ("strength_mpa", "rho_percent", "span_depth")}
    per_test |= {name: frame.labels(name) for name in ("bar_kind", "shape", "support", "loading", "surface", "fibre")}
    return {name: values[test] for name, values in ({"vetting": vetting} | per_test).items()}


def model_points(selection: Selection, models: Sequence[Model], options: Options) -> Columns:
    """By record, model and level. `weight` is the point's share of its specimen."""
    return scored_points(selection, selection.score(models, options), models, options)


def _first_loading_values(beams: LoadedBeams, scores: Scores, model: Model) -> Columns:
    """A slender beam's ratio and I_exp are of its whole deflection, which is the gauge's and `weight_deflection_mm`."""
    ratio, moment = scores.ratios[model.id], beams.moment(scores.load)
    iexp, under_weight = beams.inertia(scores.load, scores.deflection, model.law), np.zeros(len(beams.frame))
    if scores.slender.any():
        under_weight = np.where(scores.slender, beams.weight_deflection(model), 0.0)
        of_whole = beams.sag(scores.load) / (beams.beam(model.law).ec * (scores.deflection + under_weight))
        iexp = np.where(scores.slender, of_whole, iexp)
    return {
        "load_kn": scores.load / KN,
        "deflection_mm": scores.deflection,
        "predicted_deflection_mm": ratio * (scores.deflection + under_weight) - under_weight,
        "ma_knm": moment / KNM,
        "ma_over_mcr": moment / beams.beam(model.law).mcr,
        "rho_percent": beams.frame["rho_percent"],
        "iexp_mm4": iexp,
        "ie_mm4": iexp / ratio,
        "ratio": ratio,
        "weight": _share(scores, ~np.isnan(ratio)),
        "weight_deflection_mm": under_weight,
    }


def _exposure(scores: Scores) -> Columns:
    assert scores.days is not None
    frame = scores.frame
    return {"days": scores.days, "age_at_loading_days": frame["age"], "humidity_percent": 100 * frame["humidity"]}


def _sustained_values(beams: LoadedBeams, scores: Scores, model: Model) -> Columns:
    ratio, moment = scores.ratios[model.id], beams.moment(scores.load)
    return _exposure(scores) | {
        "load_kn": scores.load / KN,
        "deflection_mm": scores.deflection,
        "predicted_deflection_mm": ratio * scores.deflection,
        "ma_knm": moment / KNM,
        "ma_over_mcr": moment / beams.beam(model.law).mcr,
        "ratio": ratio,
        "weight": _share(scores, ~np.isnan(ratio)),
    }


def _added_last(columns: Columns) -> Columns:
    """So that the released columns of a CSV keep their places."""
    added = [name for name in ("weight_deflection_mm", "surface", "fibre") if name in columns]
    return {name: columns[name] for name in (*(name for name in columns if name not in added), *added)}


def scored_points(selection: Selection, scores: Scores, models: Sequence[Model], options: Options) -> Columns:
    """`model_points`, of scores that are at hand."""
    beams, tables = LoadedBeams(selection.frame, options), []
    for model in models:
        values = (_first_loading_values if scores.days is None else _sustained_values)(beams, scores, model)
        tables.append(np.broadcast_arrays(*values.values()))
    test, which, level = np.nonzero(~np.isnan(list(scores.ratios.values())).transpose(2, 0, 1))
    numbers = dict(zip(values, np.array(tables)[which, :, level, test].T, strict=True))
    named = {"model": np.array([model.id for model in models], object)[which]}
    return _added_last(named | _places(selection, test, level) | numbers | _properties(selection, test))


def measured_points(selection: Selection, options: Options) -> Columns:
    """By record and level, with what a model is told of the beam, under the ACI law."""
    scores, beams = selection.score([], options), LoadedBeams(selection.frame, options)
    beam, moment, scored = beams.beam(), beams.moment(scores.load), ~np.isnan(scores.load)
    whole_sag = beam.ec * scores.deflection + beams.weight_sag / beam.ig
    values = {
        "load_kn": scores.load / KN,
        "deflection_mm": scores.deflection,
        "ma_knm": moment / KNM,
        "r": beam.mcr / moment,
        "iexp_mm4": beams.inertia(scores.load, scores.deflection),
        "iexp_total_mm4": (beams.compliance * scores.load + beams.weight_sag) / whole_sag,
        "weight": _share(scores, scored),
        **{f"{name}_mm4": getattr(beam, name) for name in ("ig", "iunc", "icr")},
        **{f"{name}_mm": getattr(beam, name) for name in ("span", "h", "d", "bw", "bf")},
        "mcr_knm": beam.mcr / KNM,
        "ec_mpa": beam.ec,
        "n": beam.n,
        "rho_c_percent": 100 * beam.rho_c,
    }
    if scores.days is not None:
        values |= _exposure(scores)
    test, level = np.nonzero(scored.T)
    numbers = {name: np.broadcast_to(one, scored.shape)[level, test] for name, one in values.items()}
    columns = _places(selection, test, level) | numbers | _properties(selection, test)
    if options.weight == "series":
        _, series = np.unique(columns["series_id"], return_inverse=True)
        columns["weight"] /= np.bincount(series, columns["weight"])[series]
    return columns


def point_batches(selection: Selection, models: Sequence[Model], options: Options, start: int = 0) -> Iterator[Columns]:
    """`model_points` from specimen `start` on, weighed as asked. Only what is reached, or its series, is computed."""
    counted: set[int] = set()
    sharing: Counter[tuple[str, int]] = Counter()
    for batch in _batches(selection, start, max(_BATCH_POINTS // (len(models) * options.levels), 1)):
        columns = model_points(batch, models, options)
        if options.weight == "series":
            if new := set(batch.frame.whole("series_id").tolist()) - counted:
                sharing.update(_scored_specimens(selection, models, options, new))
                counted |= new
            columns["weight"] /= [
                sharing[key] for key in zip(columns["model"], columns["series_id"].tolist(), strict=True)
            ]
        yield columns


def points(
    selection: Selection, models: Sequence[Model], options: Options, cursor: Cursor = (0, 0)
) -> Iterator[tuple[Cursor, dict[str, float | str]]]:
    """Rows from the cursor on, each with its own cursor."""
    specimen, position = 0, 0
    for columns in point_batches(selection, models, options, cursor[0]):
        values = zip(*(column.tolist() for column in columns.values()), strict=True)
        for id, row in zip(columns["specimen_id"].tolist(), values, strict=True):
            specimen, position = id, position + 1 if id == specimen else 0
            if (specimen, position) >= cursor:
                yield (specimen, position), dict(zip(columns, row, strict=True))
