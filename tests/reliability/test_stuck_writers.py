"""Nothing waits for ever behind a writer that is stuck."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from deflectdb.errors import Unavailable
from deflectdb.store import database as module
from deflectdb.store.database import Database
from tests.support.beams import series


@pytest.mark.parametrize("elsewhere", [True, False], ids=["another process", "this process"])
def test_a_write_behind_a_stuck_one_answers_503(lab, public, database, database_url, monkeypatch, elsewhere):
    with closing(Database(database_url)) as other, ThreadPoolExecutor() as threads:
        with (other if elsewhere else database).write():
            monkeypatch.setattr(module, "WAIT_SECONDS", 0.2)
            assert "another write" in threads.submit(lab.post, "/series", series(), 503).result(30)["detail"]
            assert public.get("/series")["items"] == []
        lab.post("/series", series())


def test_a_migration_behind_a_stuck_one_gives_up(database, database_url, monkeypatch):
    monkeypatch.setattr(module, "WAIT_SECONDS", 0.2)
    with closing(Database(database_url)) as second, ThreadPoolExecutor() as threads:
        with database.changing_schema(), pytest.raises(Unavailable, match="another write"):
            threads.submit(second.migrate).result(30)
        second.migrate()
