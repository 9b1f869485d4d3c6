"""A 90% range for a predicted first-loading deflection, from the model's errors on comparable stored beams."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...mechanics.catalogue import Model
from ..options import Options
from ..ratios.frame import KN, Frame
from ..ratios.loaded_beams import LoadedBeams
from ..ratios.selection import Selection
from ..results import Predictions
from .evidence import FETCH, Errors, Evidence, Kind, Sample
from .intervals import LEAST_SERIES, LEAST_SPECIMENS

_STEP = 0.02  # loads this near each other, in ln(M_a/M_cr), share one range
_TOO_FEW = (
    f"A range needs {LEAST_SPECIMENS} comparable specimens from {LEAST_SERIES} series, scored near the load's "
    f"M_a/M_cr; n_comparable counts the specimens. {FETCH}"
)


def _near(errors: Errors, beam: Frame, overload: float) -> Sample:
    """A stored beam is no evidence about itself."""
    return errors.comparable({"overload": overload}, among=errors.specimens != beam["specimen_id"])


def add_ranges(
    result: Predictions, beam: Frame, stored: Evidence | Selection, models: Sequence[Model], options: Options
) -> None:
    """Give each item of a prediction `low_mm` and `high_mm`, and the result its `comparable` beams."""
    errors, beams = Evidence.of(stored).first_loading(Kind.of(beam), models, options), LoadedBeams(beam, options)
    overload = beams.moment(KN * result["load_kn"]) / beams.beam().mcr
    steps, step_of_load = np.unique(np.round(np.log(np.clip(overload, 1e-2, 1e6)) / _STEP), return_inverse=True)
    samples = (_near(errors, beam, np.exp(step * _STEP)) for step in steps)
    by_step = [(*one.distribution.central_factors(), (~np.isnan(one.log_ratios)).sum(axis=1)) for one in samples]
    low, high, counts = np.array(by_step)[step_of_load].transpose(1, 2, 0)  # each is (models, loads)

    place = {model.id: index for index, model in enumerate(models)}
    for item in result["items"]:
        model = place[item["model"]]
        item["low_mm"], item["high_mm"] = item["deflection_mm"] * low[model], item["deflection_mm"] * high[model]
        item["n_comparable"] = counts[model].astype(int)
        item["no_range_reason"] = _TOO_FEW if np.isnan(low[model]).any() else None
    others = errors.specimens != beam["specimen_id"]
    specimens = np.unique(errors.specimens[others])
    result["comparable"] = {
        "criteria": errors.criteria,
        "n_series": len(np.unique(errors.series[others])),
        "n_specimens": len(specimens),
        "specimen_ids": specimens.tolist(),
    }


@dataclass(frozen=True, kw_only=True)
class TrackRecord:
    """How a model did on comparable tests near one load, and so where a real beam's immediate deflection would lie."""

    model: str
    name: str
    criteria: list[str]
    n_series: int
    n_specimens: int
    specimen_ids: list[int]
    mean: float
    sd: float
    immediate_mm: float
    low_mm: float
    high_mm: float


def track_record(
    evidence: Evidence, beam: Frame, model: Model, options: Options, overload: float, immediate: float
) -> TrackRecord | str:
    """Or why there is none."""
    errors = evidence.first_loading(Kind.of(beam), [model], options)
    sample = _near(errors, beam, max(overload, 1e-2)).of_model(0)
    if shortage := sample.shortage(f"comparable tests near this M_a/M_cr of {overload:.2g}"):
        return shortage
    ratios, (low, high) = np.exp(sample.log_ratios), sample.distribution.central_factors()
    return TrackRecord(
        model=model.id,
        name=model.name,
        criteria=sample.criteria,
        n_series=sample.n_series,
        n_specimens=len(sample.specimens),
        specimen_ids=sorted(sample.specimens.tolist()),
        mean=float(ratios.mean()),
        sd=float(ratios.std(ddof=1)),
        immediate_mm=immediate,
        low_mm=immediate * low.item(),
        high_mm=immediate * high.item(),
    )
