"""The write lock is held for a fixed number of statements, and for no hashing or checking of curves."""

from collections import Counter
from contextlib import contextmanager

import pytest
from sqlalchemy import event

from deflectdb.descriptions import Specimen
from deflectdb.store import blobs, bulk, keys, tables
from deflectdb.store.database import Database
from deflectdb.store.writing import preparing
from deflectdb.store.writing.writer import described_tests, writing
from deflectdb.transfer.bundles import importing
from deflectdb.transfer.bundles.exports import Contents
from tests.support.beams import STEEL, layer, record, series, specimen
from tests.support.tables import DEFAULTS, beam, sheet


@pytest.fixture
def under_lock(database, monkeypatch):
    """Counts what is done while the write lock is held."""
    done, held, write = Counter(), [], Database.write

    @contextmanager
    def watched(*arguments):
        with write(*arguments) as session:
            held.append(True)
            try:
                yield session
            finally:
                held.clear()

    def count(module, name, kind):
        function = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given: done.update([kind] * len(held)) or function(*given))

    def statement(*_):
        done.update(["statements"] * len(held))

    monkeypatch.setattr(Database, "write", watched)
    count(preparing, "prepare_records", "checks")
    count(blobs, "hashed", "hashes")
    count(bulk, "_copy", "statements")
    event.listen(database.engine, "before_cursor_execute", statement)
    yield done
    event.remove(database.engine, "before_cursor_execute", statement)


def test_any_number_of_new_rows_takes_the_same_statements_and_is_checked_before_the_lock(lab, database, under_lock):
    steel = {"id": lab.post("/materials", STEEL)["id"]}

    def table(names, prefix="B", query="", expect=201):
        rows = [
            beam({"Source": name, "citation": name, "Beam": prefix, "δ (mm)": 3 + i}) for i, name in enumerate(names)
        ]
        lab.upload(f"/specimens{query}", sheet(*rows), expect, options={"defaults": DEFAULTS | {"support": "simple"}})

    def one_series(names):
        beams = [specimen(name, bars=[layer() | {"material": steel}]) for name in names]
        lab.post("/series", series(f"Posted {names[0]}", specimens=beams))

    def bundles(names):
        contents = Contents()
        for name in names:
            contents.add(series(f"Imported {name}", citation=name, published_results=[{"ratio": 1.0}]))
        importing.store(contents, database, "Lab A", False)

    for write in (
        lambda names: table(names, query="?dry_run=true", expect=200),
        table,
        lambda names: table(names, prefix="Added to a stored series"),
        one_series,
        bundles,
    ):
        costs = []
        for names in (["few 1", "few 2"], [f"many {number}" for number in range(12)]):
            under_lock.clear()
            write(names)
            costs.append(dict(under_lock))
        assert costs[0].keys() == costs[1].keys() == {"statements"}
        assert costs[1]["statements"] <= costs[0]["statements"] + 1  # the readings may be stored already, or not


def test_one_specimen_and_one_record_are_checked_before_the_lock(lab, under_lock):
    stored = lab.post("/specimens", specimen() | {"series_id": lab.post("/series", series(specimens=[]))["id"]})
    lab.post("/records", record("second") | {"specimen_id": stored["id"]})
    assert under_lock.keys() == {"statements"}


def test_a_material_that_changes_before_the_lock_is_scored_as_it_has_become(lab, database):
    concrete = lab.post("/materials", specimen()["concrete"])["id"]
    series_id = lab.post("/series", series(specimens=[]))["id"]
    named = Specimen.of(specimen(concrete={"id": concrete}))
    with database.read() as session:
        lab_id = keys.lab_id(session, "Lab A")
    tests = described_tests(database, lab_id, [named])
    lab.patch(f"/materials/{concrete}", {"strength_mpa": 70})
    with writing(database, lab_id, tests=tests) as writer:
        writer.create_specimens(writer.session.get_one(tables.Series, series_id), [named])
    assert lab.ranking(concrete_class="high") and not lab.ranking(concrete_class="normal")


def test_what_a_write_answers_is_what_is_read_back(lab):
    twins = [specimen(name, records=[record(), record("again", tested_on="2020-02-29")]) for name in ("B1", "B2")]
    answer = lab.post("/series", series(specimens=twins, published_results=[{"ratio": 1.1}]))
    assert sum("already sent for B1, test." in text for text in answer.pop("warnings")) == 3
    assert answer == lab.get(f"/series/{answer['id']}")
