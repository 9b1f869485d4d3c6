from deflectdb.store.database import Database


def test_a_database_is_named_by_a_path_that_exists_and_without_its_password(tmp_path):
    path = tmp_path / "Jürgen's beams" / "db.sqlite3"
    database = Database(f"sqlite:///{path}")
    database.migrate()
    database.close()
    assert (str(database), path.exists()) == (f"sqlite:///{path}", True)
    assert "secret" not in str(Database("postgresql://lab:secret@localhost/beams"))
