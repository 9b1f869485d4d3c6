"""What /accuracy, its points and /calibrations answer with."""

from .responses import Computed, Skipped, figures, flag, many, mapping, number, numbers, one, page, shape, text, whole

Statistics = figures(
    "Statistics",
    "mean sd cov rmsle p05 median p95",
    share_within_20=number("Of the weight, with I_exp/I_e from 0.8 to 1.2."),
    share_underestimated=number("Of the weight, where the predicted deflection is less than the measured."),
    **{name: whole() for name in ("n_series", "n_specimens", "n_points")},
    ci95=numbers("Of the mean, by Student's t over the specimens."),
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
    best_model=text("What the gap is measured to."),
    model=text(),
    group=text(),
    group_id=whole("Of the series or specimen."),
    reference=flag(),
    partial=flag("It covers fewer specimens than another model in its group."),
)
Skips = shape("Skips", skipped=many(Skipped, "Up to 200 for each model and reason."), skipped_counts=many(Skipped))
Accuracy = page("Accuracy", AccuracyRow, Computed, Skips)
Point = figures(
    "Point",
    "load_kn deflection_mm predicted_deflection_mm ma_knm ma_over_mcr rho_percent iexp_mm4 ie_mm4 ratio",
    **{name: text() for name in ("model", "series", "specimen")},
    **{name: whole() for name in ("series_id", "specimen_id", "record_id", "level")},
    weight=number("The point's share of its specimen. Divide by n_specimens for its weight in the statistics."),
)
Points = page("Points", Point, Computed)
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
)
