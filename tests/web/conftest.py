import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.databases import Databases
from tests.support.server import Server, in_a_thread

NAMES = (os.environ.get("DEFLECTDB_TEST_BROWSER", ""), "chromium", "chromium-browser", "google-chrome")
BROWSER = next(filter(None, map(shutil.which, NAMES)), None)
expect.set_options(timeout=30_000)


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture(scope="module")
def browser():
    if not BROWSER and not os.environ.get("CI"):
        pytest.skip("browser tests need Chromium on PATH, or its path in DEFLECTDB_TEST_BROWSER")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=["--disable-quic", "--disable-gpu"])


@contextmanager
def watched_page(browser, server):
    """A test fails on a console error, or a request to another host, that it does not clear."""
    with browser.new_context(base_url=server.url) as context:
        page = context.new_page()
        page.faults = []
        page.on("console", lambda message: message.type == "error" and page.faults.append(message.text))
        page.on("pageerror", lambda error: page.faults.append(str(error)))
        page.on(
            "request", lambda sent: sent.url.startswith((server.url, "data:", "blob:")) or page.faults.append(sent.url)
        )
        yield page
        assert page.faults == []
        assert not page.locator("#failure").is_visible()


@pytest.fixture
def page(browser, seeded):
    """On a seeded service of the test's own."""
    with in_a_thread(seeded.app) as server, watched_page(browser, server) as page:
        yield page


@pytest.fixture(scope="session")
def seeded_server(migrated, tmp_path_factory):
    """One real, seeded service for all the tests that store nothing. They share its throttle, so that is off."""
    with Databases(tmp_path_factory.mktemp("seeded")) as databases:
        url = databases.new("sqlite", migrated["sqlite"])
        with Server(url, env={"DEFLECTDB_COMPUTE_SECONDS": "0"}) as server:
            yield server


@pytest.fixture
def reading_page(browser, seeded_server):
    """As `page`, for a test that stores nothing."""
    with watched_page(browser, seeded_server) as page:
        yield page
