"""One loaded test beside its models."""

from collections.abc import Iterable, Mapping

from ..descriptions import Record, Specimen
from ..descriptions.corrections import Corrections
from ..errors import Invalid
from ..mechanics.long_term_methods import METHODS
from ..messages import nearest
from ..schemas import queries
from ..schemas.base import load
from ..scoring.curves.envelope import thin
from ..scoring.options import Options
from ..scoring.ratios import predictions, sustained
from ..scoring.ratios.warnings import record_warnings
from .functions import plain
from .own_models import Models, models_of
from .results import Predictions
from .tests import Tests

_QUERY = queries.RecordPredictionQuery(exclude=("format", "model"))


def _found(tests: Tests, wanted: int | str) -> tuple[Specimen, Record]:
    found = [(specimen, record) for specimen, record in tests if wanted in (record.id, specimen.name)]
    if not found:
        hint = nearest(wanted, {specimen.name for specimen, _ in tests}) if isinstance(wanted, str) else ""
        raise Invalid.at("record", f"There is no record or specimen {wanted}. {hint}".strip())
    if len(found) > 1:
        ids = ", ".join(str(record.id) for _, record in found)
        raise Invalid.at("record", f"Several records are of a specimen named {wanted}. Give one's id: {ids}.")
    return found[0]


def _method_ids(models: Models | None) -> list[str]:
    asked = METHODS if models is None else models
    listed = list(asked) if isinstance(asked, Iterable) and not isinstance(asked, str) else [asked]
    ids = [one for one in listed if isinstance(one, str) and one in METHODS]
    if not ids or len(ids) < len(listed) or isinstance(models, Mapping):
        raise Invalid.at("models", f"This record is of a sustained load, and takes: {', '.join(METHODS)}.")
    return ids


def predict_record(tests: Tests, record: int | str, models: Models | None = None, **options: object) -> Predictions:
    """Each model beside a record's corrected readings, as GET /records/{id}/predictions gives them.

    `record` is its id, or its specimen's name. Under a sustained load, the models are the long-term methods.
    """
    if not isinstance(tests, Tests):
        raise Invalid.at("tests", "Must be what deflectdb.load gives.")
    specimen, found = _found(tests, record)
    query, selection = load(_QUERY, plain(options)), tests.selection
    frame, scoring = selection.only(selection.frame["record_id"] == found.id).frame, Options.of(query)
    first, deflection, _ = (found.corrections or Corrections()).apply(found.readings)
    kept = thin(first, deflection, query["max_points"])
    about = {
        "record_id": found.id,
        "title": f"{selection.series[int(frame['series_id'][0])][0]}: {specimen.name}",
        "warnings": record_warnings(frame)[0],
        "checks": tests.checks.get(found.id, []),
    }
    if frame["sustained"][0]:
        ids = _method_ids(models)
        return Predictions({**sustained.predict(frame, ids, scoring, first[kept], deflection[kept]), **about})
    assert selection.envelopes
    answer = predictions.predict(frame, models_of(models), scoring, first[kept], deflection[kept])
    return Predictions({**answer, "window": predictions.window_of(frame, scoring, selection.envelopes), **about})
