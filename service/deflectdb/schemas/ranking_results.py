"""What /accuracy, its points and /calibrations answer with."""

from .responses import (
    Computed,
    Skipped,
    figures,
    flag,
    many,
    mapping,
    number,
    numbers,
    one,
    page,
    shape,
    text,
    texts,
    whole,
)

NamedSeries = shape("NamedSeries", series_id=whole(), series=text(), vetting=text("`checked` or `unchecked`."))
Statistics = figures(
    "Statistics",
    "mean sd cov rmsle p05 median p95",
    share_within_20=number("Of the weight, with I_exp/I_e from 0.8 to 1.2."),
    share_underestimated=number("Of the weight, where the predicted deflection is less than the measured."),
    **{name: whole() for name in ("n_series", "n_specimens", "n_points")},
    ci95=numbers("Of the mean, by Student's t over the specimens."),
    ci95_series=numbers("Of the mean, by the jackknife over series. It allows for errors that a series shares."),
    sd_within=number("Of the specimens' mean ln(I_exp/I_e) within a series. Null without two series and a repeat."),
    sd_between=number("The same between series, by a one-way analysis of variance."),
    typical_error_percent=number("100 (exp(rmsle) − 1)."),
)
Gap = shape(
    "Gap",
    gap=number("Mean ln²(I_exp/I_e) less that of the best model, over the specimens that both score."),
    gap_ci95=numbers(),
    gap_beyond_noise=flag("That interval excludes zero."),
)
AccuracyRow = shape(
    "AccuracyRow",
    Statistics,
    Gap,
    best_model=text("The model of rank 1, or the first row if none is ranked."),
    gap_to=text("What the gap is measured to: best_model, unless this beats it only by skipping and loses to another."),
    name=text("Of the model."),
    rank=whole("From 1, by gap. Null for a reference, and for a model that scores under 90% of the specimens."),
    rank_range=numbers("Its ranks in 95% of resamples of whole series. Null with one series."),
    chance_best=number("The share of those resamples that it wins."),
    standing=text("`best` or `tied`, as the verdict on its group has it."),
    competes_under=text("For a model that skips too much to be ranked, a parameter to add, as `support=simple`."),
    fitted_to=many(NamedSeries, "The scored series that the model was fitted to, which flatter it."),
    vetting=text("Of the series, when grouped by series or specimen."),
    model=text(),
    group=text(),
    group_id=whole("Of the series or specimen."),
    reference=flag(),
    partial=flag("It covers fewer specimens than another model in its group."),
    confirmed=flag("False for a formula that could not be confirmed."),
    unranked_reason=text("Why it has no rank."),
    rmsle_unseen=number("For a model with fitted_to, its rmsle on the other series. This is the figure to quote."),
    design_code=flag("It is the rule of a code that designers work to today."),
)
Skips = shape("Skips", skipped=many(Skipped, "Up to 200 for each model and reason."), skipped_counts=many(Skipped))
Verdict = shape(
    "Verdict",
    best=text("Null under 10 specimens or 3 series, and unless one model wins 90% of resamples."),
    tied=texts("The models that cannot be told apart, the likeliest first. Empty with a best, or too little data."),
    text=text("One sentence."),
    too_little=flag("There are under 10 specimens or 3 series."),
)
Influential = shape(
    "Influential",
    NamedSeries,
    specimen_id=whole(),
    specimen=text(),
    leader=text("The model of rank 1."),
    leader_without=text("The model of rank 1 without this specimen."),
    rmsle=number("Of the leader."),
    rmsle_without=number("Of the same model, without this specimen."),
)
Overview = shape(
    "Overview",
    Skips,
    verdict=one(Verdict, "On the whole selection, whatever the grouping or page."),
    influential=many(Influential, "Up to 50 specimens without which the leader changes, or its rmsle moves over 10%."),
    n_influential=whole("How many such specimens there are."),
)
Accuracy = page("Accuracy", AccuracyRow, Computed, Overview)
CodeAdvice = figures(
    "CodeAdvice",
    "mean share_underestimated typical_error_percent",
    model=text(),
    name=text(),
    confirmed=flag(),
    n_specimens=whole(),
    safe_factor=number("On its deflection, to cover 95% of the measured ones. Null with too little data."),
    text=text("These figures as advice."),
)
Answer = shape(
    "Answer",
    question=text("`steel`, `frp` or `long-term`."),
    title=text(),
    bar_kind=text("Of its beams. The long-term question is about the kind that most sustained tests have."),
    n_specimens=whole("On which every ranked model is scored."),
    n_series=whole(),
    verdict=one(Verdict),
    expected_error=text("How far off the model of rank 1 has been, in words. Null with too little data."),
    rows=many(AccuracyRow, "By rank, and then those without one."),
    codes=many(CodeAdvice, "For each design code in use."),
    n_left_out=whole("Specimens that could be scored, but not by every ranked model."),
    left_out=many(Skipped, "The first 200 of their records, each with a model that cannot score it."),
    skipped_counts=many(Skipped, "Records that no model can score."),
    warnings=texts(),
)
Summary = shape(
    "Summary",
    items=many(Answer),
    n_mixed=whole("Specimens with both steel and FRP in tension, which belong to no question."),
    options=mapping("Those used, defaults included."),
)
SummaryRow = shape("SummaryRow", AccuracyRow, question=text())
CoverageRow = shape(
    "CoverageRow",
    quantity=text("`first_loading`, or under a sustained load the final `total` or its `growth` after loading."),
    model=text("For `total` and `growth`, a long-term method."),
    name=text(),
    n_series=whole(),
    n_specimens=whole("That were given a range by the other series."),
    n_without_range=whole("Specimens for which the other series have too few comparable tests."),
    coverage_50=number("The share of the specimens that lie inside their 50% range."),
    coverage_90=number("The same for the 90% range."),
    median_width_50=number("The upper end over the lower."),
    median_width_90=number("The upper end over the lower."),
)
Coverage = shape("Coverage", Computed, items=many(CoverageRow))
ScoredSeries = shape("ScoredSeries", NamedSeries, citation=text(), n_specimens=whole("That are scored."))
ScoredSeriesPage = page("ScoredSeriesPage", ScoredSeries)
_AnyPoint = figures(
    "AnyPoint",
    "load_kn deflection_mm predicted_deflection_mm ma_knm ma_over_mcr rho_percent ratio",
    **{name: text() for name in ("model", "series", "specimen", "vetting")},
    **{name: whole() for name in ("series_id", "specimen_id", "record_id", "level")},
    weight=number(
        "The point's share of its specimen, or with weight=series of its series. "
        "Divide by n_specimens, or by n_series, for its weight in the statistics."
    ),
    strength_mpa=number("Of cylinders."),
    span_depth=number("Span over overall height."),
    **{name: text() for name in ("bar_kind", "shape", "support", "loading", "surface", "fibre")},
)
Point = figures(
    "Point",
    "iexp_mm4 ie_mm4",
    _AnyPoint,
    weight_deflection_mm=number("Of a slender beam under its own weight, added to both deflections in the ratio."),
)
Points = page("Points", Point, Computed)
LongTermPoint = figures("LongTermPoint", "age_at_loading_days humidity_percent", _AnyPoint, days=number("Under load."))
LongTermPoints = page("LongTermPoints", LongTermPoint, Computed)
CrossValidated = shape(
    "CrossValidated",
    Statistics,
    leave_out=text("`series` or `specimen`. Null when nothing was fitted."),
    folds=many(shape("Fold", left_out_ids=numbers(), parameters=mapping())),
)
Calibration = shape(
    "Calibration",
    Computed,
    Skips,
    parameters=mapping("The fitted value of each."),
    uncertainty=mapping("For each parameter: standard_error, ci95 and determined."),
    in_sample=one(Statistics),
    cross_validated=one(CrossValidated, "Null with one specimen."),
    best_catalogue=one(
        shape("BestCatalogue", Statistics, Gap, model=text()), "A negative gap favours the cross-validated model."
    ),
    ranking=one(
        shape("CalibrationRanking", Overview, items=many(AccuracyRow, "The first 5,000."), warnings=texts()),
        "If asked for. The model is `calibrated`, and competes with its cross-validated ratios.",
    ),
    points=many(Point, "If asked for: the first 5,000, cross-validated."),
)
