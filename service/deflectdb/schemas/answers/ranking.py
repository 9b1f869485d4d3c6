"""What /accuracy, its points and /calibrations answer with."""

from ...scoring import results
from .responses import Computed, figures, many, mapping, number, one, page, shape, text, whole
from .typed import shape_of

AccuracyRow = shape_of(results.AccuracyRow)
Overview = shape_of(results.Overview)
Accuracy = page("Accuracy", AccuracyRow, Computed, Overview)
Summary = shape("Summary", shape_of(results.Answers), options=mapping("Those used, defaults included."))
SummaryRow = shape("SummaryRow", AccuracyRow, question=text())
Coverage = shape("Coverage", Computed, shape_of(results.Coverage))
ScoredSeries = shape(
    "ScoredSeries", shape_of(results.NamedSeries), citation=text(), n_specimens=whole("That are scored.")
)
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
Calibration = shape(
    "Calibration",
    Computed,
    shape_of(results.Calibration),
    latex=text("The formula as LaTeX mathematics."),
    ranking=one(
        shape("CalibrationRanking", Overview, items=many(AccuracyRow, "The first 5,000.")),
        "If asked for. The model is `calibrated`, and competes with its cross-validated ratios.",
    ),
    points=many(shape("CalibrationPoint", Point, LongTermPoint), "If asked for: the first 5,000, cross-validated."),
)
