"""The rows behind the statistics: one for each record, model and level."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..mechanics.catalogue import Model
from .accuracy import Row, Selection
from .frame import KN, KNM
from .options import Options
from .rig import Rig

Cursor = tuple[int, int]  # a specimen's id, and how many of its rows came before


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


def _rows(selection: Selection, models: Sequence[Model], options: Options) -> Iterator[Row]:
    frame, scores = selection.frame, selection.score(models, options)
    rig = Rig(frame, options)
    _, specimen = np.unique(frame["specimen_id"], return_inverse=True)
    columns = []
    for model in models:
        ratio, mcr = scores.ratios[model.id], rig.beam(model.law).mcr
        iexp, moment = rig.inertia(scores.load, scores.deflection, model.law), rig.moment(scores.load)
        share = 1 / np.maximum(np.bincount(specimen, (~np.isnan(ratio)).sum(axis=0)), 1)[specimen]
        values = {
            "load_kn": scores.load / KN,
            "deflection_mm": scores.deflection,
            "predicted_deflection_mm": ratio * scores.deflection,
            "ma_knm": moment / KNM,
            "ma_over_mcr": moment / mcr,
            "rho_percent": frame["rho_percent"],
            "iexp_mm4": iexp,
            "ie_mm4": iexp / ratio,
            "ratio": ratio,
            "weight": share,
        }
        columns.append(np.stack(np.broadcast_arrays(*values.values()), axis=-1))
    for test in range(len(frame)):
        ids = {name: int(frame[name][test]) for name in ("series_id", "specimen_id", "record_id")}
        names = {"series": selection.series[ids["series_id"]][0], "specimen": frame.names[test, 0]}
        vetting = selection.source(ids["series_id"]).vetting
        for model, table in zip(models, columns, strict=True):
            for level in np.flatnonzero(~np.isnan(scores.ratios[model.id][:, test])).tolist():
                numbers = dict(zip(values, table[level, test].tolist(), strict=True))
                yield {"model": model.id, **ids, **names, "level": level + 1, **numbers, "vetting": vetting}


def points(
    selection: Selection, models: Sequence[Model], options: Options, cursor: Cursor = (0, 0)
) -> Iterator[tuple[Cursor, Row]]:
    """Rows from the cursor on, each with its own cursor. Only the tests reached, or their series, are computed."""
    specimen, position = 0, 0
    counted: set[int] = set()
    sharing: Counter[tuple[str, int]] = Counter()
    for batch in _batches(selection, cursor[0], max(20_000 // (len(models) * options.levels), 1)):
        if options.weight == "series" and (new := set(batch.frame.whole("series_id").tolist()) - counted):
            sharing.update(_scored_specimens(selection, models, options, new))
            counted |= new
        for row in _rows(batch, models, options):
            if options.weight == "series":
                row["weight"] /= sharing[row["model"], row["series_id"]]
            position = position + 1 if row["specimen_id"] == specimen else 0
            specimen = row["specimen_id"]
            if (specimen, position) >= cursor:
                yield (specimen, position), row
