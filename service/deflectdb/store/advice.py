"""What a lab is told of the records that it has just written."""

from collections.abc import Iterator, Mapping, Sequence

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from ..descriptions.corrections import Readings
from ..scoring.cautions import check_warnings, failure_hint, record_warnings
from ..scoring.frame import Frame
from .access import Viewer
from .tables import Record, Series, Specimen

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
            same = "curve" if record.n_readings > 1 else "reading, perhaps by chance,"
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
    """For each of these records, the oldest other one with its curve that this lab can see."""
    found: dict[int, int] = {}
    for start in range(0, len(records), 500):
        batch = records[start : start + 500]
        same = Record.fingerprint.in_({record.fingerprint for record in batch})
        query = select(Record.fingerprint, func.min(Record.id)).where(same, viewer.sees(Record))
        oldest = dict(session.execute(query.group_by(Record.fingerprint)).all())
        found |= {one.id: oldest[one.fingerprint] for one in batch if oldest[one.fingerprint] != one.id}
    return found
