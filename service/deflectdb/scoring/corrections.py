from ..descriptions.corrections import Corrections, Curve, Gauge, Readings, Slip, Span  # noqa: F401
