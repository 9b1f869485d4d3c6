"""What a lab is told of the records that it has just written."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from ...descriptions.corrections import Readings
from ...scoring.ratios.warnings import check_warnings, failure_hint
from .. import bulk
from ..access import Viewer
from ..readings import file_warnings
from ..tables import Record, Series, Specimen

# Different beams may share one or two tabulated readings by chance. So a record with fewer readings than this is taken
# for a copy only if its specimen has the same name too.
SHORTEST_CURVE = 3

_TWICE = "A test that is stored twice counts twice."


def about_record(record: Record, texts: Iterable[str]) -> list[str]:
    return [f"{record.specimen.name}, {record.name}: {text}" for text in texts]


def on_record(record: Record, on_scoring: list[str], new: Readings | None) -> list[str]:
    """What can be said without the database. `new` has its readings, if it was just given some."""
    texts = check_warnings(record.checks or []) + on_scoring
    if new is None:
        return texts
    sound = record.failure_load_kn is None and not (record.checks or record.sustained)
    if sound and (hint := failure_hint(*new[:2])):
        texts.append(hint)
    return file_warnings(record.file, record.corrections) + texts


def _sources(series: Series) -> list[tuple[str, str]]:
    return [(field, value) for field in ("citation", "doi") if (value := getattr(series, field))]


def on_namesakes(
    session: Session, viewer: Viewer, added: Sequence[tuple[Series, Sequence[Specimen]]]
) -> list[list[str]]:
    """For each series and its specimens, before they are stored: those that an earlier series of its source has too.

    A curve digitised twice has two sets of readings, so it is known only by its source and its name.
    """
    sources = {source for series, _ in added for source in _sources(series)}
    earlier: dict[tuple[str, str, str], dict[int, int]] = defaultdict(dict)  # by source and name, then by series
    for field in ("citation", "doi"):
        column = getattr(Series, field)
        query = select(column, Specimen.name, Series.id, Specimen.id).join_from(Specimen, Series).order_by(Specimen.id)
        query = query.where(Specimen.records.any(Record.n_readings > 0), viewer.sees_series())
        for values in bulk.batches(value for kind, value in sources if kind == field):
            for value, name, series_id, id in session.connection().execute(query.where(column.in_(values))):
                earlier[field, value, name][series_id] = id
    warnings: list[list[str]] = []
    for series, rows in added:
        warnings.append([])
        own_sources = _sources(series)
        for row in (row for row in rows if own_sources and any(record.n_readings for record in row.records)):
            namesakes = [earlier[*source, row.name] for source in own_sources]
            others = (id for found in namesakes for series_id, id in found.items() if series_id != series.id)
            if other := next(others, None):
                warnings[-1].append(f"{row.name}: This source's beam is already stored, as specimen {other}. {_TWICE}")
            for found in namesakes:
                found[series.id] = row.id
    return warnings


def on_twins(session: Session, viewer: Viewer, records: Iterable[Record]) -> dict[int, list[str]]:
    """By id, for those of these records, stored or not yet, that are copies of older ones which this lab can see."""
    records = [record for record in records if record.n_readings]
    query = select(Record.fingerprint, Specimen.name, func.min(Record.id)).join(Record.specimen).join(Specimen.series)
    query = query.where(viewer.sees_series()).group_by(Record.fingerprint, Specimen.name)
    oldest_of_name: dict[str | None, dict[str, int]] = defaultdict(dict)
    for batch in bulk.batches({record.fingerprint for record in records}):
        for fingerprint, name, id in session.connection().execute(query.where(Record.fingerprint.in_(batch))):
            oldest_of_name[fingerprint][name] = id
    for record in records:
        by_name = oldest_of_name[record.fingerprint]
        by_name[record.specimen.name] = min(record.id, by_name.get(record.specimen.name, record.id))
    oldest_of_all = {fingerprint: min(ids.values()) for fingerprint, ids in oldest_of_name.items()}
    sent = {record.id: record for record in records}
    found = {}
    for record in records:
        if record.n_readings < SHORTEST_CURVE:
            oldest = oldest_of_name[record.fingerprint][record.specimen.name]
        else:
            oldest = oldest_of_all[record.fingerprint]
        if oldest != record.id:
            same = "curve" if record.n_readings > 1 else "reading"
            # A dry run's ids name nothing, so a twin in the same request goes by its name.
            twin = sent.get(oldest)
            where = f"sent for {twin.specimen.name}, {twin.name}" if twin else f"stored, as record {oldest}"
            found[record.id] = [f"The same {same} is already {where}. {_TWICE}"]
    return found
