"""Plots of the library's results. Only a result's `plot` method imports this, since matplotlib is an extra."""

try:
    import matplotlib  # noqa: F401
except ImportError:
    raise ImportError("Plots need matplotlib: pip install matplotlib, or install deflectdb with [plot].") from None
