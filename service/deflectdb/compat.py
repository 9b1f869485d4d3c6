"""Keeps the calls of release 0.1 into `scoring` and `readers` working, though their modules have moved."""

import inspect
import sys
from collections.abc import Sequence
from functools import wraps
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

PACKAGE = "deflectdb."

# Each module of release 0.1, and where its names are now. An entry is a module, all of whose names it offers, or
# "old name=module:name" for one name.
ALIASES = {
    "readers.bulk": ["readers.curves.bulk"],
    "readers.columns": ["readers.headers.columns"],
    "readers.curve": ["readers.curves.reading", "Options=descriptions.base:Json"],
    "readers.encodings": ["readers.formats.encodings"],
    "readers.header": ["readers.headers.detection"],
    "readers.rows": ["readers.curves.rows"],
    "readers.scanner": ["readers.curves.scanner"],
    "readers.sheets": ["readers.formats.sheets"],
    "readers.specimen_table": ["readers.specimens"],
    "readers.units": ["descriptions.units", "readers.headers.units"],
    "readers.workbook_process": ["readers.formats.workbook_process"],
    "readers.workbooks": ["readers.formats.workbooks"],
    "scoring.accuracy": ["scoring.ranking.accuracy", "Row=descriptions.base:Json"],
    "scoring.calibration": ["scoring.fitting.calibration"],
    "scoring.cautions": ["scoring.ratios.warnings", "model_cautions=scoring.ratios.warnings:model_warnings"],
    "scoring.envelope": ["scoring.curves.envelope"],
    "scoring.frame": ["scoring.ratios.frame", "Document=descriptions.base:Json"],
    "scoring.grouping": ["scoring.ranking.grouping"],
    "scoring.points": ["scoring.ratios.points"],
    "scoring.predictions": ["scoring.ratios.predictions"],
    "scoring.ragged": ["scoring.ratios.ragged"],
    "scoring.ranges": [
        "scoring.fitting.ranges",
        "scoring.fitting.evidence",
        "scoring.fitting.pooled_range",
        "LEAST=scoring.fitting.intervals:LEAST_SPECIMENS",
        "MOST=scoring.fitting.evidence:MOST_RECORDS",
    ],
    "scoring.rig": ["scoring.ratios.loaded_beams", "Rig=scoring.ratios.loaded_beams:LoadedBeams"],
    "scoring.scores": ["scoring.ratios.scores"],
    "scoring.statistics": ["scoring.ranking.statistics"],
    "scoring.window": ["scoring.ratios.window"],
}


def _taking_rig(value: object) -> object:
    """Release 0.1 called the parameter `beams` of its functions `rig`."""
    if not inspect.isfunction(value) or "beams" not in inspect.signature(value).parameters:
        return value

    @wraps(value)
    def call(*given: object, **named: object) -> object:
        return value(*given, **{"beams" if name == "rig" else name: one for name, one in named.items()})

    return call


class _FormerModules(MetaPathFinder, Loader):
    """Builds a module of `ALIASES` when it is imported."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        is_alias = name.startswith(PACKAGE) and name.removeprefix(PACKAGE) in ALIASES
        return ModuleSpec(name, self) if is_alias else None

    def exec_module(self, module: ModuleType) -> None:
        for entry in ALIASES[module.__name__.removeprefix(PACKAGE)]:
            old_name, _, place = entry.rpartition("=")
            home, _, name = place.partition(":")
            names = vars(import_module(PACKAGE + home))
            offered = {old_name: names[name]} if old_name else names
            vars(module).update({name: _taking_rig(one) for name, one in offered.items() if not name.startswith("_")})


def install() -> None:
    sys.meta_path.append(_FormerModules())
