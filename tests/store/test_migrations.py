import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.operations import Operations
from alembic.runtime.migration import MigrationContext
from sqlalchemy import CheckConstraint, inspect, text
from sqlalchemy.exc import IntegrityError

from deflectdb.errors import Problem
from deflectdb.store import startup
from deflectdb.store.database import alembic_config
from deflectdb.store.tables import Base
from deflectdb.transfer.seeds import seed
from tests.support.beams import series
from tests.support.client import Client


def test_the_migrations_match_the_tables(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []
        # Alembic does not compare checks.
        for table in Base.metadata.sorted_tables:
            found = {check["name"]: check["sqltext"] for check in inspect(connection).get_check_constraints(table.name)}
            wanted = {c.name: str(c.sqltext) for c in table.constraints if isinstance(c, CheckConstraint)}
            assert found == wanted if database.is_sqlite else found.keys() == wanted.keys()


def without_autoincrement(connection):
    """The tables that should never give an id twice, and would."""
    made_by = dict(connection.execute(text("SELECT name, sql FROM sqlite_master WHERE type = 'table'")).all())
    wanted = [table.name for table in Base.metadata.sorted_tables if table.dialect_options["sqlite"]["autoincrement"]]
    return [name for name in wanted if "AUTOINCREMENT" not in made_by[name]]


@pytest.mark.sqlite_only
def test_no_batch_migration_drops_autoincrement(database):
    """Alembic neither compares nor copies it. Give a batch table_kwargs={"sqlite_autoincrement": True}."""
    with database.changing_schema() as connection:
        assert without_autoincrement(connection) == []
        with Operations(MigrationContext.configure(connection)).batch_alter_table("snapshots", recreate="always"):
            pass
        assert without_autoincrement(connection) == ["snapshots"]


def test_migrations_go_down_and_up_again_and_health_follows(database, public):
    config = alembic_config()
    with database.changing_schema() as config.attributes["connection"]:
        command.downgrade(config, "base")
    assert inspect(database.engine).get_table_names() == ["alembic_version"]
    public.get("/health", 503)
    startup.prepare(database)
    assert public.get("/health")["status"] == "ok"


def test_a_database_from_a_newer_release_is_left_alone(database):
    with database.write() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(Problem, match="newer deflectdb"):
        database.migrate()


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE specimens SET span_mm = -1",
        "UPDATE specimens SET shape = 'T'",
        "UPDATE records SET loading = 'two_point'",
        "UPDATE series SET status = 'secret'",
        "DELETE FROM materials",
        "DELETE FROM blobs",
    ],
)
def test_the_database_guards_itself(lab, database, statement):
    lab.post("/series", series())
    with pytest.raises(IntegrityError), database.write() as session:
        session.execute(text(statement))


def test_the_scoring_rows_can_be_rebuilt(seeded, database):
    before = seeded.get("/accuracy")
    with database.write() as session:
        session.execute(text("DELETE FROM scoring_rows"))
        session.execute(text("UPDATE state SET scoring_format = 0"))
    assert seeded.ranking() == {}
    startup.prepare(database)
    assert seeded.get("/accuracy") == before


def test_seeding_twice_changes_nothing_and_a_deleted_series_stays_deleted(seeded, app, database, new_key):
    before = seeded.get("/series")["items"]
    assert [series["n_specimens"] for series in before] == [1, 1, 1, 1, 1, 1, 10]
    assert seed(database) == 0
    assert seeded.get("/series")["items"] == before
    Client(app, new_key("Literature")).delete(f"/series/{before[0]['id']}")
    assert seed(database) == 0
    assert seeded.get("/series")["items"] == before[1:]
