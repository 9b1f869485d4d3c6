"""A module for each resource. Importing one declares its routes."""

from . import (  # noqa: F401
    accuracy,
    batches,
    calculations,
    calibrations,
    catalogue,
    citations,
    exports,
    health,
    history,
    materials,
    me,
    predictions,
    records,
    series,
    snapshots,
    specimens,
    uploads,
)
