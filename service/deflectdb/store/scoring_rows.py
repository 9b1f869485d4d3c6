"""Keeps the packed rows that scoring reads in step with the records."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlalchemy import delete, insert, select, update
from sqlalchemy.orm import Session, selectinload

from ..descriptions import Specimen
from ..descriptions.corrections import Readings
from ..descriptions.stored import StoredRecord
from ..scoring.ratios.frame import Frame, Row
from ..scoring.ratios.preparation import Test, examine
from . import documents, tables
from .readings import Origin
from .tables import Record, ScoringRow, State

# Raise this when a packed row's layout, the checks or the default window change. Rows are then rebuilt at start.
FORMAT = 6

ROW = tuple(getattr(ScoringRow, name) for name in Row._fields)
_BATCH = 500


def stored_test(session: Session, specimen: Specimen, record: StoredRecord) -> Test:
    return Test(specimen, documents.described_record(record), lambda: Origin.of(record).readings(session))


def refresh(
    session: Session,
    records: Sequence[Record],
    in_hand: Mapping[Record, Readings],
    described: Mapping[tables.Specimen, Specimen],
) -> list[Row]:
    """Check and pack these records again. The two mappings spare fetching and describing what was just written."""

    def test(record: Record) -> Test:
        row = record.specimen
        specimen = replace(described.get(row) or documents.described_specimen(row), id=row.id, series_id=row.series_id)
        stored = stored_test(session, specimen, documents.record(record))
        return stored._replace(readings=lambda: in_hand[record]) if record in in_hand else stored

    rows: list[Row] = []
    for start in range(0, len(records), _BATCH):
        batch = records[start : start + _BATCH]
        for record, (row, checks) in zip(batch, examine([test(record) for record in batch]), strict=True):
            record.checks = [check.described() for check in checks] or None
            rows.append(row)
        session.execute(delete(ScoringRow).where(ScoringRow.record_id.in_([record.id for record in batch])))
        packed = zip(batch, rows[start:], strict=True)
        session.connection().execute(
            insert(ScoringRow),
            [{"record_id": record.id, "revision": session.info["revision"], **row._asdict()} for record, row in packed],
        )
    return rows


def is_current(session: Session) -> bool:
    return session.scalar(select(State.scoring_format)) == FORMAT


def rebuild(session: Session) -> None:
    after = 0
    page = select(Record).options(selectinload(Record.specimen)).order_by(Record.id).limit(_BATCH)
    while records := session.scalars(page.where(Record.id > after)).all():
        refresh(session, records, {}, {})
        after = records[-1].id
    session.execute(update(State).values(scoring_format=FORMAT))


def of_record(session: Session, record_id: int) -> Frame:
    return Frame.of([Row(*session.execute(select(*ROW).where(ScoringRow.record_id == record_id)).one())])
