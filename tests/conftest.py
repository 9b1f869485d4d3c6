import gc
import shutil
from functools import cache

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from deflectdb.api.context import Worker
from deflectdb.api.throttle import Throttle
from deflectdb.app import create_app
from deflectdb.cli import main
from deflectdb.settings import compute_seconds
from deflectdb.store import keys, startup
from deflectdb.store.database import Database
from deflectdb.transfer.seeds import seed
from tests.support.client import Client
from tests.support.databases import BACKENDS, POSTGRES, Databases, new_name
from tests.support.mirror import no_network
from tests.support.shared import needs_shared

settings.register_profile(
    "repeatable", deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("repeatable")


ONE_BACKEND = {"sqlite_only": "sqlite", "postgresql_if_there": BACKENDS[-1]}


def is_on_a_wanted_backend(item):
    backend = item.callspec.params.get("backend") if hasattr(item, "callspec") else None
    return all(backend in (None, wanted) for mark, wanted in ONE_BACKEND.items() if item.get_closest_marker(mark))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    items[:] = filter(is_on_a_wanted_backend, items)
    for item in items:
        if item.path.parent.name in ("web", "reliability", "bundles") or needs_shared.mark in item.iter_markers():
            item.add_marker("slow")


def pytest_collection_finish():
    """What is imported by now lives to the end, so the garbage collector need not search it again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_terminal_summary(terminalreporter):
    if not POSTGRES:
        terminalreporter.write_line("Ran on SQLite alone. Set DEFLECTDB_TEST_POSTGRES_URL to add PostgreSQL.")


@pytest.fixture(scope="session", autouse=True)
def offline():
    """No test, nor a process that it starts, downloads from the real host. One that fetches names its own mirror."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEFLECTDB_MIRROR", no_network())
        yield


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """For each backend, an empty database made by the migrations, for tests to copy."""
    with Databases(tmp_path_factory.mktemp("templates")) as databases:
        urls = {backend: databases.new(backend) for backend in BACKENDS}
        for url in urls.values():
            database = Database(url)
            startup.prepare(database)
            database.close()
        yield urls


@pytest.fixture(params=BACKENDS)
def backend(request):
    return request.param


@pytest.fixture
def databases(tmp_path):
    with Databases(tmp_path) as made:
        yield made


@pytest.fixture(scope="session")
def place(tmp_path_factory):
    """Each test's database is new, but has the last one's URL, so that the application need not be built again."""
    return tmp_path_factory.mktemp("place") / "current", new_name()


@pytest.fixture
def database_url(place, backend, migrated):
    folder, name = place
    folder.mkdir()
    with Databases(folder) as made:
        made.callback(shutil.rmtree, folder)
        yield made.new(backend, migrated[backend], name)


@pytest.fixture
def start_app():
    """Starts the application on a database, as one more worker would."""
    apps = []

    def start(url):
        apps.append(create_app(url))
        return apps[-1]

    yield start
    for app in apps:
        app.extensions["deflectdb"].database.close()


_built = cache(create_app)  # compiling its routes and its SQL takes longer than most tests


@pytest.fixture
def app(database_url):
    app = _built(database_url)
    database, seconds = app.extensions["deflectdb"].database, compute_seconds()
    app.extensions["deflectdb"] = Worker(database, Throttle(seconds), Throttle(seconds))
    yield app
    database.close()


@pytest.fixture
def database(app):
    return app.extensions["deflectdb"].database


@pytest.fixture
def new_key(database):
    def create(lab):
        with database.write() as session:
            return keys.create_key(session, lab)

    return create


@pytest.fixture
def public(app):
    return Client(app)


@pytest.fixture
def lab(app, new_key):
    return Client(app, new_key("Lab A"))


@pytest.fixture
def other(app, new_key):
    return Client(app, new_key("Lab B"))


@pytest.fixture
def seeded(database, public):
    seed(database)
    return public


@pytest.fixture
def run(database_url):
    """Runs the command in this process."""

    def invoke(*arguments, expect=0, url=database_url, **env):
        env["DEFLECTDB_DATABASE_URL"] = url
        result = CliRunner().invoke(main, list(map(str, arguments)), env=env, catch_exceptions=False)
        assert result.exit_code == expect, result.output
        return result

    return invoke
