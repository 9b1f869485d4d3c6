"""What scoring answers with. These are plain dicts at run time, and go out as JSON as they are.

What is undefined is None, or NaN in an array. The API's description is made from these types and their notes.
"""

from collections.abc import Sequence
from typing import Annotated, NotRequired, TypedDict

from ..mechanics.arrays import Floats, Ints


class NamedSeries(TypedDict):
    series_id: int
    series: str
    vetting: Annotated[str, "`checked` or `unchecked`."]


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
    share_within_20: Annotated[float | None, "Of the weight, with I_exp/I_e from 0.8 to 1.2."]
    share_underestimated: Annotated[
        float | None, "Of the weight, where the predicted deflection is less than the measured."
    ]
    ci95: Annotated[list[float] | None, "Of the mean, by Student's t over the specimens."]
    ci95_series: Annotated[
        list[float] | None, "Of the mean, by the jackknife over series. It allows for errors that a series shares."
    ]
    sd_within: Annotated[
        float | None, "Of the specimens' mean ln(I_exp/I_e) within a series. Null without two series and a repeat."
    ]
    sd_between: Annotated[float | None, "The same between series, by a one-way analysis of variance."]
    typical_error_percent: Annotated[float | None, "100 (exp(rmsle) − 1)."]


class Gap(TypedDict):
    gap: Annotated[float, "Mean ln²(I_exp/I_e) less that of the best model, over the specimens that both score."]
    gap_ci95: list[float] | None
    gap_beyond_noise: Annotated[bool | None, "That interval excludes zero."]


class AccuracyRow(Statistics, Gap):
    model: str
    name: Annotated[str, "Of the model."]
    group: str | None
    group_id: Annotated[int | None, "Of the series or specimen."]
    reference: bool
    confirmed: Annotated[bool, "False for a formula that could not be confirmed."]
    partial: Annotated[bool, "It covers fewer specimens than another model in its group."]
    best_model: Annotated[str, "The model of rank 1, or the first row if none is ranked."]
    gap_to: Annotated[
        str, "What the gap is measured to: best_model, unless this beats it only by skipping and loses to another."
    ]
    rank: Annotated[
        int | None, "From 1, by gap. Null for a reference, and for a model that scores under 90% of the specimens."
    ]
    rank_range: Annotated[Sequence[int] | None, "Its ranks in 95% of resamples of whole series. Null with one series."]
    chance_best: Annotated[float | None, "The share of those resamples that it wins."]
    standing: Annotated[str | None, "`best` or `tied`, as the verdict on its group has it."]
    competes_under: Annotated[
        str | None, "For a model that skips too much to be ranked, a parameter to add, as `support=simple`."
    ]
    fitted_to: Annotated[list[NamedSeries], "The scored series that the model was fitted to, which flatter it."]
    vetting: Annotated[str | None, "Of the series, when grouped by series or specimen."]
    unranked_reason: Annotated[str | None, "Why it has no rank."]
    rmsle_unseen: Annotated[
        float | None, "For a model with fitted_to, its rmsle on the other series. This is the figure to quote."
    ]
    design_code: Annotated[bool, "It is the rule of a code that designers work to today."]


class Influential(NamedSeries):
    specimen_id: int
    specimen: str
    leader: Annotated[str, "The model of rank 1."]
    leader_without: Annotated[str | None, "The model of rank 1 without this specimen."]
    rmsle: Annotated[float, "Of the leader."]
    rmsle_without: Annotated[float, "Of the same model, without this specimen."]


class Skipped(TypedDict):
    model: Annotated[str | None, "Null when no model scores the record."]
    reason: str
    series_id: NotRequired[int]
    specimen_id: NotRequired[int]
    record_id: NotRequired[int]
    specimen: NotRequired[str]
    n_records: NotRequired[int]


class Skips(TypedDict):
    skipped: Annotated[list[Skipped], "Up to 200 for each model and reason."]
    skipped_counts: list[Skipped]


class Verdict(TypedDict):
    text: Annotated[str, "One sentence."]
    best: Annotated[str | None, "Null under 10 specimens or 3 series, and unless one model wins 90% of resamples."]
    tied: Annotated[
        tuple[str, ...],
        "The models that cannot be told apart, the likeliest first. Empty with a best, or too little data.",
    ]
    too_little: Annotated[bool, "There are under 10 specimens or 3 series."]


class Overview(Skips):
    verdict: Annotated[Verdict, "On the whole selection, whatever the grouping or page."]
    influential: Annotated[
        list[Influential], "Up to 50 specimens without which the leader changes, or its rmsle moves over 10%."
    ]
    n_influential: Annotated[int, "How many such specimens there are."]
    warnings: list[str]


class CodeAdvice(TypedDict):
    model: str
    name: str
    confirmed: bool
    n_specimens: int
    mean: float | None
    share_underestimated: float | None
    typical_error_percent: float | None
    safe_factor: Annotated[
        float | None, "On its deflection, to cover 95% of the measured ones. Null with too little data."
    ]
    text: Annotated[str, "These figures as advice."]


class Answer(TypedDict):
    question: Annotated[str, "`steel`, `frp` or `long-term`."]
    title: str
    bar_kind: Annotated[str, "Of its beams. The long-term question is about the kind that most sustained tests have."]
    n_specimens: Annotated[int, "On which every ranked model is scored."]
    n_series: int
    verdict: Verdict
    expected_error: Annotated[
        str | None, "How far off the model of rank 1 has been, in words. Null with too little data."
    ]
    rows: Annotated[list[AccuracyRow], "By rank, and then those without one."]
    codes: Annotated[list[CodeAdvice], "For each design code in use."]
    n_left_out: Annotated[int, "Specimens that could be scored, but not by every ranked model."]
    left_out: Annotated[list[Skipped], "The first 200 of their records, each with a model that cannot score it."]
    skipped_counts: Annotated[list[Skipped], "Records that no model can score."]
    warnings: list[str]


class Answers(TypedDict):
    items: list[Answer]
    n_mixed: Annotated[int, "Specimens with both steel and FRP in tension, which belong to no question."]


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
    name: NotRequired[Annotated[str, "Of a long-term method."]]
    steps: Annotated[dict[str, float], "The section under the model's own material law, and its own values."]
    ie_mm4: Floats
    deflection_mm: Floats
    warnings: list[str]
    ratio: NotRequired[Annotated[Floats, "I_exp/I_e, for a record."]]
    low_mm: NotRequired[Annotated[Floats, "Of the 90% range, if asked for."]]
    high_mm: NotRequired[Floats]
    n_comparable: NotRequired[Annotated[Ints, "The specimens behind each range."]]
    no_range_reason: NotRequired[str | None]


class Comparable(TypedDict):
    criteria: list[str]
    n_series: int
    n_specimens: int
    specimen_ids: list[int]


class CoverageRow(TypedDict):
    quantity: Annotated[
        str, "`first_loading`, or under a sustained load the final `total` or its `growth` after loading."
    ]
    model: Annotated[str, "For `total` and `growth`, a long-term method."]
    name: str
    n_series: int
    n_specimens: Annotated[int, "That were given a range by the other series."]
    n_without_range: Annotated[int, "Specimens for which the other series have too few comparable tests."]
    coverage_50: Annotated[float, "The share of the specimens that lie inside their 50% range."]
    coverage_90: Annotated[float, "The same for the 90% range."]
    median_width_50: Annotated[float, "The upper end over the lower."]
    median_width_90: Annotated[float, "The upper end over the lower."]


class Coverage(TypedDict):
    items: list[CoverageRow]
    warnings: list[str]


class Predictions(TypedDict):
    section: Annotated[dict[str, float], "Under the ACI law."]
    moment_coefficient: float
    deflection_coefficient: float
    self_weight_kn: float
    load_kn: Floats
    ma_knm: Floats
    items: list[Prediction]
    skipped: list[Skipped]
    warnings: list[str]
    deflection_mm: NotRequired[Annotated[Floats, "Measured, with the record's corrections."]]
    iexp_mm4: NotRequired[Annotated[Floats, "With the ACI law's E_c."]]
    implied_m: NotRequired[Annotated[Floats, "The exponent with which Branson's form gives I_exp."]]
    comparable: NotRequired[Comparable]


class ScoredWindow(TypedDict):
    cracking_load_kn: float
    elastic_limit_kn: float
    from_kn: float | None
    to_kn: float | None
    load_kn: Annotated[Floats, "The levels."]
    days: NotRequired[Annotated[Floats, "In their place, under a sustained load."]]
    deflection_mm: Floats
    skipped: Annotated[str | None, "Why the record is not scored."]


class Uncertainty(TypedDict):
    standard_error: float
    ci95: list[float] | None
    determined: bool


class Fold(TypedDict):
    left_out_ids: list[int]
    parameters: dict[str, float]


class CrossValidated(Statistics):
    leave_out: Annotated[str | None, "`series` or `specimen`. Null when nothing was fitted."]
    folds: list[Fold]


class BestCatalogue(Statistics, Gap):
    model: str


class Fitted(TypedDict):
    parameters: Annotated[dict[str, float], "The fitted value of each."]
    uncertainty: Annotated[dict[str, Uncertainty], "For each parameter: standard_error, ci95 and determined."]
    in_sample: Statistics
    cross_validated: Annotated[CrossValidated | None, "Null with one specimen."]


class Calibration(Fitted, Skips):
    best_catalogue: Annotated[BestCatalogue | None, "A negative gap favours the cross-validated model."]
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
