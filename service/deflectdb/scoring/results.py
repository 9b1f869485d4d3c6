"""What scoring answers with. These are plain dicts at run time, and go out as JSON as they are.

What is undefined is None, or NaN in an array. `schemas` describes each field for the API's readers.
"""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

from ..mechanics.arrays import Floats, Ints


class NamedSeries(TypedDict):
    series_id: int
    series: str
    vetting: str


class Statistics(TypedDict):
    n_series: int
    n_specimens: int
    n_points: int
    mean: float | None
    sd: float | None
    cov: float | None
    rmsle: float | None
    p05: float | None
    median: float | None
    p95: float | None
    share_within_20: float | None
    share_underestimated: float | None
    ci95: list[float] | None
    ci95_series: list[float] | None
    sd_within: float | None
    sd_between: float | None
    typical_error_percent: float | None


class Gap(TypedDict):
    gap: float
    gap_ci95: list[float] | None
    gap_beyond_noise: bool | None


class AccuracyRow(Statistics, Gap):
    model: str
    name: str
    group: str | None
    group_id: int | None
    reference: bool
    confirmed: bool
    partial: bool
    best_model: str
    gap_to: str
    rank: int | None
    rank_range: Sequence[int] | None
    chance_best: float | None
    standing: str | None
    competes_under: str | None
    fitted_to: list[NamedSeries]
    vetting: str | None
    unranked_reason: str | None
    rmsle_unseen: float | None
    design_code: bool


class Influential(NamedSeries):
    specimen_id: int
    specimen: str
    leader: str
    leader_without: str | None
    rmsle: float
    rmsle_without: float


class Skipped(TypedDict):
    model: str | None
    reason: str
    series_id: NotRequired[int]
    specimen_id: NotRequired[int]
    record_id: NotRequired[int]
    specimen: NotRequired[str]
    n_records: NotRequired[int]


class Skips(TypedDict):
    skipped: list[Skipped]
    skipped_counts: list[Skipped]


class Overview(Skips):
    verdict: dict[str, object]
    influential: list[Influential]
    n_influential: int
    warnings: list[str]


class CodeAdvice(TypedDict):
    model: str
    name: str
    confirmed: bool
    n_specimens: int
    mean: float | None
    share_underestimated: float | None
    typical_error_percent: float | None
    safe_factor: float | None
    text: str


class Answer(TypedDict):
    question: str
    title: str
    bar_kind: str
    n_specimens: int
    n_series: int
    verdict: dict[str, object]
    expected_error: str | None
    rows: list[AccuracyRow]
    codes: list[CodeAdvice]
    n_left_out: int
    left_out: list[Skipped]
    skipped_counts: list[Skipped]
    warnings: list[str]


class Answers(TypedDict):
    items: list[Answer]
    n_mixed: int


class Spread(TypedDict):
    n: int
    mean: float | None
    sd: float | None
    min: float | None
    max: float | None


class Prediction(TypedDict):
    model: str
    ec_mpa: float
    mcr_knm: float | None
    steps: dict[str, float]
    ie_mm4: Floats
    deflection_mm: Floats
    warnings: list[str]
    ratio: NotRequired[Floats]
    low_mm: NotRequired[Floats]
    high_mm: NotRequired[Floats]
    n_comparable: NotRequired[Ints]
    no_range_reason: NotRequired[str | None]


class Comparable(TypedDict):
    criteria: list[str]
    n_series: int
    n_specimens: int
    specimen_ids: list[int]


class CoverageRow(TypedDict):
    quantity: str
    model: str
    name: str
    n_series: int
    n_specimens: int
    n_without_range: int
    coverage_50: float
    coverage_90: float
    median_width_50: float
    median_width_90: float


class Coverage(TypedDict):
    items: list[CoverageRow]
    warnings: list[str]


class Predictions(TypedDict):
    section: dict[str, float]
    moment_coefficient: float
    deflection_coefficient: float
    self_weight_kn: float
    load_kn: Floats
    ma_knm: Floats
    items: list[Prediction]
    skipped: list[Skipped]
    warnings: list[str]
    deflection_mm: NotRequired[Floats]
    iexp_mm4: NotRequired[Floats]
    implied_m: NotRequired[Floats]
    comparable: NotRequired[Comparable]


class ScoredWindow(TypedDict):
    cracking_load_kn: float
    elastic_limit_kn: float
    from_kn: float | None
    to_kn: float | None
    load_kn: Floats
    deflection_mm: Floats
    skipped: str | None


class Uncertainty(TypedDict):
    standard_error: float
    ci95: list[float] | None
    determined: bool


class Fold(TypedDict):
    left_out_ids: list[int]
    parameters: dict[str, float]


class CrossValidated(Statistics):
    leave_out: str | None
    folds: list[Fold]


class BestCatalogue(Statistics, Gap):
    model: str


class Fitted(TypedDict):
    parameters: dict[str, float]
    uncertainty: dict[str, Uncertainty]
    in_sample: Statistics
    cross_validated: CrossValidated | None


class Calibration(Fitted, Skips):
    best_catalogue: BestCatalogue | None
    warnings: list[str]


class MethodPrediction(TypedDict):
    model: str
    name: str
    deflection_mm: Floats
    ratio: Floats
    warnings: list[str]


class ScoredAges(TypedDict):
    days: Floats
    deflection_mm: Floats
    skipped: str | None


class SustainedPredictions(TypedDict):
    days: Floats
    load_kn: Floats
    deflection_mm: Floats
    items: list[MethodPrediction]
    skipped: list[Skipped]
    window: ScoredAges
