"""The report of a calibration: the fit, its honest score, and the catalogue's best beside it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...errors import Invalid
from ...mechanics.arrays import Floats
from ...mechanics.catalogue import Model
from ..options import Options
from ..ranking.accuracy import Selection, gap_row, interval, skipped, statistics_row
from ..ranking.statistics import Summary, paired_gap, summarise
from ..ratios.sustained import Sustained
from ..results import BestCatalogue, Calibration, CrossValidated, Fitted, Fold, Uncertainty
from .calibration import LEAST_SERIES, Estimate, Fitter, Points, standard_errors, undetermined
from .calibration_ranking import HeldOut
from .evidence import FETCH
from .large_calibration import LARGE, LargeFitter, contenders


def calibrate(selection: Selection, options: Options, model: Model, start: dict[str, float], size: int) -> Calibration:
    return calibrate_against(selection.models(), selection, options, model, start, size)[0]


def calibrate_against(
    rivals: Sequence[Model], selection: Selection, options: Options, model: Model, start: dict[str, float], size: int
) -> tuple[Calibration, HeldOut]:
    model = replace(model, id="calibrated", parameters={**model.parameters, **start})
    scores = selection.score([model, *rivals] if options.paired else [model], options)
    scores.skips = [skip for skip in scores.skips if skip.model in (None, model.id)]
    usable = np.flatnonzero(~np.isnan(scores.ratios[model.id]).all(axis=0))
    if not len(usable):
        message = "There is too little data: no record passes the filters and can be scored by this model as it starts."
        field = "fit" if start else "filters"
        if isinstance(selection, Sustained) and not len(selection.frame):
            field, message = "history", f"There is too little data: no sustained test passes the filters. {FETCH}"
        raise Invalid([{"field": field, "message": message}], **skipped(scores))
    chosen = usable if len(usable) < len(selection.frame) else slice(None)
    fitter = (LargeFitter if len(usable) >= LARGE else Fitter)(
        replace(selection, frame=selection.frame.take(chosen)),
        options,
        model,
        start,
        size,
        Points.of(scores).take(chosen),
    )
    skips, left_out = scores.skips, skipped(scores)
    del scores  # whose arrays are large
    if (points := int(fitter.scored.sum())) < len(start):
        raise Invalid.at(
            "fit", f"There is too little data: {points} point(s) cannot determine {len(start)} parameters."
        )

    report = _Report(fitter)
    if lost := sum(len(skip.tests) for skip in skips if skip.model):
        report.warnings.append(f"The model cannot score {lost} record(s) as it starts, and its figures leave them out.")
    if isinstance(selection, Sustained) and (count := len(np.unique(fitter.frame["series_id"]))) < LEAST_SERIES:
        report.warnings.append(f"The sustained tests are from only {count} series, which is too few. {FETCH}")
    result, honest = report.fitted() if start else report.as_it_is()
    best = report.best_of(
        contenders(fitter, [one for one in rivals if _is_fair(one, fitter)]), honest, [one.id for one in rivals]
    )
    held_out = HeldOut(selection, options, model, usable, report.ratios)
    return {**result, "best_catalogue": best, **left_out, "warnings": report.warnings}, held_out


def _is_fair(rival: Model, fitter: Fitter) -> bool:
    """A fit's cross-validated score is not set against another's score on the series that it was fitted to."""
    if not rival.fitted_to:
        return not rival.reference
    series = np.unique(fitter.frame.whole("series_id")).tolist()
    return not any(rival.fitted_to.is_cited_by(fitter.selection.source(id).citation) for id in series)


class _Report:
    def __init__(self, fitter: Fitter) -> None:
        self.fitter, self.layout = fitter, fitter.layout(fitter.scored)
        self.warnings: list[str] = []
        self.ratios: Floats = np.empty(0)  # the last that were summarised: cross-validated, if any are

    def _summary(self, ratios: Floats, which: str) -> Summary:
        self.ratios = ratios
        if failed := int((np.isnan(ratios) & self.fitter.scored).any(axis=0).sum()):
            self.warnings.append(
                f"The fit gives no positive result for {failed} record(s), which the {which} figures leave out."
            )
        return summarise(self.fitter.layout(~np.isnan(ratios)) if failed else self.layout, ratios)

    def as_it_is(self) -> tuple[Fitted, Summary | None]:
        summary = self._summary(self.fitter.ratios({}), "in-sample")
        figures = statistics_row(summary, 0)
        unfitted: CrossValidated = {
            **figures,
            "leave_out": None,
            "folds": [],
        }  # nothing was fitted, so no point was seen
        return {"parameters": {}, "uncertainty": {}, "in_sample": figures, "cross_validated": unfitted}, summary

    def fitted(self) -> tuple[Fitted, Summary | None]:
        fit = self.fitter.fit(np.ones(len(self.fitter.frame), bool))
        if not fit.converged:
            self.warnings.append("The fit did not settle. Try another start, or fewer parameters.")
        uncertainty = self._uncertainty(fit)
        in_sample = statistics_row(self._summary(self.fitter.ratios(fit.values), "in-sample"), 0)
        figures, summary = self._cross_validated()
        return Fitted(
            parameters=fit.values, uncertainty=uncertainty, in_sample=in_sample, cross_validated=figures
        ), summary

    def _uncertainty(self, fit: Estimate) -> dict[str, Uncertainty]:
        errors, factor = standard_errors(fit)
        if np.isnan(factor):
            count = len(fit.gradients)
            self.warnings.append(
                f"There is too little data for an uncertainty: {count} specimen(s), {len(errors)} parameter(s)."
            )
        unknown, found = undetermined(fit), dict[str, Uncertainty]()
        for (name, value), error in zip(fit.values.items(), errors.tolist(), strict=True):
            if name in unknown:
                self.warnings.append(f"The data cannot determine {name}: {unknown[name]}.")
                error = np.nan
            found[name] = {
                "standard_error": error,
                "ci95": interval(value, factor * error),
                "determined": name not in unknown,
            }
        return found

    def _cross_validated(self) -> tuple[CrossValidated | None, Summary | None]:
        by, fold = self.fitter.folds()
        if fold.max() == 0:
            self.warnings.append("There is too little data to cross-validate. A fit to one specimen proves nothing.")
            return None, None
        if by == "specimen":
            self.warnings.append(
                f"With under {LEAST_SERIES} series, cross-validation leaves out one specimen at a time. "
                "Beams of a series resemble each other, so this flatters the model."
            )
        ratios, values, converged = self.fitter.cross_validate(fold)
        if not converged:
            self.warnings.append("The fit did not settle in every fold.")
        ids = self.fitter.frame.whole(f"{by}_id")
        folds: list[Fold] = [
            {"left_out_ids": np.unique(ids[fold == i]).tolist(), "parameters": one} for i, one in enumerate(values)
        ]
        summary = self._summary(ratios, "cross-validated")
        return {**statistics_row(summary, 0), "leave_out": by, "folds": folds}, summary

    def best_of(
        self, rivals: Iterable[tuple[str, Floats]], honest: Summary | None, order: Sequence[str]
    ) -> BestCatalogue | None:
        """Of these models, each of which scores every point, the best. Of equals, the first in `order`."""
        summaries = {id: summarise(self.layout, ratios) for id, ratios in rivals}
        if not summaries:
            return None
        best = min(summaries, key=lambda id: (round(summaries[id].columns["rmsle"][0], 12), order.index(id)))
        gap, margin = (value.item() for value in paired_gap(honest, summaries[best])) if honest else (np.nan, np.nan)
        return {"model": best, **statistics_row(summaries[best], 0), **gap_row(gap, margin)}
