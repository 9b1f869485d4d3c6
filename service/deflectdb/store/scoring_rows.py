"""Keeps the packed rows that scoring reads in step with the records."""

from collections.abc import Mapping, Sequence

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session, selectinload

from ..descriptions import Specimen
from ..descriptions.corrections import Readings
from ..descriptions.stored import StoredRecord
from ..scoring.ratios.frame import Frame, Row, facets
from ..scoring.ratios.preparation import Test, prepare_records
from . import bulk, documents, tables
from .readings import Origin
from .tables import Record, ScoringRow, State

# Raise this when a packed row's layout, the checks or the default window change. Rows are then rebuilt at start.
FORMAT = 6

ROW = tuple(getattr(ScoringRow, name) for name in Row._fields)
_BATCH = 500


def stored_test(session: Session, specimen: Specimen, record: StoredRecord) -> Test:
    return Test(specimen, documents.described_record(record), lambda: Origin.of(record).readings(session))


def insert(session: Session, packed: Mapping[int, Row]) -> None:
    """By the ids of their records."""
    revision = session.info["revision"]
    rows = [{"record_id": id, "revision": revision, **row._asdict()} for id, row in packed.items()]
    bulk.insert(session, ScoringRow, rows)


def refresh(session: Session, records: Sequence[Record], in_hand: Mapping[Record, Readings]) -> list[Row]:
    """Check and pack these records again. Readings that are `in_hand` are not fetched."""

    def test(record: Record) -> Test:
        stored = stored_test(session, documents.described_specimen(record.specimen), documents.record(record))
        return stored._replace(readings=lambda: in_hand[record]) if record in in_hand else stored

    rows: list[Row] = []
    for batch in bulk.batches(records, _BATCH):
        packed = {}
        for record, (row, checks) in zip(batch, prepare_records([test(record) for record in batch]), strict=True):
            record.checks = [check.described() for check in checks] or None
            packed[record.id] = row
        session.execute(delete(ScoringRow).where(ScoringRow.record_id.in_(packed)))
        insert(session, packed)
        rows += packed.values()
    return rows


def is_current(session: Session) -> bool:
    return session.scalar(select(State.scoring_format)) == FORMAT


def _refresh_facets(session: Session) -> None:
    """Lists filter by these columns, and rankings by the packed rows. Both must come from the same release."""
    after = 0
    page = select(tables.Specimen).order_by(tables.Specimen.id).limit(_BATCH)
    while rows := session.scalars(page.where(tables.Specimen.id > after)).all():
        for row in rows:
            documents.assign(row, facets(documents.described_specimen(row)))
        after = rows[-1].id


def rebuild(session: Session) -> None:
    _refresh_facets(session)
    after = 0
    page = select(Record).options(selectinload(Record.specimen)).order_by(Record.id).limit(_BATCH)
    while records := session.scalars(page.where(Record.id > after)).all():
        refresh(session, records, {})
        after = records[-1].id
    session.execute(update(State).values(scoring_format=FORMAT))


def of_record(session: Session, record_id: int) -> Frame:
    return Frame.of([Row(*session.execute(select(*ROW).where(ScoringRow.record_id == record_id)).one())])
