"""Keeps the packed rows that scoring reads in step with the records."""

from collections.abc import Mapping, Sequence
from itertools import islice

from sqlalchemy import delete, insert, select, update
from sqlalchemy.orm import Session, selectinload

from ..mechanics.arrays import Floats
from ..scoring.envelope import envelope
from ..scoring.frame import Frame, Row
from ..scoring.window import pack_test
from . import blobs, documents
from .tables import Record, ScoringRow, State

# Raise this when a packed row's layout, or the default window, changes. Rows are then rebuilt at start.
FORMAT = 1

ROW = tuple(getattr(ScoringRow, name) for name in Row._fields)
_BATCH = 500


def refresh(session: Session, records: Sequence[Record], in_hand: Mapping[Record, Floats]) -> list[Row]:
    """Pack these records again. `in_hand` spares fetching readings that were just written."""
    rows = []
    for record in records:
        readings = in_hand[record] if record in in_hand else blobs.get_readings(session, record.readings_sha256)
        rows.append(pack_test(documents.specimen(record.specimen), documents.record(record), envelope(*readings)))
    pairs = zip(records, rows, strict=True)
    while batch := list(islice(pairs, _BATCH)):
        session.execute(delete(ScoringRow).where(ScoringRow.record_id.in_([record.id for record, _ in batch])))
        session.connection().execute(
            insert(ScoringRow),
            [{"record_id": record.id, "revision": session.info["revision"], **row._asdict()} for record, row in batch],
        )
    return rows


def is_current(session: Session) -> bool:
    return session.scalar(select(State.scoring_format)) == FORMAT


def rebuild(session: Session) -> None:
    after = 0
    page = select(Record).options(selectinload(Record.specimen)).order_by(Record.id).limit(_BATCH)
    while records := session.scalars(page.where(Record.id > after)).all():
        refresh(session, records, {})
        after = records[-1].id
    session.execute(update(State).values(scoring_format=FORMAT))


def of_record(session: Session, record_id: int) -> Frame:
    return Frame.of([Row(*session.execute(select(*ROW).where(ScoringRow.record_id == record_id)).one())])
