"""What a lab is told of the records that it has just written."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from ..descriptions.corrections import Readings
from ..scoring.ratios.frame import Frame
from ..scoring.ratios.warnings import check_warnings, failure_hint, record_warnings
from .access import Viewer
from .tables import Record, Series, Specimen

# Different beams may share one or two tabulated readings by chance. So a record with fewer readings than this is taken
# for a copy only if its specimen has the same name too.
SHORTEST_CURVE = 3

_TWICE = "A test that is stored twice counts twice."


def on_records(
    session: Session, viewer: Viewer, records: Sequence[Record], frame: Frame, new: Mapping[Record, Readings]
) -> Iterator[str]:
    """`frame` holds the records, packed. `new` has the readings of those that were given some."""
    twins = _twins(session, viewer, [record for record in records if record in new and record.n_readings])
    for record, texts in zip(records, record_warnings(frame), strict=True):
        texts = check_warnings(record.checks or []) + texts
        if record in new:
            texts = (record.file.get("warnings", []) if record.file else []) + texts
            sound = record.failure_load_kn is None and not (record.checks or record.sustained)
            if sound and (hint := failure_hint(*new[record][:2])):
                texts.append(hint)
        if twin := twins.get(record.id):
            same = "curve" if record.n_readings > 1 else "reading"
            texts.append(f"The same {same} is already stored, as record {twin}. {_TWICE}")
        yield from (f"{record.specimen.name}, {record.name}: {text}" for text in texts)


def on_namesakes(session: Session, viewer: Viewer, series: Series, rows: Sequence[Specimen]) -> list[str]:
    """A curve digitised twice has two sets of readings, so it is known only by its source and its name."""
    same = [getattr(Series, name) == getattr(series, name) for name in ("citation", "doi") if getattr(series, name)]
    if not same:
        return []
    query = select(Specimen.name, Specimen.id).join(Specimen.series).where(or_(*same), Series.id != series.id)
    stored = dict(session.execute(query.where(Specimen.records.any(Record.n_readings > 0), viewer.sees_series())).all())
    return [
        f"{row.name}: This source's beam is already stored, as specimen {stored[row.name]}. {_TWICE}"
        for row in rows
        if row.name in stored and any(record.n_readings for record in row.records)
    ]


def _twins(session: Session, viewer: Viewer, records: list[Record]) -> dict[int, int]:
    """For each of these records, the oldest other one that this lab can see and that it is a copy of."""
    found: dict[int, int] = {}
    for start in range(0, len(records), 500):
        batch = records[start : start + 500]
        same = Record.fingerprint.in_({record.fingerprint for record in batch})
        query = select(Record.fingerprint, Specimen.name, func.min(Record.id)).join(Record.specimen)
        rows = session.execute(query.where(same, viewer.sees(Record)).group_by(Record.fingerprint, Specimen.name))
        oldest_of_name: dict[str | None, dict[str, int]] = defaultdict(dict)
        for fingerprint, name, id in rows:
            oldest_of_name[fingerprint][name] = id
        oldest_of_all = {fingerprint: min(ids.values()) for fingerprint, ids in oldest_of_name.items()}
        for record in batch:
            if record.n_readings < SHORTEST_CURVE:
                oldest = oldest_of_name[record.fingerprint][record.specimen.name]
            else:
                oldest = oldest_of_all[record.fingerprint]
            if oldest != record.id:
                found[record.id] = oldest
    return found
