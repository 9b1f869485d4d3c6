"""Reinforced-concrete beam tests, and how well each model of the effective moment of inertia predicts them.

The names in `__all__` need no server and no database. docs/guides/library.md shows them at work.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import compat
from .errors import Problem

if TYPE_CHECKING:
    from .library.calibration import calibrate
    from .library.client import Client
    from .library.collections import fetch
    from .library.design import check, size
    from .library.functions import accuracy, points, predict, read_curve, summary
    from .library.own_models import multiplier
    from .library.records import predict_record
    from .library.results import Ranking, Summary, Table
    from .library.tables import read_table
    from .library.tests import Tests, load

compat.install()

__version__ = "0.3.0"
__all__ = [
    "Client",
    "Problem",
    "Ranking",
    "Summary",
    "Table",
    "Tests",
    "accuracy",
    "calibrate",
    "check",
    "fetch",
    "load",
    "multiplier",
    "points",
    "predict",
    "predict_record",
    "read_curve",
    "read_table",
    "size",
    "summary",
]

# Loaded on first use, since the command and the service import this package too.
_HOMES = {
    "calibration": ("calibrate",),
    "client": ("Client",),
    "collections": ("fetch",),
    "design": ("check", "size"),
    "functions": ("accuracy", "points", "predict", "read_curve", "summary"),
    "own_models": ("multiplier",),
    "records": ("predict_record",),
    "results": ("Ranking", "Summary", "Table"),
    "tables": ("read_table",),
    "tests": ("Tests", "load"),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.library.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
